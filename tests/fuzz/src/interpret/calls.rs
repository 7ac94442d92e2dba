//! Executes calls. Those that a pass may drop, repeat or reorder are plain functions of their
//! arguments and of memory; the others are effects, which the world answers.

use super::input::{G0, SHARED_DATA};
use super::memory::{Byte, POINTER_SIZE, Storage, address_of};
use super::{Effect, Machine, Role, Step, Stop, arithmetic, defined};
use crate::externals::Callee;
use crate::ir::{Call, Type, Value};

const MOST_ARGUMENTS: usize = 4;
const I32: Type = Type::Int(32);
const I64: Type = Type::Int(64);

/// A hash that is mostly small, like the values of the inputs.
fn mix(a: u64, b: u64) -> u64 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    const SMALL_BITS: u32 = 9;
    (a.wrapping_mul(ODD).rotate_left(31) ^ b).wrapping_mul(ODD) >> (u64::BITS - SMALL_BITS)
}

impl Machine<'_> {
    pub(super) fn call(&mut self, ty: Type, call: &Call) -> Step<Value> {
        let mut arguments = [(I32, Value::Bits(0)); MOST_ARGUMENTS];
        for (slot, argument) in arguments.iter_mut().zip(&call.arguments) {
            *slot = (
                argument.ty,
                self.claim(argument.ty, self.value(argument.value), &argument.claims)?,
            );
        }
        let result = match call.callee {
            Callee::Opaque
            | Callee::Returning
            | Callee::Borrow
            | Callee::Fail
            | Callee::Log
            | Callee::LogDouble
            | Callee::Next => Value::Bits(
                self.observe(Effect::Call(call.callee), &arguments[..call.arguments.len()])?,
            ),
            callee => self.apply(callee, ty, arguments)?,
        };
        self.claim(ty, result, &call.claims)
    }

    fn apply(
        &mut self,
        callee: Callee,
        ty: Type,
        arguments: [(Type, Value); MOST_ARGUMENTS],
    ) -> Step<Value> {
        let [first, second, third, _] = arguments.map(|(ty, value)| self.bits(ty, value));
        let needed = |index: usize| defined(arguments[index].1, "a callee uses poison or undef");
        let result = match callee {
            Callee::Math(op) => {
                let operands = first.zip(second).zip(third);
                return Ok(operands
                    .map_or(Value::Poison, |((a, b), c)| arithmetic::math(op, ty, [a, b, c])));
            }
            Callee::Mix => first.zip(second).map(|(a, b)| mix(a, b)),
            Callee::Quotient if needed(1)? == 0 => {
                return Err(Stop::Undefined("@quotient by zero"));
            }
            Callee::Quotient => first.zip(second).map(|(a, b)| a / b),
            Callee::Require if needed(0)? == 0 => return Err(Stop::Halted),
            Callee::Validate if needed(0)? == 0 => return Err(Stop::Unwinding),
            Callee::Assume if needed(0)? == 0 => return Err(Stop::Undefined("a false assumption")),
            Callee::Require | Callee::Validate | Callee::Assume | Callee::Identity => first,
            Callee::Digest => self.read(I64, needed(0)?)?.map(|bits| mix(bits, 0)),
            Callee::Peek => {
                self.read(I64, needed(0)?)?.zip(self.shared_data_hash()).map(|(a, b)| mix(a, b))
            }
            Callee::PeekThrough => {
                let pointer = self.load(Type::Ptr, needed(0)?)?;
                self.read(I32, defined(pointer, "@peek_through finds no pointer")?)?
            }
            Callee::Fill => {
                return self.write(I64, needed(0)?, second.map(|bits| bits << 32 | mix(bits, 0)));
            }
            Callee::Initialize => {
                let old = self.read(I64, address_of(G0))?;
                return self.write(I64, needed(0)?, old.zip(second).map(|(a, b)| mix(a, b)));
            }
            Callee::Update => {
                let old = self.read(I32, needed(0)?)?;
                self.write(I32, needed(0)?, old.zip(second).map(|(a, b)| mix(a, b)))?;
                old
            }
            Callee::Malloc => {
                Some(address_of(self.memory.allocate(needed(0)?, Storage::Heap, Byte::Undef)?))
            }
            Callee::Calloc => {
                let size = needed(0)?.saturating_mul(needed(1)?);
                Some(address_of(self.memory.allocate(size, Storage::Heap, Byte::Data(0))?))
            }
            Callee::DeclareScope => {
                self.scoped.clear();
                None
            }
            Callee::Free => self.free(needed(0)?).map(|()| None)?,
            Callee::LifetimeStart | Callee::LifetimeEnd => {
                if let Some((object, _)) = first.and_then(|address| self.memory.locate(address)) {
                    self.memory.set_live(object, callee == Callee::LifetimeStart);
                }
                None
            }
            Callee::Memset | Callee::Memcpy | Callee::Memmove if needed(2)? == 0 => None,
            Callee::Memset => {
                let byte = second.map_or(Byte::Poison, |bits| Byte::Data(bits as u8));
                self.memory.writable(needed(0)?, needed(2)?)?.fill(byte);
                None
            }
            Callee::Memcpy | Callee::Memmove => {
                self.copy(callee, needed(0)?, needed(1)?, needed(2)?).map(|()| None)?
            }
            _ => unreachable!("the world answers {callee:?}"),
        };
        Ok(result.map_or(Value::Poison, Value::Bits))
    }

    fn read(&mut self, ty: Type, address: u64) -> Step<Option<u64>> {
        let value = self.load(ty, address)?;
        Ok(self.bits(ty, value))
    }

    fn write(&mut self, ty: Type, address: u64, bits: Option<u64>) -> Step<Value> {
        self.store(ty, address, bits.map_or(Value::Poison, Value::Bits))
    }

    fn shared_data_hash(&self) -> Option<u64> {
        let mut bytes = SHARED_DATA.iter().flat_map(|&object| self.memory.contents(object));
        bytes.try_fold(0, |hash: u64, byte| match byte {
            Byte::Data(bits) => Some(hash.wrapping_mul(257) ^ u64::from(*bits)),
            // The source has poison whenever the target gets here.
            _ if self.role == Role::Target => Some(hash),
            _ => None,
        })
    }

    fn free(&mut self, address: u64) -> Step<()> {
        let objects = &self.memory.objects;
        match self.memory.locate(address) {
            None if address == 0 => {}
            Some((object, 0))
                if objects[object].live && objects[object].storage == Storage::Heap =>
            {
                self.memory.set_live(object, false);
            }
            _ => return Err(Stop::Undefined("a free of what is not allocated")),
        }
        Ok(())
    }

    fn copy(&mut self, callee: Callee, to: u64, from: u64, size: u64) -> Step<()> {
        if callee == Callee::Memcpy && to != from && to.abs_diff(from) < size {
            return Err(Stop::Undefined("a memcpy between overlapping bytes"));
        }
        let mut bytes = self.memory.bytes[self.memory.readable(from, size)?].to_vec();
        // LLVM turns a short copy into a load and a store, which spreads poison over all of it.
        if self.role == Role::Source && bytes.len() <= POINTER_SIZE && bytes.contains(&Byte::Poison)
        {
            bytes.fill(Byte::Poison);
        }
        self.memory.writable(to, size)?.copy_from_slice(&bytes);
        Ok(())
    }
}
