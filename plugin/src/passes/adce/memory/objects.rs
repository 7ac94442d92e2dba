//! The objects whose writes may be dead, and every access that bears on them.
//!
//! A *local* is an `alloca` or an allocation. Its uses list all who name it, and any plain write
//! that can only go to locals is a candidate. Any other address that a fill writes to is *foreign*:
//! there only the fills are candidates, and the accesses are those met on walking on from them.

use std::ops::Range;

use cranelift_entity::{EntityRef, EntitySet};
use dde_graph::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use super::super::control::retreating_edges;
use super::covers::Cover;
use super::empty_edges;
use super::observers::Observers;
use super::steps::{Step, Steps, Then, is_fill};
use crate::budget::{Budget, Budgeted};
use crate::cfg::Cfg;
use crate::legality::{self, Mobility, mobility};
use crate::llvm::{Access, Function, Inst, Location, Opcode, PointerUse, Value};

/// A local with more uses than this is treated as foreign.
const MOST_USES: u32 = 4000;
/// The most phis, selects and offsets between a write and the objects that it may go to.
const MOST_DERIVATIONS: usize = 32;
/// Beyond every offset and size that the boundary reports.
const FAR: i64 = 1 << 50;

/// Offsets from an object's base.
pub type Bytes = Range<i64>;

/// In the order in which they happen within one instruction.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// A use that is live in any case.
    Observe,
    /// A use that is live if its instruction is.
    Read,
    /// A write that goes unless a live use needs it.
    Write,
    /// The zeros of a `calloc`.
    Clear,
    /// A write that stays in any case.
    Overwrite,
    /// The contents become undefined.
    End,
}

pub struct Touch {
    pub step: Step,
    pub effect: Effect,
    pub bytes: Bytes,
    /// Whether it accesses all of `bytes`, and not just some of them.
    pub is_exact: bool,
    /// The access, if its offset varies.
    pub varying: Option<Location>,
}

impl Touch {
    pub fn is_candidate(&self) -> bool {
        matches!(self.effect, Effect::Write | Effect::Clear)
    }
}

pub struct Object {
    pub base: Value,
    pub extent: Bytes,
    /// In the order of their steps.
    pub touches: Vec<Touch>,
    pub covers: Vec<Cover>,
    /// Reads that may take what these writes left, besides what reaches their own bytes.
    pub fed_by_loops: Vec<(Inst, Vec<Inst>)>,
    pub removable_origin: Option<Inst>,
    /// The lifetime markers and calls to `free`.
    pub companions: Vec<Inst>,
    /// Whether plain loads and stores are all that can get at it.
    pub is_private: bool,
}

impl Object {
    fn new(base: Value, extent: Bytes) -> Self {
        Self {
            base,
            extent,
            touches: Vec::new(),
            covers: Vec::new(),
            fed_by_loops: Vec::new(),
            removable_origin: None,
            companions: Vec::new(),
            is_private: false,
        }
    }

    fn touch_all(&mut self, step: Step, effect: Effect) {
        let bytes = self.extent.clone();
        self.touches.push(Touch { step, effect, bytes, is_exact: true, varying: None });
    }

    fn touch(&mut self, function: Function, step: Step, effect: Effect, at: Location) {
        let (base, offset) = function.base_and_offset(at.pointer);
        let (bytes, varying) = match at.size() {
            _ if base != self.base => (self.extent.clone(), Some(at)),
            Some(size) => (offset..offset + size as i64, None),
            None => (offset..self.extent.end, None),
        };
        let is_exact = varying.is_none() && at.size().is_some();
        self.touches.push(Touch { step, effect, bytes, is_exact, varying });
    }

    fn after_candidates(&self, steps: &Steps) -> Vec<Step> {
        let candidates = self.touches.iter().filter(|touch| touch.is_candidate());
        candidates.filter_map(|touch| steps.after(touch.step)).collect()
    }
}

/// The bytes that a `calloc` of constant size clears.
pub fn cleared_size(function: Function, inst: Inst) -> Option<u64> {
    if !legality::is_ordinary_call(inst) || !function.is_replaceable_calloc(inst) {
        return None;
    }
    Location::new(*inst, function.object_size(*inst), None).size()
}

/// If `is_quick`, it leaves the plain stores to a local that escapes to LLVM's own passes.
pub fn find(cfg: &Cfg, steps: &Steps, is_quick: bool, budget: &Budget) -> Budgeted<Vec<Object>> {
    let function = cfg.function;
    let mut locals = Vec::new();
    let mut in_cycle = None;
    for &step in &steps.origins {
        let origin = steps.inst(step);
        let uses = function.pointer_uses(*origin, MOST_USES);
        budget.spend(uses.as_ref().map_or(MOST_USES as usize, Vec::len))?;
        let Some(uses) = uses else { continue };
        // Made in a loop, it is many objects, and a phi or an escape may keep an earlier one.
        let may_be_many = steps.node(step) != cfg.entry()
            && uses.iter().any(|this| this.escapes || this.user.is_phi())
            && in_cycle.get_or_insert_with(|| maybe_in_cycle(cfg)).contains(steps.node(step));
        let is_hopeless = is_quick
            && uses.iter().any(|this| this.escapes)
            && !uses.iter().any(|this| is_fill(this.user))
            && cleared_size(function, origin).is_none();
        if !may_be_many && !is_hopeless {
            locals.push((origin, uses));
        }
    }

    let bases = locals.iter().map(|(origin, _)| origin.value()).collect();
    let finder = Finder { cfg, steps, budget, locals: bases };
    let mut objects = Vec::new();
    for (origin, uses) in &locals {
        objects.push(finder.local(*origin, uses)?);
    }

    let mut foreign: Vec<Object> = Vec::new();
    let mut index_of = FxHashMap::default();
    for &step in &steps.fills {
        let Some(to) = function.location_written(steps.inst(step)) else { continue };
        if to.size().is_some() && !finder.points_only_to_locals(to.pointer) {
            let base = function.base_and_offset(to.pointer).0;
            let index = *index_of.entry(base).or_insert(foreign.len());
            if index == foreign.len() {
                foreign.push(Object::new(base, -FAR..FAR));
            }
            foreign[index].touch(function, step, Effect::Write, to);
        }
    }
    for object in &mut foreign {
        finder.walk_from_fills(object)?;
    }

    objects.append(&mut foreign);
    for object in &mut objects {
        object.touches.sort_by_key(|touch| (touch.step, touch.effect));
    }
    Ok(objects)
}

/// The nodes that lie between the ends of a retreating edge, as every node of a cycle does.
fn maybe_in_cycle(cfg: &Cfg) -> EntitySet<Node> {
    let mut last_source = vec![None; cfg.len()];
    retreating_edges(cfg).for_each(|(from, to)| last_source[to.index()] = Some(from));
    let (mut nodes, mut until) = (EntitySet::new(), None);
    for node in cfg.nodes() {
        until = until.max(last_source[node.index()]);
        if Some(node) <= until {
            nodes.insert(node);
        }
    }
    nodes
}

/// Whether `pointer` is `base` plus offsets.
fn is_offset_from(pointer: Value, base: Value) -> bool {
    let parent = |pointer: &Value| {
        pointer
            .as_inst()
            .filter(|inst| inst.opcode() == Opcode::GetElementPtr)
            .map(|offset| offset.operand(0))
    };
    std::iter::successors(Some(pointer), parent).take(MOST_DERIVATIONS).any(|at| at == base)
}

/// What a plain load or copy reads, and what a plain store or fill writes.
pub fn plain_accesses(function: Function, inst: Inst) -> (Option<Location>, Option<Location>) {
    match mobility(inst) {
        Mobility::Reader | Mobility::Writer => {
            (function.location_read(inst), function.location_written(inst))
        }
        Mobility::Pure | Mobility::Pinned => (None, None),
    }
}

struct Finder<'a> {
    cfg: &'a Cfg,
    steps: &'a Steps,
    budget: &'a Budget,
    locals: FxHashSet<Value>,
}

impl Finder<'_> {
    fn local(&self, origin: Inst, uses: &[PointerUse]) -> Budgeted<Object> {
        let (function, base) = (self.cfg.function, *origin);
        let is_alloca = origin.opcode() == Opcode::Alloca;
        // An allocator may give more than it was asked for.
        let size = function.object_size(base).filter(|_| is_alloca);
        let mut object = Object::new(base, 0..size.map_or(FAR, |size| size.min(FAR as u64) as i64));
        object.removable_origin =
            Some(origin).filter(|&o| is_alloca || legality::is_ordinary_call(o));

        if let Some(size) = cleared_size(function, origin) {
            let step = self.steps.of(origin).expect("an allocation concerns memory");
            object.touch(function, step, Effect::Clear, Location::new(base, Some(size), None));
            // Where the allocation has failed, there is nothing to read.
            for exit in empty_edges::find(self.cfg, origin, self.budget)? {
                let bytes = object.extent.clone();
                object.covers.push(Cover { exit, bytes, writes: Vec::new() });
            }
        }

        let users: FxHashSet<Value> = uses.iter().map(|this| *this.user).collect();
        // A loaded pointer is no offset from the object, though its load is a user.
        let is_derived = |at: &Location| {
            at.pointer == base
                || (users.contains(&at.pointer)
                    && at.pointer.as_inst().is_some_and(|inst| inst.opcode() != Opcode::Load))
        };
        let mut named: Vec<Step> =
            uses.iter().filter_map(|this| self.steps.of(this.user)).collect();
        named.sort_unstable();
        named.dedup();
        let mut opaque = Vec::new();
        for step in named {
            let inst = self.steps.inst(step);
            match plain_accesses(function, inst) {
                (None, None) if self.ends_life(inst, origin) => {
                    object.companions.push(inst);
                    object.touch_all(step, Effect::End);
                }
                (None, None) => opaque.push(step),
                (from, to) => {
                    if let Some(from) = from.filter(is_derived) {
                        object.touch(function, step, Effect::Read, from);
                    }
                    if let Some(to) =
                        to.filter(|to| is_derived(to) && self.points_only_to_locals(to.pointer))
                    {
                        object.touch(function, step, Effect::Write, to);
                    }
                }
            }
        }
        if !object.touches.iter().any(Touch::is_candidate) {
            return Ok(object);
        }

        let escapes = uses.iter().any(|this| this.escapes);
        object.is_private = !escapes && opaque.is_empty();
        for step in opaque {
            let inst = self.steps.inst(step);
            self.budget.spend(Budget::ALIAS_QUERY)?;
            if legality::is_barrier(inst)
                || function.access_to(inst, Location::whole_object(base)).contains(Access::READS)
            {
                object.touch_all(step, Effect::Read);
            }
        }
        if escapes {
            self.add_observers(&mut object)?;
        }
        Ok(object)
    }

    fn ends_life(&self, inst: Inst, origin: Inst) -> bool {
        let function = self.cfg.function;
        if origin.opcode() == Opcode::Alloca {
            return function.object_marked(inst) == Some(*origin);
        }
        legality::is_ordinary_call(inst)
            && function.freed_pointer(inst) == Some(*origin)
            && function.allocator_family(inst) == function.allocator_family(origin)
    }

    /// Whether the pointer comes from tracked locals alone, each of which then sees its accesses.
    fn points_only_to_locals(&self, pointer: Value) -> bool {
        let (mut seen, mut next) = (vec![pointer], 0);
        while let Some(&value) = seen.get(next) {
            next += 1;
            let Some(inst) = value.as_inst() else { return false };
            let sources = match inst.opcode() {
                _ if self.locals.contains(&value) => continue,
                Opcode::GetElementPtr => 0..1,
                Opcode::Select => 1..3,
                Opcode::Phi => 0..inst.operand_count(),
                _ => return false,
            };
            for source in sources.map(|index| inst.operand(index)) {
                if seen.len() == MOST_DERIVATIONS {
                    return false;
                } else if !seen.contains(&source) {
                    seen.push(source);
                }
            }
        }
        true
    }

    /// Adds the first observer on each path from a write. Later ones would find nothing new live.
    fn add_observers(&self, object: &mut Object) -> Budgeted<()> {
        let Self { cfg, steps, budget, .. } = *self;
        let (function, base) = (cfg.function, object.base);
        let observers = Observers::of_local(cfg, steps, budget, base)?;
        let ends: FxHashSet<Inst> = object.companions.iter().copied().collect();
        let starts = object.after_candidates(steps);
        let visit = |step| {
            let inst = steps.inst(step);
            if ends.contains(&inst) {
                return Ok(Then::Stop);
            }
            let is_named = || {
                function.location_read(inst).is_some_and(|from| is_offset_from(from.pointer, base))
            };
            if observers.is_exposed_at(step) || (!is_named() && observers.may_read_at(step)?) {
                object.touch_all(step, Effect::Observe);
                return Ok(Then::Stop);
            }
            Ok(Then::GoOn)
        };
        steps.walk(cfg, budget, starts, |_, _| true, visit)
    }

    /// Adds the accesses to a foreign object between each fill and the first observer after it.
    fn walk_from_fills(&self, object: &mut Object) -> Budgeted<()> {
        let Self { cfg, steps, budget, .. } = *self;
        let (function, base) = (cfg.function, object.base);
        let observers = Observers::of_pointer(cfg, steps, budget, base)?;
        let fills: FxHashSet<Step> = object.touches.iter().map(|touch| touch.step).collect();
        let is_inside = |at: &Location| {
            function.base_and_offset(at.pointer).0 == base || is_offset_from(at.pointer, base)
        };
        let starts = object.after_candidates(steps);
        let visit = |step| {
            let (from, to) = plain_accesses(function, steps.inst(step));
            let from = from.filter(is_inside);
            if observers.is_exposed_at(step) || (from.is_none() && observers.may_read_at(step)?) {
                object.touch_all(step, Effect::Observe);
                return Ok(Then::Stop);
            }
            if let Some(from) = from {
                object.touch(function, step, Effect::Read, from);
            }
            // A loop may also write through a phi, which scalar evolution sees through.
            let may_be_inside = |to: &Location| {
                is_inside(to) || to.pointer.underlying_object().as_inst().is_some_and(Inst::is_phi)
            };
            if let Some(to) = to.filter(|to| !fills.contains(&step) && may_be_inside(to)) {
                object.touch(function, step, Effect::Overwrite, to);
            }
            Ok(Then::GoOn)
        };
        steps.walk(cfg, budget, starts, |_, _| true, visit)
    }
}
