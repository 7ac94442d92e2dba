//! The function that a pass works on, and its blocks.

use std::iter::successors;

use bitflags::bitflags;
use inkwell::llvm_sys::core::*;
use inkwell::types::AsTypeRef;

use super::ffi::{c_api, plain, shim};
use super::{Block, Function, Inst, Module, Symbol, Type, Value};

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
        const COLD = 1 << 6;
        const NO_RETURN = 1 << 7;
        /// An initialiser of C++'s globals.
        const START_UP = 1 << 8;
    }
}

plain!(FunctionTraits);

shim! {
    impl Function {
        pub fn symbol(self) -> Symbol = dde_function_raw;
        pub fn traits(self) -> FunctionTraits = dde_function_traits;
        /// The number of instructions, by counting.
        pub fn size(self) -> u32 = dde_function_size;
        /// Whether some call returns twice. It reads every instruction.
        pub fn calls_setjmp(self) -> bool = dde_function_calls_setjmp;
        /// The aggregates, the integers of over 64 bits or from intrinsics, the comparisons of floats and the
        /// selects of vectors. Each pass asks, and a walk through the C API is several times slower.
        pub fn unusual_values(self) -> Vec<Inst> = list(dde_unusual_values);
    }

    impl Block {
        pub fn has_address_taken(self) -> bool = dde_block_has_address_taken;
    }
}

impl Function {
    pub fn name(self) -> String {
        self.symbol().name()
    }

    pub fn module(self) -> Module {
        Module::wrap(c_api!(LLVMGetGlobalParent(self.symbol()))).expect("it is in a module")
    }

    pub fn entry(self) -> Block {
        self.blocks().next().expect("passes run on definitions")
    }

    /// All blocks, reachable or not, in layout order.
    pub fn blocks(self) -> impl Iterator<Item = Block> {
        self.symbol().blocks()
    }

    pub fn insts(self) -> impl Iterator<Item = Inst> {
        self.blocks().flat_map(Block::insts)
    }

    pub fn arguments(self) -> impl Iterator<Item = Value> {
        self.symbol().parameters()
    }

    /// Reads the function's own symbol. `read` must not edit.
    pub fn with_symbol<T>(self, read: impl FnOnce(&[u8]) -> T) -> T {
        self.symbol().with_name(read)
    }

    pub fn return_type(self) -> Type {
        let ty = Type::from_raw(self.symbol().0.get_type().as_type_ref());
        Type::from_raw(c_api!(LLVMGetReturnType(ty)))
    }

    pub fn is_variadic(self) -> bool {
        self.symbol().0.get_type().is_var_arg()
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
        successors(Symbol::wrap(c_api!(LLVMGetFirstFunction(self))), |last| {
            last.0.get_next_function().map(Symbol)
        })
    }

    pub fn insts(self) -> impl Iterator<Item = Inst> {
        self.symbols().flat_map(Symbol::insts)
    }
}

impl Block {
    pub fn name(self) -> String {
        self.0.get_name().to_string_lossy().into_owned()
    }

    /// It looks one ahead, so the instruction just returned may be erased or moved.
    pub fn insts(self) -> impl Iterator<Item = Inst> {
        successors(self.0.get_first_instruction().map(Inst), |inst| inst.next())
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

    /// The edges into it, with repeats and from unreachable blocks too.
    pub fn predecessor_count(self) -> usize {
        successors(self.0.get_first_use(), |last| last.get_next_use()).count()
    }

    pub fn is_eh_pad(self) -> bool {
        self.insts().find(|inst| !inst.is_phi()).is_some_and(Inst::is_eh_pad)
    }

    pub fn terminator(self) -> Inst {
        Inst(self.0.get_terminator().expect("a complete block"))
    }

    /// In the terminator's order, with repeats: true before false, and a switch's default first.
    pub fn successors(self) -> impl Iterator<Item = Block> {
        let terminator = self.terminator();
        (0..c_api!(LLVMGetNumSuccessors(terminator)))
            .filter_map(move |index| Block::wrap(c_api!(LLVMGetSuccessor(terminator, index))))
    }

    pub(super) fn is_erased(self) -> bool {
        c_api!(LLVMGetBasicBlockParent(self)).is_null()
    }
}
