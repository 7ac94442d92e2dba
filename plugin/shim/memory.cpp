// Questions to LLVM's analyses of memory.
#include "compat.h"
#include "subject.h"

#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/MemoryBuiltins.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Transforms/Utils/Local.h"

using namespace llvm;
using namespace dde;

struct Location {
  Value *Pointer;
  uint64_t Size;
  Instruction *TagsOf;

  operator MemoryLocation() const {
    constexpr uint64_t Anywhere = UINT64_MAX, Onward = UINT64_MAX - 1;
    AAMDNodes Tags = TagsOf ? TagsOf->getAAMetadata() : AAMDNodes();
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

extern "C" {

uint8_t dde_alias(Subject *S, Location A, Location B) {
  return AliasResult::Kind(S->aliases().alias(A, B));
}

uint8_t dde_access_to(Subject *S, Instruction *I, Location Loc) {
  return modRefBits(S->aliases().getModRefInfo(I, MemoryLocation(Loc)));
}

uint8_t dde_access_to_memory_of(Subject *S, Instruction *I, Instruction *Call) {
  return modRefBits(S->aliases().getModRefInfo(I, cast<CallBase>(Call)));
}

bool dde_touches_only_hidden_memory(Subject *, Instruction *I) {
  auto *Call = dyn_cast<CallBase>(I);
  return Call && Call->onlyAccessesInaccessibleMemory();
}

bool dde_may_touch_anything(Subject *, Instruction *I) {
  auto *Call = dyn_cast<CallBase>(I);
  return Call && !isa<IntrinsicInst>(Call) && !Call->hasMetadata(LLVMContext::MD_noalias) &&
         isModAndRefSet(Call->getMemoryEffects().getModRef(IRMemLocation::Other));
}

bool dde_pointer_uses(Subject *, Value *Pointer, uint32_t Most, Out<PointerUse> To) {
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

Maybe<uint64_t> dde_object_size(Subject *S, Value *Object) {
  uint64_t Size = 0;
  bool Known = getObjectSize(Object, Size, S->Layout, &S->library());
  return {Known, Size};
}

bool dde_is_removable_allocation(Subject *S, Instruction *I) {
  auto *Call = dyn_cast<CallBase>(I);
  return Call && isAllocLikeFn(Call, &S->library()) && isRemovableAlloc(Call, &S->library()) &&
         !getReallocatedOperand(Call);
}

Value *dde_freed_pointer(Subject *S, Instruction *I) {
  auto *Call = dyn_cast<CallBase>(I);
  return Call ? getFreedOperand(Call, &S->library()) : nullptr;
}

void dde_allocator_family(Subject *S, Instruction *I, Out<char> To) {
  write(To, getAllocationFamily(I, &S->library()).value_or(""));
}

bool dde_is_trivially_dead(Subject *S, Instruction *I) {
  return isInstructionTriviallyDead(I, &S->library());
}
}
