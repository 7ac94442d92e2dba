//! The equations of LLVM's instructions: their values, their identities and their edges.

use dde_graph::combine::{Domain, Edge, Facts, NodeId, Operand};
use smallvec::SmallVec;

use super::lattice::{Certainty, Constant, Lattice};
use super::widening::Widening;
use crate::llvm::{Function, Opcode, Range, Relation, Value};
use crate::passes::sea::graph::{Graph, Meaning, Operation};

/// The parts of the analysis that are switched on.
#[derive(Clone, Copy)]
pub struct Analyses {
    pub constants: bool,
    pub ranges: bool,
    pub reachability: bool,
    pub congruence: bool,
}

pub struct Equations<'a> {
    pub function: Function,
    pub graph: &'a Graph,
    pub analyses: Analyses,
    pub widening: Widening,
}

impl Domain for Equations<'_> {
    type Value = Lattice;
    type Constant = Constant;
    const UNDEFINED: Lattice = Lattice::Undefined;

    fn meet(&self, a: Lattice, b: Lattice) -> Lattice {
        a.meet(b)
    }

    fn widen(&self, node: NodeId, old: Lattice, new: Lattice, falls: u32) -> Lattice {
        let is_tracked = match new.constant() {
            Some(_) => {
                self.analyses.constants || matches!(self.graph.meanings[node], Meaning::Given(_))
            }
            None => self.analyses.ranges || new == Lattice::Undef,
        };
        if is_tracked {
            self.widening.widen(self.graph, node, old, new, falls)
        } else {
            Lattice::Unknown
        }
    }

    fn constant(value: Lattice) -> Option<Constant> {
        value.constant()
    }

    fn evaluate(&self, node: NodeId, facts: Facts<Self>) -> Lattice {
        let operands = self.graph.operands(node);
        let range = |index: usize| self.range(operands[index], facts);
        let narrowed = |allowed: Range| {
            Lattice::of_range(range(0).intersection(allowed), certainty(operands, facts))
        };
        match self.graph.meanings[node] {
            Meaning::Given(value) if value.is_constant() => Lattice::of_constant(value),
            Meaning::Given(value) => declared(value),
            Meaning::Effect(inst) => declared(*inst),
            Meaning::Memory | Meaning::Phi(_) | Meaning::Branch => Lattice::Unknown,
            Meaning::Cases => select(operands, facts),
            Meaning::Operation(Operation { opcode: Opcode::Select, .. })
                if self.graph.widths[operands[0].node].is_some() =>
            {
                select(operands, facts)
            }
            Meaning::Operation(operation) => self.operate(operation, operands, facts),
            _ if is_any_undefined(operands, facts) => Lattice::Undefined,
            Meaning::Within(allowed) => narrowed(allowed),
            Meaning::Related(relation) => narrowed(range(1).allowed_by(relation)),
            Meaning::Inverse(Opcode::Add) => narrowed(range(1).minus(range(2))),
            Meaning::Inverse(_) => narrowed(range(1).truncate(range(0).width())),
        }
    }

    fn identity(&self, node: NodeId, facts: Facts<Self>) -> Option<NodeId> {
        use Opcode::*;
        let operation = self.graph.floating(node)?;
        let is_zero = |operand| facts.value(operand).is_zero();
        let is_one = |operand| facts.value(operand).as_int() == Some(1);
        let same = match (operation.opcode, self.graph.operands(node)) {
            (Add | Sub | Or | Xor | Shl | LShr | AShr, &[x, zero]) if is_zero(zero) => x,
            (Add | Or | Xor, &[zero, x]) if is_zero(zero) => x,
            (Mul | UDiv | SDiv, &[x, one]) if is_one(one) => x,
            (Mul, &[one, x]) if is_one(one) => x,
            (And | Or, &[x, y]) if facts.are_congruent(x, y) => x,
            (And, &[x, mask] | &[mask, x]) if self.is_within_mask(x, mask, facts) => x,
            (URem, &[x, y]) if self.always(x, Relation::Ult, y, facts) => x,
            (Select, &[condition, x, _]) if is_one(condition) => x,
            (Select, &[condition, _, x]) if is_zero(condition) => x,
            (Select, &[_, x, y]) if facts.are_congruent(x, y) => x,
            (GetElementPtr, &[base, ref indices @ ..])
                if indices.iter().all(|&index| is_zero(index))
                    && operation.inst.ty() == operation.inst.operand(0).ty() =>
            {
                base
            }
            (Call, &[a, b, _]) => {
                let relation = operation.inst.min_max_relation()?;
                let wins =
                    |&(x, y): &_| facts.are_congruent(x, y) || self.always(x, relation, y, facts);
                [(a, b), (b, a)].into_iter().find(wins)?.0
            }
            _ => return None,
        };
        Some(same.node)
    }

    fn may_take(&self, branch: NodeId, edge: Edge, facts: Facts<Self>) -> bool {
        let graph = self.graph;
        let condition = graph.operands(branch).first().filter(|_| self.analyses.reachability);
        // A branch on undef is undefined, but we leave it all its edges.
        let Some(Lattice::Int(range, _)) = condition.map(|&it| facts.value(it)) else {
            return true;
        };
        let possible_cases = |edge: Edge| {
            graph.choices[edge].cases.iter().filter(|&&case| range.contains(case)).count()
        };
        let all_cases = || graph.edges_out(graph.source(edge)).iter().map(|&it| possible_cases(it));
        possible_cases(edge) > 0
            || (graph.choices[edge].is_default && all_cases().sum::<usize>() as u64 <= range.span())
    }
}

impl Equations<'_> {
    fn operate(&self, operation: Operation, operands: &[Operand], facts: Facts<Self>) -> Lattice {
        let Operation { inst, opcode, relation, .. } = operation;
        let compares_ranges = relation.is_some() && self.graph.widths[operands[0].node].is_some();
        if (operation.has_range_rule || compares_ranges) && is_any_undefined(operands, facts) {
            return Lattice::Undefined;
        }
        match (opcode, operands) {
            // `x - x`, `x ^ x` and `x == x` are the same for every `x`.
            (Opcode::Sub | Opcode::Xor | Opcode::ICmp, &[a, b])
                if self.analyses.congruence && facts.are_congruent(a, b) =>
            {
                return self.fold(operation, &[inst.operand(0).ty().zero(); 2]);
            }
            (Opcode::Mul | Opcode::And, &[a, b])
                if facts.value(a).is_zero() || facts.value(b).is_zero() =>
            {
                return Lattice::of_constant(inst.ty().zero());
            }
            _ => {}
        }

        let certainty = certainty(operands, facts);
        if let Some(relation) = relation.filter(|_| compares_ranges) {
            let [a, b] = [operands[0], operands[1]].map(|operand| self.range(operand, facts));
            let truth = [relation.negated(), relation].iter().position(|&it| a.always(it, b));
            let known = |truth| Lattice::Int(Range::single(1, truth as u64), certainty);
            return truth.map_or(Lattice::Unknown, known);
        }
        let mut bounds = Lattice::Unknown;
        if operation.has_range_rule {
            let integers = operands.iter().filter(|it| self.graph.widths[it.node].is_some());
            let ranges: SmallVec<[Range; 2]> = integers.map(|&it| self.range(it, facts)).collect();
            let range = inst.range_from(&ranges);
            if !range.is_empty() {
                bounds = Lattice::of_range(range, certainty);
            }
        }
        if bounds.constant().is_some() {
            return bounds;
        }
        match self.fold_constants(operation, operands, facts) {
            Lattice::Unknown if bounds != Lattice::Unknown => bounds,
            Lattice::Unknown if matches!(opcode, Opcode::Load | Opcode::Call) => declared(*inst),
            folded if certainty == Certainty::ByChoice => folded.by_choice(),
            folded => folded,
        }
    }

    fn fold_constants(
        &self,
        operation: Operation,
        operands: &[Operand],
        facts: Facts<Self>,
    ) -> Lattice {
        let operands = &operands[..operands.len() - usize::from(operation.reads_memory)];
        // A vector or a structure is built by inserting into undef.
        let is_known = |(position, operand): (usize, &Operand)| match facts.value(*operand) {
            Lattice::Undef => match operation.opcode {
                Opcode::InsertElement | Opcode::InsertValue => position == 0,
                Opcode::ShuffleVector => position == 1,
                _ => false,
            },
            value => value.constant().is_some(),
        };
        if !operands.iter().enumerate().all(is_known) {
            return Lattice::Unknown;
        }
        let constant =
            |(operand, original): (&Operand, Value)| match facts.value(*operand).constant() {
                Some(constant) => Some(constant.to_value(original.ty())),
                None => Some(original).filter(|original| original.is_undef()),
            };
        let constants = operands.iter().zip(operation.inst.operands()).map(constant);
        let Some(mut constants) = constants.collect::<Option<SmallVec<[Value; 4]>>>() else {
            return Lattice::Unknown;
        };
        if operation.is_swapped {
            constants.swap(0, 1);
        }
        self.fold(operation, &constants)
    }

    fn fold(&self, operation: Operation, constants: &[Value]) -> Lattice {
        let folded = self.function.fold(operation.inst, constants).filter(|it| !it.is_undef());
        folded.map_or(Lattice::Unknown, Lattice::of_constant)
    }

    fn range(&self, operand: Operand, facts: Facts<Self>) -> Range {
        facts.value(operand).range(self.graph.widths[operand.node].expect("it is an integer"))
    }

    /// The range that an integer is in whatever undef turns out to be.
    fn certain_range(&self, operand: Operand, facts: Facts<Self>) -> Option<Range> {
        let value = facts.value(operand);
        let is_certain = value.certainty() == Certainty::Always;
        Some(value.range(self.graph.widths[operand.node]?)).filter(|_| is_certain)
    }

    fn always(&self, a: Operand, relation: Relation, b: Operand, facts: Facts<Self>) -> bool {
        let ranges = self.certain_range(a, facts).zip(self.certain_range(b, facts));
        ranges.is_some_and(|(a, b)| a.always(relation, b))
    }

    /// Whether `mask` is a run of low bits that covers `x`.
    fn is_within_mask(&self, x: Operand, mask: Operand, facts: Facts<Self>) -> bool {
        let is_low_bits = |bits: u64| bits & bits.wrapping_add(1) == 0;
        facts.value(mask).as_int().is_some_and(is_low_bits)
            && self.always(x, Relation::Ule, mask, facts)
    }
}

fn select(operands: &[Operand], facts: Facts<Equations>) -> Lattice {
    let [condition, then, otherwise] = [0, 1, 2].map(|index| facts.value(operands[index]));
    let value = match condition.as_int() {
        Some(0) => otherwise,
        Some(_) => then,
        None if condition == Lattice::Undefined => condition,
        None => then.meet(otherwise),
    };
    // Unlike a branch, a select may test undef, and its arm then sees another value than it tested.
    let is_narrowed = operands[1..].iter().any(|arm| arm.view != arm.node);
    if is_narrowed || condition.certainty() == Certainty::ByChoice {
        value.by_choice()
    } else {
        value
    }
}

/// A promise of one value alone is left out, since what makes the promise may not be replaceable.
fn declared(value: Value) -> Lattice {
    let range = value.declared_range().filter(|it| !it.is_empty() && it.as_single().is_none());
    range.map_or(Lattice::Unknown, |range| Lattice::of_range(range, Certainty::Always))
}

fn certainty(operands: &[Operand], facts: Facts<Equations>) -> Certainty {
    let of_each = operands.iter().map(|&operand| facts.value(operand).certainty());
    of_each.max().unwrap_or(Certainty::Always)
}

fn is_any_undefined(operands: &[Operand], facts: Facts<Equations>) -> bool {
    operands.iter().any(|&operand| facts.value(operand) == Lattice::Undefined)
}
