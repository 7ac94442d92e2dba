//! `dde-objects`: dead allocations.
//!
//! An allocation, the writes into it and its release are one assignment, and only a read is a use. If there
//! is none, and nobody sees more of the address than that it is not null, they all go, however many phis and
//! selects the pointer passes. The allocation then counts as having succeeded.

use crate::analysis::budget::Budgeted;
use crate::analysis::walk::Walk;
use crate::edit;
use crate::llvm::{Builder, Function, Inst, Opcode, Value};
use crate::memory::allocation::is_prelude;
use crate::memory::derivation::inputs;
use crate::memory::{Hazards, Memory, Mobility, is_ordinary_call};
use crate::pass::context::{Context, describe};
use crate::pass::entry::{Body, Entry, Pass, Promise};

pub const ENTRY: Entry = Entry {
    name: "dde-objects",
    about: "leaves out the allocations that nothing reads",
    options: &[],
    variants: &[("", Promise::Nothing)],
    body: Body::Pass(Pass {
        budget: 20,
        allows_for: Hazards::empty(),
        run: |cx| cx.forgoing_loops(run),
    }),
};

/// The most pointers into allocations that go together.
const MOST_POINTERS: usize = 64;

/// Allocations that share pointers, through phis and selects, and that nothing reads.
#[derive(Default)]
struct Dead {
    allocations: Vec<Inst>,
    offsets: Vec<Inst>,
    /// The writes and the releases.
    effects: Vec<Inst>,
}

fn run(cx: &Context) -> Budgeted<()> {
    let allocations = cx.function.insts().filter(|&it| cx.memory.is_omissible_allocation(it));
    for allocation in allocations.collect::<Vec<Inst>>() {
        let text = || format!("removed a {} whose memory nothing reads", describe(allocation));
        if !allocation.is_erased()
            && let Some(dead) = find_dead(cx, allocation)?
            && cx.change("Dead", allocation, text)
        {
            remove(cx, &dead);
        }
    }
    Ok(())
}

/// The allocation with those that share a pointer with it, unless something reads one.
fn find_dead(cx: &Context, allocation: Inst) -> Budgeted<Option<Dead>> {
    let (memory, mut dead, mut users) = (cx.memory, Dead::default(), Vec::new());
    let sources = |inst: Inst| inputs(*inst).filter(|_| inst.ty().is_pointer());
    // No defined run writes through null, and to release it does nothing.
    let is_null = |pointer: Value| pointer.is_zero() && cx.function.forbids_null(pointer.ty());
    let mut pointers = Walk::new([*allocation]);
    while let Some(pointer) = pointers.step(&cx.budget)? {
        let Some(inst) = pointer.as_inst().filter(|_| pointers.seen().len() <= MOST_POINTERS)
        else {
            return Ok(None);
        };
        match sources(inst) {
            Some(sources) => {
                cx.budget.spend(inst.operand_count() as usize)?;
                pointers.extend(sources.filter(|&it| !is_null(it)));
            }
            None if memory.is_omissible_allocation(inst)
                && memory.is_same_family(inst, allocation) =>
            {
                dead.allocations.push(inst)
            }
            None => return Ok(None),
        }
        dead.offsets.extend(Some(inst).filter(|it| it.opcode() == Opcode::GetElementPtr));
        for user in inst.users() {
            cx.budget.spend(1)?;
            match sources(user) {
                Some(_) => pointers.extend([*user]),
                None => users.push(user),
            }
        }
    }
    let is_null_test =
        |it: &Inst| it.opcode() == Opcode::ICmp && it.is_equality() && it.operand(1).is_zero();
    dead.effects = users.into_iter().filter(|it| !is_null_test(it)).collect();
    let is_inside = |value: Value| pointers.seen().contains(&value);
    Ok(dead.effects.iter().all(|&it| goes_with(memory, it, allocation, is_inside)).then_some(dead))
}

/// Whether all that the user does is to write or release what is inside.
fn goes_with(
    memory: Memory,
    user: Inst,
    allocation: Inst,
    is_inside: impl Fn(Value) -> bool,
) -> bool {
    match user.opcode() {
        Opcode::Store => memory.mobility(user) == Mobility::Writer && !is_inside(user.operand(0)),
        _ if memory.is_fill(user) => !is_inside(user.operand(1)),
        _ if !is_ordinary_call(user) || !user.is_unused() => false,
        _ => match memory.pointer_released(user) {
            Some(pointer) => is_inside(pointer) && memory.is_same_family(user, allocation),
            None => {
                memory.writes_only_through_arguments(user)
                    && user.arguments().all(|it| it.ty().is_number() || is_inside(it))
            }
        },
    }
}

fn remove(cx: &Context, dead: &Dead) {
    let function = cx.function;
    for &effect in &dead.effects {
        if !effect.is_erased() {
            function.erase(effect);
        }
    }
    dead.offsets.iter().for_each(|&offset| function.drop_poison_generating(offset));
    for &allocation in &dead.allocations {
        allocation
            .previous()
            .filter(|&it| is_prelude(it))
            .into_iter()
            .for_each(|call| function.erase(call));
        function.replace_all_uses(allocation, stand_in(function, allocation));
    }
    // Only now, when none is among the operands of another.
    for &allocation in &dead.allocations {
        let block = allocation.block();
        if let [normal, pad] = Vec::from_iter(block.successors())[..]
            && allocation.is_terminator()
        {
            function.remove_incoming(pad, block, 0);
            function.end_with_jump(block, normal);
        } else {
            edit::erase_with_operands(function, allocation);
        }
    }
}

/// The pointer to an allocation that was left out. It is not null, and no offset near it wraps round.
fn stand_in(function: Function, allocation: Inst) -> Value {
    let null = allocation.ty().zero();
    let address = 1 << (function.index_width(null).clamp(8, 32) - 2);
    Builder::before(function, allocation).offset(null, address)
}
