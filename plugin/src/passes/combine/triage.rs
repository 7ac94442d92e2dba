//! What `dde-combine<quick>` asks before the analysis and after it.
//!
//! Before: could optimism find what the passes of LLVM have not? That takes a loop variable with a
//! twin, or one whose range one test bounds and another asks about. Scalar evolution has said all
//! there is about a counter with a constant step.
//!
//! After: is the find worth an edit? Any edit reshuffles unrolling and register allocation, and in a
//! large loop that outweighs one comparison saved.

use dde_graph::Node;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::cfg::Cfg;
use crate::llvm::{Block, Inst, Intrinsic, Opcode, Value};

/// How much of a loop is looked at: its variables, the versions of each, and the users of those.
const MOST_COMPARED: usize = 16;
const MOST_VERSIONS: usize = 16;
const MOST_USERS: usize = 16;
/// Two tests are weak evidence, and do not warrant the analysis of a larger function.
const MOST_BLOCKS_FOR_RANGES: usize = 100;
/// How far two updates are compared.
const MOST_DEPTH: u32 = 4;
const MOST_OPERANDS: usize = 3;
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
    let phis = cfg.block(header).phis().take(MOST_COMPARED);
    let variables: SmallVec<[Variable; 8]> =
        phis.map(|phi| Variable::new(cfg, header, phi)).collect();
    variables.iter().enumerate().any(|(index, variable)| {
        (cfg.len() <= MOST_BLOCKS_FOR_RANGES && variable.may_decide_a_test())
            || variables[..index].iter().any(|other| variable.may_equal(other))
    })
}

/// A phi of a loop's header.
struct Variable {
    phi: Inst,
    start: Value,
    /// Its value on the last way round.
    next: Value,
    is_counter: bool,
}

impl Variable {
    fn new(cfg: &Cfg, header: Node, phi: Inst) -> Self {
        let mut this = Self { phi, start: *phi, next: *phi, is_counter: true };
        for (value, from) in phi.incoming() {
            if cfg.node(from).is_none_or(|from| from < header) {
                this.start = value;
            } else {
                this.next = value;
                this.is_counter &= is_constant_step(phi, value);
            }
        }
        this
    }

    /// The first few values that it is computed from, itself among them.
    fn versions(&self) -> SmallVec<[Inst; MOST_VERSIONS]> {
        let mut versions: SmallVec<[Inst; MOST_VERSIONS]> = smallvec![self.phi];
        let mut worklist: SmallVec<[Value; MOST_VERSIONS]> = smallvec![self.next];
        while let Some(value) = worklist.pop().filter(|_| versions.len() < MOST_VERSIONS) {
            let Some(inst) = value.as_inst().filter(|inst| !versions.contains(inst)) else {
                continue;
            };
            match inst.opcode() {
                Opcode::Phi if inst.block() == self.phi.block() => continue,
                Opcode::Phi | Opcode::Add | Opcode::Sub | Opcode::Xor => {
                    worklist.extend(inst.operands().take(MOST_VERSIONS))
                }
                Opcode::Select => worklist.extend(inst.operands().skip(1)),
                opcode if opcode.is_computation() || is_pure_call(inst) => {
                    worklist.push(inst.operand(0))
                }
                _ => continue,
            }
            versions.push(inst);
        }
        versions
    }

    fn may_decide_a_test(&self) -> bool {
        let starts_small = self.start.as_int().is_some()
            || self.start.as_inst().is_some_and(|inst| {
                matches!(inst.opcode(), Opcode::And | Opcode::ZExt | Opcode::URem)
                    || is_pure_call(inst)
            });
        if self.is_counter || !starts_small {
            return false;
        }
        let versions = self.versions();
        let steps = |inst: &Inst| {
            !matches!(inst.opcode(), Opcode::Phi | Opcode::Select)
                && inst.operands().any(|operand| {
                    operand == *self.phi
                        || operand.as_inst().is_some_and(|from| versions.contains(&from))
                })
        };
        let is_test = |user: &Inst| match user.opcode() {
            Opcode::ICmp => user.operand(1).as_int().is_some(),
            Opcode::Switch => true,
            _ => is_pure_call(*user) && user.operands().any(|operand| operand.as_int().is_some()),
        };
        let tests =
            versions.iter().flat_map(|version| version.users().take(MOST_USERS)).filter(is_test);
        versions.iter().any(steps) && tests.take(2).count() == 2
    }

    /// Twins start alike. Then they are updated alike, unless a test of the two guards the difference.
    fn may_equal(&self, other: &Self) -> bool {
        let are_compared = || {
            let theirs = other.versions();
            let mut users = self
                .versions()
                .into_iter()
                .flat_map(|ours| ours.users().take(MOST_USERS).map(move |user| (ours, user)));
            users.any(|(ours, user)| {
                matches!(user.opcode(), Opcode::ICmp | Opcode::Sub | Opcode::Xor)
                    && !theirs.contains(&ours)
                    && user
                        .operands()
                        .filter_map(Value::as_inst)
                        .any(|operand| theirs.contains(&operand))
            })
        };
        self.start == other.start
            && !(self.is_counter && other.is_counter)
            && (self.is_alike(self.next, other.next, MOST_DEPTH) || are_compared())
    }

    /// Whether two values are the same operation on values that are alike.
    fn is_alike(&self, a: Value, b: Value, depth: u32) -> bool {
        let Some((a, b)) = a.as_inst().zip(b.as_inst()).filter(|_| a != b) else { return a == b };
        if a.opcode() != b.opcode()
            || a.operand_count() != b.operand_count()
            || (a.is_phi() && a.block() != b.block())
        {
            return false;
        }
        let alike = |(a, b): (Value, Value)| self.is_alike(a, b, depth - 1);
        depth == 0
            || (a.is_phi() && a.block() == self.phi.block())
            || a.operands().zip(b.operands()).take(MOST_OPERANDS).all(alike)
            || (a.is_commutative()
                && a.operands().take(2).zip([b.operand(1), b.operand(0)]).all(alike))
    }
}

fn is_constant_step(phi: Inst, next: Value) -> bool {
    next.as_inst().is_some_and(|step| {
        matches!(step.opcode(), Opcode::Add | Opcode::GetElementPtr)
            && step.operand(0) == *phi
            && step.operands().skip(1).all(Value::is_constant)
    })
}

/// Such as a minimum or a maximum.
fn is_pure_call(inst: Inst) -> bool {
    inst.intrinsic() == Intrinsic::Other && inst.effects().is_empty()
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
