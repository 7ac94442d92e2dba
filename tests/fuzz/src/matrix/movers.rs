//! The table of what the plugin moves or deletes.
//!
//! A row works on the memory at `P`, which has `LENGTH` ints and also goes by the name `Q`. It may
//! leave a number in `r` or a block in `h`. `own` is an array of the function's, and `d` a divisor.

use super::obstacles::Access;
use super::shapes::Direction::{self, Down, Up};
use crate::compiled::source::Language;

#[derive(Clone, Copy)]
pub struct Mover {
    pub name: &'static str,
    pub work: &'static str,
    /// Code that needs the work.
    pub used: &'static str,
    /// Code for the paths that do not need it.
    pub unused: &'static str,
    /// If there is any, it runs once after each run of the work, and the work runs before each use.
    pub release: Option<&'static str>,
    /// What the memory must allow.
    pub needs: Access,
    /// How many ints it must have.
    pub least_length: u32,
    pub directions: &'static [Direction],
    pub language: Option<Language>,
}

const fn value(name: &'static str, work: &'static str) -> Mover {
    Mover {
        name,
        work,
        used: "show(r);",
        unused: "",
        release: None,
        needs: Access::Read,
        least_length: 1,
        directions: &[Down, Up],
        language: None,
    }
}

const fn write(name: &'static str, work: &'static str, overwrite: &'static str) -> Mover {
    Mover { used: "look(P, 4);", unused: overwrite, needs: Access::Write, ..value(name, work) }
}

const fn allocation(name: &'static str, work: &'static str, release: &'static str) -> Mover {
    Mover { used: "fill(h);", release: Some(release), ..value(name, work).only_down() }
}

impl Mover {
    const fn wide(self) -> Self {
        Self { least_length: 8, ..self }
    }

    const fn only_down(self) -> Self {
        Self { directions: &[Down], ..self }
    }

    const fn in_cxx(self) -> Self {
        Self { language: Some(Language::Cxx), ..self }
    }
}

const FREE: &str = "free(h); h = 0;";
const OVERWRITE: &str = "PUT(int, P, 3);";
const OVERWRITE_BY_LOOP: &str = "for (int j = 0; j < LENGTH; j++) PUT(int, P + j, b + j * j);";
const OVERWRITE_ALIAS_BY_LOOP: &str = "for (int j = 0; j < LENGTH; j++) Q[j] = b + j * j;";

pub const MOVERS: &[Mover] = &[
    value("load", "r = P[0];"),
    value("read-only-call", "r = peek(P);"),
    value("inferred-read-only-call", "r = add_two(P);").wide(),
    value("call-that-reads-a-global", "r = first_shared();"),
    value("string-argument", "r = strlen((char *)P);").wide(),
    value("byval-argument", "r = weigh(*(struct pack *)P, b);").wide(),
    value("unread-byval-argument", "r = ignore(*(struct pack *)P, b);").wide(),
    value("loop", "r = total(P, LENGTH - zero);").wide(),
    value("search", "r = position(P, LENGTH - zero, b);").wide(),
    value("pure-call", "r = scramble(d);"),
    value("division", "r = 1000003 / d;"),
    Mover {
        used: "fetch(own); show(r);",
        ..value("comparison", "r = pass_on(P) == own;").only_down()
    },
    write("store", "PUT(int, P, 7);", OVERWRITE),
    write("store-that-is-read", "PUT(int, P, 7); out[5] += Q[0];", OVERWRITE),
    Mover { needs: Access::Read, ..write("counter", "P[0] += 1;", "") },
    Mover {
        needs: Access::Read,
        directions: &[Up],
        ..write("store-of-loaded-value", "r = P[0]; out[5] += Q[0]; P[0] = r;", "")
    },
    write("memset", "memset(P, b, 4 * LENGTH);", "memset(P, 9, 4 * LENGTH);").wide().only_down(),
    write("memset-under-loop", "memset(P, 0, 4 * LENGTH);", OVERWRITE_BY_LOOP).wide().only_down(),
    write("memset-under-loop-over-alias", "memset(P, 0, 4 * LENGTH);", OVERWRITE_ALIAS_BY_LOOP)
        .wide()
        .only_down(),
    write("memcpy-to", "memcpy(P, shared + 1100, 32);", "memset(P, 9, 32);").wide().only_down(),
    Mover {
        used: "if (r) look(own, 32);",
        release: Some(""),
        ..value("memcpy-from", "memcpy(own, P, 32); r = 1;").wide().only_down()
    },
    Mover {
        used: "if (r) look(own, 8);",
        release: Some(""),
        ..value("call-that-fills-a-local", "copy_two(own, P); r = 1;").wide().only_down()
    },
    write("call-that-fills", "copy_two(P, shared + 1100);", OVERWRITE).wide().only_down(),
    Mover {
        used: "look(own, 4);",
        release: Some(""),
        ..value("start-of-lifetime", "own[0] = b;").only_down()
    },
    Mover {
        used: "look(own, 32);",
        release: Some(""),
        ..value("copy-of-struct", "*(struct pack *)own = *(struct pack *)P;").wide().only_down()
    },
    Mover {
        used: "if (h) look(h, 32);",
        ..allocation(
            "filled-block",
            "h = (char *)malloc(size);\nif (!h) return result;\nmemcpy(h, P, 32);",
            FREE,
        )
        .wide()
    },
    Mover {
        used: "if (h) look(h, 32);",
        ..allocation("filled-new", "h = new char[size];\nmemcpy(h, P, 32);", "delete[] h; h = 0;")
            .wide()
            .in_cxx()
    },
    allocation("malloc", "h = (char *)malloc(size);", FREE),
    allocation(
        "malloc-with-failure-path",
        "h = (char *)malloc(size);\nif (!h) { look(P, 4); return result; }",
        FREE,
    ),
    Mover {
        used: "if (h) look(h, 32);",
        ..allocation("calloc", "h = (char *)calloc(size, 1);\nif (!h) return result;", FREE)
    },
    Mover { used: "show_text(h);", ..allocation("strdup", "h = strdup((char *)P);", FREE).wide() },
    allocation("new", "h = (char *)new int;", "delete (int *)h; h = 0;").in_cxx(),
    allocation("new-that-throws", "h = new char[size];", "delete[] h; h = 0;").in_cxx(),
];
