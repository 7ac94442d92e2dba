//! Where `dde-combine<quick>` looks.
//!
//! LLVM's own passes find all that holds without assuming it round a loop, and scalar evolution all
//! there is to a counter. That leaves the other loop variables, and what can be assumed of one is what
//! holds at its start: that it equals another, or is in a range. A range is of use only to a test.

use smallvec::{SmallVec, smallvec};

use crate::cost::tuning::combine::LARGEST_FUNCTION;
use crate::llvm::{Block, Function, Inst, Opcode, Value};

/// How many values computed from a variable are followed in search of a test.
const MOST_FOLLOWED: usize = 12;

pub fn is_promising(function: Function) -> bool {
    let headers = function.loop_headers();
    !headers.is_empty()
        && function.insts().nth(LARGEST_FUNCTION.get()).is_none()
        && headers.into_iter().any(|header| has_promising_variable(function, header))
}

fn has_promising_variable(function: Function, header: Block) -> bool {
    let blocks = function.loop_blocks(header);
    let start_of = |phi: Inst| Some((phi, phi.incoming().find(|it| !blocks.contains(&it.1))?.0));
    let mut variables: SmallVec<[(Inst, Value); 8]> = header.phis().filter_map(start_of).collect();
    variables.retain(|&mut (phi, start)| !is_counter(phi, start));
    variables.iter().any(|&(phi, start)| {
        let is_bounded = start.is_constant() || start.as_inst().is_some_and(Inst::has_range_rule);
        let has_same_start = |other: Inst| other != phi && other.operands().any(|it| it == start);
        header.phis().any(has_same_start) || is_tested(phi, &blocks, start, is_bounded)
    })
}

/// Whether the loop decides anything by the variable that a fact about it could settle. One that is not
/// bounded can only be found equal to its start.
fn is_tested(phi: Inst, blocks: &[Block], start: Value, is_bounded: bool) -> bool {
    let mut followed: SmallVec<[Inst; MOST_FOLLOWED]> = smallvec![phi];
    let mut next = 0;
    while let Some(&value) = followed.get(next) {
        next += 1;
        for user in value.users().filter(|user| blocks.contains(&user.block())) {
            match user.opcode() {
                Opcode::ICmp if user.operands().any(|it| it == start) => return true,
                Opcode::ICmp | Opcode::Switch | Opcode::Br if is_bounded => return true,
                Opcode::Select if is_bounded && user.operand(0) == *value => return true,
                Opcode::Call if is_bounded && user.min_max_relation().is_some() => return true,
                _ if followed.len() == MOST_FOLLOWED || followed.contains(&user) => {}
                _ if user.is_phi()
                    || user.ty().int_width().is_some() && user.opcode().is_computation() =>
                {
                    followed.push(user)
                }
                _ => {}
            }
        }
    }
    false
}

/// Whether every way round the loop adds a constant to it.
fn is_counter(phi: Inst, start: Value) -> bool {
    let is_step = |step: Inst| {
        matches!(step.opcode(), Opcode::Add | Opcode::GetElementPtr)
            && step.operand(0) == *phi
            && step.operands().skip(1).all(Value::is_constant)
    };
    phi.operands().all(|next| next == start || next.as_inst().is_some_and(is_step))
}
