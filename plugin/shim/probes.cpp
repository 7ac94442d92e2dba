// Calls that report to the counting runtime of `dde-bench waste`.
#include "function_state.h"

#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/Module.h"

using namespace llvm;
using namespace dde;

extern "C" {

Value *dde_new_bytes(FunctionState *S, Str Bytes) {
  Constant *Contents = ConstantDataArray::getString(S->F.getContext(), Bytes);
  auto *Global = new GlobalVariable(*S->F.getParent(), Contents->getType(), /*isConstant=*/false,
                                    GlobalValue::PrivateLinkage, Contents);
  Global->setAlignment(Align(8));
  return Global;
}

void dde_call_probe(FunctionState *S, Instruction *Before, Str Name, Value *Site, Value *V) {
  IRBuilder<> Builder(Before);
  Type *Bits = Builder.getIntNTy(S->F.getParent()->getDataLayout().getTypeSizeInBits(V->getType()));
  Value *Word = Builder.CreateZExt(Builder.CreateBitOrPointerCast(V, Bits), Builder.getInt64Ty());
  FunctionCallee Probe = S->F.getParent()->getOrInsertFunction(Name, Builder.getVoidTy(),
                                                               Site->getType(), Word->getType());
  Builder.CreateCall(Probe, {Site, Word})->setDoesNotThrow();
}
}
