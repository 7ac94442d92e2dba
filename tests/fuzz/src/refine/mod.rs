//! Checks that a function after a pass does only what it could do before.
//!
//! The source runs first, in a world that acts at random and records all that it sees and does.
//! The target then runs in a world that replays the record, and refuses the first effect that
//! differs: in kind, in an operand, in the memory that can be seen from outside, or by a store to
//! shared memory that the source did not make. An input on which the source has undefined
//! behaviour says nothing and is dropped.

mod record;
mod replay;

use std::collections::HashMap;

use crate::externals::{Callee, PARAMETERS};
use crate::interpret::input::{Input, object_name};
use crate::interpret::memory::{Byte, Memory, ObjectId};
use crate::interpret::{Effect, Role, Run, Stop, run};
use crate::ir::{Function, Type, Value};
use record::Recorder;
use replay::Replayer;

/// One effect of the source, and the world's answer to it.
struct Event {
    effect: Effect,
    operands: Vec<(Type, Value)>,
    view: Option<View>,
    answer: Result<u64, Stop>,
}

/// The memory that the world could see at an effect.
struct View {
    memory: Memory,
    /// Each object comes after whatever first pointed to it.
    visible: Vec<ObjectId>,
    /// What the world then wrote, over whole objects.
    overwritten: Vec<(ObjectId, Vec<Byte>)>,
}

fn ends_the_run(effect: Effect) -> bool {
    matches!(effect, Effect::Return | Effect::Unwind)
}

fn sees_memory(effect: Effect) -> bool {
    use Callee::{Borrow, Fail, Opaque, Returning};
    ends_the_run(effect)
        || matches!(
            effect,
            Effect::Release
                | Effect::Synchronise
                | Effect::Call(Opaque | Returning | Borrow | Fail)
        )
}

/// What the source did on one input.
pub struct Behaviour<'a> {
    input: &'a Input,
    events: Vec<Event>,
    run: Run,
}

impl<'a> Behaviour<'a> {
    /// Runs the source. Fails, with the reason, if the input says nothing about it.
    pub fn of(source: &Function, input: &'a Input) -> Result<Self, Stop> {
        let mut recorder = Recorder::new(input.seed);
        let run = run(source, input, Role::Source, &mut recorder);
        match run.stop {
            Stop::Undefined(_) | Stop::Exhausted => Err(run.stop),
            _ => Ok(Self { input, events: recorder.events, run }),
        }
    }

    /// The operations that the source executed, if it returned. A path that a callee cuts short
    /// is not one of the papers' paths.
    pub fn operations(&self) -> Option<u32> {
        (self.run.stop == Stop::Returned).then_some(self.run.operations)
    }

    /// Runs the target on the same input. Gives the operations that it executed, or how it differs.
    pub fn check(&self, target: &Function) -> Result<u32, String> {
        let mut replayer = Replayer::new(&self.events);
        let Run { stop, operations, .. } = run(target, self.input, Role::Target, &mut replayer);
        let expected = &self.run.stop;
        let ends_alike =
            stop == *expected || (stop == Stop::Exhausted && *expected == Stop::Diverged);
        let difference = match (stop, replayer.pending()) {
            (Stop::Refused(reason), _) => reason.into(),
            (Stop::Undefined(reason), _) => format!("new undefined behaviour: {reason}"),
            (stop, _) if !ends_alike => format!("the run ends as {stop:?} instead of {expected:?}"),
            (_, Some(effect)) => format!("the effect {effect:?} is missing"),
            (_, None) => return Ok(operations),
        };
        Err(format!("{difference}\n{}", self.describe_input()))
    }

    /// Takes both sides with their debug records, and tells of a value that a debugger would show
    /// for a variable in the target, but not at that point in the source. To show fewer is fine.
    pub fn wrong_record(&self, source: &Function, target: &Function) -> Option<String> {
        let before =
            Self::of(source, self.input).ok().filter(|before| before.run.stop != Stop::Diverged)?;
        let after = run(target, self.input, Role::Target, &mut Replayer::new(&before.events));
        // For each variable, how many of the records of the source are used up.
        let mut passed: HashMap<u32, usize> = HashMap::new();
        for (variable, _, value) in after.records {
            let Value::Bits(bits) = value else { continue };
            let start = passed.entry(variable).or_default();
            // A value may be wider than its variable, which then holds the low bits.
            let allows = |&(other, ty, expected): &(u32, Type, Value)| {
                other == variable
                    && !matches!(expected, Value::Bits(expected) if expected != ty.truncate(bits))
            };
            match before.run.records[*start..].iter().position(allows) {
                Some(skipped) => *start += skipped,
                None => {
                    return Some(format!(
                        "variable {variable} is shown as {bits}\n{}",
                        self.describe_input()
                    ));
                }
            }
        }
        None
    }

    pub fn describe_input(&self) -> String {
        let arguments = PARAMETERS.iter().zip(&self.input.arguments);
        let arguments: Vec<String> = arguments
            .map(|(name, &value)| format!("%{name}={}", show(value, &self.input.memory)))
            .collect();
        let effects: Vec<String> =
            self.events.iter().map(|event| format!("{:?}", event.effect)).collect();
        format!(
            "input: {}\neffects before the pass: {} ({:?})",
            arguments.join(" "),
            effects.join(", "),
            self.run.stop
        )
    }
}

fn show(value: Value, memory: &Memory) -> String {
    match value {
        Value::Bits(bits) => match memory.locate(bits) {
            Some((object, offset)) => format!("{}+{offset}", object_name(object)),
            None => {
                u32::try_from(bits).map_or(format!("{bits:#x}"), |word| (word as i32).to_string())
            }
        },
        other => format!("{other:?}").to_lowercase(),
    }
}
