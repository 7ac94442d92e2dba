//! Partial availability of one occurrence: a search upward to its sources and its kills, and the
//! variables that carry the answer to run time.
//!
//! Going up through a join, each phi among the inputs becomes its value for the edge. Where the search
//! gives up, the value counts as killed, which is always sound.

use dde_graph::Node;
use rustc_hash::FxHashMap;

use super::twin::Twin;
use crate::analysis::budget::Budgeted;
use crate::analysis::cfg::Cfg;
use crate::analysis::loops::Loop;
use crate::llvm::{Block, Function, Inst, SsaVariable, Value};
use crate::memory::Direction;
use crate::memory::region::Computation;
use crate::pass::context::Context;

const MOST_BLOCKS: usize = 64;
/// The most instructions just above an occurrence that count as part of it.
const MOST_OPERANDS: usize = 8;
/// How often the chance of a value is followed round a loop.
const ROUNDS: usize = 8;

pub struct Expression {
    computation: Computation,
    /// The instructions from outside that it uses.
    inputs: Vec<Inst>,
    /// An input is made anew just above it.
    is_never_available: bool,
}

impl Expression {
    /// `None` if something above the call in its block kills it.
    pub fn of_call(cx: &Context, call: Inst) -> Budgeted<Option<Self>> {
        Self::of(cx, vec![call], Some(call.block()))?.unless_killed_by(cx, call.preceding())
    }

    /// `None` if the twin changes what the loop reads.
    pub fn of_loop(cx: &Context, cfg: &Cfg, ours: &Loop, twin: &Twin) -> Budgeted<Option<Self>> {
        let entry = ours.predecessor(cfg).filter(|_| twin.body.header() == ours.header());
        let above = twin.pairs.iter().map(|pair| pair.0).filter(|&inst| !ours.defines(cfg, *inst));
        let this = Self::of(
            cx,
            ours.insts(cfg).chain(above).collect(),
            entry.map(|node| cfg.block(node)),
        )?;
        this.unless_killed_by(cx, twin.body.insts(cfg))
    }

    /// The members, with the values in the block `above` them that compute their operands.
    fn of(cx: &Context, mut members: Vec<Inst>, above: Option<Block>) -> Budgeted<Self> {
        let (most, mut inputs, mut next) = (members.len() + MOST_OPERANDS, Vec::new(), 0);
        while let Some(&member) = members.get(next) {
            next += 1;
            cx.budget.spend(1 + members.len() / 8)?;
            for operand in member.operands().filter_map(Value::as_inst) {
                let joins = Some(operand.block()) == above
                    && cx.memory.is_value(operand)
                    && members.len() < most;
                match joins {
                    _ if members.contains(&operand) => {}
                    true => members.push(operand),
                    false => inputs.push(operand),
                }
            }
        }
        let is_made_above = |input: &Inst| Some(input.block()) == above && !input.is_phi();
        let is_never_available = inputs.iter().any(is_made_above);
        let computation = cx.memory.computation(&members, &cx.budget)?;
        Ok(Self { computation, inputs, is_never_available })
    }

    fn unless_killed_by(
        self,
        cx: &Context,
        insts: impl Iterator<Item = Inst>,
    ) -> Budgeted<Option<Self>> {
        let is_killed = self.is_never_available || self.is_clobbered(cx, insts, &self.inputs())?;
        Ok((!is_killed).then_some(self))
    }

    fn inputs(&self) -> Vec<Value> {
        self.inputs.iter().map(|input| input.value()).collect()
    }

    /// `inputs` are what its own are called among these instructions.
    fn is_clobbered(
        &self,
        cx: &Context,
        insts: impl Iterator<Item = Inst>,
        inputs: &[Value],
    ) -> Budgeted<bool> {
        let is_as_written = inputs == self.inputs();
        cx.budget.any(insts, |inst| match is_as_written {
            true => self.computation.is_clobbered_by(inst, Direction::Up, &cx.budget),
            false => Ok(self.computation.is_clobbered_elsewhere_by(inst)),
        })
    }
}

/// A node that decides whether the value is available at its end.
#[derive(Clone, Copy)]
pub enum Source {
    /// It has a call that gives the value. Only what stands below can kill that.
    Call(Node, Inst),
    /// The twin has the value, if it leaves from here.
    Exit(Node),
    /// The twin has not finished, if it leaves from here.
    EarlyExit(Node),
}

impl Source {
    fn node(self) -> Node {
        let (Self::Call(node, _) | Self::Exit(node) | Self::EarlyExit(node)) = self;
        node
    }
}

/// What holds at the end of a node.
#[derive(Clone, Copy, PartialEq)]
enum State {
    Available,
    Killed,
    /// Whatever held at its start.
    Transparent,
}

pub struct Availability {
    /// The nodes at whose end the value is not available. Every path to the occurrence comes from one
    /// of these or from a source.
    pub kills: Vec<Node>,
    /// Those at whose end a source provides it.
    pub sources: Vec<Node>,
    /// The share of the occurrence's runs in which it is available.
    pub chance: f64,
}

impl Availability {
    /// At the start of a node.
    pub fn above(
        cx: &Context,
        cfg: &Cfg,
        expression: &Expression,
        home: Node,
        sources: &[Source],
    ) -> Budgeted<Self> {
        let inputs = expression.inputs();
        let starts =
            cfg.preds(home).iter().map(|&pred| (pred, translated(cfg, &inputs, pred, home)));
        let states = search(cx, cfg, expression, starts.collect(), sources)?;
        Ok(Self::from(cfg, &states, |chances| at_start(cfg, chances, home)))
    }

    /// At the end of a node.
    pub fn after(
        cx: &Context,
        cfg: &Cfg,
        expression: &Expression,
        from: Node,
        sources: &[Source],
    ) -> Budgeted<Self> {
        let states = search(cx, cfg, expression, vec![(from, expression.inputs())], sources)?;
        Ok(Self::from(cfg, &states, |chances| chances[&from]))
    }

    fn from(
        cfg: &Cfg,
        states: &[(Node, State)],
        chance: impl Fn(&FxHashMap<Node, f64>) -> f64,
    ) -> Self {
        let with = |wanted| states.iter().filter(move |it| it.1 == wanted).map(|it| it.0);
        if with(State::Available).next().is_none() {
            return Self { kills: Vec::new(), sources: Vec::new(), chance: 0.0 };
        }
        let start =
            |&(node, state): &(Node, State)| (node, f64::from(u8::from(state != State::Killed)));
        let mut chances: FxHashMap<Node, f64> = states.iter().map(start).collect();
        for node in (0..ROUNDS).flat_map(|_| with(State::Transparent)) {
            chances.insert(node, at_start(cfg, &chances, node));
        }
        Self {
            kills: with(State::Killed).collect(),
            sources: with(State::Available).collect(),
            chance: chance(&chances),
        }
    }
}

fn at_start(cfg: &Cfg, chances: &FxHashMap<Node, f64>, node: Node) -> f64 {
    let edges =
        || cfg.preds(node).iter().map(|&pred| (chances[&pred], cfg.edge_frequency(pred, node)));
    let all: f64 = edges().map(|(_, frequency)| frequency).sum();
    edges().map(|(chance, frequency)| chance * frequency).sum::<f64>() / all.max(f64::MIN_POSITIVE)
}

/// The state of each node that was reached, in reverse postorder.
fn search(
    cx: &Context,
    cfg: &Cfg,
    expression: &Expression,
    starts: Vec<(Node, Vec<Value>)>,
    sources: &[Source],
) -> Budgeted<Vec<(Node, State)>> {
    let mut reached: Vec<(Node, Vec<Value>, State)> = Vec::new();
    let mut queue = std::collections::VecDeque::from(starts);
    while let Some((node, inputs)) = queue.pop_front() {
        cx.budget.spend(1 + reached.len() / 8)?;
        if let Some(known) = reached.iter_mut().find(|known| known.0 == node) {
            // One flag cannot speak of two expressions.
            known.2 = if known.1 == inputs { known.2 } else { State::Killed };
            continue;
        }
        let block = cfg.block(node);
        let defines_input = || {
            inputs
                .iter()
                .filter_map(|it| it.as_inst())
                .any(|it| it.block() == block && !it.is_phi())
        };
        let state = if let Some(&source) = sources.iter().find(|it| it.node() == node) {
            let holds = inputs == expression.inputs()
                && match source {
                    Source::Call(_, call) => {
                        !expression.is_clobbered(cx, call.following(), &inputs)?
                    }
                    Source::Exit(_) => true,
                    Source::EarlyExit(_) => false,
                };
            if holds { State::Available } else { State::Killed }
        } else if node == cfg.entry()
            || reached.len() >= MOST_BLOCKS
            || cfg.preds(node).len() > MOST_BLOCKS
            || defines_input()
            || block.is_eh_pad()
            || expression.is_clobbered(cx, block.insts(), &inputs)?
        {
            State::Killed
        } else {
            queue.extend(
                cfg.preds(node).iter().map(|&pred| (pred, translated(cfg, &inputs, pred, node))),
            );
            State::Transparent
        };
        reached.push((node, inputs, state));
    }
    reached.sort_by_key(|it| it.0);
    Ok(reached.into_iter().map(|(node, _, state)| (node, state)).collect())
}

/// The values at the end of `pred` that equal these at the start of `node`.
fn translated(cfg: &Cfg, inputs: &[Value], pred: Node, node: Node) -> Vec<Value> {
    inputs.iter().map(|input| input.on_edge(cfg.block(pred), cfg.block(node))).collect()
}

pub fn true_value(near: Inst) -> Value {
    near.ty().integer(1).int(1)
}

/// The value, on entering `at`, of a variable that the `sources` set and the `kills` clear, both at
/// the ends of their blocks. A cleared one is zero, unless it `may_be_poison`.
pub fn reaching(
    function: Function,
    at: Block,
    kills: &[Block],
    sources: &[(Block, Value)],
    may_be_poison: bool,
) -> Value {
    let ty = sources[0].1.ty();
    let mut variable = SsaVariable::new(function, ty, "");
    let cleared = if may_be_poison { ty.poison() } else { ty.zero() };
    sources.iter().for_each(|&(block, value)| variable.define(block, value));
    kills.iter().for_each(|&block| variable.define(block, cleared));
    variable.at_entry(at)
}
