// Facts about the function that a call goes to, and about the instructions in it.
#include "function_state.h"

#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/TypeBasedAliasAnalysis.h"
#include "llvm/IR/Instructions.h"

using namespace llvm;
using namespace dde;

extern "C" {

Function *dde_exact_callee(Instruction *I) {
  auto *Call = dyn_cast<CallBase>(I);
  Function *Callee = Call ? Call->getCalledFunction() : nullptr;
  return Callee && Callee->hasExactDefinition() && !Callee->empty() ? Callee : nullptr;
}

bool dde_may_write_through(Instruction *I, uint32_t Index) {
  auto *Call = dyn_cast<CallBase>(I);
  return !Call || Index >= Call->arg_size() || !Call->onlyReadsMemory(Index);
}

bool dde_types_may_alias(FunctionState *S, Instruction *A, Instruction *B) {
  MemoryLocation First, Second;
  First.AATags.TBAA = A->getMetadata(LLVMContext::MD_tbaa);
  Second.AATags.TBAA = B->getMetadata(LLVMContext::MD_tbaa);
  SimpleAAQueryInfo Query(S->get<AAManager>(Change::ControlFlow));
  return S->get<TypeBasedAA>(Change::ControlFlow).alias(First, Second, Query, nullptr) !=
         AliasResult::NoAlias;
}

void **dde_notes(FunctionState *S) { return &S->Notes; }
}
