// The function that a call goes to: how it is bound, and whether it can be inlined.
#include "function_state.h"

#include "llvm/Analysis/InlineCost.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/Analysis/TargetTransformInfo.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/InstrTypes.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"

using namespace llvm;
using namespace dde;

extern "C" {

Function *dde_inlinable_callee(FunctionState *S, Instruction *I) {
  auto *Call = dyn_cast<CallBase>(I);
  Function *Callee = Call ? Call->getCalledFunction() : nullptr;
  if (!Callee || Callee == &S->F || Callee->isDeclaration() || Callee->isInterposable() ||
      Callee->isVarArg() || Callee->hasGC() || Callee->getCallingConv() != Call->getCallingConv())
    return nullptr;
  for (StringRef Name : {"target-cpu", "target-features"})
    if (Callee->getFnAttribute(Name) != S->F.getFnAttribute(Name))
      return nullptr;
  for (Attribute A : Callee->getAttributes().getFnAttrs())
    if (A.isStringAttribute() && A.getKindAsString().starts_with("no-builtin") &&
        !S->F.hasFnAttribute(A.getKindAsString()))
      return nullptr;
  return Callee;
}

/// This asks the target too. The callee could be inlined, so the caller's analyses serve for it.
bool dde_attributes_allow_inlining(FunctionState *S, CallBase *Call) {
  auto Library = [&](Function &) -> const TargetLibraryInfo & { return S->library(); };
  auto Decision =
      getAttributeBasedInliningDecision(*Call, Call->getCalledFunction(), S->target(), Library);
  return !Decision || Decision->isSuccess();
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

bool dde_is_library_function(FunctionState *S, Function *F) {
  LibFunc Known;
  return S->library().getLibFunc(*F, Known) && S->library().has(Known);
}

bool dde_is_hosted(FunctionState *S) { return S->library().has(LibFunc_memcpy); }

bool dde_is_preemptible(Function *F) { return !F->isDSOLocal(); }

void dde_bind_runtime_early(Module *M) {
  Constant *One = ConstantInt::get(Type::getInt32Ty(M->getContext()), 1);
  M->setModuleFlag(Module::Max, "RtLibUseGOT", ConstantAsMetadata::get(One));
}
}
