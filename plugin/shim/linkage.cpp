// How a call reaches a function in another file.
#include "function_state.h"

#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/InstrTypes.h"
#include "llvm/IR/Module.h"

using namespace llvm;
using namespace dde;

extern "C" {

bool dde_is_library_function(FunctionState *S, Function *F) {
  LibFunc Known;
  return S->library().getLibFunc(*F, Known) && S->library().has(Known);
}

bool dde_is_hosted(FunctionState *S) { return S->library().has(LibFunc_memcpy); }

bool dde_is_for_pie(Module *M) { return M->getPIELevel() != PIELevel::Default; }

bool dde_is_preemptible(Function *F) { return !F->isDSOLocal(); }

bool dde_is_bound_early(Function *F) { return F->hasFnAttribute(Attribute::NonLazyBind); }

void dde_set_bound_early(Function *F, bool Early) {
  Early ? F->addFnAttr(Attribute::NonLazyBind) : F->removeFnAttr(Attribute::NonLazyBind);
}

bool dde_binds_runtime_early(Module *M) { return M->getRtLibUseGOT(); }

void dde_bind_runtime_early(Module *M) {
  Constant *One = ConstantInt::get(Type::getInt32Ty(M->getContext()), 1);
  M->setModuleFlag(Module::Max, "RtLibUseGOT", ConstantAsMetadata::get(One));
}
}
