//! What `dde-combine<quick>` asks before the analysis and after it.
//!
//! Before: could optimism find what the passes of LLVM have not? That takes a cycle of values. Scalar
//! evolution has said all there is about a counter with a constant step, and a value that comes
//! afresh from memory each time can only have a twin.
//!
//! After: is the find worth an edit? Any edit reshuffles unrolling and register allocation, and in a
//! large loop that outweighs one comparison saved.

use dde_graph::Node;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::cfg::Cfg;
use crate::llvm::{Block, Inst, Opcode, Value};

/// A header with more variables than this that might be twins counts as promising unseen.
const MOST_COMPARED: usize = 16;
/// Some loop, or the function, must lose this share of its instructions.
const LEAST_SHARE: f64 = 1.0 / 32.0;
/// And a run of the function must lose this share, by block frequency.
const LEAST_SHARE_OF_RUN: f64 = 1.0 / 256.0;
/// A larger loop counts as this many instructions.
const MOST_COUNTED: usize = 2048;

pub fn is_promising(cfg: &Cfg) -> bool {
    let is_header = |&node: &Node| cfg.preds(node).iter().any(|&pred| pred >= node);
    cfg.nodes().filter(is_header).any(|header| has_promising_variable(cfg, header))
}

fn has_promising_variable(cfg: &Cfg, header: Node) -> bool {
    let mut starts: SmallVec<[(Value, bool); MOST_COMPARED]> = SmallVec::new();
    for phi in cfg.block(header).phis() {
        let (mut start, mut is_counter) = (None, true);
        for (value, from) in phi.incoming() {
            if cfg.node(from).is_none_or(|from| from < header) {
                start = Some(value);
            } else if !is_constant_step(phi, value) {
                if !is_fresh(value) {
                    return true;
                }
                is_counter = false;
            }
        }
        let start = start.expect("the header is reached from outside its loop");
        let may_be_twin =
            |&(other, counts): &(Value, bool)| other == start && !(counts && is_counter);
        if starts.len() == MOST_COMPARED || starts.iter().any(may_be_twin) {
            return true;
        }
        starts.push((start, is_counter));
    }
    false
}

fn is_constant_step(phi: Inst, next: Value) -> bool {
    next.as_inst().is_some_and(|step| {
        matches!(step.opcode(), Opcode::Add | Opcode::GetElementPtr)
            && step.operand(0) == *phi
            && step.operands().skip(1).all(Value::is_constant)
    })
}

fn is_fresh(value: Value) -> bool {
    value.as_inst().is_some_and(|inst| match inst.opcode() {
        Opcode::Load => true,
        Opcode::Call | Opcode::Invoke => !inst.effects().is_empty(),
        _ => false,
    })
}

/// A block, and about how many instructions it would lose.
pub type Saving = (Node, f64);

/// Whether the savings are worth an edit.
pub fn pays(cfg: &Cfg, is_reached: impl Fn(Node) -> bool, savings: &[Saving]) -> bool {
    let weighed = |&(node, amount): &Saving| amount * cfg.frequency(node);
    let size = |node| (node, cfg.block(node).insts().count() as f64);
    let run = || {
        cfg.nodes().filter(|&node| is_reached(node)).map(|node| weighed(&size(node))).sum::<f64>()
    };
    // Frequencies take long to compute, so they come last.
    shrinks_a_loop(cfg, savings)
        && savings.iter().map(weighed).sum::<f64>() >= LEAST_SHARE_OF_RUN * run()
}

fn shrinks_a_loop(cfg: &Cfg, savings: &[Saving]) -> bool {
    // What each loop has yet to save.
    let mut wanted: FxHashMap<Option<Node>, f64> = FxHashMap::default();
    savings.iter().any(|&(node, saving)| {
        let header = cfg.loop_header(node);
        let wanted = wanted.entry(header).or_insert_with(|| {
            let blocks = match header {
                Some(header) => cfg.function.loop_blocks(cfg.block(header)),
                None => cfg.function.blocks().collect(),
            };
            LEAST_SHARE
                * blocks.into_iter().flat_map(Block::insts).take(MOST_COUNTED).count() as f64
        });
        *wanted -= saving;
        *wanted <= 0.0
    })
}
