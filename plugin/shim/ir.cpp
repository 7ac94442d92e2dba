// Facts about values, instructions and blocks that LLVM's C API does not give.
#include "compat.h"
#include "function_state.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/Local.h"

using namespace llvm;
using namespace dde;

struct Operand {
  User *Owner;
  uint32_t Index;
};

static Maybe<Operand> operand(Use *U) {
  return U ? Maybe<Operand>{true, {U->getUser(), U->getOperandNo()}} : Maybe<Operand>{};
}

enum class KnownIntrinsic : uint8_t {
  None,
  Other,
  Assume,
  LifetimeStart,
  LifetimeEnd,
  MemSet,
  MemCpy,
  MemMove,
  NoAliasScopeDecl,
  StackRestore,
  Positional,
};

static uint32_t traits(Function &F) {
  bool Sanitized = any_of(F.getAttributes().getFnAttrs(), [](Attribute A) {
    return A.isEnumAttribute() &&
           Attribute::getNameFromAttrKind(A.getKindAsEnum()).starts_with("sanitize_");
  });
  auto Count = F.getEntryCount();
  bool Profiled = Count && (Count->getCount() || F.getParent()->getProfileSummary(/*IsCS=*/false));
  return bits({F.hasOptSize(), Sanitized, F.hasGC(), F.mustProgress(), Profiled,
               F.hasFnAttribute(Attribute::NoInline), F.hasFnAttribute(Attribute::Cold),
               F.doesNotReturn(), F.getSection() == ".text.startup"});
}

extern "C" {

Value *dde_value_underlying_object(Value *V) { return getUnderlyingObject(V); }

bool dde_value_is_swift_error(Value *V) { return V->isSwiftError(); }

Maybe<Operand> dde_value_first_use(Value *V) {
  return operand(isa<Constant>(V) || V->use_empty() ? nullptr : &*V->use_begin());
}

Maybe<Operand> dde_value_next_use(Value *V, Operand Last) {
  bool IsStillUse =
      Last.Index < Last.Owner->getNumOperands() && Last.Owner->getOperand(Last.Index) == V;
  return operand(IsStillUse ? Last.Owner->getOperandUse(Last.Index).getNext() : nullptr);
}

bool dde_value_is_well_defined(Value *V) { return isGuaranteedNotToBeUndefOrPoison(V); }

void dde_value_print(Value *V, Out<char> To) {
  std::string Text;
  raw_string_ostream Stream(Text);
  if (isa<Instruction>(V))
    V->print(Stream);
  else
    V->printAsOperand(Stream, false);
  write(To, StringRef(Text).trim());
}

uint32_t dde_inst_call_traits(Instruction *I) {
  auto *Call = dyn_cast<CallBase>(I);
  if (!Call)
    return 0;
  return bits({Call->isConvergent(), Call->cannotDuplicate(), Call->cannotMerge(),
               Call->isInlineAsm(), Call->hasOperandBundles(), Call->isMustTailCall(),
               Call->isStrictFP(), Call->hasInAllocaArgument(),
               Call->hasRetAttr(Attribute::NoAlias)});
}

KnownIntrinsic dde_inst_intrinsic(Instruction *I) {
  auto *Call = dyn_cast<IntrinsicInst>(I);
  if (!Call)
    return KnownIntrinsic::None;
  switch (Call->getIntrinsicID()) {
  case Intrinsic::assume:
    return KnownIntrinsic::Assume;
  case Intrinsic::lifetime_start:
    return KnownIntrinsic::LifetimeStart;
  case Intrinsic::lifetime_end:
    return KnownIntrinsic::LifetimeEnd;
  case Intrinsic::memset:
  case Intrinsic::memset_inline:
    return KnownIntrinsic::MemSet;
  case Intrinsic::memcpy:
  case Intrinsic::memcpy_inline:
    return KnownIntrinsic::MemCpy;
  case Intrinsic::memmove:
    return KnownIntrinsic::MemMove;
  case Intrinsic::experimental_noalias_scope_decl:
    return KnownIntrinsic::NoAliasScopeDecl;
  case Intrinsic::stackrestore:
    return KnownIntrinsic::StackRestore;
  case Intrinsic::addressofreturnaddress:
  case Intrinsic::frameaddress:
  case Intrinsic::returnaddress:
  case Intrinsic::sponentry:
  case Intrinsic::read_register:
  case Intrinsic::stacksave:
  case Intrinsic::localescape:
  case Intrinsic::eh_exceptionpointer:
  case Intrinsic::eh_exceptioncode:
  case Intrinsic::eh_typeid_for:
  case Intrinsic::is_constant:
  case Intrinsic::objectsize:
    return KnownIntrinsic::Positional;
  default:
    return isa<DbgInfoIntrinsic>(Call) ||
                   Call->getCalledFunction()->getName().starts_with("llvm.coro.")
               ? KnownIntrinsic::Positional
               : KnownIntrinsic::Other;
  }
}

bool dde_function_forbids_null(FunctionState *S, Type *Ty) {
  return Ty->isPointerTy() && !NullPointerIsDefined(&S->F, Ty->getPointerAddressSpace());
}

bool dde_inst_may_write(Instruction *I) { return I->mayWriteToMemory(); }
bool dde_inst_comes_before(Instruction *I, Instruction *Other) { return I->comesBefore(Other); }

bool dde_inst_is_static_alloca(Instruction *I) {
  auto *Alloca = dyn_cast<AllocaInst>(I);
  return Alloca && Alloca->isStaticAlloca();
}

bool dde_inst_is_same_operation(Instruction *A, Instruction *B) {
  // LLVM 19 leaves a call's function type out of the comparison.
  auto *Call = dyn_cast<CallBase>(A);
  // And LLVM 18 the type that an offset counts in.
  auto *Gep = dyn_cast<GEPOperator>(A);
  return compat::isSameOperation(A, B) &&
         (!Gep || Gep->getSourceElementType() == cast<GEPOperator>(B)->getSourceElementType()) &&
         (!Call || Call->getFunctionType() == cast<CallBase>(B)->getFunctionType());
}

bool dde_inst_operand_may_vary(Instruction *I, uint32_t Index) {
  return canReplaceOperandWithVariable(I, Index);
}

void dde_inst_opcode_name(Instruction *I, Out<char> To) { write(To, I->getOpcodeName()); }

Value *dde_inst_incoming_from(Instruction *I, BasicBlock *From) {
  auto *Phi = dyn_cast<PHINode>(I);
  int Index = Phi ? Phi->getBasicBlockIndex(From) : -1;
  return Index < 0 ? nullptr : Phi->getIncomingValue(Index);
}

void dde_inst_debug_use_positions(Instruction *I, Out<Instruction *> To) {
  if (I->isUsedByMetadata())
    compat::debugUsePositions(I, To);
}

bool dde_block_has_address_taken(BasicBlock *Block) { return Block->hasAddressTaken(); }

Function *dde_function_raw(FunctionState *S) { return &S->F; }

uint32_t dde_function_traits(FunctionState *S) {
  if (!S->Traits)
    S->Traits = traits(S->F);
  return *S->Traits;
}

void dde_unusual_values(FunctionState *S, Out<Instruction *> To) {
  for (BasicBlock &Block : S->F)
    for (Instruction &I : Block)
      if (Type *Ty = I.getType(); isa<FCmpInst>(I) || Ty->isAggregateType() ||
                                  (Ty->isIntegerTy() && Ty->getIntegerBitWidth() > 64) ||
                                  (isa<IntrinsicInst>(I) && Ty->isIntOrIntVectorTy()) ||
                                  (isa<SelectInst>(I) && Ty->isVectorTy()))
        To.push(&I);
}

bool dde_function_calls_setjmp(FunctionState *S) {
  for (BasicBlock &Block : S->F)
    for (Instruction &I : Block)
      if (auto *Call = dyn_cast<CallBase>(&I))
        if (Call->hasFnAttr(Attribute::ReturnsTwice) ||
            Call->getIntrinsicID() == Intrinsic::eh_sjlj_setjmp)
          return true;
  return false;
}

uint32_t dde_function_size(FunctionState *S) {
  size_t Size = 0;
  for (BasicBlock &Block : S->F)
    Size += Block.size();
  return Size;
}

bool dde_inst_is_annotation(Instruction *I) {
  auto *Call = dyn_cast<IntrinsicInst>(I);
  return Call && Call->isAssumeLikeIntrinsic();
}

bool dde_may_write_through(Instruction *I, uint32_t Index) {
  auto *Call = dyn_cast<CallBase>(I);
  return !Call || Index >= Call->arg_size() || !Call->onlyReadsMemory(Index);
}

Value *dde_fold(FunctionState *S, Instruction *I, Slice<Constant *> Operands) {
  return compat::fold(I, Operands, S->Layout, &S->library());
}

bool dde_inst_may_swap_operands(Instruction *I) {
  auto *Call = dyn_cast<CallBase>(I);
  return I->isCommutative() && (!Call || Call->getAttributes().getParamAttrs(0) ==
                                             Call->getAttributes().getParamAttrs(1));
}

void dde_switch_cases(Instruction *I, Out<Value *> To) {
  for (auto Case : cast<SwitchInst>(I)->cases())
    To.push(Case.getCaseValue());
}
}
