//! What is known of a branch: plain data, which both the rules and the model go by.
//!
//! The numbers of the variants are part of the model. After a change here, run `scripts/train`.

use bitflags::bitflags;

#[derive(Clone, Copy, Default, Debug)]
pub struct Features {
    pub condition: Condition,
    pub place: Place,
    /// Where it goes if the condition's test holds, and where if not.
    pub sides: [Side; 2],
}

/// A test in its plain form: `a != b` is `a == b` with the sides swapped, and so is `a >= b` `a < b`.
#[derive(Clone, Copy, Default, Debug)]
pub struct Condition {
    pub test: Test,
    pub width: Width,
    pub operands: [Operand; 2],
    /// What each operand is computed from, if it is a sum, a mask or the like.
    pub origins: [Operand; 2],
    /// Whether the first operand is used by more than the test.
    pub is_used_again: bool,
    /// How many operands are the same on each iteration of the branch's loop.
    pub invariants: u8,
    /// Of the tests that an `and` or an `or` joins, how many mostly hold, less those that mostly fail.
    pub lean: i8,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub enum Test {
    /// A truth value that is no comparison.
    #[default]
    Flag,
    Equal,
    SignedLess,
    SignedGreater,
    UnsignedLess,
    UnsignedGreater,
    FloatEqual,
    FloatLess,
    FloatGreater,
    NotANumber,
    All,
    Any,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub enum Width {
    #[default]
    Other,
    Pointer,
    Bit,
    Byte,
    Short,
    Int,
    Long,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub enum Operand {
    #[default]
    Other,
    Zero,
    One,
    MinusOne,
    Small,
    Character,
    Large,
    Negative,
    /// Near the sign bit of 64 bits, where Rust keeps `None` and `Err` in a capacity.
    Niche,
    Argument,
    /// A load at a fixed offset from an argument,
    ArgumentField,
    /// from any other pointer,
    Field,
    /// at a computed offset,
    Element,
    /// through a pointer that a loop moves,
    AtCursor,
    /// of a global,
    Global,
    /// and of a local.
    Local,
    Result,
    /// The result of a call that makes fresh memory.
    Allocation,
    /// The result of `strcmp` or its like.
    Ordering,
    /// A part of a pair, such as the tag of an `Option` or a `Result`.
    Tag,
    /// A phi at the head of a loop.
    Carried,
    Merged,
    Increment,
    Decrement,
    Sum,
    Difference,
    Bit,
    Mask,
    Bits,
    Product,
    Choice,
    Address,
}

#[derive(Clone, Copy, Default, Debug)]
pub struct Place {
    pub language: Language,
    pub function_size: u32,
    /// The blocks that dominate this one.
    pub depth: u32,
    pub size: u32,
    pub predecessors: u32,
    pub calls: Calls,
    pub stores: u32,
    pub loop_depth: u32,
    pub is_header: bool,
    /// Of the innermost loop, without the loops in it.
    pub loop_size: u32,
    pub loop_exits: u32,
    pub loop_calls: Calls,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub enum Language {
    #[default]
    C,
    Cxx,
    Rust,
}

#[derive(Clone, Copy, Default, Debug)]
pub struct Side {
    pub edge: Edge,
    pub end: End,
    pub outcome: Outcome,
    pub predecessors: u32,
    /// Whether its block comes next in the function, which mostly is the order of the source.
    pub is_next: bool,
    /// Whether it goes on to the other side, as the body of an `if` without an `else` does.
    pub rejoins: bool,
    /// Whether it uses the value that was tested.
    pub uses_operand: bool,
    /// Its first block.
    pub first: Work,
    /// All the blocks that only this edge leads to.
    pub own: Work,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub enum Edge {
    #[default]
    Forward,
    Back,
    /// To a block that ends in a back edge.
    ToLatch,
    /// To a loop's header or preheader.
    IntoLoop,
    Exit,
    /// Out of all loops, from a nest of them.
    FarExit,
}

/// How a block ends.
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub enum End {
    #[default]
    Other,
    Return,
    Jump,
    Branch,
    Switch,
    Invoke,
}

/// What a side returns, if it does so without another branch.
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub enum Outcome {
    #[default]
    GoesOn,
    Nothing,
    Computed,
    Null,
    Zero,
    One,
    Negative,
    Constant,
    /// A constant tag in a result that lies in memory or in a pair: `None`, `Err` or `nullopt`.
    Variant,
}

#[derive(Clone, Copy, Default, Debug)]
pub struct Work {
    pub size: u32,
    pub stores: u32,
    pub loops: u32,
    pub calls: Calls,
}

bitflags! {
    /// The kinds of calls in some code.
    #[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
    pub struct Calls: u16 {
        const COPY = 1;
        const DEFINED = 1 << 1;
        const DECLARED = 1 << 2;
        const INDIRECT = 1 << 3;
        const RELEASE = 1 << 4;
        const ALLOCATION = 1 << 5;
        /// Of a container.
        const GROWTH = 1 << 6;
        /// With a string literal.
        const MESSAGE = 1 << 7;
        const FAILURE = 1 << 8;
    }
}

impl Calls {
    /// Whether some call is more than a `memcpy` or a `memset`.
    pub fn is_real(self) -> bool {
        !self.difference(Self::COPY).is_empty()
    }
}

impl Edge {
    pub fn is_exit(self) -> bool {
        matches!(self, Self::Exit | Self::FarExit)
    }
}

impl Work {
    pub fn include(&mut self, other: Self) {
        self.size += other.size;
        self.stores += other.stores;
        self.loops += other.loops;
        self.calls |= other.calls;
    }
}

impl Features {
    /// Whether one side leaves the branch's loop, and the other stays.
    pub fn ends_loop(&self) -> bool {
        self.sides[0].edge.is_exit() != self.sides[1].edge.is_exit()
    }

    pub fn is_compound(&self) -> bool {
        matches!(self.condition.test, Test::All | Test::Any)
    }
}

/// One input of the model. Its value is below 32, so a set of values is one word.
#[derive(Clone, Copy)]
pub struct Column {
    pub group: &'static str,
    pub name: &'static str,
    pub value: u8,
    /// Whether a greater value means more of something, and is not just another kind.
    pub is_ordered: bool,
}

impl Features {
    /// Visits the inputs of the model, always in the same order.
    #[inline]
    pub fn columns(&self, mut visit: impl FnMut(Column)) {
        macro_rules! columns {
            ($group:expr, $($name:ident = $scale:ident($value:expr)),* $(,)?) => {$({
                let (value, is_ordered) = $scale($value);
                visit(Column { group: $group, name: stringify!($name), value, is_ordered });
            })*};
        }
        let kind = |value: u8| (value, false);
        let count = |value: u32| (value.min(15) as u8, true);
        let flag = |value: bool| count(value.into());
        let bits = |value: u32| count(u32::BITS - value.leading_zeros());
        let gravest = |calls: Calls| kind(bits(calls.bits().into()).0);

        let Self { condition, place, sides } = self;
        columns! { "condition",
            test = kind(condition.test as u8),
            width = kind(condition.width as u8),
            left = kind(condition.operands[0] as u8),
            right = kind(condition.operands[1] as u8),
            left_origin = kind(condition.origins[0] as u8),
            right_origin = kind(condition.origins[1] as u8),
            is_used_again = flag(condition.is_used_again),
            invariants = count(condition.invariants.into()),
            lean = count((condition.lean.clamp(-3, 3) + 3) as u32),
        }
        columns! { "place",
            language = kind(place.language as u8),
            function_size = bits(place.function_size),
            depth = bits(place.depth),
            size = bits(place.size),
            predecessors = bits(place.predecessors),
            calls = gravest(place.calls),
            stores = bits(place.stores),
            loop_depth = count(place.loop_depth),
            is_header = flag(place.is_header),
            loop_size = bits(place.loop_size),
            loop_exits = bits(place.loop_exits),
            loop_calls = flag(place.loop_calls.is_real()),
        }
        for (group, side) in ["holds", "fails"].into_iter().zip(sides) {
            columns! { group,
                edge = kind(side.edge as u8),
                end = kind(side.end as u8),
                outcome = kind(side.outcome as u8),
                predecessors = count(side.predecessors),
                is_next = flag(side.is_next),
                rejoins = flag(side.rejoins),
                uses_operand = flag(side.uses_operand),
                size = bits(side.first.size),
                stores = bits(side.first.stores),
                calls = gravest(side.first.calls),
                own_size = bits(side.own.size),
                own_stores = bits(side.own.stores),
                own_loops = bits(side.own.loops),
                own_calls = gravest(side.own.calls),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_value_fits_a_word() {
        let mut features = Features::default();
        features.condition.operands = [Operand::Address; 2];
        features.condition.lean = i8::MAX;
        features.place.function_size = u32::MAX;
        features.place.loop_depth = u32::MAX;
        features.sides[0].own.calls = Calls::all();
        features.columns(|column| assert!(u32::from(column.value) < u32::BITS, "{}", column.name));
    }
}
