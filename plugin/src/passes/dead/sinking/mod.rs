//! Assignment sinking: what partial dead code elimination moves, and what each statement means to
//! it.
//!
//! `ddpde` and `pde` differ only in how they solve the equations. The local predicates and the edits
//! are here. A node is a block, and every edge counts as an empty node of its own, so that no edge
//! is critical. Three kinds of thing play the part of the paper's variable:
//!
//! | Variable | Assignment | Use | Module |
//! |---|---|---|---|
//! | SSA values joined by phis | a computation, load or pure call | an operand | [`value`] |
//! | a range of memory | a store, `memset`, `memcpy`, `memmove` or `lifetime.start` | a read or an escape | [`store`] |
//! | a heap block | the allocation | any use but `free` | [`allocation`] |

pub mod allocation;
pub mod chain;
pub mod store;
pub mod value;
mod web;

use dde_graph::Node;
use rustc_hash::FxHashSet;

use crate::analysis::budget::{Budget, Budgeted};
use crate::analysis::cfg::Cfg;
use crate::edit;
use crate::llvm::{Function, Inst, SsaVariable};
use crate::memory::Memory;
use crate::memory::escape::Escapes;
use crate::pass::context::{Context, describe, whereabouts};

/// One assignment pattern, with all its occurrences: the paper's `target`.
pub trait Target {
    /// The occurrence that the target was made from.
    fn seed(&self) -> Inst;

    /// LOCDELAYED: the occurrence in the node that can sink to its exit.
    fn locdelayed(&self, program: &Program, node: Node) -> Budgeted<Option<Inst>>;

    /// LOCBLOCKED: the first statement of the node that the assignment cannot pass.
    fn locblocked(&self, program: &Program, node: Node) -> Budgeted<Option<Inst>>;

    /// Whether the node uses the variable or overwrites it, whichever comes first.
    fn usage(&self, program: &Program, node: Node) -> Budgeted<Option<Usage>>;

    /// Likewise for the rest of the seed's own node. It matters to a seed that cannot leave, which
    /// may still be totally dead.
    fn usage_below_seed(&self, _program: &Program) -> Budgeted<Option<Usage>> {
        Ok(Some(Usage::Used))
    }

    /// What the edge does to the variable. A phi uses its operand on the edge.
    fn usage_on_edge(&self, _from: Node, _to: Node) -> Option<Usage> {
        None
    }

    /// Whether the variable is live on entering the node, if its uses tell without a search.
    fn is_live_at_entry(&self, _node: Node) -> Option<bool> {
        None
    }

    /// Whether [`Self::apply`] can carry out the plan.
    fn permits(&self, _program: &Program, _plan: &Plan) -> Budgeted<bool> {
        Ok(true)
    }

    /// Whether [`Self::apply`] changes the control flow, which outdates every [`Node`].
    fn moves_a_branch(&self) -> bool {
        false
    }

    /// Eliminates the plan's occurrences and inserts the copies, which it returns.
    fn apply(&self, program: &mut Program, plan: &Plan) -> Vec<Inst>;
}

/// USED and MOD.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Usage {
    Used,
    Modified,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Site {
    /// N-INSERT: in this node, before this statement.
    Before(Node, Inst),
    /// X-INSERT at the edge's own node.
    OnEdge(Node, Node),
}

impl Site {
    pub fn frequency(self, cfg: &Cfg) -> f64 {
        match self {
            Self::Before(node, _) => cfg.frequency(node),
            Self::OnEdge(from, to) => cfg.edge_frequency(from, to),
        }
    }

    /// Whether code here needs a new block.
    pub fn splits_edge(self, cfg: &Cfg) -> bool {
        matches!(self, Self::OnEdge(from, to) if cfg.is_critical(from, to))
    }
}

pub struct Plan {
    /// The occurrences to eliminate. There is at least one.
    pub done: Vec<Inst>,
    pub insertions: Vec<Site>,
}

impl Plan {
    /// The plan, less each occurrence that would only go to the end of its own block. `None` if that
    /// leaves nothing to do.
    pub fn new(cfg: &Cfg, done: Vec<(Node, Inst)>, mut insertions: Vec<Site>) -> Option<Self> {
        let homes: FxHashSet<Node> = done.iter().map(|&(node, _)| node).collect();
        let is_idle = |site: &mut Site| matches!(*site, Site::OnEdge(from, _) if cfg.succs(from).len() == 1 && homes.contains(&from));
        let idle: FxHashSet<Node> = insertions
            .extract_if(.., is_idle)
            .map(|(Site::OnEdge(home, _) | Site::Before(home, _))| home)
            .collect();
        let done: Vec<Inst> = done
            .into_iter()
            .filter(|(node, _)| !idle.contains(node))
            .map(|(_, inst)| inst)
            .collect();
        (!done.is_empty()).then_some(Self { done, insertions })
    }
}

/// The function as the targets see it, with the facts that they share.
pub struct Program<'a> {
    pub cx: &'a Context<'a>,
    pub function: Function,
    pub memory: Memory,
    pub budget: &'a Budget,
    pub cfg: Cfg,
    /// Whether to place code as the paper does, whatever it costs.
    pub is_textbook: bool,
    pub escapes: Escapes,
}

impl<'a> Program<'a> {
    pub fn new(cx: &'a Context<'a>, is_textbook: bool) -> Self {
        Self {
            cx,
            function: cx.function,
            memory: cx.memory,
            budget: &cx.budget,
            cfg: Cfg::new(cx.function),
            is_textbook,
            escapes: Escapes::default(),
        }
    }

    /// Starts afresh, after an edit to the control flow.
    pub fn rebuild(&mut self) {
        *self = Self::new(self.cx, self.is_textbook);
    }

    /// Whether the plan can be carried out, and keeps the code as small as the user wants it.
    pub fn allows(&self, target: &dyn Target, plan: &Plan) -> Budgeted<bool> {
        let splits = |site: &Site| site.splits_edge(&self.cfg);
        let grows =
            || plan.insertions.len() > plan.done.len() || plan.insertions.iter().any(splits);
        Ok((self.cx.may_grow() || !grows()) && target.permits(self, plan)?)
    }

    /// Announces that a value has no use and erases it, unless the user's limit is reached.
    pub fn eliminate(&mut self, inst: Inst) -> bool {
        let text = || format!("eliminated {}: it is dead on every path", describe(inst));
        self.cx.change("Eliminated", inst, text).then(|| self.erase(inst)).is_some()
    }

    /// Announces the plan and carries it out, unless the user's limit is reached.
    pub fn transform(&mut self, target: &dyn Target, plan: &Plan) -> Option<Vec<Inst>> {
        let name = if plan.insertions.is_empty() { "Eliminated" } else { "Sunk" };
        self.cx.change(name, plan.done[0], || self.explain(plan)).then(|| target.apply(self, plan))
    }

    fn explain(&self, plan: &Plan) -> String {
        const SITES_NAMED: usize = 4;
        let what = match plan.done.len() {
            1 => describe(plan.done[0]),
            count => format!("{} and {} like it", describe(plan.done[0]), count - 1),
        };
        let mut places: Vec<String> = (plan.insertions.iter().take(SITES_NAMED))
            .map(|&site| match site {
                Site::Before(_, inst) => whereabouts(inst),
                Site::OnEdge(_, to) => {
                    let first =
                        self.cfg.block(to).insts().next().expect("a block has a terminator");
                    format!("the edge to {}", whereabouts(first))
                }
            })
            .collect();
        if plan.insertions.len() > SITES_NAMED {
            places.push(format!("{} more places", plan.insertions.len() - SITES_NAMED));
        }
        match places.split_last() {
            None => format!("eliminated {what}: it is dead on every path"),
            Some((only, [])) => format!("sank {what} to {only}"),
            Some((last, others)) => format!("sank {what} to {} and {last}", others.join(", ")),
        }
    }

    /// The statement before which code at the site goes. This may split an edge.
    pub fn insertion_point(&mut self, site: Site) -> Inst {
        match site {
            Site::Before(_, inst) => inst,
            Site::OnEdge(from, to) => edit::insertion_point_on_edge(&mut self.cfg, from, to),
        }
    }

    /// Puts a copy at each of the plan's sites. Where the occurrences differ in one of the `varying`
    /// operands, phis carry that operand to the copies.
    fn insert_copies(&mut self, plan: &Plan, varying: &[u32]) -> Vec<Inst> {
        let function = self.function;
        self.escapes.clear();
        let points: Vec<Inst> =
            plan.insertions.iter().map(|&site| self.insertion_point(site)).collect();
        let copies: Vec<Inst> =
            points.iter().map(|&before| edit::copy_before(function, &plan.done, before)).collect();

        for &index in varying {
            let first = plan.done[0].operand(index);
            if plan.done.iter().all(|inst| inst.operand(index) == first) {
                continue;
            }
            let mut operand = SsaVariable::new(function, first.ty(), &first.name());
            for inst in &plan.done {
                operand.define(inst.block(), inst.operand(index));
            }
            for (&site, &copy) in plan.insertions.iter().zip(&copies) {
                let value = match site {
                    Site::Before(node, _) => operand.at_entry(self.cfg.block(node)),
                    Site::OnEdge(from, _) => operand.at_exit(self.cfg.block(from)),
                };
                function.set_operand(copy, index, value);
            }
        }
        copies
    }

    /// Erases code that nothing needs.
    pub fn erase(&mut self, inst: Inst) {
        self.escapes.clear();
        self.function.erase(inst);
    }
}

/// Whether an assignment that is delayed at the end of `from` may go on along the edge.
pub fn may_cross(program: &Program, target: &dyn Target, from: Node, to: Node) -> bool {
    target.usage_on_edge(from, to).is_none() && edit::is_outside_funclets(&program.cfg, from, to)
}
