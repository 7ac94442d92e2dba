//! The handles to LLVM's IR. The other files give them their methods.

use std::ffi::c_void;

use inkwell::basic_block::BasicBlock;
use inkwell::llvm_sys::{LLVMBasicBlock, LLVMModule, LLVMType, LLVMValue};
use inkwell::values::{FunctionValue, InstructionValue};

use super::ffi::handle;

// inkwell's enums of values and types panic on tokens, labels and metadata, and its module is an owner.
handle!(Value(LLVMValue) if |value: Value| value.as_inst().is_none_or(|inst| !inst.is_erased()));
handle!(Type(LLVMType));
handle!(Module(LLVMModule));

handle!(
    /// An instruction. It dereferences to the value that it defines.
    Inst(LLVMValue as InstructionValue<'static>) if |inst: Inst| !inst.is_erased()
);
handle!(Block(LLVMBasicBlock as BasicBlock<'static>) if |block: Block| !block.is_erased());
handle!(
    /// Any function of the module, with or without a body.
    Symbol(LLVMValue as FunctionValue<'static>)
);
handle!(
    /// A [`Symbol`] with LLVM's analyses of it. Edits go through it, and an analysis that an edit has
    /// outdated is computed anew when it is next asked.
    Function(c_void)
);

/// A symbol whose body is in this module, for reading alone.
pub type Callee = Symbol;
