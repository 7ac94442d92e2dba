//! The table of control flow between a mover and an obstacle.
//!
//! `$work`, `$used`, `$unused` and `$release` come from the mover, and `$obstacle` from the obstacle.
//! A scoped place lives from `$open` to `$close`. Where a shape has a `$release`, each run of the
//! work is used if `a` is 1, so that an allocation which fails cannot be left out.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// The work is partially dead.
    Down,
    /// The work is partially redundant.
    Up,
}

pub struct Shape {
    pub name: &'static str,
    pub direction: Direction,
    pub code: &'static str,
    /// Whether the obstacle may run more than once.
    pub repeats: bool,
    /// Whether the work would trap on the inputs for which the obstacle stops the program.
    pub needs_stop: bool,
}

const fn down(name: &'static str, code: &'static str) -> Shape {
    Shape { name, direction: Direction::Down, code, repeats: false, needs_stop: false }
}

const fn up(name: &'static str, code: &'static str) -> Shape {
    Shape { direction: Direction::Up, ..down(name, code) }
}

impl Shape {
    const fn repeating(self) -> Self {
        Self { repeats: true, ..self }
    }
}

pub const SHAPES: &[Shape] = &[
    down(
        "down-straight",
        "$open $work $obstacle $close
         if (a == 1) { $used } else { $unused } $release",
    ),
    down(
        "down-to-two-uses",
        "$open $work $obstacle $close
         if (a == 1) { $used } else if (a == 2) { note(); $used note(); } else { $unused } $release",
    ),
    down(
        "down-from-below",
        "$open $obstacle $work $close
         if (a == 1) { $used } else { $unused } $release",
    ),
    down(
        "down-join",
        "$open $work if (b) { $obstacle } else { out[0] = 1; } $close
         if (a == 1) { $used } else { $unused } $release",
    ),
    down(
        "down-past-loop",
        "$open $work
         for (long i = 0; i < n; i++) { if (RARELY(events[i] == 2)) { $obstacle } } $close
         if (a == 1) { $used } else { $unused } $release",
    ),
    down(
        "down-out-of-loop",
        "for (long i = 0; i < n; i++) {
           $open if (events[i] != 1) { $work } if (RARELY(events[i] == 2)) { $obstacle } $close
         } $used",
    ),
    down(
        "down-back-edge",
        "for (long i = 0;; i++) {
           if (RARELY(events[i & 3] == 2)) { $used } $unused if (i == n) break;
           $open $work $obstacle $close
         }",
    )
    .repeating(),
    down(
        "down-to-next-iteration",
        "for (long i = 0;; i++) { $unused if (i == n) break; $open $work $obstacle $close }",
    )
    .repeating(),
    up(
        "up-straight",
        "$open if (RARELY(a == 1)) note(); else if (RARELY(a == 2)) show(2);
         else { $work out[0] = r; } $obstacle $work $close $used",
    ),
    up(
        "up-join",
        "$open if (a) { $work out[0] = r; $obstacle if (RARELY(c)) return result; } else note();
         $work $close $used",
    ),
    up(
        "up-side-path",
        "$open $work out[0] = r;
         if (RARELY(a == 1)) { $obstacle } else if (RARELY(a == 2)) note(); $work $close $used",
    ),
    up(
        "up-back-edge",
        "$open for (long i = 0; i < n; i++) {
           $work out[i] += r; if (RARELY(events[i] == 1)) note(); $obstacle
         } $close",
    )
    .repeating(),
    up(
        "up-speculated",
        "$open for (long i = 0; i < n; i++) {
           if (RARELY(events[i] == 2)) { $obstacle } if (MOSTLY(usable)) { $work out[i] = r; }
         } $close",
    ),
    Shape {
        needs_stop: true,
        ..up(
            "up-past-check",
            "P = pass_on(!a && c ? 0 : P); d = P ? d : zero;
             if (MOSTLY(a)) { $work out[0] = r; } else out[1] = 1; $obstacle $work $used",
        )
    },
];
