//! The bound on a pass's work, which keeps its time linear in the size of the function.

use std::cell::Cell;

/// Small functions get the budget of one this large, so that only the huge ones ever run out.
const LEAST_INSTRUCTIONS: u64 = 500;

/// The work ran out. The analysis at hand is incomplete, so nothing may be edited on its word.
#[derive(Clone, Copy, Debug)]
pub struct Exhausted;

pub type Budgeted<T> = Result<T, Exhausted>;

/// A step is about one visit to a block, an edge or an instruction.
pub struct Budget {
    left: Cell<u64>,
    /// What [`Self::capped`] keeps from the query that is running.
    held_back: Cell<u64>,
}

impl Budget {
    /// An alias query costs about as much as this many steps.
    pub const ALIAS_QUERY: usize = 8;

    pub fn new(steps_per_instruction: u64, instructions: u32) -> Self {
        let instructions = u64::from(instructions).max(LEAST_INSTRUCTIONS);
        Self {
            left: Cell::new(steps_per_instruction.saturating_mul(instructions)),
            held_back: Cell::new(0),
        }
    }

    /// For an algorithm that counts its own steps.
    pub fn left(&self) -> u64 {
        self.left.get()
    }

    pub fn spend(&self, steps: usize) -> Budgeted<()> {
        let left = self.left.get().checked_sub(steps as u64);
        self.left.set(left.unwrap_or(0));
        left.map(drop).ok_or(Exhausted)
    }

    /// The first of `items` that `stops` the search, for one step each.
    pub fn find<T: Copy>(
        &self,
        items: impl Iterator<Item = T>,
        mut stops: impl FnMut(T) -> Budgeted<bool>,
    ) -> Budgeted<Option<T>> {
        for item in items {
            self.spend(1)?;
            if stops(item)? {
                return Ok(Some(item));
            }
        }
        Ok(None)
    }

    pub fn any<T: Copy>(
        &self,
        items: impl Iterator<Item = T>,
        holds: impl FnMut(T) -> Budgeted<bool>,
    ) -> Budgeted<bool> {
        Ok(self.find(items, holds)?.is_some())
    }

    /// Runs one query with at most `steps`, so that it cannot starve the others. Gives `None` if
    /// that was too little.
    pub fn capped<T>(
        &self,
        steps: u64,
        query: impl FnOnce() -> Budgeted<T>,
    ) -> Budgeted<Option<T>> {
        let held_back = self.left.get().saturating_sub(steps);
        self.left.set(self.left.get() - held_back);
        let outer = self.held_back.replace(held_back);
        let answer = query();
        let held_back = self.held_back.replace(outer);
        self.left.set(self.left.get() + held_back);
        if held_back == 0 { answer.map(Some) } else { Ok(answer.ok()) }
    }

    /// Runs work that all queries share, without charging it to the cap of the one that asked.
    pub fn uncapped<T>(&self, work: impl FnOnce() -> Budgeted<T>) -> Budgeted<T> {
        let allowance = self.left.get();
        self.left.set(allowance + self.held_back.take());
        let answer = work();
        self.held_back.set(self.left.get().saturating_sub(allowance));
        self.left.set(self.left.get().min(allowance));
        answer
    }
}
