//! `dde-copies`: copy propagation on bytes.
//!
//! - The reads of a local that is only a copy go to its unchanged source.
//! - A local that is only written and then copied is built in the place where it ends up.
//! - A local that starts as a copy of what dies there is merged with it.
//! - A `memset` of the zeros that an allocator has just provided goes.

use std::cell::LazyCell;

use super::context::Context;
use super::info::{Body, Entry, Pass, Promise};
use crate::edit;
use crate::llvm::{Function, Inst, Intrinsic, Opcode, Value};
use crate::memory::Hazards;
use crate::memory::copies::Source;
use crate::view::budget::Budgeted;
use crate::view::cfg::Cfg;

pub const ENTRY: Entry = Entry {
    name: "dde-copies",
    about: "removes needless copies to and from locals, and zeros written over zeros",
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
    let function = cx.function;
    let operations: Vec<Inst> =
        function.insts().filter(|it| it.callee().is_some() && it.is_block_operation()).collect();
    let cfg = LazyCell::new(|| Cfg::new(function));
    for inst in operations {
        cx.budget.spend(USES_STEPS)?;
        match inst.intrinsic() {
            Intrinsic::MemSet => improve_fill(cx, &cfg, inst)?,
            _ => improve_copy(cx, &cfg, inst)?,
        }
    }
    Ok(())
}

/// Most operations are settled before the graph is needed.
type LazyCfg<F> = LazyCell<Cfg, F>;

fn improve_fill(cx: &Context, cfg: &LazyCfg<impl FnOnce() -> Cfg>, fill: Inst) -> Budgeted<()> {
    let may_be_fresh = fill
        .operand(0)
        .as_inst()
        .is_some_and(|it| it.is_phi() || it.callee().is_some() || it.opcode() == Opcode::IntToPtr);
    let text = || "removed a memset of bytes that the allocator has cleared".into();
    if may_be_fresh
        && cx.memory.clears_zeros(cfg, fill, &cx.budget)?
        && cx.change("Zeroed", fill, text)
    {
        edit::erase_with_operands(cx.function, fill);
    }
    Ok(())
}

fn improve_copy(cx: &Context, cfg: &LazyCfg<impl FnOnce() -> Cfg>, copy: Inst) -> Budgeted<()> {
    let (function, memory) = (cx.function, cx.memory);
    let change = |name, text: &str| cx.change(name, copy, || text.into());
    if let Some(source) = memory.source_of(copy) {
        cx.budget.spend(cfg.len())?;
        if let Some((users, markers)) = memory.target_to_merge(cfg, copy, &source) {
            if change("Merged", "merged a local with the source that it was copied from") {
                merge(function, copy, &source, &users, &markers);
            }
            return Ok(());
        }
        if let Some(writes) = memory.writes_to_redirect(cfg, copy, &source, &cx.budget)? {
            if change("Placed", "built a value in the place that it was copied to") {
                build_in_place(function, copy, &source, &writes);
            }
            return Ok(());
        }
    }
    if memory.is_on_stack(copy.operand(0))
        && let Some((reads, markers)) = memory.reads_to_redirect(cfg, copy, &cx.budget)?
        && change("Forwarded", "sent the reads of a copy to its source")
    {
        let alignment = function.alignment_of_source(copy);
        for &read in &reads {
            function.drop_alias_tags(read);
            function.limit_alignment(read, alignment);
        }
        replace_local(function, copy.operand(0), copy.operand(1), markers.iter().chain([&copy]));
    }
    Ok(())
}

/// Erases what is `obsolete`, and gives the local's other uses the pointer. Its debug records end.
fn replace_local<'a>(
    function: Function,
    local: Value,
    pointer: Value,
    obsolete: impl Iterator<Item = &'a Inst>,
) {
    obsolete.for_each(|&inst| function.erase(inst));
    for this in local.uses().collect::<Vec<_>>() {
        function.set_operand(this.user(), this.index(), pointer);
    }
    function.erase(local.as_inst().expect("it is a local"));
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
    let alignment = function.alignment_of_target(copy);
    for &write in writes {
        function.move_before(write, copy);
        function.drop_alias_tags(write);
        function.limit_alignment(write, alignment);
    }
    replace_local(function, source.object, copy.operand(0), source.markers.iter().chain([&copy]));
}
