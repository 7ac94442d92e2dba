//! Kennedy's second form: `computedby` within a block, and `reaches(b)` at its entry.

use cranelift_entity::{EntityRef, SecondaryMap};

use super::reaching::{Equations, Facts};
use super::{Chains, Link, Occurrence, Program, Region, Role, Variable};
use crate::Node;
use crate::dataflow::{BitMatrix, Word};

#[derive(Clone, Copy, Default)]
enum Source {
    /// A whole definition takes nothing from earlier ones.
    #[default]
    Nothing,
    Earlier(Occurrence),
    Entry(Region),
}

/// For each use or partial definition, the last definition before it in its block, or the block.
pub(super) struct ComputedBy(SecondaryMap<Occurrence, Source>);

impl ComputedBy {
    pub(super) fn new(program: &Program) -> Self {
        let mut sources = SecondaryMap::new();
        let mut last: SecondaryMap<Variable, Option<(Node, Occurrence)>> = SecondaryMap::new();
        for node in program.graph().nodes() {
            for &occurrence in program.contents(node) {
                let (variable, role) = (program.variable(occurrence), program.role(occurrence));
                sources[occurrence] = match last[variable] {
                    _ if role == Role::Define => Source::Nothing,
                    Some((block, definition)) if block == node => Source::Earlier(definition),
                    _ => Source::Entry(Region::new(node.index())),
                };
                if role != Role::Use {
                    last[variable] = Some((node, occurrence));
                }
            }
        }
        Self(sources)
    }

    pub(super) fn link(&self, program: &Program, occurrence: Occurrence) -> Option<Link> {
        match self.0[occurrence] {
            Source::Nothing => None,
            Source::Earlier(definition) => Some(Link::Occurrence(definition)),
            Source::Entry(block) => Some(Link::Pair(block, program.variable(occurrence))),
        }
    }

    pub(super) fn storage(&self) -> usize {
        self.0.values().len() * size_of::<Source>()
    }
}

pub(super) struct PerBlock {
    facts: Facts,
    computed_by: ComputedBy,
    reaches: BitMatrix,
    words: usize,
}

impl PerBlock {
    pub(super) fn new(program: &Program, afford: &mut impl FnMut(usize) -> bool) -> Option<Self> {
        let facts = Facts::new(program);
        let words = facts.words(program.graph().len());
        afford(words).then(|| {
            let reaches = Equations::new(program, &facts).solve(program.graph(), 0);
            Self { facts, computed_by: ComputedBy::new(program), reaches, words }
        })
    }
}

impl Chains for PerBlock {
    fn follow(&self, program: &Program, link: Link, sources: &mut Vec<Link>) {
        match link {
            Link::Occurrence(at) => sources.extend(self.computed_by.link(program, at)),
            Link::Pair(block, variable) => {
                let word = |index| self.reaches.word(Node::new(block.index()), index);
                sources.extend(self.facts.select(variable, word).map(Link::Occurrence));
            }
        }
    }

    fn storage(&self) -> usize {
        self.computed_by.storage() + self.words * size_of::<Word>()
    }
}
