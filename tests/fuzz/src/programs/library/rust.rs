//! The words of Rust programs. `compiled/runtime.rs.txt` has what they may call.

use super::{Dialect, Kind};

pub const DIALECT: Dialect = Dialect {
    frame: "#[no_mangle] #[inline(never)]
        pub fn @run(a: u32, b: u32, n: u32, given: &Given, out: &mut Out) -> Result<String, u32> {
          let mut u = given.seed;¶
          Err(u)
        }\n",
    kinds: &[STRING, VECTOR, BOX, OPTION, LARGE],
    numbers: &[
        "(u >> 3)",
        "(a + n)",
        "u32::wrapping_mul(#, #)",
        "(# ^ #)",
        "out.cells[1]",
        "given.seed",
    ],
    simple: &[
        "out.cells[0] = #;",
        "out.cells[1] ^= #;",
        "u = u.wrapping_add(#);",
        "u ^= #;",
        "show(#);",
        "{ let mut own: Large = ramp(#); own[3] ^= out.large[5]; out.large = own; }",
        "{ let mut own: Large = [7; 40]; own[..n as usize].reverse(); out.boxed = Some(Box::new(own)); }",
        "{ let own = out.items.clone(); out.items.fill(#); u ^= own.first().unwrap_or(&9); }",
    ],
    departures: &[
        "if ¿ { return Err(#); }",
        "if ¿ { return Err(#); }",
        "panic_if(¿);",
        "u ^= out.cells[(# % 5) as usize];",
    ],
    compound: &[
        "if ¿ {¶} else {¶}",
        "if ¿ {¶}",
        "for _ in 0..n % 7 {¶}",
        "match u & 3 {\n0 => {¶}\n2 => {¶}\n_ => {}\n}",
        "if catch_unwind(AssertUnwindSafe(|| { panic_if(b == 1); out.cells[2] ^= u; })).is_err() {¶}",
    ],
};

const STRING: Kind = Kind {
    given: &["given.text", "given.word"],
    makes: &[
        "let mut $ = §.as_str().to_owned();",
        "let mut $ = §.clone();",
        "let mut $ = String::from(\"a constant text\");",
        "let mut $ = String::new();",
        "let mut $ = String::with_capacity((# % 40) as usize);",
        "let mut $ = joined(&§, &§);",
    ],
    changes: &[
        "$.push_str(\"more\");",
        "$.push_str(&given.word);",
        "$.push(char::from((# % 26) as u8 + 65));",
        "$.clear();",
        "$.truncate((# % 9) as usize);",
        "$ = §.as_str().to_string();",
    ],
    reads: &[
        "$.len() as u32",
        "$.capacity() as u32",
        "u32::from($ == §)",
        "u32::from($.starts_with('a'))",
        "$.as_bytes().get((# % 9) as usize).map_or(7, |&it| u32::from(it))",
    ],
    needs: &["look($.as_bytes());", "look_at_text(&mut $);"],
    ends: &["return Ok($);", "out.text = $;", "drop($); show(u);"],
    release: "",
};

const VECTOR: Kind = Kind {
    given: &["given.items", "out.items"],
    makes: &[
        "let mut $: Vec<u32> = §.clone();",
        "let mut $: Vec<u32> = vec![0; (# % 9) as usize];",
        "let mut $: Vec<u32> = vec![#, #, #];",
        "let mut $: Vec<u32> = Vec::new();",
        "let mut $: Vec<u32> = Vec::with_capacity(4);",
        "let mut $: Vec<u32> = §.iter().map(|it| it ^ u).collect();",
    ],
    changes: &[
        "$.push(#);",
        "$.pop();",
        "$.fill(0);",
        "$.reverse();",
        "$.extend_from_slice(&given.items);",
        "$.resize((# % 9) as usize, 0);",
        "if let Some(it) = $.get_mut((# % 4) as usize) { *it = #; }",
        "if let Some(it) = out.items.first_mut() { *it ^= #; }",
    ],
    reads: &[
        "$.len() as u32",
        "$[(# % 3) as usize]",
        "$.first().copied().unwrap_or(9)",
        "$.last().copied().unwrap_or(9)",
        "$.iter().fold(0, |sum, it| sum ^ it)",
        "u32::from($ == §)",
    ],
    needs: &["look_at_items(&$);"],
    ends: &["out.items = $;", "look_at_items(&$.into_boxed_slice());"],
    release: "",
};

const BOX: Kind = Kind {
    given: &["given.pair"],
    makes: &["let mut $: Box<(u32, Vec<u32>)> = Box::new((#, vec![#]));", "let mut $ = §.clone();"],
    changes: &["$.0 = #;", "$.1.push(#);", "$.1 = Vec::new();", "*$ = (#, given.items.clone());"],
    reads: &["$.0", "$.1.len() as u32", "$.1.first().copied().unwrap_or(1)"],
    needs: &["look_at_items(&$.1);", "look_at_items(std::slice::from_ref(&$.0));"],
    ends: &["out.items = $.1;", "out.pair = Some($);"],
    release: "",
};

const OPTION: Kind = Kind {
    given: &["given.maybe"],
    makes: &[
        "let mut $: Option<Vec<u32>> = (¿).then_some(vec![#; 3]);",
        "let mut $ = §.clone();",
        "let mut $: Option<Vec<u32>> = u.checked_sub(#).ok_or(vec![#]).err();",
    ],
    changes: &["$ = None;", "$.get_or_insert(vec![#]).push(#);", "$ = $.take().filter(|_| ¿);"],
    reads: &["u32::from($.is_some())", "$.as_ref().map_or(5, |it| it.len() as u32)"],
    needs: &["look_at_items($.as_deref().unwrap_or(&[]));"],
    ends: &["out.items = $.unwrap_or(vec![#]);", "look_at_items(&$.ok_or(u)?);"],
    release: "",
};

const LARGE: Kind = Kind {
    given: &["given.large", "out.large"],
    makes: &[
        "let mut $: Large = §;",
        "let mut $: Large = [0; 40];",
        "let mut $: Large = ramp(#);",
        "let mut $: Large = with(with(§, #, #), #, #);",
    ],
    changes: &[
        "$[(# % 40) as usize] = #;",
        "$ = §;",
        "$ = with($, #, #);",
        "$.fill(0);",
        "$[4..].fill(0);",
        "for i in 0..n as usize { $[i] = out.large[i + 1] ^ #; }",
        "out.large[(# % 40) as usize] = #;",
        "out.large = $;",
        "std::mem::swap(&mut $, &mut out.large);",
    ],
    reads: &["$[(# % 40) as usize]", "$[5]", "u32::from($ == §)"],
    needs: &["look_at_items(&$);", "out.large = $;"],
    ends: &["out.boxed = Some(Box::new($));", "out.large = $;", "out.items = $.to_vec();"],
    release: "",
};
