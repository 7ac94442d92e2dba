//! Boosted decision trees that correct the rules, learnt from the profiles of real programs as in
//! Rotem and Cummins, "Profile Guided Optimization without Profiles".
//!
//! `training/model.py` computes the same sum.

use super::features::Features;
use super::odds::Odds;
use super::rules;
use super::trees::TREES;

/// One entry of a tree, which is laid out in preorder.
#[derive(Clone, Copy)]
pub enum Node {
    /// A column, a set of its values, and how many nodes to skip if its value is not in the set.
    Split(u8, u32, u8),
    /// Steps of [`Odds`].
    Leaf(i16),
}

type Row = [u8; 64];

/// The odds that the branch's test holds.
pub fn estimate(features: &Features) -> Odds {
    let (mut row, mut next): (Row, _) = ([0; 64], 0);
    features.columns(|column| {
        row[next] = column.value;
        next += 1;
    });
    // The rules overstate the odds, since they count related evidence twice.
    rules::estimate(features).scaled(50) + TREES.iter().map(|tree| walk(tree, &row)).sum()
}

fn walk(tree: &[Node], row: &Row) -> Odds {
    let mut at = 0;
    loop {
        match tree[at] {
            Node::Leaf(steps) => return Odds(steps.into()),
            Node::Split(column, set, _) if set >> row[usize::from(column)] & 1 == 1 => at += 1,
            Node::Split(_, _, skipped) => at += 1 + usize::from(skipped),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::trees::COLUMNS;
    use super::Node::{Leaf, Split};
    use super::*;

    #[test]
    fn a_walk_skips_the_subtree_that_it_does_not_enter() {
        let tree = [Split(0, 0b110, 3), Split(1, 0b1, 1), Leaf(1), Leaf(2), Leaf(3)];
        let leaf = |first, second| {
            let mut row = [0; 64];
            (row[0], row[1]) = (first, second);
            walk(&tree, &row).0
        };
        assert_eq!([leaf(1, 0), leaf(2, 5), leaf(0, 0), leaf(31, 0)], [1, 2, 3, 3]);
    }

    #[test]
    fn the_trees_were_learnt_from_todays_features() {
        let mut names = Vec::new();
        Features::default().columns(|it| names.push(format!("{}.{}", it.group, it.name)));
        assert_eq!(names, COLUMNS, "run scripts/train");
    }
}
