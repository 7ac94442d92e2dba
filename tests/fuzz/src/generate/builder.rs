//! Builds a [`Draft`] in SSA form from code that assigns to variables.
//!
//! A read of a variable that the block has not assigned makes a phi. At the end those phis get
//! their operands, and the ones that merge nothing are replaced by their only value.

use std::collections::HashMap;

use super::draft::{Block, BlockId, Draft, Line, Phi, Ty, ValueId, mentions};

/// An operand as it is spelt: a value, a parameter or a constant.
pub type Operand = String;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Variable(usize);

pub struct Builder {
    draft: Draft,
    current: BlockId,
    /// Each variable's type and its value before any assignment.
    variables: Vec<(Ty, Operand)>,
    /// A variable's latest value in a block.
    latest: HashMap<(Variable, BlockId), Operand>,
    /// The phis that have no operands yet.
    pending: Vec<(Variable, BlockId, ValueId)>,
}

impl Builder {
    pub fn new() -> Self {
        let draft = Draft { blocks: vec![Block::default()], layout: vec![0], ..Draft::default() };
        Self {
            draft,
            current: 0,
            variables: Vec::new(),
            latest: HashMap::new(),
            pending: Vec::new(),
        }
    }

    fn fresh(&mut self, ty: Ty) -> ValueId {
        self.draft.types.push(ty);
        self.draft.types.len() - 1
    }

    /// Adds an instruction that has a result.
    pub fn value(&mut self, ty: Ty, text: String) -> Operand {
        let result = self.fresh(ty);
        self.draft.blocks[self.current].lines.push(Line { result: Some(result), text });
        format!("%v{result}")
    }

    /// Adds an instruction that has none.
    pub fn effect(&mut self, text: String) {
        self.draft.blocks[self.current].lines.push(Line { result: None, text });
    }

    /// Adds a local to the entry block.
    pub fn alloca(&mut self, ty: &str) -> Operand {
        let result = self.fresh(Ty::Ptr);
        self.draft.blocks[0]
            .lines
            .insert(0, Line { result: Some(result), text: format!("alloca {ty}, align 16") });
        format!("%v{result}")
    }

    pub fn block(&mut self) -> BlockId {
        self.draft.blocks.push(Block::default());
        self.draft.blocks.len() - 1
    }

    pub fn is_placed(&self, block: BlockId) -> bool {
        self.draft.layout.contains(&block)
    }

    /// Ends the current block with a terminator, and goes on in `next`.
    pub fn exit(&mut self, text: String, next: BlockId) {
        self.draft.blocks[self.current].exit.text = text;
        self.draft.layout.push(next);
        self.current = next;
    }

    /// The same for a terminator that has a result.
    pub fn exit_with_value(&mut self, ty: Ty, text: String, next: BlockId) -> Operand {
        let result = self.fresh(ty);
        self.draft.blocks[self.current].exit.result = Some(result);
        self.exit(text, next);
        format!("%v{result}")
    }

    pub fn jump(&mut self, target: BlockId, next: BlockId) {
        self.exit(format!("br label %b{target}"), next);
    }

    pub fn variable(&mut self, ty: Ty, initial: &str) -> Variable {
        self.variables.push((ty, initial.into()));
        Variable(self.variables.len() - 1)
    }

    pub fn set(&mut self, variable: Variable, value: impl Into<Operand>) {
        self.latest.insert((variable, self.current), value.into());
    }

    pub fn get(&mut self, variable: Variable) -> Operand {
        self.get_in(variable, self.current)
    }

    fn get_in(&mut self, variable: Variable, block: BlockId) -> Operand {
        if let Some(value) = self.latest.get(&(variable, block)) {
            return value.clone();
        }
        let (ty, initial) = &self.variables[variable.0];
        if block == 0 {
            return initial.clone();
        }
        let phi = self.fresh(*ty);
        self.pending.push((variable, block, phi));
        self.latest.insert((variable, block), format!("%v{phi}"));
        format!("%v{phi}")
    }

    /// Ends the last block with a terminator, and completes the phis.
    pub fn finish(mut self, exit: String, signature: String) -> Draft {
        self.draft.blocks[self.current].exit.text = exit;
        self.draft.signature = signature;
        let predecessors = self.draft.predecessors();
        let mut phis = Vec::new();
        while let Some((variable, block, result)) = self.pending.pop() {
            let incoming = predecessors[block]
                .iter()
                .map(|&from| (from, self.get_in(variable, from)))
                .collect();
            phis.push((variable, block, Phi { result, incoming }));
        }

        let mut copies: Vec<Option<Operand>> = vec![None; self.draft.types.len()];
        let mut before = usize::MAX;
        while phis.len() < before {
            before = phis.len();
            phis.retain(|(variable, _, phi)| {
                let own = format!("%v{}", phi.result);
                let mut values = phi
                    .incoming
                    .iter()
                    .map(|(_, value)| resolve(&copies, value))
                    .filter(|value| *value != own);
                let first = values.next().unwrap_or(&self.variables[variable.0].1);
                let merges = values.any(|value| value != first);
                copies[phi.result] = (!merges).then(|| first.to_owned());
                merges
            });
        }
        for (_, block, phi) in phis {
            self.draft.blocks[block].phis.push(phi);
        }
        self.draft
            .substitute(|value| copies[value].as_deref().map(|copied| resolve(&copies, copied)));
        self.draft
    }
}

/// Follows a chain of copies to its start.
fn resolve<'a>(copies: &'a [Option<Operand>], mut operand: &'a str) -> &'a str {
    while let Some(copied) =
        mentions(operand, "%v").next().and_then(|value| copies[value].as_deref())
    {
        operand = copied;
    }
    operand
}
