//! Whole objects: allocations that nothing reads, and needless copies.

pub mod copies;
pub mod heap;

use crate::analysis::budget::Budgeted;
use crate::cost::reserved;
use crate::pass::context::Context;

/// With one write less, a conditional move may read memory, and the back end then branches. So no loop of a
/// function that has changed is left to it.
fn forgoing_loops(cx: &Context, run: fn(&Context) -> Budgeted<()>) -> Budgeted<()> {
    let changes_left = cx.changes_left.get();
    let outcome = run(cx);
    if cx.changes_left.get() != changes_left {
        reserved::forgo_all(cx.function);
    }
    outcome
}
