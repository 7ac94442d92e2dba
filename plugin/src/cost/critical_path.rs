//! How long one iteration of a tight loop takes, in cycles. Instruction counts do not show that an iteration
//! may wait for the one before, and a guess that is wrong in such a loop is wrong in every iteration.
//!
//! It takes as long as the processor needs to issue it, or as long as the *critical path*: the longest chain
//! of dependences that leads from one iteration to the next.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::tuning::critical_path::{
    ISSUE_WIDTH, LONGEST_SHORT_ITERATION, MOST_LOSS, NARROW_ISSUE_WIDTH, TAKEN_JUMP, TRIPS_AT_ONCE,
};
use super::vectoriser;
use crate::analysis::walk;
use crate::llvm::{Block, Evolution, Function, Inst, Opcode, Value};

/// A small innermost loop without calls.
pub struct TightLoop {
    function: Function,
    header: Block,
    /// Each comes after its operands, unless it is a phi of the header.
    pub insts: Vec<Inst>,
    /// For a load of `a[k - 1]`, the address of the loop's store to `a[k]`.
    neighbours: OnceCell<FxHashMap<Inst, Value>>,
}

/// What the back end makes of a choice between two values.
#[derive(Clone, Copy, PartialEq)]
enum Choices {
    Moves,
    /// Branches that never miss, and always go to the value that is ready first.
    PredictedBranches,
}

impl TightLoop {
    pub fn at(function: Function, header: Block) -> Option<Self> {
        let blocks = function.loop_blocks(header);
        let is_tight = vectoriser::is_small_without_calls(function, &blocks)
            && blocks.iter().all(|&block| function.loop_header(block) == Some(header));
        let insts = is_tight.then(|| Vec::from_iter(blocks.iter().flat_map(|it| it.insts())))?;
        Some(Self { function, header, insts, neighbours: OnceCell::new() })
    }

    pub fn has_choice(&self) -> bool {
        self.insts.iter().any(|&inst| choice_arms(inst).is_some())
    }

    /// Whether there is data on which branches would clearly beat its conditional moves.
    pub fn may_wait_for_moves(&self) -> bool {
        let time = |choices| self.critical_path(choices).max(self.surely_run() / ISSUE_WIDTH.get());
        self.has_choice()
            && time(Choices::Moves) > time(Choices::PredictedBranches) * MOST_LOSS.get()
    }

    /// Whether unrolling would clearly speed up a trip, even on a narrow processor. The end of a regular one is
    /// predicted, so the next may start while its chain still runs.
    pub fn gains_by_unrolling(&self, is_regular: bool) -> bool {
        let all: f64 = self.insts.iter().map(|&inst| super::of(self.function, inst)).sum();
        let overlap = if is_regular { TRIPS_AT_ONCE.get() } else { 1.0 };
        let chain = self.critical_path(Choices::Moves) / overlap;
        let time = |insts: f64| chain.max(insts / NARROW_ISSUE_WIDTH.get());
        // The test and its branch are fused, and unrolling spares that and the step.
        time(all - 1.0).max(TAKEN_JUMP.get()) > time(all - 3.0) * MOST_LOSS.get()
    }

    /// Whether it searches by halves, so that each choice is one bit of the answer and as hard to predict.
    /// That is a binary search, or a descent in a heap that an outer loop starts at one node after another.
    /// A descent from the root takes the same way again and again if the keys come in order.
    pub fn is_bisection(&self) -> bool {
        // Instructions. No search is longer, and the time to tell grows with their cube.
        const LONGEST: usize = 200;
        if self.insts.len() > LONGEST {
            return false;
        }
        let is_probe = |inst: Inst| inst.opcode() == Opcode::Load;
        let probes = self.insts.iter().filter(|&&inst| is_probe(inst));
        let addressing = self.feeding(probes.map(|probe| probe.operand(0)), |it| !is_probe(it));
        addressing.into_iter().any(|inst| {
            let sources = || self.feeding(inst.operands(), |it| !is_probe(it));
            let is_by = |amount| inst.operand(1).as_int() == Some(amount);
            let is_step = match inst.opcode() {
                Opcode::LShr | Opcode::AShr => is_by(1),
                Opcode::SDiv => is_by(2),
                Opcode::Shl => is_by(1) && sources().into_iter().any(|it| self.starts_anew(it)),
                _ => false,
            };
            is_step && sources().contains(&inst)
        })
    }

    /// Whether it is a variable of this loop to which the loop around gives its first value.
    fn starts_anew(&self, phi: Inst) -> bool {
        let outer = self.function.parent_loop_header(self.header);
        let is_from_outer = |value: Value| {
            value.as_inst().is_some_and(|it| self.function.loop_header(it.block()) == outer)
        };
        outer.is_some() && phi.is_phi() && phi.operands().any(is_from_outer)
    }

    /// The instructions of the loop that the values come from, by way of those that `passes` accepts. The
    /// condition of a select only picks, and so is not among them.
    fn feeding(
        &self,
        values: impl Iterator<Item = Value>,
        passes: impl Fn(Inst) -> bool,
    ) -> Vec<Inst> {
        let is_inside = |inst: Inst| self.function.loop_header(inst.block()) == Some(self.header);
        let own = |value: Value| value.as_inst().filter(|&it| passes(it) && is_inside(it));
        let inputs =
            |inst: Inst| inst.operands().skip(usize::from(inst.opcode() == Opcode::Select));
        walk::closure(values.filter_map(own), usize::MAX, |it| inputs(it).filter_map(own))
            .unwrap_or_default()
    }

    /// The instructions of the blocks that every whole iteration runs.
    fn surely_run(&self) -> f64 {
        let is_latch = |inst: &&Inst| {
            inst.is_terminator() && inst.block().successors().any(|to| to == self.header)
        };
        let latches: Vec<Inst> = self.insts.iter().filter(is_latch).copied().collect();
        let is_sure = |inst: &&Inst| {
            latches.iter().all(|&end| **inst == end || self.function.dominates(***inst, end))
        };
        self.insts.iter().filter(is_sure).map(|&inst| super::of(self.function, inst)).sum()
    }

    /// The cycles by which each iteration lengthens the longest chain.
    fn critical_path(&self, choices: Choices) -> f64 {
        // A chain may take two iterations to close, and shows only when it has outgrown the others.
        const PERIOD: usize = 2;
        const ITERATIONS: usize = 4 * PERIOD;
        let mut ready = Readiness::default();
        let history: Vec<Vec<f64>> =
            (0..ITERATIONS).map(|_| self.run(&mut ready, choices)).collect();
        let growth = history[ITERATIONS - 1].iter().zip(&history[ITERATIONS - 1 - PERIOD]);
        growth.map(|(now, then)| (now - then) / PERIOD as f64).fold(0.0, f64::max)
    }

    /// Runs one more iteration, and gives the time at which each instruction ends.
    fn run(&self, ready: &mut Readiness, choices: Choices) -> Vec<f64> {
        let neighbours = self.neighbours.get_or_init(|| self.find_neighbours());
        let carried: Vec<_> =
            self.header.phis().map(|phi| (*phi, ready.latest(phi.operands()))).collect();
        ready.values.extend(carried);
        let step = |&inst: &Inst| {
            let end = match (inst.opcode(), choice_arms(inst)) {
                (Opcode::Phi, _) if inst.block() == self.header => ready.of(*inst),
                (_, Some([a, b])) if choices == Choices::PredictedBranches => {
                    ready.of(a).min(ready.of(b))
                }
                (Opcode::Load, _) => {
                    let address = neighbours.get(&inst).copied().unwrap_or(inst.operand(0));
                    let stored = ready.stored.get(&address).copied().unwrap_or(0.0);
                    ready.of(inst.operand(0)).max(stored) + latency(inst)
                }
                _ => ready.latest(inst.operands()) + latency(inst),
            };
            match inst.opcode() {
                Opcode::Store => ready.stored.insert(inst.operand(1), ready.of(inst.operand(0))),
                _ => ready.values.insert(*inst, end),
            };
            end
        };
        self.insts.iter().map(step).collect()
    }

    fn find_neighbours(&self) -> FxHashMap<Inst, Value> {
        let all = |opcode| self.insts.iter().filter(move |it| it.opcode() == opcode);
        let targets = all(Opcode::Store).map(|store| store.operand(1));
        let targets = FxHashMap::from_iter(targets.map(|it| (it.underlying_object(), it)));
        let evolution = Evolution::of(self.function);
        let neighbour = |&load: &Inst| {
            let (address, object) = (load.operand(0), load.operand(0).underlying_object());
            let target = *targets.get(&object)?;
            let (_, step) = evolution.offset(address, object)?.progression(self.header)?;
            (evolution.offset(target, address)?.as_int()? == step).then_some((load, target))
        };
        all(Opcode::Load).filter_map(neighbour).collect()
    }
}

/// The cycle at which each value is there, and each value that was stored, by its address.
#[derive(Default)]
struct Readiness {
    values: FxHashMap<Value, f64>,
    stored: FxHashMap<Value, f64>,
}

impl Readiness {
    fn of(&self, value: Value) -> f64 {
        self.values.get(&value).copied().unwrap_or(0.0)
    }

    fn latest(&self, values: impl Iterator<Item = Value>) -> f64 {
        values.map(|value| self.of(value)).fold(0.0, f64::max)
    }
}

/// Whether the blocks are so few instructions that a jump or a misprediction is a large part of their time.
pub fn is_short(function: Function, blocks: impl IntoIterator<Item = Block>) -> bool {
    let mut left = LONGEST_SHORT_ITERATION.get();
    blocks.into_iter().flat_map(Block::insts).all(|inst| {
        left -= super::of(function, inst);
        left >= 0.0
    })
}

/// The blocks in which a wrong guess costs most: those of the loops without calls whose whole nest
/// [is short](is_short), and of the loops that the vectoriser has written.
pub fn in_tight_loops(function: Function) -> FxHashSet<Block> {
    let headers = function.loop_headers();
    let is_outermost = |&header: &Block| function.parent_loop_header(header).is_none();
    let nests = headers.iter().copied().filter(is_outermost);
    let blocks =
        nests.map(|it| function.loop_blocks(it)).filter(|it| is_short(function, it.clone()));
    let is_tight =
        |&it: &Block| vectoriser::is_small_without_calls(function, &function.loop_blocks(it));
    let vectorised =
        headers.iter().filter(|&&it| function.loop_has_hint(it, "llvm.loop.isvectorized"));
    blocks
        .flatten()
        .filter(is_tight)
        .chain(vectorised.flat_map(|&it| function.loop_blocks(it)))
        .collect()
}

/// The two values of an instruction that becomes a conditional move.
pub fn choice_arms(inst: Inst) -> Option<[Value; 2]> {
    let first = match inst.opcode() {
        Opcode::Select => 1,
        Opcode::Call if inst.min_max_relation().is_some() || saturation(inst).is_some() => 0,
        _ => return None,
    };
    (inst.ty().is_pointer() || inst.ty().int_width().is_some_and(|bits| bits > 1))
        .then(|| [inst.operand(first), inst.operand(first + 1)])
}

/// The operation of an unsigned sum or difference that saturates.
pub fn saturation(inst: Inst) -> Option<Opcode> {
    let operations = [(b"llvm.uadd.sat.", Opcode::Add), (b"llvm.usub.sat.", Opcode::Sub)];
    let named = |name: &[u8]| operations.into_iter().find(|(start, _)| name.starts_with(*start));
    Some(inst.callee()?.with_symbol(named)??.1)
}

/// Cycles, on the x86-64 processors of the last ten years.
fn latency(inst: Inst) -> f64 {
    use Opcode::*;
    match inst.opcode() {
        Phi | Freeze | Trunc | ZExt | BitCast | PtrToInt | IntToPtr | ExtractValue => 0.0,
        GetElementPtr if super::folding::is_folded_address(inst) => 0.0,
        Load => 5.0,
        Mul | FAdd | FSub | FMul | FCmp | FPToSI | FPToUI | SIToFP | UIToFP => 3.0,
        UDiv | SDiv | URem | SRem if inst.operand(1).is_constant() => 4.0,
        UDiv | SDiv | URem | SRem | FDiv | FRem => 12.0,
        Call if inst.ty().is_float() => 3.0,
        Call if choice_arms(inst).is_some() => 2.0,
        _ => 1.0,
    }
}
