//! Functions in which no branch and no address depends on a secret, unless `debug` is set.
//!
//! The tables keep that true: only `public` rows reach a `test` or an `index`. Every statement has
//! a line of its own, and any may be left out.

use crate::grammar::{Grammar, Table, indented};

/// Ends each name of a case, and gives way to its place in a file.
pub const ID: &str = "_ID";

#[rustfmt::skip]
const EXPRESSIONS: &[Table] = &[
    ("type", &["u8", "u16", "u32", "u64"]),
    // Mostly the function's own width, which lets LLVM see a select in a mask.
    ("width", &["@type", "@type", "@type", "$type"]),
    ("divisor", &["3", "10", "13", "251", "1000", "3329", "8380417"]),
    ("small", &["0", "1", "2", "3"]),
    ("compare", &["==", "!=", "<", ">", "<=", ">="]),
    ("operator", &["+", "-", "^", "|", "&", "* 1u *"]),
    ("divide", &["/ $divisor", "% $divisor", "/ $divisor % 10"]),
    ("public", &["$known", "$known", "($known $divide)", "($width)(1u * $known $operator $public)"]),
    ("leaf", &["$secret", "$secret", "$known"]),
    ("value", &[
        "$leaf", "$leaf", "$leaf", "$leaf", "$public",
        "($leaf $divide)",
        "($width)(1u * $value $operator $value)",
        "($width)((u64)$leaf * $leaf >> 32)",
        "$masked",
    ]),
    ("condition", &[
        "$flag", "$flag", "($secret & 1)", "($secret >> $small & 1)",
        "($secret $compare $leaf)", "($secret == $leaf)", "($secret $compare $small)",
        "((int)$secret < 0)", "TOP($width, $secret)", "IS_SET($width, $secret)",
        "($condition & $condition)", "($condition | $condition)",
    ]),
    // The back end writes these moves itself.
    ("hidden", &[
        "__builtin_ffsl($late)", "({ int first = __builtin_ffs($late); __asm__(\"\" : \"+r\"(first)); first; })",
        "__builtin_elementwise_add_sat($late, 1000L)",
        "__builtin_elementwise_add_sat((unsigned _BitInt(48))($late), (unsigned _BitInt(48))$known)",
    ]),
    ("late", &["(long)$fresh $divide", "(long)((int)$fresh / 3.0)", "(long)((int)$fresh / 3.0 / 7.0)"]),
    ("mask", &["MASK($width, $condition)", "MASK(@type, $condition)", "($width)(($width)$condition - 1)"]),
    ("masked", &[
        "($value & $mask)", "($value & $mask)", "($leaf & $mask)", "($value | $mask)",
        "($width)(1u * $value * $condition)",
        "($width)(1u * $leaf + ($value & $mask))",
        "SELECT($width, $mask, $value, $value)", "BLEND($width, $mask, $value, $value)",
        "LEAST($width, $secret, $value)", "MOST($width, $value, $secret)",
        "REDUCE($width, $secret, 251)", "$condition", "($width)$hidden",
    ]),
];

#[rustfmt::skip]
const HELPER: &[Table] = &[
    ("secret", &["a", "a", "b"]),
    ("fresh", &["a"]),
    ("known", &["p"]),
    ("flag", &["(a == b)", "(a == p)"]),
    // LLVM inlines the first, only `dde-inline` the long ones, and nobody the last.
    ("helper", &[
        "static inline $head\n$result",
        "$head\n$rounds$result", "$head\n$rounds$result", "inline $head\n$rounds$result\nextern $signature;",
        "__attribute__((noinline)) $head\n$result",
    ]),
    ("signature", &["@width1 helper_ID(u64 a, @width2 b, u64 p, const u64 *table)"]),
    ("head", &["$signature {"]),
    ("mixed", &["a", "a", "p"]),
    ("rounds", &["MIX_6(@mixed, 0) MIX_6(@mixed, 6) MIX_6(@mixed, 12) $more\n"]),
    ("more", &["", "MIX_2(@mixed, 18)", "MIX_2(@mixed, 18) MIX_2(@mixed, 20)"]),
    ("result", &[
        "return $masked;\n}", "return b & MASK(@width1, $flag);\n}",
        "if (p $compare $small) return $value;\nreturn $masked;\n}",
    ]),
];

#[rustfmt::skip]
const STATEMENTS: &[Table] = &[
    ("variable", &["v0", "v1"]),
    ("secret", &["$variable", "$variable", "$variable", "s0", "s1", "key[$index]", "key[$index]", "$place"]),
    ("fresh", &["key[i]", "$secret"]),
    ("known", &["p0", "p1", "q", "q", "row[$index]"]),
    ("flag", &["bit"]),
    ("index", &["i", "i", "$small"]),
    ("place", &["out[$index]", "out[$index]", "state[$small]"]),
    ("test", &[
        "mode == $small", "mode == $small", "mode & 1", "$known $compare $known", "row[i] > 1",
        "$known & 1", "__builtin_expect(mode == $small, 0)", "$test && $test",
    ]),
    ("assign", &["=", "=", "+=", "^="]),
    ("call", &["helper_ID($secret + $variable, $secret, $known, table)"]),
    ("compute", &[
        "$variable = $value;", "$variable = $leaf $divide;", "$variable $assign $masked;",
        "q = $public;", "q = $known $divide;", "q = get() $divide;",
    ]),
    ("simple", &[
        "$place $assign $masked;", "$place = $masked;", "$place $assign $value;", "$place = $variable;",
        "put($masked);", "put($value);", "trace();", "$compute", "$compute",
        "$variable $assign $masked;", "out[i] = $variable $assign $masked;",
        "SWAP($width, $mask, v0, v1);", "$called",
    ]),
    ("called", &["$variable $assign $call;", "out[i] = $variable = $call;"]),
    ("statement", &["$simple", "$simple", "$simple", "$simple", "$simple", "$branch"]),
    ("block", &["$statement", "$statement", "$statement\n$statement"]),
    ("branch", &[
        "if ($test) {\n$block\n}",
        "if ($test) {\n$block\n} else {\n$block\n}",
        "if (mode == 1) {\n$block\n} else if ($test) {\n$block\n}",
        "switch (mode) {\ncase 0:\n$block\nbreak;\ncase 1:\n$block\ncase 2:\n$block\n}",
    ]),
    ("round", &["$block", "$partial", "$compute\n$branch", "$called", "$block\n$block", "$block\nif ($test) break;\n$block"]),
    ("loop", &[
        "for (long i = 0; i < n; i++) {\n$round\n}",
        "for (long i = 0; i < n; i++) {\n$round\n}",
        "for (long i = 0; i < n; i++) {\nv0 = v0 * 31u + ($width)$hidden;\n}\nput(v0);",
        "for (long i = n; i--;) {\n$round\n}",
        "for (long j = 0; j < mode; j++) {\nfor (long i = 0; i < (row[j] & 7); i++) {\n$round\n}\n}",
    ]),
    ("told", &["bit", "bit", "$condition"]),
    ("debugging", &["", "", "if (debug) {\ntrace();\nif ($told) trace();\n}", "if (debug) {\ntrace();\nif ($told) trace();\n}", "if (debug && $told) trace();"]),
    ("start", &["", "$compute", "$compute\n$compute"]),
    // Work that only some paths need, and that some of those mask.
    ("need", &[
        "$place = @variable;", "put(@variable);", "trace();",
        "$place = @variable & $mask;", "$place = @variable & MASK(@type, $condition);",
        "$place = SELECT(@type, $mask, @variable, $leaf);", "put(@variable & $mask);",
    ]),
    ("work", &["@variable = $leaf $divide;", "@variable = $known $divide;", "@variable = $value;"]),
    ("partial", &[
        "$work\nif (mode == 1) {\n$need\n} else if ($test) {\n$need\n}",
        "$work\nswitch (mode) {\ncase 0:\n$need\nbreak;\ncase 2:\n$need\n}",
        "$work\nif ($test) {\n$need\n}\n$need",
    ]),
    ("part", &["$partial", "$partial", "$branch", "$branch", "$loop", "$loop", "$block", "if ($test) {\n$loop\n}"]),
    ("end", &["", "", "state[0] = v0 + v1;", "$simple", "$part"]),
    ("body", &[
        "$debugging\n$start\n$part\n$end",
        "$start\n$part\n$debugging\n$end",
        "$start\n$part\n$end",
        "$part",
        "$start\nif ($test) return;\n$part\n$end",
        "$debugging\n$start\nfor (;; put(v0)) {\n$compute\n$block\n}",
        "$debugging\nfor (;; put(v0)) {\nq = get();\n$work\n$need\n}",
    ]),
];

/// The types of the fields of `struct input`, as parameters.
const PARAMETERS: [(&str, &str); 12] = [
    ("$width ", "s0"),
    ("$width ", "s1"),
    ("_Bool ", "bit"),
    ("const $width *", "key"),
    ("$width *restrict ", "out"),
    ("$width ", "p0"),
    ("$width ", "p1"),
    ("long ", "n"),
    ("int ", "mode"),
    ("int ", "debug"),
    ("const $width *", "row"),
    ("const u64 *", "table"),
];

/// A function, its helper, and `call_ID`, which passes it an input.
pub fn function(seed: u64) -> String {
    let mut grammar = Grammar::new(seed, &[EXPRESSIONS, HELPER].concat());
    let helper = grammar.expand("$helper");
    grammar.add(STATEMENTS);
    let body = grammar.expand("long i = 0; $width v0 = s0; $width v1 = s1; $width q = p0;\n$body");
    let mentions = |name: &str| body.split(|c: char| !c.is_alphanumeric()).any(|word| word == name);
    let mut used: Vec<_> = PARAMETERS.into_iter().filter(|(_, name)| mentions(name)).collect();
    grammar.rng.shuffle(&mut used);
    let (parameters, arguments): (Vec<_>, Vec<_>) = used
        .iter()
        .map(|(kind, name)| (grammar.expand(kind) + name, format!("in->{name}")))
        .unzip();
    let (parameters, arguments) = (parameters.join(", "), arguments.join(", "));
    let helper = if mentions("helper") { &helper } else { "" };
    indented(&format!(
        "{helper}
        void function_ID({parameters}) {{
        {body}
        }}
        __attribute__((optnone)) void call_ID(const struct input *in) {{ function_ID({arguments}); }}"
    ))
}

/// The places of the lines that the function stays valid without.
pub fn optional_lines(text: &str) -> Vec<usize> {
    let is_optional = |line: &str| {
        let line = line.trim_start();
        line.ends_with(';') && !["long i", "return", "extern"].iter().any(|it| line.starts_with(it))
    };
    text.lines().enumerate().filter(|(_, line)| is_optional(line)).map(|(at, _)| at).collect()
}
