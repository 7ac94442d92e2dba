//! The loads, calls and branches that may be waste, each with what keeps the passes from it.

use rustc_hash::FxHashMap;

use crate::analysis::budget::Budgeted;
use crate::analysis::cfg::Cfg;
use crate::analysis::walk::Walk;
use crate::llvm::{Block, FunctionTraits, Inst, Intrinsic, Opcode, Type, Value};
use crate::memory::address::{Address, content_of};
use crate::memory::{Direction, Mobility, is_hint, is_lifetime_marker};
use crate::pass::context::Context;

/// The probability from which a side of a branch counts as guessed to be hot.
const HOT: f64 = 0.7;
/// How many like instructions above one are tried as its twin.
const MOST_TWINS: usize = 16;

pub enum Suspicion {
    /// It gives what this earlier one gave or stored.
    Repeats(Inst),
    /// It gives what it gave in the last iteration, or what one of the loop's own `stores` has put there.
    Invariant { entries: Vec<Inst>, stores: Vec<Inst> },
    /// Its result is needed only if this one is reached.
    Unneeded(Inst),
    /// This side of the branch is guessed to be hot.
    Guessed(bool),
}

#[derive(Clone, Copy)]
pub enum Obstacle {
    Write,
    /// The call itself is not known to be free of effects.
    OwnEffects,
    HotPath,
}

pub struct Suspect {
    pub inst: Inst,
    pub suspicion: Suspicion,
    /// The nearest first. There is at least one.
    pub obstacles: Vec<(Obstacle, Inst)>,
}

/// What two instructions share if they may give the same.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    Access(Address, Type),
    Call(Vec<Value>),
}

pub fn find(cx: &Context, found: &mut Vec<Suspect>) -> Budgeted<()> {
    let cfg = &Cfg::new(cx.function);
    let keyed = Vec::from_iter(cfg.insts().filter_map(|inst| Some((inst, key(cx, inst)?))));
    let mut alike: FxHashMap<&Key, Vec<Inst>> = FxHashMap::default();
    keyed.iter().for_each(|(inst, key)| alike.entry(key).or_default().push(*inst));

    found.extend(cfg.nodes().filter_map(|node| guess(cx, cfg.block(node))));
    let search = Search { cx, cfg };
    for (inst, key) in keyed.iter().filter(|(inst, _)| inst.opcode() != Opcode::Store) {
        found.extend(search.redundant(*inst, key, &alike[key])?);
        found.extend(search.unneeded(*inst)?);
    }
    Ok(())
}

fn key(cx: &Context, inst: Inst) -> Option<Key> {
    let key = match (inst.opcode(), cx.memory.mobility(inst)) {
        (Opcode::Load | Opcode::Store, Mobility::Reader | Mobility::Writer) => {
            Key::Access(Address::of(cx.function, inst), content_of(inst).ty())
        }
        (Opcode::Call, _) if may_be_query(cx, inst) => Key::Call(inst.operands().collect()),
        _ => return None,
    };
    cx.function.fits_in_word(content_of(inst).ty()).then_some(key)
}

/// Whether the call may be made for its result alone. One in another file that takes a pointer, and whose
/// result is only tested, more likely acts and reports a failure.
fn may_be_query(cx: &Context, call: Inst) -> bool {
    let Some(callee) = call.called_symbol() else { return false };
    let is_status = || {
        call.arguments().any(|argument| argument.ty().is_pointer())
            && call.users().all(|user| match user.opcode() {
                Opcode::ICmp => user.operand(1).is_constant(),
                opcode => matches!(opcode, Opcode::Br | Opcode::Switch | Opcode::Phi | Opcode::Ret),
            })
    };
    let is_unknown = !callee.is_defined() && !cx.function.is_library_function(callee);
    call.intrinsic() == Intrinsic::None
        && call.call_traits().is_empty()
        && !call.is_unused()
        && (cx.memory.is_value(call) || (is_unknown && !is_status()))
}

fn guess(cx: &Context, block: Block) -> Option<Suspect> {
    let (function, inst) = (cx.function, block.terminator());
    let stays_in_loop = |next| function.loop_header(next) == function.loop_header(block);
    let is_guessed = inst.opcode() == Opcode::Br
        && inst.condition().is_some()
        && !cx.traits.contains(FunctionTraits::PROFILED)
        && block.successors().all(stays_in_loop);
    let side =
        (0..2).find(|&side| is_guessed && function.successor_probability(block, side) >= HOT)?;
    let hot = block.successors().nth(side as usize)?.first_insertion_point()?;
    let obstacles = vec![(Obstacle::HotPath, hot)];
    Some(Suspect { inst, suspicion: Suspicion::Guessed(side == 0), obstacles })
}

struct Search<'a> {
    cx: &'a Context<'a>,
    cfg: &'a Cfg,
}

impl Search<'_> {
    fn redundant(&self, inst: Inst, key: &Key, alike: &[Inst]) -> Budgeted<Option<Suspect>> {
        let function = self.cx.function;
        self.cx.budget.spend(alike.len())?;
        let header = function.loop_header(inst.block());
        let is_inside = |block| function.loop_headers_around(block).any(|it| Some(it) == header);
        let is_above = |other: &Inst| match other.block() == inst.block() {
            true => other.comes_before(inst),
            false => (self.cfg.node_of(*other).zip(self.cfg.node_of(inst)))
                .is_some_and(|(upper, lower)| self.cfg.dominates(upper, lower)),
        };
        let earlier = alike.iter().copied().take_while(|&other| other != inst);
        let twin = Vec::from_iter(earlier).into_iter().rev().take(MOST_TWINS).find(is_above);
        let operands = match key {
            Key::Access(address, _) => address.values().collect(),
            Key::Call(operands) => operands.clone(),
        };
        let varies = operands.iter().filter_map(|it| it.as_inst()).any(|it| is_inside(it.block()));

        let (suspicion, passed) = match (header, twin) {
            (Some(header), _) if !varies && twin.is_none_or(|twin| !is_inside(twin.block())) => {
                let entries =
                    self.preds(header).filter(|&it| !is_inside(it)).map(Block::terminator);
                let is_store = |it: &Inst| it.opcode() == Opcode::Store && is_inside(it.block());
                let stores = alike.iter().copied().filter(is_store).collect();
                let entries = entries.filter(|it| !it.is_eh_pad()).collect();
                (Suspicion::Invariant { entries, stores }, self.above(inst, inst, is_inside)?)
            }
            (_, Some(twin)) => (Suspicion::Repeats(twin), self.above(inst, twin, |_| true)?),
            _ => return Ok(None),
        };
        let passed = passed.into_iter().filter(|it| !alike.contains(it));
        Ok(self.suspect(inst, suspicion, passed, Direction::Up))
    }

    fn unneeded(&self, inst: Inst) -> Budgeted<Option<Suspect>> {
        let function = self.cx.function;
        let Some(user) = inst.users().next() else { return Ok(None) };
        let (from, to) = (inst.block(), user.block());
        let is_apart = from != to
            && self.cfg.node(to).is_some()
            && function.loop_header(from) == function.loop_header(to)
            && inst.users().all(|user| user.block() == to && !user.is_phi());
        let Some(start) = to.first_insertion_point().filter(|_| is_apart) else { return Ok(None) };
        let passed = self.above(start, inst, |_| true)?;
        Ok(self.suspect(inst, Suspicion::Unneeded(start), passed, Direction::Down))
    }

    /// `None` if nothing is in the way. Then the passes have found that it does not pay.
    fn suspect(
        &self,
        inst: Inst,
        suspicion: Suspicion,
        passed: impl IntoIterator<Item = Inst>,
        direction: Direction,
    ) -> Option<Suspect> {
        let memory = self.cx.memory;
        let effect = memory.effect(inst);
        let is_in_the_way = |&it: &Inst| {
            !is_hint(it)
                && !is_lifetime_marker(it)
                && memory.clobbers(&memory.effect(it), &effect, direction)
        };
        let obstacles: Vec<_> = match memory.is_value(inst) {
            true => {
                passed.into_iter().filter(is_in_the_way).map(|it| (Obstacle::Write, it)).collect()
            }
            false => vec![(Obstacle::OwnEffects, inst)],
        };
        (!obstacles.is_empty()).then_some(Suspect { inst, suspicion, obstacles })
    }

    fn preds(&self, block: Block) -> impl Iterator<Item = Block> {
        let preds = self.cfg.node(block).into_iter().flat_map(|node| self.cfg.preds(node));
        preds.map(|&node| self.cfg.block(node))
    }

    /// The writes that may run between `upper` and `lower`, in the blocks that are `allowed`.
    fn above(
        &self,
        lower: Inst,
        upper: Inst,
        allowed: impl Fn(Block) -> bool,
    ) -> Budgeted<Vec<Inst>> {
        let (mut walk, mut writes) = (Walk::new([lower]), Vec::new());
        while let Some(inst) = walk.step(&self.cx.budget)? {
            writes.extend((inst != lower && inst.may_write()).then_some(inst));
            let ends = self.preds(inst.block()).filter(|&it| allowed(it)).map(Block::terminator);
            let next = inst.previous().map_or_else(|| ends.collect(), |previous| vec![previous]);
            walk.extend(next.into_iter().filter(|&it| it != upper));
        }
        Ok(writes)
    }
}
