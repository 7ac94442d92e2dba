//! The objects whose writes may be dead, and every access that bears on them.
//!
//! A *local* is an `alloca` or an allocation. Its uses list all who name it, and any plain write
//! that can only go to locals is a candidate. Any other address that a fill writes to is *foreign*:
//! there only the fills are candidates, and the accesses are those met on walking on from them.

use std::ops::Range;

use dde_graph::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::budget::{Budget, Budgeted};
use crate::analysis::cfg::Cfg;
use crate::llvm::{Function, Inst, Location, Opcode, PointerUse, Value};
use crate::memory::derivation::{Origins, derived_pointers, is_offset_from, points_only_to};
use crate::memory::visibility::Observers;
use crate::memory::{self, Memory};
use crate::pass::context::Context;
use crate::passes::dead::adce::steps::{Step, Steps, Then};

/// A local with more uses than this is treated as foreign.
const MOST_USES: u32 = 4000;
/// Beyond every offset and size that the boundary reports.
const FAR: i64 = 1 << 50;

/// Offsets from an object's base.
pub type Bytes = Range<i64>;

/// In the order in which they happen within one instruction.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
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

pub struct Access {
    pub step: Step,
    pub kind: Kind,
    pub bytes: Bytes,
    /// Whether it accesses all of `bytes`, and not just some of them.
    pub is_exact: bool,
}

impl Access {
    pub fn is_candidate(&self) -> bool {
        matches!(self.kind, Kind::Write | Kind::Clear)
    }
}

pub struct Object {
    pub base: Value,
    pub extent: Bytes,
    /// In the order of their steps.
    pub accesses: Vec<Access>,
    /// The edge on which a `calloc` has given null.
    pub failure: Option<(Node, Node)>,
    pub removable_origin: Option<Inst>,
    /// The lifetime markers and calls to `free`.
    pub life_markers: Vec<Inst>,
    /// Whether plain loads and stores are all that can get at it.
    pub is_private: bool,
}

impl Object {
    fn new(base: Value, extent: Bytes) -> Self {
        Self {
            base,
            extent,
            accesses: Vec::new(),
            failure: None,
            removable_origin: None,
            life_markers: Vec::new(),
            is_private: false,
        }
    }

    fn add_whole(&mut self, step: Step, kind: Kind) {
        let bytes = self.extent.clone();
        self.accesses.push(Access { step, kind, bytes, is_exact: true });
    }

    fn add(&mut self, function: Function, step: Step, kind: Kind, at: Location) {
        let (base, offset) = function.base_and_offset(at.pointer);
        let (bytes, is_exact) = match at.size() {
            _ if base != self.base => (self.extent.clone(), false),
            Some(size) => (offset..offset + size as i64, true),
            None => (offset..self.extent.end, false),
        };
        self.accesses.push(Access { step, kind, bytes, is_exact });
    }

    fn after_candidates(&self, steps: &Steps) -> Vec<Step> {
        let candidates = self.accesses.iter().filter(|access| access.is_candidate());
        candidates.filter_map(|access| steps.after(access.step)).collect()
    }
}

/// If `is_quick`, it leaves the plain stores to a local that escapes to LLVM's own passes.
pub fn find(cx: &Context, cfg: &Cfg, steps: &Steps, is_quick: bool) -> Budgeted<Vec<Object>> {
    let (function, memory, budget) = (cx.function, cx.memory, &cx.budget);
    let mut locals = Vec::new();
    let origins = Origins::default();
    for &step in &steps.origins {
        let origin = steps.inst(step);
        let uses = memory.pointer_uses(*origin, MOST_USES);
        budget.spend(uses.as_ref().map_or(MOST_USES as usize, Vec::len))?;
        let Some(uses) = uses else { continue };
        let is_left_to_llvm = is_quick
            && uses.iter().any(|this| this.escapes)
            && !uses.iter().any(|this| memory.is_fill(this.user))
            && memory.location_cleared(origin).is_none();
        if !is_left_to_llvm && !origins.may_be_many(cfg, steps.node(step), &uses) {
            locals.push((origin, uses));
        }
    }

    let bases = locals.iter().map(|(origin, _)| origin.value()).collect();
    let finder = Finder { memory, cfg, steps, budget, locals: bases };
    let mut objects = Vec::new();
    for (origin, uses) in &locals {
        objects.push(finder.local(*origin, uses)?);
    }

    let mut foreign: Vec<Object> = Vec::new();
    let mut index_of = FxHashMap::default();
    for &step in &steps.fills {
        let Some(to) = memory.location_written(steps.inst(step)) else { continue };
        if to.size().is_some() && !points_only_to(to.pointer, &finder.locals) {
            let base = function.base_and_offset(to.pointer).0;
            let index = *index_of.entry(base).or_insert(foreign.len());
            if index == foreign.len() {
                foreign.push(Object::new(base, -FAR..FAR));
            }
            foreign[index].add(function, step, Kind::Write, to);
        }
    }
    for object in &mut foreign {
        finder.walk_from_fills(object)?;
    }

    objects.append(&mut foreign);
    for object in &mut objects {
        object.accesses.sort_by_key(|access| (access.step, access.kind));
    }
    Ok(objects)
}

struct Finder<'a> {
    memory: Memory,
    cfg: &'a Cfg,
    steps: &'a Steps,
    budget: &'a Budget,
    locals: FxHashSet<Value>,
}

impl Finder<'_> {
    fn local(&self, origin: Inst, uses: &[PointerUse]) -> Budgeted<Object> {
        let (function, memory, base) = (self.cfg.function, self.memory, *origin);
        let size = memory.exact_size(base);
        let mut object = Object::new(base, 0..size.map_or(FAR, |size| size.min(FAR as u64) as i64));
        object.removable_origin = Some(origin)
            .filter(|&it| it.opcode() == Opcode::Alloca || memory::is_ordinary_call(it));
        if let Some(cleared) = memory.location_cleared(origin) {
            let step = self.steps.of(origin).expect("an allocation concerns memory");
            object.add(function, step, Kind::Clear, cleared);
            object.failure = self.cfg.null_check(origin).map(|(_, to)| (self.steps.node(step), to));
        }

        let derived = derived_pointers(origin, uses);
        let is_derived = |at: &Location| derived.contains(&at.pointer);
        let mut named: Vec<Step> =
            uses.iter().filter_map(|this| self.steps.of(this.user)).collect();
        named.sort_unstable();
        named.dedup();
        let mut opaque = Vec::new();
        for step in named {
            let inst = self.steps.inst(step);
            match memory.plain_accesses(inst) {
                (None, None) if memory.marks_life_of(inst, origin) => {
                    object.life_markers.push(inst);
                    object.add_whole(step, Kind::End);
                }
                (None, None) => opaque.push(step),
                (from, to) => {
                    if let Some(from) = from.filter(is_derived) {
                        object.add(function, step, Kind::Read, from);
                    }
                    if let Some(to) =
                        to.filter(|to| is_derived(to) && points_only_to(to.pointer, &self.locals))
                    {
                        object.add(function, step, Kind::Write, to);
                    }
                }
            }
        }
        if !object.accesses.iter().any(Access::is_candidate) {
            return Ok(object);
        }

        let escapes = uses.iter().any(|this| this.escapes);
        object.is_private = !escapes && opaque.is_empty();
        for step in opaque {
            if memory.may_read(self.steps.inst(step), base, self.budget)? {
                object.add_whole(step, Kind::Read);
            }
        }
        if escapes {
            self.add_observers(&mut object)?;
        }
        Ok(object)
    }

    /// Adds the first observer on each path from a write. Later ones would find nothing new live.
    fn add_observers(&self, object: &mut Object) -> Budgeted<()> {
        let Self { memory, cfg, steps, budget, .. } = *self;
        let base = object.base;
        let observers = Observers::of(memory, cfg, budget, base)?;
        let ends: FxHashSet<Inst> = object.life_markers.iter().copied().collect();
        let starts = object.after_candidates(steps);
        let visit = |step| {
            let (inst, node) = (steps.inst(step), steps.node(step));
            if ends.contains(&inst) {
                return Ok(Then::Stop);
            }
            let is_named = || {
                memory.location_read(inst).is_some_and(|from| is_offset_from(from.pointer, base))
            };
            if observers.is_exposed_at(node, inst)
                || (!is_named() && observers.may_read_at(node, inst)?)
            {
                object.add_whole(step, Kind::Observe);
                return Ok(Then::Stop);
            }
            Ok(Then::GoOn)
        };
        steps.walk(cfg, budget, starts, |_, _| true, visit)
    }

    /// Adds the accesses to a foreign object between each fill and the first observer after it.
    fn walk_from_fills(&self, object: &mut Object) -> Budgeted<()> {
        let Self { memory, cfg, steps, budget, .. } = *self;
        let (function, base) = (cfg.function, object.base);
        let observers = Observers::of(memory, cfg, budget, base)?;
        let fills: FxHashSet<Step> = object.accesses.iter().map(|access| access.step).collect();
        let is_inside = |at: &Location| {
            function.base_and_offset(at.pointer).0 == base || is_offset_from(at.pointer, base)
        };
        let starts = object.after_candidates(steps);
        let visit = |step| {
            let (inst, node) = (steps.inst(step), steps.node(step));
            let (from, to) = memory.plain_accesses(inst);
            let from = from.filter(is_inside);
            if (step == steps.first_in(node) && observers.is_rebound_in(node))
                || observers.is_exposed_at(node, inst)
                || (from.is_none() && observers.may_read_at(node, inst)?)
            {
                object.add_whole(step, Kind::Observe);
                return Ok(Then::Stop);
            }
            if let Some(from) = from {
                object.add(function, step, Kind::Read, from);
            }
            if let Some(to) = to.filter(|to| !fills.contains(&step) && is_inside(to)) {
                object.add(function, step, Kind::Overwrite, to);
            }
            Ok(Then::GoOn)
        };
        steps.walk(cfg, budget, starts, |_, _| true, visit)
    }
}
