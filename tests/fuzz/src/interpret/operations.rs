//! Executes the instructions in a block's body.

use std::ops::Range;

use super::memory::{self, Byte, Storage, address_of, encode};
use super::{Effect, Machine, Role, Step, Stop, arithmetic, defined};
use crate::externals::Callee;
use crate::ir::{
    Access, Claims, Flags, Index, Instruction, Op, Operand, Ordering, Register, Type, Value,
};

impl Machine<'_> {
    pub(super) fn evaluate(&mut self, instruction: &Instruction) -> Step<Value> {
        let ty = instruction.ty;
        Ok(match instruction.op {
            Op::Binary(op, flags, left, right) => {
                arithmetic::binary(op, flags, ty, self.operand(ty, left), self.operand(ty, right))?
            }
            Op::Compare(predicate, flags, of, left, right) => {
                let operands = self.operand(of, left).zip(self.operand(of, right));
                operands
                    .map_or(Value::Poison, |(a, b)| arithmetic::compare(predicate, flags, of, a, b))
            }
            Op::Cast(op, flags, from, value) => self
                .operand(from, value)
                .map_or(Value::Poison, |bits| arithmetic::cast(op, flags, from, ty, bits)),
            Op::Select(condition, if_true, if_false) => match self.operand(Type::Int(1), condition)
            {
                Some(0) => self.value(if_false),
                Some(_) => self.value(if_true),
                None => Value::Poison,
            },
            Op::Freeze(value) => self.freeze(ty, self.value(value)),
            Op::Address(flags, base, ref indices) => {
                self.address(flags, base, indices).map_or(Value::Poison, Value::Bits)
            }
            Op::Alloca(size) => {
                let object = self.memory.allocate(size, Storage::Stack, Byte::Undef)?;
                self.memory.set_live(
                    object,
                    !instruction.result.is_some_and(|local| self.has_lifetime(local)),
                );
                Value::Bits(address_of(object))
            }
            Op::Load(access, ref claims) => {
                let address = self.begin_access(ty, access, None)?;
                let value = self.load(ty, address)?;
                self.claim(ty, value, claims)?
            }
            Op::Store(access, value) => {
                let value = self.value(value);
                let address = self.begin_access(ty, access, Some(value))?;
                self.store(ty, address, value)?
            }
            Op::Fence => Value::Bits(self.observe(Effect::Synchronise, &[])?),
            Op::Call(ref call) => self.call(ty, call)?,
            Op::LandingPad => Value::Bits(0),
            Op::Record(variable, value) => {
                self.records.push((variable, ty, self.value(value)));
                Value::Poison
            }
        })
    }

    fn operand(&mut self, ty: Type, operand: Operand) -> Option<u64> {
        self.bits(ty, self.value(operand))
    }

    fn freeze(&mut self, ty: Type, value: Value) -> Value {
        match (value, self.role) {
            (Value::Bits(_) | Value::Frozen(_), _) => value,
            (_, Role::Target) => Value::Bits(ty.truncate(self.choices.u64(..))),
            (_, Role::Source) => {
                self.freezes += 1;
                Value::Frozen(self.freezes)
            }
        }
    }

    fn address(&mut self, flags: Flags, base: Operand, indices: &[Index]) -> Option<u64> {
        let mut address = self.operand(Type::Ptr, base)?;
        for index in indices {
            let steps = index.ty.signed(self.operand(index.ty, index.value)?);
            let (offset, overflows) = steps.overflowing_mul(index.stride as i64);
            let moved = address.wrapping_add_signed(offset);
            let in_bounds = || {
                let ends = self.memory.bounds(address, 0).zip(self.memory.bounds(moved, 0));
                !overflows && ends.is_some_and(|((from, _), (to, _))| from.span == to.span)
            };
            if (flags.contains(Flags::NUW) && steps < 0)
                || (flags.contains(Flags::INBOUNDS) && steps != 0 && !in_bounds())
            {
                return None;
            }
            address = moved;
        }
        Some(address)
    }

    /// Whether a local is dead until a `lifetime.start`.
    fn has_lifetime(&self, local: Register) -> bool {
        self.function.blocks.iter().flat_map(|block| &block.body).any(|instruction| {
            matches!(&instruction.op, Op::Call(call)
                if call.callee == Callee::LifetimeStart && call.arguments[0].value == Operand::Register(local))
        })
    }

    /// Checks what a load or store promises, shows it to the world if it is an effect, and gives
    /// its address.
    fn begin_access(&mut self, ty: Type, access: Access, stored: Option<Value>) -> Step<u64> {
        let address = defined(self.value(access.pointer), "an access through poison or undef")?;
        if !address.is_multiple_of(access.align) {
            return Err(Stop::Undefined("a misaligned access"));
        }
        if self.role == Role::Source {
            let span = self.memory.readable(address, ty.bytes())?;
            if !mark(&mut self.tags, &span, access.tag)
                || !mark(&mut self.scoped, &span, access.in_scope)
            {
                return Err(Stop::Undefined("accesses overlap that metadata says do not"));
            }
        }
        let effect = match (access.ordering, stored) {
            (Ordering::Plain, _) => return Ok(address),
            (Ordering::Atomic, None) => Effect::Synchronise,
            (Ordering::Atomic, Some(_)) => Effect::Release,
            (Ordering::Volatile, None) => Effect::VolatileLoad,
            (Ordering::Volatile, Some(_)) => Effect::VolatileStore,
        };
        self.observe(
            effect,
            &[(Type::Ptr, Value::Bits(address)), (ty, stored.unwrap_or(Value::Bits(0)))],
        )?;
        Ok(address)
    }

    pub(super) fn load(&mut self, ty: Type, address: u64) -> Step<Value> {
        let bytes = &self.memory.bytes[self.memory.readable(address, ty.bytes())?];
        if bytes.iter().all(|&byte| byte == Byte::Undef) {
            return Ok(Value::Undef);
        }
        let bits = match self.role {
            // Addresses differ between the two sides, so the source must not see one as a number.
            Role::Source if ty == Type::Ptr => {
                memory::pointer(bytes).or(memory::number(bytes).filter(|&bits| bits == 0))
            }
            Role::Source if bytes.iter().any(|byte| matches!(byte, Byte::Pointer(_))) => None,
            Role::Source => memory::number(bytes),
            Role::Target if bytes.contains(&Byte::Poison) => None,
            Role::Target => Some(bytes.iter().rev().fold(0, |bits, byte| {
                bits << u8::BITS | u64::from(byte.bits().unwrap_or_else(|| self.choices.u8(..)))
            })),
        };
        Ok(bits.map_or(Value::Poison, |bits| Value::Bits(ty.truncate(bits))))
    }

    /// Gives the value of an instruction that has none.
    pub(super) fn store(&mut self, ty: Type, address: u64, value: Value) -> Step<Value> {
        let bytes = self.memory.writable(address, ty.bytes())?;
        match value {
            Value::Bits(bits) => {
                encode(bytes, bits, if ty == Type::Ptr { Byte::Pointer } else { Byte::Data })
            }
            // LLVM deletes a store of undef, even where that leaves poison behind.
            Value::Undef if self.role == Role::Source => bytes.fill(Byte::Poison),
            Value::Undef | Value::Frozen(_) => bytes.fill(Byte::Undef),
            Value::Poison => bytes.fill(Byte::Poison),
        }
        Ok(Value::Poison)
    }

    /// Holds a value to what is claimed about it.
    pub(super) fn claim(&mut self, ty: Type, mut value: Value, claims: &Claims) -> Step<Value> {
        if claims.nonnull || claims.align.is_some() || !claims.ranges.is_empty() {
            let distance = |from: u64, to: u64| ty.truncate(to.wrapping_sub(from));
            let holds = |&bits: &u64| {
                let in_range =
                    |&(low, high): &(u64, u64)| distance(low, bits) < distance(low, high);
                (bits != 0 || !claims.nonnull)
                    && claims.align.is_none_or(|align| bits.is_multiple_of(align))
                    && (claims.ranges.is_empty() || claims.ranges.iter().any(in_range))
            };
            value = self.bits(ty, value).filter(holds).map_or(Value::Poison, Value::Bits);
        }
        if claims.noundef {
            defined(value, "a `noundef` value is poison or undef")?;
        }
        if let Some(size) = claims.dereferenceable {
            self.memory.readable(defined(value, "a `dereferenceable` pointer is poison")?, size)?;
        }
        Ok(value)
    }
}

/// Gives bytes the class of an access, if it has one. Tells whether they had no other.
fn mark<T: Copy + PartialEq>(
    classes: &mut Vec<Option<T>>,
    span: &Range<usize>,
    class: Option<T>,
) -> bool {
    let Some(class) = class else { return true };
    classes.resize(classes.len().max(span.end), None);
    classes[span.clone()].iter_mut().all(|old| *old.get_or_insert(class) == class)
}
