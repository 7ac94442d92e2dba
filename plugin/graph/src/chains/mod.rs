//! Use-definition chains in the three forms of Kennedy's SETL Newsletter 111, and the marking loop
//! that runs over any of them.
//!
//! The forms differ in where they keep the sets `reaches`: at every use, at every block, or at
//! every block and interval for the definitions of the enclosing interval alone. They mark the
//! same definitions. Beyond the paper, a definition may be partial, so that earlier ones survive it.

mod block;
mod instruction;
mod interval;
mod program;
mod reaching;
#[cfg(test)]
mod tests;

use std::collections::HashSet;

use cranelift_entity::{EntitySet, entity_impl};

pub use program::{Occurrence, Program, Role, Variable};

/// Where the sets `reaches` are kept.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Form {
    Instruction,
    Block,
    Interval,
}

/// A block or an interval. A block has the number of its node.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Region(u32);
entity_impl!(Region);

/// An element of Kennedy's `livecomps`.
#[derive(Clone, Copy)]
enum Link {
    Occurrence(Occurrence),
    /// His pair: the value that the variable has at the entry of the region.
    Pair(Region, Variable),
}

trait Chains {
    /// Adds to `sources` what `link` takes its value from, one step back.
    fn follow(&self, program: &Program, link: Link, sources: &mut Vec<Link>);

    /// The bytes that the chains occupy.
    fn storage(&self) -> usize;
}

/// Finds the definitions that live uses need, each of them once.
pub struct Marker<'a> {
    program: &'a Program,
    chains: Box<dyn Chains>,
    marked: EntitySet<Occurrence>,
    followed: HashSet<(Region, Variable)>,
    livecomps: Vec<Link>,
}

impl<'a> Marker<'a> {
    /// Builds the chains. Before each large step, `afford` is told its work, in words of bit
    /// vectors; if it refuses, there are no chains.
    pub fn new(
        program: &'a Program,
        form: Form,
        mut afford: impl FnMut(usize) -> bool,
    ) -> Option<Self> {
        let chains: Box<dyn Chains> = match form {
            Form::Instruction => Box::new(instruction::PerUse::new(program, &mut afford)?),
            Form::Block => Box::new(block::PerBlock::new(program, &mut afford)?),
            Form::Interval => Box::new(interval::PerInterval::new(program, &mut afford)?),
        };
        let (marked, followed) = (EntitySet::new(), HashSet::new());
        Some(Self { program, chains, marked, followed, livecomps: Vec::new() })
    }

    /// Marks the definitions that reach `live_use`, and calls `found` with those that are new.
    pub fn mark(&mut self, live_use: Occurrence, mut found: impl FnMut(Occurrence)) {
        self.livecomps.push(Link::Occurrence(live_use));
        while let Some(link) = self.livecomps.pop() {
            let is_new = match link {
                Link::Occurrence(occurrence) => self.marked.insert(occurrence),
                Link::Pair(region, variable) => self.followed.insert((region, variable)),
            };
            if !is_new {
                continue;
            }
            if let Link::Occurrence(occurrence) = link
                && self.program.role(occurrence) != Role::Use
            {
                found(occurrence);
            }
            self.chains.follow(self.program, link, &mut self.livecomps);
        }
    }

    /// Forgets every mark.
    pub fn clear(&mut self) {
        self.marked.clear();
        self.followed.clear();
    }

    pub fn is_marked(&self, occurrence: Occurrence) -> bool {
        self.marked.contains(occurrence)
    }

    /// The bytes that the chains occupy.
    pub fn storage(&self) -> usize {
        self.chains.storage()
    }
}
