//! The local predicates, as one bit vector for each node.
//!
//! Asking alias analysis about every pair of a pattern and a statement would cost far more than
//! solving the equations. So a pattern's bits are filled in only as far down from its occurrences as
//! they can bear on the solution. Beyond that every node counts as blocking.

use dde_graph::Node;
use dde_graph::dataflow::BitMatrix;
use rustc_hash::{FxHashMap, FxHashSet};

use super::patterns::Pattern;
use crate::analysis::budget::Budgeted;
use crate::llvm::Inst;
use crate::passes::dead::sinking::{self, Program, Usage};

pub struct Local {
    pub locdelayed: BitMatrix,
    /// The complement of LOCBLOCKED.
    pub transparent: BitMatrix,
    /// The statement that blocks a pattern in a node.
    pub blockers: FxHashMap<(Node, usize), Inst>,
    /// LOCBLOCKED holds on an edge into the node.
    pub blocked_on_entry: BitMatrix,
    pub used: BitMatrix,
    pub modified: BitMatrix,
    /// USED holds on an edge out of the node.
    pub used_on_leaving: BitMatrix,
}

impl Local {
    pub fn new(program: &Program, patterns: &[Pattern]) -> Budgeted<Self> {
        // This pays for the memory too, before it is taken.
        program.budget.spend(program.cfg.len() * patterns.len().div_ceil(u64::BITS as usize))?;
        let empty = || BitMatrix::new(program.cfg.len(), patterns.len());
        let mut local = Self {
            locdelayed: empty(),
            transparent: empty(),
            blockers: FxHashMap::default(),
            blocked_on_entry: empty(),
            used: empty(),
            modified: empty(),
            used_on_leaving: empty(),
        };
        for (bit, pattern) in patterns.iter().enumerate() {
            local.fill(program, bit, pattern)?;
        }
        Ok(local)
    }

    fn fill(&mut self, program: &Program, bit: usize, pattern: &Pattern) -> Budgeted<()> {
        let target = &*pattern.target;
        // The nodes that the assignment may leave, and those below which only its deadness matters.
        let mut open: Vec<Node> = pattern.locdelayed.iter().map(|&(node, _)| node).collect();
        let mut undecided = Vec::new();
        if let Some((home, None)) = pattern.unmovable {
            undecided.push(home);
        }
        let mut seen = FxHashSet::default();
        for &node in &open {
            self.locdelayed.insert(node, bit);
        }
        while let Some((from, may_be_delayed)) =
            open.pop().map(|node| (node, true)).or_else(|| Some((undecided.pop()?, false)))
        {
            for &to in program.cfg.succs(from) {
                program.budget.spend(1)?;
                if may_be_delayed && !sinking::may_cross(program, target, from, to) {
                    self.blocked_on_entry.insert(to, bit);
                }
                let on_edge = target.usage_on_edge(from, to);
                if on_edge == Some(Usage::Used) {
                    self.used_on_leaving.insert(from, bit);
                }
                if on_edge.is_some() || !seen.insert(to) {
                    continue;
                }
                if target.is_live_at_entry(to) == Some(false) {
                    self.modified.insert(to, bit);
                    continue;
                }
                if may_be_delayed {
                    let Some(blocker) = target.locblocked(program, to)? else {
                        self.transparent.insert(to, bit);
                        open.push(to);
                        continue;
                    };
                    self.blockers.insert((to, bit), blocker);
                }
                match target.usage(program, to)? {
                    Some(Usage::Used) => self.used.insert(to, bit),
                    Some(Usage::Modified) => self.modified.insert(to, bit),
                    None => undecided.push(to),
                }
            }
        }
        Ok(())
    }

    /// Keeps the pattern from leaving the node.
    pub fn block_exit(&mut self, program: &Program, node: Node, bit: usize) {
        self.locdelayed.remove(node, bit);
        self.transparent.remove(node, bit);
        self.blockers.entry((node, bit)).or_insert(program.cfg.block(node).terminator());
    }
}
