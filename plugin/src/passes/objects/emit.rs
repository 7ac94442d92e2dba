//! Puts a lean version into the function, before its start.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use super::{stand_in, stand_in_address};
use crate::llvm::{Block, Function, Inst, Opcode, SsaVariable, Value};
use crate::memory::lean::plan::{Definition, End, Part, Plan, Replica, Role, Term};

struct Emitter<'a> {
    function: Function,
    plan: &'a Plan,
    blocks: SecondaryMap<Part, Option<Block>>,
    values: SecondaryMap<Term, Option<Value>>,
}

pub fn emit(function: Function, plan: &Plan, start: Inst) {
    let parts = plan.reached(|_| false);
    let head = start.block();
    let original = function.split_block_before(start);
    let mut resumed = FxHashMap::default();
    let mut emitter =
        Emitter { function, plan, blocks: SecondaryMap::new(), values: SecondaryMap::new() };
    for &part in &parts {
        emitter.blocks[part] = Some(function.new_block_before(original));
        if let End::Rejoin { at, .. } = plan.parts[part].end {
            resumed.entry(at).or_insert_with(|| function.split_block_before(at));
        }
    }
    function.end_with_jump(head, emitter.block(Plan::ENTRY));
    parts.iter().for_each(|&part| emitter.fill(part));

    // Each instruction that is needed after a rejoin, with its value at the end of each such block.
    let mut twins: Vec<(Inst, Vec<(Block, Value)>)> = Vec::new();
    for &part in &parts {
        let block = emitter.block(part);
        match &plan.parts[part].end {
            End::Restart => drop(function.end_with_jump(block, original)),
            End::Jump(to, arguments) => emitter.jump(block, *to, arguments),
            End::Fork { targets, .. } => {
                for (index, &to) in (0..).zip(targets) {
                    function.set_successor(block.terminator(), index, emitter.block(to));
                }
            }
            End::Rejoin { at, values } => {
                plan.scopes
                    .iter()
                    .for_each(|&scope| _ = function.clone_to_end(scope, block, scope));
                for &(inst, term) in values {
                    let twin = (block, emitter.value(term, block));
                    match twins.iter_mut().find(|it| it.0 == inst) {
                        Some((_, known)) => known.push(twin),
                        None => twins.push((inst, vec![twin])),
                    }
                }
                function.end_with_jump(block, resumed[at]);
            }
        }
    }
    twins.iter().for_each(|(inst, twins)| merge(function, *inst, twins));
    end_stale_debug_uses(function, &plan.passed);
}

impl Emitter<'_> {
    fn block(&self, part: Part) -> Block {
        self.blocks[part].expect("the part is reached")
    }

    /// The block must have no terminator yet.
    fn value(&self, term: Term, block: Block) -> Value {
        match self.plan.terms[term] {
            Definition::Outer(value) => value,
            Definition::StandIn(ty) => {
                stand_in(self.function, &self.function.builder_at_end(block), ty)
            }
            _ => self.values[term].expect("a definition comes before its uses"),
        }
    }

    /// All but the edges.
    fn fill(&mut self, part: Part) {
        let (block, code) = (self.block(part), &self.plan.parts[part]);
        for &term in &code.parameters {
            self.values[term] = Some(*self.function.insert_phi(block, self.plan.ty(term)));
        }
        let fork = if let End::Fork { term, .. } = code.end { term } else { None };
        for &term in code.steps.iter().chain(&fork) {
            self.values[term] = Some(self.build(term, block));
        }
    }

    fn build(&self, term: Term, block: Block) -> Value {
        let (function, definition) = (self.function, &self.plan.terms[term]);
        let operands: Vec<Value> =
            definition.operands().iter().map(|&it| self.value(it, block)).collect();
        match *definition {
            Definition::Offset(_, bytes) => {
                function.builder_at_end(block).offset(operands[0], bytes)
            }
            Definition::Rebased(_) => {
                let ty = operands[0].ty();
                let number = function.cast_at_end(
                    operands[0],
                    ty.integer(function.index_width(operands[0])),
                    block,
                );
                let builder = function.builder_at_end(block);
                let offset = builder.add(number, number.ty().int(-stand_in_address(function, ty)));
                builder.index(operands[1], offset, true, 1)
            }
            Definition::Cast(_, ty) => function.cast_at_end(operands[0], ty, block),
            Definition::Frozen(_) => function.builder_at_end(block).materialize(operands[0]),
            Definition::Like(Replica { inst, site, role, .. }) => {
                let clone = function.clone_to_end(inst, block, site);
                (0..).zip(operands).for_each(|(index, it)| function.set_operand(clone, index, it));
                function.drop_alias_tags(clone);
                if role != Role::Effect && !clone.is_terminator() {
                    function.drop_poison_generating(clone);
                    function.drop_ub_implying(clone);
                }
                if clone.opcode() == Opcode::Call && (role == Role::Forwarded || site != inst) {
                    function.allow_any_arguments(clone);
                } else if role == Role::Forwarded {
                    function.limit_alignment(clone, 1);
                }
                *clone
            }
            _ => unreachable!("it is no step"),
        }
    }

    fn jump(&self, from: Block, to: Part, arguments: &[Term]) {
        let arguments: Vec<Value> = arguments.iter().map(|&it| self.value(it, from)).collect();
        self.function.end_with_jump(from, self.block(to));
        for (&parameter, argument) in self.plan.parts[to].parameters.iter().zip(arguments) {
            let phi = self.values[parameter].and_then(Value::as_inst).expect("it is a phi");
            self.function.add_incoming(phi, argument, from);
        }
    }
}

/// Gives each use of the instruction whichever ran last of it and its twins.
fn merge(function: Function, inst: Inst, twins: &[(Block, Value)]) {
    let mut variable = SsaVariable::new(function, inst.ty(), &inst.name());
    variable.define(inst.block(), *inst);
    twins.iter().for_each(|&(block, twin)| variable.define(block, twin));
    for this in inst.uses().filter(|this| this.block() != inst.block()).collect::<Vec<_>>() {
        function.set_operand(this.user(), this.index(), variable.at_exit(this.block()));
    }
}

/// Ends the debug records that the lean version reaches without the value that they mention.
fn end_stale_debug_uses(function: Function, passed: &[Inst]) {
    for &inst in passed {
        let is_stale = |at: &Inst| at.block() != inst.block() && !function.dominates(*inst, *at);
        for at in inst.debug_use_positions().into_iter().filter(is_stale) {
            function.redirect_debug_uses(at, *inst, inst.ty().poison());
        }
    }
}
