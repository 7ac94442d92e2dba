// Edits to calls that fill memory.
#include "function_state.h"

#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Transforms/Utils/BuildLibCalls.h"

using namespace llvm;
using namespace dde;

extern "C" {

bool dde_is_replaceable_calloc(FunctionState *S, Instruction *I) {
  auto *Call = dyn_cast<CallInst>(I);
  LibFunc Callee;
  return Call && S->library().getLibFunc(*Call, Callee) && Callee == LibFunc_calloc &&
         S->library().has(Callee) && Call->getType()->getPointerAddressSpace() == 0 &&
         isLibFuncEmittable(S->F.getParent(), &S->library(), LibFunc_malloc) &&
         S->F.getName() != S->library().getName(LibFunc_malloc);
}

Value *dde_malloc_before(FunctionState *S, Value *Bytes, Instruction *Before) {
  S->changed(Change::Instructions);
  IRBuilder<> Builder(Before);
  return emitMalloc(Bytes, Builder, S->Layout, &S->library());
}

void dde_narrow_fill(FunctionState *S, Instruction *I, uint64_t Offset, uint64_t Length) {
  S->changed(Change::Instructions);
  auto *Fill = cast<MemIntrinsic>(I);
  for (unsigned Index = 0; Index < (isa<MemTransferInst>(Fill) ? 2 : 1); ++Index) {
    Value *Pointer = Fill->getArgOperand(Index);
    auto *Distance = ConstantInt::get(S->Layout.getIndexType(Pointer->getType()), Offset);
    Align Alignment = commonAlignment(Fill->getParamAlign(Index).valueOrOne(), Offset);
    if (Offset)
      Fill->setArgOperand(Index, IRBuilder<>(Fill).CreateInBoundsPtrAdd(Pointer, Distance));
    Fill->setAttributes(Fill->getAttributes().removeParamAttributes(I->getContext(), Index));
    Fill->addParamAttr(Index, Attribute::getWithAlignment(I->getContext(), Alignment));
  }
  Fill->setLength(ConstantInt::get(Fill->getLength()->getType(), Length));
  for (unsigned Kind :
       {LLVMContext::MD_tbaa, LLVMContext::MD_tbaa_struct, LLVMContext::MD_DIAssignID})
    Fill->setMetadata(Kind, nullptr);
}
}
