//! The arguments and the memory that a function starts with.

use fastrand::Rng;

use super::memory::{Byte, Memory, ObjectId, POINTER_SIZE, Storage, address_of, encode};
use crate::externals::{GLOBALS, OBJECT_SIZE};
use crate::ir::Value;

pub const G0: ObjectId = 0;
const G1: ObjectId = 1;
pub const SLOTS: ObjectId = 2;
const BUFFERS: [ObjectId; 2] = [GLOBALS.len(), GLOBALS.len() + 1];
/// The memory behind the `noalias` parameter.
const RESTRICTED: ObjectId = GLOBALS.len() + 2;
/// The objects that hold data and that any callee may read.
pub const SHARED_DATA: [ObjectId; 4] = [G0, G1, BUFFERS[0], BUFFERS[1]];

/// Where a pointer may start in a buffer: equal offsets are likely, and so are partial overlaps.
const BUFFER_OFFSETS: [u64; 6] = [0, 0, 0, 4, 8, 16];
const BUFFER_SIZE: u64 = OBJECT_SIZE + 16;
const WORD_SIZE: usize = 4;

/// How a given object is called in reports.
pub fn object_name(object: ObjectId) -> String {
    match object {
        _ if object < GLOBALS.len() => format!("@{}", GLOBALS[object]),
        RESTRICTED => "the memory of %r".into(),
        _ if object < RESTRICTED => format!("buffer{}", object - BUFFERS[0]),
        _ => format!("allocation{}", object - RESTRICTED),
    }
}

#[derive(Clone)]
pub struct Input {
    /// Decides what callees do as well.
    pub seed: u64,
    pub arguments: Vec<Value>,
    pub memory: Memory,
}

impl Input {
    pub fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut memory = Memory::default();
        for object in 0..=RESTRICTED {
            let size = if BUFFERS.contains(&object) { BUFFER_SIZE } else { OBJECT_SIZE };
            memory.allocate(size, Storage::Given, Byte::Undef).expect("given objects are small");
            memory.objects[object].shared = object != RESTRICTED;
            scribble(&mut rng, object, memory.contents_mut(object));
        }
        let mut arguments = vec![word(&mut rng), word(&mut rng), word(&mut rng)];
        arguments.extend([rng.u64(..2), rng.u64(..2)]);
        arguments.extend([
            shared_pointer(&mut rng),
            shared_pointer(&mut rng),
            address_of(RESTRICTED),
        ]);
        arguments.push(if rng.u8(..3) == 0 { 0 } else { shared_pointer(&mut rng) });
        Self { seed, arguments: arguments.into_iter().map(Value::Bits).collect(), memory }
    }
}

/// A 32-bit value: mostly small, so that comparisons go both ways, and at times at a boundary.
pub fn word(rng: &mut Rng) -> u64 {
    const BOUNDARIES: [i32; 6] = [-1, -1, -2, i32::MIN, i32::MAX, 255];
    u64::from(match rng.u8(..16) {
        0..=1 => 0,
        2..=10 => rng.u32(..8),
        11..=12 => rng.u32(..200),
        13 => rng.u32(..),
        _ => BOUNDARIES[rng.usize(..BOUNDARIES.len())] as u32,
    })
}

fn shared_pointer(rng: &mut Rng) -> u64 {
    let offset = BUFFER_OFFSETS[rng.usize(..BUFFER_OFFSETS.len())];
    match rng.u8(..6) {
        0 => address_of(G0),
        1 => address_of(BUFFERS[1]) + offset,
        _ => address_of(BUFFERS[0]) + offset,
    }
}

/// Fills an object with new values of the kind that it holds.
pub fn scribble(rng: &mut Rng, object: ObjectId, bytes: &mut [Byte]) {
    if object == SLOTS {
        bytes
            .chunks_mut(POINTER_SIZE)
            .for_each(|slot| encode(slot, shared_pointer(rng), Byte::Pointer));
    } else {
        bytes.chunks_mut(WORD_SIZE).for_each(|slot| encode(slot, word(rng), Byte::Data));
    }
}
