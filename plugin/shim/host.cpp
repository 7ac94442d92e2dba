// Registration with the host's pass builder. Rust decides what runs where.
#include "compat.h"
#include "function_state.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/LazyCallGraph.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/PrintPasses.h"
#include "llvm/Passes/PassBuilder.h"
#include "llvm/Support/Signals.h"

using namespace llvm;
using namespace dde;

struct RustSession;
struct RustPass;

enum class Point : uint8_t {
  Start,
  Peephole,
  AfterInlining,
  AfterSimplification,
  BeforeVectorizer,
  Last,
};

enum class Goal : uint8_t { None, Size, Speed };

/// A list of function passes under construction.
struct Pipeline {
  PassBuilder &Builder;
  FunctionPassManager &Passes;
};

struct ModuleFacts {
  Str Name;
  uint32_t Functions;
  uint32_t OptNoneFunctions;
  uint32_t OptSizeFunctions;
};

// Defined in src/llvm/host.rs.
extern "C" {
void dde_session_delete(RustSession *);
bool dde_session_parse(RustSession *, Str Text, Pipeline *);
void dde_session_extend(RustSession *, Point, Goal, bool BeforeLink, Pipeline *);
bool dde_session_adds_functions(RustSession *, Str Pass);
void dde_session_note_host_pass(RustSession *, Str Class);
bool dde_session_has_report(RustSession *, Str Name);
Str dde_session_closing_reports(RustSession *);
void dde_session_report(RustSession *, Str Name, ModuleFacts);
void dde_pass_run(RustPass *, FunctionState *);
void dde_pass_delete(RustPass *);
}

namespace {

using Session = std::shared_ptr<RustSession>;
using FunctionPassConcept = detail::PassConcept<Function, FunctionAnalysisManager>;

/// One of the Rust passes. It implements LLVM's concept directly, because `PassInfoMixin` would
/// give them all one name in `-print-after` and `-time-passes`.
struct TablePass final : FunctionPassConcept {
  TablePass(RustPass *Rust, StringRef Name, StringRef Text) : Rust(Rust), Name(Name), Text(Text) {}
  ~TablePass() override { dde_pass_delete(Rust); }

  PreservedAnalyses run(Function &F, FunctionAnalysisManager &Analyses) override {
    FunctionState S(F, Analyses);
    dde_pass_run(Rust, &S);
    return S.preserved();
  }
  void printPipeline(raw_ostream &OS, function_ref<StringRef(StringRef)>) override { OS << Text; }
  StringRef name() const override { return Name; }
  bool isRequired() const override { return false; }

  RustPass *Rust;
  StringRef Name;
  std::string Text;
};

/// The passes of a pass manager, which LLVM shows only to a subclass.
template <typename Manager> auto &passesOf(Manager &Passes) {
  struct Opened : Manager {
    using Manager::Passes;
  };
  return Passes.*&Opened::Passes;
}

/// Runs `Cleanup` on the functions that `Main` changed.
struct Stage : PassInfoMixin<Stage> {
  FunctionPassManager Main, Cleanup;

  PreservedAnalyses run(Function &F, FunctionAnalysisManager &Analyses) {
    PreservedAnalyses Preserved = Main.run(F, Analyses);
    if (!Preserved.areAllPreserved())
      Preserved.intersect(Cleanup.run(F, Analyses));
    return Preserved;
  }
  void printPipeline(raw_ostream &OS, function_ref<StringRef(StringRef)> Names) {
    Main.printPipeline(OS, Names);
    OS << ',';
    Cleanup.printPipeline(OS, Names);
  }
  // A pass manager by another name: the passes inside are the ones to skip, time and print.
  static StringRef name() { return "dde::StagePassManager"; }
  static bool isRequired() { return true; }
};

/// A pass that prints something about the module and changes nothing.
struct Report : PassInfoMixin<Report> {
  Report(Session S, StringRef Name) : S(std::move(S)), Name(Name) {}

  PreservedAnalyses run(Module &M, ModuleAnalysisManager &) { return print(M); }
  /// In a list of function passes, it waits for the last function.
  PreservedAnalyses run(Function &F, FunctionAnalysisManager &) {
    auto Later = make_range(std::next(F.getIterator()), F.getParent()->end());
    bool IsLast = all_of(Later, [](Function &Other) { return Other.isDeclaration(); });
    return IsLast ? print(*F.getParent()) : PreservedAnalyses::all();
  }
  PreservedAnalyses print(Module &M) {
    ModuleFacts Facts{str(M.getSourceFileName()), 0, 0, 0};
    for (Function &F : M) {
      Facts.Functions += !F.isDeclaration();
      Facts.OptNoneFunctions += !F.isDeclaration() && F.hasOptNone();
      Facts.OptSizeFunctions += !F.isDeclaration() && F.hasOptSize();
    }
    dde_session_report(S.get(), str(Name), Facts);
    return PreservedAnalyses::all();
  }
  void printPipeline(raw_ostream &OS, function_ref<StringRef(StringRef)>) { OS << Name; }
  static bool isRequired() { return true; }

  Session S;
  std::string Name;
};

/// Drops any call graph that earlier passes have left behind, which would keep ours from adding
/// functions and calls.
void dropCallGraph(Module &M, ModuleAnalysisManager &Analyses) {
  PreservedAnalyses Kept = PreservedAnalyses::all();
  Kept.abandon<LazyCallGraphAnalysis>();
  Analyses.invalidate(M, Kept);
}

/// Runs function passes, without a call graph.
struct OnEachFunction : PassInfoMixin<OnEachFunction> {
  explicit OnEachFunction(FunctionPassManager Passes)
      : Adaptor(createModuleToFunctionPassAdaptor(std::move(Passes))) {}

  PreservedAnalyses run(Module &M, ModuleAnalysisManager &Analyses) {
    dropCallGraph(M, Analyses);
    return Adaptor.run(M, Analyses);
  }
  void printPipeline(raw_ostream &OS, function_ref<StringRef(StringRef)> Names) {
    Adaptor.printPipeline(OS, Names);
  }
  static StringRef name() { return ModuleToFunctionPassAdaptor::name(); }
  static bool isRequired() { return true; }

  ModuleToFunctionPassAdaptor Adaptor;
};

/// One of the Rust passes that adds functions, as a module pass.
struct ModuleTablePass final : detail::PassConcept<Module, ModuleAnalysisManager> {
  explicit ModuleTablePass(std::unique_ptr<FunctionPassConcept> Pass) : Pass(std::move(Pass)) {}

  PreservedAnalyses run(Module &M, ModuleAnalysisManager &Analyses) override {
    dropCallGraph(M, Analyses);
    auto &OfFunctions = Analyses.getResult<FunctionAnalysisManagerModuleProxy>(M).getManager();
    PreservedAnalyses Preserved = PreservedAnalyses::all();
    for (Function &F : make_early_inc_range(M)) {
      if (F.isDeclaration())
        continue;
      auto Previous = &F == &*M.begin() ? M.end() : std::prev(F.getIterator());
      PreservedAnalyses Left = Pass->run(F, OfFunctions);
      OfFunctions.invalidate(F, Left);
      Preserved.intersect(std::move(Left));
      // What was added goes after its original, so that the file's code starts as it did.
      auto Place = Previous == M.end() ? M.begin() : std::next(Previous);
      M.getFunctionList().splice(Place, M.getFunctionList(), F.getIterator());
    }
    Preserved.preserveSet<AllAnalysesOn<Function>>();
    Preserved.preserve<FunctionAnalysisManagerModuleProxy>();
    return Preserved;
  }
  void printPipeline(raw_ostream &OS, function_ref<StringRef(StringRef)> Names) override {
    Pass->printPipeline(OS, Names);
  }
  StringRef name() const override { return Pass->name(); }
  bool isRequired() const override { return false; }

  std::unique_ptr<FunctionPassConcept> Pass;
};

/// Adds the passes in their order: as a module pass each that adds functions, and the rest around
/// it.
void addToModule(const Session &S, ModulePassManager &Passes, FunctionPassManager &Added) {
  FunctionPassManager Run;
  auto EndRun = [&] {
    if (!Run.isEmpty())
      Passes.addPass(OnEachFunction(std::exchange(Run, FunctionPassManager())));
  };
  for (auto &Pass : passesOf(Added)) {
    if (dde_session_adds_functions(S.get(), str(Pass->name()))) {
      EndRun();
      passesOf(Passes).push_back(std::make_unique<ModuleTablePass>(std::move(Pass)));
    } else {
      passesOf(Run).push_back(std::move(Pass));
    }
  }
  EndRun();
}

Goal goal(OptimizationLevel Level) {
  if (Level == OptimizationLevel::O0)
    return Goal::None;
  return Level.isOptimizingForSize() ? Goal::Size : Goal::Speed;
}

} // namespace

extern "C" {

void dde_register(PassBuilder *Builder, RustSession *Rust) {
  Session S(Rust, dde_session_delete);
  using Inner = ArrayRef<PassBuilder::PipelineElement>;

  auto AddReport = [=](StringRef Name, auto &Passes, Inner I) {
    bool Known = I.empty() && dde_session_has_report(S.get(), str(Name));
    if (Known)
      Passes.addPass(Report(S, Name));
    return Known;
  };
  auto AddPass = [=](StringRef Text, FunctionPassManager &Passes, Inner I) {
    Pipeline P{*Builder, Passes};
    return I.empty() && dde_session_parse(S.get(), str(Text), &P);
  };
  Builder->registerPipelineParsingCallback(
      [=](StringRef Text, FunctionPassManager &Passes, Inner I) {
        return AddReport(Text, Passes, I) || AddPass(Text, Passes, I);
      });
  Builder->registerPipelineParsingCallback([=](StringRef Text, ModulePassManager &Passes, Inner I) {
    if (AddReport(Text, Passes, I))
      return true;
    // Like LLVM's function passes, ours may follow module passes. LLVM also asks with an empty
    // list, to learn what kind of pipeline a name begins, and there the answer must be no.
    FunctionPassManager OnFunctions;
    if (Passes.isEmpty() || !AddPass(Text, OnFunctions, I))
      return false;
    addToModule(S, Passes, OnFunctions);
    return true;
  });

  auto At = [=](Point Where, bool BeforeLink = false) {
    return [=](FunctionPassManager &Passes, OptimizationLevel Level) {
      Pipeline P{*Builder, Passes};
      dde_session_extend(S.get(), Where, goal(Level), BeforeLink, &P);
    };
  };
  auto AddOnFunctions = [=](ModulePassManager &Passes, OptimizationLevel Level, auto Extend) {
    FunctionPassManager OnFunctions;
    Extend(OnFunctions, Level);
    addToModule(S, Passes, OnFunctions);
  };
  // From LLVM 20 on, some of these callbacks are also given the LTO phase.
  auto Last = [=](ModulePassManager &Passes, OptimizationLevel Level, auto... Phase) {
    bool BeforeLink = ((Phase == ThinOrFullLTOPhase::ThinLTOPreLink ||
                        Phase == ThinOrFullLTOPhase::FullLTOPreLink) ||
                       ...);
    AddOnFunctions(Passes, Level, At(Point::Last, BeforeLink));
    for (StringRef Name : split(dde_session_closing_reports(S.get()), ','))
      AddReport(Name, Passes, {});
  };
  auto NoteHostPasses = [=](ModulePassManager &Passes, OptimizationLevel, auto...) {
    for (auto &Pass : passesOf(Passes))
      dde_session_note_host_pass(S.get(), str(Pass->name()));
  };
  Builder->registerPipelineStartEPCallback([=](ModulePassManager &Passes, OptimizationLevel Level) {
    // By now the host has registered the callbacks that add its sanitizers, so this one follows
    // them.
    Builder->registerOptimizerLastEPCallback(NoteHostPasses);
    AddOnFunctions(Passes, Level, At(Point::Start));
  });
  Builder->registerPeepholeEPCallback(At(Point::Peephole));
  Builder->registerCGSCCOptimizerLateEPCallback(
      [=](CGSCCPassManager &Passes, OptimizationLevel Level) {
        FunctionPassManager OnFunctions;
        At(Point::AfterInlining)(OnFunctions, Level);
        if (!OnFunctions.isEmpty())
          Passes.addPass(createCGSCCToFunctionPassAdaptor(std::move(OnFunctions)));
      });
  Builder->registerScalarOptimizerLateEPCallback(At(Point::AfterSimplification));
  Builder->registerVectorizerStartEPCallback(At(Point::BeforeVectorizer));
  Builder->registerOptimizerLastEPCallback(Last);
  Builder->registerFullLinkTimeOptimizationLastEPCallback(Last);
}

void dde_pipeline_add_pass(Pipeline *P, RustPass *Rust, Str StaticName, Str Alias, Str Text) {
  // A pass can have only one name in `-print-after` and `-print-before`, so the user's counts.
  auto HasAlias = [&](auto Names) { return is_contained(Names, StringRef(Alias)); };
  Str Name = HasAlias(printAfterPasses()) || HasAlias(printBeforePasses()) ? Alias : StaticName;
  if (PassInstrumentationCallbacks *Callbacks = P->Builder.getPassInstrumentationCallbacks())
    Callbacks->addClassToPassName(Name, Name);
  passesOf(P->Passes).push_back(std::make_unique<TablePass>(Rust, Name, Text));
}

uint32_t dde_pipeline_size(Pipeline *P) { return passesOf(P->Passes).size(); }

void dde_pipeline_add_text(Pipeline *P, Str Text, Out<char> Complaint) {
  if (Error Failure = P->Builder.parsePassPipeline(P->Passes, Text))
    write(Complaint, toString(std::move(Failure)));
}

void dde_pipeline_join_stage(Pipeline *P, uint32_t Start, uint32_t Middle) {
  Stage S;
  auto &Passes = passesOf(P->Passes);
  for (uint32_t Index = Start; Index < Passes.size(); Index++)
    passesOf(Index < Middle ? S.Main : S.Cleanup).push_back(std::move(Passes[Index]));
  Passes.resize(Start);
  P->Passes.addPass(std::move(S));
}

/// Removes the host's half-written output files.
void dde_abandon_outputs() { sys::RunInterruptHandlers(); }
}
