//! Partial dead store elimination: trimming a fill to its live bytes, where that makes the machine
//! code cheaper.
//!
//! A piece may keep dead bytes too, since the whole fill wrote them. So neighbouring runs are joined
//! when that costs no more, and a piece is widened to what whole stores write.

use std::ops::Range;

use crate::cost::blocks::Fill;
use crate::llvm::Inst;
use crate::memory::may_run_in_pieces;
use crate::pass::context::{Context, describe};

/// `fill` may be a `calloc`, which clears all or nothing.
/// `live` holds the runs of live bytes in order, counted from the start of the fill.
pub fn trim(cx: &Context, fill: Inst, live: &[Range<u64>]) {
    let function = cx.function;
    if live.is_empty() && cx.memory.location_cleared(fill).is_some() {
        return leave_uncleared(cx, fill);
    }
    let Some(length) = cx.memory.location_written(fill).and_then(|to| to.size()) else { return };
    let may_split = cx.may_grow() && may_run_in_pieces(fill);
    let runs = match live {
        [] => return,
        [first, .., last] if !may_split => &[first.start..last.end; 1],
        _ => live,
    };
    let Some(pieces) = Fill::new(fill, length).trimmed_to(runs, cx.may_grow()) else { return };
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
    let bytes = cx
        .memory
        .location_cleared(calloc)
        .and_then(|to| to.size())
        .expect("a calloc of known size");
    if cx.change("Uncleared", calloc, || "replaced calloc by malloc: no zero is read".into()) {
        let malloc = cx.function.malloc_before(calloc, bytes);
        cx.function.take_name(malloc, *calloc);
        cx.function.replace_all_uses(calloc, malloc);
        cx.function.erase(calloc);
    }
}
