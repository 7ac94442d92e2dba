//! Two copies of the same bytes, whose addresses are equal as a base and an offset.
//!
//! - If the second copies them back, and neither side has changed, it writes what is there.
//! - If both read one small source that has not changed, its bytes are loaded once and stored twice.

use crate::analysis::budget::{Budget, Budgeted};
use crate::analysis::cfg::Cfg;
use crate::cost::tuning::copies::LARGEST_KEPT;
use crate::llvm::{Access, Builder, Function, Inst, Intrinsic, Opcode, Value};
use crate::memory::is_lifetime_marker;
use crate::pass::context::Context;

/// How many earlier copies are tried as the first of a pair, and how many instructions may lie between the two.
const MOST_EARLIER: usize = 8;
const MOST_BETWEEN: usize = 64;
/// The bytes of a vector register.
const PIECE: u32 = 16;

const TARGET: u32 = 0;
const SOURCE: u32 = 1;

fn is_same_place(function: Function, a: (Inst, u32), b: (Inst, u32)) -> bool {
    let place = |(copy, side): (Inst, u32)| function.base_and_offset(copy.operand(side));
    let pointer = a.0.operand(a.1).ty();
    a.0.operand(2) == b.0.operand(2) && pointer == b.0.operand(b.1).ty() && place(a) == place(b)
}

/// What runs between the two, if none of it may write what the first has read, or what the second reads.
fn quiet_way(cx: &Context, cfg: &Cfg, first: Inst, second: Inst) -> Budgeted<Option<Vec<Inst>>> {
    cx.budget.spend(MOST_BETWEEN)?;
    let Some(between) = cfg.between(first, second, MOST_BETWEEN) else { return Ok(None) };
    let writes =
        Vec::from_iter(between.iter().filter(|it| cx.memory.effect(**it).may_change_memory()));
    cx.budget.spend(writes.len() * Budget::ALIAS_QUERY)?;
    let is_kept = |copy: Inst| {
        let source = cx.memory.location_read(copy).expect("it is a copy");
        !writes.iter().any(|&&write| cx.memory.conflicts(write, source, Access::READS))
    };
    Ok((is_kept(first) && is_kept(second)).then_some(between))
}

/// `copies` are plain `memcpy`s, in reverse postorder.
pub fn remove_copies_back(
    cx: &Context,
    cfg: &Cfg,
    copies: &[Inst],
    forget_types: impl Fn(),
) -> Budgeted<()> {
    let function = cx.function;
    for (index, &second) in copies.iter().enumerate() {
        for &first in copies[..index].iter().rev().take(MOST_EARLIER).filter(|it| !it.is_erased()) {
            if is_same_place(function, (first, SOURCE), (second, TARGET))
                && is_same_place(function, (first, TARGET), (second, SOURCE))
                && quiet_way(cx, cfg, first, second)?.is_some()
                && cx.change("Returned", second, || {
                    "removed a copy back to where it came from".into()
                })
            {
                forget_types();
                function.erase(second);
                let local =
                    first.operand(TARGET).as_inst().filter(|it| it.opcode() == Opcode::Alloca);
                if local.is_some_and(|it| {
                    it.users().all(|user| user == first || is_lifetime_marker(user))
                }) {
                    function.erase(first);
                }
                break;
            }
        }
    }
    Ok(())
}

pub fn share_sources(cx: &Context, cfg: &Cfg, copies: &[Inst]) -> Budgeted<()> {
    let function = cx.function;
    for (index, &first) in copies.iter().enumerate().filter(|(_, it)| !it.is_erased()) {
        let piece = first.operand(2).ty().integer(8).vector_of(PIECE);
        let fits = |length: &i64| (PIECE.into()..=LARGEST_KEPT.get() as i64).contains(length);
        let Some(length) = first.operand(2).as_int().filter(fits) else { continue };
        if !function.is_legal(piece) || function.has_attribute("noimplicitfloat") {
            return Ok(());
        }
        // No vector register outlives a call.
        let is_call =
            |it: &Inst| it.callee().is_some() && !it.is_annotation() && !is_small_copy(*it);
        let mut group = vec![first];
        for &later in copies[index + 1..].iter().take(MOST_EARLIER).filter(|it| !it.is_erased()) {
            if is_same_place(function, (first, SOURCE), (later, SOURCE))
                && quiet_way(cx, cfg, first, later)?.is_some_and(|it| !it.iter().any(is_call))
            {
                group.push(later);
            }
        }
        let text = || format!("loaded the source of {} copies once", group.len());
        if group.len() > 1 && cx.change("Shared", first, text) {
            // The last piece may overlap the one before it.
            let starts =
                (0..length).step_by(PIECE as usize).map(|at| at.min(length - i64::from(PIECE)));
            let at = |builder: &Builder, copy: Inst, side, start| {
                builder.offset(copy.operand(side), start)
            };
            let builder = Builder::before(function, first);
            let load =
                |start| (start, builder.load_unaligned(piece, at(&builder, first, SOURCE, start)));
            let pieces: Vec<(i64, Value)> = starts.map(load).collect();
            for copy in group {
                let builder = Builder::before(function, copy);
                for &(start, bytes) in &pieces {
                    builder.store_unaligned(bytes, at(&builder, copy, TARGET, start));
                }
                function.erase(copy);
            }
        }
    }
    Ok(())
}

fn is_small_copy(call: Inst) -> bool {
    let is_small = |length| length <= LARGEST_KEPT.get() as i64;
    call.intrinsic() == Intrinsic::MemCpy && call.operand(2).as_int().is_some_and(is_small)
}
