//! Records: structs that are built, copied, passed and returned whole.
//!
//! A program has two kinds of record, of one size and without padding. Every record in scope is a
//! declared object with a value, so `memcpy` from the other kind does not change its type. One side of
//! each copy is new, so none overlaps. Floats are only converted, moved and shown as bits.

pub mod building;
pub mod callees;
pub mod copies;

use super::expressions::operand;
use super::writer::Writer;

const SIZES: &[u32] = &[24, 24, 32, 32, 32, 64, 256];
const INTEGERS: &[(&str, u32)] =
    &[("unsigned", 4), ("unsigned", 4), ("unsigned long", 8), ("unsigned short", 2)];
const FLOATS: &[(&str, u32)] = &[("float", 4), ("float", 4), ("double", 8)];
/// A longer record is an array, and is never written item by item.
const MOST_FIELDS: u32 = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Kind {
    pub name: &'static str,
    scalar: &'static str,
    length: u32,
    /// Named fields have type tags of their own, and an array can be indexed.
    is_array: bool,
}

#[derive(Clone, PartialEq, Eq)]
pub struct Record {
    pub lvalue: String,
    pub kind: Kind,
}

impl Kind {
    fn new(
        writer: &mut Writer,
        name: &'static str,
        scalars: &[(&'static str, u32)],
        size: u32,
    ) -> Self {
        let (scalar, bytes) = writer.pick(scalars);
        let length = size / bytes;
        Self { name, scalar, length, is_array: length > MOST_FIELDS || writer.one_in(2) }
    }

    pub fn at(self, lvalue: &str) -> Record {
        Record { lvalue: lvalue.into(), kind: self }
    }

    fn definition(self) -> String {
        let Self { name, scalar, length, is_array } = self;
        let members = match is_array {
            true => format!("at[{length}]"),
            false => (0..length).map(|index| format!("f{index}")).collect::<Vec<_>>().join(", "),
        };
        format!("{name} {{ {scalar} {members}; }};\n")
    }

    fn is_float(self) -> bool {
        FLOATS.iter().any(|&(scalar, _)| scalar == self.scalar)
    }

    /// A store to an item. One that follows a read of it shows that its type does not change.
    fn change(self, writer: &mut Writer, item: &str) -> String {
        let operator = if self.is_float() { "=" } else { writer.pick(&["=", "+=", "^="]) };
        format!("{item} {operator} {};\n", operand(writer))
    }

    /// An item as an `unsigned`.
    fn bits(self, item: &str) -> String {
        match self.is_float() {
            true => format!("bits_of_{}({item})", self.scalar),
            false => format!("(unsigned){item}"),
        }
    }
}

impl Record {
    /// A name for a local of either kind.
    pub fn fresh(writer: &mut Writer) -> Self {
        writer.pick(&writer.kinds.clone()).at(&writer.fresh("record"))
    }

    pub fn declaration(&self) -> String {
        format!("{} {};\n", self.kind.name, self.lvalue)
    }

    fn item(&self, index: u32) -> String {
        match self.kind.is_array {
            true => format!("{}.at[{index}]", self.lvalue),
            false => format!("{}.f{index}", self.lvalue),
        }
    }

    /// The first is the likeliest, so that accesses meet.
    fn any_item(&self, writer: &mut Writer) -> String {
        let Self { lvalue, kind } = self;
        match writer.rng.u32(..5) {
            0 if kind.is_array => format!("{lvalue}.at[{} % {}]", writer.variable(), kind.length),
            1 => self.item(writer.rng.u32(..kind.length)),
            _ => self.item(0),
        }
    }

    pub fn read(&self, writer: &mut Writer) -> String {
        self.kind.bits(&self.any_item(writer))
    }

    fn write(&self, writer: &mut Writer) -> String {
        let item = self.any_item(writer);
        self.kind.change(writer, &item)
    }

    pub fn look(&self) -> String {
        format!("look(&{0}, sizeof {0});\n", self.lvalue)
    }

    fn copy_from(&self, writer: &mut Writer, source: &Self) -> String {
        if self.kind == source.kind && !writer.one_in(4) {
            format!("{} = {};\n", self.lvalue, source.lvalue)
        } else {
            self.copy_bytes_from(source)
        }
    }

    fn copy_bytes_from(&self, source: &Self) -> String {
        format!("memcpy(&{}, &{1}, sizeof {1});\n", self.lvalue, source.lvalue)
    }
}

/// Gives the program its kinds of record and its global records, and pointers that hide which is which.
///
/// Only the member `written` of the union is ever written, and `word` points into it.
pub fn define(writer: &mut Writer) {
    let (size, mut scalars) = (writer.pick(SIZES), [INTEGERS, FLOATS]);
    writer.rng.shuffle(&mut scalars);
    let first = Kind::new(writer, "struct @first", scalars[0], size);
    let second = Kind::new(writer, "struct @second", scalars[1], size);
    let (left, right) = (writer.pick(&["one", "three"]), writer.pick(&["two", "four"]));
    writer.kinds = vec![first, second];
    writer.definitions += &format!(
        "{}{}union @either {{ struct @first written; struct @second seen; }};
         struct @all {{ struct @first one, three; struct @second two, four; union @either both; }} @state;
         struct @first *@left = &@state.{left};
         struct @second *@right = &@state.{right};
         union @either *@both = &@state.both;
         {} *@word = &{};\n",
        first.definition(),
        second.definition(),
        first.scalar,
        first.at("@state.both.written").item(0),
    );
}

/// Brings the global records into the scope of a new function, with the declarations that it returns.
pub fn enter(writer: &mut Writer) -> String {
    let [first, second] = writer.kinds[..] else { return String::new() };
    let firsts = ["both->written", "@state.one", "(*left)"].map(|lvalue| first.at(lvalue));
    let seconds = ["@state.two", "(*right)"].map(|lvalue| second.at(lvalue));
    writer.scope.records = firsts.into_iter().chain(seconds).collect();
    format!(
        "\nstruct @first *left = @left; struct @second *right = @right;
         union @either *both = @both; {} *word = @word;\n",
        first.scalar
    )
}

fn write_word(writer: &mut Writer) -> String {
    writer.kinds[0].change(writer, "*word")
}

pub fn access(writer: &mut Writer) -> Option<String> {
    let record = writer.record()?;
    Some(match writer.rng.u32(..6) {
        0 => "disturb();".into(),
        1 => write_word(writer),
        2 => format!("{} += {};", writer.variable(), record.read(writer)),
        _ => record.write(writer),
    })
}
