//! The walk over the control flow: forks, joins, loops, and the way back into the original.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;

use super::body::Bodies;
use super::calls::is_debug_call;
use super::guard::Guard;
use super::locals::Local;
use super::plan::{Code, Definition, End, Operands, Part, Plan, Role, Term};
use super::state::{Frame, Kind, Place, State, Symbol};
use crate::llvm::{Block, Inst, Opcode, Value};
use crate::memory::effect::Actions;
use crate::memory::{Memory, Mobility, may_spin};
use crate::view::budget::{Budget, Budgeted};
use crate::view::cfg::Cfg;

/// The most instructions on all paths of one walk. Any path that is left then restarts.
const MOST_STEPS: usize = 512;
/// What one instruction takes from the budget.
const STEP: usize = 32;
/// How many different states may go on from one block.
const MOST_VERSIONS: usize = 8;
/// How many branches above the start are asked what they have found.
const MOST_DOMINATORS: usize = 8;
const MOST_CASES: usize = 16;

/// What to walk.
#[derive(Clone)]
pub struct Attempt {
    /// An allocation, a call that makes an object, or the start of a local's life.
    pub start: Inst,
    /// The locals and the allocating calls that stay as they are.
    pub real: Vec<Inst>,
    pub guard: Option<Guard>,
}

pub struct Outcome {
    /// Pruned. `None` if no path gets by without an allocation.
    pub plan: Option<Plan>,
    /// The calls that allocate, and that the plan leaves out.
    pub sites: Vec<Inst>,
    /// Locals and calls that were in the way and of no use. Another attempt may do better with them real.
    pub hindrances: Vec<Inst>,
}

/// What an instruction comes to.
pub(super) enum Step {
    Gives(Symbol),
    /// The walk goes on in a callee.
    Enters(Block),
    /// It really runs, and may unwind.
    Invokes(Definition),
}

/// A block within its calls. Earlier code has a lesser position, but for the edges that close a loop.
type Position = Vec<(usize, usize)>;

/// A part and the state at its end, where the phis of the next block have their values.
type Arrival = (Part, State);

/// A part that serves every state that binds its parameters.
struct Version {
    part: Part,
    state: State,
}

pub(super) struct Walk<'a> {
    pub memory: Memory,
    pub cfg: &'a Cfg,
    pub bodies: &'a Bodies,
    pub budget: &'a Budget,
    pub attempt: &'a Attempt,
    /// The blocks that lead to the start's.
    pub before_start: FixedBitSet,
    pub plan: Plan,
    pub locals: Vec<Local>,
    /// The current path.
    pub part: Part,
    pub state: State,
    pub sites: Vec<Inst>,
    /// The sites of the objects that were released or held a pointer, and of those that ended a path.
    pub useful: Vec<Inst>,
    blamed: Vec<Inst>,
    waiting: BTreeMap<Position, (Block, Vec<Arrival>)>,
    versions: BTreeMap<Position, Vec<Version>>,
    steps: usize,
}

impl Attempt {
    pub fn walk(
        &self,
        memory: Memory,
        cfg: &Cfg,
        bodies: &Bodies,
        budget: &Budget,
    ) -> Budgeted<Outcome> {
        let body = bodies.of(memory.function.entry(), budget)?;
        budget.spend(cfg.len() / 4)?;
        let before_start = body.leading_to([self.start.block()].into_iter(), None);
        let mut plan = Plan::default();
        let part = plan.parts.push(Code::default());
        let frames = vec![Frame { body, call: None, values: Vec::new() }];
        let state = State { frames, ..State::default() };
        let (locals, sites, useful, blamed, waiting, versions) = Default::default();
        #[rustfmt::skip]
        let mut walk = Walk {
            memory, cfg, bodies, budget, attempt: self, before_start, plan, locals, part, state, sites,
            useful, blamed, waiting, versions, steps: 0,
        };
        walk.learn_from_dominators();
        self.guard.iter().for_each(|guard| walk.test_first(guard));
        walk.run(self.start)?;
        while let Some((position, (block, arrivals))) =
            walk.waiting.pop_first().filter(|_| walk.steps < MOST_STEPS)
        {
            walk.join(position, block, arrivals)?;
        }
        let Walk { plan, sites, useful, blamed: mut hindrances, .. } = walk;
        hindrances.retain(|site| !useful.contains(site) && *site != self.start);
        Ok(Outcome { plan: plan.pruned(budget)?, sites, hindrances })
    }
}

impl Walk<'_> {
    pub fn is_in_callee(&self) -> bool {
        self.state.frames.len() > 1
    }

    /// The instruction of the function that is running.
    pub fn site(&self, inst: Inst) -> Inst {
        self.state.frames.get(1).and_then(|frame| frame.call).unwrap_or(inst)
    }

    pub fn note_holder(&mut self, place: Place) {
        self.useful.push(self.state.objects[place.object].site);
    }

    /// Ends the path, because real code needs these values.
    pub fn blame<T>(&mut self, values: &[Value]) -> Option<T> {
        for &value in values {
            let place = self.symbol(value).place;
            self.blamed.extend(place.map(|place| self.state.objects[place.object].site));
        }
        None
    }

    fn dominates_start(&self, block: Block) -> bool {
        let nodes = self.cfg.node(block).zip(self.cfg.node_of(self.attempt.start));
        nodes.is_none_or(|(node, home)| self.cfg.dominates(node, home))
    }

    /// Whether an instruction of the function lies in a loop that the walk has entered.
    pub fn is_in_inner_loop(&self, inst: Inst) -> bool {
        self.memory.function.loop_header(inst.block()).is_some_and(|it| !self.dominates_start(it))
    }

    fn learn_from_dominators(&mut self) {
        let cfg = self.cfg;
        let home = cfg.node_of(self.attempt.start).expect("the start is reachable");
        for node in cfg.dominators(home).take(MOST_DOMINATORS) {
            if let [pred] = *cfg.preds(node)
                && let (&[then, otherwise], exit) = (cfg.succs(pred), cfg.block(pred).terminator())
                && let Some(condition) = exit.condition()
                && exit.opcode() == Opcode::Br
                && then != otherwise
            {
                let condition = self.plan.outer(condition);
                self.learn(condition, node == then);
            }
        }
    }

    pub fn new_part(&mut self) -> Part {
        self.plan.parts.push(Code { is_committed: self.state.effects > 0, ..Code::default() })
    }

    pub fn end(&mut self, end: End) {
        self.plan.parts[self.part].end = end;
    }

    pub fn define(&mut self, inst: Inst, symbol: Symbol) {
        if !inst.ty().is_void() && !self.is_in_callee() {
            self.plan.passed.push(inst);
        }
        if !inst.is_unused() {
            self.state.frame().values.push((*inst, symbol));
        }
    }

    /// Goes on from the instruction to the end of a block. A part that is given no end restarts.
    fn run(&mut self, first: Inst) -> Budgeted<()> {
        let mut next = Some(first);
        while let Some(inst) = next.filter(|_| self.steps < MOST_STEPS) {
            if is_debug_call(inst) {
                next = inst.next();
                continue;
            } else if self.steps > 0 && self.rejoin(inst).is_some() {
                break;
            }
            self.steps += 1;
            self.budget.spend(STEP)?;
            next = match inst.opcode() {
                Opcode::Br | Opcode::Switch => self.branch(inst).and(None),
                Opcode::Ret if self.is_in_callee() => self.leave(inst),
                _ => match self.step(inst) {
                    Some(Step::Gives(symbol)) => self.go_past(inst, symbol),
                    Some(Step::Enters(entry)) => entry.insts().next(),
                    Some(Step::Invokes(call)) => self.fork(inst, Some(call)).and(None),
                    None => None,
                },
            };
        }
        Ok(())
    }

    fn step(&mut self, inst: Inst) -> Option<Step> {
        let symbol = match (inst.opcode(), self.memory.mobility(inst)) {
            (Opcode::Call | Opcode::Invoke, _) => return self.call(inst),
            (_, Mobility::Pure) => self.compute(inst),
            (_, Mobility::Reader) => self.load(inst)?,
            (_, Mobility::Writer) => self.store(inst).and(Some(Symbol::LOST))?,
            (Opcode::Alloca, _) => self.make_slot(inst)?,
            (Opcode::Freeze, _) => {
                let operand = self.symbol(inst.operand(0)).plain();
                operand.map(|it| self.push(Definition::Frozen(it))).into()
            }
            _ if inst.is_terminator() => {
                self.blamed
                    .extend(self.state.objects.iter().filter(|it| it.is_open).map(|it| it.site));
                return None;
            }
            _ => self.effect(inst)?,
        };
        Some(Step::Gives(symbol))
    }

    /// The next instruction, unless the block ends here.
    fn go_past(&mut self, inst: Inst, symbol: Symbol) -> Option<Inst> {
        self.define(inst, symbol);
        if inst.is_terminator() {
            self.arrive(inst.block(), inst.block().successors().next()?);
        }
        inst.next()
    }

    fn leave(&mut self, exit: Inst) -> Option<Inst> {
        let result = exit.operands().next().map_or(Symbol::LOST, |value| self.symbol(value));
        let slot = Kind::Slot(self.state.frames.len());
        self.state.objects.iter_mut().filter(|it| it.kind == slot).for_each(|it| it.close());
        let call = self.state.frames.pop()?.call?;
        self.go_past(call, result)
    }

    /// Goes back to the original before the instruction, if that needs nothing that the path lacks.
    fn rejoin(&mut self, at: Inst) -> Option<()> {
        let is_gone = |kind: &Kind| match *kind {
            _ if at.opcode() == Opcode::Unreachable => true,
            Kind::Local(number) => !self.is_needed_from(number, at),
            Kind::Slot(_) | Kind::Block(_) => false,
        };
        let [frame] = &self.state.frames[..] else { return None };
        let mut open = self.state.objects.iter().filter(|it| it.is_open);
        // To enter a loop by its side would make it irreducible.
        (open.all(|it| is_gone(&it.kind)) && !self.is_in_inner_loop(at)).then_some(())?;
        let is_real = |place: Place| {
            let object = &self.state.objects[place.object];
            matches!(object.kind, Kind::Local(_)) && !object.is_open
        };
        let live = frame.values.iter().filter(|it| frame.body.is_live_before(it.0, at));
        let values = live.map(|(value, symbol)| {
            value.as_inst().zip(symbol.term).filter(|_| symbol.place.is_none_or(is_real))
        });
        let values = values.collect::<Option<_>>()?;
        self.run_deferred();
        self.end(End::Rejoin { at, values });
        Some(())
    }

    fn branch(&mut self, exit: Inst) -> Option<()> {
        let block = exit.block();
        let condition = exit.condition().map(|condition| self.symbol(condition));
        let taken = match condition {
            None => Some(0),
            Some(condition) if exit.opcode() == Opcode::Br => {
                self.truth(condition).map(|it| usize::from(!it))
            }
            Some(condition) => condition.plain().and_then(|it| self.plan.int(it)).map(|number| {
                let case = exit.cases().iter().position(|case| case.as_int() == Some(number));
                case.map_or(0, |case| case + 1)
            }),
        };
        if let Some(taken) = taken {
            return self.arrive(block, block.successors().nth(taken)?);
        }
        (block.successors().count() <= MOST_CASES).then_some(())?;
        let operands =
            self.symbols(exit).into_iter().map(Symbol::plain).collect::<Option<Operands>>();
        self.fork(exit, operands.map(|operands| self.replica(exit, operands, Role::Value)))
    }

    fn fork(&mut self, inst: Inst, definition: Option<Definition>) -> Option<()> {
        let condition =
            definition.as_ref().filter(|_| inst.opcode() == Opcode::Br).map(|it| it.operands()[0]);
        let term = definition.map(|definition| self.plan.terms.push(definition));
        let targets: Vec<Part> = inst.block().successors().map(|_| self.new_part()).collect();
        self.end(End::Fork { inst, term, targets: targets.clone() });
        let mut states = std::iter::repeat_n(std::mem::take(&mut self.state), targets.len());
        for (index, (part, to)) in targets.into_iter().zip(inst.block().successors()).enumerate() {
            (self.part, self.state) = (part, states.next()?);
            condition.into_iter().for_each(|condition| self.learn(condition, index == 0));
            if inst.opcode() == Opcode::Invoke && index == 0 {
                self.define(inst, term.into());
            }
            self.arrive(inst.block(), to);
        }
        Some(())
    }

    /// Takes an edge, and waits at its end for the other paths.
    fn arrive(&mut self, from: Block, to: Block) -> Option<()> {
        if self.state.effects == 0 && is_dead_end(to) {
            self.plan.parts[self.part].is_dead_end = true;
            return None;
        }
        // So each value from above the start is the same on the whole walk.
        (self.is_in_callee() || !self.dominates_start(to)).then_some(())?;
        let body = self.state.frame().body.clone();
        if body.number(to) <= body.number(from) {
            self.plan.parts[self.part].may_spin |= self.may_spin(from, to)?;
        }
        let phis: Vec<_> = to.phis().map(|phi| (phi, self.symbol(phi.on_edge(from, to)))).collect();
        self.state.frame().values.retain(|it| body.is_live_in(it.0, to));
        phis.into_iter().for_each(|(phi, symbol)| self.define(phi, symbol));
        if let Some(pad) = to.insts().find(|it| !it.is_phi()).filter(|it| it.is_eh_pad()) {
            let operands =
                self.real_operands(pad).filter(|_| pad.opcode() == Opcode::LandingPad)?;
            let term = self.push(self.replica(pad, operands, Role::Effect));
            self.define(pad, term.into());
        }
        self.state.normalise()?;
        let mut position = Position::new();
        for (frame, inner) in self.state.frames.iter().zip(&self.state.frames[1..]) {
            let call = inner.call?;
            position.push((frame.body.number(call.block()), 1 + call.preceding().count()));
        }
        position.push((body.number(to), 0));
        let arrivals = &mut self.waiting.entry(position).or_insert((to, Vec::new())).1;
        arrivals.push((self.part, std::mem::take(&mut self.state)));
        Some(())
    }

    /// Whether a run may take the retreating edge forever. `None` if the loop has a second entry.
    fn may_spin(&mut self, from: Block, to: Block) -> Option<bool> {
        if let Frame { call: Some(call), ref body, .. } = *self.state.frames.last()? {
            // One branch may close two loops, and speaks for one.
            let back_edges =
                from.successors().filter(|&it| body.number(it) <= body.number(from)).count();
            let must_progress = back_edges == 1 && from.terminator().must_progress();
            return Some(!must_progress && self.memory.actions(call).contains(Actions::DIVERGES));
        }
        let (from, to) = self.cfg.node(from).zip(self.cfg.node(to))?;
        self.cfg.dominates(to, from).then(|| may_spin(self.cfg, from, to))
    }

    /// Lets the paths that wait at a block go on, as one for each shape.
    fn join(
        &mut self,
        position: Position,
        block: Block,
        mut arrivals: Vec<Arrival>,
    ) -> Budgeted<()> {
        let mut versions = self.versions.remove(&position).unwrap_or_default();
        arrivals.retain(|arrival| !versions.iter().any(|it| self.jump(arrival, it)));
        let is_header = arrivals.first_mut().is_some_and(|it| it.1.frame().body.is_header(block));
        for _ in versions.len()..MOST_VERSIONS {
            let Some(first) = arrivals.pop() else { break };
            let mut alike: Vec<Arrival> =
                arrivals.extract_if(.., |it| it.1.has_shape_of(&first.1)).collect();
            self.budget.spend(STEP * alike.len())?;
            if is_header || !alike.is_empty() {
                let earlier = versions.iter().rfind(|it| it.state.has_shape_of(&first.1));
                let known = self.plan.terms.len();
                self.state = first.1.clone();
                for other in alike.iter().map(|it| &it.1).chain(earlier.map(|it| &it.state)) {
                    self.state.widen(other, &mut self.plan);
                }
                self.part = self.new_part();
                self.plan.parts[self.part].parameters = self.state.parameters(known, &self.plan);
                let version = Version { part: self.part, state: std::mem::take(&mut self.state) };
                alike.push(first);
                alike.iter().for_each(|arrival| _ = self.jump(arrival, &version));
                self.state = version.state.clone();
                versions.extend(is_header.then_some(version));
            } else {
                (self.part, self.state) = first;
            }
            if let Some(first) = block.first_insertion_point() {
                self.run(first)?;
            }
        }
        if !versions.is_empty() {
            self.versions.insert(position, versions);
        }
        Ok(())
    }

    /// Ends the arrival's part with a jump to the version, if that holds for it.
    fn jump(&mut self, (part, state): &Arrival, version: &Version) -> bool {
        let parameters: Vec<Term> = self.plan.parts[version.part].parameters.clone();
        let is_alike = version.state.has_shape_of(state);
        let arguments =
            is_alike.then(|| version.state.bind(&parameters, state, &mut self.plan)).flatten();
        arguments.map(|it| self.plan.parts[*part].end = End::Jump(version.part, it)).is_some()
    }
}

/// Whether the block leads straight to an `unreachable`, as after an abort or a `throw`.
pub fn is_dead_end(block: Block) -> bool {
    let exit = block.terminator();
    let last = block.successors().next().filter(|_| exit.opcode() == Opcode::Invoke);
    last.map_or(exit, Block::terminator).opcode() == Opcode::Unreachable
}
