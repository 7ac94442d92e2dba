//! Frees the accesses to a `noalias` argument from the scopes that inlining into a loop gave them.
//!
//! Such a scope begins anew in each round, so nothing in it can be carried to the next. In Rust that
//! is every field that an inlined method of `&mut self` touches.

use rustc_hash::FxHashSet;

use super::region::MOST_BLOCKS;
use crate::analysis::budget::Budgeted;
use crate::llvm::{Block, Inst, Intrinsic, Opcode};
use crate::pass::context::{Context, describe};

/// Of the declarations among `insts`.
pub fn drop_idle(cx: &Context, insts: &[Inst]) -> Budgeted<()> {
    let declares =
        |it: &&Inst| it.opcode() == Opcode::Call && it.intrinsic() == Intrinsic::NoAliasScopeDecl;
    let mut too_large = FxHashSet::default();
    for &declaration in insts.iter().filter(declares) {
        let header = cx.function.loop_header(declaration.block());
        if too_large.contains(&header) {
            continue;
        }
        let blocks = cx.function.loop_blocks(declaration.block());
        if blocks.len() > MOST_BLOCKS {
            too_large.insert(header);
            continue;
        }
        for access in blocks.into_iter().flat_map(Block::insts) {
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
