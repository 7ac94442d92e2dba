//! `dde-regions`: partial dead code elimination for a loop.
//!
//! A single-entry, single-exit region that ends, and has no effect but its results, is one big
//! assignment. It sinks, with the values that are computed from it, to the latest point above all that
//! needs them. If only one side of a select does, it goes behind a branch on the select's condition.

use std::collections::BTreeSet;

use dde_graph::Node;

use super::context::{Context, whereabouts};
use super::info::{Body, Entry, Pass, Promise};
use super::mark::is_marked;
use super::selects::NEW_BRANCHES;
use crate::cost::tuning::LEAST_GAIN;
use crate::edit;
use crate::llvm::{Block, Builder, Function, Inst, Intrinsic, Opcode, Use, Value};
use crate::memory::region::surely_ends;
use crate::memory::{Direction, Hazards};
use crate::view::budget::Budgeted;
use crate::view::cfg::Cfg;
use crate::view::loops::Loop;

pub const ENTRY: Entry = Entry {
    name: "dde-regions",
    about: "sinks a loop to the paths that use its results",
    options: &[NEW_BRANCHES],
    variants: &[("new-branches", Promise::Nothing)],
    body: Body::Pass(Pass {
        remarks_as: c"dde-regions",
        budget: 200,
        allows_for: Hazards::empty(),
        run,
    }),
};

/// How many branches above a loop may belong to its region, as its guards do.
const MOST_GUARDS: usize = 4;
/// The most blocks in a region, and on its way down.
const MOST_BLOCKS: usize = 48;
/// The most values outside a region that follow it.
const MOST_FOLLOWERS: usize = 32;

fn run(cx: &Context) -> Budgeted<()> {
    let mut cfg = Cfg::new(cx.function);
    // The last loop first, since an earlier one may follow it.
    let headers =
        Loop::headers(&cfg).into_iter().rev().filter(|&it| cx.memory.is_value_block(&cfg, it));
    for header in headers.map(|node| cfg.block(node)).collect::<Vec<Block>>() {
        let node = cfg.node(header).expect("sinking leaves it reachable");
        let dominators = cfg.dominators(node).skip(1);
        for head in dominators.take(MOST_GUARDS).collect::<Vec<Node>>() {
            let Some(region) = Region::below(cx, &cfg, head, node)? else { continue };
            let Some(plan) = Plan::new(cx, &cfg, &region)? else { continue };
            let text = || {
                format!(
                    "sank a loop to {}, where its result is needed",
                    whereabouts(plan.place(&cfg))
                )
            };
            if cx.change("Sunk", header.terminator(), text) {
                plan.apply(&mut cfg, &region);
                cfg.renew(&cx.budget)?;
            }
            break;
        }
    }
    Ok(())
}

/// The terminator of `head`, the nodes `inside`, and the phis of `tail`.
struct Region {
    head: Node,
    inside: Vec<Node>,
    tail: Node,
}

impl Region {
    /// The smallest region from the end of `head` that holds the loop, if it is a value.
    fn below(cx: &Context, cfg: &Cfg, head: Node, header: Node) -> Budgeted<Option<Self>> {
        let mut inside: Vec<Node> = Vec::new();
        let mut frontier = BTreeSet::from_iter(cfg.succs(head).iter().copied());
        let is_closed = |inside: &[Node], node: Node| {
            cfg.preds(node).iter().all(|pred| *pred == head || inside.contains(pred))
        };
        while let Some(node) = frontier.pop_first() {
            if frontier.is_empty()
                && inside.contains(&header)
                && inside.iter().all(|&it| is_closed(&inside, it))
            {
                let is_value = cx.memory.is_part_of_value(cfg.block(head).terminator())
                    && surely_ends(cfg, &inside);
                return Ok((is_value && node > head && is_closed(&inside, node)).then_some(Self {
                    head,
                    inside,
                    tail: node,
                }));
            }
            cx.budget.spend(inside.len() + cfg.block(node).insts().count())?;
            if node <= head || inside.len() == MOST_BLOCKS || !cx.memory.is_value_block(cfg, node) {
                break;
            }
            inside.push(node);
            frontier.extend(cfg.succs(node).iter().filter(|next| !inside.contains(next)));
        }
        Ok(None)
    }

    fn insts(&self, cfg: &Cfg) -> Vec<Inst> {
        let inside = self.inside.iter().flat_map(|&node| cfg.block(node).insts());
        inside.chain(cfg.block(self.tail).phis()).collect()
    }
}

struct Plan {
    /// The values outside the region that must go with it, each after its operands.
    followers: Vec<Inst>,
    target: Target,
}

enum Target {
    StartOf(Node),
    Edge(Node, Node),
    /// The selects stand in one block, in this order, and take the results as this operand.
    Selects(Vec<Inst>, u32),
}

impl Plan {
    fn new(cx: &Context, cfg: &Cfg, region: &Region) -> Budgeted<Option<Self>> {
        let members = region.insts(cfg);
        for may_branch in [false, true] {
            let Some((followers, needs)) = follow(cx, &members, may_branch)? else { continue };
            let target = if may_branch {
                Target::behind_selects(cx, &needs)
            } else {
                Target::above(cfg, &needs)
            };
            let Some(plan) = target.and_then(|target| Self::to(cfg, target, followers)) else {
                continue;
            };
            if plan.pays(cfg, region) && plan.has_clear_way(cx, cfg, region, &members)? {
                return Ok(Some(plan));
            }
        }
        Ok(None)
    }

    /// Keeps the followers that stand above the target. All else that they use must do so too.
    fn to(cfg: &Cfg, target: Target, followers: Vec<Inst>) -> Option<Self> {
        let mut this = Self { followers, target };
        let (place, node) = (this.place(cfg), this.node(cfg));
        let is_above = |inst: Inst| match cfg.node_of(inst) {
            Some(home) if home == node => inst.comes_before(place),
            home => home.is_some_and(|home| cfg.dominates(home, node)),
        };
        let is_below = |inst: Inst| matches!(this.target, Target::StartOf(top) if cfg.node_of(inst).is_some_and(|it| cfg.dominates(top, it)));
        this.followers.iter().all(|&inst| is_above(inst) || is_below(inst)).then_some(())?;
        this.followers.retain(|&inst| is_above(inst));
        this.followers.sort_by(|&a, &b| match a.block() == b.block() {
            true => a.order_in_block(b),
            false => cfg.node_of(a).cmp(&cfg.node_of(b)),
        });
        Some(this)
    }

    /// The last instruction that stays above the region's new place, or the first below it.
    fn place(&self, cfg: &Cfg) -> Inst {
        match self.target {
            Target::StartOf(node) => cfg.block(node).first_insertion_point().expect("it is no pad"),
            Target::Edge(from, _) => cfg.block(from).terminator(),
            Target::Selects(ref selects, _) => selects[0],
        }
    }

    fn node(&self, cfg: &Cfg) -> Node {
        cfg.node_of(self.place(cfg)).expect("the target is reachable")
    }

    fn pays(&self, cfg: &Cfg, region: &Region) -> bool {
        // What only the place of the loop changes takes no frequencies to see.
        let frequency = match self.target {
            _ if !cfg.dominates(region.tail, self.node(cfg)) => return false,
            Target::StartOf(node) if node == region.tail => return false,
            Target::StartOf(node) => cfg.frequency(node),
            Target::Edge(from, _) if cfg.succs(from).len() == 1 && from == region.tail => {
                return false;
            }
            Target::Edge(from, to) => cfg.edge_frequency(from, to),
            Target::Selects(ref selects, side) => {
                let taken = selects[0].weight_of_true().unwrap_or(0.5);
                cfg.frequency(self.node(cfg)) * if side == 1 { taken } else { 1.0 - taken }
            }
        };
        frequency < cfg.frequency(region.tail) * (1.0 - LEAST_GAIN)
    }

    /// Whether nothing on the way clobbers what moves, and the target runs at most once for each run
    /// of the region.
    fn has_clear_way(
        &self,
        cx: &Context,
        cfg: &Cfg,
        region: &Region,
        members: &[Inst],
    ) -> Budgeted<bool> {
        let (place, node) = (self.place(cfg), self.node(cfg));
        let mut passed = vec![node];
        let mut next = 0;
        while let Some(&below) = passed.get(next) {
            next += 1;
            for &pred in cfg.preds(below).iter().filter(|_| below != region.tail) {
                if pred == node || passed.len() == MOST_BLOCKS {
                    return Ok(false);
                }
                passed.extend((!passed.contains(&pred)).then_some(pred));
            }
        }
        let moved = cx.memory.computation(&[members, &self.followers].concat(), &cx.budget)?;
        let whole = passed[1..].iter().flat_map(|&node| cfg.block(node).insts());
        for inst in
            whole.chain(place.preceding()).chain(Some(place).filter(|it| it.is_terminator()))
        {
            cx.budget.spend(1)?;
            if inst.is_eh_pad() || moved.is_clobbered_by(inst, Direction::Down, &cx.budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn apply(self, cfg: &mut Cfg, region: &Region) {
        let function = cfg.function;
        let (head, tail) = (cfg.block(region.head), cfg.block(region.tail));
        let results: Vec<Inst> =
            region.insts(cfg).into_iter().chain(self.followers.iter().copied()).collect();
        results
            .iter()
            .rev()
            .for_each(|&result| end_debug_uses_outside(function, cfg, region, result));
        let place = match self.target {
            Target::StartOf(_) => self.place(cfg),
            Target::Edge(from, to) => edit::insertion_point_on_edge(cfg, from, to),
            Target::Selects(ref selects, side) => open_arm(function, selects, side),
        };
        let first = function.split_block_before(head.terminator());
        let rest = function.split_block_before(tail.first_insertion_point().expect("it is no pad"));
        let above = place.block();
        let below = function.split_block_before(place);
        function.end_with_jump(head, rest);
        function.end_with_jump(above, first);
        function.end_with_jump(tail, below);
        for &follower in &self.followers {
            edit::sink_before(function, follower, place);
        }
    }
}

/// A debug record that the region leaves behind would stand above its value.
fn end_debug_uses_outside(function: Function, cfg: &Cfg, region: &Region, value: Inst) {
    for position in value.debug_use_positions() {
        if cfg.node_of(position).is_none_or(|node| !region.inside.contains(&node)) {
            function.redirect_debug_uses(position, *value, value.ty().poison());
        }
    }
}

/// The values that are computed from the members, and the uses that need any of them. With `to_selects`,
/// a select's use of one as a side is among those.
fn follow(
    cx: &Context,
    members: &[Inst],
    to_selects: bool,
) -> Budgeted<Option<(Vec<Inst>, Vec<Use>)>> {
    let (mut followers, mut needs) = (Vec::new(), Vec::new());
    let mut worklist = members.to_vec();
    while let Some(value) = worklist.pop() {
        for this in value.uses().filter(|this| !members.contains(&this.user())) {
            cx.budget.spend(1 + members.len() / 8)?;
            let user = this.user();
            let is_side = user.opcode() == Opcode::Select && this.index() > 0;
            let may_open =
                || cx.options.is_on(&NEW_BRANCHES) || is_marked(cx.function, user.operand(0));
            let may_follow = cx.memory.is_value(user) || user.intrinsic() == Intrinsic::Assume;
            if !may_follow || to_selects && is_side && may_open() {
                needs.push(this);
            } else if followers.len() == MOST_FOLLOWERS {
                return Ok(None);
            } else if !followers.contains(&user) {
                followers.push(user);
                worklist.push(user);
            }
        }
    }
    // A select that follows for one operand needs the others as any follower does.
    needs.retain(|this| !followers.contains(&this.user()));
    Ok(Some((followers, needs)))
}

impl Target {
    /// The latest point that lies above all the uses.
    fn above(cfg: &Cfg, needs: &[Use]) -> Option<Self> {
        let edge =
            |this: &Use| Some((cfg.node(this.incoming_block()?)?, cfg.node_of(this.user())?));
        if let Some((from, to)) = edge(needs.first()?)
            && needs.iter().all(|this| edge(this) == Some((from, to)))
            && cfg.succs(from).len() > 1
        {
            return (cfg.is_critical(from, to) && cfg.can_split(from, to))
                .then_some(Self::Edge(from, to));
        }
        let mut nodes = needs.iter().map(|this| cfg.node(this.block()));
        let first = nodes.next()??;
        let common = nodes.try_fold(first, |upper, node| {
            cfg.dominators(upper).find(|&it| node.is_some_and(|node| cfg.dominates(it, node)))
        })?;
        (!cfg.block(common).is_eh_pad()).then_some(Self::StartOf(common))
    }

    fn behind_selects(cx: &Context, needs: &[Use]) -> Option<Self> {
        let (first, side) = needs.first().map(|this| (this.user(), this.index()))?;
        let is_alike = |this: &Use| {
            let select = this.user();
            select.opcode() == Opcode::Select
                && (select.block(), select.operand(0), this.index())
                    == (first.block(), first.operand(0), side)
        };
        let is_scalar = || first.operand(0).ty().int_width().is_some();
        let is_allowed = needs.iter().all(is_alike) && is_scalar() && cx.may_add_branches();
        let mut selects: Vec<Inst> = needs.iter().map(|this| this.user()).collect();
        is_allowed.then(|| {
            selects.sort_by(|&a, &b| a.order_in_block(b));
            Self::Selects(selects, side)
        })
    }
}

/// Makes a block above the selects that runs only if they take this side, and gives its end.
fn open_arm(function: Function, selects: &[Inst], side: u32) -> Inst {
    let head = selects[0].block();
    // A select on poison is harmless, but a branch is not.
    let condition = Builder::before(function, selects[0]).freeze(selects[0].operand(0));
    let join = function.split_block_before(selects[0]);
    let arm = function.new_block_before(join);
    let end = function.end_with_jump(arm, join);
    let [then, otherwise] = if side == 1 { [arm, join] } else { [join, arm] };
    let branch = function.end_with_branch(head, condition, then, otherwise);
    function.copy_metadata(branch, selects[0], "prof");
    for &select in selects {
        let value: Value = select.operand(side);
        let phi = function.insert_phi(join, value.ty());
        function.add_incoming(phi, value, arm);
        function.add_incoming(phi, value.ty().poison(), head);
        function.set_operand(select, 0, condition);
        function.set_operand(select, side, *phi);
    }
    end
}
