//! When a copy is needless, because its source could take its place or its target the source's.
//!
//! A copy may give bytes another type, and `noalias` scopes may tell its two sides apart. So the accesses
//! that come to share memory must lose their alias tags.

use dde_graph::Node;

use super::effect::Actions;
use super::{Direction, Memory, Mobility, escape, is_ordinary_call};
use crate::llvm::{Access, Inst, Intrinsic, Location, Opcode, Value};
use crate::view::budget::{Budget, Budgeted};
use crate::view::cfg::Cfg;

const MOST_USES: u32 = 64;
/// How many blocks a walk up from a copy passes.
const MOST_BLOCKS: usize = 8;

/// A stack object that one `memcpy` reads whole, and whose address nothing can learn.
pub struct Source {
    pub object: Value,
    /// The offsets from it and the plain accesses to it, without the copy.
    pub users: Vec<Inst>,
    pub markers: Vec<Inst>,
}

impl Memory {
    /// The size of an `alloca` of the entry block, or of a `byval` argument.
    pub(super) fn stack_size(self, object: Value) -> Option<u64> {
        let is_fixed =
            self.is_on_stack(object) && object.as_inst().is_none_or(Inst::is_static_alloca);
        is_fixed.then(|| self.llvm.object_size(object))?
    }

    pub fn source_of(self, copy: Inst) -> Option<Source> {
        (copy.intrinsic() == Intrinsic::MemCpy && self.is_fill(copy)).then_some(())?;
        let object = copy.operand(1);
        (self.stack_size(object)? == u64::try_from(copy.operand(2).as_int()?).ok()?)
            .then_some(())?;
        let mut source = Source { object, users: Vec::new(), markers: Vec::new() };
        for this in self.pointer_uses(object, MOST_USES)? {
            let is_plain = this.user.opcode() == Opcode::GetElementPtr
                || self.plain_accesses(this.user) != (None, None);
            match this.user {
                _ if this.escapes => return None,
                user if self.object_marked(user).is_some() => source.markers.push(user),
                user if user == copy || source.users.contains(&user) => {}
                user => is_plain.then(|| source.users.push(user))?,
            }
        }
        (copy.operand(0).underlying_object() != object && copy.operand(0).ty() == object.ty())
            .then_some(source)
    }

    /// The target's users and its lifetime markers, if the source may take its place: the target is a
    /// whole local that nothing uses before the copy, and nothing uses the source after it.
    pub fn target_to_merge(
        self,
        cfg: &Cfg,
        copy: Inst,
        source: &Source,
    ) -> Option<(Vec<Inst>, Vec<Inst>)> {
        let (target, home) = (copy.operand(0), cfg.node_of(copy)?);
        let fits = escape::is_alloca(target)
            && self.stack_size(target) == self.stack_size(source.object)
            && self.function.known_alignment(source.object)
                >= self.function.known_alignment(target);
        (fits && !cfg.maybe_in_cycle().contains(home)).then_some(())?;
        let users = self.pointer_uses(target, MOST_USES)?.into_iter().map(|this| this.user);
        let (markers, users): (Vec<Inst>, Vec<Inst>) =
            users.partition(|&user| self.object_marked(user).is_some());
        let is_inert = |inst: Inst| inst == copy || inst.opcode() == Opcode::GetElementPtr;
        let is_marker = |inst: Inst| {
            matches!(inst.intrinsic(), Intrinsic::LifetimeStart | Intrinsic::LifetimeEnd)
        };
        // Outside a cycle, no path leads from the copy to an earlier node.
        let is_earlier = |inst: Inst| match cfg.node_of(inst) {
            Some(node) if node == home => inst.comes_before(copy),
            node => node < Some(home),
        };
        (users.iter().all(|&user| is_inert(user) || !is_marker(user) && is_below(cfg, user, copy))
            && source.users.iter().all(|&user| is_inert(user) || is_earlier(user)))
        .then_some((users, markers))
    }

    /// The source's users in their order, if they only write it, and may do so just above the copy and
    /// to its target.
    pub fn writes_to_redirect(
        self,
        cfg: &Cfg,
        copy: Inst,
        source: &Source,
        budget: &Budget,
    ) -> Budgeted<Option<Vec<Inst>>> {
        let (Some(target), Some(home)) = (self.location_written(copy), cfg.node_of(copy)) else {
            return Ok(None);
        };
        let only_pred =
            |&node: &Node| if let [pred] = *cfg.preds(node) { Some(pred) } else { None };
        let above = std::iter::successors(Some(home), only_pred).skip(1).take(MOST_BLOCKS);
        let (mut writes, mut passed) = (Vec::new(), Vec::<Inst>::new());
        for inst in copy.preceding().chain(above.flat_map(|node| cfg.block(node).insts_backward()))
        {
            budget.spend(1)?;
            if writes.len() == source.users.len() || source.markers.contains(&inst) {
                break;
            } else if !source.users.contains(&inst) {
                passed
                    .extend(Some(inst).filter(|&it| self.actions(it).intersects(Actions::CHANGES)));
                continue;
            }
            budget.spend(Budget::ALIAS_QUERY * passed.len())?;
            let may_move = match self.plain_accesses(inst) {
                (None, Some(_)) if inst.opcode() == Opcode::Store && self.names_local(inst) => {
                    false
                }
                (None, _) => true,
                (Some(from), to) => {
                    let as_read = (inst, Actions::READS);
                    let changes = |&it: &Inst| {
                        self.changes_read((it, self.actions(it)), as_read, Direction::Down)
                    };
                    to.is_some()
                        && from.pointer.underlying_object() != source.object
                        && !self.llvm.may_alias(
                            Location::new(from.pointer, from.size(), None),
                            Location::new(target.pointer, target.size(), None),
                        )
                        && !passed.iter().any(changes)
                }
            };
            if !may_move {
                return Ok(None);
            }
            writes.push(inst);
        }
        writes.reverse();
        Ok((escape::is_alloca(source.object) && writes.len() == source.users.len())
            .then_some(writes))
    }

    /// The users of the copy's target, if that is a local which nothing else writes, and they may
    /// read the source instead.
    pub fn reads_to_redirect(
        self,
        cfg: &Cfg,
        copy: Inst,
        budget: &Budget,
    ) -> Budgeted<Option<(Vec<Inst>, Vec<Inst>)>> {
        let (target, length) =
            (copy.operand(0), copy.operand(2).as_int().map(|length| length as u64));
        let is_whole = self.is_fill(copy)
            && escape::is_alloca(target)
            && length.is_some()
            && self.stack_size(target) == length;
        let is_other =
            copy.operand(1).underlying_object() != target && copy.operand(1).ty() == target.ty();
        let (Some(home), true) = (cfg.node_of(copy), is_whole && is_other) else { return Ok(None) };
        let Some(uses) = self.pointer_uses(target, MOST_USES) else { return Ok(None) };
        let users = uses.iter().map(|this| this.user).filter(|&user| user != copy);
        let (markers, users): (Vec<Inst>, Vec<Inst>) =
            users.partition(|&user| self.object_marked(user).is_some());
        let changes = |inst: Inst| {
            self.changes_read((inst, self.actions(inst)), (copy, Actions::READS), Direction::Down)
        };

        let (mut passed, mut starts) = (Vec::new(), Vec::new());
        for &user in users.iter().filter(|user| user.opcode() != Opcode::GetElementPtr) {
            let escapes = uses.iter().any(|this| this.user == user && this.escapes);
            if escapes
                || !self.may_read_source(user, copy)
                || changes(user)
                || !is_below(cfg, user, copy)
            {
                return Ok(None);
            }
            starts.push(user);
        }
        // An offset cannot go above the source's own definition.
        let is_late = |user: &Inst| !self.function.dominates(copy.operand(1), *user);
        if users.iter().any(is_late) {
            return Ok(None);
        }
        while let Some(below) = starts.pop() {
            for inst in below.preceding().take_while(|&inst| inst != copy) {
                budget.spend(Budget::ALIAS_QUERY)?;
                if !markers.contains(&inst) && changes(inst) {
                    return Ok(None);
                }
            }
            let node = cfg.node_of(below).expect("the copy dominates it");
            for &pred in cfg.preds(node).iter().filter(|_| node != home) {
                let exit = cfg.block(pred).terminator();
                if passed.len() == MOST_BLOCKS || changes(exit) {
                    return Ok(None);
                } else if !passed.contains(&pred) {
                    passed.push(pred);
                    starts.push(exit);
                }
            }
        }
        Ok(Some((users, markers)))
    }

    /// Whether a user of the copy's target only reads it, in a way that suits the source too. A callee
    /// relies on the alignment and the type of what it is given, and only a struct's copy keeps the type.
    fn may_read_source(self, user: Inst, copy: Inst) -> bool {
        let target = copy.operand(0);
        let is_aligned =
            self.function.alignment_of_source(copy) >= self.function.known_alignment(target);
        let writes = || {
            self.llvm.access_to(user, Location::whole_object(target, None)).contains(Access::WRITES)
        };
        match user.opcode() {
            Opcode::Load => self.mobility(user) == Mobility::Reader,
            _ if self.is_fill(user) => is_aligned && !writes(),
            _ => {
                is_aligned
                    && is_ordinary_call(user)
                    && user.intrinsic() == Intrinsic::None
                    && copy.has_metadata("tbaa.struct")
                    && !writes()
            }
        }
    }

    pub(super) fn keeps_address(self, cast: Inst) -> bool {
        self.function.store_size(cast.ty()) == self.function.store_size(cast.operand(0).ty())
    }
}

/// Whether `upper` has run whenever `lower` does.
fn is_below(cfg: &Cfg, lower: Inst, upper: Inst) -> bool {
    match cfg.node_of(upper).zip(cfg.node_of(lower)) {
        Some((above, below)) if above == below => upper.comes_before(lower),
        nodes => nodes.is_some_and(|(above, below)| cfg.dominates(above, below)),
    }
}
