// Questions to LLVM's analyses of control flow and of the target.
#include "function_state.h"

#include "llvm/Analysis/BlockFrequencyInfo.h"
#include "llvm/Analysis/BranchProbabilityInfo.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/TargetTransformInfo.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/Instructions.h"

using namespace llvm;
using namespace dde;

static BasicBlock *header(Loop *L) { return L ? L->getHeader() : nullptr; }

extern "C" {

BasicBlock *dde_immediate_dominator(FunctionState *S, BasicBlock *Block) {
  DomTreeNode *Node = S->dominators().getNode(Block);
  return Node && Node->getIDom() ? Node->getIDom()->getBlock() : nullptr;
}

bool dde_dominates(FunctionState *S, Value *Def, Instruction *At) {
  return S->dominators().dominates(Def, At);
}

BasicBlock *dde_loop_header(FunctionState *S, BasicBlock *Block) {
  return header(S->loops().getLoopFor(Block));
}

BasicBlock *dde_parent_loop_header(FunctionState *S, BasicBlock *Block) {
  Loop *L = S->loops().getLoopFor(Block);
  return L ? header(L->getParentLoop()) : nullptr;
}

void dde_loop_headers(FunctionState *S, Out<BasicBlock *> To) {
  for (Loop *L : S->loops().getLoopsInPreorder())
    To.push(L->getHeader());
}

void dde_loop_blocks(FunctionState *S, BasicBlock *Block, Out<BasicBlock *> To) {
  if (Loop *L = S->loops().getLoopFor(Block))
    To.extend(L->getBlocks());
}

double dde_block_frequency(FunctionState *S, BasicBlock *Block) {
  auto &Frequencies = S->get<BlockFrequencyAnalysis>(Change::ControlFlow);
  return double(Frequencies.getBlockFreq(Block).getFrequency()) /
         double(std::max<uint64_t>(Frequencies.getEntryFreq().getFrequency(), 1));
}

double dde_successor_probability(FunctionState *S, BasicBlock *Block, uint32_t Index) {
  auto P = S->get<BranchProbabilityAnalysis>(Change::ControlFlow).getEdgeProbability(Block, Index);
  return double(P.getNumerator()) / P.getDenominator();
}

uint32_t dde_size_cost(FunctionState *S, Instruction *I) {
  constexpr uint32_t Most = 1000;
  InstructionCost Cost = S->target().getInstructionCost(I, TargetTransformInfo::TCK_CodeSize);
  // Comparison is the one way to read a cost that every major has. An invalid cost is the greatest.
  uint32_t Value = 0;
  while (Value < Most && Cost > Value)
    ++Value;
  return Value;
}

uint32_t dde_register_count(FunctionState *S, bool Vector) {
  return S->target().getNumberOfRegisters(S->target().getRegisterClassForType(Vector));
}

bool dde_is_lowered_to_call(FunctionState *S, Instruction *I) {
  auto *Call = dyn_cast<CallBase>(I);
  if (!Call || Call->isInlineAsm())
    return false;
  return !Call->getCalledFunction() || S->target().isLoweredToCall(Call->getCalledFunction());
}

bool dde_has_branch_divergence(FunctionState *S) { return S->target().hasBranchDivergence(&S->F); }

bool dde_is_defined_at(FunctionState *S, Value *V, Instruction *At) {
  return isGuaranteedNotToBeUndefOrPoison(V, nullptr, At, &S->dominators());
}

bool dde_function_is_legal_type(FunctionState *S, Type *Ty) { return S->target().isTypeLegal(Ty); }
}
