//! When a local that ends up copied may be built where it is copied to, by code that stays where it is.
//!
//! The target is then written early. So from the local's first use down to the copy nothing may touch the
//! target, and control must arrive at the copy. A result that the caller provides is the exception: it holds
//! nothing until the function writes it, and nobody reads it on unwinding.

use cranelift_entity::EntitySet;
use dde_graph::Node;
use rustc_hash::FxHashSet;

use super::derivation::points_only_to;
use super::effect::Actions;
use super::{Direction, Memory, escape, is_ordinary_call, may_spin};
use crate::llvm::{Access, ArgumentAttributes, Block, Inst, Intrinsic, Location, Opcode, Value};
use crate::view::budget::{Budget, Budgeted};
use crate::view::cfg::Cfg;

const MOST_USES: u32 = 64;
const MOST_BLOCKS: usize = 32;
/// The most instructions that move up to give the target's address.
const MOST_HOISTED: usize = 6;

pub struct Placing {
    pub local: Value,
    /// All that use the local, but for its markers and the copy.
    pub users: Vec<Inst>,
    pub markers: Vec<Inst>,
    /// It dominates the other users.
    pub head: Inst,
    /// The head itself, if it copies the target into the local.
    pub copy_in: Option<Inst>,
    /// What must move up before the head, in this order.
    pub hoisted: Vec<Inst>,
    /// If that holds an allocation, the branch on its failure, which must move up too, and where that leads.
    pub failure: Option<(Inst, Block)>,
}

/// The code from the head down to the copy.
struct Stretch {
    insts: Vec<Inst>,
    /// The edges that leave it.
    exits: Vec<(Node, Node)>,
    may_spin: bool,
}

impl Memory {
    pub fn placing(self, cfg: &Cfg, copy: Inst, budget: &Budget) -> Budgeted<Option<Placing>> {
        let Some(mut placing) = self.local_to_place(cfg, copy) else { return Ok(None) };
        let Some(stretch) = stretch(cfg, placing.head, copy) else { return Ok(None) };
        budget.spend(stretch.insts.len())?;
        // An offset cannot go above the target's own definition.
        let is_inside = |user: &Inst| match user.opcode() {
            Opcode::GetElementPtr if self.function.dominates(copy.operand(0), *user) => true,
            _ => stretch.insts.contains(user),
        };
        let is_ended = |marker: &Inst| stretch.insts.contains(marker);
        if !placing.users.iter().all(is_inside)
            || placing.markers.iter().any(is_ended)
            || self.hoist_target(cfg, copy, &mut placing).is_none()
        {
            return Ok(None);
        }
        let target =
            Location::new(copy.operand(0), copy.operand(2).as_int().map(|it| it as u64), None);
        let is_fresh = placing.hoisted.iter().any(|it| it.callee().is_some());
        let is_failure = |&(from, to): &(Node, Node)| {
            placing.failure == Some((cfg.block(from).terminator(), cfg.block(to)))
        };
        let mut may_stop = stretch.may_spin || !stretch.exits.iter().all(is_failure);
        for &inst in stretch.insts.iter().filter(|it| !placing.hoisted.contains(it)) {
            let actions = self.actions(inst);
            may_stop |= actions.intersects(Actions::MAY_NOT_CONTINUE);
            if !actions.intersects(Actions::TOUCHES) || Some(inst) == placing.copy_in {
                continue;
            }
            budget.spend(Budget::ALIAS_QUERY)?;
            // An allocation that fails must find the program as it was.
            let is_seen = is_fresh
                && actions.intersects(Actions::CHANGES)
                && !self.changes_only(inst, [placing.local, target.pointer.underlying_object()]);
            if is_seen
                || !self.access((inst, actions), target, Access::WRITES, Direction::Up).is_empty()
            {
                return Ok(None);
            }
        }
        let is_unseen = || !is_fresh && self.is_blank_result(cfg, copy, placing.head);
        Ok((!may_stop || is_unseen()).then_some(placing))
    }

    /// Whether it has no effect but on these objects, or on the life of a local.
    fn changes_only(self, inst: Inst, objects: [Value; 2]) -> bool {
        let is_inside =
            |it: Value| it.ty().is_pointer() && objects.contains(&it.underlying_object());
        match (self.plain_accesses(inst).1, inst.intrinsic()) {
            (Some(to), _) => is_inside(to.pointer),
            (None, Intrinsic::Assume | Intrinsic::NoAliasScopeDecl) => true,
            (None, Intrinsic::None) => {
                is_ordinary_call(inst) && self.writes_only_into(inst, is_inside)
            }
            (None, _) => self.object_marked(inst).is_some(),
        }
    }

    /// The source of the copy, if that is a whole local whose address nothing can learn.
    fn local_to_place(self, cfg: &Cfg, copy: Inst) -> Option<Placing> {
        let (target, local, length) = (copy.operand(0), copy.operand(1), copy.operand(2));
        let is_whole = copy.intrinsic() == Intrinsic::MemCpy
            && self.is_fill(copy)
            && escape::is_alloca(local)
            && self.stack_size(local)? == u64::try_from(length.as_int()?).ok()?;
        (is_whole && target.underlying_object() != local && target.ty() == local.ty())
            .then_some(())?;
        let is_own = |pointer: Value| points_only_to(pointer, &FxHashSet::from_iter([local]));
        let is_aligned =
            self.function.alignment_of_target(copy) >= self.function.known_alignment(local);
        let (mut users, mut markers) = (Vec::new(), Vec::new());
        for this in
            self.pointer_uses(local, MOST_USES)?.into_iter().filter(|this| this.user != copy)
        {
            let user = this.user;
            let is_fit = match (user.opcode(), self.plain_accesses(user)) {
                (Opcode::ICmp, _) => user.operands().all(is_own),
                _ if this.escapes => false,
                (Opcode::GetElementPtr, _) => true,
                (Opcode::Phi | Opcode::Select, _) => is_own(*user),
                (Opcode::Load | Opcode::Store, accesses) => accesses != (None, None),
                (_, (from, Some(_))) => {
                    is_aligned || from.is_none_or(|it| self.is_apart(it, local))
                }
                _ if self.object_marked(user).is_some() => {
                    markers.push(user);
                    continue;
                }
                _ => is_aligned && is_ordinary_call(user) && user.intrinsic() == Intrinsic::None,
            };
            is_fit.then(|| users.extend(Some(user).filter(|it| !users.contains(it))))?;
        }
        let head = head_of(cfg, &users, copy)?;
        let fills_all = self.is_fill(head) && head.operand(0) == local && head.operand(2) == length;
        let copy_in = Some(head).filter(|_| fills_all && head.operand(1) == target);
        // In a loop it must not keep anything from one round to the next.
        let is_born = || {
            head.preceding()
                .any(|it| it.intrinsic() == Intrinsic::LifetimeStart && markers.contains(&it))
        };
        let is_new = fills_all || is_born() || !cfg.maybe_in_cycle().contains(cfg.node_of(head)?);
        is_new.then_some(Placing {
            local,
            users,
            markers,
            head,
            copy_in,
            hoisted: Vec::new(),
            failure: None,
        })
    }

    fn is_apart(self, location: Location, local: Value) -> bool {
        !self.llvm.may_alias(
            Location::whole_object(location.pointer, None),
            Location::whole_object(local, None),
        )
    }

    /// Finds what must move up for the target to be there at the head: arithmetic, and one allocation.
    fn hoist_target(self, cfg: &Cfg, copy: Inst, placing: &mut Placing) -> Option<()> {
        let mut wanted = vec![copy.operand(0)];
        while let Some(value) = wanted.pop() {
            let Some(inst) =
                value.as_inst().filter(|_| !self.function.dominates(value, placing.head))
            else {
                continue;
            };
            placing.hoisted.retain(|&it| it != inst);
            placing.hoisted.insert(0, inst);
            (placing.hoisted.len() <= MOST_HOISTED).then_some(())?;
            if inst.opcode().is_computation() && self.cannot_trap(inst) {
                wanted.extend(inst.operands());
                continue;
            }
            let is_fixed = self.is_movable_allocation(inst)
                && inst.arguments().all(|it| it.as_int().is_some());
            let checks = cfg.null_check(inst).is_some();
            let runs_once = inst.block() == copy.block()
                || checks && cfg.preds(cfg.node_of(copy)?) == [cfg.node_of(inst)?];
            let may_split = placing.head.following().all(|it| it.opcode() != Opcode::Alloca);
            (is_fixed && runs_once && may_split && value == copy.operand(0).underlying_object())
                .then_some(())?;
            if let Some((test, failure)) =
                cfg.null_check(inst).filter(|_| inst.block() != copy.block())
            {
                let (branch, failure) = (inst.block().terminator(), cfg.block(failure));
                let is_closed = failure.terminator().opcode() == Opcode::Unreachable
                    && failure
                        .insts()
                        .all(|it| !it.is_phi() && it.operands().all(Value::is_constant));
                (is_closed && test.block() == inst.block())
                    .then(|| placing.hoisted.insert(1, test))?;
                placing.failure = Some((branch, failure));
            }
            placing.hoisted.splice(0..0, self.prelude_of(inst));
        }
        Some(())
    }

    /// Whether the copy goes to the function's result, and nothing uses that before the head.
    fn is_blank_result(self, cfg: &Cfg, copy: Inst, head: Inst) -> bool {
        let result = self.function.base_and_offset(copy.operand(0)).0;
        let promised = ArgumentAttributes::NO_ALIAS | ArgumentAttributes::DEAD_ON_UNWIND;
        let is_result = self.function.result_pointer() == Some(result)
            && self.llvm.argument_attributes(result).contains(promised);
        let Some(home) =
            cfg.node_of(head).filter(|&it| is_result && !cfg.maybe_in_cycle().contains(it))
        else {
            return false;
        };
        let earlier =
            cfg.closure(cfg.preds(home).iter().copied(), |node| cfg.preds(node), |_| true);
        let is_earlier = |inst: Inst| match cfg.node_of(inst) {
            Some(node) if node == home => inst.comes_before(head),
            node => node.is_some_and(|node| earlier.contains(node)),
        };
        let uses = self.pointer_uses(result, MOST_USES);
        uses.is_some_and(|uses| {
            uses.iter().all(|it| it.user.opcode() == Opcode::GetElementPtr || !is_earlier(it.user))
        })
    }
}

/// The last instruction that no access, and not the copy, can run without.
fn head_of(cfg: &Cfg, users: &[Inst], copy: Inst) -> Option<Inst> {
    let accesses = || users.iter().copied().filter(|it| it.opcode() != Opcode::GetElementPtr);
    let nodes = accesses().map(|it| cfg.node_of(it)).collect::<Option<Vec<Node>>>()?;
    let mut dominators = cfg.dominators(cfg.node_of(copy)?).take(MOST_BLOCKS);
    let is_top = |node: Node| {
        nodes.iter().all(|&it| cfg.dominates(node, it))
            && cfg.loop_header(node).is_none_or(|it| {
                Some(it) == cfg.node_of(copy).and_then(|home| cfg.loop_header(home))
            })
    };
    let block = cfg.block(dominators.find(|&node| !nodes.is_empty() && is_top(node))?);
    let first = accesses().filter(|it| it.block() == block).min_by(|a, b| a.order_in_block(*b));
    Some(first.unwrap_or(block.terminator()))
        .filter(|it| !it.is_phi() && (block != copy.block() || it.comes_before(copy)))
}

/// `None` if it is too long, or if the copy may run twice after one run of the head.
fn stretch(cfg: &Cfg, head: Inst, copy: Inst) -> Option<Stretch> {
    let (top, bottom) = (cfg.node_of(head)?, cfg.node_of(copy)?);
    let from_head = [head].into_iter().chain(head.following());
    if top == bottom {
        let insts = from_head.take_while(|&it| it != copy).collect();
        return Some(Stretch { insts, exits: Vec::new(), may_spin: false });
    }
    let mut count = 0;
    let is_between = |node: Node| {
        count += 1;
        node != top && count <= MOST_BLOCKS
    };
    let between: EntitySet<Node> =
        cfg.closure(cfg.preds(bottom).iter().copied(), |it| cfg.preds(it), is_between);
    (count <= MOST_BLOCKS && !between.contains(bottom)).then_some(())?;
    let nodes = || between.keys().filter(|&node| between.contains(node));
    let edges =
        || nodes().chain([top]).flat_map(|from| cfg.succs(from).iter().map(move |&to| (from, to)));
    let insts =
        from_head.chain(nodes().flat_map(|it| cfg.block(it).insts())).chain(copy.preceding());
    Some(Stretch {
        insts: insts.collect(),
        exits: edges().filter(|&(_, to)| to != bottom && !between.contains(to)).collect(),
        may_spin: edges().any(|(from, to)| to <= from && may_spin(cfg, from, to)),
    })
}
