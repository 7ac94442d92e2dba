//! The function that a call goes to, for reading alone, and a place for what has been read.

use std::any::Any;
use std::cell::OnceCell;
use std::ffi::c_void;
use std::iter::successors;
use std::ptr::NonNull;

use inkwell::llvm_sys::core::*;
use inkwell::llvm_sys::{LLVMAttributeFunctionIndex, LLVMLinkage, LLVMValue};

use super::ffi::{c_api, handle, shim};
use super::function::blocks_of;
use super::prototype::has_attribute;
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
        /// One that runs as it is written here: no linker or loader gives it another body, and it has
        /// no code but its instructions.
        pub fn exact_callee(self) -> Option<Callee> = dde_exact_callee;
        /// Whether the attributes of a call let it write through this argument.
        pub fn may_write_through(self, index: u32) -> bool = dde_may_write_through;
        /// Whether it only informs LLVM or a debugger, and becomes no machine code.
        pub fn is_annotation(self) -> bool = dde_inst_is_annotation;
        pub fn is_debug_call(self) -> bool = dde_inst_is_debug_call;
    }
}

shim! {
    impl MemoryAnalyses {
        fn notes_slot(self) -> NotesSlot = dde_notes;
    }
}

shim! {
    impl Function {
        fn could_inline(self, call: Inst) -> bool = dde_function_could_inline;
        fn is_inline_viable(self, call: Inst) -> bool = dde_is_inline_viable;
        fn inline_unchecked(self, call: Inst) = dde_inline_when_done;
    }
}

impl Function {
    /// One whose body could take the place of the call: no linker gives it a body that means something else.
    pub fn inlinable_callee(self, call: Inst) -> Option<Callee> {
        let callee = call.callee().filter(|it| it.is_defined_function() && self.could_inline(call));
        callee.map(|callee| Callee(callee.0))
    }

    /// Whether LLVM can inline the call, and neither `noinline` nor a section forbids that. It cannot
    /// within a walk of the call graph, which would miss the new calls.
    pub fn can_inline(self, call: Inst) -> bool {
        self.may_add_functions()
            && self.inlinable_callee(call).is_some()
            && self.is_inline_viable(call)
    }

    /// Inlines the call when the pass has ended. Until then it must keep its callee.
    pub fn inline_when_done(self, call: Inst) {
        assert!(self.can_inline(call));
        self.inline_unchecked(call);
    }
}

impl Callee {
    pub fn insts(self) -> impl Iterator<Item = Inst> {
        blocks_of(Value(self.0)).flat_map(Block::insts)
    }

    /// As [`Function::has_attribute`].
    pub fn has_attribute(self, name: &str) -> bool {
        has_attribute(Value(self.0), LLVMAttributeFunctionIndex, name)
    }

    /// Whether only this module can refer to it.
    pub fn is_local(self) -> bool {
        use LLVMLinkage::*;
        matches!(c_api!(LLVMGetLinkage(self)), LLVMInternalLinkage | LLVMPrivateLinkage)
    }

    /// How often the module refers to it, counted up to `most`.
    pub fn count_uses(self, most: usize) -> usize {
        let first = NonNull::new(c_api!(LLVMGetFirstUse(self)));
        // SAFETY: nothing is edited while the list is read.
        let next = |last: &NonNull<_>| NonNull::new(unsafe { LLVMGetNextUse(last.as_ptr()) });
        successors(first, next).take(most).count()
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
