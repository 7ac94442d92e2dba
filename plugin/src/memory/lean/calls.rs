//! Calls on a walk: allocators, callees that it steps into, and those that really run.

use std::rc::Rc;

use super::bytes::{Bytes, Content, FAR};
use super::plan::{Definition, Operands, Role};
use super::state::{Frame, Kind, Object, Place, Symbol};
use super::walk::{Step, Walk};
use crate::llvm::{CallTraits, Inst, Intrinsic, Opcode, Value};
use crate::memory::Mobility;
use crate::memory::mobility::has_own_rules;
use crate::memory::unit::is_prelude;

/// The most calls within one another, and the most objects at one time.
const MOST_FRAMES: usize = 6;
const MOST_OBJECTS: usize = 16;

/// LLVM 18 has calls for debug information.
pub fn is_debug_call(inst: Inst) -> bool {
    inst.intrinsic() == Intrinsic::Positional && is_call_to(inst, |it| it.starts_with(b"llvm.dbg."))
}

fn is_call_to(call: Inst, is_named: impl FnOnce(&[u8]) -> bool) -> bool {
    let callee = call.callee().filter(|it| !it.is_defined_function());
    callee.and_then(|it| it.with_symbol(is_named)) == Some(true)
}

pub fn is_plain_call(call: Inst) -> bool {
    matches!(call.opcode(), Opcode::Call | Opcode::Invoke)
        && !has_own_rules(call)
        && (call.ty().is_void() || call.ty().is_data())
        && !call.operands().any(Value::is_swift_error)
}

impl Walk<'_> {
    /// A call or an invoke.
    pub fn call(&mut self, call: Inst) -> Option<Step> {
        let memory = self.memory;
        let nothing = Step::Gives(Symbol::LOST);
        match call.intrinsic() {
            Intrinsic::Assume => return Some(nothing),
            Intrinsic::NoAliasScopeDecl => {
                let is_new = !self.is_in_callee() && !self.plan.scopes.contains(&call);
                self.plan.scopes.extend(is_new.then_some(call));
                return Some(nothing);
            }
            Intrinsic::LifetimeStart | Intrinsic::LifetimeEnd => {
                return self.mark_lifetime(call).map(|()| nothing);
            }
            Intrinsic::Positional | Intrinsic::StackRestore => return None,
            _ if memory.is_fill(call) => return self.fill(call).map(|()| nothing),
            _ if is_prelude(call) => return Some(nothing),
            _ => is_plain_call(call).then_some(())?,
        }
        let operands = self.symbols(call);
        let is_given_object = operands.iter().any(|it| it.place.is_some());
        let may_make = self.is_in_callee() || !self.attempt.real.contains(&call);
        if memory.is_omissible_allocation(call) && may_make {
            return self.allocate(call, Bytes::lost()).map(Step::Gives);
        } else if let Some(done) = self.release(call) {
            return done.map(Step::Gives);
        } else if is_given_object && self.fills_block(call, &operands) {
            return Some(nothing);
        }
        let is_fresh = may_make && call.call_traits().contains(CallTraits::FRESH_RESULT);
        if (is_given_object || is_fresh || self.is_in_callee())
            && let Some(callee) = memory.function.inlinable_callee(call)
            && self.state.frames.len() < MOST_FRAMES
        {
            let body = self.bodies.of(callee.entry(), self.budget).ok()?;
            let values = callee.parameters().zip(operands).collect();
            self.state.frames.push(Frame { body, call: Some(call), values });
            return Some(Step::Enters(callee.entry()));
        }
        match call.opcode() {
            _ if memory.is_value(call) => self.read_by_call(call, operands).map(Step::Gives),
            Opcode::Invoke => self.commit(call).map(Step::Invokes),
            _ => self.effect(call).map(Step::Gives),
        }
    }

    fn add_object(&mut self, inst: Inst, kind: Kind, bytes: Bytes) -> Option<Symbol> {
        (self.state.objects.len() < MOST_OBJECTS).then_some(())?;
        let (site, place) = (self.site(inst), Place::start_of(self.state.objects.len()));
        self.state.objects.push(Object { kind, site, is_open: true, size: None, bytes });
        let term = self.plan.terms.push(Definition::StandIn(inst.ty()));
        Some(Symbol { term: Some(term), place: Some(place) })
    }

    /// An `alloca` of a callee.
    pub fn make_slot(&mut self, alloca: Inst) -> Option<Symbol> {
        (self.is_in_callee() && alloca.is_static_alloca()).then_some(())?;
        self.add_object(alloca, Kind::Slot(self.state.frames.len()), Bytes::lost())
    }

    fn allocate(&mut self, call: Inst, mut bytes: Bytes) -> Option<Symbol> {
        let llvm = self.memory.llvm;
        if llvm.is_zeroed_allocation(call) {
            bytes.write(0..FAR, Content::Zeros);
        }
        let pointer =
            self.add_object(call, Kind::Block(Rc::from(llvm.allocator_family(call))), bytes)?;
        let size = llvm.allocated_size(call).and_then(|size| self.symbol(size).plain());
        self.object(pointer.place?)?.size = size;
        let site = self.site(call);
        self.sites.extend(Some(site).filter(|site| !self.sites.contains(site)));
        Some(pointer)
    }

    /// The outcome of a call that releases or resizes one of the walk's blocks, or null.
    fn release(&mut self, call: Inst) -> Option<Option<Symbol>> {
        let llvm = self.memory.llvm;
        let resized = llvm.reallocated_pointer(call).filter(|_| call.ty().is_pointer());
        let pointer = resized.or_else(|| llvm.freed_pointer(call).filter(|_| call.is_unused()))?;
        let (pointer, family) = (self.symbol(pointer), llvm.allocator_family(call));
        let mut bytes = Bytes::lost();
        match pointer.place {
            Some(place) => {
                let kind = Kind::Block(Rc::from(family));
                let Some(block) = self.object(place).filter(|it| it.kind == kind) else {
                    return Some(None);
                };
                std::mem::swap(&mut bytes, &mut block.bytes);
                block.close();
                let site = block.site;
                self.useful.push(site);
                self.plan.parts[self.part].releases += 1;
            }
            // A replaced `operator delete` would count the call.
            None => {
                (family == "malloc" && self.plan.constant(pointer.term?)?.is_zero()).then_some(())?
            }
        }
        bytes.forget_copies();
        Some(match resized {
            Some(_) => self.allocate(call, bytes),
            None => Some(Symbol::LOST),
        })
    }

    /// Handles a call that, by its attributes, only writes into one block that holds no pointers.
    fn fills_block(&mut self, call: Inst, operands: &[Symbol]) -> bool {
        let Some(place) = operands.iter().find_map(|it| it.place) else { return false };
        let is_inside = |value: Value| {
            let mut symbols = call.operands().zip(operands).filter(|it| it.0 == value);
            symbols.any(|it| it.1.place.is_some_and(|it| it.object == place.object))
        };
        let fills = call.is_unused() && self.memory.writes_only_into(call, is_inside);
        let is_simple = |it: &&mut Object| it.is_block() && it.bytes.pointers().next().is_none();
        let block = self.object(place).filter(|it| fills && is_simple(it));
        block.map(|block| block.bytes = Bytes::lost()).is_some()
    }

    /// A call that only gives a value. `memcmp` sees no more of a block than of its source.
    fn read_by_call(&mut self, call: Inst, mut operands: Vec<Symbol>) -> Option<Symbol> {
        // It may be private to the callee's section.
        if self.is_in_callee() && call.callee()?.is_defined_function() {
            return Some(Symbol::LOST);
        }
        let compares = self.memory.mobility(call) == Mobility::Reader
            && is_call_to(call, |symbol| symbol == b"memcmp" || symbol == b"bcmp");
        if compares && operands.iter().any(|it| it.place.is_some()) {
            for operand in operands.iter_mut().filter(|it| it.place.is_some()) {
                *operand = self.in_source(*operand).into();
            }
            let terms = operands.iter().map(|it| it.plain()).collect::<Option<Operands>>();
            return Some(terms.map(|terms| self.value(call, terms, Role::Forwarded)).into());
        }
        self.read(call, &operands)
    }
}
