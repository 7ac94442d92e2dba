//! Trimming a fill to its live bytes, where that makes the machine code cheaper.
//!
//! A piece may keep dead bytes too, since the whole fill wrote them. So neighbouring runs are joined
//! when that costs no more, and a piece is widened to what whole stores write.

use std::ops::Range;

use crate::context::{Context, describe};
use crate::llvm::{Inst, Intrinsic};

/// The widest store that every 64-bit target has.
const STORE_BYTES: u64 = 16;
/// The most loads and stores that the code generator puts in place of a call.
const MOST_INLINE_ACCESSES: u64 = 16;
/// The instructions that a call into the C library takes besides its loop.
const CALL_COST: u64 = 20;
/// The bytes that one instruction of that loop sets.
const CALL_BYTES: u64 = 20;

/// `fill` may be a `calloc`, which clears all or nothing.
/// `live` holds the runs of live bytes in order, counted from the start of the fill.
pub fn trim(cx: &Context, fill: Inst, live: &[Range<u64>]) {
    let function = cx.function;
    if live.is_empty() && function.is_replaceable_calloc(fill) {
        return leave_uncleared(cx, fill);
    }
    let Some(length) = function.location_written(fill).and_then(|to| to.size()) else { return };
    let model =
        Model { length, accesses: if fill.intrinsic() == Intrinsic::MemSet { 1 } else { 2 } };
    // One piece of a `memmove` could overwrite the source of the next.
    let may_split = cx.may_grow() && fill.intrinsic() != Intrinsic::MemMove;
    let (cost, pieces) = match live {
        [] => return,
        [first, .., last] if !may_split => model.cheapest_pieces(&[first.start..last.end; 1]),
        _ => model.cheapest_pieces(live),
    };
    // At -Os a call is smaller than the stores that would replace it.
    let grows = model.is_call(length)
        && pieces
            .iter()
            .any(|p| p.end - p.start > 2 * STORE_BYTES && !model.is_call(p.end - p.start));
    if cost >= model.cost(length) || (grows && !cx.may_grow()) {
        return;
    }
    let text = || {
        let kept: Vec<_> = pieces.iter().map(|piece| format!("{piece:?}")).collect();
        format!("trimmed a {} of {length} bytes to {}", describe(fill), kept.join(", "))
    };
    if cx.change("Trimmed", fill, text) {
        for piece in &pieces {
            let copy = function.clone_before(fill, fill);
            function.narrow_fill(copy, piece.start, piece.end - piece.start);
        }
        function.erase(fill);
    }
}

/// Turns a `calloc` whose zeros nobody reads into a `malloc`.
pub fn leave_uncleared(cx: &Context, calloc: Inst) {
    if cx.change("Uncleared", calloc, || "replaced calloc by malloc: no zero is read".into()) {
        let malloc = cx.function.malloc_before(calloc);
        cx.function.take_name(malloc, *calloc);
        cx.function.replace_all_uses(*calloc, malloc);
        cx.function.erase(calloc);
    }
}

/// What the pieces of one fill cost, in machine instructions.
struct Model {
    length: u64,
    /// One store for each chunk, or a load and a store.
    accesses: u64,
}

impl Model {
    fn is_call(&self, bytes: u64) -> bool {
        bytes.div_ceil(STORE_BYTES) * self.accesses > MOST_INLINE_ACCESSES
    }

    fn cost(&self, bytes: u64) -> u64 {
        if self.is_call(bytes) {
            CALL_COST + self.accesses * bytes / CALL_BYTES
        } else if bytes < STORE_BYTES && !bytes.is_power_of_two() {
            2 * self.accesses
        } else {
            bytes.div_ceil(STORE_BYTES) * self.accesses
        }
    }

    /// The run as whole stores, aligned if that takes no more of them.
    fn widen(&self, run: Range<u64>) -> Range<u64> {
        // InstCombine makes an integer of a shorter copy, and one poison byte then spoils the others.
        let is_copy = self.accesses > 1;
        let unit = if is_copy {
            STORE_BYTES
        } else {
            (run.end - run.start).next_power_of_two().min(STORE_BYTES)
        };
        let bytes = (run.end - run.start).next_multiple_of(unit).min(self.length);
        let aligned = run.start - run.start % unit;
        let start = if aligned + bytes >= run.end { aligned } else { run.start };
        let start = start.min(self.length - bytes);
        start..start + bytes
    }

    fn cheapest_pieces(&self, runs: &[Range<u64>]) -> (u64, Vec<Range<u64>>) {
        let piece = |first: usize, end: usize| self.widen(runs[first].start..runs[end - 1].end);
        // For the first `end` runs: their least cost, and the run with which the last piece starts.
        let mut best = vec![(0, 0)];
        for end in 1..=runs.len() {
            let choices = (0..end).map(|first| {
                let last = piece(first, end);
                (best[first].0 + self.cost(last.end - last.start), first)
            });
            best.push(choices.min().expect("there is a run"));
        }
        let (mut pieces, mut end) = (Vec::new(), runs.len());
        while end > 0 {
            pieces.push(piece(best[end].1, end));
            end = best[end].1;
        }
        pieces.reverse();
        (best[runs.len()].0, pieces)
    }
}
