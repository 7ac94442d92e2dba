// Edits to calls that fill memory.
#include "subject.h"

#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;
using namespace dde;

extern "C" {

void dde_narrow_fill(Subject *S, Instruction *I, uint64_t Offset, uint64_t Length) {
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
