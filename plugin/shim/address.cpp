// Addresses, taken apart, and the sizes that the data layout gives.
#include "compat.h"
#include "function_state.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/GetElementPtrTypeIterator.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Operator.h"

using namespace llvm;
using namespace dde;

struct AddressStep {
  Value *Base;
  Value *Index;
  int64_t Scale;
  int64_t Offset;
  bool InBounds;
};

extern "C" {

Maybe<AddressStep> dde_address_step(FunctionState *S, Value *Pointer) {
  constexpr unsigned MostBits = 30;
  auto *Gep = dyn_cast<GEPOperator>(Pointer);
  if (!Gep || Gep->getType()->isVectorTy())
    return {};
  AddressStep Step{Gep->getPointerOperand(), nullptr, 0, 0, Gep->isInBounds()};
  for (auto It = gep_type_begin(Gep), End = gep_type_end(Gep); It != End; ++It) {
    auto *Constant = dyn_cast<ConstantInt>(It.getOperand());
    TypeSize Size = It.isStruct() ? S->Layout.getStructLayout(It.getStructType())
                                        ->getElementOffset(Constant->getZExtValue())
                                  : It.getSequentialElementStride(S->Layout);
    if (Size.isScalable() || !isIntN(MostBits, Size.getFixedValue()))
      return {};
    int64_t Bytes = Size.getFixedValue();
    if (It.isStruct()) {
      Step.Offset += Bytes;
    } else if (Constant && Constant->getValue().isSignedIntN(MostBits)) {
      Step.Offset += Bytes * Constant->getSExtValue();
    } else if (!Step.Index) {
      Step.Index = It.getOperand();
      Step.Scale = Bytes;
    } else {
      return {};
    }
    if (!isIntN(MostBits, Step.Offset))
      return {};
  }
  return {true, Step};
}

uint32_t dde_index_width(FunctionState *S, Value *Pointer) {
  return S->Layout.getIndexTypeSizeInBits(Pointer->getType());
}

bool dde_is_register_width(FunctionState *S, uint32_t Bits) {
  return S->Layout.isLegalInteger(Bits);
}

Maybe<uint64_t> dde_function_store_size(FunctionState *S, Type *Ty) {
  if (!Ty->isSized())
    return {false, 0};
  TypeSize Size = S->Layout.getTypeStoreSize(Ty);
  return {!Size.isScalable(), Size.getKnownMinValue()};
}

Value *dde_function_strip_offset(FunctionState *S, Value *Pointer, int64_t *Offset) {
  Value *Base = Pointer;
  *Offset = 0;
  // Unreachable code may hold a cycle of offsets, so the walk is bounded.
  for (unsigned Steps = 0; Steps < 16; ++Steps) {
    auto *Gep = dyn_cast<GEPOperator>(Base);
    if (!Gep || Gep->getType()->isVectorTy() || !Gep->hasAllConstantIndices())
      break;
    APInt Sum(S->Layout.getIndexSizeInBits(Gep->getPointerAddressSpace()), *Offset, true);
    // A count of bytes is by far the commonest form.
    if (Gep->getNumIndices() == 1 && Gep->getSourceElementType()->isIntegerTy(8))
      Sum += cast<ConstantInt>(Gep->getOperand(1))->getValue().sextOrTrunc(Sum.getBitWidth());
    else if (!Gep->accumulateConstantOffset(S->Layout, Sum))
      break;
    if (!Sum.isSignedIntN(48))
      break;
    *Offset = Sum.getSExtValue();
    Base = Gep->getPointerOperand();
  }
  return Base;
}

uint64_t dde_known_alignment(FunctionState *S, Value *Pointer) {
  return Pointer->getPointerAlignment(S->Layout).value();
}
}
