// Facts about the function that a call goes to, and about the instructions in it.
#include "function_state.h"

#include "llvm/Analysis/InlineCost.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;
using namespace dde;

extern "C" {

Function *dde_exact_callee(Instruction *I) {
  auto *Call = dyn_cast<CallBase>(I);
  Function *Callee = Call ? Call->getCalledFunction() : nullptr;
  if (!Callee || Callee->empty() || !Callee->hasExactDefinition() || !Callee->isDSOLocal())
    return nullptr;
  bool HasOtherCode = Callee->hasFnAttribute(Attribute::Naked) || Callee->hasPrologueData() ||
                      Callee->isPresplitCoroutine() || Callee->hasGC();
  // These are there to be replaced while the program runs.
  bool IsPatchable = Callee->hasFnAttribute("patchable-function") ||
                     Callee->hasFnAttribute("patchable-function-entry");
  return HasOtherCode || IsPatchable ? nullptr : Callee;
}

bool dde_may_write_through(Instruction *I, uint32_t Index) {
  auto *Call = dyn_cast<CallBase>(I);
  return !Call || Index >= Call->arg_size() || !Call->onlyReadsMemory(Index);
}

bool dde_is_inline_viable(FunctionState *S, Instruction *I) {
  auto *Call = cast<CallBase>(I);
  Function &F = S->F, &Callee = *Call->getCalledFunction();
  bool UnwindsAlike = !F.hasPersonalityFn() || !Callee.hasPersonalityFn() ||
                      F.getPersonalityFn() == Callee.getPersonalityFn();
  return !Call->isNoInline() && UnwindsAlike && F.getSection() == Callee.getSection() &&
         isInlineViable(Callee).isSuccess();
}

void dde_inline_when_done(FunctionState *S, Instruction *I) {
  S->ToInline.push_back(cast<CallBase>(I));
}

bool dde_inst_is_annotation(Instruction *I) {
  auto *Call = dyn_cast<IntrinsicInst>(I);
  return Call && Call->isAssumeLikeIntrinsic();
}

bool dde_inst_is_debug_call(Instruction *I) { return I->isDebugOrPseudoInst(); }

void **dde_notes(FunctionState *S) { return &S->Notes; }
}
