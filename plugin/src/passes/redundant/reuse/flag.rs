//! The variables that say whether a result holds, and what it is.

use crate::llvm::{Block, Function, Inst, SsaVariable, Value};

pub fn true_value(near: Inst) -> Value {
    near.ty().integer(1).int(1)
}

/// The value, on entering `at`, of a variable that the `sources` set and the `kills` clear, both at
/// the ends of their blocks. A cleared one is zero, unless it `may_be_poison`.
pub fn reaching(
    function: Function,
    at: Block,
    kills: &[Block],
    sources: &[(Block, Value)],
    may_be_poison: bool,
) -> Value {
    let ty = sources[0].1.ty();
    let mut variable = SsaVariable::new(function, ty, "");
    let cleared = if may_be_poison { ty.poison() } else { ty.zero() };
    sources.iter().for_each(|&(block, value)| variable.define(block, value));
    kills.iter().for_each(|&block| variable.define(block, cleared));
    variable.at_entry(at)
}
