//! The subset of LLVM IR that the generator and the passes produce, as data.
//!
//! Registers and blocks are numbered in the order of their first mention, and names, branch weights
//! and (unless asked for) debug records are dropped. So two functions are equal when they are the
//! same code.

mod instruction;
mod module;
mod operand;
mod tokens;

pub use module::Module;

use crate::externals::Callee;

pub type Register = usize;
pub type BlockId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Void,
    /// An integer of at most 64 bits.
    Int(u32),
    Ptr,
    Double,
    /// What a landing pad gives. Nothing looks inside it.
    Exception,
}

impl Type {
    pub fn bits(self) -> u32 {
        match self {
            Self::Int(bits) => bits,
            _ => u64::BITS,
        }
    }

    pub fn bytes(self) -> u64 {
        self.bits().div_ceil(u8::BITS).into()
    }

    /// Drops the bits that the type has no room for.
    pub fn truncate(self, bits: u64) -> u64 {
        bits & (u64::MAX >> (u64::BITS - self.bits()))
    }

    pub fn signed(self, bits: u64) -> i64 {
        let unused = u64::BITS - self.bits();
        ((bits << unused) as i64) >> unused
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    /// An integer, an address, or the bits of a `double`.
    Bits(u64),
    Undef,
    Poison,
    /// Whatever the numbered execution of a `freeze` chose: unknown, but the same at every use.
    Frozen(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Register(Register),
    Constant(Value),
}

bitflags::bitflags! {
    /// The flags that make an instruction's result poison when they do not hold.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct Flags: u16 {
        const NSW = 1;
        const NUW = 1 << 1;
        const EXACT = 1 << 2;
        const DISJOINT = 1 << 3;
        const NNEG = 1 << 4;
        const SAMESIGN = 1 << 5;
        const INBOUNDS = 1 << 6;
        const NNAN = 1 << 7;
        const NINF = 1 << 8;
    }
}

/// What attributes or metadata claim about a value.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Claims {
    pub noundef: bool,
    pub nonnull: bool,
    pub align: Option<u64>,
    pub dereferenceable: Option<u64>,
    /// Half-open, wrapping ranges, of which the value is in one. Empty for no claim.
    pub ranges: Vec<(u64, u64)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    Sub,
    Mul,
    UDiv,
    SDiv,
    URem,
    SRem,
    Shl,
    LShr,
    AShr,
    And,
    Or,
    Xor,
    FAdd,
    FSub,
    FMul,
    FDiv,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cast {
    Trunc,
    ZExt,
    SExt,
    SiToFp,
    UiToFp,
    FNeg,
}

/// A comparison, as the outcomes for which it is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Predicate {
    pub less: bool,
    pub equal: bool,
    pub greater: bool,
    pub unordered: bool,
    pub signed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ordering {
    Plain,
    Volatile,
    Atomic,
}

/// Where and how a load or a store touches memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Access {
    pub pointer: Operand,
    pub align: u64,
    pub ordering: Ordering,
    /// The initial of the name of its `!tbaa` type.
    pub tag: Option<u8>,
    /// True for `!alias.scope`, false for `!noalias`.
    pub in_scope: Option<bool>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Index {
    pub stride: u64,
    pub ty: Type,
    pub value: Operand,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Argument {
    pub ty: Type,
    pub value: Operand,
    pub claims: Claims,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    pub callee: Callee,
    pub arguments: Vec<Argument>,
    pub claims: Claims,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Binary(Binary, Flags, Operand, Operand),
    Compare(Predicate, Flags, Type, Operand, Operand),
    Cast(Cast, Flags, Type, Operand),
    Select(Operand, Operand, Operand),
    Freeze(Operand),
    Address(Flags, Operand, Vec<Index>),
    Alloca(u64),
    Load(Access, Claims),
    Store(Access, Operand),
    Fence,
    Call(Call),
    LandingPad,
    /// A debug record: the number of a variable of `debugify`, and its value from here on.
    Record(u32, Operand),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Instruction {
    pub result: Option<Register>,
    /// The type of the result, or of the stored value.
    pub ty: Type,
    pub op: Op,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Exit {
    Jump(BlockId),
    /// A `switch` or a conditional `br`: the value, its cases and the default.
    Switch(Operand, Vec<(u64, BlockId)>, BlockId),
    /// The call, the normal successor and the landing pad.
    Invoke(Instruction, BlockId, BlockId),
    Return(Operand),
    Resume,
    #[default]
    Unreachable,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Phi {
    pub result: Register,
    /// Sorted by block.
    pub incoming: Vec<(BlockId, Operand)>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Block {
    pub phis: Vec<Phi>,
    pub body: Vec<Instruction>,
    pub exit: Exit,
    /// Whether the exit is the back edge of a loop that must make progress.
    pub must_progress: bool,
}

/// A function whose first registers are [`crate::externals::PARAMETERS`]. Block 0 is the entry.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Function {
    pub blocks: Vec<Block>,
    pub registers: usize,
    pub must_progress: bool,
}
