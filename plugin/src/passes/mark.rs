//! `dde-mark`: marks the conditions that the source branches on, before LLVM flattens some of those
//! branches into selects. Only on a marked condition may `dde-selects` branch again.
//!
//! The mark is empty metadata on the comparison, in the block of its branch. It is not on the branch
//! or the select, since InstCombine joins a mask's condition into a select's and leaves that its
//! metadata. No pass of LLVM reads the mark or gives it to another value, and each drops it from code
//! that it speculates or merges. So a condition that still has it is one that the source would branch
//! on right there, and a lost mark costs only a missed change.

use super::context::Context;
use super::info::{Body, Entry, Pass};
use super::options::PassOption;
use crate::llvm::{Inst, Opcode, Value};
use crate::memory::Hazards;
use crate::view::budget::Budgeted;

const MARK: &str = "dde.branched";
const CLEAR: PassOption = PassOption::off("clear", "remove the marks");

pub const ENTRY: Entry = Entry {
    name: "dde-mark",
    about: "marks the conditions that are branched on, for dde-selects",
    options: &[CLEAR],
    variants: &[],
    body: Body::Pass(Pass { remarks_as: c"dde-mark", budget: 0, allows_for: Hazards::all(), run }),
};

fn run(cx: &Context) -> Budgeted<()> {
    let function = cx.function;
    if cx.options.is_on(&CLEAR) {
        function
            .insts()
            .filter(|&inst| is_test(inst))
            .for_each(|test| function.set_mark(test, MARK, false));
        return Ok(());
    }
    for block in function.blocks() {
        let condition = block.terminator().condition().and_then(Value::as_inst);
        if let Some(test) = condition.filter(|&test| is_test(test) && test.block() == block) {
            function.set_mark(test, MARK, true);
        }
    }
    Ok(())
}

/// LLVM regroups `and` and `or` in place, so they cannot carry a mark.
fn is_test(inst: Inst) -> bool {
    matches!(inst.opcode(), Opcode::ICmp | Opcode::FCmp | Opcode::Trunc)
}

/// Whether the source branches on this condition.
pub fn is_marked(condition: Value) -> bool {
    condition.as_inst().is_some_and(|test| is_test(test) && test.has_metadata(MARK))
}
