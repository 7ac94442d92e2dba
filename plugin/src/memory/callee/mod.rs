//! Which bytes a function of this module reads, writes and frees, as GCC's ipa-modref records them.
//!
//! A summary is a list of touches. Each names its bytes as a span of a parameter or a global where it
//! can, and keeps the type tag of the access. It is made from the body when a call is first asked
//! about, and only for a body that no linker may replace. Which arguments escape, and whether the
//! result is a fresh block, LLVM has already inferred from the same bodies.
//!
//! Most functions report errors through a call that may do anything, and never return from there. So
//! a summary may cover only the paths that return. That is enough for a read, which does not run after
//! any other.

mod access;
mod extent;

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::extent::Extent;
use super::Memory;
use super::address::Span;
use super::effect::Actions;
use super::mobility::has_own_rules;
use crate::llvm::{Attributes, Block, Callee, Inst, Intrinsic, Opcode, Value};

/// A larger function seldom has a summary that rules anything out.
const MOST_BLOCKS: usize = 48;
const MOST_TOUCHES: usize = 32;
/// How many calls deep the bodies are read.
const MOST_DEPTH: u32 = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Base {
    Parameter(u32),
    Global(Value),
    Anywhere,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Read,
    Write,
    /// It frees the block, or moves it as `realloc` does.
    Release,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Touch {
    pub kind: Kind,
    pub base: Base,
    pub span: Span,
    /// The access whose type tag it has.
    pub typed_as: Option<Inst>,
}

#[derive(Default)]
pub struct ModRef {
    pub touches: Vec<Touch>,
    pub sets_errno: bool,
    /// A path that never returns may do anything besides.
    pub is_partial: bool,
}

/// `None` for a function that has no summary, or is still being read.
type Known = RefCell<FxHashMap<Callee, Option<Rc<ModRef>>>>;

impl Memory {
    /// The summary of the function that the call goes to.
    pub(super) fn mod_ref(self, call: Inst) -> Option<Rc<ModRef>> {
        self.mod_ref_within(call, MOST_DEPTH)
    }

    fn mod_ref_within(self, call: Inst, depth: u32) -> Option<Rc<ModRef>> {
        let callee = call.exact_callee().filter(|&callee| !self.llvm.is_own(callee))?;
        if has_own_rules(call) {
            return None;
        }
        self.llvm.with_notes(|known: &Known| {
            if let Some(summary) = known.borrow().get(&callee) {
                return summary.clone();
            }
            let depth = depth.checked_sub(1)?;
            known.borrow_mut().insert(callee, None);
            let reader = Reader { memory: self, callee, depth, found: ModRef::default() };
            let summary = reader.read_body().map(Rc::new);
            known.borrow_mut().insert(callee, summary.clone());
            summary
        })
    }
}

/// Collects the touches of one body. Each method gives `None` for code that may do anything.
struct Reader {
    memory: Memory,
    callee: Callee,
    depth: u32,
    found: ModRef,
}

impl Reader {
    fn read_body(mut self) -> Option<ModRef> {
        let blocks = reachable(self.callee.entry())?;
        let returning = returning(&blocks);
        for block in blocks.iter().filter(|block| returning.contains(block)) {
            self.read_block(*block)?;
        }
        let settled = self.found.touches.len();
        let mut others = blocks.iter().filter(|block| !returning.contains(block));
        if others.any(|&block| self.read_block(block).is_none()) {
            self.found.touches.truncate(settled);
            self.found.is_partial = true;
        }
        Some(self.found)
    }

    fn read_block(&mut self, block: Block) -> Option<()> {
        block.insts().try_for_each(|inst| self.read(inst))
    }

    fn read(&mut self, inst: Inst) -> Option<()> {
        let (memory, actions) = (self.memory, self.memory.actions(inst));
        if !actions.intersects(Actions::TOUCHES) {
            return Some(());
        } else if actions.contains(Actions::BARRIER) {
            return None;
        }
        let plain = [
            (Kind::Read, memory.location_read(inst)),
            (Kind::Write, memory.location_written(inst)),
        ];
        if plain.iter().all(|(_, location)| location.is_none()) {
            return inst.callee().and_then(|_| self.read_call(inst, actions));
        }
        let typed_as = inst.has_metadata("tbaa").then_some(inst);
        plain.into_iter().filter_map(|(kind, at)| Some((kind, at?))).try_for_each(|(kind, at)| {
            self.add_through(at.pointer, Span { offset: 0, size: at.size() }, kind, typed_as)
        })
    }

    fn read_call(&mut self, call: Inst, actions: Actions) -> Option<()> {
        use Intrinsic::{Assume, LifetimeEnd, LifetimeStart, NoAliasScopeDecl};
        if matches!(call.intrinsic(), Assume | LifetimeStart | LifetimeEnd | NoAliasScopeDecl) {
            return Some(());
        }
        let attributes = self.memory.llvm.attributes(call);
        if attributes.contains(Attributes::BY_VALUE_ARGUMENT) {
            self.add(Touch::anywhere(Kind::Read))?;
        }
        // An `invoke` may go on from a path of its callee that does not return.
        let is_enough = |it: &Rc<ModRef>| !it.is_partial || call.opcode() == Opcode::Call;
        match self.memory.mod_ref_within(call, self.depth).filter(is_enough) {
            Some(inner) => self.read_summary(call, &inner),
            None => self.read_attributes(call, actions, attributes),
        }
    }

    fn read_summary(&mut self, call: Inst, inner: &ModRef) -> Option<()> {
        self.found.sets_errno |= inner.sets_errno;
        self.found.is_partial |= inner.is_partial;
        inner.touches.iter().try_for_each(|&touch| match touch.base {
            Base::Parameter(index) => {
                self.add_through(call.operand(index), touch.span, touch.kind, touch.typed_as)
            }
            Base::Global(_) | Base::Anywhere => self.add(touch),
        })
    }

    fn read_attributes(&mut self, call: Inst, actions: Actions, said: Attributes) -> Option<()> {
        let llvm = self.memory.llvm;
        if actions.contains(Actions::SYNCHRONIZES)
            || said.contains(Attributes::WRITES_OTHER)
            || call.arguments().any(|it| it.ty().is_vector() || it.ty().is_aggregate())
        {
            return None;
        }
        self.found.sets_errno |= actions.contains(Actions::SETS_ERRNO);
        let released = llvm.freed_pointer(call).or_else(|| llvm.reallocated_pointer(call));
        if actions.contains(Actions::COPIES_ARGUMENT)
            || (said.contains(Attributes::READS_OTHER) && llvm.allocator_family(call).is_empty())
        {
            self.add(Touch::anywhere(Kind::Read))?;
        }
        for (index, argument) in (0..).zip(call.arguments()).filter(|it| it.1.ty().is_pointer()) {
            self.add_through(argument, Extent::UNBOUNDED, Kind::Read, None)?;
            if Some(argument) == released {
                self.add_through(argument, Extent::UNBOUNDED, Kind::Release, None)?;
            } else if actions.contains(Actions::WRITES) && call.may_write_through(index) {
                self.add_through(argument, Extent::UNBOUNDED, Kind::Write, None)?;
            }
        }
        Some(())
    }

    /// Adds a touch of these bytes, counted from the pointer.
    fn add_through(
        &mut self,
        pointer: Value,
        span: Span,
        kind: Kind,
        typed_as: Option<Inst>,
    ) -> Option<()> {
        let Extent { object, span } = Extent::of(self.memory.function, pointer, span);
        let base = match (0..).zip(self.callee.parameters()).find(|it| it.1 == object) {
            _ if self.memory.is_on_stack(object) => return Some(()),
            Some((index, _)) => Base::Parameter(index),
            None if object.is_global() => Base::Global(object),
            None => return self.add(Touch { typed_as, ..Touch::anywhere(kind) }),
        };
        self.add(Touch { kind, base, span, typed_as })
    }

    fn add(&mut self, touch: Touch) -> Option<()> {
        let covers = |known: &Touch| match (known.typed_as, touch.typed_as) {
            _ if (known.kind, known.base, known.span) != (touch.kind, touch.base, touch.span) => {
                false
            }
            (Some(theirs), Some(ours)) => self.memory.llvm.has_same_alias_tags(theirs, ours),
            (theirs, _) => theirs.is_none(),
        };
        if !self.found.touches.iter().any(covers) {
            self.found.touches.push(touch);
        }
        (self.found.touches.len() <= MOST_TOUCHES).then_some(())
    }
}

impl Touch {
    fn anywhere(kind: Kind) -> Self {
        Self { kind, base: Base::Anywhere, span: Extent::UNBOUNDED, typed_as: None }
    }
}

/// Nearest first, unless there are too many.
fn reachable(entry: Block) -> Option<Vec<Block>> {
    let (mut blocks, mut next) = (vec![entry], 0);
    while let Some(&block) = blocks.get(next) {
        next += 1;
        for successor in block.successors() {
            if blocks.len() > MOST_BLOCKS {
                return None;
            } else if !blocks.contains(&successor) {
                blocks.push(successor);
            }
        }
    }
    Some(blocks)
}

/// The blocks from which some path returns.
fn returning(blocks: &[Block]) -> FxHashSet<Block> {
    let mut found = FxHashSet::default();
    loop {
        let before = found.len();
        for &block in blocks.iter().rev() {
            let returns = block.terminator().opcode() == Opcode::Ret;
            if returns || block.successors().any(|next| found.contains(&next)) {
                found.insert(block);
            }
        }
        if found.len() == before {
            return found;
        }
    }
}
