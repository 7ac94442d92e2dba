//! The registers of the calling conventions that are known.

use crate::cost::pressure::Class;
use crate::llvm::{Architecture, Function, Inst, Type, Value};
use crate::passes::codegen::ordinary::{is_plain_call, known_platform};

/// The registers of a calling convention in which a call with all its arguments in registers, just
/// before a return, surely becomes a jump.
#[derive(Clone, Copy)]
pub struct Convention {
    /// For arguments, by [`Class`].
    pub arguments: [usize; 2],
    /// General ones that a function may use freely,
    pub scratch: usize,
    /// and those that it must save first.
    pub saved: usize,
}

impl Convention {
    pub fn of(function: Function) -> Option<Self> {
        let mut found = match known_platform(function)?.architecture {
            Architecture::X86_64 => Self { arguments: [6, 8], scratch: 9, saved: 6 },
            Architecture::AArch64 => Self { arguments: [8, 8], scratch: 16, saved: 10 },
        };
        // Without SSE2 or Neon, some of what `class_of` puts in a vector register has none.
        if !function.is_legal(function.return_type().integer(u64::BITS).vector_of(2)) {
            found.arguments[Class::Vector as usize] = 0;
        }
        Some(found)
    }

    /// Whether the call needs no stack for its arguments.
    pub fn passes_arguments(self, function: Function, call: Inst) -> bool {
        is_plain_call(call) && self.passes(function, call.arguments())
    }

    /// Whether each of the values gets a register as an argument.
    pub fn passes(self, function: Function, values: impl Iterator<Item = Value>) -> bool {
        let mut left = self.arguments;
        values.map(|value| class_of(function, value.ty())).all(|class| {
            let take = |class: Class| {
                let left = &mut left[class as usize];
                left.checked_sub(1).map(|fewer| *left = fewer)
            };
            class.and_then(take).is_some()
        })
    }
}

/// The kind of register that passes the type whole, if one does.
pub fn class_of(function: Function, ty: Type) -> Option<Class> {
    let size = function.store_size(ty)?;
    let is_lane = |part: Type| match part.int_width() {
        Some(bits) => matches!(bits, 8 | 16 | 32 | 64) && u64::from(bits) < 8 * size,
        None => function.store_size(part).is_some_and(|bytes| (4..size).contains(&bytes)),
    };
    match size {
        ..=8 if ty.is_pointer() || ty.int_width().is_some() => Some(Class::General),
        4 | 8 if ty.is_float() => Some(Class::Vector),
        8 | 16 if ty.is_vector() && ty.parts().into_iter().all(is_lane) => Some(Class::Vector),
        _ => None,
    }
}
