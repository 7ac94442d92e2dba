//! How the work of the two solvers grows: `cargo bench -p dde-graph --bench combine_growth`.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/toy/mod.rs"]
mod toy;

use std::time::Instant;

use dde_graph::combine::{solve, solve_by_iteration};
use toy::{Op, Program};

const SIZES: [usize; 4] = [100, 1_000, 10_000, 100_000];
/// The simple iteration is quadratic, and takes minutes above this.
const LARGEST_FOR_ITERATION: usize = 1_000;

/// A loop that shifts an input through `len` variables, which all start equal. One class loses
/// one member at a time.
fn shift_register(len: usize) -> Program {
    let mut program = Program::with_edges(2, [(0, 1), (1, 1)]);
    let seed = program.add(0, Op::Input, &[]);
    program.add(0, Op::Branch, &[seed]);
    let phis: Vec<_> = (0..len).map(|_| program.add(1, Op::Phi, &[])).collect();
    let mut previous = program.add(1, Op::Input, &[]);
    for phi in phis {
        program.fill(phi, &[seed, previous]);
        previous = program.add(1, Op::Add, &[phi, seed]);
    }
    program.add(1, Op::Branch, &[previous]);
    program
}

/// A loop of `len` guards, each of which changes one variable if the next differs from the seed.
/// Each split opens one edge, which causes the next split.
fn guard_chain(len: usize) -> Program {
    let guards =
        (0..len).flat_map(|n| [(1, 2), (1, 3), (2, 3)].map(|e| (2 * n + e.0, 2 * n + e.1)));
    let latch = 2 * len + 1;
    let mut program = Program::with_edges(latch + 1, guards.chain([(0, 1), (latch, 1)]));
    let seed = program.add(0, Op::Input, &[]);
    program.add(0, Op::Branch, &[seed]);
    let mut variables: Vec<_> = (0..len).map(|_| program.add(1, Op::Phi, &[])).collect();
    variables.push(program.add(1, Op::Input, &[]));
    for n in 0..len {
        let is_same = program.add(2 * n + 1, Op::Equal, &[variables[n + 1], seed]);
        program.add(2 * n + 1, Op::Branch, &[is_same]);
        let changed = program.add(2 * n + 2, Op::Input, &[]);
        program.add(2 * n + 2, Op::Branch, &[changed]);
        let joined = program.add(2 * n + 3, Op::Phi, &[]);
        program.fill(joined, &[variables[n], changed]);
        program.fill(variables[n], &[seed, joined]);
    }
    program.add(latch, Op::Branch, &[seed]);
    program
}

fn main() {
    println!("| Shape | Nodes | Worklist: work a node | ns a node | Iteration: work a node |");
    println!("|---|---|---|---|---|");
    let shapes = [("shift register", shift_register as fn(_) -> _), ("guard chain", guard_chain)];
    for (name, build) in shapes {
        for len in SIZES {
            let program = build(len);
            let nodes = program.sea.node_count() as u64;
            let start = Instant::now();
            let work = solve(&program.sea, &program, u64::MAX).expect("there is no limit").work;
            let nanos = start.elapsed().as_nanos() as u64;
            let simple = if len <= LARGEST_FOR_ITERATION {
                (solve_by_iteration(&program.sea, &program).work / nodes).to_string()
            } else {
                "-".to_owned()
            };
            println!("| {name} | {nodes} | {} | {} | {simple} |", work / nodes, nanos / nodes);
        }
    }
}
