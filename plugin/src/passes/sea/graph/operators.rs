//! Numbers for operators: two instructions get the same one if they differ only in their operands,
//! and in the flags and metadata that merging them intersects.

use dde_graph::combine::Kind;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Operation;
use crate::llvm::{Inst, Opcode, Relation, Type, Value};

/// How many operators of one key an instruction is compared with, the latest first.
const MOST_COMPARISONS: usize = 32;

type Key = (Opcode, Option<Relation>, Type, usize, Option<Value>);

#[derive(Default)]
pub struct Operators {
    /// An example of each operator, and its number.
    known: FxHashMap<Key, SmallVec<[(Inst, u32); 1]>>,
    count: u32,
}

impl Operators {
    pub fn kind_of(&mut self, operation: Operation, operand_count: usize) -> Kind {
        let Operation { inst, opcode, relation, .. } = operation;
        let callee = inst.callee().filter(|callee| callee.is_constant());
        let key = (opcode, relation, inst.ty(), operand_count, callee);
        let known = self.known.entry(key).or_default();
        // The key says all about a comparison, and its operands may have been exchanged.
        let is_same = |other: Inst| relation.is_some() || inst.is_same_operation(other);
        let found = known.iter().rev().take(MOST_COMPARISONS).find(|(other, _)| is_same(*other));
        let operator = found.map(|&(_, operator)| operator).unwrap_or_else(|| {
            self.count += 1;
            known.push((inst, self.count));
            self.count
        });
        let commutative = match relation {
            Some(relation) => relation == relation.swapped(),
            None => inst.may_swap_operands(),
        };
        Kind::Operation { operator, commutative }
    }
}
