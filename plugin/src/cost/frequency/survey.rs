//! One walk over a function, after which the features of each branch take constant time.

use cranelift_entity::SecondaryMap;
use dde_graph::Node;

use super::calls;
use super::condition::{Loops, Reading};
use super::features::{Edge, End, Features, Language, Outcome, Place, Side, Work};
use crate::analysis::cfg::Cfg;
use crate::llvm::{Block, Inst, Intrinsic, Opcode, Value};

/// How many instructions, operands or predecessors of a block are looked at.
const FEW: usize = 8;
/// How many jumps are followed in search of a return.
const MOST_JUMPS: usize = 3;
/// A phi of more values is not searched for the one that is returned.
const LARGEST_PHI: u32 = 256;

pub struct Survey<'a> {
    cfg: &'a Cfg,
    language: Language,
    result_pointer: Option<Value>,
    blocks: SecondaryMap<Node, Facts>,
}

#[derive(Clone, Default)]
struct Facts {
    work: Work,
    /// Of all the blocks that this one dominates.
    dominated: Work,
    dominator: Option<Node>,
    depth: u32,
    /// Its place in the function's list of blocks.
    position: u32,
    end: End,
    header: Option<Node>,
    loop_depth: u32,
    /// For a header, its loop without the loops in it.
    body: Work,
    exits: u32,
    /// Whether it stores a constant into a result that is returned in memory.
    sets_variant: bool,
    /// Whether every path from here comes to a `cold` call, a throw or a panic.
    is_cold: bool,
    /// Whether some path from here returns without.
    may_return: bool,
}

pub struct Branch {
    pub features: Features,
    /// Whether the first side of the features is the false side of the instruction.
    pub is_negated: bool,
}

impl<'a> Survey<'a> {
    pub fn new(cfg: &'a Cfg) -> Self {
        let function = cfg.function;
        let mut this = Self {
            cfg,
            language: function.with_symbol(calls::language),
            result_pointer: function.result_pointer(),
            blocks: SecondaryMap::new(),
        };
        this.blocks.resize(cfg.len());
        let has_cycle = cfg.has_cycle();
        for node in cfg.nodes() {
            this.read_block(node);
            if let Some(dominator) = cfg.immediate_dominator(node) {
                this.blocks[node].dominator = Some(dominator);
                this.blocks[node].depth = this.blocks[dominator].depth + 1;
            }
            if has_cycle {
                this.place_in_loop(node);
            }
        }
        for (position, node) in (0..).zip(function.blocks().filter_map(|block| cfg.node(block))) {
            this.blocks[node].position = position;
        }
        this.sum_up();
        this.find_returns();
        this
    }

    fn read_block(&mut self, node: Node) {
        let (block, facts) = (self.cfg.block(node), &mut self.blocks[node]);
        for inst in block.insts() {
            match inst.opcode() {
                Opcode::Phi => continue,
                Opcode::Store => {
                    facts.work.stores += 1;
                    facts.sets_variant |= Some(inst.operand(1)) == self.result_pointer
                        && inst.operand(0).is_constant();
                }
                // Debug information must not change the code, and markers are no work.
                Opcode::Call if is_marker(inst) => continue,
                Opcode::Call | Opcode::Invoke => {
                    facts.work.calls |= calls::of(inst, inst.callee().expect("a call"));
                    facts.is_cold |= inst.is_cold_call();
                }
                Opcode::Unreachable | Opcode::LandingPad => facts.is_cold = true,
                _ => {}
            }
            facts.work.size += 1;
        }
        facts.end = match block.terminator().opcode() {
            Opcode::Ret => End::Return,
            Opcode::Br if self.cfg.succs(node).len() == 1 => End::Jump,
            Opcode::Br => End::Branch,
            Opcode::Switch => End::Switch,
            Opcode::Invoke => End::Invoke,
            _ => End::Other,
        };
    }

    /// A header comes before its loop, and so before the headers of the loops in it.
    fn place_in_loop(&mut self, node: Node) {
        let Some(header) = self.cfg.loop_header(node) else { return };
        if header == node {
            let parent = self.cfg.function.parent_loop_header(self.cfg.block(node));
            let parent = parent.and_then(|block| self.cfg.node(block));
            self.blocks[node].loop_depth = 1 + parent.map_or(0, |it| self.blocks[it].loop_depth);
            self.blocks[node].work.loops = 1;
        }
        self.blocks[node].header = Some(header);
        self.blocks[node].loop_depth = self.blocks[header].loop_depth;
    }

    /// From the bottom up, adds each block to its dominator and to its loop.
    fn sum_up(&mut self) {
        for node in self.cfg.nodes().rev() {
            let (next, work) = (self.cfg.succs(node), self.blocks[node].work);
            let leads_to_cold = !next.is_empty() && next.iter().all(|&it| self.blocks[it].is_cold);
            self.blocks[node].is_cold |= leads_to_cold;
            self.blocks[node].dominated.include(work);
            let Facts { dominated, dominator, header, .. } = self.blocks[node];
            if let Some(dominator) = dominator {
                self.blocks[dominator].dominated.include(dominated);
            }
            if let Some(header) = header {
                let exits =
                    next.iter().filter(|&&to| self.exits(node, to) && !self.blocks[to].is_cold);
                self.blocks[header].exits += exits.count() as u32;
                self.blocks[header].body.include(work);
            }
        }
    }

    fn find_returns(&mut self) {
        let returns = self.cfg.nodes().filter(|&node| self.blocks[node].end == End::Return);
        let is_warm = |node: Node| !self.blocks[node].is_cold;
        for node in self.cfg.closure(returns, |node| self.cfg.preds(node), is_warm).iter() {
            self.blocks[node].may_return = true;
        }
    }

    fn exits(&self, from: Node, to: Node) -> bool {
        let (from, to) = (&self.blocks[from], &self.blocks[to]);
        to.loop_depth <= from.loop_depth && to.header != from.header
    }

    /// Whether one side of the node's branch comes to a `cold` call, a throw, a panic or an `exit`.
    /// LLVM knows that side to be rare, and weights would overrule it.
    pub fn has_cold_side(&self, node: Node) -> bool {
        let mut sides = self.cfg.succs(node).iter().map(|&side| &self.blocks[side]);
        sides.any(|side| side.is_cold || side.may_return != self.blocks[node].may_return)
    }

    /// The node's conditional branch, if it has one with two targets.
    pub fn branch(&self, node: Node) -> Option<Branch> {
        let (End::Branch, &[yes, no]) = (self.blocks[node].end, self.cfg.succs(node)) else {
            return None;
        };
        let branch = self.cfg.block(node).terminator();
        let reading = Reading::of(branch.condition()?);
        let [holds, fails] = if reading.is_negated { [no, yes] } else { [yes, no] };
        let loops = Loops { cfg: self.cfg, header_of: &|node| self.blocks[node].header };
        let features = Features {
            condition: reading.features(&loops, branch),
            place: self.place(node),
            sides: [(holds, fails), (fails, holds)]
                .map(|(to, other)| self.side(node, to, other, reading.left)),
        };
        Some(Branch { features, is_negated: reading.is_negated })
    }

    fn place(&self, node: Node) -> Place {
        let facts = &self.blocks[node];
        let header = facts.header.map(|header| &self.blocks[header]);
        let body = header.map(|header| header.body).unwrap_or_default();
        Place {
            language: self.language,
            function_size: self.blocks[self.cfg.entry()].dominated.size,
            depth: facts.depth,
            size: facts.work.size,
            predecessors: self.cfg.preds(node).len() as u32,
            calls: facts.work.calls,
            stores: facts.work.stores,
            loop_depth: facts.loop_depth,
            is_header: facts.header == Some(node),
            loop_size: body.size,
            loop_exits: header.map_or(0, |header| header.exits),
            loop_calls: body.calls,
        }
    }

    fn side(&self, from: Node, to: Node, other: Node, tested: Value) -> Side {
        let (cfg, facts) = (self.cfg, &self.blocks[to]);
        let is_below = |node: &Node| cfg.dominates(to, *node);
        let preds = cfg.preds(to);
        let is_own = facts.dominator == Some(from)
            && preds.len() <= FEW
            && preds.iter().all(|pred| *pred == from || is_below(pred));
        Side {
            edge: self.edge(from, to),
            end: facts.end,
            outcome: self.outcome(from, to),
            predecessors: preds.len() as u32,
            is_next: facts.position == self.blocks[from].position + 1,
            rejoins: is_own && cfg.preds(other).iter().take(FEW).any(is_below),
            uses_operand: is_own && uses(cfg.block(to), tested),
            first: facts.work,
            own: if is_own { facts.dominated } else { Work::default() },
        }
    }

    fn edge(&self, from: Node, to: Node) -> Edge {
        let (above, below) = (&self.blocks[from], &self.blocks[to]);
        let next = self.cfg.succs(to);
        let enters = |node: Node| self.blocks[node].loop_depth > above.loop_depth;
        if self.exits(from, to) {
            if above.loop_depth > 1 && below.loop_depth == 0 { Edge::FarExit } else { Edge::Exit }
        } else if above.header == Some(to) {
            Edge::Back
        } else if enters(to) || below.end == End::Jump && enters(next[0]) {
            Edge::IntoLoop
        } else if next.iter().take(2).any(|&node| above.header == Some(node)) {
            Edge::ToLatch
        } else {
            Edge::Forward
        }
    }

    fn outcome(&self, mut from: Node, mut to: Node) -> Outcome {
        let mut sets_variant = false;
        for _ in 0..=MOST_JUMPS {
            sets_variant |= self.blocks[to].sets_variant;
            match self.blocks[to].end {
                End::Return if sets_variant => return Outcome::Variant,
                End::Return => return returned(self.cfg.block(from), self.cfg.block(to)),
                End::Jump => (from, to) = (to, self.cfg.succs(to)[0]),
                _ => break,
            }
        }
        Outcome::GoesOn
    }
}

fn is_marker(call: Inst) -> bool {
    use Intrinsic::*;
    matches!(call.intrinsic(), Assume | LifetimeStart | LifetimeEnd | NoAliasScopeDecl | Positional)
}

/// Whether one of the first instructions of the block uses the value.
fn uses(block: Block, value: Value) -> bool {
    let first = block.insts().filter(|inst| inst.intrinsic() != Intrinsic::Positional).take(FEW);
    first.flat_map(|inst| inst.operands().take(FEW)).any(|operand| operand == value)
}

/// What `block` returns when it is entered from `from`.
fn returned(from: Block, block: Block) -> Outcome {
    let on_edge = |value: Value| {
        let is_here = |phi: &Inst| phi.block() == block && phi.operand_count() <= LARGEST_PHI;
        value.as_inst().filter(is_here).and_then(|phi| phi.incoming_from(from)).unwrap_or(value)
    };
    let Some(value) = block.terminator().operands().next().map(on_edge) else {
        return Outcome::Nothing;
    };
    let has_no_payload =
        |pair: Inst| pair.opcode() == Opcode::InsertValue && on_edge(pair.operand(1)).is_undef();
    match value.as_int() {
        Some(0) => Outcome::Zero,
        Some(1) => Outcome::One,
        Some(_) if value.ty().int_width() == Some(1) => Outcome::One,
        Some(..0) => Outcome::Negative,
        _ if value.ty().is_pointer() && value.is_zero() => Outcome::Null,
        _ if value.is_constant() => Outcome::Constant,
        _ if value.as_inst().is_some_and(has_no_payload) => Outcome::Variant,
        _ => Outcome::Computed,
    }
}
