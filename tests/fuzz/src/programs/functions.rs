//! The entry, and helpers with fast paths, slow paths that call, and recursion.

use super::control::sometimes;
use super::expressions::{condition, operand, read, value};
use super::memory::protocol;
use super::records;
use super::writer::{Scope, Writer, optional};

/// There are more than fit in registers.
pub const HELPER_PARAMETERS: &str = "int *x, int *y, unsigned u, unsigned v, int depth, int a, int b, \
    int c, long n, const char *events, unsigned *out, double scale";
pub const PASSED_ON: &str = "a, b, c, n, events, out";
/// LLVM seldom inlines such a function, and `dde-inline<no-cost>` does.
const COLD: &str = "__attribute__((cold))";

pub fn all(writer: &mut Writer) -> String {
    writer.definitions += "APART void *@allocate(size_t bytes) { return malloc(bytes); }\n";
    if writer.is_threaded {
        let protocol = protocol(writer);
        writer.definitions +=
            &format!("APART void @take_turns(int *flag) {{ {protocol}(flag); }}\n");
    }
    if writer.one_in(2) {
        records::define(writer);
    }
    let has_helper = writer.one_in(3);
    if has_helper {
        let helper = helper(writer);
        writer.definitions += &helper;
    }
    let entry = entry(writer, has_helper);
    std::mem::take(&mut writer.definitions) + &entry
}

pub fn helper_arguments(writer: &mut Writer, depth: &str) -> String {
    let (x, y, u, v) = (writer.object(), writer.object(), operand(writer), operand(writer));
    format!("{x}, {y}, {u}, {v}, {depth}, {PASSED_ON}, 1.5 + a")
}

fn invocation(writer: &mut Writer, helper: usize, depth: &str) -> String {
    format!("@helper{helper}({})", helper_arguments(writer, depth))
}

pub fn helper_scope() -> Scope {
    let objects = ["shared", "y", "x"].map(String::from).into();
    Scope { objects, releases_at_catch: Some(0), ..Scope::default() }
}

/// A helper may throw or end the run.
pub fn call(writer: &mut Writer) -> Option<String> {
    (writer.helpers > 0 && writer.may_throw()).then_some(())?;
    let helper = writer.rng.usize(..writer.helpers);
    let call = invocation(writer, helper, "a");
    Some(format!("{{ unsigned result = {call}; {} ^= result; }}", writer.variable()))
}

fn helper(writer: &mut Writer) -> String {
    writer.scope = helper_scope();
    let pointers = records::enter(writer);
    (writer.budget, writer.record_budget) = (1, u32::from(!writer.kinds.is_empty()));
    let linkage = writer.pick(&["APART", "static APART", "static", COLD]);
    let apart = writer.pick(&["APART", "APART", COLD]);
    let index = writer.helpers;
    let early = value(writer);
    let fast_path = format!("if ({}) return {};", condition(writer), value(writer));
    let (fast_path, slow_path) = (optional(&fast_path), writer.statements(1, 2));
    // A local whose life starts above the fast path, and that only the slow one touches.
    let (local, shown) = match writer.one_in(3) {
        true => ("int late[8];", optional("memset(late, w, 32); look(late, 32);")),
        false => ("", String::new()),
    };
    let again = invocation(writer, index, "depth - 1");
    let recursion = match writer.rng.u32(..4) {
        0 => optional(&format!("if (depth > 0) return {again};")),
        1 => optional(&format!("if (depth > 0) w += {again};")),
        _ => optional("note();"),
    };
    writer.helpers += 1;
    let body = format!(
        "({HELPER_PARAMETERS}) {{
           unsigned w = u ^ 77;{pointers}
           w = {early};{local}{fast_path}{slow_path}{recursion}{shown}
           return u + v * w + (unsigned)(scale * 2);
         }}\n"
    );
    match writer.rng.u32(..3) {
        0 => with_few_parameters(index, apart, &body, "unsigned", ""),
        1 => with_few_parameters(index, apart, &body, "struct pack", ".item[0]"),
        _ => format!("{linkage} unsigned @helper{index}{body}"),
    }
}

/// The helper as a function whose arguments fit in registers. It returns its result in `field`.
fn with_few_parameters(index: usize, apart: &str, body: &str, result: &str, field: &str) -> String {
    const INLINE: &str = "static inline __attribute__((always_inline)) unsigned";
    format!(
        "struct @rest{index} {{ int *y, b, c; long n; const char *events; unsigned *out; }};
         {INLINE} @helper{index}({HELPER_PARAMETERS});
         {INLINE} @body{index}{body}
         {apart} {result} @few{index}(int *x, unsigned u, unsigned v, int depth_and_a,
                                      const struct @rest{index} *rest, double scale) {{
           {result} result = {{0}};
           result{field} = @body{index}(x, rest->y, u, v, depth_and_a / 4, depth_and_a % 4,
               rest->b, rest->c, rest->n, rest->events, rest->out, scale);
           return result;
         }}
         {INLINE} @helper{index}({HELPER_PARAMETERS}) {{
           struct @rest{index} rest = {{y, b, c, n, events, out}};
           return @few{index}(x, u, v, 4 * depth + a, &rest, scale){field};
         }}\n"
    )
}

fn entry(writer: &mut Writer, has_helper: bool) -> String {
    let objects = ["g", "shared", "(p + 8)", "q", "p"].map(String::from).into();
    writer.scope = Scope { objects, is_entry: true, ..Scope::default() };
    let (mut body, has_records) = (records::enter(writer), !writer.kinds.is_empty());
    writer.budget = if has_helper || has_records { 1 } else { 3 };
    // In C++ a reference would say the same, but then the block could not be freed.
    let block = if !writer.is_cxx() && writer.one_in(2) { "int p[static 16]" } else { "int *p" };
    if has_records {
        writer.record_budget = if has_helper { 1 } else { 3 };
        body += &format!("watch(&@state, sizeof @state);{}", writer.record_statement());
    }
    body += &if has_records { writer.statements(1, 2) } else { writer.statements(2, 3) };
    if has_helper {
        body += &optional(&call(writer).unwrap_or_default());
    }
    body += &optional("out[7] ^= u + v + w;");
    if writer.one_in(5) {
        body += &optional(&release_of_block(writer));
    }
    format!(
        "int @run({block}, OTHER_PARAMETERS) {{
           unsigned u = a * 5 + b, v = n + c, w = zero + 6 * b + a;{body}
           return 0;
         }}"
    )
}

/// The caller's block is read, and released at once or on a rare path of a loop.
fn release_of_block(writer: &mut Writer) -> String {
    let release = writer.pick(&["free(p);", "free(q);", "give_up(q);", "kept = realloc(p, 8);"]);
    let value = read(writer, "p");
    if writer.one_in(2) {
        let usage = sometimes(writer, "show(last);");
        return format!("unsigned last = {value};\n{release}\n{usage}");
    }
    format!(
        "int alive = 1;
         for (long i = 0; i < n; i++) {{
           if (RARELY(events[i] == 2)) {{ {release} alive = zero; }}
           if (MOSTLY(alive)) out[i] = {value};
         }}"
    )
}
