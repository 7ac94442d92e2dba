//! The one walk: over blocks, operands, users or anything else, visiting each thing once.

use std::hash::Hash;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::budget::{Budget, Budgeted};

/// Yields the starts, and whatever is added on the way. The last that was added comes first.
pub struct Walk<T> {
    seen: FxHashSet<T>,
    open: Vec<T>,
}

impl<T: Copy + Eq + Hash> Walk<T> {
    pub fn new(starts: impl IntoIterator<Item = T>) -> Self {
        let mut this = Self { seen: FxHashSet::default(), open: Vec::new() };
        this.extend(starts);
        this
    }

    /// The next thing, for one step of the budget.
    pub fn step(&mut self, budget: &Budget) -> Budgeted<Option<T>> {
        self.open.pop().map(|next| budget.spend(1).map(|()| next)).transpose()
    }

    /// All that was ever added.
    pub fn seen(&self) -> &FxHashSet<T> {
        &self.seen
    }
}

impl<T: Copy + Eq + Hash> Extend<T> for Walk<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, more: I) {
        self.open.extend(more.into_iter().filter(|&it| self.seen.insert(it)));
    }
}

impl<T> Iterator for Walk<T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.open.pop()
    }
}

/// The starts and all that they lead to, in the order of a [`Walk`]. `None` if that is more than `most`.
pub fn closure<T: Copy + Eq + Hash, I: IntoIterator<Item = T>>(
    starts: impl IntoIterator<Item = T>,
    most: usize,
    mut neighbours: impl FnMut(T) -> I,
) -> Option<Vec<T>> {
    let (mut walk, mut found) = (Walk::new(starts), Vec::new());
    while let Some(next) = walk.next() {
        found.push(next);
        for neighbour in neighbours(next) {
            walk.extend([neighbour]);
            (walk.seen.len() <= most).then_some(())?;
        }
    }
    (found.len() <= most).then_some(found)
}

/// A [`closure`] of so few things that a list beats a hash set, nearest first. It is also `None` if
/// `neighbours` refuses one of them.
pub fn small_closure<T: Copy + Eq, I: IntoIterator<Item = T>>(
    starts: &[T],
    most: usize,
    mut neighbours: impl FnMut(T) -> Option<I>,
) -> Option<SmallVec<[T; 16]>> {
    (starts.len() <= most).then_some(())?;
    let (mut found, mut next) = (SmallVec::from_slice(starts), 0);
    while let Some(&this) = found.get(next) {
        next += 1;
        for neighbour in neighbours(this)? {
            if !found.contains(&neighbour) {
                (found.len() < most).then(|| found.push(neighbour))?;
            }
        }
    }
    Some(found)
}
