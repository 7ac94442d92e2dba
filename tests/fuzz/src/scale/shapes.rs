//! Functions that grow in one direction each. All have work for the passes at every step: values
//! and stores that only a rare path needs, and loads that an earlier path has already made.

use std::fmt::Write;

use super::modules;
use crate::externals::PRELUDE;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Shape {
    /// Diamonds in a row, with loads, stores and calls
    Diamonds,
    /// Diamonds in a row, whose values all come from the entry block
    Distant,
    /// One block, followed by a rare use
    Block,
    /// One switch, whose arms meet in a phi
    Switch,
    /// Loops inside each other
    Nest,
    /// Loops in a row
    Loops,
    /// Locals, each filled for a rare call of its own
    Locals,
    /// Small functions, which all call one that has a call for each of them
    Callers,
    /// Small functions, which all hand a local to the root of a tree with as many leaves
    Callees,
    /// Handlers that each jump to any other, through the back end; a step is an edge
    Edges,
}

/// The fields that the steps take turns with.
const FIELDS: usize = 64;

impl Shape {
    /// The steps of the smaller function.
    pub fn base_size(self) -> usize {
        match self {
            // LLVM's own loop analyses take time and space that grow with the square of the depth.
            Self::Nest => 100,
            Self::Callers | Self::Callees => 200,
            // The larger function still has few enough blocks for `dde-layout`, which `dde<all>` runs.
            Self::Edges => 16_000,
            _ => 2_000,
        }
    }

    /// Whether its cost arises in the back end, which `opt` does not run.
    pub fn needs_back_end(self) -> bool {
        self == Self::Edges
    }

    pub fn module(self, steps: usize) -> String {
        let mut text = format!(
            "{PRELUDE}\ndefine i32 @f(i32 %x0, i32 %k, ptr %p, ptr noalias %r) mustprogress {{\nentry:\n"
        );
        let write = match self {
            Self::Diamonds => diamonds,
            Self::Distant => distant,
            Self::Block => block,
            Self::Switch => switch,
            Self::Nest => nest,
            Self::Loops => loops,
            Self::Locals => locals,
            Self::Callers => return modules::callers(steps),
            Self::Callees => return modules::callees(steps),
            Self::Edges => return modules::edges(steps),
        };
        write(&mut text, steps).expect("a string takes any text");
        text + &format!("  ret i32 %x{steps}\n}}\n")
    }
}

/// Each step, the next one, and the step's field.
fn each(steps: usize) -> impl DoubleEndedIterator<Item = (usize, usize, usize)> {
    (0..steps).map(|i| (i, i + 1, i % FIELDS))
}

/// Loads `%l`, computes `%m` from it, and stores `%x` to `%q`.
fn work(out: &mut String, i: usize, field: usize, x: &str) -> std::fmt::Result {
    writeln!(
        out,
        "  %p{i} = getelementptr inbounds i32, ptr %p, i64 {field}
  %q{i} = getelementptr inbounds i32, ptr %r, i64 {field}
  %l{i} = load i32, ptr %p{i}
  %m{i} = mul i32 %l{i}, {x}
  store i32 {x}, ptr %q{i}"
    )
}

/// A diamond that needs `%m` on its rare side and overwrites `%q` on the other.
fn diamond(out: &mut String, i: usize, next: usize) -> std::fmt::Result {
    writeln!(
        out,
        "  %c{i} = icmp eq i32 %x{i}, {i}
  br i1 %c{i}, label %rare{i}, label %usual{i}, !prof !8
rare{i}:
  %y{i} = call i32 @opaque(ptr null, i32 %m{i})
  br label %join{i}
usual{i}:
  %z{i} = load i32, ptr %p
  store i32 %z{i}, ptr %q{i}
  br label %join{i}
join{i}:
  %w{i} = phi i32 [ %y{i}, %rare{i} ], [ %z{i}, %usual{i} ]
  %again{i} = load i32, ptr %p
  %x{next} = add i32 %w{i}, %again{i}"
    )
}

fn diamonds(out: &mut String, steps: usize) -> std::fmt::Result {
    each(steps).try_for_each(|(i, next, field)| {
        work(out, i, field, &format!("%x{i}"))?;
        diamond(out, i, next)
    })
}

fn distant(out: &mut String, steps: usize) -> std::fmt::Result {
    for (i, _, field) in each(steps) {
        writeln!(out, "  %k{i} = xor i32 %k, {i}")?;
        work(out, i, field, &format!("%k{i}"))?;
    }
    each(steps).try_for_each(|(i, next, _)| diamond(out, i, next))
}

fn block(out: &mut String, steps: usize) -> std::fmt::Result {
    writeln!(out, "  %sum0 = add i32 %k, 1")?;
    for (i, next, field) in each(steps) {
        work(out, i, field, &format!("%x{i}"))?;
        writeln!(
            out,
            "  %sum{next} = xor i32 %sum{i}, %m{i}\n  %x{next} = call i32 @mix(i32 %x{i}, i32 {i})"
        )?;
    }
    writeln!(
        out,
        "  %c = icmp eq i32 %k, 0
  br i1 %c, label %rare, label %done, !prof !8
rare:
  call void @emit(i32 %sum{steps})
  br label %done
done:"
    )
}

fn switch(out: &mut String, steps: usize) -> std::fmt::Result {
    (0..FIELDS).try_for_each(|field| work(out, field, field, "%x0"))?;
    writeln!(out, "  switch i32 %k, label %join [")?;
    each(steps).try_for_each(|(i, ..)| writeln!(out, "    i32 {i}, label %case{i}"))?;
    writeln!(out, "  ]")?;
    for (i, _, field) in each(steps) {
        writeln!(
            out,
            "case{i}:
  %y{i} = call i32 @update(ptr %q{field}, i32 %m{field})
  %z{i} = add i32 %y{i}, {i}
  store i32 %z{i}, ptr %q0
  br label %join"
        )?;
    }
    write!(out, "join:\n  %merged = phi i32 [ 0, %entry ]")?;
    each(steps).try_for_each(|(i, ..)| write!(out, ", [ %z{i}, %case{i} ]"))?;
    writeln!(out, "\n  %last = load i32, ptr %q0\n  %x{steps} = add i32 %merged, %last")
}

fn loop_header(out: &mut String, i: usize, field: usize, from: &str) -> std::fmt::Result {
    writeln!(
        out,
        "  br label %head{i}\nhead{i}:\n  %i{i} = phi i32 [ %x0, %{from} ], [ %n{i}, %latch{i} ]"
    )?;
    work(out, i, field, &format!("%i{i}"))
}

fn loop_latch(out: &mut String, i: usize) -> std::fmt::Result {
    writeln!(
        out,
        "  %c{i} = icmp eq i32 %l{i}, %i{i}
  br i1 %c{i}, label %rare{i}, label %latch{i}, !prof !8
rare{i}:
  %y{i} = call i32 @opaque(ptr %r, i32 %m{i})
  br label %latch{i}
latch{i}:
  %n{i} = add nsw i32 %i{i}, 1
  %more{i} = icmp slt i32 %n{i}, %k
  br i1 %more{i}, label %head{i}, label %exit{i}
exit{i}:"
    )
}

fn nest(out: &mut String, steps: usize) -> std::fmt::Result {
    for (i, _, field) in each(steps) {
        loop_header(
            out,
            i,
            field,
            &i.checked_sub(1).map_or("entry".into(), |outer| format!("head{outer}")),
        )?;
    }
    each(steps).rev().try_for_each(|(i, ..)| loop_latch(out, i))?;
    writeln!(out, "  %x{steps} = load i32, ptr %p")
}

fn loops(out: &mut String, steps: usize) -> std::fmt::Result {
    each(steps).try_for_each(|(i, next, field)| {
        loop_header(
            out,
            i,
            field,
            &i.checked_sub(1).map_or("entry".into(), |before| format!("exit{before}")),
        )?;
        loop_latch(out, i)?;
        writeln!(out, "  %x{next} = add i32 %x{i}, %n{i}")
    })
}

fn locals(out: &mut String, steps: usize) -> std::fmt::Result {
    each(steps).try_for_each(|(i, ..)| writeln!(out, "  %local{i} = alloca [64 x i8]"))?;
    each(steps).try_for_each(|(i, next, _)| {
        writeln!(
            out,
            "  call void @llvm.lifetime.start.p0(i64 64, ptr %local{i})
  call void @llvm.memset.p0.i64(ptr %local{i}, i8 0, i64 64, i1 false)
  store i32 %x{i}, ptr %local{i}
  %x{next} = call i32 @next()
  %c{i} = icmp eq i32 %x{next}, 0
  br i1 %c{i}, label %rare{i}, label %join{i}, !prof !8
rare{i}:
  %y{i} = call i32 @opaque(ptr %local{i}, i32 {i})
  br label %join{i}
join{i}:
  call void @llvm.lifetime.end.p0(i64 64, ptr %local{i})"
        )
    })
}
