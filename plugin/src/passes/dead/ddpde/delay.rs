//! Programs 1 to 5 of the paper: how far one assignment can sink, found on demand.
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
    /// The occurrences that sink together: the paper's `done`.
    pub done: Vec<(Node, Inst)>,
    /// N-DELAYED and X-DELAYED.
    pub transparent: Vec<Node>,
    /// N-DELAYED and LOCBLOCKED, with the statement that blocks: the paper's `ninsert`.
    pub blocked: Vec<(Node, Inst)>,
    /// The edges along which it stays delayed.
    pub inner_edges: Vec<(Node, Node)>,
    /// The edges on which it must stop: the paper's `xinsert`.
    pub last_edges: Vec<(Node, Node)>,
    /// Whether some path leaves the region where the variable is dead.
    pub is_partially_dead: bool,
}

/// Program 5, up to the transformation. `None` if the target's seed must stay in its node.
pub fn delay(
    program: &Program,
    memo: &mut Memo,
    target: &dyn Target,
    node: Node,
) -> Budgeted<Option<Region>> {
    let can_leave = target.locdelayed(program, node)? == Some(target.seed());
    // Outside the paper's setting, LLVM has already removed the stores that are totally dead.
    if !can_leave && !program.is_textbook {
        return Ok(None);
    }
    memo.clear();
    memo.at(node).locdelayed = Some(Some(target.seed()));
    let mut queries =
        Queries { program, target, memo, region: Region::default(), cand: Vec::new() };
    queries.add_candidate(node, target.seed());
    if !can_leave {
        return Ok(queries.is_dead_below_seed(node)?.then_some(queries.region));
    }
    while let Some(node) = queries.cand.pop() {
        queries.insert(node)?;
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
    fn add_candidate(&mut self, node: Node, occurrence: Inst) {
        if !std::mem::replace(&mut self.memo.at(node).done, true) {
            self.region.done.push((node, occurrence));
            self.cand.push(node);
        }
    }

    /// Program 4, with Program 2 inside it: sinks the assignment from the exit of `v`.
    fn insert(&mut self, v: Node) -> Budgeted<()> {
        let cfg = &self.program.cfg;
        let mut worklist = vec![v];
        while let Some(n) = worklist.pop() {
            self.region.is_partially_dead |= cfg.succs(n).is_empty();
            for &s in cfg.succs(n) {
                self.program.budget.spend(1)?;
                let is_dead = match self.target.usage_on_edge(n, s) {
                    Some(usage) => usage == Usage::Modified,
                    None => self.is_dead(s)?,
                };
                if is_dead {
                    self.region.is_partially_dead = true;
                } else if !self.is_up_safe(s)? {
                    self.region.last_edges.push((n, s));
                } else {
                    self.region.inner_edges.push((n, s));
                    if std::mem::replace(&mut self.memo.at(s).ndelayed, true) {
                        continue;
                    }
                    if let Some(blocker) = self.locblocked(s)? {
                        self.region.blocked.push((s, blocker));
                    } else {
                        self.region.transparent.push(s);
                        worklist.push(s);
                    }
                }
            }
        }
        Ok(())
    }

    /// Program 1: whether every path to the entry of `v` brings the assignment with it. The
    /// occurrences that they bring become candidates.
    fn is_up_safe(&mut self, v: Node) -> Budgeted<bool> {
        if let Some(answer) = self.memo.at(v).up_safe {
            return Ok(answer);
        }
        let cfg = &self.program.cfg;
        self.memo.ask(v);
        let mut met = Vec::new();
        while let Some((n, p)) = self.memo.next(|n| cfg.preds(n)) {
            self.program.budget.spend(1)?;
            let is_safe = if !sinking::may_cross(self.program, self.target, p, n) {
                Some(false)
            } else if let Some(occurrence) = self.locdelayed(p)? {
                met.push((p, occurrence));
                Some(true)
            } else if p == cfg.entry() || self.locblocked(p)?.is_some() {
                Some(false)
            } else {
                self.memo.at(p).up_safe
            };
            match is_safe {
                Some(false) => return Ok(self.memo.fail(|at| &mut at.up_safe)),
                Some(true) => {}
                None => self.memo.propagate_to(p),
            }
        }
        for (node, occurrence) in met {
            self.add_candidate(node, occurrence);
        }
        Ok(self.memo.succeed(|at| &mut at.up_safe))
    }

    /// Program 3: whether no path from the entry of `v` uses the variable before it is modified.
    fn is_dead(&mut self, v: Node) -> Budgeted<bool> {
        if let Some(answer) = self.is_locally_dead(v)? {
            return Ok(answer);
        }
        let cfg = &self.program.cfg;
        self.memo.ask(v);
        while let Some((_, s)) = self.memo.next(|n| cfg.succs(n)) {
            self.program.budget.spend(1)?;
            if self.memo.has_visited(s) {
                continue;
            }
            match self.is_locally_dead(s)? {
                Some(false) => return Ok(self.memo.fail(|at| &mut at.dead)),
                Some(true) => {}
                None => self.memo.propagate_to(s),
            }
        }
        Ok(self.memo.succeed(|at| &mut at.dead))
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
