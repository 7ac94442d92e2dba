// Edits to instructions. Each tells the subject, so that no analysis is left outdated.
#include "compat.h"
#include "subject.h"

#include "llvm/IR/IRBuilder.h"
#include "llvm/Transforms/Utils/Local.h"
#include "llvm/Transforms/Utils/SSAUpdater.h"

using namespace llvm;
using namespace dde;

/// An `SSAUpdater` with the list that it reports new phis to.
struct SsaRepair {
  SmallVector<PHINode *> Phis;
  SSAUpdater Updater{&Phis};
};

extern "C" {

void dde_note_edit(Subject *S) { S->changed(Change::Instructions); }

Instruction *dde_clone_before(Subject *S, Instruction *I, Instruction *Before) {
  S->changed(Change::Instructions);
  Instruction *Copy = I->clone();
  Copy->insertInto(Before->getParent(), Before->getIterator());
  Copy->setName(I->getName());
  return Copy;
}

void dde_move_before(Subject *S, Instruction *I, Instruction *Before) {
  S->changed(Change::Instructions);
  I->moveBefore(*Before->getParent(), Before->getIterator());
}

void dde_erase(Subject *S, Instruction *I) {
  salvageDebugInfo(*I);
  S->bury(I);
}

void dde_salvage_debug_uses(Subject *, Instruction *I) { salvageDebugInfo(*I); }

void dde_redirect_debug_use(Subject *, DbgVariableRecord *Record, Value *Old, Value *New) {
  Record->replaceVariableLocationOp(Old, New, /*AllowEmpty=*/true);
}

void dde_replace_all_uses(Subject *S, Value *Old, Value *New) {
  S->changed(Change::Instructions);
  Old->replaceAllUsesWith(New);
}

void dde_set_operand(Subject *S, Instruction *I, uint32_t Index, Value *V) {
  S->changed(Change::Instructions);
  I->setOperand(Index, V);
}

void dde_take_name(Subject *, Value *V, Value *From) {
  if (!V->getType()->isVoidTy())
    V->takeName(From);
}

void dde_drop_location(Subject *, Instruction *I) { I->dropLocation(); }

void dde_drop_ub_implying(Subject *S, Instruction *I) {
  S->changed(Change::Instructions);
  I->dropUBImplyingAttrsAndMetadata();
}

void dde_drop_poison_generating(Subject *S, Instruction *I) {
  S->changed(Change::Instructions);
  I->dropPoisonGeneratingAnnotations();
}

void dde_allow_null_argument(Subject *S, Instruction *I, uint32_t Index) {
  S->changed(Change::Instructions);
  for (Attribute::AttrKind Kind : {Attribute::NonNull, Attribute::Dereferenceable})
    cast<CallBase>(I)->removeParamAttr(Index, Kind);
}

void dde_intersect(Subject *S, Instruction *Kept, Instruction *Other) {
  S->changed(Change::Instructions);
  Kept->andIRFlags(Other);
  combineMetadataForCSE(Kept, Other, /*DoesKMove=*/true);
  if (auto *Load = dyn_cast<LoadInst>(Kept); Load && isa<LoadInst>(Other))
    Load->setAlignment(std::min(Load->getAlign(), cast<LoadInst>(Other)->getAlign()));
  if (auto *Store = dyn_cast<StoreInst>(Kept); Store && isa<StoreInst>(Other))
    Store->setAlignment(std::min(Store->getAlign(), cast<StoreInst>(Other)->getAlign()));
  if (auto *Call = dyn_cast<CallBase>(Kept); Call && isa<CallBase>(Other))
    if (!compat::intersectAttributes(Call, cast<CallBase>(Other)))
      report_fatal_error("dde merged two calls that are not the same operation", false);
}

Instruction *dde_insert_phi(Subject *S, BasicBlock *Block, Type *Ty) {
  S->changed(Change::Instructions);
  auto *Phi = PHINode::Create(Ty, 2);
  Phi->insertInto(Block, Block->begin());
  return Phi;
}

void dde_add_incoming(Subject *S, Instruction *Phi, Value *V, BasicBlock *From) {
  S->changed(Change::Instructions);
  for (BasicBlock *Successor : successors(From))
    if (Successor == Phi->getParent())
      cast<PHINode>(Phi)->addIncoming(V, From);
}

Value *dde_offset_before(Subject *S, Value *Base, int64_t Offset, Instruction *Before) {
  S->changed(Change::Instructions);
  auto *Index = ConstantInt::getSigned(S->Layout.getIndexType(Base->getType()), Offset);
  return Offset ? IRBuilder<>(Before).CreatePtrAdd(Base, Index) : Base;
}

SsaRepair *dde_ssa_new(Type *Ty, Str Name) {
  auto *Repair = new SsaRepair;
  Repair->Updater.Initialize(Ty, Name);
  return Repair;
}

void dde_ssa_delete(SsaRepair *Repair) { delete Repair; }

void dde_ssa_define(SsaRepair *Repair, BasicBlock *Block, Value *V) {
  Repair->Updater.AddAvailableValue(Block, V);
}

Value *dde_ssa_at_entry(SsaRepair *Repair, BasicBlock *Block) {
  return Repair->Updater.GetValueInMiddleOfBlock(Block);
}

Value *dde_ssa_at_exit(SsaRepair *Repair, BasicBlock *Block) {
  return Repair->Updater.GetValueAtEndOfBlock(Block);
}

void dde_ssa_phis(SsaRepair *Repair, Out<PHINode *> To) { To.extend(Repair->Phis); }
}
