//! Constants, reachability and congruence as one optimistic analysis, after Click and Cooper,
//! "Combining Analyses, Combining Optimizations".
//!
//! The analysis starts from the best of all worlds, in which no region is reached, no node has a
//! value and all nodes are equal, and gives up only what the equations refute:
//!
//! - an edge is live if its source is reached and the branch there may take it;
//! - a phi's value is the meet over its live edges, and a [`Domain`] evaluates the other nodes;
//! - two nodes are congruent if they are the same constant, or the same operation on congruent
//!   operands, or phis of one region that agree on each live edge, or if one is an identity of a
//!   node congruent to the other.
//!
//! Any solution of the equations is sound, by induction on the length of an execution. [`solve`]
//! finds the best one if the domain is monotone; [`solve_by_iteration`] is its oracle.

mod iteration;
mod sea;
mod worklist;

use std::hash::Hash;

use cranelift_entity::packed_option::ReservedValue;
use cranelift_entity::{EntityRef, EntitySet};
use smallvec::SmallVec;

pub use crate::partition::Class;
pub use iteration::solve_by_iteration;
pub use sea::{Edge, Kind, NodeId, Operand, Region, Sea, Users};
pub use worklist::solve;

/// What the nodes of a [`Sea`] compute, over a lattice of values.
pub trait Domain: Sized {
    type Value: Copy + Eq;
    type Constant: Copy + Eq + Hash;

    /// The top of the lattice, and the identity of [`Self::meet`].
    const UNDEFINED: Self::Value;

    fn meet(&self, a: Self::Value, b: Self::Value) -> Self::Value;

    /// A value no higher than `new`, for a node that has had `falls` values and now leaves `old`.
    /// It must end every descent.
    fn widen(&self, node: NodeId, old: Self::Value, new: Self::Value, falls: u32) -> Self::Value;

    fn constant(value: Self::Value) -> Option<Self::Constant>;

    /// The value of a node that is neither a phi nor a branch.
    fn evaluate(&self, node: NodeId, facts: Facts<Self>) -> Self::Value;

    /// The operand that an operation is equal to, as `x + 0` is to `x`.
    fn identity(&self, node: NodeId, facts: Facts<Self>) -> Option<NodeId>;

    fn may_take(&self, branch: NodeId, edge: Edge, facts: Facts<Self>) -> bool;
}

/// What the solver assumes at present.
pub struct Facts<'a, D: Domain> {
    values: &'a [D::Value],
    classes: &'a [Class],
}

impl<D: Domain> Copy for Facts<'_, D> {}

impl<D: Domain> Clone for Facts<'_, D> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<D: Domain> Facts<'_, D> {
    pub fn value(&self, operand: Operand) -> D::Value {
        self.values[operand.view.index()]
    }

    /// A node that has just stopped being a constant is still in that constant's class, but counts
    /// as gone: otherwise `x - 0` would stay 0 for too long to follow `x` out of it.
    pub fn are_congruent(&self, a: Operand, b: Operand) -> bool {
        let constant = |operand: Operand| D::constant(self.values[operand.node.index()]);
        self.class(a) == self.class(b) && constant(a) == constant(b)
    }

    fn class(&self, operand: Operand) -> Class {
        self.classes[operand.node.index()]
    }
}

/// The fixed point.
pub struct Solution<V> {
    values: Vec<V>,
    classes: Vec<Class>,
    followed: Vec<Option<NodeId>>,
    reached: EntitySet<Region>,
    live: EntitySet<Edge>,
    /// The nodes and operands visited on the way.
    pub work: u64,
}

impl<V: Copy> Solution<V> {
    pub fn value(&self, node: NodeId) -> V {
        self.values[node.index()]
    }

    /// None for views, branches and the nodes of regions that are not reached.
    pub fn class(&self, node: NodeId) -> Option<Class> {
        Some(self.classes[node.index()]).filter(|class| !class.is_reserved_value())
    }

    /// The operand that `node` is an identity of, if that is why it is in its class.
    pub fn followed(&self, node: NodeId) -> Option<NodeId> {
        self.followed[node.index()]
    }

    pub fn is_reached(&self, region: Region) -> bool {
        self.reached.contains(region)
    }

    pub fn is_live(&self, edge: Edge) -> bool {
        self.live.contains(edge)
    }
}

/// What the leaders of a class have in common.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Signature<C> {
    Constant(C),
    Unique(NodeId),
    Operation(u32, SmallVec<[Class; 4]>),
    Phi(Region, SmallVec<[Class; 4]>),
}

impl<C> Signature<C> {
    /// The signature of a node that is not a phi, a constant or an identity.
    fn of(sea: &Sea, node: NodeId, facts: Facts<impl Domain>) -> Self {
        let Kind::Operation { operator, commutative } = sea.kind(node) else {
            return Self::Unique(node);
        };
        let mut classes: SmallVec<_> =
            sea.operands(node).iter().map(|&operand| facts.class(operand)).collect();
        if commutative && classes[0] > classes[1] {
            classes.swap(0, 1);
        }
        Self::Operation(operator, classes)
    }
}
