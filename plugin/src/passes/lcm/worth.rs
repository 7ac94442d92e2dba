//! What an occurrence is worth in machine instructions.
//!
//! Alone it is often worth less than one: x86 folds a load into its user, and overwrites an operand
//! so that a value which must survive needs a copy. But removing it may expose a *chain* of users
//! that have twins beside the source, and those are counted here so that the first link pays.

use smallvec::{SmallVec, smallvec};

use super::address;
use super::expression::{self, Occurrence};
use super::region::{Region, START};
use crate::cfg::Cfg;
use crate::cost;
use crate::legality::{self, Mobility};
use crate::llvm::{Effects, Function, Inst, Opcode, Value};

const LONGEST_CHAIN: usize = 12;
const MOST_USERS: usize = 8;
/// The back end folds a load into a user at most about this far below it.
const FOLDING_DISTANCE: usize = 12;

/// Each figure is for one execution.
pub struct Worth {
    /// What goes when the occurrence and its chain go.
    pub saved: f64,
    /// What computing them elsewhere costs.
    pub inserted: f64,
    /// What each source costs more when its value must outlive its own users, by visit.
    pub kept: Vec<f64>,
    /// The occurrence is the last user of a value, whose register its own result can take over.
    pub frees_register: bool,
    /// The chain goes on with something that may trap, which could not follow a speculated link.
    pub needs_anticipation: bool,
}

impl Worth {
    /// Every instruction counts as one.
    pub fn nominal(region: &Region) -> Self {
        let kept = vec![0.0; region.visits.len()];
        Self { saved: 1.0, inserted: 1.0, kept, frees_register: true, needs_anticipation: false }
    }

    pub fn of(cfg: &Cfg, occurrence: &Occurrence, region: &Region, links: Links) -> Self {
        let (function, inst) = (cfg.function, occurrence.inst);
        let own = cost::of(function, inst);
        if occurrence.opcode == Opcode::Store {
            return Self::nominal(region);
        }
        let passed =
            region.writers.iter().filter(|(visit, _)| region.visits[*visit].is_partially_available);
        let writers: Vec<Inst> =
            passed.map(|&(_, writer)| writer).filter(|inst| !inst.is_erased()).collect();

        let mut worth = Self {
            saved: f64::MIN,
            inserted: own,
            kept: vec![0.0; region.visits.len()],
            frees_register: frees_register(occurrence),
            needs_anticipation: false,
        };
        for (visit, source) in region.sources() {
            let mut chain =
                Chain::follow(cfg, occurrence, address::content_of(source), region, &writers);
            let may_trap = |link: &(Inst, Value)| !function.is_safe_to_speculate(link.0, None);
            let harmless = 1 + chain.links[1..].iter().take_while(|link| !may_trap(link)).count();
            if links == Links::Harmless {
                chain.links.truncate(harmless);
            }
            let best = chain.best_beginning(function);
            worth.kept[visit] = best.kept;
            if best.saved > worth.saved {
                let links = &chain.links[..best.length];
                worth.saved = best.saved;
                worth.inserted = links.iter().map(|link| cost::of(function, link.0)).sum();
                worth.needs_anticipation = best.length > harmless;
            }
        }
        worth
    }
}

/// Which users count as links of a chain.
#[derive(Clone, Copy, PartialEq)]
pub enum Links {
    All,
    /// Only those that cannot trap.
    Harmless,
}

/// The first links of a chain, as if it ended there.
#[derive(Default)]
struct Beginning {
    length: usize,
    saved: f64,
    kept: f64,
}

/// Instructions of the occurrence's block, each with the value that will stand for it.
struct Chain {
    links: SmallVec<[(Inst, Value); 4]>,
}

impl Chain {
    fn follow(
        cfg: &Cfg,
        occurrence: &Occurrence,
        source: Value,
        region: &Region,
        writers: &[Inst],
    ) -> Self {
        let (function, first) = (cfg.function, occurrence.inst);
        let is_above_region = |value: Value| {
            let home = value.as_inst().and_then(|inst| cfg.node_of(inst));
            let is_passed = |visit: &super::region::Visit| !visit.edges.is_empty();
            !region.visits.iter().any(|visit| Some(visit.node) == home && is_passed(visit))
        };
        let is_unclobbered = |reader: Inst| {
            let between = reader.preceding().take_while(|&inst| inst != first);
            let mut all = between.take(FOLDING_DISTANCE).chain(writers.iter().copied());
            !all.any(|inst| legality::clobbers(function, inst, reader))
        };
        let home = cfg.block(region.visits[START].node);

        let mut chain = Self { links: smallvec![(first, source)] };
        let mut next = 0;
        while let Some(&(link, twin)) = chain.links.get(next) {
            next += 1;
            for user in link.users().take(MOST_USERS) {
                if chain.links.len() == LONGEST_CHAIN
                    || user.block() != home
                    || is_condition(user)
                    || chain.twin_of(*user).is_some()
                {
                    continue;
                }
                let mobility = legality::mobility(user);
                let twins = user.operands().map(|operand| {
                    chain.twin_of(operand).or_else(|| is_above_region(operand).then_some(operand))
                });
                let Some(operands) = twins.collect::<Option<SmallVec<[Value; 4]>>>() else {
                    continue;
                };
                let found = twin.users().take(MOST_USERS).find(|&other| {
                    expression::has_operands(other, &operands) && other.is_same_operation(user)
                });
                if let Some(found) = found
                    && (mobility == Mobility::Pure
                        || (mobility == Mobility::Reader && is_unclobbered(user)))
                {
                    chain.links.push((user, *found));
                }
            }
        }
        chain
    }

    fn twin_of(&self, value: Value) -> Option<Value> {
        self.links.iter().find(|link| *link.0 == value).map(|link| link.1)
    }

    fn best_beginning(&self, function: Function) -> Beginning {
        (1..=self.links.len())
            .filter(|&length| !is_address(self.links[length - 1].0))
            .map(|length| self.beginning(function, length))
            .reduce(|a, b| if b.saved - b.kept > a.saved - a.kept { b } else { a })
            .unwrap_or_default()
    }

    fn beginning(&self, function: Function, length: usize) -> Beginning {
        let links = &self.links[..length];
        let (mut saved, mut kept) = (0.0, 0.0);
        for &(link, twin) in links {
            let is_folded = is_folded(link);
            saved += if is_folded { 0.0 } else { cost::of(function, link) };
            if link.users().take(MOST_USERS).all(|user| links.iter().any(|link| link.0 == user)) {
                continue;
            }
            if is_updated_in_place(link) {
                saved -= 1.0;
            }
            if twin != *link {
                kept += cost_of_keeping(twin);
            } else if !is_folded {
                // It is carried round a loop, so its own users must leave it intact.
                saved -= cost_of_keeping(twin);
            }
        }
        Beginning { length, saved, kept }
    }
}

/// A condition is best made next to its branch, where it lives in the flags.
pub fn is_condition(inst: Inst) -> bool {
    inst.ty().int_width() == Some(1)
}

/// Whether this is a load that costs nothing as it is, and can begin no chain.
pub fn is_worthless(inst: Inst) -> bool {
    let is_test = |user: Inst| is_condition(user) || sole_user(user).is_some_and(is_condition);
    inst.opcode() == Opcode::Load
        && sole_user(inst).is_some_and(|user| {
            is_updated_in_place(inst)
                || (is_test(user) && user.opcode() != Opcode::ZExt && is_folded(inst))
        })
}

/// An address that an access can compute for itself gains nothing from a register.
pub fn is_address(inst: Inst) -> bool {
    let is_access =
        |user: Inst| matches!(user.opcode(), Opcode::Load | Opcode::Store | Opcode::GetElementPtr);
    inst.opcode() == Opcode::GetElementPtr
        && (inst.operands().skip(1).all(Value::is_constant)
            || inst.users().take(MOST_USERS).any(is_access))
}

/// What it costs that a value is still wanted in a register after its present users.
fn cost_of_keeping(value: Value) -> f64 {
    if value.is_constant() {
        return 1.0;
    }
    let Some(inst) = value.as_inst() else { return 0.0 };
    let Some(user) = sole_user(inst) else { return 0.0 };
    let loaded_in_place = || inst.operands().filter_map(Value::as_inst).any(is_updated_in_place);
    if is_updated_in_place(inst) || loaded_in_place() {
        2.0
    } else if is_folded(inst) || overwrites(user, value) {
        1.0
    } else {
        0.0
    }
}

/// The one user, past a cast that is no instruction.
fn sole_user(inst: Inst) -> Option<Inst> {
    let only = |inst: Inst| inst.users().next().filter(|_| inst.has_one_use());
    only(inst)
        .and_then(|user| if user.opcode() == Opcode::PtrToInt { only(user) } else { Some(user) })
}

/// Whether `user` needs the value in a register of its own.
fn overwrites(user: Inst, value: Value) -> bool {
    use Opcode::*;
    match user.opcode() {
        Call | Invoke | Phi | Ret | Select | Switch => true,
        Sub | Shl | LShr | AShr | UDiv | SDiv | URem | SRem | FSub | FDiv => {
            user.operand(0) == value
        }
        And | Or | Xor | Mul | FAdd | FMul => user.operands().any(Value::is_constant),
        _ => false,
    }
}

/// Whether this is a load that becomes a memory operand of its user.
fn is_folded(load: Inst) -> bool {
    use Opcode::*;
    let Some(user) = sole_user(load).filter(|_| load.opcode() == Load) else { return false };
    let other_is_variable = || !user.operand(1).is_constant();
    let accepts_memory = match user.opcode() {
        ICmp | FCmp | ZExt | SExt | FPExt | SIToFP | FPToSI | Mul => true,
        // With a constant it is a test of bits in memory.
        And => other_is_variable() || sole_user(user).is_some_and(is_condition),
        Add | Or | Xor | FAdd | FMul => other_is_variable(),
        Sub | FSub | FDiv | UDiv | SDiv | URem | SRem => user.operand(0) != *load,
        GetElementPtr => !is_address(user),
        Call => user.callee() == Some(*load),
        _ => false,
    };
    let mut until_write = load
        .following()
        .take(FOLDING_DISTANCE)
        .take_while(|&inst| inst == user || !inst.effects().contains(Effects::WRITES));
    is_updated_in_place(load) || (accepts_memory && until_write.any(|inst| inst == user))
}

/// Whether this load, one operation and a store back are one instruction.
fn is_updated_in_place(load: Inst) -> bool {
    use Opcode::*;
    let update = sole_user(load)
        .filter(|user| matches!(user.opcode(), Add | Sub | And | Or | Xor | GetElementPtr));
    load.opcode() == Load
        && update.and_then(sole_user).is_some_and(|store| {
            store.opcode() == Store && address::pointer_of(store) == address::pointer_of(load)
        })
}

fn frees_register(occurrence: &Occurrence) -> bool {
    let feeds_only_occurrence = |value: Value| {
        value.users().take(MOST_USERS).all(|user| {
            user == occurrence.inst || user.is_phi() || sole_user(user) == Some(occurrence.inst)
        })
    };
    occurrence.expression.values().any(|value| !value.is_constant() && feeds_only_occurrence(value))
}
