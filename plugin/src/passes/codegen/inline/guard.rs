//! A callee's guard: the short paths from its entry to a return that only read. A run that leaves the guard has
//! done nothing that can be seen, so the call may start from the entry again.

use crate::llvm::{Block, Callee, Inst, Opcode, Value};
use crate::memory::{Memory, is_hint, is_lifetime_marker};

/// The blocks of one path. With two ways on from each, this bounds the search.
const LONGEST_PATH: usize = 6;
/// The instructions of a block that are looked at, with those that become no code.
const LARGEST_BLOCK: usize = 32;

/// A block of the callee, and the guard that goes on from each of its successors.
pub struct Guard {
    pub block: Block,
    /// `None` where the call is needed.
    pub next: Vec<Option<Guard>>,
    /// About its machine instructions, and those of all below it.
    pub size: usize,
}

impl Guard {
    pub fn of(memory: Memory, callee: Callee, room: usize) -> Option<Self> {
        Self::from(memory, &mut Vec::new(), callee.blocks().next()?, room)
            // A label belongs to this copy of the callee, which the linker may drop.
            .filter(|_| !callee.blocks().any(Block::has_address_taken))
    }

    fn from(memory: Memory, path: &mut Vec<Block>, block: Block, room: usize) -> Option<Self> {
        if path.len() == LONGEST_PATH || path.contains(&block) {
            return None;
        }
        let mut size = 0;
        for (count, inst) in block.insts().enumerate().filter(|it| !is_left_out(it.1)) {
            size += usize::from(is_code(inst));
            (size <= room && count < LARGEST_BLOCK && may_copy(memory, inst)).then_some(())?;
        }
        path.push(block);
        let follow = |next| {
            let guard = Self::from(memory, path, next, room - size);
            guard.inspect(|it| size += it.size)
        };
        let next = Vec::from_iter(block.successors().map(follow));
        path.pop();
        (next.is_empty() || next.iter().any(Option::is_some)).then_some(Self { block, next, size })
    }

    /// The share of the runs that come here and then return within the guard.
    pub fn share(&self) -> f64 {
        let shares =
            Vec::from_iter(self.next.iter().map(|it| it.as_ref().map_or(0.0, Self::share)));
        match shares[..] {
            [then, otherwise] => {
                let taken = self.block.terminator().weight_of_true().unwrap_or(0.5);
                taken * then + (1.0 - taken) * otherwise
            }
            [only] => only,
            _ => 1.0,
        }
    }

    /// Whether some path still needs the call.
    pub fn is_partial(&self) -> bool {
        self.next.iter().any(|it| it.as_ref().is_none_or(Self::is_partial))
    }
}

/// Whether the copy does without it. Nothing that is copied uses a local.
pub fn is_left_out(inst: Inst) -> bool {
    inst.is_static_alloca() || is_lifetime_marker(inst) || is_hint(inst)
}

fn is_code(inst: Inst) -> bool {
    use Opcode::*;
    matches!(inst.opcode(), Load | ICmp | Add | Sub | And | Shl | LShr | AShr)
        || inst.condition().is_some()
}

/// Whether it does the same in any function, and the back end makes no choice of it whatever the caller passes.
/// So bits are masked only to be tested. No two tests are joined, since it might branch on a secret part.
fn may_copy(memory: Memory, inst: Inst) -> bool {
    use Opcode::*;
    let is_word = |value: Value| value.ty().is_pointer() || value.ty().range_width().is_some();
    // A local stays in the callee, and a truth value from the caller may be a joined test.
    let is_out_of_reach = |value: Value| match value.as_inst() {
        Some(inst) => inst.opcode() == Alloca,
        None => value.ty().int_width() == Some(1) && !value.is_constant(),
    };
    let is_tested = || inst.has_one_use() && inst.users().all(|it| it.opcode() == ICmp);
    let is_plain = match inst.opcode() {
        Br | Ret | Phi | InsertValue => true,
        Load => memory.is_value(inst),
        _ if !inst.operands().chain([*inst]).all(is_word) => false,
        GetElementPtr | ICmp | Add | Sub | Trunc | ZExt | PtrToInt | Freeze => true,
        SExt => inst.operand(0).ty().int_width() != Some(1),
        Shl | LShr | AShr => inst.operand(1).is_constant(),
        And => inst.operand(1).is_constant() && is_tested(),
        _ => false,
    };
    is_plain
        && (inst.operand_count() as usize) < LARGEST_BLOCK
        && !inst.operands().any(is_out_of_reach)
}
