//! What functions, calls and modules carry besides their code, by name.

use inkwell::llvm_sys::LLVMValue;

use super::ffi::{Str, collect, handle, shim};
use super::{Inst, Module, Symbol};

/// An attribute, a module flag or the like. Its text lasts as long as LLVM's context.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Property {
    name: Str,
    value: Str,
}

impl Property {
    pub fn name(&self) -> &str {
        text(&self.name)
    }

    /// Empty for all but string attributes.
    pub fn value(&self) -> &str {
        text(&self.value)
    }

    /// Front ends write some attributes only to say that they do not hold.
    pub fn is_off(&self) -> bool {
        matches!(self.value(), "false" | "skip")
    }
}

fn text(raw: &Str) -> &str {
    // SAFETY: the context outlives every handle.
    str::from_utf8(unsafe { raw.bytes() }).unwrap_or("\u{fffd}")
}

handle!(
    /// A function or a call.
    Attributed(LLVMValue)
);

shim! {
    impl Attributed {
        fn write_attributes(self, to: &mut Vec<Property>) = dde_function_attributes;
        fn write_parameter_attributes(self, to: &mut Vec<Property>) = dde_parameter_attributes;
    }
}

shim! {
    impl Symbol {
        fn write_extras(self, to: &mut Vec<Property>) = dde_symbol_extras;
    }
}

shim! {
    impl Module {
        fn write_flags(self, to: &mut Vec<Property>) = dde_module_flags;
    }
}

impl Symbol {
    pub fn attributes(self) -> Vec<Property> {
        collect(|to| Attributed(self.0).write_attributes(to))
    }

    /// Those of all its parameters, and of its result.
    pub fn parameter_attributes(self) -> Vec<Property> {
        collect(|to| Attributed(self.0).write_parameter_attributes(to))
    }

    /// The kinds of its metadata, and the keywords of what else it has, such as `section` or `comdat any`.
    pub fn extras(self) -> Vec<Property> {
        collect(|to| self.write_extras(to))
    }
}

impl Inst {
    /// Those written at this call, without its callee's.
    pub fn call_attributes(self) -> Vec<Property> {
        collect(|to| self.attributed().write_attributes(to))
    }

    /// The same for all its arguments, and its result.
    pub fn argument_attributes(self) -> Vec<Property> {
        collect(|to| self.attributed().write_parameter_attributes(to))
    }

    fn attributed(self) -> Attributed {
        assert!(self.callee().is_some());
        Attributed(self.0)
    }
}

impl Module {
    pub fn flags(self) -> Vec<Property> {
        collect(|to| self.write_flags(to))
    }
}
