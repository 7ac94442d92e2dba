//! Memory locations, and LLVM's analyses of them.

use bitflags::bitflags;

use super::ffi::{plain, shim, text};
use super::{Function, Inst, Intrinsic, Opcode, Value};

/// A range of bytes. Queries compare pointers as they stand at one moment: across a back edge that
/// redefines one of them, the answer does not hold.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(C)]
pub struct Location {
    pub pointer: Value,
    size: u64,
    /// The access whose type-based and scoped alias tags hold for this location.
    pub tags_of: Option<Inst>,
}

impl Location {
    const ANYWHERE: u64 = u64::MAX;
    const ONWARD: u64 = u64::MAX - 1;
    /// LLVM keeps flags in the top bits of a size.
    const LARGEST: u64 = 1 << 48;

    /// `size` bytes from `pointer`, or any number of them.
    pub fn new(pointer: Value, size: Option<u64>, tags_of: Option<Inst>) -> Self {
        let size = size.filter(|&size| size < Self::LARGEST).unwrap_or(Self::ONWARD);
        Self { pointer, size, tags_of }
    }

    /// Any byte of the object that `pointer` points into.
    pub fn whole_object(pointer: Value) -> Self {
        Self { pointer, size: Self::ANYWHERE, tags_of: None }
    }

    pub fn size(self) -> Option<u64> {
        (self.size < Self::LARGEST).then_some(self.size)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(u8)]
#[allow(dead_code, reason = "the shim makes these")]
pub enum Alias {
    No,
    May,
    Partial,
    /// The two start at the same address. Their sizes may differ.
    Must,
}

bitflags! {
    #[derive(Clone, Copy, PartialEq, Eq, Debug)]
    #[repr(transparent)]
    pub struct Access: u8 {
        const READS = 1;
        const WRITES = 2;
    }
}

/// An instruction that has a pointer, or one derived from it, as an operand.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct PointerUse {
    pub user: Inst,
    /// Afterwards the memory may be reachable under another name.
    pub escapes: bool,
}

plain!(Location, Alias, Access);

shim! {
    impl Function {
        pub fn alias(self, a: Location, b: Location) -> Alias = dde_alias;
        fn ask_access_to(self, inst: Inst, location: Location) -> Access = dde_access_to;
        /// A call of which nothing is known that would limit its reads and writes.
        fn may_touch_anything(self, inst: Inst) -> bool = dde_may_touch_anything;
        fn access_to_memory_of(self, inst: Inst, call: Inst) -> Access = dde_access_to_memory_of;
        /// A call that claims to touch only memory that the module cannot name, as `malloc` does.
        pub fn touches_only_hidden_memory(self, inst: Inst) -> bool = dde_touches_only_hidden_memory;
        fn write_pointer_uses(self, pointer: Value, most: u32, to: &mut Vec<PointerUse>) -> bool = dde_pointer_uses;
        /// The size of an `alloca`, a global or an allocation.
        pub fn object_size(self, object: Value) -> Option<u64> = dde_object_size;
        /// A call to an allocator that the language lets us leave out. Never a reallocation.
        pub fn is_removable_allocation(self, inst: Inst) -> bool = dde_is_removable_allocation;
        /// What a call to `free` or its like releases. Never a reallocation.
        pub fn freed_pointer(self, inst: Inst) -> Option<Value> = dde_freed_pointer;
        fn write_allocator_family(self, inst: Inst, to: &mut Vec<u8>) = dde_allocator_family;
        /// Unused, and without an effect that must be kept.
        pub fn is_trivially_dead(self, inst: Inst) -> bool = dde_is_trivially_dead;
    }
}

impl Function {
    /// What `inst` may do to the location.
    pub fn access_to(self, inst: Inst, location: Location) -> Access {
        // Alias analysis is slow to say that an unknown callee may touch an unknown object.
        let is_unknown = |object: Value| match object.as_inst() {
            Some(inst) => inst.opcode() == Opcode::Load,
            None => object.is_plain_argument(),
        };
        match self.may_touch_anything(inst) && is_unknown(location.pointer.underlying_object()) {
            true => Access::all(),
            false => self.ask_access_to(inst, location),
        }
    }

    /// Whether `inst` may write what `call` accesses.
    pub fn may_write_memory_of(self, inst: Inst, call: Inst) -> bool {
        assert!(call.callee().is_some());
        self.access_to_memory_of(inst, call).contains(Access::WRITES)
    }

    /// Every use of the pointer and of those derived from it, unless there are more than `most`.
    /// An escaping use is listed twice, once as each kind.
    pub fn pointer_uses(self, pointer: Value, most: u32) -> Option<Vec<PointerUse>> {
        assert!(pointer.ty().is_pointer() && !pointer.is_constant());
        let mut uses = Vec::new();
        self.write_pointer_uses(pointer, most, &mut uses).then_some(uses)
    }

    /// The name that an allocating call shares with the calls that release its result, or "".
    pub fn allocator_family(self, inst: Inst) -> String {
        text(|to| self.write_allocator_family(inst, to))
    }

    /// What a load, `memcpy` or `memmove` reads.
    pub fn location_read(self, inst: Inst) -> Option<Location> {
        match (inst.opcode(), inst.intrinsic()) {
            (Opcode::Load, _) => {
                Some(Location::new(inst.operand(0), self.store_size(inst.ty()), Some(inst)))
            }
            (_, Intrinsic::MemCpy | Intrinsic::MemMove) => Some(block_operand(inst, 1)),
            _ => None,
        }
    }

    /// What a store, `memset`, `memcpy` or `memmove` writes.
    pub fn location_written(self, inst: Inst) -> Option<Location> {
        match (inst.opcode(), inst.intrinsic()) {
            (Opcode::Store, _) => Some(Location::new(
                inst.operand(1),
                self.store_size(inst.operand(0).ty()),
                Some(inst),
            )),
            (_, Intrinsic::MemSet | Intrinsic::MemCpy | Intrinsic::MemMove) => {
                Some(block_operand(inst, 0))
            }
            _ => None,
        }
    }

    /// The object whose life a lifetime marker begins or ends. `None` for other instructions, and
    /// for the markers of part of an object that LLVM had before 22.
    pub fn object_marked(self, marker: Inst) -> Option<Value> {
        if !matches!(marker.intrinsic(), Intrinsic::LifetimeStart | Intrinsic::LifetimeEnd) {
            return None;
        }
        let object = marker.operands().find(|operand| operand.ty().is_pointer())?;
        let is_whole =
            |size: i64| size == -1 || self.object_size(object) == u64::try_from(size).ok();
        let is_alloca = object.as_inst().is_some_and(|inst| inst.opcode() == Opcode::Alloca);
        (is_alloca && marker.operand(0).as_int().is_none_or(is_whole)).then_some(object)
    }
}

fn block_operand(inst: Inst, index: u32) -> Location {
    let length = inst.operand(2).as_int().and_then(|length| u64::try_from(length).ok());
    Location::new(inst.operand(index), length, Some(inst))
}
