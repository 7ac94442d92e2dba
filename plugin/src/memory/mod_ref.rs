//! Mod/ref summaries: which bytes a function of this module reads and writes, after GCC's ipa-modref.
//!
//! A summary lists spans of parameters and globals. It holds for every path, whether that returns or
//! not, because every instruction of the body has been read. It has no type tags: LLVM may hand a
//! callee memory of another type, in place of a temporary that was then copied there.
//!
//! Only the body that surely runs has a summary, and only if all that it does to memory is a plain
//! access or a call that only reads. So a function with a summary frees nothing, leaves `errno` alone
//! unless it names it, and lets no other thread in.
//!
//! A callee may change between two runs of a pass, so each run reads it anew. That takes at most
//! [`MOST_STEPS`] steps for each callee that the function names.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Memory;
use super::address::Span;
use super::derivation::Extent;
use super::effect::Actions;
use super::mobility::{has_own_rules, is_hint};
use crate::llvm::{Access, Attributes, Callee, Inst, Location, Value};

/// The most instructions of a function and of all that it calls. A longer one seldom rules anything out.
const MOST_STEPS: usize = 192;
const MOST_TOUCHES: usize = 32;
/// How many calls deep the bodies are read.
const MOST_DEPTH: u32 = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Base {
    Parameter(u32),
    Global(Value),
    /// Only for a read.
    Anywhere,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Touch {
    access: Access,
    base: Base,
    span: Span,
}

#[derive(Default)]
pub(super) struct ModRef {
    touches: Vec<Touch>,
}

/// `None` for a function that has no summary.
type Known = RefCell<FxHashMap<Callee, Option<Rc<ModRef>>>>;

impl Memory {
    /// The summary of the function that the call goes to.
    pub(super) fn summary_of(self, call: Inst) -> Option<Rc<ModRef>> {
        let callee = self.callee_to_read(call)?;
        self.llvm.with_notes(|known: &Known| {
            if let Some(summary) = known.borrow().get(&callee) {
                return summary.clone();
            }
            let summary =
                Reader { memory: self, steps: 0 }.read_body(callee, MOST_DEPTH).map(Rc::new);
            known.borrow_mut().insert(callee, summary.clone());
            summary
        })
    }

    /// What the callee may do to the bytes. Without a summary, that is anything.
    pub(super) fn access_by_callee(self, call: Inst, location: Location) -> Access {
        let Some(summary) = self.summary_of(call) else { return Access::all() };
        let copies = self.llvm.attributes(call).contains(Attributes::BY_VALUE_ARGUMENT);
        let mut access = if copies { Access::READS } else { Access::empty() };
        for touch in &summary.touches {
            if !access.contains(touch.access) && self.may_meet(call, touch, location) {
                access |= touch.access;
            }
        }
        access
    }

    fn may_meet(self, call: Inst, touch: &Touch, location: Location) -> bool {
        let Some(pointer) = touch.at(call) else { return true };
        let ((their_base, lead), (our_base, ours)) =
            (self.function.base_and_offset(pointer), self.span(location));
        match their_base == our_base {
            true => !ours
                .is_apart_from(Span { offset: lead.wrapping_add(touch.span.offset), ..touch.span }),
            false => {
                self.llvm.may_alias(Location::whole_object(pointer, None), location.typed(false))
            }
        }
    }

    /// Never the function that the pass is changing. Nor one that releases memory, which LLVM takes to
    /// end that whatever the body does.
    fn callee_to_read(self, call: Inst) -> Option<Callee> {
        call.exact_callee().filter(|&callee| {
            !self.llvm.is_own(callee)
                && !has_own_rules(call)
                && self.llvm.freed_pointer(call).is_none()
        })
    }
}

/// Each method gives `None` for code that may do anything, or is too long.
struct Reader {
    memory: Memory,
    steps: usize,
}

impl Reader {
    fn read_body(&mut self, callee: Callee, depth: u32) -> Option<ModRef> {
        let (depth, mut found) = (depth.checked_sub(1)?, ModRef::default());
        // LLVM 18 has calls for debug information, which must not count.
        for inst in callee.insts().filter(|inst| !inst.is_debug_call()) {
            self.steps += 1;
            (self.steps <= MOST_STEPS).then_some(())?;
            for (access, pointer, span) in self.read(inst, depth)? {
                found.add(self.memory, callee, access, pointer, span)?;
            }
        }
        Some(found)
    }

    /// What the instruction touches, counted from a pointer of its function or from no known one.
    fn read(&mut self, inst: Inst, depth: u32) -> Option<Vec<(Access, Option<Value>, Span)>> {
        const READS_ANYWHERE: (Access, Option<Value>, Span) =
            (Access::READS, None, Extent::UNBOUNDED);
        let (memory, actions) = (self.memory, self.memory.actions(inst));
        let is_marker = memory.object_marked(inst).is_some() || is_hint(inst);
        if !actions.intersects(Actions::TOUCHES) || is_marker {
            return Some(Vec::new());
        } else if actions.contains(Actions::BARRIER) {
            return None;
        }
        let plain = [
            (Access::READS, memory.location_read(inst)),
            (Access::WRITES, memory.location_written(inst)),
        ];
        if plain.iter().any(|(_, location)| location.is_some()) {
            let touches = plain.into_iter().filter_map(|(access, at)| {
                at.map(|at| (access, Some(at.pointer), Span { offset: 0, size: at.size() }))
            });
            return Some(touches.collect());
        }
        let Some(inner) = memory.callee_to_read(inst).and_then(|it| self.read_body(it, depth))
        else {
            return (!actions.contains(Actions::WRITES)).then(|| vec![READS_ANYWHERE]);
        };
        let touches = inner.touches.iter().map(|touch| (touch.access, touch.at(inst), touch.span));
        let copies = memory.llvm.attributes(inst).contains(Attributes::BY_VALUE_ARGUMENT);
        Some(touches.chain(copies.then_some(READS_ANYWHERE)).collect())
    }
}

impl ModRef {
    fn add(
        &mut self,
        memory: Memory,
        callee: Callee,
        access: Access,
        pointer: Option<Value>,
        span: Span,
    ) -> Option<()> {
        let mut touch = Touch { access, base: Base::Anywhere, span: Extent::UNBOUNDED };
        if let Some(Extent { object, span }) =
            pointer.map(|pointer| Extent::of(memory.function, pointer, span))
        {
            if memory.is_on_stack(object) {
                return Some(());
            } else if object.is_global() {
                touch = Touch { access, base: Base::Global(object), span };
            } else if let Some(index) = callee.parameters().position(|it| it == object) {
                touch = Touch { access, base: Base::Parameter(index as u32), span };
            }
        }
        if !self.touches.contains(&touch) {
            self.touches.push(touch);
        }
        let is_useless = touch.base == Base::Anywhere && access == Access::WRITES;
        (!is_useless && self.touches.len() <= MOST_TOUCHES).then_some(())
    }
}

impl Touch {
    /// The pointer that the span counts from, in the function that makes the call.
    fn at(&self, call: Inst) -> Option<Value> {
        match self.base {
            Base::Parameter(index) => Some(call.operand(index)),
            Base::Global(global) => Some(global),
            Base::Anywhere => None,
        }
    }
}
