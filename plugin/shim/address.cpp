// Address and index arithmetic, taken apart.
#include "function_state.h"

#include "llvm/IR/GetElementPtrTypeIterator.h"
#include "llvm/IR/Instructions.h"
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

bool dde_is_exact_sum(Instruction *I, bool Signed) {
  if (I->getOpcode() == Instruction::Add)
    return Signed ? I->hasNoSignedWrap() : I->hasNoUnsignedWrap();
  auto *Or = dyn_cast<PossiblyDisjointInst>(I);
  return Or && Or->isDisjoint();
}

bool dde_extends_non_negative(Instruction *I) { return isa<ZExtInst>(I) && I->hasNonNeg(); }

bool dde_is_register_width(FunctionState *S, uint32_t Bits) {
  return S->Layout.isLegalInteger(Bits);
}
}
