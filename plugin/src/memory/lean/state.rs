//! What a walk knows on one path, and what holds for several paths at once.

use std::rc::Rc;

use super::body::Body;
use super::bytes::{Bytes, Content, FAR, covers};
use super::plan::{Definition, Plan, Replica, Term};
use crate::llvm::{Inst, Value};

/// A value on a path. Without a term it is lost; with a place it is an address in an object of the walk,
/// as a pointer or an integer, and its term is good only for differences.
#[derive(Clone, Copy, PartialEq)]
pub struct Symbol {
    pub term: Option<Term>,
    pub place: Option<Place>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Place {
    /// An index into [`State::objects`].
    pub object: usize,
    /// The offset is at least this.
    pub least: i64,
    pub is_exact: bool,
}

#[derive(Clone, PartialEq)]
pub enum Kind {
    /// A local of the function, by the order in which the walk met them.
    Local(usize),
    /// A local of the callee at this depth.
    Slot(usize),
    /// A heap block of this allocator.
    Block(Rc<str>),
}

#[derive(Clone)]
pub struct Object {
    pub kind: Kind,
    /// The local, or the call in the function that led to it.
    pub site: Inst,
    /// It has not been released. For a local: the path has begun its life or written it, and not ended it.
    pub is_open: bool,
    /// What a block was asked to hold.
    pub size: Option<Term>,
    pub bytes: Bytes,
}

#[derive(Clone)]
pub struct Frame {
    pub body: Rc<Body>,
    /// The call that it serves. The function's own frame has none.
    pub call: Option<Inst>,
    /// In the order of their definitions.
    pub values: Vec<(Value, Symbol)>,
}

#[derive(Clone, Default)]
pub struct State {
    pub frames: Vec<Frame>,
    pub objects: Vec<Object>,
    /// The conditions that branches have decided.
    pub facts: Vec<(Term, bool)>,
    /// Values that need not be computed again.
    pub available: Vec<Term>,
    /// Real stores and lifetime markers that have yet to run.
    pub deferred: Vec<Term>,
    /// How many effects have run. With any, the path is committed.
    pub effects: usize,
}

impl Symbol {
    pub const LOST: Self = Self { term: None, place: None };

    /// Its term, if real code may use that.
    pub fn plain(self) -> Option<Term> {
        self.term.filter(|_| self.place.is_none())
    }

    fn object(self) -> Option<usize> {
        self.place.map(|place| place.object)
    }
}

impl From<Option<Term>> for Symbol {
    fn from(term: Option<Term>) -> Self {
        Self { term, place: None }
    }
}

impl From<Term> for Symbol {
    fn from(term: Term) -> Self {
        Some(term).into()
    }
}

impl Place {
    pub fn start_of(object: usize) -> Self {
        Self { object, least: 0, is_exact: true }
    }

    pub fn offset(self) -> Option<i64> {
        self.is_exact.then_some(self.least)
    }

    pub fn plus(self, bytes: i64) -> Self {
        match self.least.checked_add(bytes).filter(|sum| (-FAR / 4..FAR / 4).contains(sum)) {
            Some(least) => Self { least, ..self },
            None => self.anywhere(),
        }
    }

    pub fn anywhere(self) -> Self {
        Self { least: -FAR, is_exact: false, ..self }
    }

    fn includes(self, other: Self) -> bool {
        self == other || !self.is_exact && self.least <= other.least
    }
}

impl Object {
    pub fn is_block(&self) -> bool {
        matches!(self.kind, Kind::Block(_))
    }

    pub fn close(&mut self) {
        (self.is_open, self.size, self.bytes) = (false, None, Bytes::lost());
    }
}

impl State {
    pub fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("the function has a frame")
    }

    fn values(&self) -> impl Iterator<Item = &(Value, Symbol)> {
        self.frames.iter().flat_map(|frame| &frame.values)
    }

    /// Real memory may have changed.
    pub fn forget_reads(&mut self, plan: &Plan) {
        self.objects.iter_mut().for_each(|object| object.bytes.forget_copies());
        self.available.retain(|&term| {
            matches!(plan.terms[term], Definition::Like(Replica { inst, .. }) if inst.opcode().is_computation())
        });
    }

    /// Drops the objects that are gone, and numbers the rest in an order that depends on the shape
    /// alone. Fails if a block can no longer be released.
    pub fn normalise(&mut self) -> Option<()> {
        let local = |index: usize| match self.objects[index] {
            Object { kind: Kind::Local(number), is_open: true, .. } => Some((number, index)),
            _ => None,
        };
        let mut locals: Vec<_> = (0..self.objects.len()).filter_map(local).collect();
        locals.sort_unstable();
        let roots = locals.iter().map(|it| it.1).chain(self.values().flat_map(|it| it.1.object()));
        let (mut order, mut next) = (Vec::new(), Vec::from_iter(roots));
        next.reverse();
        while let Some(index) = next.pop() {
            if !order.contains(&index) {
                order.push(index);
                next.extend(self.objects[index].bytes.pointers().flat_map(|it| it.1.object()));
            }
        }
        let is_leaked =
            |(index, it): (usize, &Object)| it.is_open && it.is_block() && !order.contains(&index);
        if self.objects.iter().enumerate().any(is_leaked) {
            return None;
        } else if order.iter().copied().eq(0..self.objects.len()) {
            return Some(());
        }
        let renumber = |symbol: &mut Symbol| {
            if let Some(place) = &mut symbol.place {
                place.object =
                    order.iter().position(|&it| it == place.object).expect("it was reached");
            }
        };
        self.objects = order.iter().map(|&index| self.objects[index].clone()).collect();
        self.frames.iter_mut().flat_map(|it| &mut it.values).for_each(|it| renumber(&mut it.1));
        for cell in self.objects.iter_mut().flat_map(|it| &mut it.bytes.cells) {
            if let Content::Value(symbol) = &mut cell.content {
                renumber(symbol);
            }
        }
        Some(())
    }

    /// Whether two normal states, at one point of the code, may be joined.
    pub fn has_shape_of(&self, other: &Self) -> bool {
        let value = |&(value, symbol): &(Value, Symbol)| (value, symbol.object());
        let pointer = |(offset, symbol): (i64, Symbol)| (offset, symbol.object());
        let is_alike = |(a, b): (&Object, &Object)| {
            (&a.kind, a.is_open) == (&b.kind, b.is_open)
                && a.bytes.pointers().map(pointer).eq(b.bytes.pointers().map(pointer))
        };
        (self.effects == 0) == (other.effects == 0)
            && self.deferred == other.deferred
            && self.objects.len() == other.objects.len()
            && self.objects.iter().zip(&other.objects).all(is_alike)
            && self.values().map(value).eq(other.values().map(value))
    }

    /// Makes this hold for another state of its shape too. Where the two differ, it gets a new parameter.
    pub fn widen(&mut self, other: &Self, plan: &mut Plan) {
        let mut parameters: Vec<((Term, Term), Term)> = Vec::new();
        let mut join = |a: Symbol, b: Symbol, plan: &mut Plan| {
            let term =
                a.term.zip(b.term).map(|pair| match parameters.iter().find(|it| it.0 == pair) {
                    _ if pair.0 == pair.1 => pair.0,
                    Some(&(_, parameter)) => parameter,
                    None => {
                        let parameter = plan.terms.push(Definition::Parameter(plan.ty(pair.0)));
                        parameters.push((pair, parameter));
                        parameter
                    }
                });
            let place = a.place.zip(b.place).map(|(a, b)| match a == b {
                true => a,
                false => Place { least: a.least.min(b.least), is_exact: false, ..a },
            });
            Symbol { term, place }
        };
        for (own, theirs) in
            self.frames.iter_mut().flat_map(|it| &mut it.values).zip(other.values())
        {
            own.1 = join(own.1, theirs.1, plan);
        }
        for (own, theirs) in self.objects.iter_mut().zip(&other.objects) {
            own.bytes = own.bytes.joined(&theirs.bytes, plan, &mut join);
            own.size = own.size.filter(|_| own.size == theirs.size);
        }
        self.facts.retain(|fact| other.facts.contains(fact));
        self.available.retain(|term| other.available.contains(term));
        self.effects = self.effects.max(other.effects);
    }

    /// The parameters that it has got since the plan had `known` terms.
    pub fn parameters(&self, known: usize, plan: &Plan) -> Vec<Term> {
        let cells = self.objects.iter().flat_map(|it| &it.bytes.cells);
        let held = cells.filter_map(|cell| match cell.content {
            Content::Value(symbol) => symbol.term,
            _ => None,
        });
        let mut parameters = Vec::new();
        for term in self.values().flat_map(|it| it.1.term).chain(held) {
            let is_new = term.as_u32() as usize >= known && !parameters.contains(&term);
            if is_new && matches!(plan.terms[term], Definition::Parameter(_)) {
                parameters.push(term);
            }
        }
        parameters
    }

    /// The values of its parameters with which all that it says holds for another state of its shape.
    pub fn bind(&self, parameters: &[Term], other: &Self, plan: &mut Plan) -> Option<Vec<Term>> {
        let mut arguments = vec![None; parameters.len()];
        let mut fits = |own: Symbol, theirs: Symbol| {
            let parameter = parameters.iter().position(|&it| Some(it) == own.term);
            let is_same = match parameter.zip(theirs.term) {
                Some((index, term)) => *arguments[index].get_or_insert(term) == term,
                None => own.term.is_none() || own.term == theirs.term,
            };
            is_same && own.place.zip(theirs.place).is_none_or(|(own, theirs)| own.includes(theirs))
        };
        let mut holds =
            self.values().zip(other.values()).all(|(own, theirs)| fits(own.1, theirs.1))
                && self.facts.iter().all(|fact| other.facts.contains(fact))
                && self.available.iter().all(|term| other.available.contains(term));
        for (own, Object { bytes, size, .. }) in self.objects.iter().zip(&other.objects) {
            holds &= covers(&own.bytes.written, &bytes.written)
                && (own.size.is_none() || own.size == *size)
                && own.bytes.cells.iter().all(|cell| match cell.content {
                    Content::Value(like) => fits(like, bytes.value_like(&cell.range, like, plan)),
                    same => bytes.cell(&cell.range).is_some_and(|it| it.content == same),
                });
        }
        arguments.into_iter().collect::<Option<_>>().filter(|_| holds)
    }
}
