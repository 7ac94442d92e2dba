//! `dde-widen`: type promotion, for sign and zero extension elimination. An extension is redundant
//! if the value could have been wide from the start.
//!
//! A `sext` or `zext` is translated up through phis, and through additions that cannot overflow, to
//! the *leaves* where the narrow values are made. There it is mostly free: a load extends as it
//! reads, and a constant is just another constant. The whole *web* is then computed wide, and its
//! other users take the low bits, so no more registers are live than before.
//!
//! Each wide value is the extension of its narrow one, unless an addition overflowed; and then the
//! narrow one was poison, for which anything may stand.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::budget::Budgeted;
use crate::analysis::cfg::Cfg;
use crate::analysis::walk::small_closure;
use crate::cost::folding::{clears_high_half, is_free_extension};
use crate::cost::reserved;
use crate::cost::tuning::shared::SIZE;
use crate::cost::tuning::widening::{LEAST_GAIN, LEAST_SHARE};
use crate::llvm::{Builder, Function, Inst, Opcode, Type, Use, Value};
use crate::memory::{Hazards, Memory, Mobility};
use crate::pass::context::{Context, describe};
use crate::pass::entry::{Body, Entry, Pass, Promise};
use crate::pass::options::LATE;

pub const ENTRY: Entry = Entry {
    name: "dde-widen",
    about: "makes integers wide from the start, to spare their extensions",
    options: &[LATE],
    variants: &[("late", Promise::Nothing)],
    body: Body::Pass(Pass { budget: 400, allows_for: Hazards::empty(), run }),
};

const LARGEST_WEB: usize = 48;
const MOST_USES: usize = 64;

fn run(cx: &Context) -> Budgeted<()> {
    let cfg = &Cfg::new(cx.function);
    let extensions: Vec<Inst> =
        cfg.insts().filter(|inst| matches!(inst.opcode(), Opcode::SExt | Opcode::ZExt)).collect();
    let weight = |inst: Inst| match cfg.node_of(inst) {
        Some(node) if cx.may_grow() => cfg.frequency(node) + SIZE.get(),
        _ => 1.0,
    };
    let mut tried = FxHashSet::default();
    for extension in extensions {
        for signed in [false, true] {
            if extension.is_erased()
                || !extends(extension, signed)
                || is_free_extension(extension)
                || !tried.insert((extension.operand(0), signed))
            {
                continue;
            }
            let web = Web::above(cx.memory, cfg, extension, signed);
            cx.budget.spend(web.as_ref().map_or(LARGEST_WEB, |web| web.members().count()))?;
            let text = || {
                format!(
                    "removed a {} by making its operand wide from the start",
                    describe(extension)
                )
            };
            if let Some(web) = web.filter(|web| web.pays(weight))
                && !cx.awaits_vectoriser(extension.block())
                && !web.members().filter_map(Value::as_inst).any(|it| reserved::holds(it.block()))
                && cx.change("Widened", extension, text)
            {
                web.widen();
            }
        }
    }
    Ok(())
}

/// Whether an extension with this sign can stand for `inst`.
fn extends(inst: Inst, signed: bool) -> bool {
    match inst.opcode() {
        Opcode::SExt => signed,
        Opcode::ZExt => !signed || inst.extends_non_negative(),
        _ => false,
    }
}

struct Web {
    function: Function,
    memory: Memory,
    signed: bool,
    wide: Type,
    /// The phis and additions, which are computed anew.
    inner: Vec<Inst>,
    /// The instructions and arguments that feed them, which are extended.
    leaves: Vec<Value>,
}

impl Web {
    /// The web above an extension, if it can be widened.
    fn above(memory: Memory, cfg: &Cfg, extension: Inst, signed: bool) -> Option<Self> {
        let (function, narrow, wide) = (cfg.function, extension.operand(0), extension.ty());
        let is_in_registers =
            narrow.ty().int_width()? >= u8::BITS && function.is_register_width(wide.int_width()?);
        if !is_in_registers || narrow.is_constant() {
            return None;
        }
        let mut web =
            Self { function, memory, signed, wide, inner: Vec::new(), leaves: Vec::new() };
        let is_worth_a_look = |inst: Inst| inst.opcode() == Opcode::Load || web.looks_through(inst);
        narrow.as_inst().filter(|&inst| is_worth_a_look(inst))?;
        small_closure(&[narrow], LARGEST_WEB, |member| {
            has_room_for_casts(cfg, member).then_some(())?;
            let inner = member.as_inst().filter(|&inst| web.looks_through(inst));
            match inner {
                Some(inner) => web.inner.push(inner),
                None => web.leaves.push(member),
            }
            let operands = || inner.into_iter().flat_map(Inst::operands);
            // Extending an address that was made an integer takes an instruction.
            let is_address =
                |it: Value| it.is_constant() && it.as_int().is_none() && !it.is_undef();
            (!operands().any(is_address)).then(|| operands().filter(|it| !it.is_constant()))
        })?;
        Some(web)
    }

    /// An addition is worth widening only as the step of a variable.
    fn looks_through(&self, inst: Inst) -> bool {
        let steps_a_phi = || {
            inst.operand(1).as_int().is_some()
                && inst
                    .operand(0)
                    .as_inst()
                    .is_some_and(|from| from.is_phi() || from.opcode() == Opcode::Load)
        };
        (inst.is_phi() && inst.operand_count() as usize <= MOST_USES)
            || (inst.is_exact_sum(self.signed) && steps_a_phi())
    }

    fn members(&self) -> impl Iterator<Item = Value> {
        self.inner.iter().map(|inst| inst.value()).chain(self.leaves.iter().copied())
    }

    /// Whether widening saves more than it adds, when an instruction in a block weighs `weight`.
    fn pays(&self, weight: impl Fn(Inst) -> f64) -> bool {
        let mut saved = 0.0;
        for member in self.members() {
            let extensions = member.users().filter(|&user| self.is_extension(user));
            saved += extensions.filter(|&user| !is_free_extension(user)).map(&weight).sum::<f64>();
        }
        let costly = self.leaves.iter().filter(|&&leaf| !self.extends_for_free(leaf));
        let hottest = self.members().filter_map(Value::as_inst).map(&weight).fold(0.0, f64::max);
        saved > hottest * LEAST_SHARE.get()
            && costly.map(|&leaf| weight(self.point_after(leaf))).sum::<f64>()
                < saved * (1.0 - LEAST_GAIN.get())
    }

    /// Whether the wide value can stand for this user.
    fn is_extension(&self, user: Inst) -> bool {
        extends(user, self.signed) && user.ty().int_width() <= self.wide.int_width()
    }

    fn extends_for_free(&self, leaf: Value) -> bool {
        let Some(inst) = leaf.as_inst() else { return false };
        // The back end does not fold the extension if both widths leave the block.
        let leaves_narrow = || {
            inst.uses().any(|this| {
                this.incoming_block() == Some(inst.block()) && !self.inner.contains(&this.user())
            })
        };
        let folds = match inst.opcode() {
            Opcode::Load => self.memory.mobility(inst) == Mobility::Reader,
            Opcode::ZExt => true,
            Opcode::SExt => self.signed,
            _ => false,
        };
        (!self.signed && clears_high_half(inst)) || (folds && !leaves_narrow())
    }

    fn point_after(&self, value: Value) -> Inst {
        let point = match value.as_inst() {
            Some(phi) if phi.is_phi() => phi.block().first_insertion_point(),
            Some(inst) => inst.next(),
            None => self.function.entry().insts().find(|inst| !inst.is_static_alloca()),
        };
        point.expect("every member has room for a cast after it")
    }

    fn widen(&self) {
        let function = self.function;
        let extend =
            |value, before| Builder::before(function, before).resize(value, self.wide, self.signed);
        let uses: Vec<Vec<Use>> = self.members().map(|member| member.uses().collect()).collect();

        let mut wide: FxHashMap<Value, Value> = FxHashMap::default();
        for &leaf in &self.leaves {
            wide.insert(leaf, extend(leaf, self.point_after(leaf)));
        }
        let (phis, sums): (Vec<Inst>, Vec<Inst>) =
            self.inner.iter().partition(|inst| inst.is_phi());
        let wide_phis: Vec<Inst> =
            phis.iter().map(|phi| function.insert_phi(phi.block(), self.wide)).collect();
        wide.extend(phis.iter().zip(&wide_phis).map(|(phi, wide_phi)| (**phi, **wide_phi)));
        for sum in sums {
            let step = extend(sum.operand(1), sum);
            wide.insert(*sum, Builder::before(function, sum).add(wide[&sum.operand(0)], step));
        }
        for (phi, &wide_phi) in phis.iter().zip(&wide_phis) {
            for (value, from) in phi.incoming() {
                if wide_phi.incoming_from(from).is_none() {
                    // Extending a constant adds no instruction, so any place will do.
                    let known = wide.get(&value).copied();
                    let value = known.unwrap_or_else(|| extend(value, self.point_after(**phi)));
                    function.add_incoming(wide_phi, value, from);
                }
            }
        }

        for (member, uses) in self.members().zip(uses) {
            for this in uses.into_iter().filter(|this| !self.inner.contains(&this.user())) {
                self.redirect(this, member, wide[&member]);
            }
        }
        for &inst in &self.inner {
            function.take_name(wide[&inst], *inst);
            // A debugger reads only the low bits.
            for position in inst.debug_use_positions() {
                function.redirect_debug_uses(position, *inst, wide[&inst]);
            }
        }
        for &inst in &self.inner {
            function.erase(inst);
        }
    }

    /// Each truncation stands by its user, so that only the wide value passes between blocks.
    fn redirect(&self, this: Use, narrow: Value, wide: Value) {
        let (function, user) = (self.function, this.user());
        if self.is_extension(user) {
            let extended = Builder::before(function, user).resize(wide, user.ty(), false);
            function.replace_all_uses(user, extended);
            return function.erase(user);
        }
        let (from, before) = (this.incoming_block(), this.position());
        let is_beside_leaf = self.leaves.contains(&narrow)
            && narrow.as_inst().map_or(function.entry(), Inst::block) == before.block();
        if is_beside_leaf || user.operand(this.index()) != narrow {
            return;
        }
        let low_bits = Builder::before(function, before).resize(wide, narrow.ty(), false);
        // A phi must have one value for all the edges from a block.
        let same_edge = |&slot: &u32| from.is_none_or(|from| user.incoming_block(slot) == from);
        for slot in
            (0..user.operand_count()).filter(|&slot| user.operand(slot) == narrow).filter(same_edge)
        {
            function.set_operand(user, slot, low_bits);
        }
    }
}

/// Whether a cast can stand after the value's definition and before each of its uses.
fn has_room_for_casts(cfg: &Cfg, value: Value) -> bool {
    let has_room_after = value.as_inst().is_none_or(|inst| {
        !inst.is_terminator()
            && cfg.node_of(inst).is_some()
            && inst.block().first_insertion_point().is_some()
    });
    let is_known = |inst: Inst| inst.opcode() != Opcode::Unknown;
    has_room_after
        && value.uses().enumerate().all(|(count, this)| {
            let before = this.position();
            // Nothing may come between a `musttail` call and its `ret`.
            let returns_call = before.opcode() == Opcode::Ret
                && value.as_inst().is_some_and(|inst| inst.opcode() == Opcode::Call);
            count < MOST_USES && is_known(before) && !returns_call && cfg.node_of(before).is_some()
        })
}
