//! The simple solver: evaluate and number every node afresh, until a round changes nothing.
//!
//! It takes quadratic time, and it may not end unless the domain is monotone. It is the oracle for
//! the worklist solver. Each round visits the regions in the order in which they were reached. On
//! an edge from a region that it has yet to visit, a phi reads the round before.

use cranelift_entity::packed_option::ReservedValue;
use cranelift_entity::{EntityRef, EntitySet};
use rustc_hash::FxHashMap;

use super::{Class, Domain, Edge, Facts, Kind, NodeId, Region, Sea, Signature, Solution};

pub fn solve_by_iteration<D: Domain>(sea: &Sea, domain: &D) -> Solution<D::Value> {
    let mut order = vec![sea.entry()];
    let mut last = Round::new(sea, domain).next;
    loop {
        let mut round = Round::new(sea, domain);
        round.run(&mut order, &last);
        let mut next = round.next;
        next.work += last.work;
        if next.values == last.values
            && next.classes == last.classes
            && next.live.keys().all(|edge| next.is_live(edge) == last.is_live(edge))
        {
            return next;
        }
        last = next;
    }
}

struct Round<'a, D: Domain> {
    sea: &'a Sea,
    domain: &'a D,
    /// Each class is labelled by its first node.
    classes: FxHashMap<Signature<D::Constant>, Class>,
    next: Solution<D::Value>,
}

impl<V> Solution<V> {
    fn facts<D: Domain<Value = V>>(&self) -> Facts<'_, D> {
        Facts { values: &self.values, classes: &self.classes }
    }
}

impl<'a, D: Domain> Round<'a, D> {
    fn new(sea: &'a Sea, domain: &'a D) -> Self {
        let next = Solution {
            values: vec![D::UNDEFINED; sea.node_count()],
            classes: vec![Class::reserved_value(); sea.node_count()],
            followed: vec![None; sea.node_count()],
            reached: EntitySet::new(),
            live: EntitySet::new(),
            work: 0,
        };
        Self { sea, domain, classes: FxHashMap::default(), next }
    }

    fn run(&mut self, order: &mut Vec<Region>, last: &Solution<D::Value>) {
        let (sea, domain) = (self.sea, self.domain);
        let mut listed = EntitySet::new();
        order.iter().for_each(|&region| _ = listed.insert(region));
        let mut visited = 0;
        while let Some(&region) = order.get(visited) {
            visited += 1;
            self.next.reached.insert(region);
            for &node in sea.nodes_in(region) {
                self.next.work += 1 + sea.operands(node).len() as u64;
                match sea.kind(node) {
                    Kind::Phi => self.visit_phi(node, last),
                    Kind::Branch => {
                        for &edge in sea.edges_out(region) {
                            if last.is_live(edge) || domain.may_take(node, edge, self.next.facts())
                            {
                                self.next.live.insert(edge);
                                if listed.insert(sea.target(edge)) {
                                    order.push(sea.target(edge));
                                }
                            }
                        }
                    }
                    _ => self.visit_value(node),
                }
            }
        }
    }

    fn visit_value(&mut self, node: NodeId) {
        let (kind, facts) = (self.sea.kind(node), self.next.facts());
        let value = self.domain.evaluate(node, facts);
        if kind == Kind::View {
            self.next.values[node.index()] = value;
            return;
        }
        let identity = (kind != Kind::Opaque).then(|| self.domain.identity(node, facts)).flatten();
        self.record(node, value, identity, Signature::of(self.sea, node, facts));
    }

    fn visit_phi(&mut self, phi: NodeId, last: &Solution<D::Value>) {
        let round_of = |edge: Edge| [&self.next, last].into_iter().find(|it| it.is_live(edge));
        let live: Vec<_> = (self.sea.incoming(phi))
            .filter_map(|(edge, operand)| Some((round_of(edge)?.facts::<D>(), operand)))
            .collect();
        let values = live.iter().map(|(facts, operand)| facts.value(*operand));
        let value = values.fold(D::UNDEFINED, |a, b| self.domain.meet(a, b));

        let mut incoming = self.sea.incoming(phi);
        let (_, first) = incoming.find(|it| self.next.is_live(it.0)).expect("it was reached");
        // An operand that the last round did not reach is still equal to everything.
        let agrees = live.iter().all(|(facts, operand)| {
            facts.class(first).is_reserved_value() || facts.are_congruent(*operand, first)
        });
        let classes = live.iter().map(|(facts, operand)| facts.class(*operand)).collect();
        let signature = Signature::Phi(self.sea.region(phi), classes);
        self.record(phi, value, agrees.then_some(first.node), signature);
    }

    fn record(
        &mut self,
        node: NodeId,
        value: D::Value,
        identity: Option<NodeId>,
        signature: Signature<D::Constant>,
    ) {
        let constant = D::constant(value);
        let followed = identity.filter(|_| constant.is_none());
        let signature = constant.map_or(signature, Signature::Constant);
        self.next.values[node.index()] = value;
        self.next.followed[node.index()] = followed;
        self.next.classes[node.index()] = match followed {
            Some(of) => self.next.classes[of.index()],
            None => *self.classes.entry(signature).or_insert(Class::new(node.index())),
        };
    }
}
