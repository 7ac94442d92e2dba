//! Boosted decision trees that correct the rules, learnt from the profiles of real programs as in
//! Rotem and Cummins, "Profile Guided Optimization without Profiles".
//!
//! `bench-suite/training/model.py` computes the same sum.

use super::features::Features;
use super::odds::Odds;
use super::rules;
use super::tree::{FullTree, Row};
use super::trees::TREES;

static FOREST: [FullTree; TREES.len()] = {
    let mut forest = [FullTree::EMPTY; TREES.len()];
    let mut index = 0;
    while index < TREES.len() {
        forest[index].fill(1, TREES[index], 0);
        index += 1;
    }
    forest
};

/// The odds that the branch's test holds.
pub fn estimate(features: &Features) -> Odds {
    let (mut row, mut next): (Row, _) = ([0; 256], 0);
    features.columns(|column| {
        row[next] = column.value;
        next += 1;
    });
    // The rules overstate the odds, since they count related evidence twice.
    rules::estimate(features).scaled(50) + FOREST.iter().map(|tree| tree.walk(&row)).sum()
}

#[cfg(test)]
mod tests {
    use super::super::trees::COLUMNS;
    use super::*;

    #[test]
    fn the_trees_were_learnt_from_todays_features() {
        let mut names = Vec::new();
        Features::default().columns(|it| names.push(format!("{}.{}", it.group, it.name)));
        assert_eq!(names, COLUMNS, "run scripts/train");
    }
}
