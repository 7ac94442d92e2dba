// Questions to LLVM's scalar evolution.
#include "function_state.h"

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/ScalarEvolution.h"
#include "llvm/Analysis/ScalarEvolutionExpressions.h"

using namespace llvm;
using namespace dde;

static ScalarEvolution &evolution(FunctionState *S) {
  return S->get<ScalarEvolutionAnalysis>(Change::Instructions);
}

static const SCEV *known(const SCEV *E) { return isa<SCEVCouldNotCompute>(E) ? nullptr : E; }

extern "C" {

void dde_scev_add_readers(FunctionState *S, int64_t Count) { S->Readers += Count; }

Maybe<int64_t> dde_scev_as_int(const SCEV *E) {
  auto *Constant = dyn_cast<SCEVConstant>(E);
  auto Int = Constant ? Constant->getAPInt().trySExtValue() : std::nullopt;
  return {Int.has_value(), Int.value_or(0)};
}

const SCEV *dde_scev_affine_operand(const SCEV *E, BasicBlock *Header, uint32_t Index) {
  auto *Rec = dyn_cast<SCEVAddRecExpr>(E);
  bool IsAffine = Rec && Rec->isAffine() && Rec->getLoop()->getHeader() == Header;
  return IsAffine ? Rec->getOperand(Index) : nullptr;
}

const SCEV *dde_scev_offset(FunctionState *S, Value *Pointer, Value *Base) {
  ScalarEvolution &SE = evolution(S);
  if (Pointer->getType() != Base->getType())
    return nullptr;
  return known(SE.getMinusSCEV(SE.getSCEV(Pointer), SE.getSCEV(Base)));
}

const SCEV *dde_scev_count(FunctionState *S, Value *Count, const SCEV *Like) {
  return evolution(S).getTruncateOrZeroExtend(evolution(S).getSCEV(Count), Like->getType());
}

const SCEV *dde_scev_sum(FunctionState *S, const SCEV *A, const SCEV *B) {
  return evolution(S).getAddExpr(A, evolution(S).getTruncateOrSignExtend(B, A->getType()));
}

const SCEV *dde_scev_scale(FunctionState *S, const SCEV *E, int64_t Factor, int64_t Addend) {
  ScalarEvolution &SE = evolution(S);
  auto Constant = [&](int64_t Number) {
    return SE.getConstant(APInt(64, Number).sextOrTrunc(E->getType()->getIntegerBitWidth()));
  };
  return SE.getAddExpr(SE.getMulExpr(E, Constant(Factor)), Constant(Addend));
}

bool dde_scev_is_at_most(FunctionState *S, const SCEV *A, const SCEV *B, BasicBlock *Header) {
  ScalarEvolution &SE = evolution(S);
  Loop *L = S->loops().getLoopFor(Header);
  return SE.isKnownPredicate(ICmpInst::ICMP_ULE, SE.applyLoopGuards(A, L),
                             SE.applyLoopGuards(SE.getTruncateOrZeroExtend(B, A->getType()), L));
}

const SCEV *dde_scev_exit_count(FunctionState *S, BasicBlock *Header, BasicBlock *Exiting,
                                const SCEV *Like) {
  ScalarEvolution &SE = evolution(S);
  const SCEV *Count = known(SE.getExitCount(S->loops().getLoopFor(Header), Exiting));
  return Count ? SE.getTruncateOrZeroExtend(Count, Like->getType()) : nullptr;
}

Maybe<bool> dde_trip_count_varies(FunctionState *S, BasicBlock *Header) {
  ScalarEvolution &SE = evolution(S);
  Loop *L = S->loops().getLoopFor(Header), *Outer = L->getParentLoop();
  BasicBlock *Latch = L->getLoopLatch();
  if (!Latch || !L->isLoopExiting(Latch))
    return {};
  const SCEV *Count = known(SE.getExitCount(L, Latch));
  if (!Count || isa<SCEVConstant>(Count))
    return {};
  return {true, Outer && SE.getLoopDisposition(Count, Outer) == ScalarEvolution::LoopVariant};
}

bool dde_loop_is_finite(FunctionState *S, BasicBlock *Header) {
  Loop *L = S->loops().getLoopFor(Header);
  return isMustProgress(L) || isFinite(L) ||
         known(evolution(S).getConstantMaxBackedgeTakenCount(L));
}
}
