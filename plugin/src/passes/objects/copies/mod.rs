//! `dde-copies`: copy propagation on bytes.
//!
//! - *Forwarding:* the reads of a local that is only a copy go to its unchanged source.
//! - *Call slot:* a local that ends up copied is built there. Its writes move down, or the address up.
//! - *No-op stores:* a `memset`, or a store of zero, goes if the bytes hold that already.
//!
//! `undefined` runs before LLVM joins a copy of no value with the zeros beside it. `late` runs when no more
//! is inlined: it removes writes that may be all that gives some bytes a new type, so type tags must go.

mod noop_stores;
mod pairs;
mod sharing;

use std::cell::LazyCell;

use rustc_hash::{FxHashMap, FxHashSet};

use self::noop_stores::writes_repeated_by;
use self::sharing::{Local, Sharing, sharing};
use crate::analysis::budget::Budgeted;
use crate::analysis::cfg::Cfg;
use crate::cost::reserved;
use crate::edit;
use crate::llvm::{Function, Inst, Intrinsic, Opcode, Value};
use crate::memory::Hazards;
use crate::memory::attributes::RETYPED;
use crate::pass::context::{Context, describe};
use crate::pass::entry::{Body, Entry, Pass, Promise};
use crate::pass::options::PassOption;

pub const UNDEFINED: PassOption =
    PassOption::off("undefined", "only remove the copies of no value into a new local");
pub const LAST: PassOption = PassOption::off(
    "late",
    "only remove writes of what a test or a copy has found, and share loads",
);

pub const ENTRY: Entry = Entry {
    name: "dde-copies",
    about: "removes needless copies to and from locals, and fills of what is there already",
    options: &[UNDEFINED, LAST],
    variants: &[("", Promise::Nothing), ("late", Promise::Nothing)],
    body: Body::Pass(Pass { budget: 100, allows_for: Hazards::empty(), run }),
};

fn run(cx: &Context) -> Budgeted<()> {
    if cx.options.is_on(&UNDEFINED) {
        return remove_undefined_copies(cx);
    } else if cx.options.is_on(&LAST) {
        return run_late(cx);
    }
    cx.forgoing_loops(run_early)
}

fn run_early(cx: &Context) -> Budgeted<()> {
    let (function, memory) = (cx.function, cx.memory);
    let (mut copies, mut filled, mut has_calloc) = (Vec::new(), Vec::new(), false);
    for call in function.insts().filter(|it| it.callee().is_some()) {
        match call.intrinsic() {
            Intrinsic::MemCpy | Intrinsic::MemMove => copies.push(call),
            Intrinsic::MemSet => filled.push(call),
            Intrinsic::None => has_calloc |= memory.is_zeroed_allocation(call),
            _ => {}
        }
    }
    // Most functions need no graph.
    let cfg = LazyCell::new(|| Cfg::new(function));
    if has_calloc || !filled.is_empty() {
        remove_repeated_writes(cx, &cfg, &filled, has_calloc)?;
    }
    for copy in copies {
        if !copy.is_erased()
            && copy.arguments().take(2).any(|side| memory.is_on_stack(side))
            && let Some((local, sharing)) = sharing(cx, &cfg, copy)?
        {
            share(cx, copy, &local, &sharing);
        }
    }
    Ok(())
}

fn is_plain_copy(cx: &Context, inst: Inst) -> bool {
    inst.intrinsic() == Intrinsic::MemCpy && cx.memory.is_fill(inst)
}

/// Any bytes will do in place of undefined ones, but for poison, which a new local does not hold.
fn remove_undefined_copies(cx: &Context) -> Budgeted<()> {
    for copy in
        cx.function.insts().filter(|&it| is_plain_copy(cx, it) && it.operand(1).points_to_undef())
    {
        let local = copy.operand(0).underlying_object().as_inst();
        if local.is_some_and(Inst::is_static_alloca)
            && cx.change("Undefined", copy, || "removed a copy of no value".into())
        {
            cx.function.erase(copy);
        }
    }
    Ok(())
}

fn run_late(cx: &Context) -> Budgeted<()> {
    // Nothing keeps the moves of a reserved loop now, so it must keep its writes and their tags.
    if cx.awaits_link || cx.function.blocks().any(reserved::holds) {
        return Ok(());
    }
    let (function, cfg) = (cx.function, &Cfg::new(cx.function));
    let copies = Vec::from_iter(cfg.insts().filter(|&it| is_plain_copy(cx, it)));
    let forget_types = LazyCell::new(|| {
        let writes = function.insts().filter(|it| it.may_write());
        writes.for_each(|write| function.drop_alias_tags(write));
        function.symbol().add_own_attribute(RETYPED);
    });
    pairs::remove_copies_back(cx, cfg, &copies, || *forget_types)?;
    pairs::share_sources(cx, cfg, &copies)?;

    let tested = cfg.nodes().filter_map(|node| cfg.tested_load(node));
    let objects =
        FxHashSet::from_iter(tested.map(|(load, ..)| load.operand(0).underlying_object()));
    let may_repeat = |it: &Inst| {
        let place = cx.memory.plain_accesses(*it).1;
        place.is_some_and(|place| objects.contains(&place.pointer.underlying_object()))
    };
    for write in Vec::from_iter(cfg.insts().filter(may_repeat)) {
        let text = || format!("removed a {} of what a test has found there", describe(write));
        if writes_repeated_by(cx, cfg, write, true)?.is_some() && cx.change("Known", write, text) {
            LazyCell::force(&forget_types);
            function.erase(write);
        }
    }
    for (store, side) in
        cfg.nodes().filter_map(|node| noop_stores::needless_on_one_side(cx, cfg, node))
    {
        if cx.change("Known", store, || "left a store only where a test finds another value".into())
        {
            LazyCell::force(&forget_types);
            edit::sink_before(
                function,
                store,
                cfg.block(side).first_insertion_point().expect("a branch leads there"),
            );
        }
    }
    Ok(())
}

/// Only a write to an object that may have another `memset`, or come zeroed, is looked at.
fn remove_repeated_writes(
    cx: &Context,
    cfg: &LazyCell<Cfg, impl FnOnce() -> Cfg>,
    fills: &[Inst],
    has_calloc: bool,
) -> Budgeted<()> {
    let mut counts = FxHashMap::<Value, usize>::default();
    fills
        .iter()
        .for_each(|fill| *counts.entry(fill.operand(0).underlying_object()).or_default() += 1);
    let may_repeat = |pointer: Value, own_fills: usize| {
        let object = pointer.underlying_object();
        let may_be_allocation = |it: Inst| matches!(it.opcode(), Opcode::Phi | Opcode::Call);
        counts.get(&object).is_some_and(|&count| count > own_fills)
            || has_calloc && object.as_inst().is_some_and(may_be_allocation)
    };
    let is_zero_store = |it: &Inst| it.opcode() == Opcode::Store && it.operand(0).is_zero();
    let stores = cx.function.insts().filter(|it| is_zero_store(it) && may_repeat(it.operand(1), 0));
    let is_chosen =
        |fill: &Inst| fills.len() > 1 && fill.operand(0).as_inst().is_some_and(Inst::is_phi);
    let fills = fills.iter().copied().filter(|it| may_repeat(it.operand(0), 1) || is_chosen(it));
    for write in fills.chain(stores).collect::<Vec<Inst>>() {
        let text = || format!("removed a {} of what is there already", describe(write));
        if let Some(repeated) = writes_repeated_by(cx, cfg, write, false)?
            && cx.change("Zeroed", write, text)
        {
            repeated.into_iter().for_each(|it| cx.function.drop_alias_tags(it));
            cx.function.erase(write);
        }
    }
    Ok(())
}

fn share(cx: &Context, copy: Inst, local: &Local, sharing: &Sharing) {
    let function = cx.function;
    let (name, text) = match sharing {
        Sharing::Forwarded => ("Forwarded", "sent the reads of a copy to its source"),
        Sharing::CallSlot { .. } => ("Placed", "built a value in the place that it was copied to"),
    };
    if !cx.change(name, copy, || text.into()) {
        return;
    }
    local.accesses.iter().for_each(|&access| function.drop_alias_tags(access));
    match sharing {
        Sharing::Forwarded => redirect(function, local),
        Sharing::CallSlot { moved, top } => {
            for &inst in moved {
                function.move_before(inst, *top);
                function.drop_location(inst);
            }
            function.allow_reads_of_what_is_written();
            redirect(function, local);
        }
    }
    function.erase(copy);
}

/// Gives the local's uses the other side. Its debug records end.
fn redirect(function: Function, local: &Local) {
    local.accesses.iter().for_each(|&access| function.limit_alignment(access, local.alignment));
    local.markers.iter().for_each(|&marker| function.erase(marker));
    for this in local.object.uses().collect::<Vec<_>>() {
        function.set_operand(this.user(), this.index(), local.other);
    }
    function.erase(local.object.as_inst().expect("it is a local"));
}
