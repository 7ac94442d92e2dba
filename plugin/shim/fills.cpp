// Edits to calls that fill memory.
#include "function_state.h"

#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Transforms/Utils/BuildLibCalls.h"

using namespace llvm;
using namespace dde;

extern "C" {

uint64_t dde_known_alignment(FunctionState *S, Value *Pointer) {
  return Pointer->getPointerAlignment(S->Layout).value();
}

uint64_t dde_alignment_of_operand(FunctionState *, Instruction *I, uint32_t Index) {
  return cast<CallBase>(I)->getParamAlign(Index).valueOrOne().value();
}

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

void dde_drop_alias_tags(FunctionState *S, Instruction *I) {
  S->changed(Change::Instructions);
  I->setAAMetadata(AAMDNodes());
  for (unsigned Kind : {LLVMContext::MD_invariant_load, LLVMContext::MD_invariant_group,
                        LLVMContext::MD_access_group, LLVMContext::MD_nontemporal})
    I->setMetadata(Kind, nullptr);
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
