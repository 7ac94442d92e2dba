//! Branches, loops and exceptions, and the shapes in which work is partially dead or redundant.

use super::expressions::{condition, element, operand, value};
use super::writer::{Writer, optional};

const MOST_LOOPS: u32 = 2;

pub fn observation(writer: &mut Writer) -> Option<String> {
    Some(match writer.rng.u32(..3) {
        0 => "note();".into(),
        1 => format!("show({});", writer.variable()),
        _ => format!("out[{}] ^= {};", writer.rng.u32(..8), writer.variable()),
    })
}

/// Runs `usage` on some paths only.
pub fn sometimes(writer: &mut Writer, usage: &str) -> String {
    if writer.one_in(2) {
        format!("if ({}) {{ {usage} }}", condition(writer))
    } else {
        on_two_paths(usage)
    }
}

/// LLVM itself would sink a value that has one use, but leaves one with two.
pub fn on_two_paths(usage: &str) -> String {
    format!("if (a == 1) {{ {usage} }}\nelse if (a == 2) {{ note(); {usage} note(); }}")
}

pub fn branch(writer: &mut Writer) -> Option<String> {
    let (taken, other) = (writer.statements(1, 2), writer.statements(0, 2));
    Some(format!("if ({}) {{{taken}}} else {{{other}}}", condition(writer)))
}

pub fn switch(writer: &mut Writer) -> Option<String> {
    let mut code = format!("switch (({} + a) & 3) {{\n", writer.variable());
    for case in 0..3 {
        let end = writer.pick(&["break;", "break;", ""]);
        code += &format!("case {case}: {{{}}} {end}\n", writer.statement());
    }
    Some(code + "}")
}

/// A loop of three or four rounds, counted by `i`.
pub fn in_loop(writer: &mut Writer, body: impl FnOnce(&mut Writer) -> String) -> Option<String> {
    in_loop_while(writer, "i < n", body)
}

/// Without a test, the body must leave before `i` gets to `n`.
pub fn in_loop_while(
    writer: &mut Writer,
    test: &str,
    body: impl FnOnce(&mut Writer) -> String,
) -> Option<String> {
    (writer.scope.loops < MOST_LOOPS).then_some(())?;
    let body = writer.within(|scope| scope.loops += 1, body);
    Some(format!("for (long i = 0; {test}; i++) {{{body}}}"))
}

/// A loop that reads, counts and stores on its common path, and does anything on a rare one.
pub fn hot_loop(writer: &mut Writer) -> Option<String> {
    in_loop(writer, |writer| {
        let object = writer.object();
        let counter = element(writer, &object);
        let end = writer.pick(&["", "", "", "break;", "continue;"]);
        let mut parts = [
            optional(&format!("if (events[i]) {counter} = {counter} + 1u;")),
            optional(&format!("{} += {};", writer.variable(), value(writer))),
            format!("\nif (RARELY(events[i] == 2)) {{{}{end}}}\n", writer.statements(1, 2)),
            writer.statements(0, 1),
        ];
        writer.rng.shuffle(&mut parts);
        parts.concat()
    })
}

pub fn partially_dead_value(writer: &mut Writer) -> Option<String> {
    // With only one object in scope, what lies between is likely to be in the way.
    if writer.one_in(3) {
        writer.scope.objects = vec![writer.object()];
    }
    let (name, value, between) = (writer.fresh("t"), value(writer), writer.statements(1, 2));
    let usage = sometimes(writer, &format!("show({name});"));
    Some(format!("unsigned {name} = {value};{between}{usage}"))
}

pub fn partially_dead_store(writer: &mut Writer) -> Option<String> {
    let object = writer.object();
    let (target, first, second) = (element(writer, &object), value(writer), operand(writer));
    let (between, test) = (writer.statements(1, 2), condition(writer));
    Some(format!("{target} = {first};{between}if ({test}) {target} = {second};"))
}

pub fn partially_redundant(writer: &mut Writer) -> Option<String> {
    let object = writer.object();
    let work = if writer.one_in(3) {
        format!("{} = {};", element(writer, &object), operand(writer))
    } else {
        format!("out[{}] ^= {};", writer.rng.u32(..8), value(writer))
    };
    let (between, other) = (writer.statements(0, 2), writer.statement());
    Some(if writer.one_in(2) {
        format!("if ({}) {{\n{work}{between}}} else {{{other}}}\n{work}", condition(writer))
    } else {
        format!(
            "if (RARELY(a == 1)) {{{other}}} else if (RARELY(a == 2)) note();
             else {{\n{work}{between}}}\n{work}"
        )
    })
}

/// A return, an exception, a jump or the end of the run.
pub fn departure(writer: &mut Writer) -> Option<String> {
    (!writer.scope.must_finish).then_some(())?;
    if writer.one_in(3) {
        let result = writer.variable();
        return Some(format!("if (c && {}) {{ {} }}", condition(writer), writer.leave(result)));
    }
    if writer.may_throw() && writer.one_in(2) {
        return Some(if writer.is_cxx() { "throw_if(c);" } else { "stop_if(c);" }.into());
    }
    Some(format!("if (c) {}", stop(writer)?))
}

/// A statement that never ends, here or in a callee. Only C jumps or exits, as that would skip destructors.
pub fn stop(writer: &mut Writer) -> Option<&'static str> {
    if writer.is_cxx() {
        writer.may_throw().then_some("throw 1;")
    } else if writer.may_throw() && !writer.one_in(3) {
        Some("longjmp(landing, 1);")
    } else {
        (!writer.scope.must_finish).then_some("exit(0);")
    }
}

pub fn try_block(writer: &mut Writer) -> Option<String> {
    writer.is_cxx().then_some(())?;
    let body = writer.within(
        |scope| scope.releases_at_catch = Some(scope.releases.len()),
        |writer| {
            let (name, object) = (writer.fresh("finally"), writer.object());
            let destructor = optional(&format!("Finally {name} = {{{object}, 0x30}};"));
            let (before, after) = (writer.statements(1, 2), writer.statements(0, 1));
            format!("{destructor}{before}throw_if(c);{after}")
        },
    );
    Some(format!("try {{{body}}} catch (int) {{{}}}", writer.statement()))
}
