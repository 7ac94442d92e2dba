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

/// A place is tested for a number, and gets that number before the branch or after it.
pub fn taken_value(writer: &mut Writer) -> Option<String> {
    let (object, name, number) = (writer.object(), writer.fresh("t"), writer.rng.u32(..2));
    let (index, stored) = (u32::from(writer.one_in(6)), number ^ u32::from(writer.one_in(6)));
    let store = format!("\n{object}[{index}] = {stored};\n");
    let between = match writer.one_in(2) {
        true => format!("{name}_seen = {}[0];", writer.object()),
        false => interference(writer, &object),
    };
    let (own, mostly) = (interference(writer, &object), writer.pick(&["", "MOSTLY"]));
    let branch = format!(
        "if ({mostly}({name} == {number})) {{ out[2]++; {own}}} else show({name} + {name}_seen);"
    );
    let parts = match writer.rng.u32(..3) {
        0 => [between, store, branch],
        1 => [store, between, branch],
        _ => [between, branch, store],
    };
    let start = format!(
        "{object}[0] = a;\nlook({object}, 8);\nunsigned {name}_seen = 0, {name} = {object}[0];"
    );
    Some(format!("{start}{}look({object}, 8), show({name}_seen);", parts.concat()))
}

/// A copy whose source may be its target.
pub fn chosen_source(writer: &mut Writer) -> Option<String> {
    let mut sources = [writer.object(), writer.object()];
    let target = if writer.one_in(4) { writer.object() } else { sources[0].clone() };
    writer.rng.shuffle(&mut sources);
    let ([then, otherwise], test) = (sources, condition(writer));
    Some(format!(
        "memmove({target}, {test} ? {then} : {otherwise}, 4 * n + 8);\nlook({target}, 32);"
    ))
}

/// A fill and a copy of related lengths, which may or may not cover it.
pub fn filled_and_copied(writer: &mut Writer) -> Option<String> {
    let object = writer.object();
    Some(with_local(writer, |writer, local| {
        let [first, second] = [(); 2].map(|()| writer.pick(&["", "", " + 1"]));
        let (more, between) = (writer.pick(&["", "", " + 4", " - 4"]), interference(writer, local));
        let test = if writer.one_in(4) { condition(writer) } else { "1".into() };
        format!(
            "memset({local}{first}, 5, 4 * n);\nif (a == 1) out[3]++;{between}\n\
             if ({test}) memcpy({local}{second}, {object}, 4 * n{more});\nlook({local}, 32);"
        )
    }))
}
