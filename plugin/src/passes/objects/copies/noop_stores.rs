//! No-op stores: writes of one byte repeated, which an allocator or earlier writes have already put there,
//! and writes of a number that a branch has just found there.
//!
//! Lengths may be symbolic. The write that goes may have given the bytes a new type, so those that it
//! relies on must lose their alias tags.

use dde_graph::Node;

use crate::analysis::budget::{Budget, Budgeted};
use crate::analysis::cfg::Cfg;
use crate::llvm::{Access, Inst, Intrinsic, Location, Opcode, Value};
use crate::memory::Mobility;
use crate::memory::address::pointer_of;
use crate::pass::context::Context;

/// How many blocks and writes a walk up from one write passes.
const MOST_BLOCKS: usize = 12;
const MOST_WRITES: usize = 24;
/// How many operations a length is looked through.
const DEPTH: u32 = 4;
/// Two lengths of 32 bits or more that differ by less than this, modulo their width, really differ by that.
const NEAR: i64 = 1 << 24;

/// `factor * unknown + constant`, modulo the width of a pointer.
#[derive(Clone, Copy, PartialEq)]
struct Linear {
    term: Option<(i64, Value)>,
    constant: i64,
}

/// An access after which all of its place holds one byte, or else one wider number.
#[derive(Clone, Copy)]
struct Run {
    inst: Inst,
    base: Value,
    start: Option<i64>,
    length: Linear,
    byte: Value,
}

/// One path up from the write.
#[derive(Clone)]
struct Path {
    node: Node,
    below: Inst,
    wanted: Run,
    /// The runs of the same byte that it has passed.
    found: Vec<Run>,
    /// What its branches have found to be zero.
    zeros: Vec<Linear>,
    /// The loads that its branches have found to give a number. `None` if loads do not count.
    tested: Option<Vec<(Inst, Value)>>,
}

impl Linear {
    fn of(value: Value, depth: u32) -> Self {
        let parts = || {
            let inst = value.as_inst().filter(|it| depth > 0 && it.operand_count() == 2)?;
            let (number, inner) =
                (inst.operand(1).as_int()?, || Self::of(inst.operand(0), depth - 1));
            match inst.opcode() {
                Opcode::Add => Some(inner().plus(number)),
                Opcode::Mul => Some(inner().times(number)),
                Opcode::Shl if (0..32).contains(&number) => Some(inner().times(1 << number)),
                _ => None,
            }
        };
        value
            .as_int()
            .map(Self::from)
            .or_else(parts)
            .unwrap_or(Self { term: Some((1, value)), constant: 0 })
    }

    fn plus(self, number: i64) -> Self {
        Self { constant: self.constant.wrapping_add(number), ..self }
    }

    fn times(self, number: i64) -> Self {
        let term = self.term.map(|(factor, unknown)| (factor.wrapping_mul(number), unknown));
        Self { term, constant: self.constant.wrapping_mul(number) }
    }

    /// The same with another value for its unknown.
    fn with(self, value: impl FnOnce(Value) -> Linear) -> Self {
        self.term.map_or(self, |(factor, unknown)| value(unknown).times(factor).plus(self.constant))
    }
}

impl From<i64> for Linear {
    fn from(constant: i64) -> Self {
        Self { term: None, constant }
    }
}

impl Path {
    fn simplified(&self, length: Linear) -> Linear {
        length.with(|unknown| {
            let known = self.zeros.iter().find(|zero| zero.term == Some((1, unknown)));
            known.map_or(Linear::of(unknown, 0), |zero| zero.constant.wrapping_neg().into())
        })
    }

    /// The run that the instruction leaves, if it is of the wanted byte, or of the wanted number in its very place.
    fn run_at(&self, cx: &Context, inst: Inst) -> Option<Run> {
        let wanted = self.wanted;
        let run = match self.tested.iter().flatten().find(|(load, _)| *load == inst) {
            Some(&(load, content)) => run_holding(cx, load, content),
            None => run_of(cx, inst),
        };
        let is_byte = wanted.byte.ty().int_width() == Some(8);
        run.filter(|run| {
            run.byte == wanted.byte
                && (is_byte || (run.base, run.start) == (wanted.base, wanted.start))
        })
    }

    /// Whether the runs that were found fill these bytes of the base without a gap.
    fn fills(&self, start: i64, length: Linear) -> bool {
        let (end, mut reached) = (self.simplified(length.plus(start)), start);
        for _ in 0..self.found.len() {
            for run in self.found.iter().filter(|run| run.base == self.wanted.base) {
                let Some(from) = run.start.filter(|&from| from <= reached) else { continue };
                let to = self.simplified(run.length.plus(from));
                if to.term == end.term
                    && (0..NEAR).contains(&to.constant.wrapping_sub(end.constant))
                {
                    return true;
                } else if to.term.is_none() && to.constant < NEAR {
                    reached = reached.max(to.constant);
                }
            }
        }
        false
    }
}

/// For a load or store that leaves this constant in its place.
fn run_holding(cx: &Context, inst: Inst, content: Value) -> Option<Run> {
    let ty = content.ty();
    let is_whole =
        ty.int_width().is_none_or(|bits| bits % 8 == 0) && !ty.is_vector() && !ty.is_aggregate();
    let byte =
        if content.is_zero() { ty.integer(8).zero() } else { content.as_int().map(|_| content)? };
    let size = cx
        .function
        .store_size(ty)
        .filter(|_| is_whole && cx.memory.mobility(inst) != Mobility::Pinned)?;
    let (base, start) = cx.function.base_and_offset(pointer_of(inst));
    Some(Run { inst, base, start: Some(start), length: (size as i64).into(), byte })
}

/// A store that the branch below it finds needless on one side, as in `Option::take`, and the other side.
pub fn needless_on_one_side(cx: &Context, cfg: &Cfg, node: Node) -> Option<(Inst, Node)> {
    const NEARBY: usize = 12;
    let (load, content, equal) = cfg.tested_load(node)?;
    let &other = cfg.succs(node).iter().find(|&&it| it != equal && cfg.preds(it) == [node])?;
    let below = Vec::from_iter(load.following().take(NEARBY));
    let at = below.iter().position(|&it| cx.memory.effect(it).is_observable())?;
    let (store, place) = (below[at], cx.memory.plain_accesses(below[at]).1?);
    let may_pass = |&inst: &Inst| {
        !cx.memory.effect(inst).is_observable() && !cx.memory.conflicts(inst, place, Access::WRITES)
    };
    (below.last() == Some(&cfg.block(node).terminator())
        && store.opcode() == Opcode::Store
        && (store.operand(0), store.operand(1)) == (content, load.operand(0))
        && run_holding(cx, load, content).is_some()
        && below[at + 1..].iter().all(may_pass))
    .then_some((store, other))
}

fn run_of(cx: &Context, inst: Inst) -> Option<Run> {
    let (pointer, length, byte) = match inst.opcode() {
        Opcode::Store => return run_holding(cx, inst, inst.operand(0)),
        Opcode::Call if inst.intrinsic() == Intrinsic::MemSet => {
            let width = cx.function.index_width(inst.operand(0));
            let is_full = width >= 32 && inst.operand(2).ty().int_width() == Some(width);
            (inst.operand(0), is_full.then(|| Linear::of(inst.operand(2), DEPTH))?, inst.operand(1))
        }
        _ => return None,
    };
    let (base, start) = cx.function.base_and_offset(pointer);
    (cx.memory.mobility(inst) == Mobility::Writer).then_some(Run {
        inst,
        base,
        start: Some(start),
        length,
        byte,
    })
}

/// For a `memset` or a store of a constant that changes nothing on any path, the accesses that show it.
pub fn writes_repeated_by(
    cx: &Context,
    cfg: &Cfg,
    write: Inst,
    heeds_loads: bool,
) -> Budgeted<Option<Vec<Inst>>> {
    let (Some(node), Some(wanted)) = (cfg.node_of(write), run_of(cx, write)) else {
        return Ok(None);
    };
    let (found, zeros, tested) = (Vec::new(), Vec::new(), heeds_loads.then(Vec::new));
    let mut paths = vec![Path { node, below: write, wanted, found, zeros, tested }];
    let (mut repeated, mut blocks, mut writes) = (Vec::new(), 0, 0);
    while let Some(mut path) = paths.pop() {
        let Some(is_settled) = walk_up(cx, &mut path, &mut writes)? else {
            return Ok(None);
        };
        if is_settled {
            repeated.extend(path.found.iter().map(|run| run.inst));
            continue;
        }
        blocks += cfg.preds(path.node).len();
        if blocks > MOST_BLOCKS || path.node == cfg.entry() {
            return Ok(None);
        }
        for &pred in cfg.preds(path.node) {
            // Each value must be of one iteration of a loop.
            if pred >= path.node {
                return Ok(None);
            }
            paths.push(above(cfg, &path, pred));
        }
    }
    Ok(Some(repeated))
}

/// Goes to the top of the path's block, and says whether it has found the bytes on the way. `None` if
/// they may hold something else.
fn walk_up(cx: &Context, path: &mut Path, writes: &mut usize) -> Budgeted<Option<bool>> {
    let Run { base, length, .. } = path.wanted;
    let is_nowhere =
        base.is_zero() && path.wanted.start == Some(0) && cx.function.forbids_null(base.ty());
    if is_nowhere || path.zeros.contains(&length) || path.simplified(length) == 0.into() {
        return Ok(Some(true));
    }
    let first = Some(path.below).filter(|&it| it != path.wanted.inst);
    for inst in first.into_iter().chain(path.below.preceding()).take_while(|it| !it.is_phi()) {
        cx.budget.spend(1)?;
        let Run { base, start, length, byte, .. } = path.wanted;
        if *inst == base && cx.memory.is_origin(inst) {
            let size = cx.memory.exact_length(inst);
            let is_filled = size.is_some_and(|size| path.fills(0, Linear::of(size, DEPTH)));
            return Ok((is_filled || byte.is_zero() && cx.memory.is_zeroed_allocation(inst))
                .then_some(true));
        } else if *inst == base {
            if inst.opcode() != Opcode::GetElementPtr {
                return Ok(None);
            }
            (path.wanted.base, path.wanted.start) = (inst.operand(0), None);
        } else if let Some(run) = path.run_at(cx, inst) {
            path.found.push(run);
            if start.is_some_and(|start| path.fills(start, length)) {
                return Ok(Some(true));
            }
        } else if cx.memory.effect(inst).may_change_memory() {
            cx.budget.spend(Budget::ALIAS_QUERY)?;
            if may_change(cx, inst, &path.wanted) {
                return Ok(None);
            }
        }
        *writes += usize::from(inst.may_write());
        if *writes > MOST_WRITES {
            return Ok(None);
        }
    }
    Ok(Some(false))
}

fn may_change(cx: &Context, inst: Inst, wanted: &Run) -> bool {
    let own = cx.memory.location_written(wanted.inst);
    own.into_iter()
        .chain([Location::whole_object(wanted.base, None)])
        .all(|location| cx.memory.mod_ref(inst, location, Access::WRITES).contains(Access::WRITES))
}

/// The path, continued at the end of a predecessor.
fn above(cfg: &Cfg, path: &Path, pred: Node) -> Path {
    let (from, to) = (cfg.block(pred), cfg.block(path.node));
    let on_edge = |value: Value| value.on_edge(from, to);
    let mut path = path.clone();
    for run in path.found.iter_mut().chain([&mut path.wanted]) {
        run.base = on_edge(run.base);
        run.length = run.length.with(|unknown| Linear::of(on_edge(unknown), DEPTH));
    }
    let is_taken =
        |it: &(Inst, Node)| it.1 == path.node && cfg.succs(pred)[0] != cfg.succs(pred)[1];
    if let Some((test, _)) = cfg.equality_test(pred).filter(is_taken)
        && let Some(number) = test.operand(1).as_int()
    {
        // Only its unknown says modulo which width it is zero.
        let zero = Linear::of(test.operand(0), DEPTH).plus(number.wrapping_neg());
        path.zeros.extend(zero.term.map(|_| zero));
    }
    if let Some((tested, (load, content, equal))) = path.tested.as_mut().zip(cfg.tested_load(pred))
    {
        tested.extend((equal == path.node).then_some((load, content)));
    }
    Path { node: pred, below: cfg.block(pred).terminator(), ..path }
}
