//! A copy of the function, and tail calls to it.
//!
//! A pass that adds functions runs as a module pass. Amid a list of function passes it cannot, and then
//! it may add one only while no call graph is kept.

use super::ffi::{Lower, shim};
use super::{Block, Function, Inst, Type, Value};

shim! {
    impl Function {
        /// False inside a walk of the call graph.
        pub fn may_add_functions(self) -> bool = dde_may_add_functions;
        fn copy_unchecked(self, suffix: &str, parameters: &[Type], keeps_prototype: bool, share: f64) -> Function = dde_copy_function;
        /// A name that a linker may export, and that may be there twice.
        pub fn add_weak_alias(self, name: &str) = dde_add_weak_alias;
        fn tail_call_unchecked(self, last: Inst, callee: Function, arguments: &[Value], must: bool) = dde_end_with_tail_call;
        /// Copies the debug records of the first block that no other record in `blocks` supersedes.
        pub fn copy_lasting_debug_records(self, blocks: &[Block], before: Inst) = dde_copy_lasting_debug_records
            requires !blocks.is_empty() && !blocks.iter().any(|it| it.is_erased()) && before.is_insertion_point();
    }
}

/// An internal copy of a function, which lasts for the pass as its original does.
///
/// It has one more block, its entry. That holds a placeholder for each of the original's parameters,
/// and leads nowhere yet.
pub struct FunctionCopy {
    pub function: Function,
    keeps_prototype: bool,
}

impl Function {
    /// Without `parameters` the copy has the original's, with their attributes. In a profile it gets
    /// `share` of the original's calls.
    pub fn copy(self, suffix: &str, parameters: Option<&[Type]>, share: f64) -> FunctionCopy {
        assert!(self.may_add_functions() && !self.is_variadic());
        let (own, keeps_prototype) = (self.arguments().map(Value::ty), parameters.is_none());
        let types = parameters.map_or_else(|| own.collect(), <[Type]>::to_vec);
        assert!(types.iter().all(|ty| ty.is_data()));
        let function = self.copy_unchecked(suffix, &types, keeps_prototype, share);
        FunctionCopy { function, keeps_prototype }
    }

    /// Replaces the block's terminator. Phis are left to the caller.
    pub fn end_with_tail_call(self, block: Block, callee: &FunctionCopy, arguments: &[Value]) {
        let types = arguments.iter().map(|argument| argument.lower().ty());
        assert!(types.eq(callee.function.arguments().map(Value::ty)));
        assert!(self.return_type() == callee.function.return_type());
        let last = block.terminator();
        self.tail_call_unchecked(last, callee.function, arguments, callee.keeps_prototype);
    }
}
