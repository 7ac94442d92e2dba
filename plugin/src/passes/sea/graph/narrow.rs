//! Views, which are the pi nodes of extended SSA form: what a condition says about an integer, for
//! the uses that the condition guards.
//!
//! A view holds below an edge that is the only way into its target, on an edge into a phi, and in
//! the arm of a select. It sharpens the lattice value that a use reads, and never its class.
//! Branching on poison is undefined, and a select on poison is poison, so a view need not hold
//! when its condition is poison.

use cranelift_entity::SecondaryMap;
use cranelift_entity::packed_option::PackedOption;
use dde_graph::combine::{Edge, Kind, NodeId, Operand, Region};

use super::{Graph, Meaning, Operands, Operation};
use crate::analysis::facts::implied_operands;
use crate::llvm::{Opcode, Range};

/// How many operations deep a condition is taken apart, and a value is evaluated anew.
const DEPTH: u32 = 3;
/// How many nested conditions one step is split by.
const MOST_SPLITS: u32 = 2;

/// Whether the operation is one by which a counter steps.
pub(super) fn is_step(opcode: Opcode) -> bool {
    matches!(opcode, Opcode::Add | Opcode::Sub | Opcode::Mul | Opcode::Shl | Opcode::LShr)
}

/// The sharpest view of each node at the place that is being built.
#[derive(Default)]
pub(super) struct Views {
    current: SecondaryMap<NodeId, PackedOption<NodeId>>,
    trail: Vec<(NodeId, PackedOption<NodeId>)>,
}

impl Views {
    pub fn of(&self, node: NodeId) -> Operand {
        Operand { node, view: self.current[node].expand().unwrap_or(node) }
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn forget_since(&mut self, mark: usize) {
        for (node, view) in self.trail.drain(mark..).rev() {
            self.current[node] = view;
        }
    }

    fn set(&mut self, node: NodeId, view: NodeId) {
        self.trail.push((node, std::mem::replace(&mut self.current[node], view.into())));
    }
}

/// Adds views to the region that is being built.
pub(super) struct Narrowing<'a> {
    pub graph: &'a mut Graph,
    pub views: &'a mut Views,
    pub region: Region,
}

impl Narrowing<'_> {
    /// Adds the views that hold once the edge is taken.
    pub fn assume_taken(&mut self, edge: Edge, condition: NodeId) {
        let choice = &self.graph.choices[edge];
        if choice.is_default || choice.cases.is_empty() {
            return;
        }
        let width = self.graph.widths[condition].expect("it is an integer");
        let singles = choice.cases.iter().map(|&case| Range::single(width, case));
        let range = singles.reduce(Range::union).expect("there are cases");
        match range.as_single() {
            // A view of a condition says that it is decided.
            None if range.is_full() => {}
            Some(truth) if width == 1 => self.assume(condition, truth == 1, DEPTH),
            _ => self.narrow(condition, Meaning::Within(range), None, DEPTH),
        }
    }

    /// A use of `node` that matters only if `condition` has this truth.
    pub fn view_if(&mut self, condition: NodeId, truth: bool, node: NodeId) -> Operand {
        if !self.graph.can_narrow(node) {
            return node.into();
        }
        let mark = self.views.mark();
        self.assume(condition, truth, DEPTH);
        let operand = self.revisit(node);
        self.views.forget_since(mark);
        operand
    }

    /// LLVM turns `if (x < 8) x++` into `x + (x < 8)`. This views such a step case by case.
    pub fn split_into_cases(&mut self, step: NodeId) {
        if self.condition_within(step, DEPTH).is_some() {
            let cases = self.by_cases(step, MOST_SPLITS);
            self.views.set(step, cases.view);
        }
    }

    fn by_cases(&mut self, node: NodeId, splits: u32) -> Operand {
        let Some(condition) = self.condition_within(node, DEPTH).filter(|_| splits > 0) else {
            return self.revisit(node);
        };
        let [then, otherwise] = [true, false].map(|truth| {
            let mark = self.views.mark();
            self.assume(condition, truth, DEPTH);
            let case = self.by_cases(node, splits - 1);
            self.views.forget_since(mark);
            case
        });
        let operands = [self.views.of(condition), then, otherwise];
        self.view(node, Meaning::Cases, &operands)
    }

    /// An undecided condition that the value of the node is computed from, and is poison with.
    fn condition_within(&self, node: NodeId, depth: u32) -> Option<NodeId> {
        let operation = self.graph.floating(node).filter(|_| depth > 0)?;
        let within = |operand: &Operand| self.condition_within(operand.node, depth - 1);
        match (operation.opcode, self.graph.operands(node)) {
            (Opcode::Select | Opcode::ZExt | Opcode::SExt, [condition, arms @ ..])
                if self.graph.widths[condition.node] == Some(1) =>
            {
                match self.graph.meanings[self.views.of(condition.node).view] {
                    Meaning::Within(truth) => within(arms.get(usize::from(truth.contains(0)))?),
                    _ => Some(condition.node),
                }
            }
            // An earlier step has cases of its own.
            (Opcode::Add | Opcode::Sub, _) if depth < DEPTH => None,
            (_, operands) if operation.has_range_rule => operands.iter().find_map(within),
            _ => None,
        }
    }

    /// A use of a node that was computed before the latest views of its operands were known.
    pub fn revisit(&mut self, node: NodeId) -> Operand {
        self.revisit_within(node, DEPTH + 1)
    }

    fn revisit_within(&mut self, node: NodeId, depth: u32) -> Operand {
        let current = self.views.of(node);
        let is_open = depth > 0 && current.view == node && self.graph.widths[node].is_some();
        let Some(operation) = self.graph.floating(node).filter(|_| is_open) else { return current };
        let old = Operands::from_slice(self.graph.operands(node));
        let is_decided = operation.opcode == Opcode::Select && self.views.of(old[0].node) != old[0];
        if !operation.has_range_rule && !is_decided {
            return current;
        }
        let new: Operands = old.iter().map(|it| self.revisit_within(it.node, depth - 1)).collect();
        if new == old {
            return current;
        }
        self.view(node, Meaning::Operation(operation), &new)
    }

    fn assume(&mut self, condition: NodeId, truth: bool, depth: u32) {
        self.narrow(condition, Meaning::Within(Range::single(1, truth.into())), None, 0);
        let Some(operation) = self.graph.floating(condition) else { return };
        let operands = Operands::from_slice(self.graph.operands(condition));
        match (operation.opcode, operation.relation, &operands[..]) {
            (_, Some(relation), &[a, b]) => {
                let relation = if truth { relation } else { relation.negated() };
                let [a, b] = [a, b].map(|operand| self.views.of(operand.node));
                self.narrow(a.node, Meaning::Related(relation), Some(b), DEPTH);
                self.narrow(b.node, Meaning::Related(relation.swapped()), Some(a), DEPTH);
            }
            _ if depth == 0 => {}
            (Opcode::Xor, _, &[a, b])
                if self.graph.literal(b.node).is_some_and(|bits| bits != 0) =>
            {
                self.assume(a.node, !truth, depth - 1)
            }
            _ => {
                for index in implied_operands(operation.inst, truth).into_iter().flatten() {
                    self.assume(operands[index as usize].node, truth, depth - 1);
                }
            }
        }
    }

    /// Adds a view of `node`, and of the value that it extends or is an offset from.
    fn narrow(&mut self, node: NodeId, meaning: Meaning, other: Option<Operand>, depth: u32) {
        if !self.graph.can_narrow(node) {
            return;
        }
        let mut operands: Operands = [self.views.of(node)].into_iter().chain(other).collect();
        if let Meaning::Inverse(Opcode::Add) = meaning {
            operands.push(self.graph.operands(operands[1].node)[1]);
        }
        let view = self.view(node, meaning, &operands).view;
        self.views.set(node, view);

        let Some(Operation { opcode, .. }) = self.graph.floating(node) else { return };
        let source = match (opcode, self.graph.operands(node)) {
            (Opcode::ZExt | Opcode::SExt, &[source]) => source,
            (Opcode::Add, &[source, offset]) if self.graph.literal(offset.node).is_some() => source,
            _ => return,
        };
        if depth > 0 {
            let result = Some(self.views.of(node));
            self.narrow(source.node, Meaning::Inverse(opcode), result, depth - 1);
        }
    }

    fn view(&mut self, node: NodeId, meaning: Meaning, operands: &[Operand]) -> Operand {
        let width = self.graph.widths[node];
        Operand { node, view: self.graph.add(self.region, Kind::View, meaning, width, operands) }
    }
}
