//! The solver that visits only what has changed.
//!
//! It keeps the solution for the edges opened so far, and opens more one region at a time. The
//! nodes of a newly reached region find their classes in a table of signatures. After that, values
//! only fall and classes only split. Values settle before each round of splits, so that two nodes
//! that fall together are never seen apart.
//!
//! A node is visited when an operand's value falls, which the domain bounds, or when an operand
//! gets a new class label, which [`Partition`] bounds by a logarithm. With a bounded number of
//! operands a node, that is O(n log n). A wide phi is read whole at each visit, but only once for
//! all the changes of one sweep.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::mem;

use cranelift_entity::packed_option::ReservedValue;
use cranelift_entity::{EntityRef, EntitySet, PrimaryMap};
use rustc_hash::FxHashMap;

use super::{Class, Domain, Edge, Facts, Kind, NodeId, Region, Sea, Signature, Solution, Users};
use crate::partition::{Partition, Root};

/// Solves the equations, or gives up after `budget` units of work: an optimistic analysis that
/// stops early has proved nothing.
pub fn solve<D: Domain>(sea: &Sea, domain: &D, budget: u64) -> Option<Solution<D::Value>> {
    let users = Users::new(sea);
    let mut solver = Solver::new(sea, domain, &users);
    solver.reach(sea.entry());
    while let Some(Reverse((turn, edge))) = solver.frontier.pop() {
        solver.open(turn, edge);
        solver.settle(budget)?;
    }
    Some(solver.into_solution())
}

/// Why a node is in its class.
enum Form<C> {
    Follower(NodeId),
    Leader(Signature<C>),
}

#[derive(Clone, Copy, Default)]
struct Progress {
    /// How many values it has had.
    falls: u32,
    is_placed: bool,
    is_queued: bool,
    is_unsorted: bool,
}

/// When to open an edge: by position in the order of regions, and then by target.
type Turn = (Region, bool, Region);

struct Solver<'a, D: Domain> {
    sea: &'a Sea,
    domain: &'a D,
    users: &'a Users,
    work: u64,

    values: Vec<D::Value>,
    progress: Vec<Progress>,
    /// The nodes to evaluate, by sweep and then by id.
    queue: BinaryHeap<Reverse<(u32, NodeId)>>,

    partition: Partition,
    signatures: PrimaryMap<Root, Signature<D::Constant>>,
    roots: FxHashMap<Signature<D::Constant>, Root>,
    /// The nodes whose form may have changed.
    unsorted: Vec<NodeId>,

    reached: EntitySet<Region>,
    live: EntitySet<Edge>,
    /// The edges that are live or in the frontier.
    found: EntitySet<Edge>,
    frontier: BinaryHeap<Reverse<(Turn, Edge)>>,
    /// For each region, the last source of an edge into it.
    last_source: Vec<Region>,
    /// For each reached region, the position of the edge that reached it. A phi follows the
    /// operand there, which was placed before it, so followers form no cycle.
    first_operand: Vec<usize>,
}

impl<'a, D: Domain> Solver<'a, D> {
    fn new(sea: &'a Sea, domain: &'a D, users: &'a Users) -> Self {
        let len = sea.node_count();
        let weights = (0..len).map(|index| 1 + users.of(NodeId::new(index)).len() as u32);
        let last_source = |region| sea.edges_in(region).iter().map(|&edge| sea.source(edge)).max();
        Self {
            sea,
            domain,
            users,
            work: 0,
            values: vec![D::UNDEFINED; len],
            progress: vec![Progress::default(); len],
            queue: BinaryHeap::new(),
            partition: Partition::new(weights.collect()),
            signatures: PrimaryMap::with_capacity(len),
            roots: FxHashMap::with_capacity_and_hasher(len, Default::default()),
            unsorted: Vec::new(),
            reached: EntitySet::with_capacity(sea.regions().len()),
            live: EntitySet::with_capacity(sea.edge_count()),
            found: EntitySet::with_capacity(sea.edge_count()),
            frontier: BinaryHeap::new(),
            last_source: sea.regions().map(|at| last_source(at).unwrap_or(at)).collect(),
            first_operand: vec![0; sea.regions().len()],
        }
    }

    fn facts(&self) -> Facts<'_, D> {
        Facts { values: &self.values, classes: self.partition.labels() }
    }

    /// Opens `edge`, and the other edges into its target that have the same turn.
    fn open(&mut self, turn: Turn, edge: Edge) {
        self.live.insert(edge);
        while let Some(&Reverse((_, other))) = self.frontier.peek().filter(|next| next.0.0 == turn)
        {
            self.live.insert(other);
            self.frontier.pop();
        }
        let (sea, region) = (self.sea, self.sea.target(edge));
        if self.reached.contains(region) {
            sea.phis(region).for_each(|phi| self.enqueue(0, phi));
        } else {
            let position = sea.edges_in(region).iter().position(|&other| other == edge);
            self.first_operand[region.index()] = position.expect("an edge leads to its target");
            self.reach(region);
        }
    }

    /// Gives each node of the region its first value and its class.
    fn reach(&mut self, region: Region) {
        self.reached.insert(region);
        for &node in self.sea.nodes_in(region) {
            self.progress[node.index()].is_placed = true;
            self.evaluate(node);
            if !self.has_class(node) {
                continue;
            }
            match self.form(node) {
                Form::Follower(of) => self.partition.follow(node.index(), of.index()),
                Form::Leader(signature) => {
                    let is_shared = !matches!(signature, Signature::Unique(_));
                    let known = is_shared.then(|| self.roots.get(&signature).copied()).flatten();
                    let root = known.unwrap_or_else(|| {
                        let root = self.partition.add_class();
                        self.register(root, signature);
                        root
                    });
                    self.partition.lead(node.index(), root);
                }
            }
        }
    }

    fn register(&mut self, root: Root, signature: Signature<D::Constant>) {
        if !matches!(signature, Signature::Unique(_)) {
            self.roots.insert(signature.clone(), root);
        }
        let key = self.signatures.push(signature);
        debug_assert!(key == root);
    }

    /// Restores the fixed point for the edges that are live.
    fn settle(&mut self, budget: u64) -> Option<()> {
        while !self.queue.is_empty() {
            while let Some(Reverse((sweep, node))) = self.queue.pop() {
                if self.work > budget {
                    return None;
                }
                self.progress[node.index()].is_queued = false;
                if self.evaluate(node) {
                    for &user in self.users.of(node) {
                        self.enqueue(sweep + u32::from(user <= node), user);
                    }
                }
                if self.has_class(node)
                    && !mem::replace(&mut self.progress[node.index()].is_unsorted, true)
                {
                    self.unsorted.push(node);
                }
            }
            self.split_classes();
        }
        (self.work <= budget).then_some(())
    }

    fn enqueue(&mut self, sweep: u32, node: NodeId) {
        self.work += 1;
        let progress = &mut self.progress[node.index()];
        if progress.is_placed && !mem::replace(&mut progress.is_queued, true) {
            self.queue.push(Reverse((sweep, node)));
        }
    }

    /// Applies the node's equation. Returns whether its value fell.
    fn evaluate(&mut self, node: NodeId) -> bool {
        let (sea, domain) = (self.sea, self.domain);
        self.work += 1 + sea.operands(node).len() as u64;
        let computed = match sea.kind(node) {
            Kind::Branch => {
                self.find_edges(node);
                return false;
            }
            Kind::Phi => (sea.incoming(node))
                .filter(|&(edge, _)| self.live.contains(edge))
                .map(|(_, operand)| self.facts().value(operand))
                .fold(D::UNDEFINED, |a, b| domain.meet(a, b)),
            _ => domain.evaluate(node, self.facts()),
        };
        let old = self.values[node.index()];
        let new = domain.meet(old, computed);
        if new != old {
            let falls = &mut self.progress[node.index()].falls;
            self.values[node.index()] = domain.widen(node, old, new, *falls);
            *falls += 1;
        }
        new != old
    }

    fn find_edges(&mut self, branch: NodeId) {
        let sea = self.sea;
        for &edge in sea.edges_out(sea.region(branch)) {
            self.work += 1;
            if !self.found.contains(edge) && self.domain.may_take(branch, edge, self.facts()) {
                self.found.insert(edge);
                // The back edges of a loop open together, and before what follows the loop.
                let (target, is_back) = (sea.target(edge), sea.is_back_edge(edge));
                let position = if is_back { self.last_source[target.index()] } else { target };
                self.frontier.push(Reverse(((position, is_back, target), edge)));
            }
        }
    }

    fn has_class(&self, node: NodeId) -> bool {
        !matches!(self.sea.kind(node), Kind::View | Kind::Branch)
    }

    fn form(&self, node: NodeId) -> Form<D::Constant> {
        let (sea, facts) = (self.sea, self.facts());
        let constant = |node: NodeId| D::constant(facts.value(node.into()));
        if let Some(constant) = constant(node) {
            return Form::Leader(Signature::Constant(constant));
        }
        // A node that has left its operand's class cannot return to it.
        let class = facts.class(node.into());
        let can_follow = |of: NodeId| {
            constant(of).is_none() && (class.is_reserved_value() || class == facts.class(of.into()))
        };
        match sea.kind(node) {
            Kind::Phi => {
                let region = sea.region(node);
                let first = sea.operands(node)[self.first_operand[region.index()]];
                let classes = (sea.incoming(node))
                    .filter(|&(edge, _)| self.live.contains(edge))
                    .map(|(_, operand)| facts.class(operand));
                if classes.clone().all(|class| class == facts.class(first))
                    && can_follow(first.node)
                {
                    return Form::Follower(first.node);
                }
                Form::Leader(Signature::Phi(region, classes.collect()))
            }
            Kind::Operation { .. } => match self.domain.identity(node, facts) {
                Some(of) if can_follow(of) => Form::Follower(of),
                _ => Form::Leader(Signature::of(sea, node, facts)),
            },
            _ => Form::Leader(Signature::Unique(node)),
        }
    }

    /// Moves each unsorted node to the part of its class that has its form, and queues the users
    /// of the nodes that get a new label.
    fn split_classes(&mut self) {
        let mut parts: FxHashMap<(Class, Signature<D::Constant>), Root> = FxHashMap::default();
        let first_part = self.signatures.len();
        for node in mem::take(&mut self.unsorted) {
            self.progress[node.index()].is_unsorted = false;
            match self.form(node) {
                Form::Follower(of) => self.partition.follow(node.index(), of.index()),
                Form::Leader(signature) => {
                    let class = self.partition.labels()[node.index()];
                    let mut root = self.partition.root(class);
                    if self.signatures[root] != signature {
                        root = *parts.entry((class, signature)).or_insert_with_key(|key| {
                            let part = self.partition.add_part(class);
                            self.register(part, key.1.clone());
                            part
                        });
                    }
                    self.partition.lead(node.index(), root);
                }
            }
        }

        let mut relabelled = Vec::new();
        for part in first_part..self.signatures.len() {
            self.partition.separate(Root::new(part), |node| relabelled.push(NodeId::new(node)));
        }
        for node in relabelled {
            self.work += 1;
            self.users.of(node).iter().for_each(|&user| self.enqueue(0, user));
        }
    }

    fn into_solution(self) -> Solution<D::Value> {
        let followed = |index| self.partition.followed(index).map(NodeId::new);
        Solution {
            followed: (0..self.values.len()).map(followed).collect(),
            classes: self.partition.labels().to_vec(),
            values: self.values,
            reached: self.reached,
            live: self.live,
            work: self.work,
        }
    }
}
