//! The worklist solver against the simple iteration, and against running the program.

mod toy;

use std::collections::HashMap;

use cranelift_entity::EntityRef;
use dde_graph::combine::{NodeId, Solution, solve, solve_by_iteration};
use fastrand::Rng;
use toy::{MODULUS, Op, Program, Value};

const PROGRAMS: u64 = 4000;
const VARIABLES: usize = 4;

/// Random assignments on a random flow graph, often irreducible, with a phi for every variable in
/// every region. Variables come in pairs that mostly get the same update.
fn generate(rng: &mut Rng) -> Program {
    let len = rng.usize(2..8);
    let mut edges: Vec<_> = (1..len).map(|to| (rng.usize(..to), to)).collect();
    edges.extend((0..rng.usize(..len + 2)).map(|_| (rng.usize(..len), rng.usize(1..len))));
    let mut program = Program::with_edges(len, edges.iter().copied());
    let mut shared: Vec<_> = (0..MODULUS).map(|n| program.add(0, Op::Literal(n), &[])).collect();
    shared.push(program.add(0, Op::Input, &[]));

    let (mut phis, mut at_end) = (Vec::new(), Vec::new());
    for region in 0..len {
        let mut variables: Vec<_> = if region == 0 {
            (0..VARIABLES / 2).flat_map(|_| [shared[rng.usize(..shared.len())]; 2]).collect()
        } else {
            (0..VARIABLES).map(|_| program.add(region, Op::Phi, &[])).collect()
        };
        phis.push(variables.clone());
        let mut pool = shared.clone();
        pool.push(program.add(region, Op::Input, &[]));
        for _ in 0..rng.usize(..4) {
            let op = [Op::Add, Op::Sub, Op::Mul, Op::Equal, Op::Select][rng.usize(..5)];
            let arity = if op == Op::Select { 3 } else { 2 };
            let picks: Vec<_> =
                (0..arity).map(|_| rng.usize(..2 * VARIABLES + pool.len())).collect();
            let (target, before) = (rng.usize(..VARIABLES), variables.clone());
            for twin in 0..if rng.u8(..5) == 0 { 1 } else { 2 } {
                let operand = |&pick: &usize| match pick.checked_sub(2 * VARIABLES) {
                    Some(index) => pool[index],
                    None => before[(pick % VARIABLES) ^ twin],
                };
                let mut operands: Vec<_> = picks.iter().map(operand).collect();
                if rng.u8(..6) == 0 {
                    operands.swap(0, 1);
                }
                variables[target ^ twin] = program.add(region, op, &operands);
            }
        }
        let tested = rng.usize(..VARIABLES);
        let twins = program.add(region, Op::Equal, &[variables[tested], variables[tested ^ 1]]);
        let condition = [twins, variables[tested], pool[pool.len() - 1]][rng.usize(..3)];
        program.add(region, Op::Branch, &[condition]);
        at_end.push(variables);
    }
    for (region, phis) in phis.iter().enumerate().skip(1) {
        for (variable, &phi) in phis.iter().enumerate() {
            let sources = edges.iter().filter(|edge| edge.1 == region);
            program.fill(phi, &sources.map(|edge| at_end[edge.0][variable]).collect::<Vec<_>>());
        }
    }
    program
}

/// For each node, its value and the first node of its class.
fn summary(program: &Program, solution: &Solution<Value>) -> Vec<(Value, Option<NodeId>)> {
    let mut first = HashMap::new();
    let mut first_of = |node| Some(*first.entry(solution.class(node)?).or_insert(node));
    program.sea.nodes().map(|node| (solution.value(node), first_of(node))).collect()
}

/// Runs the program on random inputs, and checks each fact as it applies. Returns how many times
/// two different nodes had to be equal.
fn check_by_running(program: &Program, solution: &Solution<Value>, rng: &mut Rng) -> usize {
    let sea = &program.sea;
    let mut values = vec![0; sea.node_count()];
    let (mut region, mut arrival, mut comparisons) = (sea.entry(), None, 0);
    for _ in 0..30 {
        assert!(solution.is_reached(region));
        let before = values.clone();
        for &node in sea.nodes_in(region) {
            let args: Vec<_> =
                sea.operands(node).iter().map(|it| values[it.node.index()]).collect();
            let value = match program.ops[node] {
                Op::Input => rng.u8(..MODULUS),
                Op::Phi => {
                    let (_, operand) = sea.incoming(node).find(|it| Some(it.0) == arrival).unwrap();
                    before[operand.node.index()]
                }
                Op::Branch => {
                    arrival = program.edge_taken(node, args[0]);
                    continue;
                }
                op => op.apply(&args),
            };
            values[node.index()] = value;
            assert!([Value::Unknown, Value::Constant(value)].contains(&solution.value(node)));
            let dominators = sea.nodes_in(sea.entry()).iter().chain(sea.nodes_in(region));
            for &other in dominators.filter(|&&other| other < node) {
                if solution.class(other) == solution.class(node) {
                    assert_eq!(values[other.index()], value, "{other} and {node}");
                    comparisons += 1;
                }
            }
        }
        let Some(edge) = arrival else { break };
        assert!(solution.is_live(edge));
        region = sea.target(edge);
    }
    comparisons
}

#[test]
fn the_worklist_agrees_with_the_simple_iteration() {
    for seed in 0..PROGRAMS {
        let program = generate(&mut Rng::with_seed(seed));
        let fast = solve(&program.sea, &program, u64::MAX).unwrap();
        let simple = solve_by_iteration(&program.sea, &program);
        assert_eq!(summary(&program, &fast), summary(&program, &simple), "seed {seed}");
        for &edge in program.sea.regions().flat_map(|region| program.sea.edges_out(region)) {
            assert_eq!(fast.is_live(edge), simple.is_live(edge), "seed {seed}");
        }
    }
}

#[test]
fn every_fact_holds_when_the_program_runs() {
    let mut comparisons = 0;
    for seed in 0..PROGRAMS {
        let mut rng = Rng::with_seed(seed);
        let program = generate(&mut rng);
        let solution = solve(&program.sea, &program, u64::MAX).unwrap();
        comparisons += check_by_running(&program, &solution, &mut rng);
    }
    assert!(comparisons > PROGRAMS as usize);
}

#[test]
fn a_spent_budget_gives_no_solution() {
    let program = generate(&mut Rng::with_seed(0));
    let work = solve(&program.sea, &program, u64::MAX).unwrap().work;
    assert!(solve(&program.sea, &program, work).is_some());
    assert!(solve(&program.sea, &program, work - 1).is_none());
}
