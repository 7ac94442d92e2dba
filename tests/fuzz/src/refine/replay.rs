//! The world that the target runs in: it expects the source's effects and repeats its answers.
//!
//! A pass may drop or reorder allocations, so an object's number can differ between the sides.
//! Two objects are paired when pointers to them are first seen in the same place.

use std::collections::HashMap;

use super::{Event, View, ends_the_run, show};
use crate::interpret::input::object_name;
use crate::interpret::memory::{self, Byte, Memory, ObjectId, POINTER_SIZE, Storage};
use crate::interpret::{Effect, Step, Stop, World};
use crate::ir::{Type, Value};

pub struct Replayer<'a> {
    events: &'a [Event],
    next: usize,
    /// Each allocation of the source, with its counterpart in the target.
    pairs: Vec<(ObjectId, ObjectId)>,
    /// What the target chose for each `freeze` of the source.
    frozen: HashMap<u32, u64>,
}

impl<'a> Replayer<'a> {
    pub fn new(events: &'a [Event]) -> Self {
        Self { events, next: 0, pairs: Vec::new(), frozen: HashMap::new() }
    }

    /// The first effect that the target has yet to make.
    pub fn pending(&self) -> Option<Effect> {
        self.events.get(self.next).map(|event| event.effect)
    }

    fn compare(
        &mut self,
        event: &Event,
        operands: &[(Type, Value)],
        memory: &mut Memory,
    ) -> Result<(), String> {
        for (&(ty, expected), &(_, found)) in event.operands.iter().zip(operands) {
            let refines = match (expected, found) {
                (Value::Poison, _) | (Value::Undef, Value::Undef | Value::Bits(_)) => true,
                (Value::Frozen(choice), Value::Bits(bits)) => {
                    *self.frozen.entry(choice).or_insert(bits) == bits
                }
                (Value::Bits(a), Value::Bits(b)) => match (ty, &event.view) {
                    (Type::Ptr, Some(view)) => self.same_pointer(a, b, view, memory),
                    // A volatile access to a local, which a pass is free to split or move.
                    (Type::Ptr, None) => a == b || !(is_given(a, memory) || is_given(b, memory)),
                    (Type::Double, _) => {
                        a == b || (f64::from_bits(a).is_nan() && f64::from_bits(b).is_nan())
                    }
                    _ => a == b,
                },
                _ => false,
            };
            if !refines {
                return Err(format!(
                    "an operand is {} instead of {}",
                    show(found, memory),
                    show(expected, memory)
                ));
            }
        }
        let Some(view) = &event.view else { return Ok(()) };
        for &object in &view.visible {
            self.compare_object(object, view, memory)
                .map_err(|how| format!("{} {how}", object_name(object)))?;
        }
        if ends_the_run(event.effect) && allocations(memory) > allocations(&view.memory) {
            return Err("an allocation is no longer freed".into());
        }
        for (object, bytes) in &view.overwritten {
            let object =
                self.counterpart(*object, &view.memory).expect("visible objects are paired");
            memory.contents_mut(object).copy_from_slice(bytes);
        }
        Ok(())
    }

    fn compare_object(
        &mut self,
        object: ObjectId,
        view: &View,
        memory: &mut Memory,
    ) -> Result<(), String> {
        let source = &view.memory.objects[object];
        let counterpart = self.counterpart(object, &view.memory).ok_or("has no counterpart")?;
        let target = &memory.objects[counterpart];
        if !target.live || target.span.len() != source.span.len() {
            return Err("is dead or has another size".into());
        }
        let span = target.span.clone();

        let (expected, found) = (view.memory.contents(object), memory.contents(counterpart));
        for (slot, (expected, found)) in
            expected.chunks(POINTER_SIZE).zip(found.chunks(POINTER_SIZE)).enumerate()
        {
            let refines = match memory::pointer(expected) {
                Some(a) => {
                    memory::number(found).is_some_and(|b| self.same_pointer(a, b, view, memory))
                }
                None => expected
                    .iter()
                    .zip(found)
                    .all(|(&expected, &found)| byte_refines(expected, found)),
            };
            if !refines {
                return Err(format!(
                    "holds {found:?} at offset {}, instead of {expected:?}",
                    slot * POINTER_SIZE
                ));
            }
        }

        if source.shared || source.storage == Storage::Given {
            let mut written =
                view.memory.written[source.span.clone()].iter().zip(&memory.written[span.clone()]);
            if let Some(offset) = written.position(|(&before, &after)| after && !before) {
                return Err(format!("gains a store at offset {offset} on a path that had none"));
            }
        }
        memory.written[span].fill(false);
        Ok(())
    }

    fn counterpart(&self, object: ObjectId, source: &Memory) -> Option<ObjectId> {
        if source.objects[object].storage == Storage::Given {
            return Some(object);
        }
        self.pairs.iter().find(|pair| pair.0 == object).map(|pair| pair.1)
    }

    fn same_pointer(&mut self, expected: u64, found: u64, view: &View, memory: &Memory) -> bool {
        let Some((object, offset)) = view.memory.locate(expected) else { return expected == found };
        if !view.visible.contains(&object) {
            // It dangles, so nobody may look at it.
            return true;
        }
        let Some((other, other_offset)) = memory.locate(found) else { return false };
        let is_unpaired = !is_given(found, memory) && self.pairs.iter().all(|pair| pair.1 != other);
        if is_unpaired && self.counterpart(object, &view.memory).is_none() {
            self.pairs.push((object, other));
        }
        offset == other_offset && self.counterpart(object, &view.memory) == Some(other)
    }
}

impl World for Replayer<'_> {
    fn observe(
        &mut self,
        effect: Effect,
        operands: &[(Type, Value)],
        memory: &mut Memory,
    ) -> Step<u64> {
        let (events, number) = (self.events, self.next + 1);
        let refuse =
            |how: String| Stop::Refused(format!("at effect {number}, {effect:?}: {how}").into());
        let event = match events.get(self.next) {
            Some(event) if event.effect == effect => event,
            Some(event) => return Err(refuse(format!("expected {:?}", event.effect))),
            None => return Err(refuse("expected no more effects".into())),
        };
        self.next += 1;
        self.compare(event, operands, memory).map_err(refuse)?;
        event.answer.clone()
    }
}

fn byte_refines(expected: Byte, found: Byte) -> bool {
    match expected {
        Byte::Data(bits) => found.bits() == Some(bits),
        Byte::Undef => found != Byte::Poison,
        // A piece of a pointer has no value that both sides share.
        Byte::Pointer(_) | Byte::Poison => true,
    }
}

fn is_given(address: u64, memory: &Memory) -> bool {
    memory
        .locate(address)
        .is_some_and(|(object, _)| memory.objects[object].storage == Storage::Given)
}

fn allocations(memory: &Memory) -> usize {
    memory.objects.iter().filter(|object| object.live && object.storage == Storage::Heap).count()
}
