//! Reaching definitions, from which every form of the chains is built.

use std::ops::Range;

use cranelift_entity::{EntityRef, SecondaryMap};

use super::{Occurrence, Program, Role, Variable};
use crate::dataflow::{self, Analysis, BitMatrix, Direction, Meet, Word};
use crate::{FlowGraph, Node};

pub(super) const WORD_BITS: usize = Word::BITS as usize;

/// The definitions as facts, those of one variable side by side. The first fact of each variable
/// stands for the value that it has where the flow starts.
pub(super) struct Facts {
    starts: Vec<usize>,
    definitions: Vec<Option<Occurrence>>,
    numbers: SecondaryMap<Occurrence, usize>,
}

impl Facts {
    pub(super) fn new(program: &Program) -> Self {
        let defining = program.occurrences().filter(|&o| program.role(o) != Role::Use);
        let mut facts: Vec<_> = (0..program.variables())
            .map(|index| (Variable::new(index), None))
            .chain(defining.map(|o| (program.variable(o), Some(o))))
            .collect();
        facts.sort_unstable();
        let (mut starts, mut numbers) = (Vec::new(), SecondaryMap::new());
        for (number, &(_, definition)) in facts.iter().enumerate() {
            match definition {
                Some(definition) => numbers[definition] = number,
                None => starts.push(number),
            }
        }
        starts.push(facts.len());
        Self { starts, definitions: facts.into_iter().map(|fact| fact.1).collect(), numbers }
    }

    pub(super) fn len(&self) -> usize {
        self.definitions.len()
    }

    pub(super) fn of(&self, variable: Variable) -> Range<usize> {
        self.starts[variable.index()]..self.starts[variable.index() + 1]
    }

    pub(super) fn number(&self, definition: Occurrence) -> usize {
        self.numbers[definition]
    }

    /// `None` for a variable's value at the start.
    pub(super) fn definition(&self, fact: usize) -> Option<Occurrence> {
        self.definitions[fact]
    }

    /// The words in `sets` sets of facts.
    pub(super) fn words(&self, sets: usize) -> usize {
        sets * self.len().div_ceil(WORD_BITS)
    }

    /// The definitions of `variable` in the set whose words `word` gives.
    pub(super) fn select(
        &self,
        variable: Variable,
        word: impl Fn(usize) -> Word,
    ) -> impl Iterator<Item = Occurrence> {
        let present = masks(self.of(variable)).flat_map(move |(index, mask)| {
            let nonzero = |rest: Word| (rest != 0).then_some(rest);
            std::iter::successors(nonzero(word(index) & mask), move |w| nonzero(w & (w - 1)))
                .map(move |rest| index * WORD_BITS + rest.trailing_zeros() as usize)
        });
        present.filter_map(|fact| self.definition(fact))
    }

    /// Takes the set of facts `reaches` past `occurrence`.
    pub(super) fn step(&self, program: &Program, occurrence: Occurrence, reaches: &mut [Word]) {
        let role = program.role(occurrence);
        if role == Role::Define {
            let killed = masks(self.of(program.variable(occurrence)));
            killed.for_each(|(index, mask)| reaches[index] &= !mask);
        }
        if role != Role::Use {
            let fact = self.number(occurrence);
            reaches[fact / WORD_BITS] |= 1 << (fact % WORD_BITS);
        }
    }
}

/// The words that a range of facts touches, each with its bits.
fn masks(facts: Range<usize>) -> impl Iterator<Item = (usize, Word)> {
    (facts.start / WORD_BITS..facts.end.div_ceil(WORD_BITS)).map(move |index| {
        let low = facts.start.saturating_sub(index * WORD_BITS);
        let high = ((index + 1) * WORD_BITS).saturating_sub(facts.end);
        (index, Word::MAX << low & Word::MAX >> high)
    })
}

/// The equations `out = generated ∪ (in ∩ preserved)` of each block.
pub(super) struct Equations {
    facts: usize,
    words: usize,
    /// Where a block's `generated` words start; `preserved` follows. Most blocks have neither.
    rows: Vec<Option<usize>>,
    sets: Vec<Word>,
    initial: Vec<Word>,
}

impl Equations {
    pub(super) fn new(program: &Program, facts: &Facts) -> Self {
        let words = facts.words(1);
        let mut sets = Vec::new();
        let mut row_of = |node| {
            let start = sets.len();
            for everything in [0, Word::MAX] {
                let set = sets.len();
                sets.resize(set + words, everything);
                for &occurrence in program.contents(node) {
                    facts.step(program, occurrence, &mut sets[set..]);
                }
            }
            start
        };
        let nodes = program.graph().nodes();
        let rows = nodes.map(|n| (!program.contents(n).is_empty()).then(|| row_of(n))).collect();
        let mut initial = vec![0; words];
        for fact in &facts.starts[..program.variables()] {
            initial[fact / WORD_BITS] |= 1 << (fact % WORD_BITS);
        }
        Self { facts: facts.len(), words, rows, sets, initial }
    }

    /// What reaches the entry of each node of `graph`. Its first `padding` nodes are empty, and
    /// the program's blocks follow.
    pub(super) fn solve(&self, graph: &FlowGraph, padding: usize) -> BitMatrix {
        dataflow::solve(graph, &Reaching { equations: self, padding }).at_entry
    }
}

struct Reaching<'a> {
    equations: &'a Equations,
    padding: usize,
}

impl Analysis for Reaching<'_> {
    const DIRECTION: Direction = Direction::Forward;
    const MEET: Meet = Meet::Union;

    fn facts(&self) -> usize {
        self.equations.facts
    }

    fn boundary(&self, _: Node, index: usize) -> Word {
        self.equations.initial[index]
    }

    fn transfer(&self, node: Node, index: usize, x: Word) -> Word {
        let Equations { words, rows, sets, .. } = self.equations;
        match node.index().checked_sub(self.padding).and_then(|block| rows[block]) {
            Some(row) => sets[row + index] | x & sets[row + words + index],
            None => x,
        }
    }
}
