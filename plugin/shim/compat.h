// All that differs between the LLVM majors, but for the plugin's entry point in src/llvm/entry.rs.
#pragma once

#include "ffi.h"

#include "llvm/ADT/Any.h"
#include "llvm/Analysis/CaptureTracking.h"
#include "llvm/Analysis/ConstantFolding.h"
#include "llvm/IR/ConstantRange.h"
#include "llvm/IR/DebugInfo.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Operator.h"

#if LLVM_VERSION_MAJOR < 19
// The address of this variable names the type to LLVM's instrumentation, so it must be the host's.
extern template struct llvm::Any::TypeId<const llvm::Function *>;
#endif

namespace dde::compat {

#if LLVM_VERSION_MAJOR >= 19

/// The instructions before which a debug record mentions `V`.
inline void debugUsePositions(llvm::Value *V, Out<llvm::Instruction *> To) {
  llvm::SmallVector<llvm::DbgVariableRecord *> Records;
#if LLVM_VERSION_MAJOR >= 22
  llvm::findDbgUsers(V, Records);
#else
  llvm::SmallVector<llvm::DbgVariableIntrinsic *> Intrinsics;
  llvm::findDbgUsers(Intrinsics, V, &Records);
#endif
  for (llvm::DbgVariableRecord *Record : Records)
    To.push(Record->getMarker()->MarkedInstr);
}

inline void redirectDebugUses(llvm::Instruction *At, llvm::Value *Old, llvm::Value *New) {
  for (llvm::DbgVariableRecord &Record : llvm::filterDbgVars(At->getDbgRecordRange()))
    Record.replaceVariableLocationOp(Old, New, /*AllowEmpty=*/true);
}

/// Copies the records of the first block whose variables have no other record in `Blocks`.
inline void copyLastingDebugRecords(llvm::ArrayRef<llvm::BasicBlock *> Blocks,
                                    llvm::Instruction *To) {
  llvm::DenseMap<llvm::DebugVariable, unsigned> Counts;
  llvm::SmallVector<llvm::DbgVariableRecord *> First;
  for (llvm::BasicBlock *Block : Blocks)
    for (llvm::Instruction &I : *Block)
      for (llvm::DbgVariableRecord &Record : llvm::filterDbgVars(I.getDbgRecordRange()))
        if (++Counts[llvm::DebugVariable(&Record)] == 1 && Block == Blocks.front())
          First.push_back(&Record);
  for (llvm::DbgVariableRecord *Record : First)
    if (Counts[llvm::DebugVariable(Record)] == 1)
      To->getParent()->insertDbgRecordBefore(Record->clone(), To->getIterator());
}

inline void dropDebugRecords(llvm::Instruction *At) { At->dropDbgRecords(); }
inline void leaveDebugRecordsBehind(llvm::Instruction *) {}
inline void hideDebugIntrinsics(llvm::Function &) {}
inline void restoreDebugIntrinsics(llvm::Function &) {}

#else

// LLVM 18 has calls where later majors have debug records. No pass may see them, or `-g` would
// change the code. So while a pass runs they wait here, each with the instruction that it precedes.
struct HiddenIntrinsics {
  using Calls = llvm::SmallVector<llvm::Instruction *, 2>;
  llvm::DenseMap<llvm::Instruction *, Calls> Before;
  llvm::DenseMap<llvm::Instruction *, llvm::Instruction *> PositionOf;

  Calls take(llvm::Instruction *At) {
    Calls Taken = Before.lookup(At);
    Before.erase(At);
    for (llvm::Instruction *Call : Taken)
      PositionOf.erase(Call);
    return Taken;
  }
  void prepend(const Calls &Added, llvm::Instruction *At) {
    if (!Added.empty())
      Before[At].insert(Before[At].begin(), Added.begin(), Added.end());
    for (llvm::Instruction *Call : Added)
      PositionOf[Call] = At;
  }
};
inline thread_local HiddenIntrinsics Hidden;

inline void debugUsePositions(llvm::Value *V, Out<llvm::Instruction *> To) {
  llvm::SmallVector<llvm::DbgVariableIntrinsic *> Calls;
  llvm::findDbgUsers(Calls, V);
  for (llvm::Instruction *Call : Calls)
    if (llvm::Instruction *At = Hidden.PositionOf.lookup(Call))
      To.push(At);
}

inline void redirectDebugUses(llvm::Instruction *At, llvm::Value *Old, llvm::Value *New) {
  for (llvm::Instruction *Call : Hidden.Before.lookup(At)) {
    auto *Variable = llvm::dyn_cast<llvm::DbgVariableIntrinsic>(Call);
    if (Variable && llvm::is_contained(Variable->location_ops(), Old))
      Variable->replaceVariableLocationOp(Old, New);
    if (auto *Assign = llvm::dyn_cast<llvm::DbgAssignIntrinsic>(Call))
      if (Assign->getAddress() == Old)
        Assign->setAddress(New);
  }
}

inline void dropDebugRecords(llvm::Instruction *At) {
  for (llvm::Instruction *Call : Hidden.take(At))
    Call->deleteValue();
}

/// A copy of a function is made while the calls are hidden, and so has lines but no variables.
inline void copyLastingDebugRecords(llvm::ArrayRef<llvm::BasicBlock *>, llvm::Instruction *) {}

/// Comes before `I` is moved or erased.
inline void leaveDebugRecordsBehind(llvm::Instruction *I) {
  if (llvm::Instruction *Next = I->getNextNode())
    Hidden.prepend(Hidden.take(I), Next);
  else
    dropDebugRecords(I);
}

inline void hideDebugIntrinsics(llvm::Function &F) {
  HiddenIntrinsics::Calls Run;
  for (llvm::Instruction &I : llvm::make_early_inc_range(llvm::instructions(F))) {
    if (llvm::isa<llvm::DbgInfoIntrinsic>(I)) {
      I.removeFromParent();
      Run.push_back(&I);
    } else {
      Hidden.prepend(std::exchange(Run, {}), &I);
    }
  }
}

inline void restoreDebugIntrinsics(llvm::Function &F) {
  if (!Hidden.Before.empty())
    for (llvm::Instruction &I : llvm::instructions(F))
      for (llvm::Instruction *Call : Hidden.take(&I))
        Call->insertBefore(&I);
}

#endif

inline void dropPoisonGenerating(llvm::Instruction *I) {
#if LLVM_VERSION_MAJOR >= 19
  I->dropPoisonGeneratingAnnotations();
#else
  I->dropPoisonGeneratingFlagsAndMetadata();
  if (auto *Call = llvm::dyn_cast<llvm::CallBase>(I))
    for (auto Kind : {llvm::Attribute::NonNull, llvm::Attribute::Alignment})
      Call->removeRetAttr(Kind);
#endif
}

/// The range that an attribute gives an argument or a call.
inline std::optional<llvm::ConstantRange> rangeAttribute([[maybe_unused]] llvm::Value *V) {
#if LLVM_VERSION_MAJOR >= 19
  if (auto *Arg = llvm::dyn_cast<llvm::Argument>(V))
    return Arg->getRange();
  if (auto *Call = llvm::dyn_cast<llvm::CallBase>(V))
    return Call->getRange();
#endif
  return std::nullopt;
}

/// The constant that `I` gives on these operands, unless a run could give another.
inline llvm::Constant *fold(llvm::Instruction *I, llvm::ArrayRef<llvm::Constant *> Operands,
                            const llvm::DataLayout &Layout, llvm::TargetLibraryInfo *Library) {
#if LLVM_VERSION_MAJOR >= 19
  return llvm::ConstantFoldInstOperands(I, Operands, Layout, Library,
                                        /*AllowNonDeterministic=*/false);
#else
  llvm::Constant *Result = llvm::ConstantFoldInstOperands(I, Operands, Layout, Library);
  if (!Result || !I->getType()->isFPOrFPVectorTy())
    return Result;
  auto *Number = llvm::dyn_cast<llvm::ConstantFP>(Result);
  bool IsLoose = llvm::isa<llvm::CallBase>(I) ||
                 (llvm::isa<llvm::FPMathOperator>(I) && I->getFastMathFlags().any());
  return Number && !Number->isNaN() && !IsLoose ? Result : nullptr;
#endif
}

/// Leaves `Kept` the attributes that hold for both calls. Fails if they cannot be reconciled.
inline bool intersectAttributes(llvm::CallBase *Kept, const llvm::CallBase *Other) {
#if LLVM_VERSION_MAJOR >= 20
  return Kept->tryIntersectAttributes(Other);
#else
  return Kept->getAttributes() == Other->getAttributes();
#endif
}

inline bool isSameOperation(const llvm::Instruction *A, const llvm::Instruction *B) {
  unsigned Flags = llvm::Instruction::CompareIgnoringAlignment;
#if LLVM_VERSION_MAJOR >= 20
  Flags |= llvm::Instruction::CompareUsingIntersectedAttrs;
#endif
  return A->isSameOperationAs(B, Flags);
}

/// Reports each use through which memory may become reachable under another name.
struct EscapeTracker : llvm::CaptureTracker {
  virtual void escapes(const llvm::Use *U) = 0;
#if LLVM_VERSION_MAJOR >= 21
  Action captured(const llvm::Use *U, llvm::UseCaptureInfo Info) override {
    if (llvm::capturesAnyProvenance(Info.UseCC))
      escapes(U);
    return Continue;
  }
#else
  bool captured(const llvm::Use *U) override {
    escapes(U);
    return false;
  }
#endif
};

} // namespace dde::compat
