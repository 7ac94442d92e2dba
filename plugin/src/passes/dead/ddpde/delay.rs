//! Programs 1 to 5 of the paper: how far one assignment can sink, found on demand.
//!
//! The comments give the paper's line numbers, and `v`, `n`, `p` and `s` are its nodes.
//!
//! The search stops where the variable is dead. The paper goes on, only to insert nothing.

use dde_graph::Node;

use super::memo::Memo;
use crate::analysis::budget::Budgeted;
use crate::llvm::Inst;
use crate::passes::dead::sinking::{self, Program, Target, Usage};

/// Everywhere that the assignment is delayed and live. The paper inserts it at the latest points.
#[derive(Default)]
pub struct Region {
    /// The occurrences that sink together.
    pub done: Vec<(Node, Inst)>,
    /// N-DELAYED and X-DELAYED.
    pub transparent: Vec<Node>,
    /// N-DELAYED and LOCBLOCKED, with the statement that blocks: N-INSERT.
    pub ninsert: Vec<(Node, Inst)>,
    /// The edges along which it stays delayed.
    pub inner_edges: Vec<(Node, Node)>,
    /// The edges on which it must stop: X-INSERT.
    pub xinsert: Vec<(Node, Node)>,
    /// Whether some path leaves the region where the variable is dead.
    pub is_partially_dead: bool,
}

/// Program 5, lines 1 to 9. `None` if the target's seed must stay in its node.
pub fn delay(
    program: &Program,
    memo: &mut Memo,
    target: &dyn Target,
    v: Node,
) -> Budgeted<Option<Region>> {
    let can_leave = target.locdelayed(program, v)? == Some(target.seed());
    // Outside the paper's setting, LLVM has already removed the stores that are totally dead.
    if !can_leave && !program.is_textbook {
        return Ok(None);
    }
    memo.clear();
    memo.at(v).locdelayed = Some(Some(target.seed()));
    // Lines 1 to 4: `done`, `cand`, `ninsert` and `xinsert` are empty.
    let mut queries =
        Queries { program, target, memo, region: Region::default(), cand: Vec::new() };
    queries.add_candidate(v, target.seed()); // 5, 6
    if !can_leave {
        return Ok(queries.is_dead_below_seed(v)?.then_some(queries.region));
    }
    // Lines 7 to 9.
    while let Some(n) = queries.cand.pop() {
        queries.insert(n)?;
    }
    Ok(Some(queries.region))
}

/// The queries about one target, with their cached answers.
struct Queries<'a> {
    program: &'a Program<'a>,
    target: &'a dyn Target,
    region: Region,
    cand: Vec<Node>,
    memo: &'a mut Memo,
}

impl Queries<'_> {
    /// Adds the node to `done` and to `cand`, unless it is in `done`.
    fn add_candidate(&mut self, node: Node, occurrence: Inst) {
        if !std::mem::replace(&mut self.memo.at(node).done, true) {
            self.region.done.push((node, occurrence));
            self.cand.push(node);
        }
    }

    /// Program 4, `insert(target, v)`: sinks the assignment from the exit of `v`. Without `is_dead` it
    /// is Program 2, `insertForSinking`, whose lines 1 to 5 are the same, and whose lines 6 to 12 are
    /// lines 7 to 11, 13 and 14 here.
    fn insert(&mut self, v: Node) -> Budgeted<()> {
        let cfg = &self.program.cfg;
        // Lines 1 to 4. The memo holds `ndelayed`.
        let mut worklist = vec![v];
        while let Some(n) = worklist.pop() {
            // Line 5, `s = exit`: what outlives the function is blocked before it gets there.
            self.region.is_partially_dead |= cfg.succs(n).is_empty();
            for &s in cfg.succs(n) {
                self.program.budget.spend(1)?;
                // The tests of lines 6 and 12, made once and first.
                let is_dead = match self.target.usage_on_edge(n, s) {
                    Some(usage) => usage == Usage::Modified,
                    None => self.is_dead(s)?,
                };
                if is_dead {
                    self.region.is_partially_dead = true;
                } else if !self.is_up_safe(s)? {
                    // Lines 5 to 8. Each edge is a node with one successor, so there is no `break`.
                    self.region.xinsert.push((n, s));
                } else {
                    self.region.inner_edges.push((n, s));
                    if std::mem::replace(&mut self.memo.at(s).ndelayed, true) {
                        continue; // 9, 10
                    }
                    if let Some(blocker) = self.locblocked(s)? {
                        self.region.ninsert.push((s, blocker)); // 11 to 13
                    } else {
                        self.region.transparent.push(s);
                        worklist.push(s); // 14
                    }
                }
            }
        }
        Ok(())
    }

    /// Program 1, `isUpSafe(target, v)`: whether every path to the entry of `v` brings the assignment
    /// with it.
    fn is_up_safe(&mut self, v: Node) -> Budgeted<bool> {
        if let Some(answer) = self.memo.at(v).up_safe {
            return Ok(answer);
        }
        let cfg = &self.program.cfg;
        let mut met = Vec::new();
        // Lines 1 to 5: each `n` of the worklist, with each `p` in `pred(n)`. `memo` marks what it visits.
        self.memo.ask(v);
        while let Some((n, p)) = self.memo.next(|n| cfg.preds(n)) {
            self.program.budget.spend(1)?;
            let is_safe = if !sinking::may_cross(self.program, self.target, p, n) {
                Some(false) // 11, for the edge's own node
            } else if let Some(occurrence) = self.locdelayed(p)? {
                met.push((p, occurrence)); // 6
                Some(true)
            } else if p == cfg.entry() || self.locblocked(p)?.is_some() {
                Some(false) // 11
            } else {
                self.memo.at(p).up_safe
            };
            match is_safe {
                Some(true) => {}                                                // 10
                Some(false) => return Ok(self.memo.fail(|at| &mut at.up_safe)), // 12
                None => self.memo.propagate_to(p),                              // 13, 14
            }
        }
        // Lines 7 to 9 wait for the answer: an occurrence sinks along only to where that is safe.
        for (p, occurrence) in met {
            self.add_candidate(p, occurrence);
        }
        Ok(self.memo.succeed(|at| &mut at.up_safe)) // 15
    }

    /// Program 3, `isDead(target, v)`: whether no path uses the variable before it is modified. The
    /// paper asks at the exit of `v`, and we at its entry.
    fn is_dead(&mut self, v: Node) -> Budgeted<bool> {
        if let Some(answer) = self.is_locally_dead(v)? {
            return Ok(answer);
        }
        let cfg = &self.program.cfg;
        // Lines 1 to 5: each `n` of the worklist, with each `s` in `succ(n)`.
        self.memo.ask(v);
        while let Some((_, s)) = self.memo.next(|n| cfg.succs(n)) {
            self.program.budget.spend(1)?;
            if self.memo.has_visited(s) {
                continue; // 10
            }
            match self.is_locally_dead(s)? {
                Some(false) => return Ok(self.memo.fail(|at| &mut at.dead)), // 6, 7: `used`
                Some(true) => {}                                             // 8, 9: `mod`
                None => self.memo.propagate_to(s),                           // 11
            }
        }
        Ok(self.memo.succeed(|at| &mut at.dead)) // 12
    }

    /// The same question, from just below the seed.
    fn is_dead_below_seed(&mut self, home: Node) -> Budgeted<bool> {
        if let Some(usage) = self.target.usage_below_seed(self.program)? {
            return Ok(usage == Usage::Modified);
        }
        for &s in self.program.cfg.succs(home) {
            if !self.is_dead(s)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// `mod[target, node]` gives true and `used[target, node]` false, unless the answer is known.
    fn is_locally_dead(&mut self, node: Node) -> Budgeted<Option<bool>> {
        let known = self.target.is_live_at_entry(node).map(|is_live| !is_live);
        if let Some(answer) = known.or_else(|| self.memo.at(node).dead) {
            return Ok(Some(answer));
        }
        let answer = self.target.usage(self.program, node)?.map(|usage| usage == Usage::Modified);
        self.memo.at(node).dead = answer;
        Ok(answer)
    }

    fn locdelayed(&mut self, node: Node) -> Budgeted<Option<Inst>> {
        cached(&mut self.memo.at(node).locdelayed, || self.target.locdelayed(self.program, node))
    }

    fn locblocked(&mut self, node: Node) -> Budgeted<Option<Inst>> {
        cached(&mut self.memo.at(node).locblocked, || self.target.locblocked(self.program, node))
    }
}

fn cached<T: Copy>(cache: &mut Option<T>, ask: impl FnOnce() -> Budgeted<T>) -> Budgeted<T> {
    match *cache {
        Some(answer) => Ok(answer),
        None => Ok(*cache.insert(ask()?)),
    }
}
