//! Statements that copy records into and out of locals, results and heap blocks.

use super::building::{build, oversized_copy};
use super::{Record, callees, write_word};
use crate::programs::control::{in_loop, sometimes};
use crate::programs::expressions::{HIDDEN_ZERO, condition, operand};
use crate::programs::writer::{Writer, optional};

/// Mostly nothing, as most changes to a copy need a clear way.
fn seldom(writer: &mut Writer) -> String {
    if writer.one_in(3) { writer.statement() } else { String::new() }
}

/// Reads an item of the target on both sides of what `write` gives, in a line or around a loop.
fn between_reads(
    writer: &mut Writer,
    target: &Record,
    write: impl FnOnce(&mut Writer) -> String,
) -> Option<String> {
    let (item, divisor) = (target.read(writer), writer.pick(&[1, 3, 7]));
    let read = optional(&format!("{} += {item} / {divisor};", writer.variable()));
    match writer.rng.u32(..3) {
        0 => Some(format!("{{\n{}}}", write(writer))),
        1 => Some(format!("{read}{{\n{}}}{read}", write(writer))),
        _ => in_loop(writer, |writer| {
            format!("{read}if ({}) {{\n{}}}", condition(writer), write(writer))
        }),
    }
}

/// A local record that the statements inside it may use.
pub fn scoped_record(writer: &mut Writer) -> Option<String> {
    let local = Record::fresh(writer);
    let built = build(writer, &local, "") + &optional(&local.look());
    let body = writer.within(
        |scope| scope.records.push(local.clone()),
        |writer| writer.record_statement() + &seldom(writer),
    );
    let usage =
        if writer.one_in(2) { local.look() } else { format!("show({});", local.read(writer)) };
    Some(format!("{{\n{}{built}{body}{}}}", local.declaration(), optional(&usage)))
}

/// A local is built, and copied to an older record.
pub fn built_and_copied(writer: &mut Writer) -> Option<String> {
    let (local, target) = (Record::fresh(writer), writer.record()?);
    between_reads(writer, &target, |writer| {
        if writer.one_in(10) {
            return oversized_copy(writer, &target, "note();");
        }
        let meanwhile = seldom(writer);
        let (built, copy) = (build(writer, &local, &meanwhile), target.copy_from(writer, &local));
        let copy = if writer.one_in(5) { sometimes(writer, &copy) + "\n" } else { copy };
        local.declaration() + &built + &copy
    })
}

/// A local is a copy of an older record, which may change before the copy is used.
pub fn snapshot(writer: &mut Writer) -> Option<String> {
    // Only C may read another member than the one last written.
    let (source, change) = if !writer.is_cxx() && writer.one_in(2) {
        (writer.kinds[1].at("both->seen"), write_word(writer))
    } else {
        let source = writer.record()?;
        let change = source.write(writer);
        (source, change)
    };
    let mut local = Record::fresh(writer);
    if !writer.one_in(4) {
        local.kind = source.kind;
    }
    let copy = local.copy_from(writer, &source);
    let between = match writer.rng.u32(..6) {
        0..3 => optional(&change),
        3 => optional(&local.write(writer)),
        _ => seldom(writer),
    };
    let other =
        if source.lvalue == "both->seen" || writer.one_in(4) { writer.record()? } else { source };
    let usage = match writer.rng.u32(..6) {
        0 => other.copy_from(writer, &local),
        1 => format!("show({});\n", local.read(writer)),
        _ => callees::reading(writer, &local, &other),
    };
    let usage =
        if writer.one_in(5) { format!("if ({}) {usage}", condition(writer)) } else { usage };
    Some(format!("{{\n{}{copy}{between}{usage}}}", local.declaration()))
}

/// A result goes to an older record, or to the first of a row whose others must stay as they are.
pub fn returned(writer: &mut Writer) -> Option<String> {
    let target = writer.record()?;
    if writer.one_in(2) {
        return between_reads(writer, &target, |writer| {
            format!("{} = {};\n", target.lvalue, callees::making(writer, target.kind))
        });
    }
    let (row, call) = (target.kind.at(&writer.fresh("row")), callees::making(writer, target.kind));
    let (kind, name, look) = (row.kind.name, &row.lvalue, row.look());
    Some(format!(
        "{{\n{kind} {name}[4] = {{0}};\n{}PUT({kind}, {name}, {call});\n{look}}}",
        optional(&look)
    ))
}

/// A local is built, and copied to a new block.
pub fn moved_to_heap(writer: &mut Writer) -> Option<String> {
    let (local, name) = (Record::fresh(writer), writer.fresh("block"));
    let (block, kind) = (local.kind.at(&format!("(*{name})")), local.kind.name);
    let free = format!("free({name});");
    let (allocation, release) = match writer.rng.u32(..if writer.is_cxx() { 5 } else { 3 }) {
        0 => (format!("({kind} *)calloc(1, sizeof({kind}))"), free),
        1 | 2 => (format!("({kind} *)malloc(sizeof({kind}))"), free),
        _ => (format!("new {kind}"), format!("delete {name};")),
    };
    let check = writer.pick(&[String::new(), optional(&format!("if (!{name}) exit(1);"))]);
    let moving =
        format!("{kind} *{name} = {allocation};\n{check}{}", block.copy_from(writer, &local));
    let steps = if writer.one_in(2) {
        let meanwhile = seldom(writer);
        build(writer, &local, &meanwhile) + &moving
    } else {
        // No other block may be made here, or first used, as that may set `errno` too.
        let built =
            writer.within(|scope| scope.objects.clear(), |writer| build(writer, &local, ""));
        let saved = optional(&format!("{} = errno;", local.any_item(writer)));
        format!("crowd_heap(1);\n{built}{saved}{moving}crowd_heap(0);\n")
    };
    // A callee in this file lets LLVM see that the block does not escape.
    let usage = match writer.rng.u32(..4) {
        0 => sometimes(writer, &block.look()),
        1 => block.look(),
        _ => writer.within(
            |scope| scope.releases.push(release.clone()),
            |writer| callees::reading(writer, &block, &block),
        ),
    };
    Some(format!("{{\n{}{steps}{usage}\n{release}\n}}", local.declaration()))
}

/// A local gains an item in each round, and is copied. Only items that were written are read.
pub fn grown_over_rounds(writer: &mut Writer) -> Option<String> {
    let (local, rows) = (Record::fresh(writer), writer.fresh("@rows"));
    let Record { lvalue, kind } = &local;
    kind.is_array.then_some(())?;
    let start = if writer.one_in(3) { build(writer, &local, "") } else { String::new() };
    let (length, row) = (kind.length, kind.at(&format!("{rows}[i]")));
    let rounds = in_loop(writer, |writer| {
        let (item, between) = (operand(writer), seldom(writer));
        let earlier = writer.pick(&["0", "i / 2", HIDDEN_ZERO]);
        let earlier = kind.bits(&format!("{rows}[i].at[{earlier}]"));
        let copy = row.copy_bytes_from(&local);
        format!(
            "\n{lvalue}.at[i % {length}] = {item} + i;\n{between}{copy}note();\nshow({earlier});\n"
        )
    })?;
    writer.definitions += &optional(&format!("{} {rows}[4];", kind.name));
    Some(format!("{{\n{}{start}{rounds}\n}}", local.declaration()))
}
