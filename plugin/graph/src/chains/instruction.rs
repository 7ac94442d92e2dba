//! Kennedy's first form: `reaches(inst)` at every use.

use cranelift_entity::SecondaryMap;

use super::reaching::{Equations, Facts};
use super::{Chains, Link, Occurrence, Program, Role};
use crate::dataflow::Word;

pub(super) struct PerUse {
    facts: Facts,
    /// Where the set of each use starts in `reaches`.
    rows: SecondaryMap<Occurrence, u32>,
    reaches: Vec<Word>,
}

impl PerUse {
    pub(super) fn new(program: &Program, afford: &mut impl FnMut(usize) -> bool) -> Option<Self> {
        let (graph, facts) = (program.graph(), Facts::new(program));
        let uses = program.occurrences().filter(|&o| program.role(o) == Role::Use).count();
        if !afford(facts.words(graph.len() + uses)) {
            return None;
        }
        let at_entry = Equations::new(program, &facts).solve(graph, 0);
        let (mut rows, mut reaches) = (SecondaryMap::new(), Vec::new());
        for node in graph.nodes().filter(|&node| !program.contents(node).is_empty()) {
            let mut here: Vec<_> = (0..facts.words(1)).map(|i| at_entry.word(node, i)).collect();
            for &occurrence in program.contents(node) {
                if program.role(occurrence) == Role::Use {
                    rows[occurrence] = u32::try_from(reaches.len()).ok()?;
                    reaches.extend_from_slice(&here);
                }
                facts.step(program, occurrence, &mut here);
            }
        }
        Some(Self { facts, rows, reaches })
    }
}

impl Chains for PerUse {
    fn follow(&self, program: &Program, link: Link, sources: &mut Vec<Link>) {
        if let Link::Occurrence(occurrence) = link
            && program.role(occurrence) == Role::Use
        {
            let reaches = &self.reaches[self.rows[occurrence] as usize..];
            let found = self.facts.select(program.variable(occurrence), |index| reaches[index]);
            sources.extend(found.map(Link::Occurrence));
        }
    }

    fn storage(&self) -> usize {
        size_of_val(&self.reaches[..]) + self.rows.values().len() * size_of::<u32>()
    }
}
