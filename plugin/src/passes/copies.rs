//! `dde-copies`: copy propagation on bytes.
//!
//! - The reads of a local that is only a copy go to its unchanged source.
//! - A local that ends up copied is built in that place: its writes move down, or its target's address up.
//! - A local that starts as a copy of what dies there is merged with it.
//! - A `memset`, or a store of zero, goes if the bytes hold that already.

use std::cell::LazyCell;

use rustc_hash::FxHashMap;

use super::context::{Context, describe};
use super::info::{Body, Entry, Pass, Promise};
use crate::llvm::{Function, Inst, Intrinsic, Opcode, Value};
use crate::memory::Hazards;
use crate::memory::copies::Source;
use crate::memory::placing::Placing;
use crate::view::budget::Budgeted;
use crate::view::cfg::Cfg;

pub const ENTRY: Entry = Entry {
    name: "dde-copies",
    about: "removes needless copies to and from locals, and fills of what is there already",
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
    let (mut copies, mut filled, mut has_zeroed_block) = (Vec::new(), Vec::new(), false);
    for call in function.insts().filter(|it| it.callee().is_some()) {
        match call.intrinsic() {
            Intrinsic::MemCpy | Intrinsic::MemMove => copies.push(call),
            Intrinsic::MemSet => filled.push(call),
            Intrinsic::None => has_zeroed_block |= memory.is_zeroed_allocation(call),
            _ => {}
        }
    }
    let mut cfg = lazy_cfg(function);
    if has_zeroed_block || !filled.is_empty() {
        remove_repeated_writes(cx, &cfg, &filled, has_zeroed_block)?;
    }
    for copy in copies {
        cx.budget.spend(USES_STEPS)?;
        if !copy.is_erased() && improve_copy(cx, &cfg, copy)? {
            cfg = lazy_cfg(function);
        }
    }
    Ok(())
}

/// Most operations are settled before the graph is needed.
type LazyCfg<F> = LazyCell<Cfg, F>;

fn lazy_cfg(function: Function) -> LazyCfg<impl FnOnce() -> Cfg> {
    LazyCell::new(move || Cfg::new(function))
}

/// Only a write to an object that may have another `memset`, or come zeroed, is looked at.
fn remove_repeated_writes(
    cx: &Context,
    cfg: &LazyCfg<impl FnOnce() -> Cfg>,
    fills: &[Inst],
    has_zeroed_block: bool,
) -> Budgeted<()> {
    let mut counts = FxHashMap::<Value, usize>::default();
    fills
        .iter()
        .for_each(|fill| *counts.entry(fill.operand(0).underlying_object()).or_default() += 1);
    let may_repeat = |pointer: Value, own_fills: usize| {
        let object = pointer.underlying_object();
        let may_be_block =
            |it: Inst| matches!(it.opcode(), Opcode::Phi | Opcode::IntToPtr | Opcode::Call);
        counts.get(&object).is_some_and(|&count| count > own_fills)
            || has_zeroed_block && object.as_inst().is_some_and(may_be_block)
    };
    let is_zero_store = |it: &Inst| it.opcode() == Opcode::Store && it.operand(0).is_zero();
    let stores = cx.function.insts().filter(|it| is_zero_store(it) && may_repeat(it.operand(1), 0));
    let is_chosen =
        |fill: &Inst| fills.len() > 1 && fill.operand(0).as_inst().is_some_and(Inst::is_phi);
    let fills = fills.iter().copied().filter(|it| may_repeat(it.operand(0), 1) || is_chosen(it));
    for write in fills.chain(stores).collect::<Vec<Inst>>() {
        let text = || format!("removed a {} of what is there already", describe(write));
        if let Some(repeated) = cx.memory.writes_repeated_by(cfg, write, &cx.budget)?
            && cx.change("Zeroed", write, text)
        {
            repeated.into_iter().for_each(|it| cx.function.drop_alias_tags(it));
            cx.function.erase(write);
        }
    }
    Ok(())
}

/// Says whether it changed the control flow.
fn improve_copy(cx: &Context, cfg: &LazyCfg<impl FnOnce() -> Cfg>, copy: Inst) -> Budgeted<bool> {
    let (function, memory) = (cx.function, cx.memory);
    let change = |name, text: &str| cx.change(name, copy, || text.into());
    if let Some(source) = memory.source_of(copy) {
        cx.budget.spend(cfg.len())?;
        if let Some((users, markers)) = memory.target_to_merge(cfg, copy, &source) {
            if change("Merged", "merged a local with the source that it was copied from") {
                merge(function, copy, &source, &users, &markers);
            }
            return Ok(false);
        }
        if let Some(writes) = memory.writes_to_redirect(cfg, copy, &source, &cx.budget)? {
            if change("Placed", "built a value in the place that it was copied to") {
                build_in_place(function, copy, &source, &writes);
            }
            return Ok(false);
        }
    }
    if memory.is_on_stack(copy.operand(1))
        && let Some(placing) = memory.placing(cfg, copy, &cx.budget)?
    {
        let is_placed = change("Placed", "built a value in the place that it was copied to");
        is_placed.then(|| take_place(function, copy, &placing));
        return Ok(is_placed && placing.failure.is_some());
    }
    if memory.is_on_stack(copy.operand(0))
        && let Some((reads, markers)) = memory.reads_to_redirect(cfg, copy, &cx.budget)?
        && change("Forwarded", "sent the reads of a copy to its source")
    {
        let alignment = function.alignment_of_source(copy);
        for &read in &reads {
            function.drop_alias_tags(read);
            if read.opcode() == Opcode::Load {
                function.limit_alignment(read, alignment);
            }
        }
        replace_local(function, copy.operand(0), copy.operand(1), markers.iter().chain([&copy]));
    }
    Ok(false)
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

fn take_place(function: Function, copy: Inst, placing: &Placing) {
    let (alignment, head) = (function.alignment_of_target(copy), placing.head);
    for &inst in &placing.hoisted {
        function.move_before(inst, head);
        function.drop_location(inst);
    }
    if let Some((branch, failure)) = placing.failure {
        let (top, bottom, sides) =
            (head.block(), branch.block(), Vec::from_iter(branch.block().successors()));
        let rest = function.split_block_before(head);
        let [then, otherwise] =
            [0, 1].map(|side| if sides[side] == failure { failure } else { rest });
        let test = function.end_with_branch(top, branch.operand(0), then, otherwise);
        function.copy_metadata(test, branch, "prof");
        let bottom = if bottom == top { rest } else { bottom };
        function.end_with_jump(bottom, sides[usize::from(sides[0] == failure)]);
    }
    for &user in &placing.users {
        function.drop_alias_tags(user);
        function.limit_alignment(user, alignment);
    }
    function.allow_reads_of_what_is_written();
    let obsolete = placing.markers.iter().chain(&placing.copy_in).chain([&copy]);
    replace_local(function, placing.local, copy.operand(0), obsolete);
}
