//! The edges on which a clearing has had nothing to clear: its length is zero or impossibly large,
//! or its allocation has failed.

use dde_graph::Node;
use inkwell::IntPredicate;

use crate::budget::{Budget, Budgeted};
use crate::cfg::Cfg;
use crate::llvm::{Inst, Intrinsic, Opcode, Value};

/// How far a length or a condition is taken apart.
const MOST_DEPTH: usize = 4;
/// A negative 32-bit count times less than this stays negative in 64 bits.
const LARGEST_SCALE: i64 = 1 << 31;

/// A value whose being zero leaves nothing to clear.
struct Factor {
    value: Value,
    /// Were it negative, the length would be half the address space or more.
    is_never_negative: bool,
}

/// `clearing` is a `memset` or a `calloc`. It dominates the edges.
pub fn find(cfg: &Cfg, clearing: Inst, budget: &Budget) -> Budgeted<Vec<(Node, Node)>> {
    let mut factors = Vec::new();
    if clearing.intrinsic() == Intrinsic::MemSet {
        add_factors(clearing.operand(2), &mut factors);
    } else {
        factors.push(Factor { value: *clearing, is_never_negative: false });
        add_factors(clearing.operand(0), &mut factors);
        add_factors(clearing.operand(1), &mut factors);
    }

    let home = cfg.node_of(clearing).expect("every block is reachable");
    let mut edges = Vec::new();
    let mut tests: Vec<_> = factors.iter().map(|factor| (factor.value, 0)).collect();
    while let Some((value, depth)) = tests.pop() {
        for user in value.users() {
            budget.spend(1)?;
            match (user.opcode(), cfg.node_of(user)) {
                (Opcode::Br, Some(from))
                    if cfg.succs(from).len() == 2 && cfg.dominates(home, from) =>
                {
                    for (outcome, to) in [true, false].into_iter().zip(user.block().successors()) {
                        if implies_empty(value, outcome, &factors, MOST_DEPTH) {
                            edges.extend(cfg.node(to).map(|to| (from, to)));
                        }
                    }
                }
                (Opcode::ICmp | Opcode::And | Opcode::Or | Opcode::Select, _)
                    if depth < MOST_DEPTH && user.ty().int_width() == Some(1) =>
                {
                    tests.push((*user, depth + 1));
                }
                _ => {}
            }
        }
    }
    edges.sort_unstable();
    edges.dedup();
    Ok(edges)
}

fn add_factors(length: Value, factors: &mut Vec<Factor>) {
    let is_wide = length.ty().int_width() == Some(64);
    factors.push(Factor { value: length, is_never_negative: is_wide });
    // `length` is `value` times `scale`, as long as that is known.
    let (mut value, mut scale) = (length, Some(1i64).filter(|_| is_wide));
    for _ in 0..MOST_DEPTH {
        let Some(inst) = value.as_inst() else { return };
        let by = || inst.operand(1).as_int().filter(|by| (1..LARGEST_SCALE).contains(by));
        let mut is_never_negative = false;
        scale = match inst.opcode() {
            Opcode::Mul => scale.zip(by()).map(|(scale, by)| scale * by),
            Opcode::Shl => scale.zip(by().filter(|&by| by < 32)).map(|(scale, by)| scale << by),
            Opcode::ZExt => None,
            Opcode::SExt => {
                is_never_negative = scale.is_some() && inst.operand(0).ty().int_width() <= Some(32);
                None
            }
            _ => return,
        }
        .filter(|&scale| scale < LARGEST_SCALE);
        value = inst.operand(0);
        factors.push(Factor { value, is_never_negative });
    }
}

/// Whether there is nothing to clear if `condition` comes out as `outcome`.
fn implies_empty(condition: Value, outcome: bool, factors: &[Factor], depth: usize) -> bool {
    let Some(inst) = condition.as_inst().filter(|_| depth > 0) else { return false };
    let (is_or, other) = match inst.opcode() {
        Opcode::ICmp => return compares_as_empty(inst, outcome, factors),
        Opcode::Or => (true, 1),
        Opcode::And => (false, 1),
        Opcode::Select if inst.operand(1).as_int().is_some_and(|c| c != 0) => (true, 2),
        Opcode::Select if inst.operand(2).is_zero() => (false, 1),
        _ => return false,
    };
    let mut parts =
        [0, other].into_iter().map(|i| implies_empty(inst.operand(i), outcome, factors, depth - 1));
    // A true `or` and a false `and` do not say which of their parts decided.
    if is_or == outcome { parts.all(|implies| implies) } else { parts.any(|implies| implies) }
}

fn compares_as_empty(compare: Inst, outcome: bool, factors: &[Factor]) -> bool {
    let bound = if compare.operand(1).is_zero() { Some(0) } else { compare.operand(1).as_int() };
    let mut compared = factors.iter().filter(|factor| factor.value == compare.operand(0));
    compared.any(|factor| match (compare.int_predicate(), bound, outcome) {
        (Some(IntPredicate::EQ), Some(0), true) | (Some(IntPredicate::NE), Some(0), false) => true,
        (Some(IntPredicate::SLT), Some(1), true) | (Some(IntPredicate::SGT), Some(0), false) => {
            factor.is_never_negative
        }
        _ => false,
    })
}
