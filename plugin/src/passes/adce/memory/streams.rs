//! Loops that overwrite a whole range.
//!
//! Writes whose offsets move by the same step form a *family*. If on every way round the loop a
//! family writes a contiguous run at least one step long, then `k` iterations write `k` steps with
//! no gap, and scalar evolution gives `k` for each exit. To the loop around it, an inner loop of
//! constant width is one more write. One that leaves gaps, as in filling a column of a matrix, is a
//! *comb*, and the outer loop may close the gaps.

use std::collections::BTreeMap;

use dde_graph::Node;
use rustc_hash::FxHashMap;

use super::objects::Bytes;
use crate::budget::{Budget, Budgeted};
use crate::cfg::Cfg;
use crate::llvm::{Function, Scev};

/// A query to scalar evolution costs about as much as this many steps.
pub const SCEV_QUERY: usize = 32;
/// Offsets and widths stay below this, so that their sums do not overflow.
const LARGEST: u64 = 1 << 48;

/// One bit for each segment of what a family writes in an iteration.
type Segments = u128;

/// A write that is done when `place` is left, along any edge or only the one to `toward`.
#[derive(Clone, Copy)]
pub struct Write {
    place: Node,
    toward: Option<Node>,
    offset: Scev,
    size: i64,
    comb: Option<Comb>,
}

impl Write {
    pub fn new(place: Node, offset: Scev, size: i64) -> Self {
        Self { place, toward: None, offset, size, comb: None }
    }
}

/// A write is repeated `teeth` times in all, each `pitch` bytes above the last.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Comb {
    teeth: i64,
    pitch: i64,
}

/// A family that leaves no gap.
pub struct Stream {
    pub header: Node,
    /// The loop's nodes in order.
    body: Vec<Node>,
    pub step: i64,
    /// The offset from which it grows: upward, or downward if the step is negative.
    pub origin: Scev,
    pub spans: Vec<Span>,
}

/// What a stream has written when its loop is left by `exit`.
pub struct Span {
    pub exit: (Node, Node),
    pub offset: Scev,
    pub size: Scev,
    /// The number of steps in it, less one, if it is known to have some.
    pub last: Option<Scev>,
}

impl Stream {
    pub fn contains(&self, node: Node) -> bool {
        self.body.binary_search(&node).is_ok()
    }
}

pub fn small(number: Option<i64>) -> Option<i64> {
    number.filter(|number| number.unsigned_abs() < LARGEST)
}

/// The start and the constant step of an offset that moves with the loop.
pub fn progression(cfg: &Cfg, offset: Scev, header: Node) -> Option<(Scev, i64)> {
    let header = cfg.block(header);
    Some((offset.start_in(header)?, small(offset.step_in(header)?.as_int())?))
}

/// The streams that the writes form, in every loop around them.
pub fn find(cfg: &Cfg, writes: Vec<Write>, budget: &Budget) -> Budgeted<Vec<Stream>> {
    let function = cfg.function;
    let mut by_header: BTreeMap<Node, Vec<Write>> = BTreeMap::new();
    for write in writes {
        if let Some(header) = cfg.loop_header(write.place) {
            by_header.entry(header).or_default().push(write);
        }
    }
    let mut streams = Vec::new();
    // An inner header comes after the outer one.
    while let Some((header, writes)) = by_header.pop_last() {
        let outer = function.parent_loop_header(cfg.block(header)).and_then(|b| cfg.node(b));
        for family in families(cfg, header, &writes, budget)? {
            let (stream, for_outer) = family.summarise(cfg, header, budget)?;
            streams.extend(stream);
            if let Some(outer) = outer {
                by_header.entry(outer).or_default().extend(for_outer);
            }
        }
    }
    Ok(streams)
}

struct Family {
    start: Scev,
    step: i64,
    comb: Option<Comb>,
    /// Each write with its bytes, counted from `start`.
    members: Vec<(Write, Bytes)>,
}

fn families(cfg: &Cfg, header: Node, writes: &[Write], budget: &Budget) -> Budgeted<Vec<Family>> {
    let mut families: Vec<Family> = Vec::new();
    for &write in writes {
        let Some((start, step)) = progression(cfg, write.offset, header) else { continue };
        budget.spend(SCEV_QUERY * families.len())?;
        let mut alike =
            families.iter_mut().filter(|family| (family.step, family.comb) == (step, write.comb));
        let distance = |family: &Family| small(cfg.function.scev_difference(start, family.start));
        match alike.find_map(|family| Some((distance(family)?, family))) {
            Some((at, family)) => family.members.push((write, at..at + write.size)),
            None => families.push(Family {
                start,
                step,
                comb: write.comb,
                members: vec![(write, 0..write.size)],
            }),
        }
    }
    Ok(families)
}

impl Family {
    /// The family's stream, if it has one, and what it amounts to for the loop around it.
    fn summarise(
        &self,
        cfg: &Cfg,
        header: Node,
        budget: &Budget,
    ) -> Budgeted<(Option<Stream>, Vec<Write>)> {
        let function = cfg.function;
        let mut bounds: Vec<i64> = self.members.iter().flat_map(|m| [m.1.start, m.1.end]).collect();
        bounds.sort_unstable();
        bounds.dedup();
        if bounds.len() > Segments::BITS as usize {
            return Ok((None, Vec::new()));
        }
        let blocks = function.loop_blocks(cfg.block(header));
        budget.spend(blocks.len() + SCEV_QUERY)?;
        let mut body: Vec<Node> = blocks.into_iter().filter_map(|block| cfg.node(block)).collect();
        body.sort_unstable();
        let is_inside = |node: &Node| body.binary_search(node).is_ok();

        let written = Written::new(cfg, self, &bounds, &body);
        let latches = cfg.preds(header).iter().filter(|pred| is_inside(pred));
        let always = latches.fold(Segments::MAX, |all, &latch| all & written.on(latch, header));
        let Some(run) = longest_run(always, &bounds) else { return Ok((None, Vec::new())) };
        let needed = segments(&bounds, &run);

        let (mut spans, mut for_outer) = (Vec::new(), Vec::new());
        let edges = body.iter().flat_map(|&from| cfg.succs(from).iter().map(move |&to| (from, to)));
        for (from, to) in edges.filter(|(_, to)| !is_inside(to)) {
            let count = function.exit_count(cfg.block(header), cfg.block(from), self.start);
            let Some(count) = count else { continue };
            let last_is_whole = written.on(from, to) & needed == needed;
            let iterations = function.scev_scale(count, 1, last_is_whole.into());
            let Some((offset, size, comb)) = self.extent(function, &run, iterations) else {
                continue;
            };
            if let Some(size) = small(size.as_int()).filter(|&size| size > 0) {
                for_outer.push(Write { place: from, toward: Some(to), offset, size, comb });
            }
            if comb.is_none() {
                let last = (last_is_whole && self.comb.is_none()).then_some(count);
                spans.push(Span { exit: (from, to), offset, size, last });
            }
        }
        let origin = self.origin(function, &run);
        let stream = Stream { header, body, step: self.step, origin, spans };
        Ok((self.is_dense(&run).then_some(stream), for_outer))
    }

    fn is_dense(&self, run: &Bytes) -> bool {
        run.end - run.start >= self.step.abs()
    }

    fn origin(&self, function: Function, run: &Bytes) -> Scev {
        function.scev_scale(self.start, 1, if self.step > 0 { run.start } else { run.end })
    }

    /// What so many iterations write: the lowest offset, the size, and how that is repeated.
    fn extent(
        &self,
        function: Function,
        run: &Bytes,
        iterations: Scev,
    ) -> Option<(Scev, Scev, Option<Comb>)> {
        let back = function.scev_scale(iterations, self.step.min(0), 0);
        if !self.is_dense(run) {
            let teeth = small(iterations.as_int()).filter(|&n| n > 0 && self.comb.is_none())?;
            let first = function.scev_scale(self.start, 1, run.start - self.step.min(0));
            let size = function.scev_scale(iterations, 0, run.end - run.start);
            let comb = Comb { teeth, pitch: self.step.abs() };
            return Some((function.scev_sum(first, back), size, Some(comb)));
        }
        let offset = function.scev_sum(self.origin(function, run), back);
        let size = function.scev_scale(iterations, self.step.abs(), 0);
        match self.comb {
            Some(Comb { teeth, pitch }) if small(size.as_int())? >= pitch => {
                let rest = small((teeth - 1).checked_mul(pitch))?;
                Some((offset, function.scev_scale(size, 1, rest), None))
            }
            comb => Some((offset, size, comb)),
        }
    }
}

fn segments(bounds: &[i64], bytes: &Bytes) -> Segments {
    let below = |offset: i64| (1 << bounds.partition_point(|&bound| bound < offset)) - 1;
    below(bytes.end) & !below(bytes.start)
}

/// The longest contiguous stretch of the segments.
fn longest_run(segments: Segments, bounds: &[i64]) -> Option<Bytes> {
    let mut start = bounds[0];
    let runs = bounds[1..].iter().enumerate().filter_map(|(index, &end)| {
        if segments >> index & 1 == 0 {
            start = end;
        }
        (start < end).then_some(start..end)
    });
    runs.max_by_key(|run| run.end - run.start)
}

/// The segments that every path from the header has written, within one iteration.
struct Written {
    after: FxHashMap<Node, Segments>,
    own: FxHashMap<(Node, Option<Node>), Segments>,
}

impl Written {
    fn new(cfg: &Cfg, family: &Family, bounds: &[i64], body: &[Node]) -> Self {
        let mut written = Self { after: FxHashMap::default(), own: FxHashMap::default() };
        for (write, bytes) in &family.members {
            *written.own.entry((write.place, write.toward)).or_default() |= segments(bounds, bytes);
        }
        for &node in body {
            // The back edge of an inner loop brings all that its header had. Any other retreating
            // edge counts as bringing nothing.
            let preds = cfg.preds(node).iter().filter(|&&pred| !cfg.dominates(node, pred));
            let before = preds.map(|&pred| written.on(pred, node)).reduce(|a, b| a & b);
            let before = before.filter(|_| node != body[0]).unwrap_or(0);
            written.after.insert(node, before | written.own.get(&(node, None)).unwrap_or(&0));
        }
        written
    }

    fn on(&self, from: Node, to: Node) -> Segments {
        self.after.get(&from).unwrap_or(&0) | self.own.get(&(from, Some(to))).unwrap_or(&0)
    }
}
