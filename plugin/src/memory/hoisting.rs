//! An instruction on its way up, with its operands translated through the phis that it has passed.

use super::address::{Address, content_of, pointer_of};
use super::effect::Actions;
use super::summary::{Place, Step};
use super::{Direction, Memory, Mobility};
use crate::llvm::{Access, Inst, Location, Opcode, Value};

/// How the instruction would be written at the point that it has reached.
#[derive(Clone, Copy)]
pub enum Operands {
    /// A load or store of this address.
    At(Address),
    AsWritten,
    Translated,
}

pub struct Hoisted {
    pub memory: Memory,
    pub inst: Inst,
    pub mobility: Mobility,
    /// Where a load or store goes, as it is written.
    pub place: Option<Place>,
}

impl Memory {
    /// Whether the declaration's scope ties a load or store to one iteration of a loop, and tells little:
    /// its address is in a `noalias` argument, which is apart from other memory anyway.
    pub fn has_idle_scope(self, access: Inst, declaration: Inst) -> bool {
        matches!(access.opcode(), Opcode::Load | Opcode::Store)
            && self.is_own_argument(self.function.base_and_offset(pointer_of(access)).0)
            && self.llvm.declares_scope_of(declaration, access)
    }
}

impl Hoisted {
    /// `None` unless it is a value or a plain store.
    pub fn new(memory: Memory, inst: Inst) -> Option<Self> {
        let (mobility, place) = (memory.mobility(inst), Place::of(memory, inst));
        let may_rise = place.is_some() || matches!(mobility, Mobility::Pure | Mobility::Reader);
        may_rise.then_some(Self { memory, inst, mobility, place })
    }

    /// Whether the step leaves the address holding what this load would give.
    pub fn is_loaded_by(&self, step: &Step, address: Address) -> bool {
        step.is_at(address) && content_of(step.inst).ty() == self.inst.ty()
    }

    /// Whether the step leaves the address holding the value, and with the type that this store's
    /// tags would give it.
    pub fn is_stored_by(&self, step: &Step, address: Address, value: Value) -> bool {
        step.is_at(address)
            && content_of(step.inst) == value
            && self.memory.llvm.has_same_alias_tags(step.inst, self.inst)
    }

    /// Whether the step may change the memory that it depends on.
    pub fn is_clobbered_by(&self, step: &Step, operands: Operands) -> bool {
        if self.mobility == Mobility::Pure || !step.may_change_memory(self.memory) {
            return false;
        }
        match operands {
            Operands::At(address) => self.access_by(step, address).contains(Access::WRITES),
            Operands::AsWritten => {
                let ours = (self.inst, self.memory.actions(self.inst));
                self.memory.changes_read(
                    (step.inst, step.actions(self.memory)),
                    ours,
                    Direction::Up,
                )
            }
            // Alias analysis knows only the arguments that the call has where it stands.
            Operands::Translated => true,
        }
    }

    /// Whether running it above the step could be told from running it below: by a trap, or by
    /// whoever sees a store.
    pub fn is_held_down_by(&self, step: &Step, operands: Operands) -> bool {
        let actions = step.actions(self.memory);
        let sees_store = |address| {
            actions.contains(Actions::SYNCHRONIZES)
                || (actions.contains(Actions::READS) && !self.access_by(step, address).is_empty())
        };
        actions.intersects(Actions::MAY_NOT_CONTINUE | Actions::BARRIER)
            || matches!(operands, Operands::At(to) if self.mobility == Mobility::Writer && sees_store(to))
    }

    fn access_by(&self, step: &Step, address: Address) -> Access {
        let place = self.place.expect("only a load or store has an address");
        if let Some(theirs) = step.place
            && let Some(their_span) = address.span_of(theirs.address, theirs.size)
            && let Some(our_span) = address.span_of(address, place.size)
        {
            return if our_span.is_apart_from(their_span) {
                Access::empty()
            } else {
                Access::all()
            };
        }
        let exactly = |pointer| Location::new(pointer, place.size, Some(self.inst));
        let location = if address == place.address {
            exactly(pointer_of(self.inst))
        } else if address.index.is_none() && address.offset == 0 {
            exactly(address.base)
        } else {
            Location::whole_object(address.base, Some(self.inst))
        };
        let ours = if self.inst.opcode() == Opcode::Store { Access::WRITES } else { Access::READS };
        self.memory.access((step.inst, step.actions(self.memory)), location, ours, Direction::Up)
    }
}
