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
use super::summary::{Step, Summary};
use crate::cfg::Cfg;
use crate::legality::Mobility;
use crate::llvm::{Function, Inst, Value};

/// How many blocks and steps a witness is looked for in, in each direction.
const REACH: usize = 40;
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
    summary: &Summary,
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
            let search = Search { cfg, summary, address, size: occurrence.size? };
            let next = to.as_ref().map_or(cfg.succs(from), std::slice::from_ref);
            let alignment = search.below(next).or_else(|| search.above(from))?;
            Some(Speculation { alignment: Some(alignment.min(inst.alignment())) })
        }
    }
}

/// A search for witnesses. It gives the alignment that all of them prove.
struct Search<'a> {
    cfg: &'a Cfg,
    summary: &'a Summary,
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
        let (mut least, mut allowance) = (u32::MAX, REACH);
        while let Some(node) = worklist.pop() {
            if self.is_defined_in(node) {
                return None;
            }
            match self.scan(self.summary.steps(node).iter(), &mut allowance) {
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
        let (mut least, mut allowance, mut next) = (u32::MAX, REACH, 0);
        while let Some(&node) = nodes.get(next) {
            next += 1;
            match self.scan(self.summary.steps(node).iter().rev(), &mut allowance) {
                Some(Finding::Witness { alignment }) => least = least.min(alignment),
                None if self.is_defined_in(node) => return None,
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

    /// Past its definition, a value is that of another iteration.
    fn is_defined_in(&self, node: Node) -> bool {
        let mut definitions = self.address.values().filter_map(Value::as_inst);
        definitions.any(|inst| inst.block() == self.cfg.block(node))
    }

    fn scan<'s>(
        &self,
        mut steps: impl Iterator<Item = &'s Step>,
        allowance: &mut usize,
    ) -> Option<Finding> {
        *allowance = allowance.saturating_sub(1);
        steps.find_map(|step| {
            *allowance = allowance.saturating_sub(1);
            let traits = step.traits();
            let may_allocate_or_free = traits.writes && step.place.is_none();
            if *allowance == 0
                || may_allocate_or_free
                || traits.is_barrier
                || traits.may_not_continue
            {
                return Some(Finding::Obstacle);
            }
            self.alignment_proven_by(step).map(|alignment| Finding::Witness { alignment })
        })
    }

    fn alignment_proven_by(&self, step: &Step) -> Option<u32> {
        let (function, access, place) = (self.cfg.function, step.inst, step.place?);
        let distance = self.address.distance_to(place.address)?;
        if distance + place.size? < self.size || access.is_erased() {
            return None;
        }
        let is_earlier_field = || {
            self.address.index.is_none()
                && self.address.offset >= 0
                && self.address.offset + distance < LARGEST_RECORD
                && is_in_bounds_of(function, access, self.address)
        };
        let common = (distance | i64::from(access.alignment())).trailing_zeros();
        (distance <= 0 || is_earlier_field()).then_some(1 << common)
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
