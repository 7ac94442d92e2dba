//! Makes a failing function small, by trying one simplification after another.
//!
//! An edit need not keep the function valid: the caller's test rejects what `opt` does not read.

use crate::generate::draft::{BlockId, Draft, ValueId, mentions};

enum Edit {
    /// Ends a block with this terminator, and drops what is then unreachable.
    Exit(BlockId, String),
    /// Deletes the computations that nothing uses.
    Sweep,
    /// Deletes the definition of a value, and uses this operand in its place.
    Replace(ValueId, String),
    /// Deletes the lines with this text and no result.
    Delete(BlockId, String),
    /// Appends to a block the one that only it jumps to.
    Merge(BlockId),
    DropMetadata,
}

/// The smallest function found from `draft` for which `fails` still holds.
pub fn shrink(mut draft: Draft, mut fails: impl FnMut(&Draft) -> bool) -> Draft {
    loop {
        let before = draft.clone();
        for stage in [exit_edits, line_edits, tidying_edits] {
            for edit in stage(&draft) {
                let mut candidate = draft.clone();
                apply(&mut candidate, &edit);
                if candidate != draft && fails(&candidate) {
                    draft = candidate;
                }
            }
        }
        if draft == before {
            return draft;
        }
    }
}

fn exit_edits(draft: &Draft) -> Vec<Edit> {
    let mut edits = Vec::new();
    for &id in &draft.layout {
        edits.push(Edit::Exit(id, "ret i32 0".into()));
        edits.extend(
            draft.blocks[id]
                .successors()
                .map(|target| Edit::Exit(id, format!("br label %b{target}"))),
        );
    }
    edits.push(Edit::Sweep);
    edits
}

/// From the end backward, so that a value's uses are gone before its turn comes.
fn line_edits(draft: &Draft) -> Vec<Edit> {
    let mut edits = Vec::new();
    for &id in draft.layout.iter().rev() {
        let block = &draft.blocks[id];
        let lines = block.lines.iter().rev().map(|line| (line.result, vec![&line.text]));
        let phis = block
            .phis
            .iter()
            .map(|phi| (Some(phi.result), phi.incoming.iter().map(|edge| &edge.1).collect()));
        for (result, texts) in lines.chain(phis) {
            let Some(value) = result else {
                edits.push(Edit::Delete(id, texts[0].clone()));
                continue;
            };
            let ty = draft.types[value];
            let operands = texts.iter().flat_map(|text| mentions(text, "%v"));
            let operands =
                operands.filter(|&operand| operand != value && draft.types[operand] == ty);
            let stand_ins = ty.stand_ins().iter().map(|text| text.to_string());
            let replacements = stand_ins.chain(operands.map(|operand| format!("%v{operand}")));
            edits.extend(replacements.map(|replacement| Edit::Replace(value, replacement)));
        }
    }
    edits
}

fn tidying_edits(draft: &Draft) -> Vec<Edit> {
    draft.layout.iter().rev().map(|&block| Edit::Merge(block)).chain([Edit::DropMetadata]).collect()
}

fn apply(draft: &mut Draft, edit: &Edit) {
    match edit {
        Edit::Exit(block, text) => set_exit(draft, *block, text),
        Edit::Sweep => while sweep(draft) {},
        Edit::Replace(value, replacement) => {
            for block in &mut draft.blocks {
                block.lines.retain(|line| line.result != Some(*value));
                block.phis.retain(|phi| phi.result != *value);
            }
            draft.substitute(|used| (used == *value).then_some(replacement));
        }
        Edit::Delete(block, text) => {
            draft.blocks[*block].lines.retain(|line| line.result.is_some() || line.text != *text)
        }
        Edit::Merge(block) => merge(draft, *block),
        Edit::DropMetadata => {
            for line in draft
                .blocks
                .iter_mut()
                .flat_map(|block| block.lines.iter_mut().chain([&mut block.exit]))
            {
                line.text.truncate(line.text.find(", !").unwrap_or(line.text.len()));
            }
        }
    }
}

fn set_exit(draft: &mut Draft, block: BlockId, text: &str) {
    let old = &draft.blocks[block];
    // Only ever take edges away, so that shrinking ends.
    if !draft.layout.contains(&block)
        || !mentions(text, "%b").all(|target| old.successors().any(|old| old == target))
    {
        return;
    }
    let result = draft.blocks[block].exit.result.take();
    draft.blocks[block].exit.text = text.into();
    draft.substitute(|used| (Some(used) == result).then_some("0"));

    let mut reached = vec![false; draft.blocks.len()];
    let mut work = vec![draft.layout[0]];
    while let Some(block) = work.pop() {
        if !std::mem::replace(&mut reached[block], true) {
            work.extend(draft.blocks[block].successors());
        }
    }
    draft.layout.retain(|&block| reached[block]);
    let predecessors = draft.predecessors();
    for (id, block) in draft.blocks.iter_mut().enumerate() {
        if !reached[id] {
            *block = Default::default();
        }
        block
            .phis
            .iter_mut()
            .for_each(|phi| phi.incoming.retain(|edge| predecessors[id].contains(&edge.0)));
    }
}

/// One round of deleting unused values. Tells whether it found any.
fn sweep(draft: &mut Draft) -> bool {
    let mut used = vec![false; draft.types.len()];
    for block in &draft.blocks {
        let incoming = block.phis.iter().flat_map(|phi| &phi.incoming).map(|edge| &edge.1);
        let texts = block.lines.iter().chain([&block.exit]).map(|line| &line.text).chain(incoming);
        texts.flat_map(|text| mentions(text, "%v")).for_each(|value| used[value] = true);
    }
    let mut found = false;
    for block in &mut draft.blocks {
        let before = block.lines.len() + block.phis.len();
        let must_stay = |text: &str| text.starts_with("call") || text.starts_with("landingpad");
        block
            .lines
            .retain(|line| line.result.is_none_or(|value| used[value]) || must_stay(&line.text));
        block.phis.retain(|phi| used[phi.result]);
        found |= block.lines.len() + block.phis.len() < before;
    }
    found
}

fn merge(draft: &mut Draft, block: BlockId) {
    let [next] = draft.blocks[block].successors().collect::<Vec<_>>()[..] else { return };
    if next == block || draft.predecessors()[next] != [block] {
        return;
    }
    let merged = std::mem::take(&mut draft.blocks[next]);
    draft.layout.retain(|&other| other != next);
    draft.blocks[block].lines.extend(merged.lines);
    draft.blocks[block].exit = merged.exit;
    for edge in
        draft.blocks.iter_mut().flat_map(|block| &mut block.phis).flat_map(|phi| &mut phi.incoming)
    {
        if edge.0 == next {
            edge.0 = block;
        }
    }
    for phi in &merged.phis {
        draft.substitute(|used| {
            phi.incoming.first().filter(|_| used == phi.result).map(|edge| edge.1.as_str())
        });
    }
}
