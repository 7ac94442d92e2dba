//! `dde-regions`: loop sinking, which is partial dead code elimination for a whole loop.
//!
//! A single-entry, single-exit region that ends, and has no effect but its results, is one big
//! assignment. It sinks, with the values that are computed from it, to the latest point above all that
//! needs them, or is copied to a few such points of which no path passes two. If only one side of a
//! select needs them, it goes behind a branch on the select's condition.

mod needs;
mod plan;
mod region;
mod rewrite;
mod target;

use self::plan::Plan;
use self::region::Region;
use super::selects::NEW_BRANCHES;
use crate::analysis::budget::Budgeted;
use crate::analysis::cfg::Cfg;
use crate::analysis::loops;
use crate::cost::reserved;
use crate::llvm::Block;
use crate::memory::Hazards;
use crate::memory::region::surely_ends;
use crate::pass::context::{Context, whereabouts};
use crate::pass::entry::{Body, Entry, Pass, Promise};

pub const ENTRY: Entry = Entry {
    name: "dde-regions",
    about: "sinks a loop to the paths that use its results",
    options: &[NEW_BRANCHES],
    variants: &[("new-branches", Promise::Nothing)],
    body: Body::Pass(Pass { budget: 200, allows_for: Hazards::empty(), run }),
};

/// How many branches above a loop may belong to its region, as its guards do.
const MOST_GUARDS: usize = 4;
/// How often one loop sinks: it goes behind one select at a time.
const MOST_MOVES: usize = 3;

fn run(cx: &Context) -> Budgeted<()> {
    let mut headers = cx.function.loop_headers();
    headers.retain(|&header| cx.memory.is_value_loop(header));
    let Some(mut cfg) = loops::to_reshape(cx.function, &mut headers) else { return Ok(()) };
    // The last loop first, since an earlier one may follow it.
    for &header in headers.iter().rev() {
        for _ in 0..MOST_MOVES {
            if !sink(cx, &mut cfg, header)? {
                break;
            }
        }
    }
    Ok(())
}

/// Says whether the loop has moved.
fn sink(cx: &Context, cfg: &mut Cfg, header: Block) -> Budgeted<bool> {
    let node = cfg.node(header).expect("sinking leaves it reachable");
    for head in Vec::from_iter(cfg.dominators(node).skip(1).take(MOST_GUARDS)) {
        let Some(region) = Region::below(cx, cfg, head, node)? else { continue };
        let Some(plan) = Plan::new(cx, cfg, &region)? else { continue };
        // This may take scalar evolution, so it comes last.
        if !surely_ends(cfg, &region.inside) {
            break;
        }
        let text = || {
            let places = plan.destinations.iter().map(|it| whereabouts(it.target.place(cfg)));
            let places = Vec::from_iter(places).join(" and ");
            format!("sank a loop to {places}, where its result is needed")
        };
        let name = if plan.destinations.len() == 1 { "Sunk" } else { "Copied" };
        if !cx.change(name, header.terminator(), text) {
            break;
        }
        rewrite::apply(cfg, &region, &plan);
        // The back end turns moves into branches only in an innermost loop, which another may now be.
        reserved::forgo_all(cx.function);
        cfg.renew(&cx.budget)?;
        return Ok(true);
    }
    Ok(false)
}
