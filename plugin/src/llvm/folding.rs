//! Constant folding, and the edit of a switch that follows from it.

use super::ffi::{collect, shim};
use super::{Block, Function, Inst, Opcode, Value};

shim! {
    impl Function {
        fn fold_unchecked(self, inst: Inst, operands: &[Value]) -> Option<Value> = dde_fold;
        fn remove_cases_unchecked(self, switch: Inst, targets: &[Block]) = dde_remove_cases;
    }
}

shim! {
    impl Inst {
        /// Whether it is commutative, and promises the same of both operands.
        pub fn may_swap_operands(self) -> bool = dde_inst_may_swap_operands;
        fn write_cases(self, to: &mut Vec<Value>) = dde_switch_cases;
    }
}

impl Function {
    /// What `inst` gives for these constants in place of its operands, if that is the same on
    /// every machine.
    pub fn fold(self, inst: Inst, operands: &[Value]) -> Option<Value> {
        let fits = |(old, new): (Value, &Value)| new.is_constant() && old.ty() == new.ty();
        assert_eq!(operands.len(), inst.operand_count() as usize);
        assert!(inst.operands().zip(operands).all(fits));
        self.fold_unchecked(inst, operands)
    }

    /// Takes the edges to `targets` out of a switch; a default among them leads to `unreachable`
    /// instead. Phis are left to the caller, and a `Cfg` is outdated.
    pub fn remove_cases(self, switch: Inst, targets: &[Block]) {
        assert_eq!(switch.opcode(), Opcode::Switch);
        self.remove_cases_unchecked(switch, targets);
    }
}

impl Inst {
    /// A switch's case values, in the order of its successors after the default.
    pub fn cases(self) -> Vec<Value> {
        assert_eq!(self.opcode(), Opcode::Switch);
        collect(|to| self.write_cases(to))
    }
}
