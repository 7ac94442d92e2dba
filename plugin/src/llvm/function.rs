//! The function that a pass works on, and its blocks.

use std::ffi::c_void;
use std::iter::successors;
use std::ptr::NonNull;

use bitflags::bitflags;
use inkwell::llvm_sys::core::*;
use inkwell::llvm_sys::{LLVMBasicBlock, LLVMModule};

use super::ffi::{c_api, handle, plain, shim};
use super::{Inst, Symbol, Type, Value};

handle!(Block(LLVMBasicBlock) if |block: Block| !c_api!(LLVMGetBasicBlockParent(block)).is_null());
handle!(Module(LLVMModule));
handle!(
    /// A function with LLVM's analyses of it. Edits go through it, and an analysis that an edit has
    /// outdated is computed anew when it is next asked.
    Function(c_void)
);

bitflags! {
    #[derive(Clone, Copy, PartialEq, Eq, Debug)]
    #[repr(transparent)]
    pub struct FunctionTraits: u32 {
        /// `-Os` or `-Oz`.
        const OPT_SIZE = 1;
        const SANITIZED = 1 << 1;
        const GARBAGE_COLLECTED = 1 << 2;
        const MUST_PROGRESS = 1 << 3;
        const PROFILED = 1 << 4;
        const NO_INLINE = 1 << 5;
    }
}

plain!(FunctionTraits);

shim! {
    impl Function {
        pub(super) fn raw(self) -> Value = dde_function_raw;
        pub fn traits(self) -> FunctionTraits = dde_function_traits;
        /// The number of instructions, by counting.
        pub fn size(self) -> u32 = dde_function_size;
        /// Whether some call returns twice. It reads every instruction.
        pub fn calls_setjmp(self) -> bool = dde_function_calls_setjmp;
        /// The bytes that a store of this type writes, unless that depends on the machine.
        pub fn store_size(self, ty: Type) -> Option<u64> = dde_function_store_size;
        fn strip_offset(self, pointer: Value, offset: &mut i64) -> Value = dde_function_strip_offset;
    }
}

shim! {
    impl Block {
        pub fn has_address_taken(self) -> bool = dde_block_has_address_taken;
    }
}

impl Function {
    pub fn name(self) -> String {
        self.raw().name()
    }

    pub fn module(self) -> Module {
        Module(NonNull::new(c_api!(LLVMGetGlobalParent(self.raw()))).expect("it is in a module"))
    }

    pub fn entry(self) -> Block {
        self.blocks().next().expect("passes run on definitions")
    }

    /// All blocks, reachable or not, in layout order.
    pub fn blocks(self) -> impl Iterator<Item = Block> {
        blocks_of(self.raw())
    }

    pub fn insts(self) -> impl Iterator<Item = Inst> {
        self.blocks().flat_map(Block::insts)
    }

    pub fn arguments(self) -> impl Iterator<Item = Value> {
        let raw = self.raw();
        (0..c_api!(LLVMCountParams(raw)))
            .map(move |index| Value::from_raw(c_api!(LLVMGetParam(raw, index))))
    }

    /// A pointer as a base and a constant number of bytes from it.
    pub fn base_and_offset(self, pointer: Value) -> (Value, i64) {
        assert!(pointer.ty().is_pointer());
        let mut offset = 0;
        (self.strip_offset(pointer, &mut offset), offset)
    }
}

impl Module {
    /// A number that tells it from the other modules that exist now.
    pub fn id(self) -> usize {
        self.0.addr().get()
    }

    /// Whether the name of some function, defined or not, starts with one of these.
    pub fn has_function_with_prefix(self, prefixes: &[&str]) -> bool {
        let has_prefix = |name: &[u8]| prefixes.iter().any(|it| name.starts_with(it.as_bytes()));
        self.symbols().any(|symbol| symbol.with_name(has_prefix))
    }

    /// Its functions, defined or not. Only the one that the pass works on may be edited.
    pub fn symbols(self) -> impl Iterator<Item = Symbol> {
        let first = NonNull::new(c_api!(LLVMGetFirstFunction(self))).map(Symbol);
        successors(first, |last| NonNull::new(c_api!(LLVMGetNextFunction(last))).map(Symbol))
    }

    pub fn insts(self) -> impl Iterator<Item = Inst> {
        self.symbols().flat_map(Symbol::blocks).flat_map(Block::insts)
    }
}

impl Block {
    pub(super) fn from_raw(raw: *mut LLVMBasicBlock) -> Option<Self> {
        NonNull::new(raw).map(Self)
    }

    pub fn name(self) -> String {
        Value::from_raw(c_api!(LLVMBasicBlockAsValue(self))).name()
    }

    /// It looks one ahead, so the instruction just returned may be erased or moved.
    pub fn insts(self) -> impl Iterator<Item = Inst> {
        successors(Inst::from_raw(c_api!(LLVMGetFirstInstruction(self))), |inst| inst.next())
    }

    /// From the terminator upward.
    pub fn insts_backward(self) -> impl Iterator<Item = Inst> {
        successors(Some(self.terminator()), |inst| inst.previous())
    }

    pub fn phis(self) -> impl Iterator<Item = Inst> {
        self.insts().take_while(|inst| inst.is_phi())
    }

    /// The first instruction that code may go before: after the phis and the landing pad. A
    /// `catchswitch` block has none.
    pub fn first_insertion_point(self) -> Option<Inst> {
        self.insts().find(|inst| !inst.is_phi() && !inst.is_eh_pad())
    }

    pub fn is_eh_pad(self) -> bool {
        self.insts().find(|inst| !inst.is_phi()).is_some_and(Inst::is_eh_pad)
    }

    pub fn terminator(self) -> Inst {
        Inst::from_raw(c_api!(LLVMGetBasicBlockTerminator(self))).expect("a complete block")
    }

    /// In the terminator's order, with repeats: true before false, and a switch's default first.
    pub fn successors(self) -> impl Iterator<Item = Block> {
        let terminator = self.terminator();
        (0..c_api!(LLVMGetNumSuccessors(terminator)))
            .filter_map(move |index| Block::from_raw(c_api!(LLVMGetSuccessor(terminator, index))))
    }
}

/// `function` must be a function.
pub(super) fn blocks_of(function: Value) -> impl Iterator<Item = Block> {
    let first = Block::from_raw(c_api!(LLVMGetFirstBasicBlock(function)));
    successors(first, |block| Block::from_raw(c_api!(LLVMGetNextBasicBlock(block))))
}
