// LLVM's arithmetic on ranges of integers, and on inequalities.
#include "compat.h"

#include "llvm/Analysis/ConstraintSystem.h"
#include "llvm/IR/ConstantRange.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Operator.h"

using namespace llvm;
using namespace dde;

/// A `ConstantRange` of at most 64 bits. Its twin is in src/llvm/ranges.rs.
struct Range {
  uint64_t Lower, Upper;
  uint32_t Width;
};

static ConstantRange unpack(Range R) { return {APInt(R.Width, R.Lower), APInt(R.Width, R.Upper)}; }

static Range pack(const ConstantRange &R) {
  return {R.getLower().getZExtValue(), R.getUpper().getZExtValue(), R.getBitWidth()};
}

static bool fitsRange(const Value *V) {
  return V->getType()->isIntegerTy() && V->getType()->getIntegerBitWidth() <= 64;
}

extern "C" {

Range dde_range_union(Range A, Range B) { return pack(unpack(A).unionWith(unpack(B))); }
Range dde_range_intersection(Range A, Range B) { return pack(unpack(A).intersectWith(unpack(B))); }
Range dde_range_minus(Range A, Range B) { return pack(unpack(A).sub(unpack(B))); }
Range dde_range_truncate(Range A, uint32_t Width) { return pack(unpack(A).truncate(Width)); }

Range dde_range_allowed_by(Range Other, uint32_t Predicate) {
  return pack(ConstantRange::makeAllowedICmpRegion(CmpInst::Predicate(Predicate), unpack(Other)));
}

bool dde_range_always(Range A, uint32_t Predicate, Range B) {
  return unpack(A).icmp(CmpInst::Predicate(Predicate), unpack(B));
}

Range dde_value_declared_range(Value *V) {
  std::optional<ConstantRange> Declared = compat::rangeAttribute(V);
  if (auto *I = dyn_cast<Instruction>(V))
    if (MDNode *Ranges = I->getMetadata(LLVMContext::MD_range))
      Declared = getConstantRangeFromMetadata(*Ranges);
  return pack(Declared.value_or(ConstantRange::getFull(V->getType()->getIntegerBitWidth())));
}

bool dde_inst_has_range_rule(Instruction *I) {
  if (!fitsRange(I))
    return false;
  if (auto *Call = dyn_cast<IntrinsicInst>(I))
    return ConstantRange::isIntrinsicSupported(Call->getIntrinsicID());
  return isa<BinaryOperator, TruncInst, ZExtInst, SExtInst>(I) && fitsRange(I->getOperand(0));
}

Range dde_inst_range_from(Instruction *I, Slice<Range> Operands) {
  ConstantRange First = unpack(Operands.Data[0]);
  if (auto *Cast = dyn_cast<CastInst>(I))
    return pack(First.castOp(Cast->getOpcode(), I->getType()->getIntegerBitWidth()));
  if (auto *Call = dyn_cast<IntrinsicInst>(I)) {
    SmallVector<ConstantRange, 2> Arguments;
    for (Range Argument : ArrayRef<Range>(Operands))
      Arguments.push_back(unpack(Argument));
    return pack(ConstantRange::intrinsic(Call->getIntrinsicID(), Arguments));
  }
  auto Opcode = cast<BinaryOperator>(I)->getOpcode();
  if (auto *Wrapping = dyn_cast<OverflowingBinaryOperator>(I)) {
    unsigned NoWrap = Wrapping->hasNoUnsignedWrap() * OverflowingBinaryOperator::NoUnsignedWrap |
                      Wrapping->hasNoSignedWrap() * OverflowingBinaryOperator::NoSignedWrap;
    return pack(First.overflowingBinaryOp(Opcode, unpack(Operands.Data[1]), NoWrap));
  }
  return pack(First.binaryOp(Opcode, unpack(Operands.Data[1])));
}

bool dde_may_have_solution(Slice<int64_t> Rows, uint32_t Width) {
  ConstraintSystem System;
  for (ArrayRef<int64_t> Rest = Rows; !Rest.empty(); Rest = Rest.drop_front(Width))
    System.addVariableRow(Rest.take_front(Width));
  return System.mayHaveSolution();
}

uint32_t dde_inst_min_max_predicate(Instruction *I) {
  auto *Call = dyn_cast<MinMaxIntrinsic>(I);
  return Call ? uint32_t(CmpInst::getNonStrictPredicate(Call->getPredicate())) : 0;
}
}
