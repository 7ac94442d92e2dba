// Constant folding, and the edit of a switch that follows from it.
#include "compat.h"
#include "function_state.h"

#include "llvm/IR/Constants.h"
#include "llvm/IR/Instructions.h"

using namespace llvm;
using namespace dde;

extern "C" {

Value *dde_fold(FunctionState *S, Instruction *I, Slice<Constant *> Operands) {
  return compat::fold(I, Operands, S->Layout, &S->library());
}

bool dde_inst_may_swap_operands(Instruction *I) {
  auto *Call = dyn_cast<CallBase>(I);
  return I->isCommutative() && (!Call || Call->getAttributes().getParamAttrs(0) ==
                                             Call->getAttributes().getParamAttrs(1));
}

void dde_switch_cases(Instruction *I, Out<Value *> To) {
  for (auto Case : cast<SwitchInst>(I)->cases())
    To.push(Case.getCaseValue());
}

void dde_remove_cases(FunctionState *S, Instruction *I, Slice<BasicBlock *> Targets) {
  S->changed(Change::ControlFlow);
  SmallPtrSet<BasicBlock *, 8> IsRemoved(Targets.Data, Targets.Data + Targets.Size);
  SwitchInstProfUpdateWrapper Switch(*cast<SwitchInst>(I));
  for (auto Case = Switch->case_begin(); Case != Switch->case_end();)
    Case = IsRemoved.contains(Case->getCaseSuccessor()) ? Switch.removeCase(Case) : std::next(Case);
  if (BasicBlock *Default = Switch->getDefaultDest(); IsRemoved.contains(Default)) {
    auto *Nowhere = BasicBlock::Create(S->F.getContext(), "", &S->F, Default);
    new UnreachableInst(S->F.getContext(), Nowhere);
    Switch->setDefaultDest(Nowhere);
    Switch.setSuccessorWeight(0, 0);
  }
}
}
