//! A cheap test that spares most instructions the search: is there anything to be redundant with?
//!
//! It only saves time. A wrong yes costs a search, and a wrong no a missed change.

use dde_graph::Node;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::expression::{Expression, MOST_EQUIVALENTS, Occurrence};
use crate::analysis::cfg::Cfg;
use crate::llvm::{Inst, Opcode, Value};
use crate::memory::address::{self, Address};
use crate::memory::summary::{Step, Summary};

/// Through how many edges of phis an expression is translated.
const MOST_TRANSLATIONS: usize = 8;

/// The loads and stores of a function, by address.
#[derive(Default)]
pub struct Candidates {
    accesses: FxHashMap<Address, SmallVec<[(Inst, Node); 2]>>,
}

impl Candidates {
    pub fn new(cfg: &Cfg, summary: &Summary) -> Self {
        let mut this = Self::default();
        for node in cfg.nodes() {
            summary.steps(node).iter().for_each(|step| this.add(step, node));
        }
        this
    }

    /// Lists a load or store. Other instructions are found through their operands' use lists.
    pub fn add(&mut self, step: &Step, node: Node) {
        if let Some(place) = step.place {
            self.accesses.entry(place.address).or_default().push((step.inst, node));
        }
    }

    /// The first node in reverse postorder that is worth searching, if there is any.
    pub fn ceiling(&self, cfg: &Cfg, occurrence: &Occurrence, home: Node) -> Option<Node> {
        if self.has_equivalent_beyond_phis(cfg, occurrence) {
            return Some(cfg.entry());
        }
        let equivalents = self.equivalents(cfg, occurrence, &occurrence.expression);
        let others = equivalents
            .iter()
            .filter(|equivalent| equivalent.0 != occurrence.inst)
            .map(|equivalent| equivalent.1);
        // A later equivalent, or the occurrence itself, can only reach it round its loop.
        let block = cfg.block(home);
        let header = (occurrence.expression.definitions().all(|inst| inst.block() != block))
            .then(|| cfg.loop_header(home))
            .flatten()
            .filter(|&header| is_invariant(cfg, &occurrence.expression, header));
        others.filter(|&node| is_no_later(cfg, node, home)).chain(header).min()
    }

    fn equivalents(
        &self,
        cfg: &Cfg,
        occurrence: &Occurrence,
        expression: &Expression,
    ) -> SmallVec<[(Inst, Node); 4]> {
        let is_fit = |equivalent: Inst| match *expression {
            Expression::Store(_, value) => {
                let is_test = |user: Inst| user.ty().int_width() == Some(1) && value.is_constant();
                address::content_of(equivalent) == value
                    || equivalent.users().take(MOST_EQUIVALENTS).any(is_test)
            }
            _ => true,
        };
        match expression.address() {
            Some(address) => {
                let listed = self.accesses.get(&address).into_iter().flatten().copied();
                listed
                    .take(MOST_EQUIVALENTS)
                    .filter(|equivalent| !equivalent.0.is_erased() && is_fit(equivalent.0))
                    .collect()
            }
            // A call on constants has no use list to find its equivalents in.
            None if occurrence.opcode == Opcode::Call
                && expression.values().all(Value::is_constant) =>
            {
                [(cfg.block(cfg.entry()).terminator(), cfg.entry())].into_iter().collect()
            }
            None => {
                let equivalents = occurrence.equivalents_among_users(expression).into_iter();
                equivalents
                    .filter_map(|equivalent| Some((equivalent, cfg.node_of(equivalent)?)))
                    .collect()
            }
        }
    }

    fn has_equivalent_beyond_phis(&self, cfg: &Cfg, occurrence: &Occurrence) -> bool {
        let Some(phi) = lowest_phi(cfg, &occurrence.expression) else { return false };
        let mut worklist: SmallVec<[_; 4]> = SmallVec::new();
        worklist.push((phi, occurrence.expression.clone()));
        let mut translations = 0;
        while let Some((phi, below)) = worklist.pop() {
            for (_, pred) in phi.incoming().take(MOST_TRANSLATIONS - translations) {
                translations += 1;
                let above = below.translated(cfg.function, phi.block(), pred);
                if !self.equivalents(cfg, occurrence, &above).is_empty() {
                    return true;
                }
                worklist.extend(lowest_phi(cfg, &above).map(|phi| (phi, above)));
            }
        }
        false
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

/// The definition of an operand that a search upward would meet first, if that is a phi.
fn lowest_phi(cfg: &Cfg, expression: &Expression) -> Option<Inst> {
    expression.definitions().find(|inst| inst.is_phi())?;
    expression
        .definitions()
        .max_by_key(|&inst| (cfg.node_of(inst), !inst.is_phi()))
        .filter(|i| i.is_phi())
}

fn is_invariant(cfg: &Cfg, expression: &Expression, header: Node) -> bool {
    // A definition either dominates the loop or lies in it, so the order tells which.
    expression.definitions().all(|inst| {
        cfg.node_of(inst).is_some_and(|home| home != header && is_no_later(cfg, home, header))
    })
}

/// In reverse postorder, which a block that splits an edge does not keep.
fn is_no_later(cfg: &Cfg, node: Node, other: Node) -> bool {
    node <= other
        || matches!(*cfg.preds(node), [pred] if pred < other && cfg.succs(node).iter().all(|&succ| succ <= other))
}
