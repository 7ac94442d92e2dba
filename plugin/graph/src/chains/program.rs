//! What the chains know of a program: a flow graph whose nodes use and define variables.

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};

use crate::{FlowGraph, Node};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(u32);
entity_impl!(Variable, "v");

/// One use or definition of one variable.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Occurrence(u32);
entity_impl!(Occurrence, "o");

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Role {
    Use,
    /// A definition that no earlier one survives.
    Define,
    /// A definition of some of the variable, or of none.
    MayDefine,
}

#[derive(Debug)]
pub struct Program {
    graph: FlowGraph,
    occurrences: PrimaryMap<Occurrence, (Variable, Role)>,
    contents: SecondaryMap<Node, Vec<Occurrence>>,
    variables: usize,
}

impl Program {
    /// The program with nothing in its nodes. The entry must reach every node that is filled.
    pub fn new(graph: FlowGraph) -> Self {
        Self { graph, occurrences: PrimaryMap::new(), contents: SecondaryMap::new(), variables: 0 }
    }

    pub fn add_variable(&mut self) -> Variable {
        self.variables += 1;
        Variable::from_u32(self.variables as u32 - 1)
    }

    /// Adds an occurrence at the end of `node`.
    pub fn push(&mut self, node: Node, variable: Variable, role: Role) -> Occurrence {
        let occurrence = self.occurrences.push((variable, role));
        self.contents[node].push(occurrence);
        occurrence
    }

    pub fn graph(&self) -> &FlowGraph {
        &self.graph
    }

    pub fn variable(&self, occurrence: Occurrence) -> Variable {
        self.occurrences[occurrence].0
    }

    pub fn role(&self, occurrence: Occurrence) -> Role {
        self.occurrences[occurrence].1
    }

    pub(super) fn variables(&self) -> usize {
        self.variables
    }

    pub(super) fn occurrences(&self) -> impl Iterator<Item = Occurrence> + use<> {
        self.occurrences.keys()
    }

    pub(super) fn contents(&self, node: Node) -> &[Occurrence] {
        &self.contents[node]
    }
}
