//! Heap blocks: made, used on some paths, and released.

use super::control::sometimes;
use super::expressions::{HIDDEN_ZERO, read, value};
use super::memory::with_local;
use super::writer::{Writer, optional};

/// Declares `name`, and the arena from which its block may come.
fn declaration(name: &str) -> String {
    format!("int *{name};\nstruct arena {name}_arena = {{0}};\n")
}

/// An expression that allocates this many bytes, and the statement that releases `name`.
fn allocator(writer: &mut Writer, name: &str, bytes: &str) -> (String, String) {
    let free = format!("free({name});");
    match writer.rng.u32(..if writer.is_cxx() { 6 } else { 4 }) {
        0 => (format!("(int *)malloc({bytes})"), free),
        1 => (format!("(int *)calloc({bytes}, 1)"), free),
        2 => (format!("(int *)@allocate({bytes})"), free),
        3 => (format!("(int *)take(&{name}_arena, {bytes})"), format!("clear(&{name}_arena);")),
        _ => (format!("new int[{bytes} / 4]"), format!("delete[] {name};")),
    }
}

/// A value that outlives the block from which it came.
pub fn owned_block(writer: &mut Writer) -> Option<String> {
    let (name, result) = (writer.fresh("block"), writer.fresh("t"));
    let (allocation, release) = allocator(writer, &name, "32");
    let contents = if writer.one_in(2) {
        format!("memcpy({name}, {}, 32);", writer.object())
    } else {
        format!("memset({name}, 0, 32);\n{name}[0] = {};", value(writer))
    };
    let body = writer.within(
        |scope| {
            scope.objects.push(name.clone());
            scope.releases.push(release.clone());
        },
        |writer| format!("{}{result} = {};", writer.statements(1, 2), read(writer, &name)),
    );
    let usage = sometimes(writer, &format!("show({result});"));
    Some(format!(
        "unsigned {result};\n{}{name} = {allocation};\n{contents}{body}\n{release}\n{usage}",
        declaration(&name)
    ))
}

/// Makes a block, within the life of a local or not.
fn made(writer: &mut Writer, make: impl FnOnce(&mut Writer, &str) -> String) -> String {
    if writer.one_in(2) {
        return with_local(writer, make);
    }
    let object = writer.object();
    make(writer, &object)
}

pub fn rarely_needed_block(writer: &mut Writer) -> Option<String> {
    let name = writer.fresh("block");
    let (making, usage, release) = if writer.one_in(2) {
        let copy = |writer: &mut Writer, text: &str| {
            let (function, limit) = writer.pick(&[("strdup", ""), ("strndup", ", 6")]);
            format!("{name} = (int *){function}((char *){text}{limit});")
        };
        (made(writer, copy), format!("show_text((char *){name});"), format!("free({name});"))
    } else {
        let (allocation, release) = allocator(writer, &name, "32");
        let first = optional(&format!("{name}[0] = {};", value(writer)));
        (format!("{name} = {allocation};{first}"), format!("fill({name});"), release)
    };
    let between = writer
        .within(|scope| scope.releases.push(release.clone()), |writer| writer.statements(0, 2));
    Some(format!(
        "{}{making}{between}\n{}\n{release}",
        declaration(&name),
        sometimes(writer, &usage)
    ))
}

pub fn failing_allocation(writer: &mut Writer) -> Option<String> {
    // An exception for want of memory is never caught, so it ends the run.
    (writer.scope.is_entry && !writer.scope.must_finish).then_some(())?;
    let name = writer.fresh("block");
    let (allocation, release) = allocator(writer, &name, "size");
    let making = made(writer, |writer, object| {
        let failure = format!("if (!{name}) {{ look({object}, 32); {} }}", writer.leave("0"));
        let check = if writer.one_in(4) { String::new() } else { optional(&failure) };
        format!("{name} = {allocation};{check}")
    });
    let between = writer.within(|scope| scope.must_finish = true, |writer| writer.statements(0, 1));
    Some(format!("{}{making}{between}\nif (a == 1) fill({name});\n{release}", declaration(&name)))
}

/// An allocation whose alignment is bad for some inputs. Perhaps only its success is of interest.
pub fn aligned_allocation(writer: &mut Writer) -> Option<String> {
    let (good, bad) = (writer.pick(&[8, 16, 64]), writer.pick(&["3", "24", "(size_t)-1"]));
    let alignment = match writer.rng.u32(..3) {
        0 => format!("{good} + {}", writer.pick(&["a", "b", HIDDEN_ZERO])),
        _ => format!("({} ? {bad} : {good}) + {HIDDEN_ZERO}", writer.pick(&["a", "b", "!c"])),
    };
    let (bytes, variable) = (64 * writer.rng.u32(1..4), writer.variable());
    let usage =
        if writer.one_in(2) { optional(&sometimes(writer, "fill(block);")) } else { String::new() };
    Some(format!(
        "{{\nvoid *block = aligned_alloc({alignment}, {bytes});\n{variable} += block != 0;\n{usage}free(block);\n}}"
    ))
}
