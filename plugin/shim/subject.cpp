#include "subject.h"

#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/AssumptionCache.h"
#include "llvm/Analysis/BlockFrequencyInfo.h"
#include "llvm/Analysis/BranchProbabilityInfo.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/Analysis/TargetTransformInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/IntrinsicInst.h"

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

Subject::Subject(Function &F, FunctionAnalysisManager &Analyses)
    : F(F), Layout(F.getDataLayout()), Analyses(Analyses) {}

Subject::~Subject() {
  for (Value *V : Buried)
    V->deleteValue();
}

void Subject::changed(Change What) {
  Deepest = std::max(Deepest, What);
  Pending = std::max(Pending, What);
  Aliases.reset();
}

PreservedAnalyses Subject::preserved() const {
  // What was computed after the last change to the control flow holds as it does after a split.
  return preservedAfter(Pending == Change::ControlFlow ? Pending
                                                       : std::min(Deepest, Change::Splits));
}

void Subject::refresh(Change OutdatedBy) {
  if (Pending < OutdatedBy)
    return;
  Aliases.reset();
  Analyses.invalidate(F, preservedAfter(std::exchange(Pending, Change::None)));
}

BatchAAResults &Subject::aliases() {
  if (!Aliases)
    Aliases = std::make_unique<BatchAAResults>(get<AAManager>(Change::ControlFlow));
  return *Aliases;
}

AssumptionCache &Subject::assumptions() { return Analyses.getResult<AssumptionAnalysis>(F); }

DominatorTree &Subject::dominators() { return get<DominatorTreeAnalysis>(Change::ControlFlow); }

LoopInfo &Subject::loops() { return get<LoopAnalysis>(Change::ControlFlow); }

TargetLibraryInfo &Subject::library() {
  return *(Library ? Library : Library = &Analyses.getResult<TargetLibraryAnalysis>(F));
}

TargetTransformInfo &Subject::target() {
  return *(Target ? Target : Target = &Analyses.getResult<TargetIRAnalysis>(F));
}

void Subject::bury(Instruction *I) {
  if (auto *Assume = dyn_cast<AssumeInst>(I))
    assumptions().unregisterAssumption(Assume);
  if (!I->use_empty() || I->isUsedByMetadata())
    I->replaceAllUsesWith(I->getType()->isTokenTy()
                              ? static_cast<Value *>(ConstantTokenNone::get(F.getContext()))
                              : PoisonValue::get(I->getType()));
  changed(I->isTerminator() ? Change::ControlFlow : Change::Instructions);
  I->setMetadata(LLVMContext::MD_DIAssignID, nullptr);
  I->removeFromParent();
  I->dropAllReferences();
  Buried.push_back(I);
}

void Subject::bury(BasicBlock *Block) {
  while (!Block->empty()) {
    Block->back().dropDbgRecords();
    bury(&Block->back());
  }
  Block->removeFromParent();
  Buried.push_back(Block);
}

} // namespace dde
