//! The function that a call goes to, for reading alone, and a place for what has been read.

use std::any::Any;
use std::cell::OnceCell;
use std::ffi::c_void;

use inkwell::llvm_sys::LLVMValue;
use inkwell::llvm_sys::core::*;

use super::ffi::{c_api, handle, shim};
use super::{Block, Function, Inst, MemoryAnalyses, Value};

handle!(
    /// A function whose body is in this module.
    Callee(LLVMValue)
);

/// Whatever one run of a pass wants to remember of other functions. It edits none of them.
type Notes = OnceCell<Box<dyn Any>>;

handle!(NotesSlot(*const c_void));

shim! {
    impl Inst {
        /// One that runs as it is written here: no linker gives it another body.
        pub fn exact_callee(self) -> Option<Callee> = dde_exact_callee;
        /// Whether the attributes of a call let it write through this argument.
        pub fn may_write_through(self, index: u32) -> bool = dde_may_write_through;
    }
}

shim! {
    impl MemoryAnalyses {
        /// By their type tags alone, so the two accesses may be in different functions.
        pub fn types_may_alias(self, a: Inst, b: Inst) -> bool = dde_types_may_alias;
        fn notes_slot(self) -> NotesSlot = dde_notes;
    }
}

shim! {
    impl Function {
        fn could_inline(self, call: Inst) -> bool = dde_function_could_inline;
    }
}

impl Function {
    /// One whose body could take the place of the call: no linker gives it a body that means something else.
    pub fn inlinable_callee(self, call: Inst) -> Option<Callee> {
        let callee = call.callee().filter(|it| it.is_defined_function() && self.could_inline(call));
        callee.map(|callee| Callee(callee.0))
    }
}

impl Callee {
    pub fn entry(self) -> Block {
        Block::from_raw(c_api!(LLVMGetFirstBasicBlock(self))).expect("it has a body")
    }

    pub fn parameters(self) -> impl Iterator<Item = Value> {
        (0..c_api!(LLVMCountParams(self)))
            .map(move |index| Value::from_raw(c_api!(LLVMGetParam(self, index))))
    }
}

impl MemoryAnalyses {
    /// Whether it is the function that the pass works on.
    pub fn is_own(self, callee: Callee) -> bool {
        self.function().raw().0 == callee.0
    }

    /// Gives a run its notes, which are empty at first.
    pub(super) fn run_with_notes(self, run: impl FnOnce()) {
        let notes = Notes::new();
        // SAFETY: the slot is a field of the function's state, and is read only during `run`.
        unsafe { self.notes_slot().0.write((&raw const notes).cast()) };
        run();
    }

    /// Lends the notes of this run. They have one type throughout.
    pub fn with_notes<T: Default + 'static, R>(self, read: impl FnOnce(&T) -> R) -> R {
        // SAFETY: this handle lives only within `run_with_notes`, whose notes the slot points to.
        let notes = unsafe { self.notes_slot().0.read().cast::<Notes>().as_ref() };
        let notes = notes.expect("a run has notes").get_or_init(|| Box::new(T::default()));
        read(notes.downcast_ref().expect("the notes have one type"))
    }
}
