//! What the bytes of an object hold during a walk. Those that no cell covers are lost.

use std::ops::Range;

use super::plan::{Plan, Term};
use super::state::Symbol;

/// Beyond the end of every object. Sums of a few offsets stay far from overflow.
pub const FAR: i64 = 1 << 56;
/// Beyond this many, only pointers are remembered.
const MOST_CELLS: usize = 24;

#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Value(Symbol),
    Zeros,
    /// The byte at each offset equals that at `source + shift + offset`, in real memory.
    Copy {
        source: Term,
        shift: i64,
    },
}

#[derive(Clone, PartialEq)]
pub struct Cell {
    pub range: Range<i64>,
    pub content: Content,
}

#[derive(Clone, Default)]
pub struct Bytes {
    /// They are apart, and in the order of their offsets.
    pub cells: Vec<Cell>,
    /// For a local, the bytes outside this range are as its real memory has them.
    pub written: Range<i64>,
}

pub fn overlap(a: &Range<i64>, b: &Range<i64>) -> bool {
    a.start.max(b.start) < a.end.min(b.end)
}

pub fn covers(outer: &Range<i64>, inner: &Range<i64>) -> bool {
    inner.is_empty() || outer.start <= inner.start && inner.end <= outer.end
}

fn hull(a: &Range<i64>, b: &Range<i64>) -> Range<i64> {
    match (a.is_empty(), b.is_empty()) {
        (true, _) => b.clone(),
        (_, true) => a.clone(),
        _ => a.start.min(b.start)..a.end.max(b.end),
    }
}

impl Cell {
    /// What it says of the bytes in the range. A value cannot be cut.
    fn within(&self, range: &Range<i64>) -> Option<Self> {
        let range = self.range.start.max(range.start)..self.range.end.min(range.end);
        let is_cut = matches!(self.content, Content::Value(_)) && range != self.range;
        (!range.is_empty() && !is_cut).then_some(Self { range, content: self.content })
    }
}

impl Bytes {
    pub fn lost() -> Self {
        Self { cells: Vec::new(), written: -FAR..FAR }
    }

    pub fn cell(&self, range: &Range<i64>) -> Option<&Cell> {
        self.cells.iter().find(|cell| covers(&cell.range, range))
    }

    pub fn forget(&mut self, range: &Range<i64>) {
        self.written = hull(&self.written, range);
        if self.cells.iter().any(|cell| overlap(&cell.range, range)) {
            let sides = [-FAR..range.start, range.end..FAR];
            let rest =
                self.cells.iter().flat_map(|cell| sides.iter().flat_map(|it| cell.within(it)));
            self.cells = rest.collect();
        }
    }

    pub fn write(&mut self, range: Range<i64>, content: Content) {
        self.forget(&range);
        let is_pointer = matches!(content, Content::Value(Symbol { place: Some(_), .. }));
        if !range.is_empty() && (self.cells.len() < MOST_CELLS || is_pointer) {
            let index = self.cells.partition_point(|cell| cell.range.start < range.start);
            self.cells.insert(index, Cell { range, content });
        }
    }

    /// The cells of the range, as they would be `distance` bytes further on.
    pub fn moved(&self, range: &Range<i64>, distance: i64) -> Vec<Cell> {
        let cells = self.cells.iter().filter_map(|cell| cell.within(range));
        let moved = |Cell { range, content }| Cell {
            range: range.start + distance..range.end + distance,
            content: match content {
                Content::Copy { source, shift } => {
                    Content::Copy { source, shift: shift - distance }
                }
                content => content,
            },
        };
        cells.map(moved).collect()
    }

    /// What a whole block is a copy of.
    pub fn whole_source(&self) -> Option<Term> {
        match self.cell(&(0..FAR))?.content {
            Content::Copy { source, shift: 0 } => Some(source),
            _ => None,
        }
    }

    pub fn forget_copies(&mut self) {
        self.cells.retain(|cell| !matches!(cell.content, Content::Copy { .. }));
    }

    /// The pointers into the walk's objects, with their offsets.
    pub fn pointers(&self) -> impl Iterator<Item = (i64, Symbol)> {
        self.cells.iter().filter_map(|cell| match cell.content {
            Content::Value(symbol) if symbol.place.is_some() => Some((cell.range.start, symbol)),
            _ => None,
        })
    }

    /// What these bytes hold in the place of another's value, if it is of the same type.
    pub fn value_like(&self, range: &Range<i64>, like: Symbol, plan: &mut Plan) -> Symbol {
        let ty = like.term.map(|term| plan.ty(term));
        match self.cell(range).map(|cell| (cell.range == *range, cell.content)) {
            Some((true, Content::Value(own))) if own.term.map(|it| plan.ty(it)) == ty => own,
            Some((true, Content::Value(own))) => Symbol { term: None, ..own },
            Some((_, Content::Zeros)) => ty.map(|ty| plan.outer(ty.zero())).into(),
            _ => Symbol::LOST,
        }
    }

    /// What holds for both. They must have their pointers in the same places.
    pub fn joined(
        &self,
        other: &Self,
        plan: &mut Plan,
        mut join: impl FnMut(Symbol, Symbol, &mut Plan) -> Symbol,
    ) -> Self {
        let mut joined = Self { cells: Vec::new(), written: hull(&self.written, &other.written) };
        for (own, opposite) in [(self, other), (other, self)] {
            for cell in &own.cells {
                let content = match cell.content {
                    _ if joined.cells.iter().any(|it| overlap(&it.range, &cell.range)) => continue,
                    Content::Value(like) => {
                        let [a, b] = [self, other].map(|it| it.value_like(&cell.range, like, plan));
                        Content::Value(join(a, b, plan))
                    }
                    same if opposite.cell(&cell.range).is_some_and(|it| it.content == same) => same,
                    _ => continue,
                };
                if content != Content::Value(Symbol::LOST) {
                    joined.write(cell.range.clone(), content);
                }
            }
        }
        joined
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ranges(bytes: &Bytes) -> Vec<Range<i64>> {
        bytes.cells.iter().map(|cell| cell.range.clone()).collect()
    }

    #[test]
    fn a_write_cuts_zeros_and_ends_a_value() {
        let mut bytes = Bytes::default();
        bytes.write(0..32, Content::Zeros);
        bytes.write(8..16, Content::Value(Symbol::LOST));
        assert_eq!(ranges(&bytes), [0..8, 8..16, 16..32]);
        bytes.forget(&(12..20));
        assert_eq!(ranges(&bytes), [0..8, 20..32]);
        assert_eq!(bytes.written, 0..32);
    }

    #[test]
    fn a_moved_copy_keeps_its_source() {
        let (mut bytes, source) = (Bytes::default(), Term::from_u32(0));
        bytes.write(0..32, Content::Copy { source, shift: 4 });
        let moved = Cell { range: 0..8, content: Content::Copy { source, shift: 20 } };
        assert!(bytes.moved(&(16..24), -16) == [moved]);
    }
}
