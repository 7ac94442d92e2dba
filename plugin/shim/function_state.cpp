#include "function_state.h"
#include "compat.h"

#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/AssumptionCache.h"
#include "llvm/Analysis/BlockFrequencyInfo.h"
#include "llvm/Analysis/BranchProbabilityInfo.h"
#include "llvm/Analysis/GlobalsModRef.h"
#include "llvm/Analysis/LazyCallGraph.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/Analysis/TargetTransformInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/Cloning.h"

using namespace llvm;

namespace dde {

static PreservedAnalyses preservedAfter(Change What) {
  if (What == Change::None)
    return PreservedAnalyses::all();
  PreservedAnalyses Preserved;
  if (What == Change::Instructions)
    Preserved.preserveSet<CFGAnalyses>();
  if (What == Change::Splits) {
    Preserved.preserve<DominatorTreeAnalysis>();
    Preserved.preserve<LoopAnalysis>();
    Preserved.preserve<BranchProbabilityAnalysis>();
    Preserved.preserve<BlockFrequencyAnalysis>();
  }
  return Preserved;
}

FunctionState::FunctionState(Function &F, FunctionAnalysisManager &Analyses)
    : F(F), Layout(F.getParent()->getDataLayout()), Analyses(Analyses) {
  compat::hideDebugIntrinsics(F);
}

FunctionState::~FunctionState() {
  for (auto &Added : Adopted)
    Analyses.invalidate(Added->F, PreservedAnalyses::none());
  compat::restoreDebugIntrinsics(F);
  for (CallBase *Call : ToInline)
    if (Call->getParent())
      inlineCall(*Call);
  for (Value *V : Detached)
    V->deleteValue();
}

void FunctionState::inlineCall(CallBase &Call) {
  auto Assumptions = [&](Function &Of) -> AssumptionCache & {
    return Analyses.getResult<AssumptionAnalysis>(Of);
  };
  InlineFunctionInfo Info(Assumptions);
  InlineFunction(Call, Info, /*MergeAttributes=*/true);
}

void FunctionState::changed(Change What) {
  if (Readers)
    report_fatal_error("dde edited a function while reading its scalar evolution", false);
  Deepest = std::max(Deepest, What);
  Pending = std::max(Pending, What);
  Aliases.reset();
}

PreservedAnalyses FunctionState::preserved() const {
  if (!ToInline.empty())
    return PreservedAnalyses::none();
  // What was computed after the last change to the control flow holds as it does after a split.
  PreservedAnalyses Preserved =
      preservedAfter(Pending == Change::ControlFlow ? Pending : std::min(Deepest, Change::Splits));
  // A new function may be passed a global whose address was never taken.
  if (!Adopted.empty())
    Preserved.abandon<GlobalsAA>();
  return Preserved;
}

void FunctionState::refresh(Change OutdatedBy) {
  if (Pending < OutdatedBy)
    return;
  Aliases.reset();
  Analyses.invalidate(F, preservedAfter(std::exchange(Pending, Change::None)));
}

BatchAAResults &FunctionState::aliases() {
  if (!Aliases)
    Aliases = std::make_unique<BatchAAResults>(get<AAManager>(Change::ControlFlow));
  return *Aliases;
}

AssumptionCache &FunctionState::assumptions() { return Analyses.getResult<AssumptionAnalysis>(F); }

DominatorTree &FunctionState::dominators() {
  return get<DominatorTreeAnalysis>(Change::ControlFlow);
}

LoopInfo &FunctionState::loops() { return get<LoopAnalysis>(Change::ControlFlow); }

TargetLibraryInfo &FunctionState::library() {
  return *(Library ? Library : Library = &Analyses.getResult<TargetLibraryAnalysis>(F));
}

TargetTransformInfo &FunctionState::target() {
  return *(Target ? Target : Target = &Analyses.getResult<TargetIRAnalysis>(F));
}

void FunctionState::detach(Instruction *I) {
  if (auto *Assume = dyn_cast<AssumeInst>(I))
    assumptions().unregisterAssumption(Assume);
  if (!I->use_empty() || I->isUsedByMetadata())
    I->replaceAllUsesWith(I->getType()->isTokenTy()
                              ? static_cast<Value *>(ConstantTokenNone::get(F.getContext()))
                              : PoisonValue::get(I->getType()));
  changed(I->isTerminator() ? Change::ControlFlow : Change::Instructions);
  I->setMetadata(LLVMContext::MD_DIAssignID, nullptr);
  compat::leaveDebugRecordsBehind(I);
  I->removeFromParent();
  I->dropAllReferences();
  Detached.push_back(I);
}

void FunctionState::detach(BasicBlock *Block) {
  while (!Block->empty()) {
    compat::dropDebugRecords(&Block->back());
    detach(&Block->back());
  }
  Block->removeFromParent();
  Detached.push_back(Block);
}

bool FunctionState::mayAddFunctions() {
  auto &Outer = Analyses.getResult<ModuleAnalysisManagerFunctionProxy>(F);
  return !Outer.cachedResultExists<LazyCallGraphAnalysis>(*F.getParent());
}

FunctionState &FunctionState::adopt(Function &Added) {
  changed(Change::ControlFlow);
  return *Adopted.emplace_back(std::make_unique<FunctionState>(Added, Analyses));
}

} // namespace dde
