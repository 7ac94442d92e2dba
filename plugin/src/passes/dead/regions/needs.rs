//! What needs the results of a region, and which values on the way there can follow it.

use rustc_hash::FxHashSet;

use crate::analysis::budget::Budgeted;
use crate::analysis::walk::closure;
use crate::llvm::{Inst, Intrinsic, Opcode, Use, Value};
use crate::memory::masks::is_marked;
use crate::pass::context::Context;
use crate::passes::dead::selects::NEW_BRANCHES;

/// The most values outside a region that follow it.
const MOST_FOLLOWERS: usize = 32;
/// The most uses that a region sinks towards.
const MOST_USES: usize = 64;

pub struct Needs {
    /// The values that are computed from the members of the region.
    pub followers: Vec<Inst>,
    /// The uses, by anything else, of a member or a follower.
    pub uses: Vec<Use>,
}

/// A use matters only if the condition has this value.
#[derive(Clone, Copy, PartialEq)]
pub struct Gate {
    pub condition: Value,
    pub is_open_if: bool,
}

impl Gate {
    /// The gate of a side of a select, or of an operand of a logical `and` or `or`.
    pub fn of(this: Use) -> Option<Self> {
        let user = this.user();
        let is_open_if = match (user.opcode(), this.index()) {
            (Opcode::Select, 1) | (Opcode::And, _) => true,
            (Opcode::Select, 2) | (Opcode::Or, _) => false,
            _ => return None,
        };
        let condition = user.operand(Self::condition_index(this));
        (condition.ty().int_width() == Some(1) && condition != user.operand(this.index()))
            .then_some(Self { condition, is_open_if })
    }

    /// Which operand of the user is the condition.
    pub fn condition_index(this: Use) -> u32 {
        u32::from(this.index() == 0)
    }

    fn may_branch(self, cx: &Context) -> bool {
        cx.options.is_on(&NEW_BRANCHES) || is_marked(cx.function, self.condition)
    }
}

impl Needs {
    /// With `to_gates`, nothing follows past a gate that may become a branch.
    pub fn of(cx: &Context, members: &[Inst], to_gates: bool) -> Budgeted<Option<Self>> {
        let (mut followers, mut uses) = (Vec::new(), Vec::new());
        let is_member = FxHashSet::from_iter(members.iter().copied());
        let mut worklist = members.to_vec();
        while let Some(value) = worklist.pop() {
            for this in value.uses().filter(|this| !is_member.contains(&this.user())) {
                cx.budget.spend(1)?;
                let user = this.user();
                let may_follow = cx.memory.is_value(user) || user.intrinsic() == Intrinsic::Assume;
                if !may_follow || to_gates && Gate::of(this).is_some_and(|it| it.may_branch(cx)) {
                    uses.push(this);
                } else if followers.len() == MOST_FOLLOWERS {
                    return Ok(None);
                } else if !followers.contains(&user) {
                    followers.push(user);
                    worklist.push(user);
                }
            }
        }
        // A select that follows for one operand needs the others as any follower does.
        uses.retain(|this| !followers.contains(&this.user()));
        Ok((uses.len() <= MOST_USES).then_some(Self { followers, uses }))
    }

    /// The followers that some of the uses depend on.
    pub fn followers_for(&self, uses: &[Use]) -> Vec<Inst> {
        let follower = |value: Value| value.as_inst().filter(|it| self.followers.contains(it));
        let used = uses.iter().filter_map(|it| follower(it.user().operand(it.index())));
        closure(used, MOST_FOLLOWERS, |inst| inst.operands().filter_map(follower))
            .expect("all are followers")
    }
}
