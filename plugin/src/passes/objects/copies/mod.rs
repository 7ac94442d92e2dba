//! `dde-copies`: copy propagation on bytes.
//!
//! - *Forwarding:* the reads of a local that is only a copy go to its unchanged source.
//! - *Call slot:* a local that ends up copied is built there. Its writes move down, or the address up.
//! - *No-op stores:* a `memset`, or a store of zero, goes if the bytes hold that already.

mod noop_stores;
mod sharing;

use std::cell::LazyCell;

use rustc_hash::FxHashMap;

use self::noop_stores::writes_repeated_by;
use self::sharing::{Local, Sharing, sharing};
use crate::analysis::budget::Budgeted;
use crate::analysis::cfg::Cfg;
use crate::llvm::{Function, Inst, Intrinsic, Opcode, Value};
use crate::memory::Hazards;
use crate::pass::context::{Context, describe};
use crate::pass::entry::{Body, Entry, Pass, Promise};

pub const ENTRY: Entry = Entry {
    name: "dde-copies",
    about: "removes needless copies to and from locals, and fills of what is there already",
    options: &[],
    variants: &[("", Promise::Nothing)],
    body: Body::Pass(Pass { budget: 100, allows_for: Hazards::empty(), run }),
};

fn run(cx: &Context) -> Budgeted<()> {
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
        if let Some(repeated) = writes_repeated_by(cx, cfg, write)?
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
