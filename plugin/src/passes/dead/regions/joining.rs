//! May blocks be joined? They are once a loop, a dead branch or a needless write between them goes.

use crate::llvm::{Function, Inst};
use crate::memory::masks;
use crate::passes::dead::mark::is_marked;

/// Whether the back end may then branch on a secret: on a mask of floats that meets another user of its
/// comparison, or on each part of `a & b` that meets its branch.
pub fn may_open_mask(function: Function) -> bool {
    let is_secret = |test| !masks::parts(test).into_iter().any(|part| is_marked(function, part));
    let is_mask =
        |it: Inst| masks::shares_float_mask(it) || (masks::joins_for_branch(it) && is_secret(it));
    function.is_for_x86_64() && function.insts().any(is_mask)
}
