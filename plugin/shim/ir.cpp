// Facts about values, instructions and blocks that LLVM's C API does not give.
#include "compat.h"
#include "function_state.h"

#include "llvm/Analysis/InlineCost.h"
#include "llvm/Analysis/TargetTransformInfo.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/ProfDataUtils.h"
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
  return bits({F.hasOptSize(), Sanitized, F.hasGC(), F.mustProgress(), F.hasProfileData(),
               F.hasFnAttribute(Attribute::NoInline)});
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

bool dde_inst_is_forward_offset(Instruction *I) {
  auto *Gep = dyn_cast<GetElementPtrInst>(I);
  if (Gep && compat::hasNoUnsignedWrap(Gep))
    return true;
  SimplifyQuery Query(I->getModule()->getDataLayout());
  return Gep && Gep->isInBounds() &&
         all_of(Gep->indices(), [&](Value *Index) { return isKnownNonNegative(Index, Query); });
}

bool dde_function_could_inline(FunctionState *S, Instruction *I) {
  auto *Call = dyn_cast<CallBase>(I);
  Function *Callee = Call ? Call->getCalledFunction() : nullptr;
  if (!Callee || Callee == &S->F || Callee->isDeclaration() || Callee->isInterposable() ||
      Callee->isVarArg() || Callee->hasGC() || Callee->getCallingConv() != Call->getCallingConv())
    return false;
  for (StringRef Name : {"target-cpu", "target-features"})
    if (Callee->getFnAttribute(Name) != S->F.getFnAttribute(Name))
      return false;
  return all_of(Callee->getAttributes().getFnAttrs(), [&](Attribute A) {
    return !A.isStringAttribute() || !A.getKindAsString().starts_with("no-builtin") ||
           S->F.hasFnAttribute(A.getKindAsString());
  });
}

/// This asks the target too. The callee could be inlined, so the caller's analyses serve for it.
bool dde_attributes_allow_inlining(FunctionState *S, CallBase *Call) {
  auto Library = [&](Function &) -> const TargetLibraryInfo & { return S->library(); };
  auto Decision =
      getAttributeBasedInliningDecision(*Call, Call->getCalledFunction(), S->target(), Library);
  return !Decision || Decision->isSuccess();
}

bool dde_function_is_legal_type(FunctionState *S, Type *Ty) { return S->target().isTypeLegal(Ty); }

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

Maybe<double> dde_inst_weight_of_true(Instruction *I) {
  SmallVector<uint32_t, 2> Weights;
  if (!extractBranchWeights(*I, Weights) || Weights.size() != 2 || !(Weights[0] | Weights[1]))
    return {false, 0};
  return {true, Weights[0] / (double(Weights[0]) + Weights[1])};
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

bool dde_function_calls_setjmp(FunctionState *S) {
  for (BasicBlock &Block : S->F)
    for (Instruction &I : Block)
      if (auto *Call = dyn_cast<CallBase>(&I))
        if (Call->hasFnAttr(Attribute::ReturnsTwice) ||
            Call->getIntrinsicID() == Intrinsic::eh_sjlj_setjmp)
          return true;
  return false;
}

Maybe<uint64_t> dde_function_store_size(FunctionState *S, Type *Ty) {
  if (!Ty->isSized())
    return {false, 0};
  TypeSize Size = S->Layout.getTypeStoreSize(Ty);
  return {!Size.isScalable(), Size.getKnownMinValue()};
}

Value *dde_function_strip_offset(FunctionState *S, Value *Pointer, int64_t *Offset) {
  Value *Base = Pointer;
  *Offset = 0;
  // Unreachable code may hold a cycle of offsets, so the walk is bounded.
  for (unsigned Steps = 0; Steps < 16; ++Steps) {
    auto *Gep = dyn_cast<GEPOperator>(Base);
    if (!Gep || Gep->getType()->isVectorTy() || !Gep->hasAllConstantIndices())
      break;
    APInt Sum(S->Layout.getIndexSizeInBits(Gep->getPointerAddressSpace()), *Offset, true);
    // A count of bytes is by far the commonest form.
    if (Gep->getNumIndices() == 1 && Gep->getSourceElementType()->isIntegerTy(8))
      Sum += cast<ConstantInt>(Gep->getOperand(1))->getValue().sextOrTrunc(Sum.getBitWidth());
    else if (!Gep->accumulateConstantOffset(S->Layout, Sum))
      break;
    if (!Sum.isSignedIntN(48))
      break;
    *Offset = Sum.getSExtValue();
    Base = Gep->getPointerOperand();
  }
  return Base;
}
}
