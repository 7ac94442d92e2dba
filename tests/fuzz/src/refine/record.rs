//! The world that the source runs in: it does at random all that it is allowed to do.

use fastrand::Rng;

use super::{Event, View, ends_the_run, sees_memory};
use crate::externals::Callee;
use crate::interpret::input::{SLOTS, scribble, word};
use crate::interpret::memory::{self, Byte, Memory, ObjectId, POINTER_SIZE, Storage};
use crate::interpret::{Effect, Step, Stop, World};
use crate::ir::{Type, Value};

const MOST_EVENTS: usize = 100;
/// One call in this many unwinds, if it may, and as many never return.
const CALLS_PER_EXIT: u8 = 10;

pub struct Recorder {
    rng: Rng,
    pub events: Vec<Event>,
}

impl Recorder {
    pub fn new(seed: u64) -> Self {
        Self { rng: Rng::with_seed(!seed), events: Vec::new() }
    }

    /// Looks at memory, keeps the addresses that it finds, and overwrites some of what it sees.
    fn visit(&mut self, effect: Effect, operands: &[(Type, Value)], memory: &mut Memory) -> View {
        let (visible, borrowed) = visible_objects(effect, operands, memory);
        let mut view = View { memory: memory.clone(), visible, overwritten: Vec::new() };
        let may_write = !ends_the_run(effect) && effect != Effect::Release;
        for &object in &view.visible {
            memory.objects[object].shared |= borrowed != Some(object);
            memory.written[memory.objects[object].span.clone()].fill(false);
            let bytes = memory.contents_mut(object);
            let holds_pointers =
                object != SLOTS && bytes.iter().any(|byte| matches!(byte, Byte::Pointer(_)));
            if may_write && !holds_pointers && self.rng.bool() {
                scribble(&mut self.rng, object, bytes);
                view.overwritten.push((object, bytes.to_vec()));
            }
        }
        view
    }

    fn answer(&mut self, effect: Effect) -> Step<u64> {
        match (effect, self.rng.u8(..CALLS_PER_EXIT)) {
            (Effect::Call(Callee::Opaque | Callee::Borrow | Callee::Fail), 0) => {
                Err(Stop::Unwinding)
            }
            (Effect::Call(Callee::Opaque | Callee::Borrow), 1)
            | (Effect::Call(Callee::Fail), _) => Err(Stop::Halted),
            _ => Ok(word(&mut self.rng)),
        }
    }
}

impl World for Recorder {
    fn observe(
        &mut self,
        effect: Effect,
        operands: &[(Type, Value)],
        memory: &mut Memory,
    ) -> Step<u64> {
        if self.events.len() == MOST_EVENTS {
            return Err(Stop::Exhausted);
        }
        let view = sees_memory(effect).then(|| self.visit(effect, operands, memory));
        let answer = self.answer(effect);
        self.events.push(Event {
            effect,
            operands: operands.to_vec(),
            view,
            answer: answer.clone(),
        });
        answer
    }
}

/// The objects that the world can reach, and the one among them that it may not keep.
fn visible_objects(
    effect: Effect,
    operands: &[(Type, Value)],
    memory: &Memory,
) -> (Vec<ObjectId>, Option<ObjectId>) {
    let at_end = ends_the_run(effect);
    let exists = |&id: &ObjectId| {
        memory.objects[id].live && !(at_end && memory.objects[id].storage == Storage::Stack)
    };
    let is_root = |&id: &ObjectId| {
        memory.objects[id].shared || (at_end && memory.objects[id].storage == Storage::Given)
    };
    let pointee = |address| memory.locate(address).map(|(object, _)| object).filter(exists);

    let mut visible: Vec<ObjectId> =
        (0..memory.objects.len()).filter(is_root).filter(exists).collect();
    let argument = match operands.first() {
        Some(&(Type::Ptr, Value::Bits(address))) => {
            pointee(address).filter(|object| !visible.contains(object))
        }
        _ => None,
    };
    visible.extend(argument);
    let mut next = 0;
    while let Some(&object) = visible.get(next) {
        for found in memory
            .contents(object)
            .chunks(POINTER_SIZE)
            .filter_map(memory::pointer)
            .filter_map(pointee)
        {
            if !visible.contains(&found) {
                visible.push(found);
            }
        }
        next += 1;
    }
    (visible, argument.filter(|_| effect == Effect::Call(Callee::Borrow)))
}
