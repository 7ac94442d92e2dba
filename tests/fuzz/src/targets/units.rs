//! Functions on which the passes that steer the back end fire, each with attributes of its own.
//!
//! A file of units is compiled up to three times: as the subject, as a `SECOND` file that has some
//! of the same inline functions, and as the `DRIVER`, which never gets the plugin.

use crate::grammar::{Grammar, Table, indented};

#[rustfmt::skip]
const DECLARATIONS: &[Table] = &[
    ("more", &["MORE_0", "MORE_0", "MORE_1", "MORE_3", "MORE_4", "MORE_7"]),
    ("parameters", &["struct box *box, word a, word b @more(PARAMETER)"]),
    ("convention", &["", "", "", "", "", "", "", "__attribute__(($conventions))"]),
    ("linkage", &[
        "", "", "", "static", "SHARED", "SHARED", "SHARED", "SHARED", "__attribute__((weak))",
        "__attribute__((visibility(\"hidden\")))",
    ]),
    // The driver replaces these where it can, which it may not do to an inline function.
    ("replaceable", &["", "", "", "", "static", "__attribute__((weak))", "__attribute__((visibility(\"hidden\")))"]),
    ("attributes", &["", "", "", "SECTION(own_ID)", "__attribute__(($attribute))", "__attribute__(($attribute)) $attributes"]),
    ("heat", &["cold", "hot"]),
    ("attribute", &[
        "noinline", "@heat", "used", "retain", "aligned(64)", "minsize",
        "no_stack_protector", "disable_tail_calls", "no_instrument_function", "nomerge", "no_builtin",
        "no_split_stack", "min_vector_width(256)", "$peculiar",
    ]),
];

#[rustfmt::skip]
const STATEMENTS: &[Table] = &[
    ("test", &[
        "box->count == box->limit", "box->count >= box->limit", "box->count + b == box->limit",
        "__builtin_expect(box->count > box->limit, 0)", "!box->limit",
    ]),
    ("value", &["a * b", "a + box->count", "sum @more(TERM)", "box->items[b]", "a / 1000 % 10", "(a < b ? a : b)"]),
    ("alignment", &["", "", "__attribute__((aligned(32)))", "__attribute__((aligned(64)))"]),
    ("local", &[
        "word line[4] $alignment; fill(line, 4);", "word line[8] $alignment; fill(line, 8);",
        "word line[4] $alignment; fill(line, 4);", "word line[80]; fill(line, 80);",
        "word line[b + 4]; fill(line, b + 4);", "word *line = (word *)__builtin_alloca(32); fill(line, 4);",
    ]),
    ("slow", &[
        "grow(box);", "grow(box);", "grow(box);", "note($value);", "{ $local sum += line[b % 4]; }",
        "sum += strlen(box->text + b);", "__builtin_memmove(box->items, box->items + 1, b * sizeof b);",
        "sum += memcmp(box->text, box->text + 1, b) < 0;", "hook_ID(box);", "$slow\n$slow",
    ]),
    ("use", &["sum += callee_ID(box, sum + i, b);", "sum ^= callee_ID(box, box->items[i], b);"]),
    ("loop", &[
        "for (word i = 0; i < b; i++)\n$use",
        "for (word j = 0; j < b; j++)\nfor (word i = 0; i < box->items[j] % 8; i++)\n$use",
    ]),
    ("tail", &["next_ID", "((type_ID *)box->next)"]),
    ("end", &[
        "return sum + $value;",
        "box->items[box->count] = sum + $value;\nreturn box->count++;",
        "box->items[box->count] = a * b + sum;\nreturn box->count++;",
        "return $tail(box, sum + a, b @more(ARGUMENT));",
        "return $tail(box, sum + a, b @more(ARGUMENT));",
    ]),
    ("shape", &[
        "if (TEST) {\n$slow\nSLOW\n}\nLATE\n$end",
        "if (TEST) {\n$slow\nSLOW\n}\nLATE\n$end",
        "if (!(TEST))\nreturn $value;\n$slow\nSLOW\nLATE\n$end",
        "if (!(TEST))\nreturn $value;\n$slow\nSLOW\nLATE\n$end",
        "switch (box->count) {\ncase 0:\nreturn $value;\ncase 1:\n$slow\nSLOW\ncase 2:\nsum += $value;\n}\nLATE\n$end",
        "$loop\nLATE\n$end", "$loop\nLATE\n$end", "$loop\nLATE\n$end",
        "sum = @field % (b + 7);\nhook_ID(box);\nsum -= @field % (b + 7);\n$end",
        "sum = $value / 1000 % 10;\nreturn $choice ? sum : 0;",
        "for (word j = 0; j < b; j++)\nfor (word i = j; i < box->items[j] % 32; i++)\nsum = sum * 3 + box->items[i];\n$end",
        // No run calls it, so a library loads without it.
        "if (b > 99)\nbox->scale = cosl(box->scale);\n$slow\n$end",
    ]),
    ("field", &["box->limit", "box->limit", "box->count", "box->items[1]"]),
    ("choice", &["b", "b & 1", "box->limit"]),
    ("rounds", &["MIX_9(0) MIX_9(9)", "MIX_9(0) MIX_9(9)", "MIX_9(0) MIX_9(9) MIX_3(18)"]),
    ("signature", &["word callee_ID(struct box *box, word x, word b)"]),
    ("inner", &[
        "$rounds\nreturn x;",
        "$local\n$rounds\nreturn x + line[b % 4];", "$local\n$rounds\nreturn x + line[b % 4];",
        "saw_return_address(__builtin_return_address(0));\n$rounds\nreturn x;",
    ]),
    ("ordinary", &["$replaceable $attributes $signature {\n$inner\n}"]),
    ("callee", &[
        "$ordinary", "$ordinary", "$ordinary",
        "IN_MODE $replaceable $signature {\n$rounds\nreturn OF_MODE(x);\n}",
    ]),
];

/// Something that a function makes at its start, what its slow path does with that, and what its end does.
#[rustfmt::skip]
const EARLY: &[[&str; 3]] = &[
    ["", "", ""], ["", "", ""], ["", "", ""], ["", "", ""], ["", "", ""],
    ["$real real = box->scale * (long)b; b += (long)real % 2;", "", "sum += (long)(real * real);"],
    ["$real real = box->scale * (long)b; b += (long)real % 2;", "", "sum += (long)(real * real);"],
    ["word __attribute__((vector_size($bytes))) lanes = {a, b}; lanes *= lanes; b += lanes[1] % 2;", "", "sum += (lanes * lanes)[b % 2];"],
    ["void *bottom = STACK_ADDRESS;", "word root[4]; saw_stack(bottom, root);", ""],
    ["void *top = __builtin_frame_address(0);", "word root[4]; saw_frame(top, root);", ""],
    ["void *caller = __builtin_return_address(0);", "saw_return_address(caller);", ""],
    ["", "saw_return_address(__builtin_return_address(0));", ""],
];
const TYPES: &[Table] =
    &[("real", &["double", "double", "float", "long double"]), ("bytes", &["16", "32"])];

/// The source of a unit. `tables` has the `conventions` and the `peculiar` attributes of the target.
pub fn unit(seed: u64, index: usize, tables: &[Table]) -> String {
    let mut grammar = Grammar::new(seed, &[DECLARATIONS, STATEMENTS, TYPES, tables].concat());
    let [early, slow, late] = EARLY[grammar.rng.u32(..EARLY.len() as u32) as usize];
    let shape = grammar.expand("$shape").replace("SLOW", slow).replace("LATE", late);
    let body = grammar.expand(&format!("word sum = 0;\n{early}\n{shape}"));
    let head = grammar.expand("@linkage $attributes @convention word");
    let mut define = |name: &str| {
        grammar.expand(&format!(
            "{head} {name}(@parameters) {{\n{}\n}}",
            body.replace("TEST", "$test")
        ))
    };
    // A twin differs at most in its test, so that parts of the two can be merged.
    let (work, twin) = (define("work_ID"), define("twin_ID"));
    let (twin, twin_name) =
        if body.contains("TEST") { (&*twin, "twin_ID") } else { ("", "work_ID") };
    let if_used = |name: &str, text: &'static str| if body.contains(name) { text } else { "" };
    let callee = if_used("callee_ID", "$callee");
    let hook = if_used(
        "hook_ID",
        "$replaceable __attribute__((noinline)) void hook_ID(struct box *box) { box->count ^= 1; }",
    );
    // The second file has what can be defined twice.
    let (guard, second) = if head.contains("SHARED") && callee.is_empty() && hook.is_empty() {
        ("", format!("#elif defined SECOND\ntype_ID *second_ID = {twin_name};"))
    } else {
        (" && !defined SECOND", String::new())
    };
    let text = grammar.expand(&format!(
        "typedef word @convention type_ID(@parameters);
        type_ID next_ID;
        extern type_ID *functions_ID[2];
        extern void *start_ID;
        #if !defined DRIVER{guard}
        {callee}
        {hook}
        {work}
        {twin}
        #endif
        #if defined DRIVER
        #ifdef REPLACES
        __attribute__((weak)) word callee_ID(struct box *box, word x, word b) {{ return x * box->items[1]; }}
        __attribute__((weak)) void hook_ID(struct box *box) {{ box->limit += 3, box->items[1]++; }}
        #endif
        word @convention next_ID(@parameters) {{ return hop(box) ? functions_ID[0](box, a, b @more(ARGUMENT)) : a; }}
        SECTION(tries) __attribute__((disable_tail_calls)) word try_ID(struct box *box, word a, word b) {{
        box->next = (void (*)(void))next_ID;
        return functions_ID[a / 4 % 2](box, a, b @more(NUMBER));
        }}
        {second}
        #elif !defined SECOND
        extern char __start_own_ID[] __attribute__((weak));
        void *start_ID = __start_own_ID;
        type_ID *functions_ID[2] = {{work_ID, {twin_name}}};
        #endif"
    ));
    indented(&text).replace("_ID", &format!("_{index}"))
}

/// One file with these units, each given with its index.
pub fn file(units: &[(usize, String)]) -> String {
    let texts: Vec<&str> = units.iter().map(|(_, text)| text.as_str()).collect();
    let run = |(at, _): &(usize, String)| {
        format!(
            "  run({at}, try_{at}, start_{at} == functions_{at}[0] || start_{at} == functions_{at}[1]);\n"
        )
    };
    format!(
        "#include \"targets.h\"\n#ifdef __cplusplus\nextern \"C\" {{\n#endif\n\n{}\n\
         #ifdef DRIVER\nint main(void) {{\n{}}}\n#endif\n#ifdef __cplusplus\n}}\n#endif\n",
        texts.join("\n"),
        units.iter().map(run).collect::<String>()
    )
}
