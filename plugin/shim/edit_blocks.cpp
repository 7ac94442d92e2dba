// Edits to the control flow graph.
#include "function_state.h"

#include "llvm/Analysis/BlockFrequencyInfo.h"
#include "llvm/Analysis/BranchProbabilityInfo.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/Instructions.h"

using namespace llvm;
using namespace dde;

/// Dominance by walking up from `Lower`. `DominatorTree::dominates` would renumber the whole tree
/// every few splits.
static bool isAbove(DomTreeNode *Upper, DomTreeNode *Lower) {
  while (Lower && Lower->getLevel() > Upper->getLevel())
    Lower = Lower->getIDom();
  return !Lower || Lower == Upper;
}

extern "C" {

BasicBlock *dde_split_edge(FunctionState *S, BasicBlock *From, BasicBlock *To) {
  DominatorTree &Dominators = S->dominators();
  LoopInfo &Loops = S->loops();
  S->changed(Change::Splits);

  Instruction *Exit = From->getTerminator();
  auto *Middle = BasicBlock::Create(S->F.getContext(), From->getName() + "." + To->getName(), &S->F,
                                    From->getNextNode());
  if (!From->hasName() || !To->hasName())
    Middle->setName("");
  Instruction *Jump = BranchInst::Create(To, Middle);
  Jump->setDebugLoc(Exit->getDebugLoc());
  // Probabilities go by successor number, so they hold as they are.
  if (auto *Frequencies = S->cached<BlockFrequencyAnalysis>())
    Frequencies->setBlockFreq(Middle, Frequencies->getBlockFreq(From) *
                                          Frequencies->getBPI()->getEdgeProbability(From, To));
  Exit->replaceSuccessorWith(To, Middle);
  for (PHINode &Phi : To->phis()) {
    Phi.setIncomingBlock(Phi.getBasicBlockIndex(From), Middle);
    Phi.removeIncomingValueIf([&](unsigned Index) { return Phi.getIncomingBlock(Index) == From; });
  }

  DomTreeNode *MiddleNode = Dominators.addNewBlock(Middle, From), *ToNode = Dominators.getNode(To);
  if (ToNode->getIDom()->getBlock() == From && all_of(predecessors(To), [&](BasicBlock *Pred) {
        return Pred == Middle || isAbove(ToNode, Dominators.getNode(Pred));
      }))
    Dominators.changeImmediateDominator(ToNode, MiddleNode);

  Loop *L = Loops.getLoopFor(From);
  while (L && !L->contains(To))
    L = L->getParentLoop();
  if (L)
    L->addBasicBlockToLoop(Middle, Loops);
  // A loop's hints belong on its latch.
  if (L && L->getHeader() == To && L == Loops.getLoopFor(From)) {
    Jump->copyMetadata(*Exit, LLVMContext::MD_loop);
    Exit->setMetadata(LLVMContext::MD_loop, nullptr);
  }
  return Middle;
}

BasicBlock *dde_split_block_before(FunctionState *S, Instruction *I) {
  S->changed(Change::ControlFlow);
  return I->getParent()->splitBasicBlock(I->getIterator());
}

Instruction *dde_append_copy(FunctionState *S, BasicBlock *Block, Instruction *Terminator) {
  S->changed(Change::ControlFlow);
  Instruction *Copy = Terminator->clone();
  Copy->insertInto(Block, Block->end());
  return Copy;
}

void dde_remove_incoming(FunctionState *S, BasicBlock *Block, BasicBlock *From, uint32_t Keep) {
  S->changed(Change::ControlFlow);
  for (PHINode &Phi : Block->phis()) {
    uint32_t Seen = 0;
    for (unsigned Index = Phi.getNumIncomingValues(); Index--;)
      if (Phi.getIncomingBlock(Index) == From && ++Seen > Keep)
        Phi.removeIncomingValue(Index, /*DeletePHIIfEmpty=*/false);
  }
}

void dde_erase_blocks(FunctionState *S, Slice<BasicBlock *> Blocks) {
  ArrayRef<BasicBlock *> Dead = Blocks;
  SmallPtrSet<BasicBlock *, 16> IsDead(Dead.begin(), Dead.end()), Seen;
  for (BasicBlock *Block : Dead)
    for (BasicBlock *Successor : successors(Block))
      if (!IsDead.contains(Successor) && Seen.insert(Successor).second)
        for (PHINode &Phi : Successor->phis())
          Phi.removeIncomingValueIf(
              [&](unsigned Index) { return IsDead.contains(Phi.getIncomingBlock(Index)); },
              /*DeletePHIIfEmpty=*/false);
  for (BasicBlock *Block : Dead)
    S->detach(Block);
}

void dde_remove_cases(FunctionState *S, Instruction *I, Slice<BasicBlock *> Targets) {
  S->changed(Change::ControlFlow);
  SmallPtrSet<BasicBlock *, 8> IsRemoved(Targets.Data, Targets.Data + Targets.Size);
  SwitchInstProfUpdateWrapper Switch(*cast<SwitchInst>(I));
  for (auto Case = Switch->case_begin(); Case != Switch->case_end();)
    Case = IsRemoved.contains(Case->getCaseSuccessor()) ? Switch.removeCase(Case) : std::next(Case);
  if (BasicBlock *Default = Switch->getDefaultDest(); IsRemoved.contains(Default)) {
    auto *Nowhere = BasicBlock::Create(S->F.getContext(), "", &S->F, Default);
    new UnreachableInst(S->F.getContext(), Nowhere);
    Switch->setDefaultDest(Nowhere);
    Switch.setSuccessorWeight(0, 0);
  }
}
}
