//! May a local share its storage with the other side of a copy, so that the copy goes?
//!
//! The copy moves all of the local's bytes. The two may be one if:
//!
//! 1. **Nobody sees the local's address.** Only offsets and plain accesses use it: no call, comparison,
//!    cast or phi. That is more than not escaping. So nobody can tell one object from two, and all
//!    accesses are in sight.
//! 2. **The copy runs whenever an access does**, before it or surely after it. Only the copy shows that
//!    the other side is large enough, how it is aligned, and that it may be written.
//! 3. **The local keeps nothing from an earlier iteration** of a loop.
//! 4. **Between the accesses and the copy nothing else writes the other side**, or reads it if it is
//!    written early. Only plain writes may lie there, which cannot free it or let in another thread.
//! 5. **Types say nothing.** A copy may give bytes another type. So no question here has an alias tag,
//!    and the accesses must lose theirs. So all bytes that the copy defines must come from accesses in
//!    sight: not from a caller, as in a `byval` argument, nor stay in the target from before.

use crate::analysis::budget::{Budget, Budgeted};
use crate::analysis::cfg::Cfg;
use crate::analysis::walk::Walk;
use crate::llvm::{Access, Inst, Intrinsic, Location, Opcode, Value};
use crate::memory::allocation::is_prelude;
use crate::memory::{is_hint, may_spin};
use crate::pass::context::Context;

const MOST_USES: usize = 64;
/// The most instructions between a copy and the accesses.
const MOST_BETWEEN: usize = 512;
/// How many dominators of a copy are tried as the place where its source is begun.
const MOST_DOMINATORS: usize = 32;
/// The most instructions that move up to give the target's address.
const MOST_HOISTED: usize = 6;

/// One side of a copy: a whole stack object whose address nobody sees.
pub struct Local {
    pub object: Value,
    /// The other side.
    pub other: Value,
    /// What both are known to be aligned to.
    pub alignment: u64,
    /// Without the copy.
    pub accesses: Vec<Inst>,
    pub markers: Vec<Inst>,
    offsets: Vec<Inst>,
    size: u64,
}

/// How the two sides become one.
pub enum Sharing {
    /// The local is the target, and is only read. The reads go to the source.
    Forwarded,
    /// The local is the source, and is built in the target, as by LLVM's call slot optimisation. First
    /// `moved` go before `top`, in this order.
    CallSlot { moved: Vec<Inst>, top: Inst },
}

/// The instructions on all paths from one down to some others, with both ends.
struct Stretch {
    /// Lower ones first, if they lie in one line.
    insts: Vec<Inst>,
    walk: Walk<Inst>,
}

/// The side of the copy that need not be an object of its own, if there is one.
pub fn sharing(cx: &Context, cfg: &Cfg, copy: Inst) -> Budgeted<Option<(Local, Sharing)>> {
    cx.budget.spend(MOST_USES)?;
    if let Some(source) = local_of(cx, copy, 1) {
        cx.budget.spend(cfg.len())?;
        if let Some(sharing) = call_slot(cx, cfg, copy, &source)? {
            return Ok(Some((source, sharing)));
        }
    }
    let Some(target) = local_of(cx, copy, 0) else { return Ok(None) };
    Ok(may_forward(cx, cfg, copy, &target)?.then_some((target, Sharing::Forwarded)))
}

/// Rule 1, for the copy's target (0) or source (1).
fn local_of(cx: &Context, copy: Inst, side: u32) -> Option<Local> {
    let (object, other) = (copy.operand(side), copy.operand(1 - side));
    let size = cx.memory.exact_size(*object.as_inst().filter(|it| it.is_static_alloca())?)?;
    let is_whole = u64::try_from(copy.operand(2).as_int()?) == Ok(size);
    (cx.memory.is_fill(copy) && is_whole && object.ty() == other.ty()).then_some(())?;
    let (mut accesses, mut markers, mut offsets) = (Vec::new(), Vec::new(), Vec::new());
    let (mut pointers, mut count) = (Walk::new([object]), 0);
    while let Some(pointer) = pointers.next() {
        (pointer != other).then_some(())?;
        for this in pointer.uses() {
            count += 1;
            let user = this.user();
            match user.opcode() {
                _ if count > MOST_USES => return None,
                _ if user == copy || accesses.contains(&user) => {}
                Opcode::GetElementPtr if user.ty().is_pointer() => {
                    offsets.push(user);
                    pointers.extend([*user]);
                }
                _ if cx.memory.object_marked(user).is_some() => markers.push(user),
                _ if cx.memory.plain_accesses(user) != (None, None) => accesses.push(user),
                _ => return None,
            }
            // It stores the address itself.
            (user.opcode() != Opcode::Store || this.index() == 1).then_some(())?;
        }
    }
    let promised = cx.function.alignment_of_operand(copy, 1 - side);
    let alignment = promised.min(cx.function.known_alignment(object));
    Some(Local { object, other, alignment, accesses, markers, offsets, size })
}

/// Rule 4: whether `inst` does not write the place, nor read it if `ours` is a write.
fn leaves_alone(cx: &Context, inst: Inst, place: Location, ours: Access) -> bool {
    let is_plain = !cx.memory.effect(inst).may_change_memory()
        || cx.memory.plain_accesses(inst).1.is_some()
        || cx.memory.object_marked(inst).is_some()
        || is_hint(inst);
    is_plain && !cx.memory.conflicts(inst, place, ours)
}

/// The copy comes before each access and overwrites all, which settles rules 2 and 3.
fn may_forward(cx: &Context, cfg: &Cfg, copy: Inst, local: &Local) -> Budgeted<bool> {
    let is_written = local.accesses.iter().any(|&access| {
        cx.memory.location_written(access).is_some_and(|to| local.contains(to.pointer))
    });
    let is_too_early = |offset: &Inst| !cx.function.dominates(local.other, *offset);
    if is_written || local.offsets.iter().any(is_too_early) {
        return Ok(false);
    }
    let Some(stretch) = Stretch::new(cx, cfg, copy, &local.accesses)? else {
        return Ok(false);
    };
    cx.budget.spend(Budget::ALIAS_QUERY * stretch.insts.len())?;
    let keeps_source =
        |&inst: &Inst| inst == copy || leaves_alone(cx, inst, local.place(), Access::READS);
    Ok(stretch.insts.iter().all(keeps_source))
}

fn call_slot(cx: &Context, cfg: &Cfg, copy: Inst, local: &Local) -> Budgeted<Option<Sharing>> {
    // An offset cannot stay above the target's own definition.
    let early = local.offsets.iter().filter(|&&it| !cx.function.dominates(local.other, it));
    let users: Vec<Inst> = local.accesses.iter().chain(early).copied().collect();
    let Some(top) = top_of(cfg, &users, copy) else {
        return Ok(None);
    };
    let Some(stretch) = Stretch::new(cx, cfg, top, &[copy])? else { return Ok(None) };
    let first = [top].into_iter().chain(top.following()).find(|it| local.accesses.contains(it));
    let fill = first.filter(|&it| cx.memory.is_fill(it) && local.is_filled_by(it));
    let is_born =
        |it: Inst| it.intrinsic() == Intrinsic::LifetimeStart && local.markers.contains(&it);
    let is_new = fill.is_some()
        || top.preceding().take(MOST_BETWEEN).any(is_born)
        || cfg.node_of(top).is_some_and(|node| !cfg.maybe_in_cycle().contains(node));
    let is_copied_again = copy.next().is_some_and(|next| stretch.contains(next));
    if !is_new || is_copied_again || !users.iter().all(|&it| stretch.contains(it)) {
        return Ok(None);
    }
    cx.budget.spend(Budget::ALIAS_QUERY * stretch.insts.len())?;
    let keeps_target =
        |&inst: &Inst| inst == copy || leaves_alone(cx, inst, local.place(), Access::WRITES);
    if surely_arrives(cx, cfg, top, &stretch)
        && stretch.insts.iter().all(keeps_target)
        && let Some(moved) = address_to_hoist(cx, local.other, top)
    {
        return Ok(Some(Sharing::CallSlot { moved, top }));
    }
    let is_own = |inst: &Inst| local.accesses.contains(inst) || local.offsets.contains(inst);
    let moved: Vec<Inst> = stretch.insts.iter().rev().copied().filter(is_own).collect();
    let is_followed = |inst: &Inst| inst.users().all(|user| stretch.contains(user));
    let may_sink = moved.iter().all(is_followed) && may_sink_writes(cx, cfg, top, local, &stretch)?;
    Ok(may_sink.then_some(Sharing::CallSlot { moved, top: copy }))
}

/// Rule 2: whether each run of the top goes on to the stretch's one lower end, and no other way.
fn surely_arrives(cx: &Context, cfg: &Cfg, top: Inst, stretch: &Stretch) -> bool {
    let stays_inside = |exit: Inst| {
        let Some(from) = cfg.node_of(exit) else { return false };
        cfg.succs(from).iter().all(|&to| {
            let next = cfg.block(to).insts().next().filter(|&it| it != top);
            next.is_some_and(|it| stretch.contains(it)) && (to > from || !may_spin(cfg, from, to))
        })
    };
    stretch.insts.iter().all(|&inst| match inst.opcode() {
        Opcode::Br | Opcode::Switch => stays_inside(inst),
        _ => !inst.is_terminator() && !cx.memory.effect(inst).may_not_continue(),
    })
}

/// The arithmetic that must move up for the address to be there at the top.
fn address_to_hoist(cx: &Context, address: Value, top: Inst) -> Option<Vec<Inst>> {
    let (mut hoisted, mut wanted) = (Vec::new(), vec![address]);
    while let Some(value) = wanted.pop() {
        if let Some(inst) = value.as_inst().filter(|_| !cx.function.dominates(value, top)) {
            let is_arithmetic = inst.opcode().is_computation() && !inst.opcode().is_division();
            (is_arithmetic && hoisted.len() < MOST_HOISTED).then_some(())?;
            hoisted.retain(|&it| it != inst);
            hoisted.insert(0, inst);
            wanted.extend(inst.operands());
        }
    }
    Some(hoisted)
}

/// Whether the accesses are writes in one line, which may all run just above the copy. Then nothing
/// lies between, and so rules 2 and 4 hold. Nobody else sees them, so only what they read can stop them.
fn may_sink_writes(
    cx: &Context,
    cfg: &Cfg,
    top: Inst,
    local: &Local,
    stretch: &Stretch,
) -> Budgeted<bool> {
    for (index, &inst) in stretch.insts.iter().enumerate() {
        let is_join = inst != top
            && inst.previous().is_none()
            && cfg.node_of(inst).is_none_or(|node| cfg.preds(node).len() != 1);
        if is_join {
            return Ok(false);
        } else if !local.accesses.contains(&inst) {
            continue;
        }
        let may_sink = match cx.memory.plain_accesses(inst) {
            (None, _) => inst.opcode() != Opcode::Store || !cx.memory.names_local(inst),
            (Some(from), _) if local.contains(from.pointer) => false,
            (Some(from), _) => {
                cx.budget.spend(Budget::ALIAS_QUERY * index)?;
                let is_harmless = |&it: &Inst| {
                    leaves_alone(cx, it, from, Access::READS)
                        || is_prelude(it)
                        || (cx.memory.is_movable_allocation(it)
                            && !cx.memory.conflicts(it, from, Access::READS))
                };
                // The copy is one of those, so the bytes read are no part of the target.
                stretch.insts[..index].iter().all(is_harmless)
            }
        };
        if !may_sink {
            return Ok(false);
        }
    }
    Ok(true)
}

impl Local {
    /// The bytes of the other side.
    fn place(&self) -> Location {
        Location::new(self.other, Some(self.size), None)
    }

    fn contains(&self, pointer: Value) -> bool {
        pointer == self.object || self.offsets.iter().any(|offset| **offset == pointer)
    }

    /// Whether the block operation overwrites all of it, from elsewhere.
    fn is_filled_by(&self, fill: Inst) -> bool {
        fill.operand(0) == self.object
            && !self.contains(fill.operand(1))
            && fill.operand(2).as_int() == i64::try_from(self.size).ok()
    }
}

impl Stretch {
    /// `None` if it is too long, or if one of the `bottoms` may run before the top has.
    fn new(cx: &Context, cfg: &Cfg, top: Inst, bottoms: &[Inst]) -> Budgeted<Option<Self>> {
        let (mut insts, mut walk) = (Vec::new(), Walk::new(bottoms.iter().copied()));
        while let Some(inst) = walk.step(&cx.budget)? {
            insts.push(inst);
            match (inst.previous(), cfg.node_of(inst)) {
                _ if walk.seen().len() > MOST_BETWEEN => return Ok(None),
                _ if inst == top => {}
                (Some(previous), _) => walk.extend([previous]),
                (None, Some(node)) if node != cfg.entry() => {
                    cx.budget.spend(cfg.preds(node).len() - 1)?;
                    walk.extend(cfg.preds(node).iter().map(|&pred| cfg.block(pred).terminator()))
                }
                (None, _) => return Ok(None),
            }
        }
        Ok(Some(Self { insts, walk }))
    }

    fn contains(&self, inst: Inst) -> bool {
        self.walk.seen().contains(&inst)
    }
}

/// The last instruction in the copy's loop that no user, and not the copy, can run without.
fn top_of(cfg: &Cfg, users: &[Inst], copy: Inst) -> Option<Inst> {
    let nodes = users.iter().map(|&user| cfg.node_of(user)).collect::<Option<Vec<_>>>()?;
    let home = cfg.node_of(copy).filter(|_| !users.is_empty())?;
    let node = cfg.dominators(home).take(MOST_DOMINATORS).find(|&node| {
        nodes.iter().all(|&it| cfg.dominates(node, it))
            && cfg.loop_header(node) == cfg.loop_header(home)
    })?;
    let own = users.iter().copied().filter(|user| user.block() == cfg.block(node));
    Some(own.min_by(|a, b| a.order_in_block(*b)).unwrap_or(cfg.block(node).terminator()))
}
