//! `dde-cmov`: keeps x86's back end from turning a conditional move into a branch.
//!
//! The back end does that wherever a move reads memory, follows a division or lengthens a loop's critical
//! path. Any change of ours can tip that choice, and so put a branch on random data or on a secret.
//! Yet where each iteration waits for the move, a branch that is predicted can be several times faster.
//!
//! So each loop gets one of two treatments. `reserve` runs before our other passes, and sets aside the
//! loops that may wait for their moves. Those reach the back end as they were, and it chooses as it would
//! without us. So do those with a move that no mark can hold. Every other move costs little at worst, and is kept.
//!
//! The back end heeds `!unpredictable`, which no call can carry. So a minimum, a maximum or a
//! saturating sum is first written as the select that it would become anyway.

use std::iter::successors;

use inkwell::IntPredicate;
use rustc_hash::FxHashSet;

use crate::analysis::budget::Budgeted;
use crate::analysis::walk::closure;
use crate::cost::critical_path::{self, TightLoop};
use crate::cost::{branches, reserved};
use crate::llvm::{Block, Builder, CallTraits, Function, Inst, Opcode, Type, Value};
use crate::memory::{Hazards, masks};
use crate::pass::context::{Context, describe};
use crate::pass::entry::{Body, Entry, Pass, Promise};
use crate::pass::options::PassOption;

pub const RESERVE: PassOption =
    PassOption::off("reserve", "only set aside the loops that may wait for their moves");

pub const ENTRY: Entry = Entry {
    name: "dde-cmov",
    about: "keeps x86's back end from turning conditional moves into branches",
    options: &[RESERVE],
    variants: &[("", Promise::Nothing)],
    body: Body::Pass(Pass { budget: 1, allows_for: Hazards::MOVES_NOTHING, run }),
};

/// How many steps back a value is followed. Where no path leads, it may be its own operand.
const DEEPEST: usize = 6;

fn run(cx: &Context) -> Budgeted<()> {
    // At `-Os` the back end keeps its moves, and a link has yet to simplify them.
    if cx.may_grow() && !cx.awaits_link && cx.function.is_for_x86_64() {
        // All its work is one step, since it must not stop half way.
        cx.budget.spend(1)?;
        if cx.options.is_on(&RESERVE) { reserve(cx) } else { keep_moves(cx) }
    }
    Ok(())
}

fn reserve(cx: &Context) {
    let function = cx.function;
    // A loop that was inlined into a changed one is no longer as LLVM made it, whatever its marks say.
    let is_changed = |block: &Block| reserved::is_forgone(&Vec::from_iter(block.insts()));
    let changed: FxHashSet<Block> =
        function.blocks().filter(is_changed).filter_map(|it| function.loop_header(it)).collect();
    for header in function.loop_headers() {
        if function.loop_headers_around(header).skip(1).any(|it| changed.contains(&it)) {
            reserved::forgo(function, header);
        }
    }
    let hiding = masks::loops_that_hide_moves(function);
    for header in function.loop_headers().into_iter().filter(|header| hiding.contains(header)) {
        let insts = function.loop_blocks(header).into_iter().flat_map(Block::insts);
        reserved::reserve(function, &Vec::from_iter(insts));
    }
    let loops = function.loop_headers().into_iter().filter_map(|it| TightLoop::at(function, it));
    let waiting = loops.filter(|body| body.may_wait_for_moves() && !body.is_bisection());
    for body in Vec::from_iter(waiting) {
        if reserved::reserve(function, &body.insts) {
            let text = || "left this loop to LLVM: each iteration may wait for a choice".into();
            cx.missed("Reserved", body.insts.last().copied(), text);
        }
    }
}

fn keep_moves(cx: &Context) {
    let function = cx.function;
    // Older back ends take an `asm` statement in a funclet for unreachable code.
    let may_seal =
        !function.insts().any(|inst| inst.is_eh_pad() && inst.opcode() != Opcode::LandingPad);
    let is_open_conversion =
        |inst: Inst| may_seal && converts_truth_to_float(inst) && is_native(function, inst.ty());
    let is_open = |&it: &Inst| {
        is_open_conversion(it) || is_open_choice(function, it) || is_open_join(function, it)
    };
    let mut choices: Vec<Inst> = function.insts().filter(is_open).collect();
    if choices.is_empty() {
        return;
    }
    let headers = function.loop_headers();
    let outer: FxHashSet<Block> =
        headers.iter().filter_map(|&header| function.parent_loop_header(header)).collect();
    let untouched: FxHashSet<Block> =
        headers.into_iter().filter(|&header| reserved::is_untouched(function, header)).collect();
    let loop_of = |inst: Inst| function.loop_header(inst.block());
    choices.retain(|&inst| loop_of(inst).is_none_or(|header| !untouched.contains(&header)));

    for inst in choices {
        if inst.opcode() == Opcode::Br {
            if cx.change("Joined", inst, || "kept the parts of this test in one branch".into()) {
                function.mark_unpredictable(inst);
            }
            continue;
        }
        if inst.ty().is_float() {
            if cx.change("Kept", inst, || format!("kept {} from branching", describe(inst))) {
                seal_operand(function, inst);
            }
            continue;
        }
        let is_in_inner_loop = loop_of(inst).is_some_and(|header| !outer.contains(&header));
        let needs_seal = |select: Inst| {
            let may_open = is_in_inner_loop || select.operands().skip(1).any(is_loaded);
            may_seal
                && !masks::is_marked(function, select.operand(0))
                && (may_open && may_be_rewritten(select) || may_choose_address(select))
        };
        let is_at_risk = match inst.opcode() {
            Opcode::Select => !inst.has_metadata("unpredictable") || needs_seal(inst),
            _ => is_in_inner_loop || critical_path::saturation(inst).is_none(),
        };
        let text = || format!("kept {} a conditional move", describe(inst));
        if is_at_risk && cx.change("Kept", inst, text) {
            match as_select(function, inst) {
                select if needs_seal(select) => seal(function, select),
                select => function.mark_unpredictable(select),
            }
        }
    }
}

/// Whether it branches on `a & b` as a whole. The back end may branch on each part, by what they cost.
fn is_open_join(function: Function, inst: Inst) -> bool {
    inst.opcode() == Opcode::Br
        && inst.condition().is_some_and(|it| masks::joins_secrets(function, it))
        && !inst.has_metadata("unpredictable")
}

/// Whether it becomes a conditional move, and nothing speaks for a branch.
fn is_open_choice(function: Function, inst: Inst) -> bool {
    let Some(arms) = critical_path::choice_arms(inst) else { return false };
    if inst.opcode() != Opcode::Select {
        // In any other width the select is made anew, and is likelier to branch than the call was.
        return function.is_legal(inst.ty()) && !arms.iter().all(|arm| arm.is_constant());
    }
    let condition = inst.operand(0);
    !inst.has_metadata("prof")
        && !condition.is_constant()
        && (!masks::is_marked(function, condition) || branches::is_better_as_move(function, inst))
}

fn as_select(function: Function, choice: Inst) -> Inst {
    if choice.opcode() == Opcode::Select {
        return choice;
    }
    let builder = Builder::before(function, choice);
    // Each operand is now read twice, and `undef` could differ between the two.
    let [a, b] = [0, 1].map(|index| builder.freeze(choice.operand(index)));
    let (predicate, [left, right], [then, otherwise]) =
        match (choice.min_max_relation(), critical_path::saturation(choice)) {
            (Some(relation), _) => (relation.strict().into(), [a, b], [a, b]),
            (_, Some(Opcode::Sub)) => {
                (IntPredicate::ULT, [a, b], [a.ty().zero(), builder.sub(a, b)])
            }
            _ => {
                let sum = builder.add(a, b);
                (IntPredicate::ULT, [sum, a], [a.ty().int(-1), sum])
            }
        };
    let condition = builder.compare(predicate, left, right);
    let select = builder.select(condition, then, otherwise);
    replace(function, choice, *select);
    select
}

fn replace(function: Function, old: Inst, new: Value) {
    function.take_name(new, *old);
    function.replace_all_uses(old, new);
    function.erase(old);
}

fn is_loaded(value: Value) -> bool {
    use Opcode::{Freeze, Load, Phi, Trunc, ZExt};
    const MOST_SOURCES: usize = 32;
    // `dde-frame` may leave a phi one input.
    let sources = |inst: Inst| {
        let is_copy = matches!(inst.opcode(), Trunc | ZExt | Freeze | Phi);
        is_copy.then(|| inst.operands()).into_iter().flatten().filter_map(Value::as_inst)
    };
    closure(value.as_inst(), MOST_SOURCES, sources)
        .is_none_or(|sources| sources.iter().any(|inst| inst.opcode() == Load))
}

/// Whether it picks one of two loaded integers. The back end may pick the address, and load only that.
fn may_choose_address(select: Inst) -> bool {
    let is_only_chosen =
        |arm: Value| arm.as_inst().is_some_and(|it| it.has_one_use()) && is_loaded(arm);
    select.ty().int_width().is_some_and(|bits| bits <= u64::BITS)
        && select.operands().skip(1).all(is_only_chosen)
}

/// Whether it is a count of zero bits, or little more. The back end has moves of its own for `ffs` and the like.
fn counts_zeros(value: Value) -> bool {
    let is_count =
        |callee: Value| ["llvm.cttz.", "llvm.ctlz."].iter().any(|it| callee.name().starts_with(it));
    first_sources(value).any(|it| it.as_inst().and_then(Inst::callee).is_some_and(is_count))
}

/// The value, the first variable that it is computed from, and so on.
fn first_sources(value: Value) -> impl Iterator<Item = Value> {
    let source = |value: &Value| {
        let is_step = |it: &Inst| it.opcode().is_computation() || it.opcode() == Opcode::Freeze;
        value.as_inst().filter(is_step)?.operands().find(|operand| !operand.is_constant())
    };
    successors(Some(value), source).take(DEEPEST)
}

/// Whether the back end may make the select anew, in another width or joined with its user. It then
/// forgets `!unpredictable`.
fn may_be_rewritten(select: Inst) -> bool {
    let Some(bits @ ..=u64::BITS) = select.ty().int_width() else { return false };
    let narrows = |user: Inst| matches!(user.opcode(), Opcode::Trunc | Opcode::And);
    let is_sealed = select.users().all(|user| user.call_traits().contains(CallTraits::INLINE_ASM));
    !matches!(bits, u32::BITS | u64::BITS)
        || select.operands().skip(1).any(counts_zeros)
        || (select.operands().any(Value::is_constant) && !is_sealed)
        || select.users().any(narrows)
}

/// Makes the choice in a whole register, and hides where the result came from.
fn seal(function: Function, select: Inst) {
    let (builder, ty) = (Builder::before(function, select), select.ty());
    let whole = whole_register(ty);
    let hides_load = may_choose_address(select);
    let [then, otherwise] = [1, 2].map(|side| {
        let is_hidden = hides_load && side == 1 || counts_zeros(select.operand(side));
        // Two extensions of one kind would be joined below the select.
        let arm = builder.resize(select.operand(side), whole, side == 2);
        if is_hidden { function.opaque_copy(arm, select) } else { arm }
    });
    let sealed = builder.select(select.operand(0), then, otherwise);
    function.mark_unpredictable(sealed);
    let result = builder.resize(function.opaque_copy(*sealed, select), ty, false);
    replace(function, select, result);
}

/// The back end would branch to pick one of the two constants. After inlining, it may see one such
/// conversion that a call had hidden.
fn converts_truth_to_float(inst: Inst) -> bool {
    matches!(inst.opcode(), Opcode::SIToFP | Opcode::UIToFP)
        && inst.operand(0).ty().int_width().is_some_and(|bits| bits <= u64::BITS)
        && first_sources(inst.operand(0)).any(|value| value.ty().int_width() == Some(1))
}

/// Whether the processor converts an integer to this float. A library's routine would branch.
fn is_native(function: Function, float: Type) -> bool {
    function.is_legal(float) && matches!(function.store_size(float), Some(4 | 8 | 10))
}

fn seal_operand(function: Function, conversion: Inst) {
    let (builder, operand) = (Builder::before(function, conversion), conversion.operand(0));
    let whole = builder.resize(operand, whole_register(operand.ty()), false);
    let hidden = builder.resize(function.opaque_copy(whole, conversion), operand.ty(), false);
    function.set_operand(conversion, 0, hidden);
}

fn whole_register(ty: Type) -> Type {
    ty.integer(ty.int_width().unwrap_or(0).next_multiple_of(u32::BITS))
}
