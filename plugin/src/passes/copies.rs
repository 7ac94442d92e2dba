//! `dde-copies`: copy propagation on bytes.
//!
//! - A local that is only written and then copied is built in the place where it ends up.
//! - A local that starts as a copy of what dies there is merged with it.
//! - A `memset` of the zeros that an allocator has just provided goes.

use super::context::Context;
use super::info::{Body, Entry, Pass, Promise};
use crate::edit;
use crate::llvm::{Function, Inst, Intrinsic};
use crate::memory::Hazards;
use crate::memory::copies::Source;
use crate::view::budget::Budgeted;
use crate::view::cfg::Cfg;

pub const ENTRY: Entry = Entry {
    name: "dde-copies",
    about: "removes a copy of a local that dies there, and zeros written over zeros",
    options: &[],
    variants: &[("", Promise::Nothing)],
    body: Body::Pass(Pass {
        remarks_as: c"dde-copies",
        budget: 100,
        allows_for: Hazards::empty(),
        run,
    }),
};

/// A look at the uses of two objects costs about this many steps.
const USES_STEPS: usize = 32;

fn run(cx: &Context) -> Budgeted<()> {
    let (function, memory) = (cx.function, cx.memory);
    let operations: Vec<Inst> =
        function.insts().filter(|it| it.callee().is_some() && it.is_block_operation()).collect();
    let cfg = std::cell::LazyCell::new(|| Cfg::new(function));
    for inst in operations {
        cx.budget.spend(USES_STEPS)?;
        if inst.intrinsic() == Intrinsic::MemSet {
            let text = || "removed a memset of bytes that the allocator has cleared".into();
            let may_be_fresh =
                inst.operand(0).as_inst().is_some() && !memory.is_on_stack(inst.operand(0));
            if may_be_fresh
                && memory.clears_zeros(&cfg, inst, &cx.budget)?
                && cx.change("Zeroed", inst, text)
            {
                edit::erase_with_operands(function, inst);
            }
        } else if let Some(source) = memory.source_of(inst) {
            cx.budget.spend(cfg.len())?;
            if let Some((users, markers)) = memory.target_to_merge(&cfg, inst, &source) {
                if cx.change("Merged", inst, || {
                    "merged a local with the source that it was copied from".into()
                }) {
                    merge(function, inst, &source, &users, &markers);
                }
            } else if let Some(writes) =
                memory.writes_to_redirect(&cfg, inst, &source, &cx.budget)?
                && cx.change("Placed", inst, || {
                    "built a value in the place that it was copied to".into()
                })
            {
                build_in_place(function, inst, &source, &writes);
            }
        }
    }
    Ok(())
}

fn merge(function: Function, copy: Inst, source: &Source, users: &[Inst], markers: &[Inst]) {
    let target = copy.operand(0).as_inst().expect("it is a local");
    users.iter().chain(&source.users).for_each(|&user| function.drop_alias_tags(user));
    markers.iter().chain(&source.markers).chain([&copy]).for_each(|&inst| function.erase(inst));
    match source.object.as_inst() {
        Some(local) if target.comes_before(local) => function.move_before(local, target),
        Some(_) => {}
        None => function.allow_any_use_of(source.object),
    }
    function.replace_all_uses(target, source.object);
    function.erase(target);
}

fn build_in_place(function: Function, copy: Inst, source: &Source, writes: &[Inst]) {
    let (local, target) = (source.object.as_inst().expect("it is a local"), copy.operand(0));
    let alignment = function.alignment_of_target(copy);
    for &write in writes {
        function.move_before(write, copy);
        function.drop_alias_tags(write);
        function.limit_alignment_of_target(write, alignment);
    }
    source.markers.iter().chain([&copy]).for_each(|&inst| function.erase(inst));
    // The variable ends here, and its debug records with it.
    for this in local.uses().collect::<Vec<_>>() {
        function.set_operand(this.user(), this.index(), target);
    }
    function.erase(local);
}
