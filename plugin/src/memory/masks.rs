//! May it put a branch on a secret? x86's back end makes a branch of some branch-free code, by rules that any
//! change nearby can tip. `dde-cmov` holds most such code in place. What it cannot hold is left as it is.

use crate::analysis::walk::closure;
use crate::llvm::{Function, Inst, Opcode, Value};

/// Whether it may become a conditional move that is wider than a register. The back end branches there once
/// a loop round it gets shorter or becomes innermost, or a load comes into its block.
pub fn is_wide_choice(function: Function, inst: Inst) -> bool {
    let ty = inst.ty();
    (ty.int_width() > Some(u64::BITS) || (ty.is_aggregate() && inst.opcode() == Opcode::Select))
        && function.is_for_x86_64()
        && !needs_no_move(function, inst)
}

/// Whether the back end is known to do without a conditional move for it.
pub fn needs_no_move(function: Function, inst: Inst) -> bool {
    use Opcode::*;
    let (ty, word) = (inst.ty(), if function.is_for_x86_64() { u64::BITS } else { u32::BITS });
    match inst.opcode() {
        Phi | Br | Switch | Load | Store | GetElementPtr | Freeze | ExtractValue => true,
        Add | Sub | Mul | And | Or | Xor | ICmp | Trunc | ZExt | SExt => true,
        PtrToInt | IntToPtr | BitCast => true,
        FNeg | FAdd | FSub | FMul | FDiv | FCmp | FPTrunc | FPExt | SIToFP | FPToSI => true,
        Shl | LShr | AShr => {
            inst.operand(1).is_constant() || ty.int_width().is_some_and(|width| width <= word)
        }
        Select => ty.int_width() == Some(1) && inst.operands().any(|it| it.is_constant()),
        Call => ty.is_void() || ty.is_float(),
        _ => false,
    }
}

/// Whether it makes or uses a comparison of floats that selects a float, alone or joined with other truth
/// values. x86 does that with a mask only if no phi parts the two, and nothing else in the select's block
/// uses the comparison. Otherwise it branches, where the source may not have. So such code is neither moved
/// nor copied.
pub fn shares_float_mask(inst: Inst) -> bool {
    is_float_mask(inst) || inst.operands().filter_map(Value::as_inst).any(is_float_mask)
}

/// Whether it joins truth values that select a float. The back end repeats a lone comparison in the select's
/// block, but branches on a joined one from another block. So its block is not split.
pub fn joins_float_masks(inst: Inst) -> bool {
    inst.opcode() != Opcode::FCmp && is_float_mask(inst)
}

fn is_float_mask(test: Inst) -> bool {
    use Opcode::{And, FCmp, Freeze, Or, Select, Xor};
    const MOST_USERS: usize = 16;
    let is_logic = |it: Inst| {
        matches!(it.opcode(), And | Or | Xor | Select | Freeze) && it.ty().int_width() == Some(1)
    };
    if test.opcode() != FCmp && !is_logic(test) {
        return false;
    }
    let (mut worklist, mut seen) = (vec![test], 0);
    while let Some(next) = worklist.pop() {
        for user in next.users() {
            seen += 1;
            if seen > MOST_USERS || (user.opcode() == Select && user.ty().is_float()) {
                return true;
            }
            worklist.extend(is_logic(user).then_some(user));
        }
    }
    false
}

/// Whether it joins truth values. Once a branch tests it alone, the back end may branch on each of them.
pub fn may_branch_on_parts(value: Value) -> bool {
    use Opcode::{And, Or, Select};
    value.ty().int_width() == Some(1)
        && value.as_inst().is_some_and(|it| matches!(it.opcode(), And | Or | Select))
}

/// Instructions that are followed up or down from a truth value.
const MOST_FOLLOWED: usize = 32;

/// Whether it joins truth values for a branch. The back end may branch on each of them instead. It goes by the
/// blocks that they are in, their other users and what they cost, which all change where a function ends.
pub fn joins_for_branch(inst: Inst) -> bool {
    joins_for(inst, &[Opcode::Br])
}

/// Whether the back end may come to branch on it or its parts, once it stands beside another function's code.
pub fn may_branch_if_inlined(inst: Inst) -> bool {
    use Opcode::{Br, Call, Invoke, Ret, Store};
    is_float_mask(inst) || joins_for(inst, &[Br, Call, Invoke, Ret, Store])
}

fn joins_for(inst: Inst, ends: &[Opcode]) -> bool {
    use Opcode::{Freeze, InsertValue, Phi, SExt, ZExt};
    let hands_on = |it: Inst| {
        it.ty().int_width() == Some(1)
            || matches!(it.opcode(), Freeze | InsertValue | Phi | SExt | ZExt)
    };
    let users = |it: Inst| hands_on(it).then(|| it.users()).into_iter().flatten();
    may_branch_on_parts(*inst)
        && closure([inst], MOST_FOLLOWED, users)
            .is_none_or(|reached| reached.iter().any(|it| ends.contains(&it.opcode())))
}

/// The truth value and all that it joins. Nothing if those are too many.
pub fn parts(test: Inst) -> Vec<Value> {
    let operands = |value: Value| {
        value.as_inst().filter(|_| may_branch_on_parts(value)).into_iter().flat_map(Inst::operands)
    };
    closure([*test], MOST_FOLLOWED, operands).unwrap_or_default()
}

/// A split joins blocks, and the back end branches on a comparison that it then sees being converted.
pub fn may_convert_truth(function: Function) -> bool {
    use Opcode::{SExt, SIToFP, Select, UIToFP, ZExt};
    let reads_truth = |inst: Inst| {
        matches!(inst.opcode(), SExt | SIToFP | Select | UIToFP | ZExt)
            && inst.operand(0).ty().int_width() == Some(1)
    };
    function.insts().any(|inst| matches!(inst.opcode(), SIToFP | UIToFP))
        && function.insts().any(reads_truth)
}

/// Whether it is a load for 32-bit x86, where nothing keeps a move that has come to read memory.
pub fn may_fold_into_branch(function: Function, inst: Inst) -> bool {
    let is_x86 =
        |triple: String| ["i386", "i486", "i586", "i686"].iter().any(|it| triple.starts_with(it));
    inst.opcode() == Opcode::Load && is_x86(function.target_triple())
}
