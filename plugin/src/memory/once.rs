//! Flags of one-time initialisation: the guard of a C++ static, and the state of Rust's `Once`.
//!
//! Other threads only ever set such a flag. So a thread that has found it set would find the same again, by the
//! same store, with which it has already synchronised.

use super::Memory;
use crate::llvm::{Access, Block, Inst, Location, Opcode, Value};

impl Memory {
    /// Whether the load reads such a flag, which `rest` leaves set. Its test goes to `otherwise` if it is not,
    /// and there the library's routine gets the same flag.
    pub fn is_settled_flag(
        self,
        load: Inst,
        otherwise: Block,
        mut rest: impl Iterator<Item = Inst>,
    ) -> bool {
        if load.opcode() != Opcode::Load || !load.is_plain_acquire() {
            return false;
        }
        let flag = load.operand(0);
        let call = otherwise.insts().find(|it| it.callee().is_some() && !it.is_annotation());
        let routine =
            call.filter(|it| it.operand(0) == flag).and_then(Inst::callee).map(Value::name);
        match routine.as_deref().unwrap_or_default() {
            // No source can write the compiler's own guard.
            "__cxa_guard_acquire" => flag.is_constant() && flag.name().starts_with("_ZGV"),
            // The module is private, so no other symbol names it. But the owner of a `Once` can replace it.
            name if name.contains("3std3sys4sync4once") && name.contains("4Once4call") => {
                let whole = Location::whole_object(flag, None);
                !rest.any(|it| it != load && self.conflicts(it, whole, Access::READS))
            }
            _ => false,
        }
    }
}
