//! Loops that overwrite a whole range.
//!
//! Writes whose offsets move by the same step form a *family*. If on every way round the loop a
//! family writes a contiguous run at least one step long, then `k` iterations write `k` steps with
//! no gap, and scalar evolution gives `k` for each exit. To the loop around it, an inner loop of
//! constant width is one more write.

use std::collections::BTreeMap;

use dde_graph::Node;
use rustc_hash::FxHashMap;

use super::objects::{Bytes, Effect, Object};
use super::steps::{Steps, is_fill};
use crate::budget::{Budget, Budgeted};
use crate::cfg::Cfg;
use crate::llvm::{Function, Inst, Scev};

/// A query to scalar evolution costs about as much as this many steps.
pub const SCEV_QUERY: usize = 32;
/// Offsets and widths stay below this, so that their sums do not overflow.
const LARGEST: u64 = 1 << 48;

/// One bit for each segment of what a family writes in an iteration.
type Segments = u128;

/// A range that is overwritten whenever a loop is left by one edge.
pub struct Cover {
    pub exit: (Node, Node),
    pub bytes: Bytes,
    /// The candidates inside the loop: any of them may have been the last to write the range.
    pub writes: Vec<Inst>,
}

/// A write that is done when `place` is left, along any edge or only the one to `toward`.
#[derive(Clone, Copy)]
pub struct Write {
    pub place: Node,
    pub toward: Option<Node>,
    pub offset: Scev,
    pub size: i64,
}

/// A family that leaves no gap.
pub struct Stream {
    pub header: Node,
    /// The loop's nodes in order.
    body: Vec<Node>,
    step: i64,
    /// The offset from which it grows: upward, or downward if the step is negative.
    origin: Scev,
    pub spans: Vec<Span>,
}

/// What a stream has written when its loop is left by `exit`.
pub struct Span {
    pub exit: (Node, Node),
    pub offset: Scev,
    pub size: Scev,
}

impl Stream {
    pub fn contains(&self, node: Node) -> bool {
        self.body.binary_search(&node).is_ok()
    }
}

fn small(number: Option<i64>) -> Option<i64> {
    number.filter(|number| number.unsigned_abs() < LARGEST)
}

/// The start and the constant step of an offset that moves with the loop.
fn progression(cfg: &Cfg, offset: Scev, header: Node) -> Option<(Scev, i64)> {
    let header = cfg.block(header);
    Some((offset.start_in(header)?, small(offset.step_in(header)?.as_int())?))
}

/// Narrows the accesses whose offsets vary, and finds the object's covers. That pays only if the
/// object has a fill.
pub fn refine(cfg: &Cfg, steps: &Steps, object: &mut Object, budget: &Budget) -> Budgeted<()> {
    let function = cfg.function;
    let mut touches = object.touches.iter();
    if !touches.any(|t| t.is_candidate() && t.is_exact && is_fill(steps.inst(t.step))) {
        return Ok(());
    }
    let (mut reads, mut writes) = (Vec::new(), Vec::new());
    for (index, touch) in object.touches.iter_mut().enumerate() {
        let Some((at, size)) = touch.varying.and_then(|at| Some((at, at.size()? as i64))) else {
            continue;
        };
        budget.spend(SCEV_QUERY)?;
        let Some(offset) = function.scev_offset(at.pointer, object.base) else { continue };
        let least = small(function.scev_least(offset)).unwrap_or(i64::MIN);
        let end = small(function.scev_greatest(offset)).map_or(i64::MAX, |last| last + size);
        touch.bytes = touch.bytes.start.max(least)..touch.bytes.end.min(end);
        match touch.effect {
            Effect::Read => reads.push((index, offset, size)),
            _ => writes.push(Write { place: steps.node(touch.step), toward: None, offset, size }),
        }
    }

    let defined_in = object.base.as_inst().and_then(|inst| cfg.node_of(inst));
    for stream in streams(cfg, writes, budget)? {
        if defined_in.is_some_and(|node| stream.contains(node)) {
            continue;
        }
        budget.spend(object.touches.len() * (1 + stream.spans.len() + reads.len()))?;
        let inside = object.touches.iter().filter(|t| stream.contains(steps.node(t.step)));
        let writes: Vec<Inst> =
            inside.filter(|t| t.is_candidate()).map(|t| steps.inst(t.step)).collect();
        for span in &stream.spans {
            if let (Some(start), Some(size)) =
                (small(span.offset.as_int()), small(span.size.as_int()))
            {
                let (bytes, writes) = (start..start + size, writes.clone());
                object.covers.push(Cover { exit: span.exit, bytes, writes });
            }
        }
        for &(index, offset, size) in &reads {
            let read = &mut object.touches[index];
            if stream.contains(steps.node(read.step))
                && let Some(bytes) = read_from_outside(cfg, &stream, offset, size)
            {
                read.bytes = bytes;
                object.fed_by_loops.push((steps.inst(read.step), writes.clone()));
            }
        }
    }
    Ok(())
}

/// A read that trails the stream, as in `t[i] = t[i - 2]`, finds what earlier iterations wrote.
/// Only these bytes, behind the stream's origin, can come from before the loop.
fn read_from_outside(cfg: &Cfg, stream: &Stream, offset: Scev, size: i64) -> Option<Bytes> {
    let (start, step) = progression(cfg, offset, stream.header)?;
    let (start, origin) = (small(start.as_int())?, small(stream.origin.as_int())?);
    match step {
        _ if step != stream.step => None,
        1.. => (start + size <= origin).then_some(start..origin),
        _ => (origin <= start).then_some(origin..start + size),
    }
}

/// The streams that the writes form, in every loop around them.
pub fn streams(cfg: &Cfg, writes: Vec<Write>, budget: &Budget) -> Budgeted<Vec<Stream>> {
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
            let Some(stream) = family.stream(cfg, header, budget)? else { continue };
            for &Span { exit: (place, to), offset, size } in &stream.spans {
                if let (Some(outer), Some(size)) = (outer, small(size.as_int())) {
                    let write = Write { place, toward: Some(to), offset, size };
                    by_header.entry(outer).or_default().push(write);
                }
            }
            streams.push(stream);
        }
    }
    Ok(streams)
}

struct Family {
    start: Scev,
    step: i64,
    /// Each write with its bytes, counted from `start`.
    members: Vec<(Write, Bytes)>,
}

fn families(cfg: &Cfg, header: Node, writes: &[Write], budget: &Budget) -> Budgeted<Vec<Family>> {
    let mut families: Vec<Family> = Vec::new();
    for &write in writes {
        let Some((start, step)) = progression(cfg, write.offset, header) else { continue };
        budget.spend(SCEV_QUERY * families.len())?;
        let mut alike = families.iter_mut().filter(|family| family.step == step);
        let distance = |family: &Family| small(cfg.function.scev_difference(start, family.start));
        match alike.find_map(|family| Some((distance(family)?, family))) {
            Some((at, family)) => family.members.push((write, at..at + write.size)),
            None => families.push(Family { start, step, members: vec![(write, 0..write.size)] }),
        }
    }
    Ok(families)
}

impl Family {
    fn stream(&self, cfg: &Cfg, header: Node, budget: &Budget) -> Budgeted<Option<Stream>> {
        let function = cfg.function;
        let mut bounds: Vec<i64> = self.members.iter().flat_map(|m| [m.1.start, m.1.end]).collect();
        bounds.sort_unstable();
        bounds.dedup();
        if bounds.len() > Segments::BITS as usize {
            return Ok(None);
        }
        let blocks = function.loop_blocks(cfg.block(header));
        budget.spend(blocks.len() + SCEV_QUERY)?;
        let mut body: Vec<Node> = blocks.into_iter().filter_map(|block| cfg.node(block)).collect();
        body.sort_unstable();

        let written = Written::new(cfg, self, &bounds, &body);
        let latches = cfg.preds(header).iter().filter(|pred| body.binary_search(pred).is_ok());
        let always = latches.fold(Segments::MAX, |all, &latch| all & written.on(latch, header));
        let Some(run) = first_run(always, &bounds, self.step.abs()) else { return Ok(None) };
        let origin = if self.step > 0 { run.start } else { run.end };
        let origin = function.scev_scale(self.start, 1, origin);

        let mut stream = Stream { header, body, step: self.step, origin, spans: Vec::new() };
        let needed = segments(&bounds, &run);
        for from in stream.body.clone() {
            for &to in cfg.succs(from) {
                if !stream.contains(to)
                    && let Some(count) =
                        function.exit_count(cfg.block(header), cfg.block(from), origin)
                {
                    let last_is_whole = written.on(from, to) & needed == needed;
                    let iterations = function.scev_scale(count, 1, last_is_whole.into());
                    stream.spans.push(stream.span(function, (from, to), iterations));
                }
            }
        }
        Ok(Some(stream))
    }
}

impl Stream {
    fn span(&self, function: Function, exit: (Node, Node), iterations: Scev) -> Span {
        let back = function.scev_scale(iterations, self.step.min(0), 0);
        let size = function.scev_scale(iterations, self.step.abs(), 0);
        Span { exit, offset: function.scev_sum(self.origin, back), size }
    }
}

fn segments(bounds: &[i64], bytes: &Bytes) -> Segments {
    let below = |offset: i64| (1 << bounds.partition_point(|&bound| bound < offset)) - 1;
    below(bytes.end) & !below(bytes.start)
}

/// The first contiguous stretch of the segments that is `length` bytes or more.
fn first_run(segments: Segments, bounds: &[i64], length: i64) -> Option<Bytes> {
    let mut start = bounds[0];
    for (index, &end) in bounds[1..].iter().enumerate() {
        if segments >> index & 1 == 0 {
            start = end;
        } else if end - start >= length {
            return Some(start..end);
        }
    }
    None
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
