//! Systems of linear inequalities, which LLVM solves by Fourier and Motzkin's elimination.

use super::ffi::{Lower, Slice, shim};

/// Rows of one length, back to back. Each is a bound and then the factors of a sum that is at most that.
#[derive(Clone, Copy)]
pub struct Inequalities<'a>(pub &'a [i64]);

impl Lower for Inequalities<'_> {
    type C = Slice<i64>;
    fn lower(self) -> Self::C {
        self.0.lower()
    }
}

shim! {
    impl Inequalities<'_> {
        /// False only if no numbers satisfy them all.
        pub fn may_have_solution(self, width: u32) -> bool = dde_may_have_solution
            requires (2..=256).contains(&width) && self.0.len().is_multiple_of(width as usize);
    }
}
