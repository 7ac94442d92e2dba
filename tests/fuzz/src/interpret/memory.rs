//! Memory as objects of bytes, each of which may be data, part of a pointer, undefined or poison.
//!
//! An address holds its object's number in its upper half, so a pointer needs no separate
//! provenance. The price is that pointers to different objects never compare equal.

use std::ops::Range;

use super::{Step, Stop};

pub type ObjectId = usize;

pub const POINTER_SIZE: usize = 8;
const OBJECT_SHIFT: u32 = 32;
/// Each object starts in the middle of its part of the address space, so that an address a little
/// before it still names it.
const START: u64 = 1 << (OBJECT_SHIFT - 1);
const LARGEST_OBJECT: u64 = 1 << 12;

pub fn address_of(object: ObjectId) -> u64 {
    ((object as u64 + 1) << OBJECT_SHIFT) + START
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Byte {
    Data(u8),
    Pointer(u8),
    Undef,
    Poison,
}

impl Byte {
    pub fn bits(self) -> Option<u8> {
        match self {
            Self::Data(bits) | Self::Pointer(bits) => Some(bits),
            Self::Undef | Self::Poison => None,
        }
    }
}

/// The little-endian number in `bytes`, if all of them are defined.
pub fn number(bytes: &[Byte]) -> Option<u64> {
    bytes
        .iter()
        .rev()
        .try_fold(0, |number, byte| Some(number << u8::BITS | u64::from(byte.bits()?)))
}

/// The address in `bytes`, if they are one whole pointer.
pub fn pointer(bytes: &[Byte]) -> Option<u64> {
    let whole =
        bytes.len() == POINTER_SIZE && bytes.iter().all(|byte| matches!(byte, Byte::Pointer(_)));
    if whole { number(bytes) } else { None }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    /// A global, or what the caller passed.
    Given,
    Stack,
    Heap,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Object {
    /// Its place in [`Memory::bytes`].
    pub span: Range<usize>,
    pub storage: Storage,
    pub live: bool,
    /// Whether callees and other threads know its address.
    pub shared: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Memory {
    pub objects: Vec<Object>,
    pub bytes: Vec<Byte>,
    /// For each byte, whether the function stored to it since others could last have looked.
    pub written: Vec<bool>,
}

impl Memory {
    pub fn allocate(&mut self, size: u64, storage: Storage, fill: Byte) -> Step<ObjectId> {
        if size > LARGEST_OBJECT {
            return Err(Stop::Exhausted);
        }
        let span = self.bytes.len()..self.bytes.len() + size as usize;
        self.bytes.resize(span.end, fill);
        self.written.resize(span.end, false);
        self.objects.push(Object { span, storage, live: true, shared: false });
        Ok(self.objects.len() - 1)
    }

    /// The object that an address belongs to, and the offset into it, which may be out of bounds.
    pub fn locate(&self, address: u64) -> Option<(ObjectId, i64)> {
        let object = ((address >> OBJECT_SHIFT) as usize).checked_sub(1)?;
        (object < self.objects.len())
            .then(|| (object, address.wrapping_sub(address_of(object)) as i64))
    }

    /// The object and the bytes of an access, if it is in bounds.
    pub fn bounds(&self, address: u64, size: u64) -> Option<(&Object, Range<usize>)> {
        let (object, offset) = self.locate(address)?;
        let object = &self.objects[object];
        let start = object.span.start + usize::try_from(offset).ok()?;
        let end = start.checked_add(size as usize)?;
        (end <= object.span.end).then_some((object, start..end))
    }

    /// The bytes that a read touches. A local outside its lifetime may be read, and holds poison.
    pub fn readable(&self, address: u64, size: u64) -> Step<Range<usize>> {
        match self.bounds(address, size) {
            Some((object, span)) if object.live || object.storage == Storage::Stack => Ok(span),
            Some(_) => Err(Stop::Undefined("a read of freed memory")),
            None => Err(Stop::Undefined("a read out of bounds or through null")),
        }
    }

    /// The bytes that a write touches, which then count as written.
    pub fn writable(&mut self, address: u64, size: u64) -> Step<&mut [Byte]> {
        match self.bounds(address, size) {
            Some((object, span)) if object.live => {
                self.written[span.clone()].fill(true);
                Ok(&mut self.bytes[span])
            }
            Some(_) => Err(Stop::Undefined("a write to freed memory or outside a lifetime")),
            None => Err(Stop::Undefined("a write out of bounds or through null")),
        }
    }

    /// Starts or ends an object's life.
    pub fn set_live(&mut self, object: ObjectId, live: bool) {
        let object = &mut self.objects[object];
        (object.live, object.shared) = (live, false);
        self.bytes[object.span.clone()].fill(if live { Byte::Undef } else { Byte::Poison });
    }

    pub fn contents(&self, object: ObjectId) -> &[Byte] {
        &self.bytes[self.objects[object].span.clone()]
    }

    pub fn contents_mut(&mut self, object: ObjectId) -> &mut [Byte] {
        &mut self.bytes[self.objects[object].span.clone()]
    }
}

/// Writes the low bytes of `bits`, as bytes of the given kind.
pub fn encode(bytes: &mut [Byte], bits: u64, kind: fn(u8) -> Byte) {
    for (byte, part) in bytes.iter_mut().zip(bits.to_le_bytes()) {
        *byte = kind(part);
    }
}
