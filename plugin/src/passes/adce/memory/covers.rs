//! What scalar evolution adds to an object's accesses: bounds for the offsets that vary, and the
//! constant ranges that its [`streams`] overwrite.

use dde_graph::Node;

use super::objects::{Bytes, Effect, Object, Touch};
use super::steps::{Steps, is_fill};
use super::streams::{self, SCEV_QUERY, Stream, Write, progression, small};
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
