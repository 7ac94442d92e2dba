// Questions to LLVM's scalar evolution.
#include "function_state.h"

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/ScalarEvolution.h"
#include "llvm/Analysis/ScalarEvolutionExpressions.h"
#include "llvm/Analysis/ValueTracking.h"

using namespace llvm;
using namespace dde;

static ScalarEvolution &evolution(FunctionState *S) {
  return S->get<ScalarEvolutionAnalysis>(Change::Instructions);
}

static const SCEV *known(const SCEV *E) { return isa<SCEVCouldNotCompute>(E) ? nullptr : E; }

static const SCEVAddRecExpr *affineIn(const SCEV *E, BasicBlock *Header) {
  auto *Rec = dyn_cast<SCEVAddRecExpr>(E);
  return Rec && Rec->isAffine() && Rec->getLoop()->getHeader() == Header ? Rec : nullptr;
}

extern "C" {

void dde_scev_hold(FunctionState *S) { ++S->Readers; }
void dde_scev_release(FunctionState *S) { --S->Readers; }

Maybe<int64_t> dde_scev_as_int(const SCEV *E) {
  auto *Constant = dyn_cast<SCEVConstant>(E);
  auto Int = Constant ? Constant->getAPInt().trySExtValue() : std::nullopt;
  return {Int.has_value(), Int.value_or(0)};
}

const SCEV *dde_scev_start(const SCEV *E, BasicBlock *Header) {
  auto *Rec = affineIn(E, Header);
  return Rec ? Rec->getOperand(0) : nullptr;
}

const SCEV *dde_scev_step(const SCEV *E, BasicBlock *Header) {
  auto *Rec = affineIn(E, Header);
  return Rec ? Rec->getOperand(1) : nullptr;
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

void dde_loop_headers(FunctionState *S, Out<BasicBlock *> To) {
  SmallVector<BasicBlock *, 8> Headers;
  for (Loop *L : S->loops().getLoopsInPreorder())
    Headers.push_back(L->getHeader());
  To.extend(Headers);
}

bool dde_is_defined_at(FunctionState *S, Value *V, Instruction *At) {
  return isGuaranteedNotToBeUndefOrPoison(V, nullptr, At, &S->dominators());
}

bool dde_loop_must_progress(FunctionState *S, BasicBlock *Header) {
  Loop *L = S->loops().getLoopFor(Header);
  return isMustProgress(L) || isFinite(L);
}

bool dde_trip_count_varies(FunctionState *S, BasicBlock *Header) {
  ScalarEvolution &SE = evolution(S);
  Loop *L = S->loops().getLoopFor(Header), *Outer = L->getParentLoop();
  BasicBlock *Latch = L->getLoopLatch();
  if (!Outer || !Latch || !L->isLoopExiting(Latch))
    return false;
  const SCEV *Count = known(SE.getExitCount(L, Latch));
  return Count && SE.getLoopDisposition(Count, Outer) == ScalarEvolution::LoopVariant;
}

bool dde_loop_is_bounded(FunctionState *S, BasicBlock *Header) {
  ScalarEvolution &SE = evolution(S);
  return known(SE.getConstantMaxBackedgeTakenCount(S->loops().getLoopFor(Header)));
}
}
