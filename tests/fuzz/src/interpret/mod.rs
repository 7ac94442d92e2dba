//! An interpreter for the IR subset, with poison, undefined values and undefined behaviour.
//!
//! LLVM IR is not deterministic, and one run cannot try every choice. So the two sides of a
//! comparison err in opposite directions. The *source* takes whatever depends on a choice for
//! poison, which anything refines; the *target* makes one pseudo-random choice, which is a
//! behaviour that it really has. Neither can raise a false alarm.

mod arithmetic;
mod calls;
pub mod input;
pub mod memory;
mod operations;

use fastrand::Rng;

use crate::externals::Callee;
use crate::ir::{Block, BlockId, Exit, Function, Instruction, Op, Operand, Type, Value};
use input::Input;
use memory::Memory;

/// After this many steps a run is watched for a state that repeats.
const STEPS_BEFORE_WATCHING: u32 = 1_500;
const SOURCE_STEPS: u32 = 2 * STEPS_BEFORE_WATCHING;
const TARGET_STEPS: u32 = 10 * SOURCE_STEPS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Source,
    Target,
}

/// Why a run does not go on to the next instruction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    Returned,
    Unwinding,
    /// A callee never returned.
    Halted,
    /// The function is in a loop that never ends.
    Diverged,
    /// The run went past the interpreter's limits.
    Exhausted,
    Undefined(&'static str),
    /// The world refused an effect, for this reason.
    Refused(Box<str>),
}

pub type Step<T> = Result<T, Stop>;

/// Something that a function does and that the world outside it sees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Call(Callee),
    VolatileLoad,
    VolatileStore,
    /// An atomic store, after which other threads may read but not yet write.
    Release,
    /// A fence or an atomic load.
    Synchronise,
    Return,
    Unwind,
}

/// The caller, the callees and the other threads.
pub trait World {
    /// Takes note of an effect, changes memory as it likes, and gives the effect's result.
    fn observe(
        &mut self,
        effect: Effect,
        operands: &[(Type, Value)],
        memory: &mut Memory,
    ) -> Step<u64>;
}

pub struct Run {
    pub stop: Stop,
    /// The instructions executed, less phis, branches, allocas and lifetime markers.
    pub operations: u32,
    /// Each debug record that was passed: its variable, its type and its value.
    pub records: Vec<(u32, Type, Value)>,
}

pub fn run(function: &Function, input: &Input, role: Role, world: &mut dyn World) -> Run {
    let mut registers = input.arguments.clone();
    registers.resize(function.registers, Value::Poison);
    let mut machine = Machine {
        function,
        role,
        world,
        registers,
        memory: input.memory.clone(),
        tags: Vec::new(),
        scoped: Vec::new(),
        choices: Rng::with_seed(input.seed),
        freezes: 0,
        effects: 0,
        operations: 0,
        records: Vec::new(),
    };
    let Err(mut stop) = machine.execute();
    if stop == Stop::Unwinding {
        stop = machine.observe(Effect::Unwind, &[]).err().unwrap_or(stop);
    }
    Run { stop, operations: machine.operations, records: machine.records }
}

struct Machine<'a> {
    function: &'a Function,
    role: Role,
    world: &'a mut dyn World,
    registers: Vec<Value>,
    memory: Memory,
    /// For each byte of memory, the `!tbaa` type that it has been accessed with.
    tags: Vec<Option<u8>>,
    /// For each byte, whether this instance of the alias scope has accessed it from inside.
    scoped: Vec<Option<bool>>,
    choices: Rng,
    freezes: u32,
    effects: u32,
    operations: u32,
    records: Vec<(u32, Type, Value)>,
}

/// A state of the machine. To reach it a second time is to loop for ever.
struct Checkpoint {
    block: BlockId,
    effects: u32,
    registers: Vec<Value>,
    memory: Memory,
    /// Whether the way back to it must make progress.
    must_progress: bool,
}

impl Machine<'_> {
    fn execute(&mut self) -> Step<std::convert::Infallible> {
        let limit = if self.role == Role::Source { SOURCE_STEPS } else { TARGET_STEPS };
        let (mut current, mut steps, mut checkpoint) = (0, 0, None);
        let mut incoming = Vec::new();
        while steps < limit {
            let block = &self.function.blocks[current];
            if steps > STEPS_BEFORE_WATCHING {
                self.watch(current, &mut checkpoint)?;
            }
            steps += 1 + block.body.len() as u32;
            block.body.iter().try_for_each(|instruction| self.step(instruction))?;
            let next = self.successor(block)?;

            let phis = &self.function.blocks[next].phis;
            incoming.extend(phis.iter().map(|phi| {
                let edge = phi.incoming.iter().find(|&&(from, _)| from == current);
                edge.map_or(Value::Poison, |&(_, value)| self.value(value))
            }));
            for (phi, value) in phis.iter().zip(incoming.drain(..)) {
                self.registers[phi.result] = value;
            }
            current = next;
        }
        Err(Stop::Exhausted)
    }

    fn watch(&self, block: BlockId, checkpoint: &mut Option<Checkpoint>) -> Step<()> {
        let must_progress =
            self.function.must_progress || self.function.blocks[block].must_progress;
        let Some(seen) = checkpoint else {
            let (registers, memory) = (self.registers.clone(), self.memory.clone());
            *checkpoint =
                Some(Checkpoint { block, effects: self.effects, registers, memory, must_progress });
            return Ok(());
        };
        seen.must_progress |= must_progress;
        let repeats = (seen.block, seen.effects) == (block, self.effects)
            && seen.registers == self.registers
            && seen.memory == self.memory;
        match repeats {
            false => Ok(()),
            true if seen.must_progress && self.role == Role::Source => {
                Err(Stop::Undefined("no progress"))
            }
            true => Err(Stop::Diverged),
        }
    }

    fn step(&mut self, instruction: &Instruction) -> Step<()> {
        let is_free = match &instruction.op {
            Op::Call(call) => matches!(call.callee, Callee::LifetimeStart | Callee::LifetimeEnd),
            op => matches!(op, Op::Alloca(_) | Op::LandingPad | Op::Record(..)),
        };
        self.operations += u32::from(!is_free);
        let value = self.evaluate(instruction)?;
        if let Some(result) = instruction.result {
            self.registers[result] = value;
        }
        Ok(())
    }

    fn successor(&mut self, block: &Block) -> Step<BlockId> {
        match &block.exit {
            Exit::Jump(target) => Ok(*target),
            Exit::Switch(value, cases, default) => {
                let bits = defined(self.value(*value), "a branch on poison or undef")?;
                Ok(cases
                    .iter()
                    .find(|&&(case, _)| case == bits)
                    .map_or(*default, |&(_, target)| target))
            }
            Exit::Invoke(call, normal, pad) => match self.step(call) {
                Err(Stop::Unwinding) => Ok(*pad),
                other => other.map(|()| *normal),
            },
            Exit::Return(value) => {
                self.observe(Effect::Return, &[(Type::Int(32), self.value(*value))])?;
                Err(Stop::Returned)
            }
            Exit::Resume => Err(Stop::Unwinding),
            Exit::Unreachable => Err(Stop::Undefined("`unreachable` is reached")),
        }
    }

    fn observe(&mut self, effect: Effect, operands: &[(Type, Value)]) -> Step<u64> {
        self.effects += 1;
        self.world.observe(effect, operands, &mut self.memory)
    }

    fn value(&self, operand: Operand) -> Value {
        match operand {
            Operand::Register(register) => self.registers[register],
            Operand::Constant(value) => value,
        }
    }

    /// The bits to compute with, or `None` if the result is to be poison.
    fn bits(&mut self, ty: Type, value: Value) -> Option<u64> {
        match value {
            Value::Bits(bits) => Some(bits),
            Value::Undef if self.role == Role::Target => Some(ty.truncate(self.choices.u64(..))),
            _ => None,
        }
    }
}

/// The bits of a value whose use is undefined behaviour unless it has some.
fn defined(value: Value, complaint: &'static str) -> Step<u64> {
    match value {
        Value::Bits(bits) => Ok(bits),
        _ => Err(Stop::Undefined(complaint)),
    }
}
