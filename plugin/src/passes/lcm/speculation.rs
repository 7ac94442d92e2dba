//! Whether an expression may be computed on a path that does not need it.
//!
//! Arithmetic may, unless it can trap; a store never may. A load may where its bytes are known to
//! exist: LLVM knows so, or every path from the point, or every path to it, has a *witness*. That
//! is an access to the same bytes, or to a later field of the same object, with nothing in between
//! that could allocate or free memory.

use dde_graph::Node;
use smallvec::{SmallVec, smallvec};

use super::address::{self, Address};
use super::expression::{Expression, Occurrence};
use crate::cfg::Cfg;
use crate::legality::{self, Mobility};
use crate::llvm::{Effects, Function, Inst, Opcode};

/// How far a witness is looked for, in each direction.
pub const MOST_INSTRUCTIONS: usize = 120;
/// A later field vouches for the bytes before it only in an object smaller than any page.
const LARGEST_RECORD: i64 = 4096;

/// Leave to compute an expression that is not anticipated.
#[derive(Clone, Copy)]
pub struct Speculation {
    /// For a load, the alignment that is known to hold.
    pub alignment: Option<u32>,
}

/// Asks about the edge from `from` to `to`, or about the bottom of `from`.
pub fn allowed(
    cfg: &Cfg,
    occurrence: &Occurrence,
    expression: &Expression,
    from: Node,
    to: Option<Node>,
) -> Option<Speculation> {
    let (function, inst) = (cfg.function, occurrence.inst);
    match *expression {
        Expression::Store(..) => None,
        // LLVM's answer holds for the operands that the instruction has now.
        Expression::Operation(_) => {
            let has_same_risk =
                !occurrence.opcode.is_division() || *expression == occurrence.expression;
            let is_safe = occurrence.mobility == Mobility::Pure
                && has_same_risk
                && function.is_safe_to_speculate(inst, None);
            is_safe.then_some(Speculation { alignment: None })
        }
        Expression::Load(address) => {
            if *expression == occurrence.expression
                && address.index.is_none()
                && function.is_safe_to_speculate(inst, None)
            {
                return Some(Speculation { alignment: None });
            }
            let search = Search { cfg, address, size: address::size_of(function, inst)? };
            let next = to.as_ref().map_or(cfg.succs(from), std::slice::from_ref);
            let alignment = search.below(next).or_else(|| search.above(from))?;
            Some(Speculation { alignment: Some(alignment.min(inst.alignment())) })
        }
    }
}

/// A search for witnesses. It gives the alignment that all of them prove.
struct Search<'a> {
    cfg: &'a Cfg,
    address: Address,
    size: i64,
}

enum Finding {
    Witness { alignment: u32 },
    Obstacle,
}

impl Search<'_> {
    /// A cycle without a witness may run for ever. It uses up the allowance, and so fails.
    fn below(&self, starts: &[Node]) -> Option<u32> {
        let mut worklist = SmallVec::<[Node; 8]>::from_slice(starts);
        let (mut least, mut allowance) = (u32::MAX, MOST_INSTRUCTIONS);
        while let Some(node) = worklist.pop() {
            match self.scan(self.cfg.block(node).insts(), &mut allowance) {
                Some(Finding::Witness { alignment }) => least = least.min(alignment),
                None if (1..=allowance).contains(&self.cfg.succs(node).len()) => {
                    worklist.extend_from_slice(self.cfg.succs(node));
                }
                _ => return None,
            }
        }
        Some(least)
    }

    fn above(&self, start: Node) -> Option<u32> {
        let mut nodes: SmallVec<[Node; 8]> = smallvec![start];
        let (mut least, mut allowance, mut next) = (u32::MAX, MOST_INSTRUCTIONS, 0);
        while let Some(&node) = nodes.get(next) {
            next += 1;
            match self.scan(self.cfg.block(node).insts_backward(), &mut allowance) {
                Some(Finding::Witness { alignment }) => least = least.min(alignment),
                None if (1..=allowance).contains(&self.cfg.preds(node).len()) => {
                    for pred in self.cfg.preds(node) {
                        if !nodes.contains(pred) {
                            nodes.push(*pred);
                        }
                    }
                }
                _ => return None,
            }
        }
        Some(least)
    }

    fn scan(
        &self,
        mut insts: impl Iterator<Item = Inst>,
        allowance: &mut usize,
    ) -> Option<Finding> {
        insts.find_map(|inst| {
            *allowance = allowance.saturating_sub(1);
            // Past its definition, a value is that of another iteration.
            if *allowance == 0 || self.address.values().any(|value| value == *inst) {
                return Some(Finding::Obstacle);
            }
            if !legality::concerns_memory(inst) {
                return None;
            }
            let may_allocate_or_free = inst.effects().contains(Effects::WRITES)
                && legality::mobility(inst) != Mobility::Writer;
            if may_allocate_or_free
                || legality::is_barrier(inst)
                || legality::may_not_continue(inst)
            {
                return Some(Finding::Obstacle);
            }
            self.alignment_proven_by(inst).map(|alignment| Finding::Witness { alignment })
        })
    }

    fn alignment_proven_by(&self, access: Inst) -> Option<u32> {
        if !matches!(access.opcode(), Opcode::Load | Opcode::Store) {
            return None;
        }
        let function = self.cfg.function;
        let distance = self.address.distance_to(Address::of(function, access))?;
        let reaches_our_end = distance + address::size_of(function, access)? >= self.size;
        let is_earlier_field = || {
            self.address.index.is_none()
                && self.address.offset >= 0
                && self.address.offset + distance < LARGEST_RECORD
                && is_in_bounds_of(function, access, self.address)
        };
        let common = (distance | i64::from(access.alignment())).trailing_zeros();
        (reaches_our_end && (distance <= 0 || is_earlier_field())).then_some(1 << common)
    }
}

/// Whether the access promises that the base of `address` points into the object that it touches.
fn is_in_bounds_of(function: Function, access: Inst, address: Address) -> bool {
    let mut pointer = address::pointer_of(access);
    while pointer != address.base {
        match function.address_step(pointer) {
            Some(step) if step.in_bounds => pointer = step.base,
            _ => return false,
        }
    }
    true
}
