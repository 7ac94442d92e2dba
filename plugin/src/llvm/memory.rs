//! LLVM's analyses of memory, as raw facts. `memory` alone is given them, and says what they allow.

use std::ffi::c_void;

use bitflags::bitflags;

use super::ffi::{Lower, handle, plain, shim};
use super::{Function, Inst, Value};

handle!(
    /// The right to ask alias analysis and its kin. No other handle leads to one: a run makes one, and
    /// hands it straight to [`super::FunctionPass::Memory`].
    MemoryAnalyses(c_void)
);

/// A range of bytes. Queries compare pointers as they stand at one moment: across a back edge that
/// redefines one of them, the answer does not hold.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(C)]
pub struct Location {
    pub pointer: Value,
    size: u64,
    /// The access whose alias tags hold for this location.
    pub tags_of: Option<Inst>,
    is_typed: bool,
}

impl Location {
    const ANYWHERE: u64 = u64::MAX;
    const ONWARD: u64 = u64::MAX - 1;
    /// LLVM keeps flags in the top bits of a size.
    const LARGEST: u64 = 1 << 48;

    /// `size` bytes from `pointer`, or any number of them.
    pub fn new(pointer: Value, size: Option<u64>, tags_of: Option<Inst>) -> Self {
        let size = size.filter(|&size| size < Self::LARGEST).unwrap_or(Self::ONWARD);
        Self { pointer, size, tags_of, is_typed: false }
    }

    /// Any byte of the object that `pointer` points into.
    pub fn whole_object(pointer: Value, tags_of: Option<Inst>) -> Self {
        Self { pointer, size: Self::ANYWHERE, tags_of, is_typed: false }
    }

    /// Says whether its type tag counts, besides its `noalias` scopes. At first it does not.
    pub fn typed(self, is_typed: bool) -> Self {
        Self { is_typed, ..self }
    }

    pub fn size(self) -> Option<u64> {
        (self.size < Self::LARGEST).then_some(self.size)
    }
}

impl Lower for Location {
    type C = Self;
    fn lower(self) -> Self {
        assert!(self.pointer.ty().is_pointer());
        Self { pointer: self.pointer.lower(), ..self }
    }
}

bitflags! {
    #[derive(Clone, Copy, PartialEq, Eq, Debug)]
    #[repr(transparent)]
    pub struct Access: u8 {
        const READS = 1;
        const WRITES = 2;
    }

    /// What an instruction says of itself. Those from `NO_SYNC` on are for calls.
    #[derive(Clone, Copy, PartialEq, Eq, Debug)]
    #[repr(transparent)]
    pub struct Attributes: u32 {
        const READS = 1;
        const WRITES = 1 << 1;
        /// Out of the function. An `invoke` does so only if its pad may let an exception by.
        const UNWINDS = 1 << 2;
        const DIVERGES = 1 << 3;
        /// Fences too.
        const VOLATILE_OR_ATOMIC = 1 << 4;
        const NO_SYNC = 1 << 5;
        /// Any memory that the arguments do not point to.
        const READS_OTHER = 1 << 6;
        /// Memory that the module can name, but the arguments do not point to.
        const WRITES_OTHER = 1 << 7;
        /// Memory that the module cannot name, or `errno`.
        const WRITES_HIDDEN = 1 << 8;
        const BY_VALUE_ARGUMENT = 1 << 9;
        const NOALIAS_SCOPES = 1 << 10;
        const NO_FREE = 1 << 11;
    }

    /// Empty for what is not a pointer argument of the function.
    #[derive(Clone, Copy, PartialEq, Eq, Debug)]
    #[repr(transparent)]
    pub struct ArgumentAttributes: u32 {
        const POINTER = 1;
        const BY_VALUE = 1 << 1;
        const NO_ALIAS = 1 << 2;
        const NEVER_FREED = 1 << 3;
        const DEAD_ON_UNWIND = 1 << 4;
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

plain!(Access, Attributes, ArgumentAttributes);

shim! {
    impl MemoryAnalyses {
        pub fn attributes(self, inst: Inst) -> Attributes = dde_attributes;
        pub fn argument_attributes(self, value: Value) -> ArgumentAttributes = dde_argument_attributes;
        pub fn has_same_alias_tags(self, a: Inst, b: Inst) -> bool = dde_has_same_alias_tags;
        /// Whether `inst` begins a new instance of a `noalias` scope that `access` mentions.
        pub fn declares_scope_of(self, inst: Inst, access: Inst) -> bool = dde_declares_scope_of;
        /// Whether the two start at the same address.
        pub fn must_alias(self, a: Location, b: Location) -> bool = dde_must_alias;
        /// Whether nothing writes there while the function runs.
        pub fn is_constant(self, location: Location) -> bool = dde_is_constant_memory;
        pub fn access_to(self, inst: Inst, location: Location) -> Access = dde_access_to;
        pub fn access_to_memory_of(self, inst: Inst, call: Inst) -> Access = dde_access_to_memory_of;
        /// Whether `inst` could run before `at` without trapping, if no memory were ever freed.
        pub fn is_safe_to_speculate(self, inst: Inst, at: Option<Inst>) -> bool = dde_is_safe_to_speculate;
        fn write_pointer_uses(self, pointer: Value, most: u32, to: &mut Vec<PointerUse>) -> bool = dde_pointer_uses;
        /// The size of an `alloca`, a global or an allocation.
        pub fn object_size(self, object: Value) -> Option<u64> = dde_object_size;
        /// A call to an allocator that the language lets us leave out. Never a reallocation, nor a
        /// request for an alignment that may have to be refused.
        pub fn is_removable_allocation(self, inst: Inst) -> bool = dde_is_removable_allocation;
        /// A `calloc` or an array's `new` whose size in bytes may not fit.
        pub fn size_may_overflow(self, inst: Inst) -> bool = dde_size_may_overflow;
        pub fn is_zeroed_allocation(self, inst: Inst) -> bool = dde_is_zeroed_allocation;
        /// What a call to `free` or its like releases. Never a reallocation.
        pub fn freed_pointer(self, inst: Inst) -> Option<Value> = dde_freed_pointer;
        /// The argument of an allocator that is the size of the block, if there is just one.
        pub fn allocated_size(self, inst: Inst) -> Option<Value> = dde_allocated_size;
        /// The name that an allocating call shares with the calls that release its result, or "".
        pub fn allocator_family(self, inst: Inst) -> String = list(dde_allocator_family);
    }

    impl Function {
        /// Unused, and without an effect that must be kept.
        pub fn is_trivially_dead(self, inst: Inst) -> bool = dde_is_trivially_dead;
    }
}

impl MemoryAnalyses {
    pub fn function(self) -> Function {
        Function(self.0)
    }

    /// Every use of the pointer and of those derived from it, unless there are more than `most`.
    /// An escaping use is listed twice, once as each kind.
    pub fn pointer_uses(self, pointer: Value, most: u32) -> Option<Vec<PointerUse>> {
        assert!(pointer.ty().is_pointer() && !pointer.is_constant());
        let mut uses = Vec::new();
        self.write_pointer_uses(pointer, most, &mut uses).then_some(uses)
    }
}
