//! One decision tree: as it is written down, and as it is walked.

use super::odds::Odds;

/// One entry of a tree, which is laid out in preorder.
#[derive(Clone, Copy)]
pub enum Node {
    /// A column, a set of its values, and how many nodes to skip if its value is not in the set.
    Split(u8, u32, u8),
    /// Steps of [`Odds`].
    Leaf(i16),
}

/// Splits on the longest path of a tree.
const DEPTH: usize = 5;
const WIDTH: usize = 1 << DEPTH;

/// The value of each column. Any byte is an index, so a walk needs no checks.
pub type Row = [u8; 256];

/// A tree with all its leaves at one depth, whose walk has no branch. The root is at 1, and the
/// children of `n` are at `2n` and `2n + 1`.
#[derive(Clone, Copy)]
pub struct FullTree {
    columns: [u8; WIDTH],
    sets: [u32; WIDTH],
    leaves: [i16; WIDTH],
}

impl FullTree {
    pub const EMPTY: Self = Self { columns: [0; WIDTH], sets: [0; WIDTH], leaves: [0; WIDTH] };

    /// Puts the subtree that starts at `nodes[at]` in `slot`.
    pub const fn fill(&mut self, slot: usize, nodes: &[Node], at: usize) {
        let (inside, outside) = match nodes[at] {
            Node::Leaf(steps) if slot >= WIDTH => {
                self.leaves[slot - WIDTH] = steps;
                return;
            }
            Node::Leaf(_) => (at, at),
            Node::Split(column, set, skipped) => {
                (self.columns[slot], self.sets[slot]) = (column, set);
                (at + 1, at + 1 + skipped as usize)
            }
        };
        self.fill(2 * slot, nodes, outside);
        self.fill(2 * slot + 1, nodes, inside);
    }

    pub fn walk(&self, row: &Row) -> Odds {
        let slot = (0..DEPTH).fold(1, |slot, _| {
            let value = row[usize::from(self.columns[slot])];
            2 * slot + (self.sets[slot] >> value & 1) as usize
        });
        Odds(self.leaves[slot - WIDTH].into())
    }
}

#[cfg(test)]
mod tests {
    use super::Node::{Leaf, Split};
    use super::*;

    #[test]
    fn a_full_tree_gives_the_leaves_of_the_table() {
        let mut tree = FullTree::EMPTY;
        tree.fill(1, &[Split(0, 0b110, 3), Split(1, 0b1, 1), Leaf(1), Leaf(2), Leaf(3)], 0);
        let leaf = |first, second| {
            let mut row = [0; 256];
            (row[0], row[1]) = (first, second);
            tree.walk(&row).0
        };
        assert_eq!([leaf(1, 0), leaf(2, 5), leaf(0, 0), leaf(31, 0)], [1, 2, 3, 3]);
    }
}
