// Edits to instructions. Each tells the function state, so that no analysis is left outdated.
#include "compat.h"
#include "function_state.h"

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

void dde_note_edit(FunctionState *S, bool ToControlFlow) {
  S->changed(ToControlFlow ? Change::ControlFlow : Change::Instructions);
}

Instruction *dde_clone_before(FunctionState *S, Instruction *I, Instruction *Before) {
  S->changed(Change::Instructions);
  Instruction *Copy = I->clone();
  Copy->insertInto(Before->getParent(), Before->getIterator());
  Copy->setName(I->getName());
  return Copy;
}

void dde_move_before(FunctionState *S, Instruction *I, Instruction *Before) {
  S->changed(Change::Instructions);
  compat::leaveDebugRecordsBehind(I);
  I->moveBefore(*Before->getParent(), Before->getIterator());
}

void dde_erase(FunctionState *S, Instruction *I) {
  salvageDebugInfo(*I);
  S->detach(I);
}

void dde_salvage_debug_uses(FunctionState *, Instruction *I) { salvageDebugInfo(*I); }

void dde_redirect_debug_uses(FunctionState *, Instruction *At, Value *Old, Value *New) {
  compat::redirectDebugUses(At, Old, New);
}

void dde_take_name(FunctionState *, Value *V, Value *From) {
  if (!V->getType()->isVoidTy())
    V->takeName(From);
}

void dde_copy_location(FunctionState *, Instruction *To, Instruction *From) {
  To->setDebugLoc(From->getDebugLoc());
}

void dde_drop_location(FunctionState *, Instruction *I) { I->dropLocation(); }

void dde_drop_ub_implying(FunctionState *S, Instruction *I) {
  S->changed(Change::Instructions);
  I->dropUBImplyingAttrsAndMetadata();
}

void dde_drop_poison_generating(FunctionState *S, Instruction *I) {
  S->changed(Change::Instructions);
  compat::dropPoisonGenerating(I);
}

void dde_allow_null_argument(FunctionState *S, Instruction *I, uint32_t Index) {
  S->changed(Change::Instructions);
  for (Attribute::AttrKind Kind : {Attribute::NonNull, Attribute::Dereferenceable})
    cast<CallBase>(I)->removeParamAttr(Index, Kind);
}

void dde_intersect(FunctionState *S, Instruction *Kept, Instruction *Other) {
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

Instruction *dde_insert_phi(FunctionState *S, BasicBlock *Block, Type *Ty) {
  S->changed(Change::Instructions);
  auto *Phi = PHINode::Create(Ty, 2);
  Phi->insertInto(Block, Block->begin());
  return Phi;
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
