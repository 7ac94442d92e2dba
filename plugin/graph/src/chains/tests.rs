//! Each form against a search of the paths, on programs of any shape.

use std::collections::BTreeSet;

use super::*;
use crate::post_dominators::tests::random_graph;
use crate::{FlowGraph, Node};

const FORMS: [Form; 3] = [Form::Instruction, Form::Block, Form::Interval];

/// A program, and the place of each of its uses.
fn random_program(rng: &mut fastrand::Rng) -> (Program, Vec<(Node, usize)>) {
    let mut program = Program::new(random_graph(rng));
    let variables: Vec<_> = (0..rng.usize(1..5)).map(|_| program.add_variable()).collect();
    // Some programs have more definitions than a word has bits.
    let longest = if rng.u8(..8) == 0 { 30 } else { 4 };
    let mut uses = Vec::new();
    for node in program.graph().postorder() {
        for position in 0..rng.usize(..longest) {
            let role = [Role::Use, Role::Define, Role::MayDefine][rng.usize(..3)];
            program.push(node, variables[rng.usize(..variables.len())], role);
            uses.extend((role == Role::Use).then_some((node, position)));
        }
    }
    (program, uses)
}

/// The definitions met on walking back from a use until a whole one.
fn reaching(program: &Program, node: Node, position: usize) -> BTreeSet<Occurrence> {
    let variable = program.variable(program.contents(node)[position]);
    let (mut found, mut seen) = (BTreeSet::new(), BTreeSet::new());
    let mut stack = vec![(node, position)];
    'paths: while let Some((node, end)) = stack.pop() {
        for &earlier in program.contents(node)[..end].iter().rev() {
            if program.variable(earlier) == variable && program.role(earlier) != Role::Use {
                found.insert(earlier);
                if program.role(earlier) == Role::Define {
                    continue 'paths;
                }
            }
        }
        let preds = program.graph().preds(node).iter().filter(|&&pred| seen.insert(pred));
        stack.extend(preds.map(|&pred| (pred, program.contents(pred).len())));
    }
    found
}

#[test]
fn every_form_marks_exactly_the_reaching_definitions() {
    let mut rng = fastrand::Rng::with_seed(5);
    for _ in 0..1500 {
        let (program, mut uses) = random_program(&mut rng);
        rng.shuffle(&mut uses);
        for form in FORMS {
            let mut marker = Marker::new(&program, form, |_| true).unwrap();
            let (mut expected, mut found) = (BTreeSet::new(), BTreeSet::new());
            for &(node, position) in &uses {
                expected.extend(reaching(&program, node, position));
                let live_use = program.contents(node)[position];
                marker.mark(live_use, |definition| assert!(found.insert(definition)));
                assert_eq!(found, expected, "{form:?} at {live_use} of {program:?}");
            }
        }
    }
}

#[test]
fn no_form_is_built_without_a_budget() {
    let program = Program::new(FlowGraph::from_edges(2, [(0, 1)]));
    for form in FORMS {
        assert!(Marker::new(&program, form, |_| false).is_none());
    }
}
