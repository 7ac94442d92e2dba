//! The function's locals that a walk may keep to itself.

use fixedbitset::FixedBitSet;

use super::bytes::Bytes;
use super::state::{Kind, Object, Place};
use super::walk::Walk;
use crate::llvm::{Inst, Intrinsic, Opcode, PointerUse, Value};
use crate::memory::escape;

const MOST_USES: u32 = 200;

pub struct Local {
    pub inst: Inst,
    /// `None` if the local stays in real memory.
    accesses: Option<Accesses>,
}

struct Accesses {
    insts: Vec<Inst>,
    /// The blocks that lead to one.
    ahead: FixedBitSet,
}

impl Walk<'_> {
    /// Where a value from above the start points, if that is into a local of the walk.
    pub fn place_in_local(&mut self, value: Value) -> Option<Place> {
        let pointer = Some(value).filter(|it| it.as_inst().is_some() && it.ty().is_pointer())?;
        let (base, offset) = self.memory.function.base_and_offset(pointer);
        let inst = base.as_inst().filter(|_| escape::is_alloca(base))?;
        let number = self.locals.iter().position(|it| it.inst == inst).unwrap_or_else(|| {
            self.locals.push(Local { inst, accesses: self.accesses_if_private(inst) });
            self.locals.len() - 1
        });
        self.locals[number].accesses.as_ref()?;
        let (objects, kind) = (&mut self.state.objects, Kind::Local(number));
        let object = objects.iter().position(|it| it.kind == kind).unwrap_or_else(|| {
            objects.push(Object {
                kind,
                site: inst,
                is_open: false,
                size: None,
                bytes: Bytes::default(),
            });
            objects.len() - 1
        });
        Some(Place::start_of(object).plus(offset))
    }

    /// The local is private if, at the start, nothing points to it but its name and constant offsets
    /// from that. What became of it in an earlier round of a loop ended with its life there.
    fn accesses_if_private(&self, local: Inst) -> Option<Accesses> {
        let (memory, function, start) = (self.memory, self.memory.function, self.attempt.start);
        (local.is_static_alloca() && !self.attempt.real.contains(&local)).then_some(())?;
        let uses = memory.pointer_uses(*local, MOST_USES)?;
        let is_marker = |inst: Inst| memory.object_marked(inst) == Some(*local);
        let is_name = |inst: Inst| {
            inst.opcode() == Opcode::GetElementPtr
                && inst.ty().is_pointer()
                && function.base_and_offset(*inst).0 == *local
        };
        let is_birth = |&it: &Inst| {
            it.intrinsic() == Intrinsic::LifetimeStart && is_marker(it) && self.is_below(it, start)
        };
        let births: Vec<Inst> = uses.iter().map(|this| this.user).filter(is_birth).collect();
        let is_in_this_life = |inst: Inst| births.iter().any(|&birth| self.is_below(inst, birth));
        let uses = || uses.iter().filter(|this| !is_marker(this.user) && !is_name(this.user));
        let is_access =
            |this: &&PointerUse| !this.escapes && memory.plain_accesses(this.user) != (None, None);
        let is_private = uses().all(|this| is_access(&this) || !self.may_precede(this.user))
            || uses().all(|this| is_in_this_life(this.user));
        let insts: Vec<Inst> = is_private.then(|| uses().map(|this| this.user).collect())?;
        let ahead = self.state.frames[0].body.leading_to(insts.iter().map(|it| it.block()), None);
        Some(Accesses { insts, ahead })
    }

    /// Whether `upper` has run, or is the same, whenever `lower` runs.
    fn is_below(&self, lower: Inst, upper: Inst) -> bool {
        match self.cfg.node_of(upper).zip(self.cfg.node_of(lower)) {
            Some((above, below)) if above == below => !lower.comes_before(upper),
            nodes => nodes.is_some_and(|(above, below)| self.cfg.dominates(above, below)),
        }
    }

    fn may_precede(&self, inst: Inst) -> bool {
        let (start, body) = (self.attempt.start, &self.state.frames[0].body);
        let leads_to_start = |block| self.before_start.contains(body.number(block));
        self.cfg.node_of(inst).is_some()
            && (inst.block() == start.block() && inst.comes_before(start)
                || inst.block().successors().any(leads_to_start))
    }

    /// Whether the original, from this instruction on, may still touch the local.
    pub fn is_needed_from(&self, number: usize, inst: Inst) -> bool {
        let (block, body) = (inst.block(), &self.state.frames[0].body);
        self.locals[number].accesses.as_ref().is_none_or(|accesses| {
            block.successors().any(|next| accesses.ahead.contains(body.number(next)))
                || accesses.insts.iter().any(|it| it.block() == block && !it.comes_before(inst))
        })
    }
}
