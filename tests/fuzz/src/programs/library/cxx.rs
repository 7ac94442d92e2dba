//! The words of C++ programs that use the standard library. `compiled/library.h` has what they may call.
//!
//! A block from `malloc` leaks when an exception passes, with the plugin as without.

use super::{Dialect, Kind};

pub const DIALECT: Dialect = Dialect {
    frame: "std::string @run(unsigned a, unsigned b, unsigned n, const Given &given, Out &out) {
          unsigned u = given.seed;¶
          out.cells[3] = u;
          return {};
        }\n",
    kinds: &[STRING, STRING, VECTOR, POINTER, OPTIONAL, BUFFER, LARGE],
    numbers: &["(u >> 3)", "(a + n)", "(1u * # * #)", "(# ^ #)", "out.cells[1]", "*out.somewhere"],
    simple: &[
        "out.cells[0] = #;",
        "out.cells[1] ^= #;",
        "*out.somewhere += #;",
        "u += #;",
        "show(#);",
        "{ Large own = ramp(#); u ^= *out.somewhere; out.large = own; }",
        "{ Large own = *out.some_large; own[# % 40] ^= #; *out.some_large = own; }",
        "out.large.fill(0); *out.somewhere += #; u ^= out.large[# % 40]; out.large[5] = 0;",
        "{ Items own = out.items; if (!own.empty()) { out.items[0] += #; u ^= own[0]; } }",
    ],
    departures: &[
        "if (¿) { out.cells[3] = u; return {}; }",
        "if (¿) { return \"early\"; }",
        "throw_if(¿);",
        "{ Large own = ramp(#); if (¿) { return {}; } out.large = own; }",
    ],
    compound: &[
        "if (¿) {¶} else {¶}",
        "if (¿) {¶}",
        "for (unsigned i = 0; i < n % 7; i++) {¶}",
        "switch (u & 3) {\ncase 0: {¶}\ncase 2: {¶} break;\n}",
        "try {¶throw_if(b == 1); } catch (int) { u ^= 5; }",
    ],
};

const STRING: Kind = Kind {
    given: &["given.text", "given.word", "out.text"],
    makes: &[
        "std::string $ = §;",
        "std::string $ = \"a text that is too long for a small string\";",
        "std::string $ = \"short\";",
        "std::string $(# % 40, 'x');",
        "std::string $ = \"<\" + §;",
        "std::string $ = § + §;",
        "std::string $ = §.substr(0, # % 30);",
    ],
    changes: &[
        "$ += \"more\";",
        "$ += given.word;",
        "$.push_back(65 + # % 26);",
        "$.clear();",
        "$ = §;",
        "$.reserve(# % 50);",
        "if (!$.empty()) $[0] = 65 + # % 26;",
        "if (!out.text.empty()) out.text[0] = 65 + # % 26;",
    ],
    reads: &["$.size()", "$.empty()", "($ == §)", "$.c_str()[0]", "$.c_str()[# % ($.size() + 1)]"],
    needs: &["look($.data(), $.size());", "look_at_text($);"],
    ends: &["return $;", "out.text = std::move($);"],
    release: "",
};

const VECTOR: Kind = Kind {
    given: &["given.items", "out.items"],
    makes: &[
        "Items $ = §;",
        "Items $(# % 9);",
        "Items $(# % 9, 1u * #);",
        "Items $ = {1u * #, 1u * #, 7};",
        "Items $;",
        "Items $; $.reserve(4);",
    ],
    changes: &[
        "$.push_back(#);",
        "if (!$.empty()) $.pop_back();",
        "std::fill($.begin(), $.end(), 0);",
        "$.resize(# % 9);",
        "$ = §;",
        "if (!$.empty()) $[# % $.size()] = #;",
        "if (!out.items.empty()) out.items[0] ^= #;",
    ],
    reads: &[
        "$.size()",
        "$.capacity()",
        "($.empty() ? 9 : $[0])",
        "($.empty() ? 9 : $.back())",
        "$.at(# % 3)",
        "($ == §)",
    ],
    needs: &["look($.data(), 4 * $.size());", "look_at_items($);"],
    ends: &["out.items = std::move($);", "out.items.swap($);"],
    release: "",
};

const POINTER: Kind = Kind {
    given: &["given.pair"],
    makes: &["auto $ = std::make_unique<Pair>();", "auto $ = std::make_unique<Pair>(*§);"],
    changes: &[
        "$->first = #;",
        "$->second.push_back(#);",
        "$ = std::make_unique<Pair>(#, given.items);",
    ],
    reads: &["$->first", "$->second.size()", "($ == §)"],
    needs: &["look(&$->first, 4);", "look_at_items($->second);"],
    ends: &["out.pair = std::move($);"],
    release: "",
};

const OPTIONAL: Kind = Kind {
    given: &["given.maybe"],
    makes: &["auto $ = §;", "std::optional<Items> $; if (¿) $.emplace(3, 1u * #);"],
    changes: &["$.reset();", "$ = Items{1u * #};", "if ($) $->push_back(#);"],
    reads: &["$.has_value()", "$.value_or(Items(2)).size()"],
    needs: &["if ($) look_at_items(*$);"],
    ends: &["out.items = std::move($).value_or(Items{1u * #});"],
    release: "",
};

const BUFFER: Kind = Kind {
    given: &["given.buffer"],
    makes: &[
        "Buffer *$ = buffer_new(1 + # % 5);",
        "Buffer $_itself, *$ = buffer_start(&$_itself, 2);",
    ],
    changes: &[
        "buffer_add($, #);",
        "$->used = 0;",
        "$->items[0] = #;",
        "memset($->items, 0, 4 * $->room);",
        "memcpy($->items, §->items, 4);",
    ],
    reads: &["$->used", "$->room", "$->items[0]", "$->items[# % $->room]"],
    needs: &["look($->items, 4 * $->room);", "look_at_buffer($);"],
    ends: &["out.somewhere = $->items; look_at_out(out); out.somewhere = out.cells;"],
    release: "buffer_end($);",
};

const LARGE: Kind = Kind {
    given: &["given.large", "out.large", "(*out.some_large)"],
    makes: &[
        "Large $ = §;",
        "Large $ = {};",
        "Large $ = ramp(#);",
        "Large $ = with(with(§, #, #), #, #);",
    ],
    changes: &[
        "$[# % 40] = #;",
        "$ = §;",
        "$ = with($, #, #);",
        "$.fill(0);",
        "for (unsigned i = 0; i < n; i++) $[i] = §[i + 1] ^ #;",
        "for (unsigned i = 0; i < n; i++) $[i] = i ^ #;",
        "out.large[# % 40] = #;",
        "out.large = $;",
        "out.large = ramp(#);",
        "*out.some_large = shifted(§);",
    ],
    reads: &["$[# % 40]", "$[5]", "($ == §)"],
    needs: &["look(&$, sizeof $);", "out.large = $;"],
    ends: &["*out.some_large = $;", "out.items.assign($.begin(), $.end());"],
    release: "",
};
