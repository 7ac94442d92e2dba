//! Stores, locals, changes of type, `errno` and the second thread.

use super::control::{in_loop_while, on_two_paths, sometimes};
use super::expressions::{HIDDEN_ZERO, condition, element, operand, read, value};
use super::writer::{Writer, optional};

/// An int of the block that lies in no object, so that its type is free to change.
const SPARE: u32 = 64;
/// Where the rows start in the block. They lie in no object either.
const FIRST_ROW: u32 = 100;

pub fn store(writer: &mut Writer) -> Option<String> {
    let object = writer.object();
    Some(match writer.rng.u32(..6) {
        0 => format!("((char *){object})[{}] = {};", writer.rng.u32(..6), operand(writer)),
        1 => format!("{} = {};", element(writer, &object), value(writer)),
        _ => format!("{} = {};", element(writer, &object), operand(writer)),
    })
}

pub fn block_operation(writer: &mut Writer) -> Option<String> {
    let (to, from, variable) = (writer.object(), writer.object(), writer.variable());
    Some(match writer.rng.u32(..4) {
        0 => format!("memset({to}, {variable}, 28);"),
        1 => format!("memset({to}, 0, ({variable} & 7) * 4);"),
        2 => format!("memmove({to}, {from}, 32);"),
        _ => format!("for (long j = 0; j < n; j++) {to}[j] = {variable} + j;"),
    })
}

pub fn escape(writer: &mut Writer) -> Option<String> {
    let object = writer.object();
    Some(match writer.rng.u32(..3) {
        0 => format!("fetch({object});"),
        1 => format!("look({object}, 32);"),
        _ => lending(&object, "touch_lent();"),
    })
}

/// The callee's body is assembly, and seems not to return.
pub fn naked_call(writer: &mut Writer) -> Option<String> {
    let object = writer.object();
    Some(format!("naked_add(&{}, {});", element(writer, &object), operand(writer)))
}

fn lending(object: &str, code: &str) -> String {
    format!("{{ int *old = lent; lent = {object}; {code} lent = old; }}")
}

pub fn hand_over(writer: &mut Writer) -> Option<String> {
    writer.is_threaded.then_some(())?;
    let way = if writer.one_in(3) { protocol(writer) } else { "@take_turns" };
    let code = format!("{way}(&turn);");
    Some(if writer.one_in(4) { lending(&writer.object(), &code) } else { code })
}

/// A macro that lets the second thread run once.
pub fn protocol(writer: &mut Writer) -> &'static str {
    writer.pick(&[
        "TAKE_TURNS",
        "TAKE_TURNS_BY_EXCHANGE",
        "TAKE_TURNS_BY_FENCES",
        "TAKE_TURNS_BY_LOCK",
    ])
}

/// Only C may read another member than the one last written.
pub fn union_access(writer: &mut Writer) -> Option<String> {
    let (from, to) = (writer.variable(), writer.variable());
    let read = if writer.is_cxx() { "(unsigned)mixed.real" } else { "mixed.bytes[2]" };
    let usage = sometimes(writer, "show(seen);");
    Some(format!(
        "{{\nmixed.real = {from} & 255;\nunsigned seen = {read};\nmixed.whole = {to};\n{usage}\n}}"
    ))
}

pub fn errno_access(writer: &mut Writer) -> Option<String> {
    Some(match writer.rng.u32(..4) {
        0 => format!("errno = {};", writer.rng.u32(..9)),
        1 => format!("{} += errno;", writer.variable()),
        _ => errno_setter(writer),
    })
}

fn errno_setter(writer: &mut Writer) -> String {
    let setters =
        ["kept = malloc(huge);", "kept = @allocate(huge);", "out[7] ^= log(-1.0 - b) < 0;"];
    writer.pick(&setters[if writer.scope.is_entry { 0 } else { 2 }..]).into()
}

pub fn saved_errno(writer: &mut Writer) -> Option<String> {
    let (name, setter, between) =
        (writer.fresh("e"), errno_setter(writer), writer.statements(0, 1));
    let usage = sometimes(writer, &format!("show({name});"));
    Some(format!("int {name} = errno;\n{setter}{between}{usage}"))
}

/// A block with a local in it, around what `inside` writes.
pub fn with_local(writer: &mut Writer, inside: impl FnOnce(&mut Writer, &str) -> String) -> String {
    let name = writer.fresh("local");
    let start = match writer.rng.u32(..3) {
        _ if writer.has_dynamic_locals && !writer.one_in(8) => dynamic_local(writer, &name),
        0 => format!("int {name}[8];\nmemcpy({name}, {}, 32);", writer.object()),
        1 => format!("int {name}[8] = {{0}};"),
        _ => format!("int {name}[8] = {{(int)({} | 0x10101), 0x4142, a}};", value(writer)),
    };
    let body =
        writer.within(|scope| scope.objects.push(name.clone()), |writer| inside(writer, &name));
    format!("{{\n{start}\n{body}\n}}\n")
}

/// A variable-length array, or a block from `alloca`.
fn dynamic_local(writer: &mut Writer, name: &str) -> String {
    let length =
        format!("8 + {}", writer.pick(&[HIDDEN_ZERO, HIDDEN_ZERO, HIDDEN_ZERO, HIDDEN_ZERO, "n"]));
    let declaration = match writer.one_in(8) {
        true => format!("int *{name} = (int *)__builtin_alloca(4 * ({length}));"),
        false => format!("int {name}[{length}];"),
    };
    let source = writer.object();
    match writer.one_in(2) {
        true => format!("{declaration}\nmemcpy({name}, {source}, 32);"),
        false => format!(
            "{declaration}\nfor (int j = 0; j < 8 + {HIDDEN_ZERO}; j++) {name}[j] = {source}[j];"
        ),
    }
}

/// In each round one local ends, perhaps with a store that nothing reads, and another takes its place.
pub fn successive_locals(writer: &mut Writer) -> Option<String> {
    in_loop_while(writer, "", |writer| {
        let first = with_local(writer, |writer, local| {
            let usage = format!("{} += {};", writer.variable(), read(writer, local));
            let store = format!("{} = {};", element(writer, local), operand(writer));
            format!("{}{}{}", writer.statements(0, 1), optional(&usage), optional(&store))
        });
        let second = with_local(writer, |writer, local| {
            let (look, test) = (optional(&format!("look({local}, 32);")), condition(writer));
            let end = match writer.scope.must_finish || writer.one_in(2) {
                true => "break;".into(),
                false => writer.leave("u"),
            };
            let test =
                if writer.one_in(3) { optional(&format!("|| {test}")) } else { String::new() };
            format!("{look}if (i + 1 == n{test}) {{ {end} }}{look}")
        });
        format!("\n{first}{second}")
    })
}

/// A value that outlives the local from which it came.
pub fn scoped_local(writer: &mut Writer) -> Option<String> {
    let name = writer.fresh("t");
    let first = with_local(writer, |writer, local| {
        let (before, usage) = (writer.statements(0, 2), format!("look({local}, 32);"));
        let usage = optional(&sometimes(writer, &usage));
        format!("{before}{usage}{name} = {};", read(writer, local))
    });
    let reuse = if writer.one_in(2) {
        optional(&with_local(writer, |_, local| format!("look({local}, 32);")))
    } else {
        String::new()
    };
    Some(format!(
        "unsigned {name};\n{first}{reuse}{}",
        sometimes(writer, &format!("show({name});"))
    ))
}

/// Two locals that are alive together, though only a comparison says so.
pub fn compared_locals(writer: &mut Writer) -> Option<String> {
    let (outer, same) = (writer.fresh("outer"), writer.fresh("same"));
    let is_shown_at_once = writer.one_in(2);
    let inner = with_local(writer, |writer, local| {
        let shown = if is_shown_at_once { format!("show({same});") } else { String::new() };
        format!("{}{same} = pass_on({local}) == {outer};\n{shown}", writer.statements(0, 1))
    });
    let rest = if is_shown_at_once {
        let usage = sometimes(writer, &format!("look({outer}, 4);"));
        format!("{outer}[0] = {};\n{usage}", operand(writer))
    } else {
        // With one use, plain -O2 gets this wrong.
        on_two_paths(&format!("fetch({outer}); show({same});"))
    };
    Some(format!("{{\nint {outer}[8], {same};\n{inner}{rest}\n}}"))
}

/// The spare int becomes a float and an int again: by a store in C, by placement new in C++.
pub fn retyping(writer: &mut Writer) -> Option<String> {
    (writer.scope.is_entry && !writer.scope.is_retyping).then_some(())?;
    writer.scope.is_retyping = true;
    let (name, between) = (writer.fresh("t"), writer.statements(0, 1));
    let as_int = format!("PUT(int, p + {SPARE}, {});", writer.rng.u32(1..9));
    let as_float = format!("{name} = q[{SPARE}];{between}\nPUT(float, f + {SPARE}, 2.5f);");
    let usage = sometimes(writer, &format!("show({name});"));
    Some(if writer.one_in(2) {
        format!("int {name};\n{as_int}\n{as_float}\n{usage}")
    } else {
        format!(
            "int {name} = 0;\nif (a) {{\n{as_int}\n{as_float}\n}} else note();\n{as_int}\n{usage}"
        )
    })
}

/// A fill and a loop that writes the same row, or its neighbour, in this iteration or the next.
pub fn overwritten_rows(writer: &mut Writer) -> Option<String> {
    writer.scope.is_entry.then_some(())?;
    let (width, seed) = (writer.pick(&[40, 96, 200]), writer.variable());
    let cleared = writer.pick(&[width, width, width - 8]);
    let written = writer.pick(&[width.to_string(), width.to_string(), "n * 10".into()]);
    let row = writer.pick(&["row".to_owned(), format!("p + {FIRST_ROW} + k * {width}")]);
    let mut steps = [
        format!("for (int j = 0; j < {written}; j++) row[j] = {seed} + j * j;\n"),
        "if (k == n - 1) break;\n".into(),
        format!("memset({row}, 0, {cleared} * 4);\n"),
    ];
    writer.rng.shuffle(&mut steps);
    let (steps, between) = (steps.concat(), writer.statements(0, 1));
    Some(format!(
        "{{\nint *row = p + {FIRST_ROW};\nfor (long k = 0;; k++) {{\n{steps}{between}row += {width};\n}}\n}}"
    ))
}
