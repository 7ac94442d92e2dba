//! Writes, copies and tests whose outcome may be known already, with anything in between.

use super::control::in_loop;
use super::expressions::{condition, operand};
use super::memory::with_local;
use super::writer::{Writer, optional};

/// Mostly nothing, or a store that may or may not hit the object.
fn interference(writer: &mut Writer, object: &str) -> String {
    match writer.rng.u32(..5) {
        0 => writer.statements(1, 1),
        1 => optional(&format!(
            "{}[{}] = {};",
            writer.object(),
            writer.rng.u32(..2),
            operand(writer)
        )),
        2 => optional(&format!("{object}[{} & 1] = {};", writer.variable(), operand(writer))),
        _ => String::new(),
    }
}

/// Each way to the write has tested its place, or a neighbour, for this number or another.
pub fn tested_store(writer: &mut Writer) -> Option<String> {
    let (object, number) = (writer.object(), writer.pick(&[0, 0, 1, 0x10001]));
    let mut test = || {
        let (index, number) = if writer.one_in(5) { (1, number ^ 1) } else { (0, number) };
        let relation = writer.pick(&["==", "==", "==", "!="]);
        format!("{object}[{}] {relation} {number}", index & writer.rng.u32(..2))
    };
    let (first, second) = (test(), test());
    let between = interference(writer, &object);
    let write = match writer.rng.u32(..4) {
        0 => format!("memset({object}, 0, {});", writer.pick(&[4, 8])),
        _ => format!("{object}[0] = {number};"),
    };
    let start = format!("if ({}) {object}[0] = {number};\nnote();", condition(writer));
    Some(format!(
        "{start}\nif ({first} || (note(), {second})) {{{between}\n{write}\nlook({object}, 8);\n}}"
    ))
}

/// An object is copied out and back, as around a change of a variant's tag.
pub fn copied_back(writer: &mut Writer) -> Option<String> {
    let object = writer.object();
    Some(with_local(writer, |writer, local| {
        let side = if writer.one_in(3) { local } else { &object };
        let between = interference(writer, side);
        let shift = writer.pick(&[0, 0, 0, 1]);
        format!(
            "look({local}, 32);\nmemcpy({local}, {object}, 24);\nif (a) {object}[6] = 7;{between}\n\
             memcpy({object} + {shift}, {local}, 24);\nlook({local}, 32);\nlook({object}, 32);"
        )
    }))
}

pub fn copied_twice(writer: &mut Writer) -> Option<String> {
    let (object, length) = (writer.object(), writer.pick(&[16, 24, 32]));
    Some(with_local(writer, |writer, first| {
        with_local(writer, |writer, second| {
            let between = interference(writer, &object);
            format!(
                "memcpy({first}, {object}, {length});{between}\nif ({}) memcpy({second}, {object}, {length});\n\
                 look({first}, 32);\nlook({second}, 32);",
                condition(writer)
            )
        })
    }))
}

/// A loop that starts each round with a guard, which its call changes, and perhaps its other code too.
pub fn guarded_loop(writer: &mut Writer) -> Option<String> {
    let guard = writer.fresh("guard");
    let body = in_loop(writer, |writer| {
        let reset = writer
            .pick(&["", "", "if (events[i]) GUARD = 0;", "GUARD += events[i];"])
            .replace("GUARD", &guard);
        format!(
            "\nif (RARELY({guard} == 0)) {guard} = *pass_on(shared) & 1 | b, note();\nout[i] += {guard};\n{reset}\n"
        )
    })?;
    Some(format!("unsigned {guard} = a;\n{body}"))
}

/// The outcome of a test is stored below the join of its branch.
pub fn stored_outcome(writer: &mut Writer) -> Option<String> {
    let (name, variable, index) = (writer.fresh("t"), writer.variable(), writer.rng.u32(..8));
    let (taken, other) = (writer.statements(0, 1), writer.statements(0, 1));
    let early = if writer.one_in(3) { format!("{} || ", condition(writer)) } else { String::new() };
    Some(format!(
        "unsigned {name} = {variable} % 5 < 2;\nif ({early}{name}) {{ note(); {taken}}} else {{{other}}}\nout[{index}] = {name};"
    ))
}
