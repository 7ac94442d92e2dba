//! One set of facts for each node of a graph, stored for solving a word at a time.

use cranelift_entity::EntityRef;

use crate::Node;

/// As many facts as the solver handles at once.
pub type Word = u64;

const WORD_BITS: usize = Word::BITS as usize;

/// A set of the facts `0..facts` for each node. The same word of all nodes lies side by side.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BitMatrix {
    nodes: usize,
    facts: usize,
    words: Vec<Word>,
}

impl BitMatrix {
    /// The matrix in which every set is empty.
    pub fn new(nodes: usize, facts: usize) -> Self {
        Self { nodes, facts, words: vec![0; nodes * facts.div_ceil(WORD_BITS)] }
    }

    /// The matrix whose words are `word_of(node, index)`, without the bits past the last fact.
    pub fn from_fn(nodes: usize, facts: usize, word_of: impl Fn(Node, usize) -> Word) -> Self {
        let mut matrix = Self::new(nodes, facts);
        for index in 0..matrix.words_per_node() {
            let all = matrix.full_word(index);
            for (node, word) in matrix.column_mut(index).iter_mut().enumerate() {
                *word = word_of(Node::new(node), index) & all;
            }
        }
        matrix
    }

    pub fn facts(&self) -> usize {
        self.facts
    }

    pub fn words_per_node(&self) -> usize {
        self.facts.div_ceil(WORD_BITS)
    }

    /// Word `index` of the node's set.
    pub fn word(&self, node: Node, index: usize) -> Word {
        self.words[self.position(node, index)]
    }

    pub fn contains(&self, node: Node, fact: usize) -> bool {
        self.word(node, fact / WORD_BITS) >> (fact % WORD_BITS) & 1 == 1
    }

    pub fn insert(&mut self, node: Node, fact: usize) {
        let position = self.position(node, fact / WORD_BITS);
        self.words[position] |= 1 << (fact % WORD_BITS);
    }

    pub fn remove(&mut self, node: Node, fact: usize) {
        let position = self.position(node, fact / WORD_BITS);
        self.words[position] &= !(1 << (fact % WORD_BITS));
    }

    /// Puts every fact into the node's set.
    pub fn insert_all(&mut self, node: Node) {
        for index in 0..self.words_per_node() {
            let position = self.position(node, index);
            self.words[position] = self.full_word(index);
        }
    }

    /// The facts of the node's set, in ascending order.
    pub fn row(&self, node: Node) -> impl Iterator<Item = usize> {
        (0..self.words_per_node()).flat_map(move |index| {
            let mut rest = self.word(node, index);
            std::iter::from_fn(move || {
                let bit = (rest != 0).then(|| rest.trailing_zeros() as usize)?;
                rest &= rest - 1;
                Some(index * WORD_BITS + bit)
            })
        })
    }

    /// Word `index` of the set of all facts.
    pub(crate) fn full_word(&self, index: usize) -> Word {
        Word::MAX >> ((index + 1) * WORD_BITS).saturating_sub(self.facts)
    }

    /// Word `index` of every node.
    pub(crate) fn column_mut(&mut self, index: usize) -> &mut [Word] {
        &mut self.words[index * self.nodes..][..self.nodes]
    }

    fn position(&self, node: Node, index: usize) -> usize {
        debug_assert!(node.index() < self.nodes);
        index * self.nodes + node.index()
    }
}
