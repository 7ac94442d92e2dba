// Edits to instructions. Each tells the function state, so that no analysis is left outdated.
#include "compat.h"
#include "function_state.h"

#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Transforms/Utils/BuildLibCalls.h"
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

Value *dde_ssa_value(SsaRepair *Repair, BasicBlock *Block, bool AtExit) {
  return AtExit ? Repair->Updater.GetValueAtEndOfBlock(Block)
                : Repair->Updater.GetValueInMiddleOfBlock(Block);
}

void dde_ssa_phis(SsaRepair *Repair, Out<PHINode *> To) { To.extend(Repair->Phis); }

void dde_limit_alignment(FunctionState *, Instruction *I, uint64_t Bytes) {
  if (auto *Load = dyn_cast<LoadInst>(I))
    Load->setAlignment(std::min(Load->getAlign(), Align(Bytes)));
  if (auto *Store = dyn_cast<StoreInst>(I))
    Store->setAlignment(std::min(Store->getAlign(), Align(Bytes)));
  if (auto *Fill = dyn_cast<MemIntrinsic>(I))
    Fill->setDestAlignment(std::min(Fill->getDestAlign().valueOrOne(), Align(Bytes)));
  if (auto *Copy = dyn_cast<MemTransferInst>(I))
    Copy->setSourceAlignment(std::min(Copy->getSourceAlign().valueOrOne(), Align(Bytes)));
}

void dde_allow_reads_of_what_is_written(FunctionState *S) {
  S->changed(Change::Instructions);
  for (Argument &Parameter : S->F.args())
    for (StringRef Name : {"writeonly", "initializes"})
      if (Attribute::AttrKind Kind = Attribute::getAttrKindFromName(Name))
        Parameter.removeAttr(Kind);
  MemoryEffects Effects = S->F.getMemoryEffects();
  for (IRMemLocation Place : MemoryEffects::locations())
    if (isModSet(Effects.getModRef(Place)))
      Effects = Effects.getWithModRef(Place, ModRefInfo::ModRef);
  if (Effects != S->F.getMemoryEffects())
    S->F.setMemoryEffects(Effects);
}

bool dde_is_replaceable_calloc(FunctionState *S, Instruction *I) {
  auto *Call = dyn_cast<CallInst>(I);
  LibFunc Callee;
  return Call && S->library().getLibFunc(*Call, Callee) && Callee == LibFunc_calloc &&
         S->library().has(Callee) && Call->getType()->getPointerAddressSpace() == 0 &&
         isLibFuncEmittable(S->F.getParent(), &S->library(), LibFunc_malloc) &&
         S->F.getName() != S->library().getName(LibFunc_malloc);
}

Value *dde_malloc_before(FunctionState *S, Value *Bytes, Instruction *Before) {
  S->changed(Change::Instructions);
  IRBuilder<> Builder(Before);
  return emitMalloc(Bytes, Builder, S->Layout, &S->library());
}

void dde_narrow_fill(FunctionState *S, Instruction *I, uint64_t Offset, uint64_t Length) {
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
