// All that differs between the LLVM majors, but for the plugin's entry point in src/llvm/host.rs.
#pragma once

#include "ffi.h"

#include "llvm/Analysis/CaptureTracking.h"
#include "llvm/IR/DebugInfo.h"
#include "llvm/IR/IntrinsicInst.h"

namespace dde::compat {

inline llvm::SmallVector<llvm::DbgVariableRecord *> debugUsers(llvm::Value *V) {
  llvm::SmallVector<llvm::DbgVariableRecord *> Records;
#if LLVM_VERSION_MAJOR >= 22
  llvm::findDbgUsers(V, Records);
#else
  llvm::SmallVector<llvm::DbgVariableIntrinsic *> Intrinsics;
  llvm::findDbgUsers(Intrinsics, V, &Records);
#endif
  return Records;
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
