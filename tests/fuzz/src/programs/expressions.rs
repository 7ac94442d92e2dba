//! Values and conditions. None has an effect, so the order of evaluation never matters.

use super::writer::Writer;

/// Zero, though the compiler cannot know that.
pub const HIDDEN_ZERO: &str = "(int)(n >> 3)";

/// An int of an object, but never the zero that ends it.
pub fn element(writer: &mut Writer, object: &str) -> String {
    match writer.rng.u32(..6) {
        0 => format!("{object}[{} & 3]", writer.variable()),
        1 => format!("{object}[{}]", writer.rng.u32(1..7)),
        _ => format!("{object}[0]"),
    }
}

/// A value that takes this object as an operand.
pub fn read(writer: &mut Writer, object: &str) -> String {
    let value = match writer.rng.u32(..15) {
        0 => format!("peek({object})"),
        1 => format!("add_two({object})"),
        2 => format!("strlen((char *){object})"),
        3 => format!("weigh(*(struct pack *){object}, {})", writer.variable()),
        4 => format!("ignore(*(struct pack *){object}, {})", writer.variable()),
        5 => format!("(memcmp({object}, {}, 12) == 0)", writer.object()),
        6 | 7 => format!("total({object}, 5 + a)"),
        8 => format!("position({object}, 5 + a, b)"),
        _ => element(writer, object),
    };
    format!("(unsigned){value}")
}

pub fn operand(writer: &mut Writer) -> String {
    match writer.rng.u32(..4) {
        0 => format!("{}u", writer.rng.u32(1..100)),
        _ => writer.variable().into(),
    }
}

/// A value that is worth moving.
pub fn value(writer: &mut Writer) -> String {
    if let Some(record) = writer.record().filter(|_| writer.one_in(5)) {
        return record.read(writer);
    }
    let (object, left, right) = (writer.object(), writer.variable(), operand(writer));
    match writer.rng.u32(..14) {
        0 => format!("(unsigned)scramble({left})"),
        1 => format!("({left} / ({right} | 1))"),
        2 => format!("({right} ? {left} % {right} : 5)"),
        3 => format!("({left} * {right} + ({left} >> 3))"),
        4 => "(unsigned)first_shared()".into(),
        5 => format!("({} ? {} : {right})", condition(writer), value(writer)),
        6 | 7 => format!("({} {} {right})", value(writer), writer.pick(&["+", "-", "^", "*"])),
        _ => read(writer, &object),
    }
}

/// Most conditions are true for some inputs and false for others.
pub fn condition(writer: &mut Writer) -> String {
    let test = match writer.rng.u32(..9) {
        0 => format!("{} & {}", writer.variable(), 1 << writer.rng.u32(..4)),
        1 => format!("{} % 3 == 1", writer.variable()),
        2 => format!("{} {} {}", condition(writer), writer.pick(&["&&", "||"]), condition(writer)),
        3 if writer.scope.loops > 0 => "events[i]".into(),
        _ => writer.pick(&["a == 1", "a == 2", "a", "!a", "b", "!b"]).into(),
    };
    format!("{}({test})", writer.pick(&["", "", "", "RARELY", "MOSTLY"]))
}

pub fn assignment(writer: &mut Writer) -> Option<String> {
    Some(format!("{} {} {};", writer.variable(), writer.pick(&["=", "+=", "^="]), value(writer)))
}
