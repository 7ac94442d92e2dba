//! The table of where a mover and an obstacle meet. Each row declares `P` and its alias `Q`.

use crate::compiled::source::Language;

#[derive(Clone, Copy)]
pub struct Place {
    pub name: &'static str,
    pub declaration: &'static str,
    /// What runs at a shape's `$open`, which may be in a loop.
    pub opening: &'static str,
    /// How many ints it has.
    pub length: u32,
    /// Whether its life ends right after the obstacle.
    pub is_scoped: bool,
    /// The function's first parameter.
    pub parameter: &'static str,
    pub language: Option<Language>,
}

pub const BLOCK: Place = Place {
    name: "block",
    declaration: "int *P = p, *Q = q;",
    opening: "",
    length: 200,
    is_scoped: false,
    parameter: "int *p",
    language: None,
};

/// The parameter is `dereferenceable`.
pub const SIZED_BLOCK: Place = Place {
    name: "sized-block",
    parameter: "int p[static 200]",
    language: Some(Language::C),
    ..BLOCK
};

/// `P` comes from a counter, while `Q` is a cursor.
pub const INDEXED_BLOCK: Place = Place {
    name: "indexed-block",
    declaration: "int *P = p, *Q = p;",
    opening: "P = p + row * LENGTH;",
    ..BLOCK
};

/// Its allocator has the attribute `malloc`, and yet keeps the address.
pub const ARENA: Place = Place {
    name: "arena",
    declaration: "struct arena arena = {0};
        int *P = (int *)take(&arena, 4 * LENGTH), *Q = P;
        memcpy(P, p, 4 * LENGTH);",
    ..BLOCK
};

pub const GLOBAL: Place =
    Place { name: "global", declaration: "int *P = shared, *Q = g;", ..BLOCK };

pub const ERRNO: Place =
    Place { name: "errno", declaration: "int *P = &errno, *Q = P;", length: 1, ..BLOCK };

pub const LOCAL: Place = Place {
    name: "local",
    declaration: "int local[8] = {0x31323334 + b, 0x353637, a}, *P = local, *Q = P;",
    length: 8,
    ..BLOCK
};

pub const SCOPED: Place = Place { name: "scoped", is_scoped: true, ..LOCAL };

/// A variable-length array.
pub const DYNAMIC_SCOPED: Place = Place {
    name: "dynamic-scoped",
    declaration: "int local[8 + zero], *P = local, *Q = P;\nmemcpy(local, p, 32);",
    ..SCOPED
};

pub const ESCAPED_SCOPED: Place = Place {
    name: "escaped-scoped",
    declaration: "int local[8] = {0x31323334 + b}, *P = local, *Q = pass_on(local);\nfetch(Q);",
    ..SCOPED
};
