//! The edit: the function is copied, and each of the two keeps its part.

use dde_graph::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use super::legality::{awaits_frame, marked_local, root};
use super::plan::Plan;
use super::region::Region;
use crate::cost::frequency::{Language, language};
use crate::edit;
use crate::llvm::{
    Block, Builder, Function, FunctionCopy, Inst, Intrinsic, Linkage, SsaVariable, Value,
};

const SUFFIX: &str = ".slow";

/// `backtrace_symbols` knows only the dynamic symbols, which a program has under `-rdynamic`. A library's
/// are its interface, so it gets no more of them.
fn needs_exported_name(function: Function) -> bool {
    let symbol = function.symbol();
    symbol.linkage() == Linkage::External
        && symbol.may_be_exported()
        && symbol.with_name(language) != Language::Rust
        && function.platform().is_some_and(|platform| platform.is_linux)
        && !function.module().is_for_library()
}

pub fn apply(region: &Region, plan: &Plan) {
    let function = region.cfg.function;
    let types: Vec<_> = plan.parameters.iter().map(|parameter| parameter.ty).collect();
    let types = (!plan.restarts).then_some(&types[..]);
    let copy = function.copy(SUFFIX, types, region.slow_share());
    if needs_exported_name(function) {
        copy.function.add_weak_alias(&format!("{}{SUFFIX}.part", function.name()));
    }
    let slow = SlowPart::new(region, copy.function);
    if plan.restarts {
        slow.restart()
    } else {
        slow.resume(plan)
    }
    keep_fast_part(region, plan, &copy);
}

/// The copy, and its twin of each of the original's values and blocks.
struct SlowPart<'a> {
    region: &'a Region<'a>,
    function: Function,
    values: FxHashMap<Value, Inst>,
    blocks: FxHashMap<Block, Block>,
}

impl<'a> SlowPart<'a> {
    fn new(region: &'a Region, function: Function) -> Self {
        let original = region.cfg.function;
        let placeholders = original.arguments().zip(function.entry().insts());
        let twins = function.blocks().skip(1).flat_map(Block::insts);
        let values = placeholders.chain(original.insts().map(Inst::value).zip(twins)).collect();
        let blocks = original.blocks().zip(function.blocks().skip(1)).collect();
        let this = Self { region, function, values, blocks };
        for local in original.entry().insts().filter(|inst| inst.is_static_alloca()) {
            function.move_before(this.values[&local], function.entry().terminator());
        }
        this
    }

    fn block(&self, node: Node) -> Block {
        self.blocks[&self.region.cfg.block(node)]
    }

    fn restart(&self) {
        let (cfg, function) = (self.region.cfg, self.function);
        for (old, new) in cfg.function.arguments().zip(function.arguments()) {
            function.replace_all_uses(self.values[&old], new);
            function.erase(self.values[&old]);
        }
        function.end_with_jump(function.entry(), self.block(cfg.entry()));
    }

    fn resume(&self, plan: &Plan) {
        let (region, cfg, function) = (self.region, self.region.cfg, self.function);
        let fast: Vec<Block> = region.nodes.iter().map(|&node| self.block(node)).collect();
        function.copy_lasting_debug_records(&fast, function.entry().terminator());

        let mut definitions: FxHashMap<Value, Vec<(Block, Value)>> = FxHashMap::default();
        let mut stubs = Vec::new();
        for number in 0..region.exits.len() {
            let (stub, values) = self.stub(plan, number);
            for value in self.fast_values() {
                definitions
                    .entry(value)
                    .or_default()
                    .extend(values.get(&value).map(|&it| (stub, it)));
            }
            stubs.push(stub);
        }
        // With one exit there is no number, and no test of it.
        let number = function
            .arguments()
            .last()
            .unwrap_or_else(|| function.return_type().integer(1).poison());
        edit::dispatch(function, function.entry(), &stubs, number);

        let slow = region.after_exits();
        let is_dead = |&block: &Block| cfg.node(block).is_none_or(|node| !slow.contains(node));
        let dead: Vec<Block> =
            cfg.function.blocks().filter(is_dead).map(|block| self.blocks[&block]).collect();
        let is_dead: FxHashSet<Block> = dead.iter().copied().collect();
        for &block in &dead {
            block.successors().for_each(|next| function.remove_incoming(next, block, 0));
            function.end_with_jump(block, block);
        }
        let repair = |value| self.repair(value, &definitions[&value], &is_dead);
        let phis: Vec<Inst> = self.fast_values().flat_map(repair).collect();
        function.erase_blocks(&dead);
        edit::remove_trivial_phis(function, &phis);
        for argument in cfg.function.arguments() {
            function.erase(self.values[&argument]);
        }
        for inst in stubs.iter().flat_map(|stub| stub.insts_backward()).collect::<Vec<_>>() {
            if inst.ty().is_data() && inst.is_unused() {
                function.erase(inst);
            }
        }
    }

    /// What the fast part defines, each value after its operands.
    fn fast_values(&self) -> impl Iterator<Item = Value> {
        let insts = self.region.insts().filter(|it| it.ty().is_data() && !it.is_static_alloca());
        self.region.cfg.function.arguments().chain(insts.map(Inst::value))
    }

    /// The block that takes over from one exit, and what it has for each of the original's values.
    fn stub(&self, plan: &Plan, number: usize) -> (Block, FxHashMap<Value, Value>) {
        let (region, function) = (self.region, self.function);
        let to = region.exits[number].to;
        let stub = function.new_block_before(self.block(region.cfg.entry()));
        let end = function.end_with_jump(stub, self.block(to));

        let mut values = FxHashMap::default();
        for (parameter, passed) in plan.parameters.iter().zip(function.arguments()) {
            let unpack = |value: Value| match value.ty() == passed.ty() {
                true => (value, passed),
                false => (value, Builder::before(function, end).first_lane(passed)),
            };
            values.extend(parameter.values[number].map(unpack));
        }
        for phi in region.cfg.block(to).phis() {
            function.add_incoming(self.values[&phi], values[&phi], stub);
        }
        for offset in region.insts().filter(|&inst| root(*inst) != *inst) {
            let base = offset.operand(0);
            let is_fixed = base.is_constant() || base.as_inst().is_some_and(Inst::is_static_alloca);
            if is_fixed || values.contains_key(&base) {
                let twin = edit::copy_before(function, &[self.values[&offset]], end);
                values.get(&base).inspect(|&&base| function.set_operand(twin, 0, base));
                values.insert(*offset, *twin);
            }
        }
        let mut started = FxHashSet::default();
        for start in region.insts().filter(|&inst| self.is_start_that_reaches(inst, to)) {
            if started.insert(marked_local(start)) {
                edit::copy_before(function, &[self.values[&start]], end);
            }
        }
        (stub, values)
    }

    /// Whether it starts the life of a local that may still be alive on the way out to the node.
    fn is_start_that_reaches(&self, start: Inst, exit: Node) -> bool {
        let (region, cfg) = (self.region, self.region.cfg);
        let is_marker = |inst: Inst| marked_local(inst) == marked_local(start);
        if start.intrinsic() != Intrinsic::LifetimeStart || start.following().any(is_marker) {
            return false;
        }
        let is_open =
            |node| region.is_fast.contains(node) && !cfg.block(node).insts().any(is_marker);
        let from = cfg.node_of(start).expect("the fast part is reachable");
        let passed = cfg.closure(cfg.succs(from).iter().copied(), |node| cfg.succs(node), is_open);
        cfg.preds(exit).iter().any(|&pred| pred == from || passed.contains(pred))
    }

    /// Gives each use of a fast value the definition that reaches it: a stub's, or the twin's if the
    /// slow part comes back to that. Returns the new phis.
    fn repair(
        &self,
        value: Value,
        in_stubs: &[(Block, Value)],
        is_dead: &FxHashSet<Block>,
    ) -> Vec<Inst> {
        let (function, twin) = (self.function, self.values[&value]);
        let Some(&(_, first)) = in_stubs.first() else { return Vec::new() };
        let home = value.as_inst().map(|_| twin.block()).filter(|home| !is_dead.contains(home));
        let is_everywhere = in_stubs.len() == self.region.exits.len();
        if home.is_none() && is_everywhere && first.as_inst().is_none() {
            function.replace_all_uses(twin, first);
            return Vec::new();
        }
        let mut variable = SsaVariable::new(function, twin.ty(), &twin.name());
        for &(block, value) in in_stubs.iter().chain(&home.map(|home| (home, *twin))) {
            variable.define(block, value);
        }
        for this in twin.uses().collect::<Vec<_>>() {
            let block = this.block();
            if !is_dead.contains(&this.user().block()) && Some(block) != home {
                function.set_operand(this.user(), this.index(), variable.at_exit(block));
            }
        }
        variable.phis()
    }
}

fn keep_fast_part(region: &Region, plan: &Plan, copy: &FunctionCopy) {
    let (cfg, function) = (region.cfg, region.cfg.function);
    let awaiting: Vec<Inst> = region.insts().filter(|&inst| awaits_frame(inst)).collect();
    let mut kept: FxHashSet<Block> = region.nodes.iter().map(|&node| cfg.block(node)).collect();
    for (number, exit) in region.exits.iter().enumerate() {
        let block = cfg.block(exit.to);
        function.split_block_before(block.first_insertion_point().expect("it is no landing pad"));
        let passed = plan.parameters.iter().map(|parameter| match parameter.values[number] {
            None => parameter.ty.poison(),
            Some(value) if value.ty() == parameter.ty => value,
            Some(value) => {
                Builder::before(function, block.terminator()).in_first_lane(parameter.ty, value)
            }
        });
        let passed: Vec<Value> =
            if plan.restarts { function.arguments().collect() } else { passed.collect() };
        function.end_with_tail_call(block, copy, &passed);
        kept.insert(block);
    }
    let slow: Vec<Block> = function.blocks().filter(|block| !kept.contains(block)).collect();
    function.erase_blocks(&slow);
    awaiting.into_iter().rev().for_each(|inst| function.erase(inst));
    for inst in function.insts().collect::<Vec<_>>() {
        if !inst.is_erased() && function.is_trivially_dead(inst) {
            edit::erase_with_operands(function, inst);
        }
    }
}
