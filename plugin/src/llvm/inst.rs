//! Instructions.

use std::ops::Deref;
use std::ptr::NonNull;

use bitflags::bitflags;
use inkwell::IntPredicate;
use inkwell::llvm_sys::core::*;
use inkwell::llvm_sys::{LLVMOpaqueDbgRecord, LLVMOpcode, LLVMValue};

use super::ffi::{c_api, collect, handle, plain, shim, text};
use super::{Block, Value};

handle!(
    /// An instruction. It dereferences to the value that it defines.
    Inst(LLVMValue)
);
handle!(
    /// A debug record that mentions a value. It is no use in LLVM's sense, and decides nothing.
    DebugUse(LLVMOpaqueDbgRecord)
);

macro_rules! opcodes {
    ($($ours:ident = $theirs:ident),*) => {
        #[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
        pub enum Opcode {
            $($ours,)*
            /// Stays where it is, and blocks motion.
            Unknown,
        }

        impl Opcode {
            fn from_llvm(opcode: LLVMOpcode) -> Self {
                match opcode {
                    $(LLVMOpcode::$theirs => Self::$ours,)*
                    _ => Self::Unknown,
                }
            }
        }
    };
}

opcodes! {
    Ret = LLVMRet, Br = LLVMBr, Switch = LLVMSwitch, IndirectBr = LLVMIndirectBr, Invoke = LLVMInvoke,
    CallBr = LLVMCallBr, Resume = LLVMResume, Unreachable = LLVMUnreachable,
    Add = LLVMAdd, Sub = LLVMSub, Mul = LLVMMul, UDiv = LLVMUDiv, SDiv = LLVMSDiv, URem = LLVMURem,
    SRem = LLVMSRem, Shl = LLVMShl, LShr = LLVMLShr, AShr = LLVMAShr, And = LLVMAnd, Or = LLVMOr,
    Xor = LLVMXor, FNeg = LLVMFNeg, FAdd = LLVMFAdd, FSub = LLVMFSub, FMul = LLVMFMul, FDiv = LLVMFDiv,
    FRem = LLVMFRem, Trunc = LLVMTrunc, ZExt = LLVMZExt, SExt = LLVMSExt, FPToUI = LLVMFPToUI,
    FPToSI = LLVMFPToSI, UIToFP = LLVMUIToFP, SIToFP = LLVMSIToFP, FPTrunc = LLVMFPTrunc,
    FPExt = LLVMFPExt, PtrToInt = LLVMPtrToInt, IntToPtr = LLVMIntToPtr, BitCast = LLVMBitCast,
    AddrSpaceCast = LLVMAddrSpaceCast, ICmp = LLVMICmp, FCmp = LLVMFCmp, Select = LLVMSelect,
    GetElementPtr = LLVMGetElementPtr, ExtractElement = LLVMExtractElement,
    InsertElement = LLVMInsertElement, ShuffleVector = LLVMShuffleVector,
    ExtractValue = LLVMExtractValue, InsertValue = LLVMInsertValue, Freeze = LLVMFreeze, Phi = LLVMPHI,
    Alloca = LLVMAlloca, Load = LLVMLoad, Store = LLVMStore, Fence = LLVMFence,
    CmpXchg = LLVMAtomicCmpXchg, AtomicRmw = LLVMAtomicRMW, VaArg = LLVMVAArg, Call = LLVMCall,
    LandingPad = LLVMLandingPad
}

impl Opcode {
    /// Whether the result depends on the operands alone. Division may still trap.
    pub fn is_computation(self) -> bool {
        (Self::Add as u8..=Self::InsertValue as u8).contains(&(self as u8))
    }

    pub fn is_division(self) -> bool {
        matches!(self, Self::UDiv | Self::SDiv | Self::URem | Self::SRem)
    }
}

/// The intrinsics that a pass must tell apart.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(u8)]
#[allow(dead_code, reason = "the shim makes these")]
pub enum Intrinsic {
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
    /// Its meaning depends on where it stands, whatever its attributes say.
    Positional,
}

bitflags! {
    /// What an instruction may do besides giving its result.
    #[derive(Clone, Copy, PartialEq, Eq, Debug)]
    #[repr(transparent)]
    pub struct Effects: u32 {
        const READS = 1;
        const WRITES = 1 << 1;
        /// Unwinds out of the function. An `invoke` does so only if its pad may let an exception by.
        const UNWINDS = 1 << 2;
        const DIVERGES = 1 << 3;
        const VOLATILE = 1 << 4;
        /// Fences too.
        const ATOMIC = 1 << 5;
        /// A call that may synchronise with another thread.
        const SYNCHRONIZES = 1 << 6;
    }

    /// Empty for what is not a call.
    #[derive(Clone, Copy, PartialEq, Eq, Debug)]
    #[repr(transparent)]
    pub struct CallTraits: u32 {
        const CONVERGENT = 1;
        const NO_DUPLICATE = 1 << 1;
        const NO_MERGE = 1 << 2;
        const INLINE_ASM = 1 << 3;
        const BUNDLES = 1 << 4;
        const MUST_TAIL = 1 << 5;
        const STRICT_FP = 1 << 6;
        const IN_ALLOCA = 1 << 7;
        /// Returns a pointer to memory that nothing else points to.
        const FRESH_RESULT = 1 << 8;
    }
}

plain!(Intrinsic, Effects, CallTraits);

shim! {
    impl Inst {
        pub fn effects(self) -> Effects = dde_inst_effects;
        pub fn call_traits(self) -> CallTraits = dde_inst_call_traits;
        pub fn intrinsic(self) -> Intrinsic = dde_inst_intrinsic;
        pub fn is_terminator(self) -> bool = dde_inst_is_terminator;
        pub fn is_eh_pad(self) -> bool = dde_inst_is_eh_pad;
        pub fn is_commutative(self) -> bool = dde_inst_is_commutative;
        pub fn is_static_alloca(self) -> bool = dde_inst_is_static_alloca;
        /// Both must be in one block. After an insertion there, the next call renumbers the block.
        pub fn comes_before(self, other: Inst) -> bool = dde_inst_comes_before;
        /// The same but for the operands and for what `Function::intersect` reconciles.
        pub fn is_same_operation(self, other: Inst) -> bool = dde_inst_is_same_operation;
        /// Whether a phi may stand for this operand.
        pub fn operand_may_vary(self, index: u32) -> bool = dde_inst_operand_may_vary;
        pub fn has_metadata(self, kind: &str) -> bool = dde_inst_has_metadata;
        pub fn has_same_alias_tags(self, other: Inst) -> bool = dde_inst_has_same_alias_tags;
        /// Whether this begins a new instance of a `noalias` scope that `access` mentions.
        pub fn declares_scope_of(self, access: Inst) -> bool = dde_inst_declares_scope_of;
        /// The probability of the true side of a select or branch that carries weights.
        pub fn weight_of_true(self) -> Option<f64> = dde_inst_weight_of_true;
        /// The source line, or 0. For remarks alone.
        pub fn line(self) -> u32 = dde_inst_line;
        pub fn callee(self) -> Option<Value> = dde_inst_callee;
        /// A phi's value for an edge. It searches the phi's list.
        pub fn incoming_from(self, block: Block) -> Option<Value> = dde_inst_incoming_from;
        fn write_opcode_name(self, to: &mut Vec<u8>) = dde_inst_opcode_name;
        fn write_debug_uses(self, to: &mut Vec<DebugUse>) = dde_inst_debug_uses;
    }
}

shim! {
    impl DebugUse {
        /// The instruction that the record stands before.
        pub fn position(self) -> Inst = dde_debug_use_position;
    }
}

impl Inst {
    pub(super) fn from_raw(raw: *mut LLVMValue) -> Option<Self> {
        NonNull::new(raw).map(Self)
    }

    pub fn value(self) -> Value {
        Value(self.0)
    }

    #[inline]
    pub fn opcode(self) -> Opcode {
        Opcode::from_llvm(c_api!(LLVMGetInstructionOpcode(self)))
    }

    pub fn opcode_name(self) -> String {
        text(|to| self.write_opcode_name(to))
    }

    pub fn is_phi(self) -> bool {
        self.opcode() == Opcode::Phi
    }

    pub fn is_erased(self) -> bool {
        c_api!(LLVMGetInstructionParent(self)).is_null()
    }

    pub fn block(self) -> Block {
        Block::from_raw(c_api!(LLVMGetInstructionParent(self)))
            .expect("an instruction that is not erased")
    }

    pub fn next(self) -> Option<Inst> {
        assert!(!self.is_erased());
        Inst::from_raw(c_api!(LLVMGetNextInstruction(self)))
    }

    pub fn previous(self) -> Option<Inst> {
        assert!(!self.is_erased());
        Inst::from_raw(c_api!(LLVMGetPreviousInstruction(self)))
    }

    /// The rest of the block, after this instruction.
    pub fn following(self) -> impl Iterator<Item = Inst> {
        std::iter::successors(self.next(), |inst| inst.next())
    }

    /// The instructions above this one in its block, nearest first.
    pub fn preceding(self) -> impl Iterator<Item = Inst> {
        std::iter::successors(self.previous(), |inst| inst.previous())
    }

    pub fn operand_count(self) -> u32 {
        c_api!(LLVMGetNumOperands(self)) as u32
    }

    pub fn operand(self, index: u32) -> Value {
        assert!(index < self.operand_count());
        Value::from_raw(c_api!(LLVMGetOperand(self, index)))
    }

    /// A call's last operand is its callee, and a branch's operands include its targets.
    pub fn operands(self) -> impl DoubleEndedIterator<Item = Value> + Clone {
        (0..self.operand_count())
            .map(move |index| Value::from_raw(c_api!(LLVMGetOperand(self, index))))
    }

    /// A phi's values with their blocks. A block appears once for each of its edges.
    pub fn incoming(self) -> impl Iterator<Item = (Value, Block)> {
        assert!(self.is_phi());
        (0..self.operand_count()).map(move |index| {
            let block = Block::from_raw(c_api!(LLVMGetIncomingBlock(self, index)));
            (self.operand(index), block.expect("a phi names a block for each value"))
        })
    }

    /// The predicate of an `icmp`.
    pub fn int_predicate(self) -> Option<IntPredicate> {
        (self.opcode() == Opcode::ICmp).then(|| c_api!(LLVMGetICmpPredicate(self)).into())
    }

    /// What a conditional branch, a switch or a select tests.
    pub fn condition(self) -> Option<Value> {
        match self.opcode() {
            Opcode::Br if self.operand_count() == 1 => None,
            Opcode::Br | Opcode::Switch | Opcode::Select => Some(self.operand(0)),
            _ => None,
        }
    }

    pub fn debug_uses(self) -> Vec<DebugUse> {
        collect(|to| self.write_debug_uses(to))
    }
}

impl Deref for Inst {
    type Target = Value;

    fn deref(&self) -> &Value {
        // SAFETY: both are transparent wrappers of the same pointer.
        unsafe { &*std::ptr::from_ref(self).cast() }
    }
}
