// A copy of the function, and tail calls to it.
#include "compat.h"
#include "function_state.h"

#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/Cloning.h"

using namespace llvm;
using namespace dde;

/// Takes from the copy what describes a symbol, or the original's parameters.
static void makePrivate(Function &Copy) {
  Copy.setLinkage(GlobalValue::InternalLinkage);
  Copy.setDLLStorageClass(GlobalValue::DefaultStorageClass);
  Copy.setUnnamedAddr(GlobalValue::UnnamedAddr::Global);
  for (unsigned Kind : {LLVMContext::MD_type, LLVMContext::MD_callback})
    Copy.eraseMetadata(Kind);
  for (Attribute::AttrKind Kind : {Attribute::Memory, Attribute::AllocKind, Attribute::AllocSize,
                                   Attribute::Speculatable, Attribute::InlineHint})
    Copy.removeFnAttr(Kind);
  for (StringRef Name :
       {"alloc-family", "alloc-variant-zeroed", "modular-format", "vector-function-abi-variant"})
    Copy.removeFnAttr(Name);
  Copy.addFnAttr(Attribute::NoInline);
}

extern "C" {

bool dde_may_add_functions(FunctionState *S) { return S->mayAddFunctions(); }

FunctionState *dde_copy_function(FunctionState *S, Str Suffix, Slice<Type *> Parameters,
                                 bool KeepsPrototype, double ShareOfCalls) {
  Function &F = S->F;
  auto *Type = FunctionType::get(F.getReturnType(), Parameters, false);
  auto *Copy = Function::Create(Type, F.getLinkage(), F.getAddressSpace());
  F.getParent()->getFunctionList().insert(F.getIterator(), Copy);
  Copy->setName(F.getName() + StringRef(Suffix));

  IRBuilder<> Builder(BasicBlock::Create(F.getContext(), "", Copy));
  ValueToValueMapTy Map;
  for (Argument &Parameter : F.args())
    Map[&Parameter] = Builder.CreateFreeze(PoisonValue::get(Parameter.getType()));
  Builder.CreateUnreachable();
  SmallVector<ReturnInst *> Returns;
  CloneFunctionInto(Copy, &F, Map, CloneFunctionChangeType::LocalChangesOnly, Returns);

  if (KeepsPrototype)
    Copy->setAttributes(F.getAttributes());
  makePrivate(*Copy);
  if (auto Count = F.getEntryCount())
    Copy->setEntryCount(uint64_t(Count->getCount() * ShareOfCalls), Count->getType());
  // The linker may discard a comdat, so nothing outside it may come to refer to the copy: neither
  // by inlining the original, nor by merging the copy with its like, which must have equal
  // attributes.
  if (Comdat *Group = F.getComdat()) {
    Copy->setComdat(Group);
    Copy->addFnAttr("dde.comdat", Group->getName());
    F.addFnAttr(Attribute::NoInline);
  }
  return &S->adopt(*Copy);
}

void dde_add_weak_alias(FunctionState *S, Str Name) {
  GlobalAlias::create(GlobalValue::WeakAnyLinkage, StringRef(Name), &S->F);
}

void dde_end_with_tail_call(FunctionState *S, Instruction *Last, FunctionState *Copy,
                            Slice<Value *> Arguments, bool Must) {
  Function &Callee = Copy->F;
  IRBuilder<> Builder(Last);
  if (DISubprogram *Scope = S->F.getSubprogram(); Scope && !Last->getDebugLoc())
    Builder.SetCurrentDebugLocation(DILocation::get(Scope->getContext(), 0, 0, Scope));
  CallInst *Call = Builder.CreateCall(&Callee, Arguments);
  Call->setCallingConv(Callee.getCallingConv());
  Call->setAttributes(Callee.getAttributes().removeFnAttributes(Callee.getContext()));
  Call->setTailCallKind(Must ? CallInst::TCK_MustTail : CallInst::TCK_Tail);
  Call->getType()->isVoidTy() ? Builder.CreateRetVoid() : Builder.CreateRet(Call);
  S->detach(Last);
}

void dde_copy_lasting_debug_records(FunctionState *, Slice<BasicBlock *> Blocks, Instruction *To) {
  compat::copyLastingDebugRecords(Blocks, To);
}
}
