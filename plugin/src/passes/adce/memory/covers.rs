//! What scalar evolution adds to an object's accesses: bounds for the offsets that vary, and the
//! constant ranges that its [`streams`] overwrite.

use dde_graph::Node;

use super::objects::{Bytes, Effect, Object, Touch};
use super::steps::{Steps, is_fill};
use super::streams::{self, SCEV_QUERY, Span, Stream, Write, progression, small};
use crate::budget::{Budget, Budgeted};
use crate::cfg::Cfg;
use crate::llvm::{Inst, Scev};

/// A range that is overwritten whenever a loop is left by one edge.
pub struct Cover {
    pub exit: (Node, Node),
    pub bytes: Bytes,
    /// The candidates inside the loop: any of them may have been the last to write the range.
    pub writes: Vec<Inst>,
}

/// Narrows the accesses whose offsets vary, and finds the object's covers. That pays only if the
/// object has a fill.
pub fn refine(cfg: &Cfg, steps: &Steps, object: &mut Object, budget: &Budget) -> Budgeted<()> {
    let function = cfg.function;
    let is_worth_it = |touch: &Touch| match touch.effect {
        Effect::Write => touch.is_exact && is_fill(steps.inst(touch.step)),
        effect => effect == Effect::Clear,
    };
    if !object.touches.iter().any(is_worth_it) {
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
            _ => writes.push(Write::new(steps.node(touch.step), offset, size)),
        }
    }

    let defined_in = object.base.as_inst().and_then(|inst| cfg.node_of(inst));
    for stream in streams::find(cfg, writes, budget)? {
        if defined_in.is_some_and(|node| stream.contains(node)) {
            continue;
        }
        budget.spend(object.touches.len() * (1 + stream.spans.len() + reads.len()))?;
        let inside = object.touches.iter().filter(|t| stream.contains(steps.node(t.step)));
        let writes = candidates(steps, inside);
        for span in &stream.spans {
            if let (Some(start), Some(size)) =
                (small(span.offset.as_int()), small(span.size.as_int()))
            {
                let (bytes, writes) = (start..start + size, writes.clone());
                object.covers.push(Cover { exit: span.exit, bytes, writes });
            }
        }
        // A write above the loop cannot run again between the loop and a read that the loop dominates.
        let is_above = |node| node != stream.header && cfg.dominates(node, stream.header);
        let not_above = object.touches.iter().filter(|t| !is_above(steps.node(t.step)));
        let later_writes = candidates(steps, not_above);
        for &(index, offset, size) in &reads {
            let touch = &mut object.touches[index];
            let read = Read { node: steps.node(touch.step), offset, size };
            let (bytes, writes) = if let Some(bytes) = read.bytes_from_before(cfg, &stream) {
                (bytes, &writes)
            } else if stream.spans.iter().any(|span| read.retraces(cfg, &stream, span)) {
                (0..0, &later_writes)
            } else {
                continue;
            };
            touch.bytes = bytes;
            object.fed_by_loops.push((steps.inst(touch.step), writes.clone()));
        }
    }
    Ok(())
}

fn candidates<'a>(steps: &Steps, touches: impl Iterator<Item = &'a Touch>) -> Vec<Inst> {
    touches.filter(|touch| touch.is_candidate()).map(|touch| steps.inst(touch.step)).collect()
}

struct Read {
    node: Node,
    offset: Scev,
    size: i64,
}

impl Read {
    /// A read that trails the stream, as in `t[i] = t[i - 2]`, finds what earlier iterations wrote.
    /// Only these bytes, behind the stream's origin, can come from before the loop.
    fn bytes_from_before(&self, cfg: &Cfg, stream: &Stream) -> Option<Bytes> {
        let (start, step) = progression(cfg, self.offset, stream.header)?;
        let (start, origin) = (small(start.as_int())?, small(stream.origin.as_int())?);
        match step {
            _ if step != stream.step || !stream.contains(self.node) => None,
            1.. => (start + self.size <= origin).then_some(start..origin),
            _ => (origin <= start).then_some(origin..start + self.size),
        }
    }

    /// Whether a later loop reads only what the span holds, in either direction. Neither loop
    /// needs a constant count.
    fn retraces(&self, cfg: &Cfg, stream: &Stream, span: &Span) -> bool {
        let function = cfg.function;
        let (from, to) = span.exit;
        let follows = |node| cfg.dominates(to, node);
        let Some(header) = cfg.loop_header(self.node).filter(|&header| follows(header)) else {
            return false;
        };
        let Some((start, step)) = progression(cfg, self.offset, header) else { return false };
        if step.abs() != stream.step.abs()
            || cfg.preds(to).iter().any(|&p| p != from && !follows(p))
        {
            return false;
        }
        let mut latches = cfg.preds(header).iter().filter(|&&pred| cfg.dominates(header, pred));
        let count = latches
            .find_map(|&latch| function.exit_count(cfg.block(header), cfg.block(latch), start));
        let (Some(count), Some(last)) = (count, span.last) else { return false };
        let lowest = function.scev_sum(start, function.scev_scale(count, step.min(0), 0));
        let within_step = 0..=step.abs() - self.size;
        function.scev_difference(lowest, span.offset).is_some_and(|at| within_step.contains(&at))
            && function.scev_is_at_most(count, last, cfg.block(header))
    }
}
