//! May it put a branch on a secret? x86's back end makes a branch of some branch-free code, by rules that any
//! change nearby can tip. `dde-cmov` holds most such code in place. What it cannot hold is left as it is.

use rustc_hash::FxHashSet;

use crate::analysis::walk::closure;
use crate::cost::critical_path;
use crate::llvm::{Block, Function, Inst, Intrinsic, Opcode, Value};

/// What `dde-mark` puts on a condition that the source branches on.
pub const MARK: &str = "dde.branched";

/// Whether the source branches on this condition.
pub fn is_marked(function: Function, condition: Value) -> bool {
    match condition.as_inst() {
        Some(test) => is_test(test) && test.has_metadata(MARK),
        None => function.is_marked_argument(condition, MARK),
    }
}

/// LLVM regroups `and` and `or` in place, so they cannot carry a mark.
pub fn is_test(inst: Inst) -> bool {
    matches!(inst.opcode(), Opcode::ICmp | Opcode::FCmp | Opcode::Trunc)
}

/// Why a change anywhere in the function may give it a new branch, worded to follow "it".
pub fn fragility(function: Function) -> Option<&'static str> {
    function.unusual_values().into_iter().find_map(|it| fragility_of(function, it))
}

fn fragility_of(function: Function, inst: Inst) -> Option<&'static str> {
    // A lone comparison goes wherever its select does. Any other needs the blocks to stay as they are.
    let is_lone = || inst.has_one_use() && inst.users().all(|user| !is_logic(user));
    if is_wide_choice(function, inst) {
        Some("chooses between values that are wider than a register")
    } else if hides_move(function, inst) {
        Some("has a choice in a loop that no mark can hold")
    } else {
        (inst.opcode() == Opcode::FCmp && !is_lone() && is_secret_float_mask(function, inst))
            .then_some("chooses a float by a comparison that has other uses")
    }
}

/// The headers of the loops with a conditional move that no mark can hold.
pub fn loops_that_hide_moves(function: Function) -> FxHashSet<Block> {
    let hiding = function.unusual_values().into_iter().filter(|&it| hides_move(function, it));
    hiding.filter_map(|inst| function.loop_header(inst.block())).collect()
}

/// Whether it chooses in a loop, by moves that only the back end writes. A choice is safe only if it fills
/// a register, and then either stays a vector or is one of which `dde-cmov` makes a select.
fn hides_move(function: Function, inst: Inst) -> bool {
    const CHOOSING: [&str; 5] = [".sat.", "llvm.smin", "llvm.smax", "llvm.umin", "llvm.umax"];
    let ty = inst.ty();
    let name = inst.callee().filter(|_| inst.intrinsic() == Intrinsic::Other).map(Value::name);
    let is_named = |part: &str| name.as_ref().is_some_and(|name| name.contains(part));
    let is_safe = || {
        function.is_legal(ty)
            && (critical_path::choice_arms(inst).is_some()
                || ty.is_vector() && !is_named("llvm.fpto"))
    };
    (CHOOSING.into_iter().any(is_named) || inst.opcode() == Opcode::Select && ty.is_vector())
        && !is_safe()
        && function.is_for_x86_64()
        && function.loop_header(inst.block()).is_some()
}

/// Whether it may become a conditional move that is wider than a register. The back end branches there once
/// a loop round it gets shorter or becomes innermost, or a load comes into its block.
fn is_wide_choice(function: Function, inst: Inst) -> bool {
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

fn is_logic(inst: Inst) -> bool {
    use Opcode::{And, Freeze, Or, Select, Xor};
    matches!(inst.opcode(), And | Or | Xor | Select | Freeze) && inst.ty().int_width() == Some(1)
}

fn is_float_mask(test: Inst) -> bool {
    use Opcode::{FCmp, Select};
    const MOST_USERS: usize = 16;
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

/// Whether it joins truth values, and the source branches on none of them.
pub fn joins_secrets(function: Function, condition: Value) -> bool {
    let is_secret_join = |&part: &Value| may_branch_on_parts(part) && may_be_secret(function, part);
    // A phi may have one input, and then goes.
    parts(condition, |it| is_logic(it) || it.is_phi())
        .is_none_or(|parts| parts.iter().any(is_secret_join))
}

/// Whether x86's back end could ever branch in it on something that the source did not. Only what is known
/// not to is exempt. A pass that moves a function's borders changes too much for anything finer.
pub fn may_become_branch(function: Function, inst: Inst) -> bool {
    use Opcode::*;
    const STRAIGHT: [&str; 6] = ["bswap", "fabs", "fmuladd", "fsh", "threadlocal", "with.overflow"];
    let is_truth = |value: Value| value.ty().int_width() == Some(1);
    let is_risky = match inst.opcode() {
        And | Or | Select if is_truth(*inst) => may_be_secret(function, *inst),
        Select => is_wide_choice(function, inst) || !is_marked(function, inst.operand(0)),
        SExt => is_truth(inst.operand(0)),
        SIToFP => true,
        UDiv | SDiv | URem | SRem => inst.operand(1).as_int().is_none(),
        Call if inst.intrinsic() == Intrinsic::Other && !inst.ty().is_void() => {
            inst.callee().is_none_or(|callee| !STRAIGHT.iter().any(|it| callee.name().contains(it)))
        }
        Call | Invoke | Alloca | InsertValue | ExtractElement | InsertElement | ShuffleVector => {
            false
        }
        Ret | Unreachable | Resume | LandingPad | Fence | AtomicRmw | CmpXchg => false,
        _ => !needs_no_move(function, inst),
    };
    is_risky && function.is_for_x86_64()
}

/// Whether it is a select, or the back end may make one of it.
pub fn is_choice(function: Function, inst: Inst) -> bool {
    inst.opcode() == Opcode::Select || may_become_branch(function, inst)
}

/// Whether it may become a conditional move on a secret, which a shorter loop could tip into a branch.
pub fn may_become_move(function: Function, inst: Inst) -> bool {
    !needs_no_move(function, inst)
        && (may_become_branch(function, inst) || !function.is_for_x86_64())
}

/// Whether it selects a float by a test that the source does not branch on.
fn is_secret_float_mask(function: Function, test: Inst) -> bool {
    is_float_mask(test) && function.is_for_x86_64() && may_be_secret(function, *test)
}

fn may_be_secret(function: Function, test: Value) -> bool {
    parts(test, is_logic)
        .is_none_or(|parts| !parts.into_iter().any(|part| is_marked(function, part)))
}

/// The truth value and all that it joins, unless those are too many.
fn parts(test: Value, is_passed: fn(Inst) -> bool) -> Option<Vec<Value>> {
    const MOST_PARTS: usize = 32;
    let operands = |value: Value| {
        value.as_inst().filter(|&it| is_passed(it)).into_iter().flat_map(Inst::operands)
    };
    closure([test], MOST_PARTS, operands)
}

/// Whether it is a load for 32-bit x86, where nothing keeps a move that has come to read memory.
pub fn may_fold_into_branch(function: Function, inst: Inst) -> bool {
    let is_x86 =
        |triple: String| ["i386", "i486", "i586", "i686"].iter().any(|it| triple.starts_with(it));
    inst.opcode() == Opcode::Load && is_x86(function.target_triple())
}
