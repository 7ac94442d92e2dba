//! What a `memset`, `memcpy` or `memmove` costs, whole or in pieces.

use std::ops::Range;

use super::tuning::shared::CALL;
use crate::llvm::{Inst, Intrinsic};

/// Bytes: the widest store that every 64-bit target has.
const STORE_BYTES: u64 = 16;
/// Loads and stores: the most that the back end puts in place of a call.
const MOST_INLINE_ACCESSES: u64 = 16;
/// Instructions that a call into the C library takes besides its loop.
const LIBRARY_CALL: u64 = 20;
/// Bytes that one instruction of that loop sets.
const LIBRARY_BYTES: u64 = 20;

/// The loads and stores for each chunk.
fn accesses(inst: Inst) -> u64 {
    if inst.intrinsic() == Intrinsic::MemSet { 1 } else { 2 }
}

/// What a path saves that skips the operation.
pub(super) fn of(inst: Inst) -> f64 {
    let stores = |bytes: i64| bytes as f64 / STORE_BYTES as f64;
    let each = match inst.operand(2).as_int() {
        Some(bytes @ 0..) if bytes as u64 <= STORE_BYTES * MOST_INLINE_ACCESSES => {
            stores(bytes).ceil().max(1.0)
        }
        Some(bytes @ 0..) => CALL.get() + stores(bytes) / 2.0,
        _ => 2.0 * CALL.get(),
    };
    accesses(inst) as f64 * each
}

/// An operation of constant length.
pub struct Fill {
    length: u64,
    accesses: u64,
}

impl Fill {
    pub fn new(inst: Inst, length: u64) -> Self {
        Self { length, accesses: accesses(inst) }
    }

    /// The cheapest pieces that hold all the runs, if they are cheaper than the whole.
    pub fn trimmed_to(&self, runs: &[Range<u64>], may_grow: bool) -> Option<Vec<Range<u64>>> {
        let (cost, pieces) = self.cheapest_pieces(runs);
        // A call is smaller than the stores that would replace it.
        let is_expanded = |bytes: u64| bytes > 2 * STORE_BYTES && !self.is_call(bytes);
        let grows =
            self.is_call(self.length) && pieces.iter().any(|it| is_expanded(it.end - it.start));
        (cost < self.cost(self.length) && (may_grow || !grows)).then_some(pieces)
    }

    pub fn is_call(&self, bytes: u64) -> bool {
        bytes.div_ceil(STORE_BYTES) * self.accesses > MOST_INLINE_ACCESSES
    }

    fn cost(&self, bytes: u64) -> u64 {
        if self.is_call(bytes) {
            LIBRARY_CALL + self.accesses * bytes / LIBRARY_BYTES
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

#[cfg(test)]
mod tests {
    use super::*;

    fn memset(length: u64) -> Fill {
        Fill { length, accesses: 1 }
    }

    #[test]
    fn near_runs_share_a_store_and_far_ones_do_not() {
        assert_eq!(
            memset(128).trimmed_to(&[0..4, 8..12, 100..104], true).unwrap(),
            [0..16, 100..104]
        );
    }

    #[test]
    fn nothing_is_trimmed_for_no_gain() {
        assert_eq!(memset(32).trimmed_to(&[0..4, 28..32], true), None);
    }

    #[test]
    fn a_call_is_not_expanded_where_size_counts() {
        let run = std::slice::from_ref(&(0..128));
        assert!(memset(4096).trimmed_to(run, true).is_some());
        assert_eq!(memset(4096).trimmed_to(run, false), None);
    }

    #[test]
    fn pieces_hold_the_run_and_stay_inside() {
        for (start, end) in (0..70).flat_map(|start| (start + 1..=70).map(move |end| (start, end)))
        {
            for accesses in [1, 2] {
                let piece = Fill { length: 70, accesses }.widen(start..end);
                assert!(piece.start <= start && end <= piece.end && piece.end <= 70);
            }
        }
    }
}
