//! What functions, calls and modules carry besides their code, by name.

use std::sync::LazyLock;

use inkwell::attributes::{Attribute, AttributeLoc};
use inkwell::llvm_sys::core::*;

use super::ffi::{Lower, Str, c_api, shim};
use super::{Function, Inst, Module, Symbol, Value};

static COLD: LazyLock<u32> = LazyLock::new(|| kind("cold"));
static STRUCT_RETURN: LazyLock<u32> = LazyLock::new(|| kind("sret"));
static NON_LAZY_BIND: LazyLock<u32> = LazyLock::new(|| kind("nonlazybind"));

/// LLVM's number for a built-in attribute, or 0 if there is none of this name.
fn kind(name: &str) -> u32 {
    Attribute::get_named_enum_kind_id(name)
}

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

shim! {
    impl Value {
        /// It must be a function or a call.
        fn attributes(self, of_parameters: bool) -> Vec<Property> = list(dde_list_attributes);
    }

    impl Symbol {
        /// The kinds of its metadata, and the keywords of what else it has, such as `section` or `comdat any`.
        pub fn extras(self) -> Vec<Property> = list(dde_symbol_extras);
    }

    impl Module {
        pub fn flags(self) -> Vec<Property> = list(dde_module_flags);
        pub fn bind_runtime_early(self) = dde_bind_runtime_early;
    }
}

impl Symbol {
    pub fn attributes(self) -> Vec<Property> {
        self.value().attributes(false)
    }

    /// Those of all its parameters, and of its result.
    pub fn parameter_attributes(self) -> Vec<Property> {
        self.value().attributes(true)
    }

    /// As [`Function::has_attribute`].
    pub fn has_attribute(self, name: &str) -> bool {
        self.has_at(AttributeLoc::Function, name)
    }

    pub fn has_on_parameter(self, index: u32, name: &str) -> bool {
        self.has_at(AttributeLoc::Param(index), name)
    }

    fn has_at(self, place: AttributeLoc, name: &str) -> bool {
        let is_on = |it: Attribute| !matches!(it.get_string_value().to_bytes(), b"false" | b"skip");
        match kind(name) {
            0 => self.0.get_string_attribute(place, name).is_some_and(is_on),
            kind => self.0.get_enum_attribute(place, kind).is_some(),
        }
    }

    /// One that LLVM does not know. No analysis can tell, so it counts as no edit.
    pub fn add_own_attribute(self, name: &str) {
        assert!(name.starts_with("dde."));
        let attribute = self.value().ty().context().create_string_attribute(name, "");
        self.0.add_attribute(AttributeLoc::Function, attribute);
    }

    /// Whether calls read its address from the GOT, and do not go by the PLT.
    pub fn is_bound_early(self) -> bool {
        self.0.get_enum_attribute(AttributeLoc::Function, *NON_LAZY_BIND).is_some()
    }

    /// No analysis can tell, so it counts as no edit.
    pub fn set_bound_early(self, is_early: bool) {
        if is_early {
            let attribute = self.value().ty().context().create_enum_attribute(*NON_LAZY_BIND, 0);
            self.0.add_attribute(AttributeLoc::Function, attribute);
        } else {
            self.0.remove_enum_attribute(AttributeLoc::Function, *NON_LAZY_BIND);
        }
    }
}

impl Function {
    /// Whether it has an attribute of either kind, with any value but "false" and "skip".
    pub fn has_attribute(self, name: &str) -> bool {
        self.symbol().has_attribute(name)
    }

    pub fn has_parameter_with(self, name: &str) -> bool {
        let symbol = self.symbol();
        (0..symbol.0.count_params()).any(|index| symbol.has_on_parameter(index, name))
    }

    /// Adds or removes an attribute that LLVM does not know. No analysis can tell, so it counts as no edit.
    pub fn mark_argument(self, argument: Value, name: &str, is_set: bool) {
        assert!(name.starts_with("dde."));
        let (symbol, place) = (self.symbol(), self.place_of(argument).expect("it is an argument"));
        match (symbol.has_at(place, name), is_set) {
            (false, true) => symbol
                .0
                .add_attribute(place, argument.ty().context().create_string_attribute(name, "")),
            (true, false) => symbol.0.remove_string_attribute(place, name),
            _ => {}
        }
    }

    pub fn is_marked_argument(self, value: Value, name: &str) -> bool {
        self.place_of(value).is_some_and(|place| self.symbol().has_at(place, name))
    }

    fn place_of(self, argument: Value) -> Option<AttributeLoc> {
        self.arguments().position(|it| it == argument).map(|at| AttributeLoc::Param(at as u32))
    }

    /// The argument that points to the result, if that is returned in memory.
    pub fn result_pointer(self) -> Option<Value> {
        self.symbol().0.get_enum_attribute(AttributeLoc::Param(0), *STRUCT_RETURN)?;
        self.arguments().next()
    }

    /// Drops the attributes by which a call promises that this argument is not null.
    pub fn allow_null_argument(self, call: Inst, index: u32) {
        assert!(index < call.operand_count());
        self.note_edit(false);
        for name in ["nonnull", "dereferenceable"] {
            call.lower().call_site().remove_enum_attribute(AttributeLoc::Param(index), kind(name));
        }
    }

    /// What a block operation promises of the address of its target (0) or source (1).
    pub fn alignment_of_operand(self, operation: Inst, operand: u32) -> u64 {
        assert!(operation.is_block_operation() && operand < 2);
        let promise =
            operation.call_site().get_enum_attribute(AttributeLoc::Param(operand), kind("align"));
        promise.map_or(1, Attribute::get_enum_value)
    }
}

impl Inst {
    /// Those written at this call, without its callee's.
    pub fn call_attributes(self) -> Vec<Property> {
        assert!(self.callee().is_some());
        self.attributes(false)
    }

    /// The same for all its arguments, and its result.
    pub fn argument_attributes(self) -> Vec<Property> {
        assert!(self.callee().is_some());
        self.attributes(true)
    }

    /// Whether it is a call that is marked `cold`, or whose callee is.
    pub fn is_cold_call(self) -> bool {
        let place = AttributeLoc::Function;
        self.callee().is_some_and(|callee| {
            self.call_site().get_enum_attribute(place, *COLD).is_some()
                || callee
                    .as_symbol()
                    .is_some_and(|it| it.0.get_enum_attribute(place, *COLD).is_some())
        })
    }
}

impl Module {
    /// Whether it is built with `-fPIE`. It may still end up in a shared library.
    pub fn is_for_pie(self) -> bool {
        self.is_set("PIE Level")
    }

    /// Whether it is built with `-fPIC`, as a shared library is.
    pub fn is_for_library(self) -> bool {
        self.is_set("PIC Level") && !self.is_for_pie()
    }

    /// The same as [`Symbol::is_bound_early`], for the calls that the back end makes, as of `memcpy`.
    pub fn binds_runtime_early(self) -> bool {
        self.is_set("RtLibUseGOT")
    }

    /// Whether it has this integer flag, and not as zero.
    fn is_set(self, flag: &str) -> bool {
        let node = c_api!(LLVMGetModuleFlag(self, flag.as_ptr().cast(), flag.len()));
        let context = c_api!(LLVMGetModuleContext(self));
        // SAFETY: the node is a constant, which the C API gives as its one operand.
        let number = || unsafe { LLVMGetOperand(LLVMMetadataAsValue(context, node), 0) };
        !node.is_null() && !Value::from_raw(number()).is_zero()
    }
}
