//! A cheap test that spares most instructions the search: is there anything to be redundant with?
//!
//! It only saves time. A wrong yes costs a search, and a wrong no a missed change.

use dde_graph::Node;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::address::Address;
use super::expression::{Expression, Occurrence};
use crate::cfg::Cfg;
use crate::llvm::{Function, Inst, Opcode, Value};

/// How many instructions are tried as the twin of one expression.
const MOST_TWINS: usize = 24;
/// Through how many edges of phis an expression is translated.
const MOST_TRANSLATIONS: usize = 8;

/// The loads and stores of a function, by address.
#[derive(Default)]
pub struct Candidates {
    accesses: FxHashMap<Address, SmallVec<[Inst; 2]>>,
}

impl Candidates {
    pub fn new(cfg: &Cfg) -> Self {
        let mut this = Self::default();
        for inst in cfg.nodes().flat_map(|node| cfg.block(node).insts()) {
            this.add(cfg.function, inst);
        }
        this
    }
    /// Lists a load or store under the address that it has now. Other instructions are found
    /// through the use lists of their operands.
    pub fn add(&mut self, function: Function, inst: Inst) {
        if matches!(inst.opcode(), Opcode::Load | Opcode::Store) {
            self.accesses.entry(Address::of(function, inst)).or_default().push(inst);
        }
    }

    pub fn may_be_redundant(&self, cfg: &Cfg, occurrence: &Occurrence, node: Node) -> bool {
        let header = cfg.loop_header(node);
        // Outside loops, only what comes earlier in reverse postorder can reach the occurrence.
        let may_reach = |twin: Inst| {
            twin != occurrence.inst
                && (header.is_some() || cfg.node_of(twin).is_some_and(|home| home <= node))
        };
        header.is_some_and(|header| is_invariant(cfg, &occurrence.expression, header))
            || self.has_twin(occurrence, &occurrence.expression, may_reach)
            || self.has_twin_beyond_phis(cfg, occurrence)
    }

    fn has_twin(
        &self,
        occurrence: &Occurrence,
        expression: &Expression,
        may_reach: impl Fn(Inst) -> bool,
    ) -> bool {
        let is_twin = |other: Inst| {
            !other.is_erased() && may_reach(other) && occurrence.is_provided_by(other, expression)
        };
        if let Some(address) = expression.address() {
            let listed = self.accesses.get(&address).map_or(&[][..], |listed| listed);
            listed.len() > MOST_TWINS || listed.iter().copied().any(is_twin)
        } else if let Some(operand) = expression.values().find(|value| !value.is_constant()) {
            let users = operand.users().take(MOST_TWINS);
            users.filter(|user| user.opcode() == occurrence.opcode).any(is_twin)
        } else {
            occurrence.opcode == Opcode::Call
        }
    }

    fn has_twin_beyond_phis(&self, cfg: &Cfg, occurrence: &Occurrence) -> bool {
        let mut worklist = SmallVec::<[Expression; 4]>::new();
        let mut translations = 0;
        let mut phi = lowest_phi(cfg, &occurrence.expression);
        let mut expression = None;
        loop {
            for (_, pred) in phi.into_iter().flat_map(Inst::incoming) {
                translations += 1;
                if translations > MOST_TRANSLATIONS {
                    return false;
                }
                let (below, block) = (expression.as_ref(), phi.map_or(pred, Inst::block));
                let above =
                    below.unwrap_or(&occurrence.expression).translated(cfg.function, block, pred);
                if self.has_twin(occurrence, &above, |_| true) {
                    return true;
                }
                // Going round a loop once is enough.
                if cfg.node(pred) < cfg.node(block) {
                    worklist.push(above);
                }
            }
            let Some(next) = worklist.pop() else { return false };
            phi = lowest_phi(cfg, &next);
            expression = Some(next);
        }
    }
}

/// The nearest users of `inst`, among them the accesses whose address changes if it is replaced.
pub fn addressed_through(inst: Inst) -> Vec<Inst> {
    const MOST_USERS: usize = 64;
    let mut users: Vec<Inst> = inst.users().take(MOST_USERS).collect();
    let mut next = 0;
    while let Some(&user) = users.get(next) {
        next += 1;
        if matches!(
            user.opcode(),
            Opcode::GetElementPtr | Opcode::SExt | Opcode::ZExt | Opcode::Add
        ) {
            users.extend(user.users().take(MOST_USERS - users.len()));
        }
    }
    users
}

/// A phi of the block that a search upward would meet first, unless it would meet another operand's
/// definition before.
fn lowest_phi(cfg: &Cfg, expression: &Expression) -> Option<Inst> {
    let definitions = || expression.values().filter_map(Value::as_inst);
    definitions().find(|inst| inst.is_phi())?;
    definitions().max_by_key(|&inst| (cfg.node_of(inst), !inst.is_phi())).filter(|i| i.is_phi())
}

fn is_invariant(cfg: &Cfg, expression: &Expression, header: Node) -> bool {
    let mut definitions = expression.values().filter_map(Value::as_inst);
    definitions.all(|inst| cfg.node_of(inst).is_some_and(|home| !cfg.dominates(header, home)))
}
