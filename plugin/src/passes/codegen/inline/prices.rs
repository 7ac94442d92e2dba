//! Which calls in a loop are worth a copy of their callee.
//!
//! Most calls in loops never get hot, and no guess tells which do. Counted over the tuning and training
//! programs, a copied instruction removes the most executed calls where the loop makes the call in most
//! iterations, in a nest, where the callee is declared `inline`, and where it has few callers. Each of those
//! scales the room that a call is given.

use crate::cost::tuning::inlining::FEW_CASES;
use crate::cost::tuning::inlining::{DEEPEST, HINT, LARGEST_CALLEE, LEAST_SHARE, ROOM};
use crate::llvm::{Callee, Function, Inst, Opcode};

/// Callers that are counted. With so many, the room is less than LLVM's inliner has already given.
const MOST_CALLERS: usize = 64;

/// Whether a callee of this [`size`] is worth a copy at the call.
pub fn pays(function: Function, call: Inst, callee: Callee, size: usize) -> bool {
    let room = room(function, call, callee);
    // Frequencies take long to compute, and few calls get as far.
    !call.is_cold_call() && !callee.has_attribute("optsize") && size as f64 <= room && {
        let share = share_of_iterations(function, call);
        share >= LEAST_SHARE.get() && size as f64 <= room * share
    }
}

/// The instructions that the copy may have, if the call runs in each iteration of its loop.
fn room(function: Function, call: Inst, callee: Callee) -> f64 {
    let loops = function.loop_headers_around(call.block()).take(DEEPEST.get());
    let hint = if callee.has_attribute("inlinehint") { HINT.get() } else { 1.0 };
    // A local function goes with its last call.
    let copies = callee.count_uses(MOST_CALLERS) - usize::from(callee.is_local());
    ROOM.get() * loops.count() as f64 * hint / (copies.max(1) as f64).sqrt()
}

fn share_of_iterations(function: Function, call: Inst) -> f64 {
    let Some(header) = function.loop_header(call.block()) else { return 0.0 };
    let iterations = function.block_frequency(header).max(f64::MIN_POSITIVE);
    (function.block_frequency(call.block()) / iterations).min(1.0)
}

/// About the machine instructions of the callee, unless it is too large for any call.
pub fn size(callee: Callee) -> Option<usize> {
    use Opcode::*;
    let is_code = |inst: &Inst| match inst.opcode() {
        Phi | GetElementPtr | Alloca | ExtractValue | InsertValue => false,
        Br => inst.condition().is_some(),
        _ => !inst.is_annotation(),
    };
    // Each case of a switch is a comparison, or a word in a table.
    let weight = |inst: Inst| match inst.opcode() {
        Switch => {
            1 + inst.block().successors().skip(FEW_CASES.get()).take(LARGEST_CALLEE.get()).count()
        }
        _ => 1,
    };
    let add = |size, more| Some(size + more).filter(|&size| size <= LARGEST_CALLEE.get());
    callee.insts().filter(is_code).map(weight).try_fold(0, add)
}
