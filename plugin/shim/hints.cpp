// What the plugin tells LLVM's later passes: hints on loops, and options of the back end.
#include "function_state.h"

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Transforms/Utils/LoopUtils.h"

#include <mutex>

using namespace llvm;
using namespace dde;

/// rustc optimises on several threads, and they share the options.
static std::mutex OptionsLock;

static cl::Option *option(StringRef Name) { return cl::getRegisteredOptions().lookup(Name); }

extern "C" {

bool dde_loop_has_hint(FunctionState *S, BasicBlock *Header, Str Prefix) {
  auto Matches = [&](const MDOperand &Operand) {
    auto *Hint = dyn_cast_or_null<MDTuple>(Operand.get());
    auto *Name =
        Hint && Hint->getNumOperands() ? dyn_cast_or_null<MDString>(Hint->getOperand(0)) : nullptr;
    return Name && Name->getString().starts_with(Prefix);
  };
  MDNode *Hints = S->loops().getLoopFor(Header)->getLoopID();
  return Hints && any_of(Hints->operands(), Matches);
}

void dde_loop_add_hint(FunctionState *S, BasicBlock *Header, const char *Name) {
  addStringMetadataToLoop(S->loops().getLoopFor(Header), Name, 1);
}

void dde_set_entry_count(FunctionState *S, uint64_t Count) { S->F.setEntryCount(Count); }

Maybe<uint64_t> dde_option_occurrences(Str Name) {
  std::lock_guard Guard(OptionsLock);
  cl::Option *Found = option(Name);
  return {Found != nullptr, Found ? uint64_t(Found->getNumOccurrences()) : 0};
}

void dde_option_set_default(Str Name, Str Value) {
  std::lock_guard Guard(OptionsLock);
  if (cl::Option *Found = option(Name); Found && !Found->getNumOccurrences())
    Found->addOccurrence(0, Name, Value);
}
}
