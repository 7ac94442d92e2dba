//! The equations, by their numbers in Takimoto's paper, and the plans that their solution gives.

use dde_graph::Node;
use dde_graph::dataflow::{self, Analysis, Direction, Meet, Solution, Word};

use super::local::Local;
use super::patterns::Pattern;
use crate::analysis::budget::Budgeted;
use crate::edit;
use crate::passes::dead::sinking::{Plan, Program, Site, Usage};

/// N-DELAYED and X-DELAYED: equations 1 and 2.
struct Delayed<'a>(&'a Local);

impl Analysis for Delayed<'_> {
    const DIRECTION: Direction = Direction::Forward;
    const MEET: Meet = Meet::Intersection;

    fn facts(&self) -> usize {
        self.0.locdelayed.facts()
    }

    fn transfer(&self, node: Node, index: usize, from_all_preds: Word) -> Word {
        let Local { locdelayed, transparent, blocked_on_entry, .. } = self.0;
        let n_delayed = from_all_preds & !blocked_on_entry.word(node, index);
        locdelayed.word(node, index) | n_delayed & transparent.word(node, index)
    }
}

/// Dead variables: no path uses the variable before it is modified.
struct Dead<'a>(&'a Local);

impl Analysis for Dead<'_> {
    const DIRECTION: Direction = Direction::Backward;
    const MEET: Meet = Meet::Intersection;

    fn facts(&self) -> usize {
        self.0.used.facts()
    }

    fn boundary(&self, _: Node, _: usize) -> Word {
        Word::MAX
    }

    fn transfer(&self, node: Node, index: usize, in_all_succs: Word) -> Word {
        let Local { used, modified, used_on_leaving, .. } = self.0;
        let x_dead = in_all_succs & !used_on_leaving.word(node, index);
        !used.word(node, index) & (modified.word(node, index) | x_dead)
    }
}

/// For each pattern, what one round does to it.
pub fn plans(program: &Program, patterns: &[Pattern]) -> Budgeted<Vec<Option<Plan>>> {
    let cfg = &program.cfg;
    let mut local = Local::new(program, patterns)?;
    let dead = solve(program, &Dead(&local))?;
    // The paper can split every edge. Where LLVM cannot, the assignment stops above the edge, and
    // what follows from that is solved anew.
    let sites = loop {
        let sites = insertions(program, patterns, &local, &dead)?;
        let mut is_feasible = true;
        for (bit, sites) in sites.iter().enumerate() {
            for &site in sites {
                if let Site::OnEdge(from, to) = site
                    && !edit::can_insert_on_edge(cfg, from, to)
                {
                    local.block_exit(program, from, bit);
                    is_feasible = false;
                }
            }
        }
        if is_feasible {
            break sites;
        }
    };
    let plan = |(bit, sites): (usize, Vec<Site>)| {
        if let Some((home, usage)) = patterns[bit].unmovable {
            let is_dead = usage == Some(Usage::Modified) || dead.at_exit.contains(home, bit);
            let done = vec![patterns[bit].target.seed()];
            return is_dead.then_some(Plan { done, insertions: sites });
        }
        let occurrences = patterns[bit].locdelayed.iter().copied();
        let done = occurrences.filter(|&(node, _)| local.locdelayed.contains(node, bit));
        Plan::new(cfg, done.collect(), sites)
    };
    Ok(sites.into_iter().enumerate().map(plan).collect())
}

fn solve(program: &Program, analysis: &impl Analysis) -> Budgeted<Solution> {
    let solution = dataflow::solve(&program.cfg, analysis);
    program.budget.spend(solution.visits)?;
    Ok(solution)
}

/// N-INSERT and X-INSERT for each pattern: equations 4 and 5, less where the variable is dead.
fn insertions(
    program: &Program,
    patterns: &[Pattern],
    local: &Local,
    dead: &Solution,
) -> Budgeted<Vec<Vec<Site>>> {
    let delayed = solve(program, &Delayed(local))?;
    let n_delayed = |node, bit| {
        delayed.at_entry.contains(node, bit) && !local.blocked_on_entry.contains(node, bit)
    };
    let mut sites = vec![Vec::new(); patterns.len()];
    for node in program.cfg.nodes() {
        for bit in delayed.at_entry.row(node) {
            if n_delayed(node, bit)
                && !local.transparent.contains(node, bit)
                && !dead.at_entry.contains(node, bit)
            {
                sites[bit].push(Site::Before(node, local.blockers[&(node, bit)]));
            }
        }
        for bit in delayed.at_exit.row(node) {
            for &succ in program.cfg.succs(node).iter().filter(|&&succ| !n_delayed(succ, bit)) {
                let is_dead = match patterns[bit].target.usage_on_edge(node, succ) {
                    Some(usage) => usage == Usage::Modified,
                    None => dead.at_entry.contains(succ, bit),
                };
                sites[bit].extend((!is_dead).then_some(Site::OnEdge(node, succ)));
            }
        }
    }
    Ok(sites)
}
