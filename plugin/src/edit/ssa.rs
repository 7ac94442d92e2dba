//! Repairing SSA form.

use rustc_hash::{FxHashMap, FxHashSet};

use super::erase_with_operands;
use crate::analysis::walk::small_closure;
use crate::llvm::{Block, Function, Inst, SsaVariable, Value};

/// Gives each use of `old` the one of `definitions` that reaches it, through new phis where several
/// do. Returns the new phis.
///
/// A block may hold one new definition, above all its uses of `old`. Below that it may hold one that
/// is itself among `old`, listed later; that one keeps its uses in the block.
pub fn rewrite_uses(function: Function, old: &[Inst], definitions: &[(Block, Value)]) -> Vec<Inst> {
    let is_old: FxHashSet<Value> = old.iter().map(|inst| inst.value()).collect();
    let mut variable = SsaVariable::new(function, old[0].ty(), &old[0].name());
    let (mut new_in, mut kept_in) = (FxHashMap::default(), FxHashMap::default());
    for &(block, value) in definitions {
        variable.define(block, value);
        if is_old.contains(&value) { &mut kept_in } else { &mut new_in }.insert(block, value);
    }
    let uses =
        old.iter().flat_map(|inst| inst.uses()).filter(|this| !is_old.contains(&this.user()));
    let uses: Vec<_> =
        uses.map(|this| (this.user(), this.index(), this.incoming_block())).collect();
    for (user, index, incoming) in uses {
        let block = user.block();
        let value = match incoming {
            Some(from) => variable.at_exit(from),
            None if kept_in.get(&block) == Some(&user.operand(index)) => continue,
            None if kept_in.contains_key(&block) && !new_in.contains_key(&block) => {
                variable.at_entry(block)
            }
            None => new_in.get(&block).copied().unwrap_or_else(|| variable.at_exit(block)),
        };
        function.set_operand(user, index, value);
    }
    variable.phis()
}

/// The one operand of a phi that is not the phi itself. An erased phi has none.
fn only_value(phi: Inst) -> Option<Value> {
    let mut others = Some(phi).filter(|phi| !phi.is_erased())?.operands().filter(|&it| it != *phi);
    let first = others.next()?;
    others.all(|other| other == first).then_some(first)
}

/// Replaces each phi that merges one value with itself, as an invariant's phi does.
pub fn remove_trivial_phis(function: Function, phis: &[Inst]) {
    propagate_copies(function, phis.to_vec(), |_| true);
}

/// Copy propagation: in SSA form a copy is a trivial phi. It takes the last phi first, and stops at one
/// that is not `allowed`.
pub fn propagate_copies(function: Function, mut phis: Vec<Inst>, allowed: impl Fn(Inst) -> bool) {
    while let Some(phi) = phis.pop() {
        let Some(only) = only_value(phi) else { continue };
        if !allowed(phi) {
            return;
        }
        phis.extend(phi.users().filter(|user| user.is_phi()));
        function.replace_all_uses(phi, only);
        function.erase(phi);
    }
}

/// Erases the phi if only phis that are as useless use it: a value carried round a loop for nobody.
pub fn remove_dead_cycle(function: Function, phi: Inst) {
    const LARGEST_CYCLE: usize = 16;
    let users = |member: Inst| (!member.is_erased() && member.is_phi()).then(|| member.users());
    for member in small_closure(&[phi], LARGEST_CYCLE, users).unwrap_or_default() {
        if !member.is_erased() {
            erase_with_operands(function, member);
        }
    }
}

/// Gives each use of `inst` whichever ran last of it and its `copy`, which holds at the end of its
/// block. The uses in blocks that `are_kept` stay, and its own block must be among those. Returns the
/// new phis.
pub fn merge_with_copy(
    function: Function,
    inst: Inst,
    copy: (Block, Value),
    are_kept: impl Fn(Block) -> bool,
) -> Vec<Inst> {
    let mut variable = SsaVariable::new(function, inst.ty(), &inst.name());
    variable.define(inst.block(), *inst);
    variable.define(copy.0, copy.1);
    for this in inst.uses().collect::<Vec<_>>() {
        let block = this.block();
        if !are_kept(block) {
            function.set_operand(this.user(), this.index(), variable.at_exit(block));
        }
    }
    // A debug record must not cause a phi: it takes one that is there, or ends.
    let phis = variable.phis();
    for position in inst.debug_use_positions().into_iter().filter(|at| !are_kept(at.block())) {
        let phi = phis.iter().find(|phi| phi.block() == position.block());
        function.redirect_debug_uses(position, *inst, phi.map_or(inst.ty().poison(), |phi| **phi));
    }
    phis
}

/// Replaces a phi that only phis use by another of its block with the same values, but perhaps for
/// poison. Gives whichever now stands for `value`.
pub fn merge_with_sibling(function: Function, value: Value) -> Value {
    const MOST_PHIS: usize = 32;
    let is_new = |it: &Inst| it.is_phi() && it.users().all(Inst::is_phi);
    let Some(phi) = value.as_inst().filter(is_new) else { return value };
    let stands_for_it = |other: &Inst| {
        let is_same =
            |(ours, from)| ours == phi.ty().poison() || other.incoming_from(from) == Some(ours);
        *other != phi && other.ty() == phi.ty() && phi.incoming().all(is_same)
    };
    let Some(sibling) = phi.block().phis().take(MOST_PHIS).find(stands_for_it) else {
        return value;
    };
    function.intersect(sibling, phi);
    function.replace_all_uses(phi, *sibling);
    function.erase(phi);
    *sibling
}
