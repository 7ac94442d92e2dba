//! Where a region goes, and whether it may.

use dde_graph::Node;

use super::needs::Needs;
use super::region::{MOST_BLOCKS, Region};
use super::target::{self, Target};
use crate::analysis::budget::Budgeted;
use crate::analysis::cfg::Cfg;
use crate::analysis::walk::small_closure;
use crate::cost::tuning::regions::{MOST_COPIED, MOST_PLACES};
use crate::cost::tuning::shared::LEAST_GAIN;
use crate::llvm::{Inst, Use};
use crate::memory::Direction;
use crate::memory::region::may_duplicate_block;
use crate::pass::context::Context;

pub struct Plan {
    /// The region moves to the last, and the others get copies.
    pub destinations: Vec<Destination>,
    /// The followers that nothing needs then.
    pub unneeded: Vec<Inst>,
}

pub struct Destination {
    pub target: Target,
    /// The values outside the region that must go with it, each after its operands.
    pub followers: Vec<Inst>,
    /// Those that are below the target already.
    staying: Vec<Inst>,
}

impl Plan {
    pub fn new(cx: &Context, cfg: &Cfg, region: &Region) -> Budgeted<Option<Self>> {
        let members = region.insts(cfg);
        let attempt = |needs: &Needs, targets: Option<Vec<(Target, &[Use])>>| {
            let Some(plan) = targets.and_then(|targets| Self::to(cfg, needs, targets)) else {
                return Ok(None);
            };
            let is_good =
                plan.pays(cfg, region) && plan.has_clear_ways(cx, cfg, region, &members)?;
            Ok(is_good.then_some(plan))
        };
        let above = |uses| Some((Target::above(cfg, uses)?, uses));

        if let Some(needs) = &Needs::of(cx, &members, false)? {
            if let plan @ Some(_) = attempt(needs, above(&needs.uses).map(|it| vec![it]))? {
                return Ok(plan);
            }
            let may_copy = |groups: &Vec<Vec<Use>>| {
                groups.len() <= MOST_PLACES.get()
                    && (members.len() + needs.followers.len()) * (groups.len() - 1)
                        <= MOST_COPIED.get()
                    && region.inside.iter().all(|&node| may_duplicate_block(cfg.block(node)))
                    && cx.may_grow()
            };
            if let Some(groups) = &target::parted(cfg, &needs.uses).filter(may_copy) {
                let targets =
                    groups.iter().map(|uses| Some((Target::above(cfg, uses)?, &uses[..])));
                if let plan @ Some(_) = attempt(needs, targets.collect())? {
                    return Ok(plan);
                }
            }
        }
        let Some(needs) = &Needs::of(cx, &members, true)? else { return Ok(None) };
        let nodes = || region.inside.iter().chain([&region.head]);
        let tests = |condition| {
            nodes().any(|&it| cfg.block(it).terminator().condition() == Some(condition))
        };
        let is_new = |it: &Target| !matches!(it, Target::Behind(gate, _) if tests(gate.condition));
        let gate =
            Target::behind_gate(&needs.uses).filter(|it| is_new(it) && cx.may_add_branches());
        attempt(needs, gate.map(|gate| vec![(gate, &needs.uses[..])]))
    }

    fn to(cfg: &Cfg, needs: &Needs, targets: Vec<(Target, &[Use])>) -> Option<Self> {
        let to = |(target, uses)| Destination::new(cfg, target, needs.followers_for(uses));
        let destinations: Vec<Destination> = targets.into_iter().map(to).collect::<Option<_>>()?;
        let moved = &destinations.last()?.followers;
        let is_needed =
            |it: &Inst| moved.contains(it) || destinations.iter().any(|to| to.staying.contains(it));
        let unneeded = needs.followers.iter().copied().filter(|it| !is_needed(it)).collect();
        Some(Self { destinations, unneeded })
    }

    fn pays(&self, cfg: &Cfg, region: &Region) -> bool {
        let targets = || self.destinations.iter().map(|it| &it.target);
        // Frequencies take long to compute, and most loops are needed where they are.
        let is_below = |target: &Target| {
            cfg.dominates(region.tail, target.node(cfg))
                && !matches!(*target, Target::StartOf(node) if node == region.tail)
        };
        targets().all(is_below)
            && targets().map(|target| target.frequency(cfg)).sum::<f64>()
                < cfg.frequency(region.tail) * (1.0 - LEAST_GAIN.get())
    }

    /// Whether nothing on the way clobbers what moves, and at most one target runs, once, for each run
    /// of the region.
    fn has_clear_ways(
        &self,
        cx: &Context,
        cfg: &Cfg,
        region: &Region,
        members: &[Inst],
    ) -> Budgeted<bool> {
        for (index, destination) in self.destinations.iter().enumerate() {
            let Some(way) = destination.way_from(cfg, region.tail) else { return Ok(false) };
            let lies_on_way = |(other, it): (usize, &Destination)| match it.target {
                Target::StartOf(node) | Target::Edge(_, node) => {
                    other != index && way.contains(&node)
                }
                Target::Behind(..) => false,
            };
            if self.destinations.iter().enumerate().any(lies_on_way)
                || destination.is_clobbered(cx, cfg, members, &way)?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Destination {
    /// `None` unless each follower stands above the target or below it.
    fn new(cfg: &Cfg, target: Target, needed: Vec<Inst>) -> Option<Self> {
        let (place, node) = (target.place(cfg), target.node(cfg));
        let is_above = |&inst: &Inst| match cfg.node_of(inst) {
            Some(home) if home == node => inst.comes_before(place),
            home => home.is_some_and(|home| cfg.dominates(home, node)),
        };
        let is_below = |&inst: &Inst| match (&target, cfg.node_of(inst)) {
            (Target::StartOf(_), Some(home)) => cfg.dominates(node, home),
            _ => false,
        };
        let (mut followers, staying): (Vec<Inst>, Vec<Inst>) =
            needed.into_iter().partition(is_above);
        followers.sort_by(|&a, &b| match a.block() == b.block() {
            true => a.order_in_block(b),
            false => cfg.node_of(a).cmp(&cfg.node_of(b)),
        });
        staying.iter().all(is_below).then_some(Self { target, followers, staying })
    }

    /// The target's node, and those between it and `tail`. `None` if it lies in a cycle of them.
    fn way_from(&self, cfg: &Cfg, tail: Node) -> Option<Vec<Node>> {
        let end = self.target.node(cfg);
        let above = |node| if node == tail { &[] } else { cfg.preds(node) };
        let way = small_closure(&[end], MOST_BLOCKS, |node| Some(above(node).iter().copied()))?;
        way.iter().all(|&node| !above(node).contains(&end)).then(|| way.into_vec())
    }

    fn is_clobbered(
        &self,
        cx: &Context,
        cfg: &Cfg,
        members: &[Inst],
        way: &[Node],
    ) -> Budgeted<bool> {
        let moved = cx.memory.computation(&[members, &self.followers].concat(), &cx.budget)?;
        let place = self.target.place(cfg);
        let end = matches!(self.target, Target::Edge(..)).then_some(place);
        cx.budget.any(cfg.insts_in(&way[1..]).chain(place.preceding()).chain(end), |inst| {
            Ok(inst.is_eh_pad() || moved.is_clobbered_by(inst, Direction::Down, &cx.budget)?)
        })
    }
}
