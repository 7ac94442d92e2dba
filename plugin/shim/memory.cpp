// Questions to LLVM's analyses of memory.
#include "compat.h"
#include "function_state.h"

#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/MemoryBuiltins.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Support/KnownBits.h"
#include "llvm/Transforms/Utils/Local.h"

using namespace llvm;
using namespace dde;

/// Those of the scopes that something declares. The vectoriser's have no declaration, so a copy of
/// their loop shares them, though they hold only within one run of it.
static MDNode *declared(MDNode *Scopes) {
  if (!Scopes)
    return nullptr;
  LLVMContext &Context = Scopes->getContext();
  SmallVector<Metadata *> Kept;
  for (Metadata *Scope : Scopes->operands()) {
    MDNode *List = MDNode::getIfExists(Context, Scope);
    Value *Declared = List ? MetadataAsValue::getIfExists(Context, List) : nullptr;
    if (Declared && !Declared->use_empty())
      Kept.push_back(Scope);
  }
  return Kept.size() == Scopes->getNumOperands() ? Scopes : MDNode::get(Context, Kept);
}

struct Location {
  Value *Pointer;
  uint64_t Size;
  Instruction *TagsOf;
  bool IsTyped;

  operator MemoryLocation() const {
    constexpr uint64_t Anywhere = UINT64_MAX, Onward = UINT64_MAX - 1;
    AAMDNodes Tags = TagsOf ? TagsOf->getAAMetadata() : AAMDNodes();
    Tags.Scope = declared(Tags.Scope) == Tags.Scope ? Tags.Scope : nullptr;
    Tags.NoAlias = declared(Tags.NoAlias);
    if (!IsTyped)
      Tags.TBAA = Tags.TBAAStruct = nullptr;
    if (Size == Anywhere)
      return MemoryLocation::getBeforeOrAfter(Pointer, Tags);
    if (Size == Onward)
      return MemoryLocation::getAfter(Pointer, Tags);
    return MemoryLocation(Pointer, LocationSize::precise(Size), Tags);
  }
};

struct PointerUse {
  Instruction *User;
  bool Escapes;
};

static uint8_t modRefBits(ModRefInfo Info) { return isRefSet(Info) | isModSet(Info) << 1; }

/// C's aligned allocators must fail on a request that is not valid. In C++ and Rust it is
/// undefined.
static bool mayRejectAlignment(CallBase *Call, TargetLibraryInfo &Library) {
  LibFunc Name;
  if (!Library.getLibFunc(*Call, Name) ||
      (Name != LibFunc_aligned_alloc && Name != LibFunc_memalign))
    return false;
  auto *Alignment = dyn_cast<ConstantInt>(Call->getArgOperand(0));
  auto *Size = dyn_cast<ConstantInt>(Call->getArgOperand(1));
  return !Alignment || !Size || !Alignment->getValue().isPowerOf2() ||
         !Size->getValue().urem(Alignment->getValue()).isZero();
}

extern "C" {

uint32_t dde_attributes(FunctionState *, Instruction *I) {
  // Most questions are about these, and their answers need no look at attributes.
  if (auto *Load = dyn_cast<LoadInst>(I); Load && Load->isSimple())
    return bits({true, false});
  if (auto *Store = dyn_cast<StoreInst>(I); Store && Store->isSimple())
    return bits({false, true});
  auto *Call = dyn_cast<CallBase>(I);
  if (!Call)
    return bits({I->mayReadFromMemory(), I->mayWriteToMemory(), I->mayThrow(), !I->willReturn(),
                 I->isVolatile() || I->isAtomic()});
  MemoryEffects All = Call->getMemoryEffects();
  MemoryEffects Unnamed = All.getWithoutLoc(IRMemLocation::ArgMem);
  ModRefInfo Other = All.getModRef(IRMemLocation::Other);
  auto HasByValue = [](AttributeList List) { return List.hasAttrSomewhere(Attribute::ByVal); };
  Function *Callee = Call->getCalledFunction();
  return bits({isRefSet(All.getModRef()), isModSet(All.getModRef()), I->mayThrow(),
               !I->willReturn(), I->isVolatile() || isa<AnyMemIntrinsic>(I) != isa<MemIntrinsic>(I),
               Call->hasFnAttr(Attribute::NoSync), isRefSet(Unnamed.getModRef()), isModSet(Other),
               isModSet(Unnamed.getWithoutLoc(IRMemLocation::Other).getModRef()),
               HasByValue(Call->getAttributes()) || (Callee && HasByValue(Callee->getAttributes())),
               Call->hasMetadata(LLVMContext::MD_noalias), Call->hasFnAttr(Attribute::NoFree)});
}

uint32_t dde_argument_attributes(FunctionState *, Value *V) {
  auto *Arg = dyn_cast<Argument>(V);
  if (!Arg || !Arg->getType()->isPointerTy())
    return 0;
  return bits({true, Arg->hasByValAttr(), Arg->hasNoAliasAttr(), !Arg->canBeFreed(),
               Arg->hasAttribute(Attribute::DeadOnUnwind)});
}

bool dde_has_same_alias_tags(FunctionState *, Instruction *A, Instruction *B) {
  return A->getAAMetadata() == B->getAAMetadata();
}

bool dde_declares_scope_of(FunctionState *, Instruction *I, Instruction *Access) {
  if (auto *Decl = dyn_cast<NoAliasScopeDeclInst>(I))
    for (unsigned Kind : {LLVMContext::MD_alias_scope, LLVMContext::MD_noalias})
      if (MDNode *Scopes = Access->getMetadata(Kind))
        if (is_contained(Scopes->operands(), Decl->getScopeList()->getOperand(0).get()))
          return true;
  return false;
}

bool dde_must_alias(FunctionState *S, Location A, Location B) {
  return S->aliases().isMustAlias(A, B);
}

bool dde_is_constant_memory(FunctionState *S, Location Loc) {
  return !isModSet(S->aliases().getModRefInfoMask(Loc));
}

bool dde_is_safe_to_speculate(FunctionState *S, Instruction *I, Instruction *At) {
  return isSafeToSpeculativelyExecute(I, At, &S->assumptions(), &S->dominators(), &S->library());
}

uint8_t dde_access_to(FunctionState *S, Instruction *I, Location Loc) {
  return modRefBits(S->aliases().getModRefInfo(I, MemoryLocation(Loc)));
}

uint8_t dde_access_to_memory_of(FunctionState *S, Instruction *I, Instruction *Call) {
  auto *Other = dyn_cast<CallBase>(Call);
  return modRefBits(Other ? S->aliases().getModRefInfo(I, Other) : ModRefInfo::ModRef);
}

bool dde_pointer_uses(FunctionState *, Value *Pointer, uint32_t Most, Out<PointerUse> To) {
  struct Collector : compat::EscapeTracker {
    Out<PointerUse> To;
    bool Complete = true;
    void tooManyUses() override { Complete = false; }
    void escapes(const Use *U) override { To.push({cast<Instruction>(U->getUser()), true}); }
    bool shouldExplore(const Use *U) override {
      To.push({cast<Instruction>(U->getUser()), false});
      return true;
    }
  } Collector;
  Collector.To = To;
  PointerMayBeCaptured(Pointer, &Collector, Most);
  return Collector.Complete;
}

Maybe<uint64_t> dde_object_size(FunctionState *S, Value *Object) {
  uint64_t Size = 0;
  bool Known = getObjectSize(Object, Size, S->Layout, &S->library());
  return {Known, Size};
}

bool dde_is_removable_allocation(FunctionState *S, Instruction *I) {
  auto *Call = dyn_cast<CallBase>(I);
  return Call && isAllocLikeFn(Call, &S->library()) && isRemovableAlloc(Call, &S->library()) &&
         !getReallocatedOperand(Call) && !mayRejectAlignment(Call, S->library());
}

bool dde_size_may_overflow(FunctionState *S, Instruction *I) {
  auto *Call = dyn_cast<CallBase>(I);
  LibFunc Name;
  if (!Call || !S->library().getLibFunc(*Call, Name))
    return false;
  if (Name == LibFunc_calloc || Name == LibFunc_vec_calloc)
    return computeOverflowForUnsignedMul(Call->getArgOperand(0), Call->getArgOperand(1),
                                         SimplifyQuery(S->Layout)) !=
           OverflowResult::NeverOverflows;
  // An array's `new` is handed all ones for a length that is negative or too large.
  StringRef Symbol = Call->getCalledFunction()->getName();
  return (Symbol.starts_with("_Zna") || Symbol.starts_with("??_U")) &&
         computeKnownBits(Call->getArgOperand(0), S->Layout).Zero.isZero();
}

bool dde_is_zeroed_allocation(FunctionState *S, Instruction *I) {
  Constant *Byte = getInitialValueOfAllocation(I, &S->library(), Type::getInt8Ty(I->getContext()));
  return Byte && Byte->isNullValue();
}

Value *dde_freed_pointer(FunctionState *S, Instruction *I) {
  auto *Call = dyn_cast<CallBase>(I);
  return Call ? getFreedOperand(Call, &S->library()) : nullptr;
}

Value *dde_allocated_size(FunctionState *, Instruction *I) {
  auto *Call = dyn_cast<CallBase>(I);
  if (!Call || !Call->hasFnAttr(Attribute::AllocSize))
    return nullptr;
  auto [Size, Count] = Call->getFnAttr(Attribute::AllocSize).getAllocSizeArgs();
  return Count ? nullptr : Call->getArgOperand(Size);
}

void dde_allocator_family(FunctionState *S, Instruction *I, Out<char> To) {
  write(To, getAllocationFamily(I, &S->library()).value_or(""));
}

bool dde_is_trivially_dead(FunctionState *S, Instruction *I) {
  return isInstructionTriviallyDead(I, &S->library());
}
}
