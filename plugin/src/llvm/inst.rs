//! Instructions.

use std::cmp::Ordering;
use std::ops::Deref;

use bitflags::bitflags;
use inkwell::llvm_sys::LLVMOpcode;
use inkwell::llvm_sys::core::*;
use inkwell::values::CallSiteValue;
use inkwell::{FloatPredicate, IntPredicate};

use super::ffi::{c_api, plain, shim};
use super::{Block, Inst, Symbol, Value};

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

plain!(Intrinsic, CallTraits);

shim! {
    impl Inst {
        pub fn call_traits(self) -> CallTraits = dde_inst_call_traits;
        pub fn intrinsic(self) -> Intrinsic = dde_inst_intrinsic;
        /// For estimates of cost. What may move is for `memory` to say.
        pub fn may_write(self) -> bool = dde_inst_may_write;
        pub fn is_static_alloca(self) -> bool = dde_inst_is_static_alloca;
        /// Both must be in one block. After an insertion there, the next call renumbers the block.
        pub fn comes_before(self, other: Inst) -> bool = dde_inst_comes_before
            requires self.block() == other.block();
        /// The same but for the operands and for what `Function::intersect` reconciles.
        pub fn is_same_operation(self, other: Inst) -> bool = dde_inst_is_same_operation;
        pub(super) fn may_replace_operand(self, index: u32) -> bool = dde_inst_operand_may_vary;
        /// A phi's value for an edge. It searches the phi's list.
        pub fn incoming_from(self, block: Block) -> Option<Value> = dde_inst_incoming_from;
        pub fn opcode_name(self) -> String = list(dde_inst_opcode_name);
        /// The instructions before which a debug record mentions this one. Such a record is no use in
        /// LLVM's sense, and must decide nothing.
        pub fn debug_use_positions(self) -> Vec<Inst> = list(dde_inst_debug_use_positions);
        /// Whether the attributes of a call let it write through this argument.
        pub fn may_write_through(self, index: u32) -> bool = dde_may_write_through;
        /// Whether it only informs LLVM or a debugger, and becomes no machine code.
        pub fn is_annotation(self) -> bool = dde_inst_is_annotation;
        /// Whether it is commutative, and promises the same of both operands.
        pub fn may_swap_operands(self) -> bool = dde_inst_may_swap_operands;
        /// A switch's case values, in the order of its successors after the default.
        pub fn cases(self) -> Vec<Value> = list(dde_switch_cases)
            requires self.opcode() == Opcode::Switch;
    }
}

impl Inst {
    pub fn value(self) -> Value {
        *self
    }

    #[inline]
    pub fn opcode(self) -> Opcode {
        Opcode::from_llvm(c_api!(LLVMGetInstructionOpcode(self)))
    }

    pub fn is_phi(self) -> bool {
        self.opcode() == Opcode::Phi
    }

    pub fn is_terminator(self) -> bool {
        self.0.is_terminator()
    }

    pub fn is_eh_pad(self) -> bool {
        use LLVMOpcode::*;
        let opcode = c_api!(LLVMGetInstructionOpcode(self));
        matches!(opcode, LLVMLandingPad | LLVMCatchPad | LLVMCleanupPad | LLVMCatchSwitch)
    }

    /// Whether it is a `memset`, `memcpy` or `memmove`.
    pub fn is_block_operation(self) -> bool {
        matches!(self.intrinsic(), Intrinsic::MemSet | Intrinsic::MemCpy | Intrinsic::MemMove)
    }

    pub fn callee(self) -> Option<Value> {
        let is_call = matches!(self.opcode(), Opcode::Call | Opcode::Invoke | Opcode::CallBr);
        is_call.then(|| Value::from_raw(c_api!(LLVMGetCalledValue(self))))
    }

    pub fn called_symbol(self) -> Option<Symbol> {
        self.callee()?.as_symbol()
    }

    pub(super) fn call_site(self) -> CallSiteValue<'static> {
        assert!(self.callee().is_some());
        // SAFETY: the kind was just checked.
        unsafe { CallSiteValue::new(self.as_ptr()) }
    }

    /// Whether it is a call that promises to leave the caller's locals alone.
    pub fn is_marked_tail(self) -> bool {
        self.0.is_tail_call() == Ok(true)
    }

    /// What a call passes.
    pub fn arguments(self) -> impl Iterator<Item = Value> {
        self.operands().take(self.call_site().count_arguments() as usize)
    }

    /// Sorts the instructions of one block from first to last.
    pub fn order_in_block(self, other: Inst) -> Ordering {
        other.comes_before(self).cmp(&self.comes_before(other))
    }

    /// Whether a phi may stand for this operand.
    pub fn operand_may_vary(self, index: u32) -> bool {
        // Some intrinsics need a constant without saying so.
        let may_be_fixed = self.operand(index).is_constant() && self.intrinsic() != Intrinsic::None;
        !may_be_fixed && self.may_replace_operand(index)
    }

    pub fn is_erased(self) -> bool {
        c_api!(LLVMGetInstructionParent(self)).is_null()
    }

    pub fn block(self) -> Block {
        Block::wrap(c_api!(LLVMGetInstructionParent(self)))
            .expect("an instruction that is not erased")
    }

    pub fn next(self) -> Option<Inst> {
        assert!(!self.is_erased());
        self.0.get_next_instruction().map(Inst)
    }

    pub fn previous(self) -> Option<Inst> {
        assert!(!self.is_erased());
        self.0.get_previous_instruction().map(Inst)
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
        self.0.get_num_operands()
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
        (0..self.operand_count())
            .map(move |index| (self.operand(index), self.incoming_block(index)))
    }

    /// The block from which a phi takes this operand.
    pub fn incoming_block(self, index: u32) -> Block {
        assert!(self.is_phi() && index < self.operand_count());
        Block::wrap(c_api!(LLVMGetIncomingBlock(self, index))).expect("a block for each value")
    }

    /// The predicate of an `icmp`.
    pub fn int_predicate(self) -> Option<IntPredicate> {
        self.0.get_icmp_predicate()
    }

    /// The predicate of an `fcmp`.
    pub fn float_predicate(self) -> Option<FloatPredicate> {
        self.0.get_fcmp_predicate()
    }

    pub fn is_equality(self) -> bool {
        matches!(self.int_predicate(), Some(IntPredicate::EQ | IntPredicate::NE))
    }

    /// What a conditional branch, a switch or a select tests.
    pub fn condition(self) -> Option<Value> {
        match self.opcode() {
            Opcode::Br if self.operand_count() == 1 => None,
            Opcode::Br | Opcode::Switch | Opcode::Select => Some(self.operand(0)),
            _ => None,
        }
    }

    /// Whether this adds its operands and is poison if the sum overflows.
    pub fn is_exact_sum(self, signed: bool) -> bool {
        let flag = match self.opcode() {
            Opcode::Add if signed => self.0.get_no_signed_wrap_flag(),
            Opcode::Add => self.0.get_no_unsigned_wrap_flag(),
            _ => self.0.get_disjoint_flag(),
        };
        flag == Ok(true)
    }

    /// Whether it is an atomic access that acquires, and is not volatile.
    pub fn is_plain_acquire(self) -> bool {
        self.0.get_atomic_ordering() == Ok(inkwell::AtomicOrdering::Acquire)
            && self.0.get_volatile() == Ok(false)
    }

    /// Whether it is arithmetic that is poison if its unsigned result does not fit.
    pub fn never_wraps(self) -> bool {
        self.0.get_no_unsigned_wrap_flag() == Ok(true)
    }

    /// A `zext` that is poison for a negative operand, so that `sext` would do as well.
    pub fn extends_non_negative(self) -> bool {
        self.0.get_non_negative_flag() == Ok(true)
    }
}

impl Deref for Inst {
    type Target = Value;

    fn deref(&self) -> &Value {
        // SAFETY: both are transparent wrappers of the same pointer.
        unsafe { &*std::ptr::from_ref(self).cast() }
    }
}
