//! The shape of a sea of nodes: what each node depends on, but not what it computes.

use std::ops::Range;

use cranelift_entity::{EntityRef, PrimaryMap, entity_impl};
use smallvec::SmallVec;

/// A node. Its operands have smaller ids, unless it is a phi.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);
entity_impl!(NodeId, "v");

/// A basic block. The first is the entry. Solving is fastest when most edges lead to larger ids.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Region(u32);
entity_impl!(Region, "r");

/// A control-flow edge.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge(u32);
entity_impl!(Edge, "e");

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Kind {
    /// An argument, a literal or an effect: equal to another node only as a constant.
    Opaque,
    /// A function of its operands alone. If `commutative`, the first two may be exchanged.
    Operation { operator: u32, commutative: bool },
    /// One operand for each edge into its region, in the order of [`Sea::edges_in`].
    Phi,
    /// What is known of a value under some condition. It has a lattice value but no class.
    View,
    /// The end of a region, which decides among the edges out of it.
    Branch,
}

/// A use of `node`. Congruence looks at `node`; the lattice value is read from `view`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Operand {
    pub node: NodeId,
    pub view: NodeId,
}

impl From<NodeId> for Operand {
    fn from(node: NodeId) -> Self {
        Self { node, view: node }
    }
}

struct NodeData {
    kind: Kind,
    region: Region,
    operands: Range<u32>,
}

#[derive(Default)]
struct RegionData {
    nodes: SmallVec<[NodeId; 12]>,
    edges_in: SmallVec<[Edge; 4]>,
    edges_out: SmallVec<[Edge; 4]>,
}

/// A function in SSA form. Each node is listed in a region that its operands dominate.
#[derive(Default)]
pub struct Sea {
    nodes: PrimaryMap<NodeId, NodeData>,
    operands: Vec<Operand>,
    regions: PrimaryMap<Region, RegionData>,
    edges: PrimaryMap<Edge, (Region, Region)>,
}

impl Sea {
    /// An empty graph with room for about this many regions and nodes.
    pub fn with_capacity(regions: usize, nodes: usize) -> Self {
        Self {
            nodes: PrimaryMap::with_capacity(nodes),
            operands: Vec::with_capacity(2 * nodes),
            regions: PrimaryMap::with_capacity(regions),
            edges: PrimaryMap::with_capacity(2 * regions),
        }
    }

    pub fn add_region(&mut self) -> Region {
        self.regions.push(RegionData::default())
    }

    /// Adds an edge. All edges into a region come before its phis.
    pub fn add_edge(&mut self, from: Region, to: Region) -> Edge {
        let edge = self.edges.push((from, to));
        self.regions[from].edges_out.push(edge);
        self.regions[to].edges_in.push(edge);
        edge
    }

    pub fn add_node(&mut self, region: Region, kind: Kind, operands: &[Operand]) -> NodeId {
        let start = self.operands.len() as u32;
        self.operands.extend_from_slice(operands);
        let operands = start..self.operands.len() as u32;
        let node = self.nodes.push(NodeData { kind, region, operands });
        self.regions[region].nodes.push(node);
        node
    }

    /// Adds a phi, ahead of the region's other nodes. [`Self::set_operand`] fills it in.
    pub fn add_phi(&mut self, region: Region) -> NodeId {
        let itself = Operand::from(self.nodes.next_key());
        let operands: SmallVec<[_; 4]> = self.edges_in(region).iter().map(|_| itself).collect();
        self.add_node(region, Kind::Phi, &operands)
    }

    pub fn set_operand(&mut self, node: NodeId, position: usize, operand: Operand) {
        self.operands[self.nodes[node].operands.start as usize + position] = operand;
    }

    /// Takes the views that nothing reads out of their regions, so that they cost nothing.
    pub fn drop_unread_views(&mut self) {
        let mut is_read: Vec<bool> = self.nodes.values().map(|it| it.kind != Kind::View).collect();
        let phis = self.regions().flat_map(|region| self.phis(region));
        for node in phis.chain(self.nodes.keys().rev()) {
            if is_read[node.index()] {
                self.operands(node).iter().for_each(|used| is_read[used.view.index()] = true);
            }
        }
        for region in self.regions.values_mut() {
            region.nodes.retain(|node| is_read[node.index()]);
        }
    }

    pub fn entry(&self) -> Region {
        Region::new(0)
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub fn regions(&self) -> impl DoubleEndedIterator<Item = Region> + ExactSizeIterator + use<> {
        self.regions.keys()
    }

    /// The nodes of all regions, region by region.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = NodeId> + Clone {
        self.regions.values().flat_map(|region| region.nodes.iter().copied())
    }

    #[inline]
    pub fn nodes_in(&self, region: Region) -> &[NodeId] {
        &self.regions[region].nodes
    }

    pub fn phis(&self, region: Region) -> impl Iterator<Item = NodeId> {
        self.nodes_in(region).iter().copied().take_while(|&node| self.kind(node) == Kind::Phi)
    }

    #[inline]
    pub fn edges_in(&self, region: Region) -> &[Edge] {
        &self.regions[region].edges_in
    }

    #[inline]
    pub fn edges_out(&self, region: Region) -> &[Edge] {
        &self.regions[region].edges_out
    }

    #[inline]
    pub fn source(&self, edge: Edge) -> Region {
        self.edges[edge].0
    }

    #[inline]
    pub fn target(&self, edge: Edge) -> Region {
        self.edges[edge].1
    }

    /// Whether the edge leads to a region with no larger id. Every cycle has such an edge.
    #[inline]
    pub fn is_back_edge(&self, edge: Edge) -> bool {
        self.target(edge) <= self.source(edge)
    }

    #[inline]
    pub fn kind(&self, node: NodeId) -> Kind {
        self.nodes[node].kind
    }

    #[inline]
    pub fn region(&self, node: NodeId) -> Region {
        self.nodes[node].region
    }

    #[inline]
    pub fn operands(&self, node: NodeId) -> &[Operand] {
        let Range { start, end } = self.nodes[node].operands;
        &self.operands[start as usize..end as usize]
    }

    /// The operands of a phi, each with the edge on which it arrives.
    pub fn incoming(&self, phi: NodeId) -> impl Iterator<Item = (Edge, Operand)> + Clone {
        let edges = self.edges_in(self.region(phi)).iter().copied();
        edges.zip(self.operands(phi).iter().copied())
    }
}

/// The def-use edges of a [`Sea`], through operands and their views alike.
pub struct Users {
    starts: Vec<u32>,
    users: Vec<NodeId>,
}

impl Users {
    pub fn new(sea: &Sea) -> Self {
        let mut starts = vec![0; sea.node_count() + 1];
        for_each_use(sea, |used, _| starts[used.index()] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut users = vec![NodeId::new(0); total as usize];
        for_each_use(sea, |used, user| {
            starts[used.index()] -= 1;
            users[starts[used.index()] as usize] = user;
        });
        Self { starts, users }
    }

    #[inline]
    pub fn of(&self, node: NodeId) -> &[NodeId] {
        &self.users[self.starts[node.index()] as usize..self.starts[node.index() + 1] as usize]
    }
}

fn for_each_use(sea: &Sea, mut visit: impl FnMut(NodeId, NodeId)) {
    for user in sea.nodes() {
        for operand in sea.operands(user) {
            visit(operand.node, user);
            if operand.view != operand.node {
                visit(operand.view, user);
            }
        }
    }
}
