//! `dde-waste`: counts the work that the other passes had to leave, for `dde-bench waste`.
//!
//! An analysis can say only that a call *may* write what a load reads again. So this pass makes a site of
//! each such suspect, with calls that tell a runtime what happens there: how often the load ran, and
//! whether it ever gave another value. The program must be linked with that runtime.

mod suspects;

use inkwell::IntPredicate;

use self::suspects::{Obstacle, Suspect, Suspicion};
use crate::analysis::budget::Budgeted;
use crate::llvm::{Builder, Function, Inst, Opcode, Value};
use crate::memory::Hazards;
use crate::memory::address::content_of;
use crate::pass::context::{Context, first_with_line};
use crate::pass::entry::{Body, Entry, Pass};

pub const ENTRY: Entry = Entry {
    name: "dde-waste",
    about: "adds the counters that `dde-bench waste` reads",
    options: &[],
    variants: &[],
    body: Body::Pass(Pass { budget: 2000, allows_for: Hazards::MOVES_NOTHING, run }),
};

/// A site starts with this many zero bytes for the runtime, and goes on with its description.
const COUNTER_BYTES: usize = 64;

fn run(cx: &Context) -> Budgeted<()> {
    if cx.awaits_link {
        return Ok(());
    }
    let mut suspects = Vec::new();
    let outcome = suspects::find(cx, &mut suspects);
    let texts = Vec::from_iter(suspects.iter().map(|suspect| describe(cx.function, suspect)));
    for (suspect, text) in suspects.iter().zip(texts) {
        watch(cx.function, suspect, cx.function.new_bytes(&("\0".repeat(COUNTER_BYTES) + &text)));
    }
    outcome
}

/// The fields, between tabs, that `Finding` in `dde-bench` has.
fn describe(function: Function, Suspect { inst, suspicion, obstacles }: &Suspect) -> String {
    let place = |inst: Inst| {
        let inst = first_with_line(inst).unwrap_or(inst);
        let path = inst.source_file().map(|file| file.path()).unwrap_or_default();
        format!("{}\t{}\t{}", path.display(), inst.line(), inst.column())
    };
    let callee = |inst: Inst| inst.called_symbol().map(|it| it.name()).unwrap_or_default();
    let waste = match suspicion {
        Suspicion::Repeats(_) => "repeated",
        Suspicion::Invariant { .. } => "invariant",
        Suspicion::Unneeded(_) => "unneeded",
        Suspicion::Guessed(_) => "misguessed",
    };
    let (obstacle, at) = obstacles[0];
    let obstacle = match obstacle {
        Obstacle::OwnEffects => "own-effects",
        Obstacle::HotPath => "hot-path",
        Obstacle::Write if at.callee().is_none() || at.is_block_operation() => "store",
        Obstacle::Write
            if !at.is_unused() && at.called_symbol().is_some_and(|it| !it.is_defined()) =>
        {
            "external-call"
        }
        Obstacle::Write => "call",
    };
    let (name, others) = (function.name(), obstacles.len() - 1);
    let (work, cause) = ([callee(*inst), place(*inst)], [callee(at), place(at)]);
    format!("{name}\t{waste}\t{}\t{obstacle}\t{}\t{others}", work.join("\t"), cause.join("\t"))
}

fn watch(function: Function, &Suspect { inst, ref suspicion, .. }: &Suspect, site: Value) {
    let probe = |before, name: &str, value| {
        function.call_probe(before, &format!("__dde_{name}"), site, value);
    };
    let (after, one) = (inst.next().unwrap_or(inst), site.ty().integer(1).int(1));
    let content = |it: Inst| if it.opcode() == Opcode::Store { content_of(it) } else { *it };
    match suspicion {
        Suspicion::Repeats(earlier) => {
            probe(after, "holds", content(*earlier));
            probe(after, "gives", *inst);
        }
        Suspicion::Invariant { entries, stores } => {
            entries.iter().for_each(|&entry| probe(entry, "forget", one));
            stores.iter().for_each(|&store| probe(store, "holds", content(store)));
            probe(after, "gives", *inst);
        }
        Suspicion::Unneeded(user) => {
            probe(after, "runs", one);
            probe(*user, "needed", one);
        }
        Suspicion::Guessed(side) => {
            let guess = one.ty().int(i64::from(*side));
            let is_right =
                Builder::before(function, inst).compare(IntPredicate::EQ, inst.operand(0), guess);
            probe(inst, "runs", one);
            probe(inst, "needed", is_right);
        }
    }
}
