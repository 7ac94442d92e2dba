//! Functions that fill, read, compare and return records. Each is written for one call, and stays a call.

use super::building::{build, item_by_item, oversized_copy};
use super::{Kind, Record, enter};
use crate::programs::control::stop;
use crate::programs::expressions::condition;
use crate::programs::writer::{Scope, Writer, optional};

/// Defines a function, and gives the call. `pointers` are its first parameters, each with its argument.
fn call(
    writer: &mut Writer,
    result: &str,
    pointers: &[(String, &Record)],
    body: impl FnOnce(&mut Writer) -> String,
) -> String {
    let (name, linkage) =
        (writer.fresh("@callee"), writer.pick(&["APART", "APART", "static APART"]));
    let body =
        writer.within(|scope| *scope = Scope::default(), |writer| enter(writer) + &body(writer));
    let (parameters, arguments): (String, String) = pointers
        .iter()
        .map(|(name, it)| (format!("{name}, "), format!("&{}, ", it.lvalue)))
        .unzip();
    writer.definitions += &optional(&format!(
        "{linkage} {result} {name}({parameters}unsigned u, unsigned v, unsigned w, int a, int b, int c, long n) {{{body}\n}}"
    ));
    format!("{name}({arguments}u, v, w, a, b, c, n)")
}

pub fn filling(writer: &mut Writer, record: &Record) -> String {
    let pointers = [(format!("{} *to", record.kind.name), record)];
    call(writer, "void", &pointers, |writer| item_by_item(writer, &record.kind.at("(*to)"), ""))
        + ";\n"
}

/// Shows what a callee makes of two records. It may compare their addresses, or fail and not return.
pub fn reading(writer: &mut Writer, record: &Record, other: &Record) -> String {
    let pointers = [("one", record), ("other", other)]
        .map(|(name, it)| (format!("const {} *{name}", it.kind.name), it));
    let (one, other, stop) = (record.kind.at("(*one)"), other.kind.at("(*other)"), stop(writer));
    let call = call(writer, "unsigned", &pointers, |writer| {
        let mut steps = vec![format!("w = w * 3 + {};", one.read(writer))];
        if writer.one_in(2) {
            steps.push(format!("w ^= {} == {};", one.read(writer), other.read(writer)));
        }
        if writer.one_in(3) {
            let address = writer.pick(&["(const void *)", "(const void *)", "hash_of"]);
            steps.push(format!("if ({address}(one) == {address}(other)) return 1;"));
        }
        if let Some(stop) = stop.filter(|_| writer.one_in(3)) {
            let change = writer.pick(&["disturb();", "*word = u;", "note();"]);
            let (test, last) = (condition(writer), one.read(writer));
            steps.push(format!("if (c && {test}) {{ {change} show({last}); {stop} }}"));
        }
        writer.rng.shuffle(&mut steps);
        steps.iter().map(|step| optional(step)).collect::<String>() + "return w;"
    });
    format!("show({call});\n")
}

/// A call that returns a record, or else does not return, where that is allowed.
pub fn making(writer: &mut Writer, kind: Kind) -> String {
    let (result, stop) = (kind.at("result"), stop(writer));
    call(writer, kind.name, &[], |writer| {
        let body = match writer.rng.u32(..4) {
            0 => build(writer, &result, ""),
            1 => oversized_copy(writer, &result, "return result;") + &build(writer, &result, ""),
            // LLVM lets a callee write to a variable that is assigned its result, though `longjmp` may
            // come first. So only a callee that writes its result last may stop.
            _ => {
                let failure = stop.map(|stop| format!("if (c && {}) {stop}", condition(writer)));
                let local = Record::fresh(writer);
                let built = item_by_item(writer, &local, &optional(&failure.unwrap_or_default()));
                local.declaration() + &built + &result.copy_from(writer, &local)
            }
        };
        format!("{}{body}return result;", result.declaration())
    })
}
