//! Programs 1 to 5 of the paper: how far one assignment can sink, found on demand.
//!
//! The search stops where the variable is dead. The paper goes on, only to insert nothing.

use dde_graph::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::budget::Budgeted;
use crate::llvm::Inst;
use crate::passes::sinking::{self, Fate, Scene, Target};

/// Everywhere that the assignment is delayed and live. The paper inserts it at the lower rim.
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
pub fn delay(scene: &Scene, target: &dyn Target, node: Node) -> Budgeted<Option<Region>> {
    let can_leave = target.locdelayed(scene, node)? == Some(target.seed());
    // Outside the paper's setting, LLVM has already removed the stores that are totally dead.
    if !can_leave && !scene.is_textbook {
        return Ok(None);
    }
    let mut queries = Queries {
        scene,
        target,
        region: Region::default(),
        cand: Vec::new(),
        locdelayed: FxHashMap::from_iter([(node, Some(target.seed()))]),
        locblocked: FxHashMap::default(),
        up_safe: FxHashMap::default(),
        dead: FxHashMap::default(),
        done: FxHashSet::default(),
        ndelayed: FxHashSet::default(),
    };
    queries.add_candidate(node, target.seed());
    if !can_leave {
        return Ok(queries.is_dead_at_home(node)?.then_some(queries.region));
    }
    while let Some(node) = queries.cand.pop() {
        queries.insert(node)?;
    }
    Ok(Some(queries.region))
}

/// The queries about one target, with their cached answers.
struct Queries<'a> {
    scene: &'a Scene<'a>,
    target: &'a dyn Target,
    region: Region,
    cand: Vec<Node>,
    done: FxHashSet<Node>,
    ndelayed: FxHashSet<Node>,
    locdelayed: FxHashMap<Node, Option<Inst>>,
    locblocked: FxHashMap<Node, Option<Inst>>,
    up_safe: FxHashMap<Node, bool>,
    dead: FxHashMap<Node, bool>,
}

impl Queries<'_> {
    fn add_candidate(&mut self, node: Node, occurrence: Inst) {
        if self.done.insert(node) {
            self.region.done.push((node, occurrence));
            self.cand.push(node);
        }
    }

    /// Program 4, with Program 2 inside it: sinks the assignment from the exit of `v`.
    fn insert(&mut self, v: Node) -> Budgeted<()> {
        let cfg = &self.scene.cfg;
        let mut worklist = vec![v];
        while let Some(n) = worklist.pop() {
            self.region.is_partially_dead |= cfg.succs(n).is_empty();
            for &s in cfg.succs(n) {
                self.scene.budget.spend(1)?;
                let is_dead = match self.target.fate_on_edge(n, s) {
                    Some(fate) => fate == Fate::Modified,
                    None => self.is_dead(s)?,
                };
                if is_dead {
                    self.region.is_partially_dead = true;
                } else if !self.is_up_safe(s)? {
                    self.region.last_edges.push((n, s));
                } else {
                    self.region.inner_edges.push((n, s));
                    if !self.ndelayed.insert(s) {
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
        if let Some(&answer) = self.up_safe.get(&v) {
            return Ok(answer);
        }
        let cfg = &self.scene.cfg;
        let mut query = Query::new(v);
        let mut met = Vec::new();
        while let Some((n, p)) = query.next(|n| cfg.preds(n)) {
            self.scene.budget.spend(1)?;
            let is_safe = if !sinking::may_cross(self.scene, self.target, p, n) {
                Some(false)
            } else if let Some(occurrence) = self.locdelayed(p)? {
                met.push((p, occurrence));
                Some(true)
            } else if p == cfg.entry() || self.locblocked(p)?.is_some() {
                Some(false)
            } else {
                self.up_safe.get(&p).copied()
            };
            match is_safe {
                Some(false) => return Ok(query.fail(&mut self.up_safe)),
                Some(true) => {}
                None => query.propagate_to(p),
            }
        }
        for (node, occurrence) in met {
            self.add_candidate(node, occurrence);
        }
        Ok(query.succeed(&mut self.up_safe))
    }

    /// Program 3: whether no path from the entry of `v` uses the variable before it is modified.
    fn is_dead(&mut self, v: Node) -> Budgeted<bool> {
        if let Some(answer) = self.is_locally_dead(v)? {
            return Ok(answer);
        }
        let cfg = &self.scene.cfg;
        let mut query = Query::new(v);
        while let Some((_, s)) = query.next(|n| cfg.succs(n)) {
            self.scene.budget.spend(1)?;
            if query.has_visited(s) {
                continue;
            }
            match self.is_locally_dead(s)? {
                Some(false) => return Ok(query.fail(&mut self.dead)),
                Some(true) => {}
                None => query.propagate_to(s),
            }
        }
        Ok(query.succeed(&mut self.dead))
    }

    /// The same question, from just below the seed.
    fn is_dead_at_home(&mut self, home: Node) -> Budgeted<bool> {
        if let Some(fate) = self.target.fate_at_home(self.scene)? {
            return Ok(fate == Fate::Modified);
        }
        for &s in self.scene.cfg.succs(home) {
            if !self.is_dead(s)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn is_locally_dead(&mut self, node: Node) -> Budgeted<Option<bool>> {
        let known = self.target.is_live_at_entry(node).map(|is_live| !is_live);
        if let Some(answer) = known.or_else(|| self.dead.get(&node).copied()) {
            return Ok(Some(answer));
        }
        let answer = self.target.fate(self.scene, node)?.map(|fate| fate == Fate::Modified);
        self.dead.extend(answer.map(|answer| (node, answer)));
        Ok(answer)
    }

    fn locdelayed(&mut self, node: Node) -> Budgeted<Option<Inst>> {
        cached(&mut self.locdelayed, node, || self.target.locdelayed(self.scene, node))
    }

    fn locblocked(&mut self, node: Node) -> Budgeted<Option<Inst>> {
        cached(&mut self.locblocked, node, || self.target.locblocked(self.scene, node))
    }
}

fn cached<T: Copy>(
    cache: &mut FxHashMap<Node, T>,
    node: Node,
    ask: impl FnOnce() -> Budgeted<T>,
) -> Budgeted<T> {
    if let Some(&answer) = cache.get(&node) {
        return Ok(answer);
    }
    let answer = ask()?;
    cache.insert(node, answer);
    Ok(answer)
}

/// A question that is true unless some path answers "false". It spreads depth first, so that a
/// failure also settles every node on the path to it.
struct Query {
    /// The path from the start, with the number of neighbours already tried at each node.
    path: Vec<(Node, usize)>,
    visited: FxHashSet<Node>,
    order: Vec<Node>,
}

impl Query {
    fn new(start: Node) -> Self {
        Self { path: vec![(start, 0)], visited: FxHashSet::from_iter([start]), order: vec![start] }
    }

    /// The next pair of a visited node and a neighbour of it.
    fn next<'g>(&mut self, neighbours: impl Fn(Node) -> &'g [Node]) -> Option<(Node, Node)> {
        loop {
            let (node, tried) = self.path.last_mut()?;
            if let Some(&neighbour) = neighbours(*node).get(*tried) {
                *tried += 1;
                return Some((*node, neighbour));
            }
            self.path.pop();
        }
    }

    fn has_visited(&self, node: Node) -> bool {
        self.visited.contains(&node)
    }

    fn propagate_to(&mut self, node: Node) {
        if self.visited.insert(node) {
            self.path.push((node, 0));
            self.order.push(node);
        }
    }

    fn fail(self, cache: &mut FxHashMap<Node, bool>) -> bool {
        cache.extend(self.path.into_iter().map(|(node, _)| (node, false)));
        false
    }

    fn succeed(self, cache: &mut FxHashMap<Node, bool>) -> bool {
        cache.extend(self.order.into_iter().map(|node| (node, true)));
        true
    }
}
