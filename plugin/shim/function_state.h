// The function that a pass works on, with LLVM's analyses of it kept in step with the edits.
#pragma once

#include "ffi.h"

#include "llvm/IR/Function.h"
#include "llvm/IR/PassManager.h"

#include <memory>
#include <optional>

namespace llvm {
class AssumptionCache;
class BatchAAResults;
class CallBase;
class DominatorTree;
class LoopInfo;
class TargetLibraryInfo;
class TargetTransformInfo;
} // namespace llvm

namespace dde {

/// How deep an edit goes. Each level outdates the analyses that the one before it does, and more.
enum class Change {
  None,
  Instructions,
  /// Edges were split; the dominator tree, the loops and the frequencies were updated.
  Splits,
  ControlFlow,
};

class FunctionState {
public:
  FunctionState(llvm::Function &F, llvm::FunctionAnalysisManager &Analyses);
  ~FunctionState();

  llvm::Function &F;
  const llvm::DataLayout &Layout;
  /// How many readers hold expressions of scalar evolution, which an edit would free.
  unsigned Readers = 0;
  /// The bits of `FunctionTraits`, once they have been asked for.
  std::optional<uint32_t> Traits;
  /// The calls to inline when the run is over. Inlining frees code that Rust may hold till then.
  std::vector<llvm::CallBase *> ToInline;

  /// Every edit reports itself here.
  void changed(Change What);
  llvm::PreservedAnalyses preserved() const;

  /// An analysis, computed anew if an edit as deep as `OutdatedBy` came since.
  template <typename Analysis> typename Analysis::Result &get(Change OutdatedBy) {
    refresh(OutdatedBy);
    return Analyses.getResult<Analysis>(F);
  }

  /// An analysis, if it has been computed.
  template <typename Analysis> typename Analysis::Result *cached() {
    return Analyses.getCachedResult<Analysis>(F);
  }

  llvm::BatchAAResults &aliases();
  llvm::AssumptionCache &assumptions();
  llvm::DominatorTree &dominators();
  llvm::LoopInfo &loops();
  llvm::TargetLibraryInfo &library();
  llvm::TargetTransformInfo &target();

  /// Takes the instruction or block out of the function. Its memory lasts until the pass ends, so
  /// a handle that Rust still holds never dangles and its address is never used again.
  void detach(llvm::Instruction *I);
  void detach(llvm::BasicBlock *Block);

  bool mayAddFunctions();
  /// The state of a function that the pass has added. It lasts as long as this one.
  FunctionState &adopt(llvm::Function &Added);

private:
  void refresh(Change OutdatedBy);
  void inlineCall(llvm::CallBase &Call);

  llvm::FunctionAnalysisManager &Analyses;
  Change Deepest = Change::None;
  Change Pending = Change::None;
  std::unique_ptr<llvm::BatchAAResults> Aliases;
  llvm::TargetLibraryInfo *Library = nullptr;
  llvm::TargetTransformInfo *Target = nullptr;
  std::vector<llvm::Value *> Detached;
  std::vector<std::unique_ptr<FunctionState>> Adopted;
};

} // namespace dde
