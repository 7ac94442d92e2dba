//! Frees the accesses to a `noalias` argument from the scopes that inlining into a loop gave them.
//!
//! Such a scope begins anew in each round, so nothing in it can be carried to the next. In Rust that
//! is every field that an inlined method of `&mut self` touches.

use super::region::MOST_BLOCKS;
use crate::llvm::{Block, Inst, Intrinsic, Opcode};
use crate::passes::context::{Context, describe};
use crate::view::budget::Budgeted;

/// Of the declarations among `insts`.
pub fn drop_idle(cx: &Context, insts: &[Inst]) -> Budgeted<()> {
    let declares =
        |it: &&Inst| it.opcode() == Opcode::Call && it.intrinsic() == Intrinsic::NoAliasScopeDecl;
    for &declaration in insts.iter().filter(declares) {
        let blocks = cx.function.loop_blocks(declaration.block());
        for access in
            blocks.iter().filter(|_| blocks.len() <= MOST_BLOCKS).copied().flat_map(Block::insts)
        {
            cx.budget.spend(1)?;
            let text = || format!("took a {} out of its noalias scopes", describe(access));
            if cx.memory.has_idle_scope(access, declaration) && cx.change("Unscoped", access, text)
            {
                cx.function.drop_alias_scopes(access);
            }
        }
    }
    Ok(())
}
