//! A toy language for the combined analysis: two-bit integers, and Click's flat lattice.

use cranelift_entity::{EntityRef, PrimaryMap};
use dde_graph::combine::{Domain, Edge, Facts, Kind, NodeId, Operand, Region, Sea};

/// So few values that constants often coincide.
pub const MODULUS: u8 = 4;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Op {
    Input,
    Literal(u8),
    Add,
    Sub,
    Mul,
    Equal,
    Select,
    Phi,
    /// Takes the edge whose position is the operand, modulo the number of edges.
    Branch,
}

impl Op {
    pub fn apply(self, args: &[u8]) -> u8 {
        match (self, args) {
            (Op::Literal(value), []) => value,
            (Op::Add, [a, b]) => (a + b) % MODULUS,
            (Op::Sub, [a, b]) => (MODULUS + a - b) % MODULUS,
            (Op::Mul, [a, b]) => a * b % MODULUS,
            (Op::Equal, [a, b]) => u8::from(a == b),
            (Op::Select, [0, _, chosen] | [_, chosen, _]) => *chosen,
            _ => unreachable!("{self:?} is not a function of {args:?}"),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Value {
    Undefined,
    Constant(u8),
    Unknown,
}

#[derive(Default)]
pub struct Program {
    pub sea: Sea,
    pub ops: PrimaryMap<NodeId, Op>,
}

impl Program {
    pub fn with_edges(regions: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let mut program = Self::default();
        (0..regions).for_each(|_| _ = program.sea.add_region());
        for (from, to) in edges {
            program.sea.add_edge(Region::new(from), Region::new(to));
        }
        program
    }

    pub fn add(&mut self, region: usize, op: Op, operands: &[NodeId]) -> NodeId {
        let operation = |operator, commutative| Kind::Operation { operator, commutative };
        let kind = match op {
            Op::Input | Op::Literal(_) => Kind::Opaque,
            Op::Add => operation(0, true),
            Op::Sub => operation(1, false),
            Op::Mul => operation(2, true),
            Op::Equal => operation(3, true),
            Op::Select => operation(4, false),
            Op::Phi => Kind::Phi,
            Op::Branch => Kind::Branch,
        };
        self.ops.push(op);
        if kind == Kind::Phi {
            return self.sea.add_phi(Region::new(region));
        }
        let operands: Vec<Operand> = operands.iter().map(|&node| node.into()).collect();
        self.sea.add_node(Region::new(region), kind, &operands)
    }

    pub fn fill(&mut self, phi: NodeId, operands: &[NodeId]) {
        for (position, &operand) in operands.iter().enumerate() {
            self.sea.set_operand(phi, position, operand.into());
        }
    }

    pub fn edge_taken(&self, branch: NodeId, condition: u8) -> Option<Edge> {
        let edges = self.sea.edges_out(self.sea.region(branch));
        Some(edges[usize::from(condition).checked_rem(edges.len())?])
    }
}

impl Domain for Program {
    type Value = Value;
    type Constant = u8;
    const UNDEFINED: Value = Value::Undefined;

    fn meet(&self, a: Value, b: Value) -> Value {
        match (a, b) {
            (Value::Undefined, other) | (other, Value::Undefined) => other,
            _ if a == b => a,
            _ => Value::Unknown,
        }
    }

    fn widen(&self, _: NodeId, _: Value, new: Value, _: u32) -> Value {
        new
    }

    fn constant(value: Value) -> Option<u8> {
        if let Value::Constant(constant) = value { Some(constant) } else { None }
    }

    fn evaluate(&self, node: NodeId, facts: Facts<Self>) -> Value {
        let (op, operands) = (self.ops[node], self.sea.operands(node));
        let constant = |operand: &Operand| Self::constant(facts.value(*operand));
        match (op, operands) {
            (Op::Input, _) => Value::Unknown,
            (Op::Sub, &[a, b]) if facts.are_congruent(a, b) => Value::Constant(0),
            (Op::Equal, &[a, b]) if facts.are_congruent(a, b) => Value::Constant(1),
            (Op::Mul, _) if operands.iter().any(|it| constant(it) == Some(0)) => Value::Constant(0),
            (Op::Select, &[condition, a, b]) => match constant(&condition) {
                Some(0) => facts.value(b),
                Some(_) => facts.value(a),
                None => self.meet(facts.value(a), facts.value(b)),
            },
            _ => (operands.iter().map(constant).collect::<Option<Vec<_>>>())
                .map_or(Value::Unknown, |args| Value::Constant(op.apply(&args))),
        }
    }

    fn identity(&self, node: NodeId, facts: Facts<Self>) -> Option<NodeId> {
        let is = |operand, constant| facts.value(operand) == Value::Constant(constant);
        let operand = match (self.ops[node], self.sea.operands(node)) {
            (Op::Add | Op::Sub, &[x, zero]) | (Op::Add, &[zero, x]) if is(zero, 0) => x,
            (Op::Mul, &[x, one] | &[one, x]) if is(one, 1) => x,
            (Op::Select, &[condition, _, b]) if is(condition, 0) => b,
            (Op::Select, &[condition, a, _]) if facts.value(condition) != Value::Unknown => a,
            (Op::Select, &[_, a, b]) if facts.are_congruent(a, b) => a,
            _ => return None,
        };
        Some(operand.node)
    }

    fn may_take(&self, branch: NodeId, edge: Edge, facts: Facts<Self>) -> bool {
        let condition = Self::constant(facts.value(self.sea.operands(branch)[0]));
        condition.is_none_or(|condition| self.edge_taken(branch, condition) == Some(edge))
    }
}
