//! The prices and thresholds that the passes decide by, each with its unit and its reason. Those of
//! one model, such as [`super::branches`], stand in its file.
//!
//! *Instructions* are executed machine instructions. *Runs* are executions for each call of the
//! function. A *share* is a ratio of two like quantities.

// Prices that all passes share.

/// Instructions: a call, with its arguments and the least that a callee does.
pub const CALL: f64 = 12.0;
/// Instructions: a division by a constant, which is a multiplication and shifts.
pub const CONSTANT_DIVISION: f64 = 4.0;
/// Instructions: any other division. It is few instructions, but slow ones.
pub const DIVISION: f64 = 8.0;
/// Instructions: a floating-point division, by its latency likewise.
pub const FLOAT_DIVISION: f64 = 6.0;
/// Instructions: a block on a critical edge, which often needs a jump of its own.
pub const SPLIT_EDGE: f64 = 0.75;
/// Instructions: a value that has no register is stored once and loaded once.
pub const SPILL: f64 = 2.0;
/// Runs: what one more instruction in the function costs, for the space that it takes.
pub const SIZE: f64 = 0.03;
/// Share of the cost that a move must save, since frequencies are mostly guesses.
pub const LEAST_GAIN: f64 = 0.1;

pub mod sinking {
    /// Share of the original's run time that each copy is charged, for the space that it takes.
    pub const COPY_SHARE: f64 = 0.04;
    /// Instructions: code on a critical edge needs a jump, and mostly a move into a phi's register.
    pub const NEW_BLOCK: f64 = 2.0 * super::SPLIT_EDGE;
    /// Instructions: one that is free, but follows its user to stay folded into it.
    pub const FOLLOWER: f64 = 0.01;
    /// Computations in one web: the operands of more would all be live together.
    pub const LARGEST_WEB: usize = 16;
}

pub mod promotion {
    /// Instructions: a test of the flag, and a branch.
    pub const TEST: f64 = 2.0;
    /// Instructions: setting the flag, which the stores of one block share.
    pub const FLAG: f64 = 1.0;
    /// Share of LLVM's even odds with which a call on one side of a branch in a loop is taken to run,
    /// if the branch has no weights.
    pub const RARE_CALL: f64 = 0.25;
    /// Places for one variable: each write-back is a dozen bytes of code.
    pub const MOST_WRITE_BACKS: usize = 6;
    /// Blocks: a larger loop has no register to spare for the value.
    pub const MOST_BLOCKS: usize = 64;
}

pub mod constants {
    /// Runs of an assignment that a new block must save, for each run of its own jump.
    pub const LEAST_SAVED_PER_JUMP: f64 = 4.0;
    /// Runs that it must save in all, to be worth its space.
    pub const LEAST_SAVED: f64 = 0.1;
}

pub mod hoisting {
    /// Factor on a speculated copy: a wrong guess of frequency makes that a loss.
    pub const SPECULATION_RISK: f64 = 1.25;
    /// Instructions of an inserted chain that count towards its size. The rest replace others.
    pub const MOST_CHARGED_FOR_SIZE: f64 = 4.0;
    /// Runs that each instruction of a duplicated tail must save.
    pub const GAIN_PER_COPY: f64 = 0.25;
    /// Instructions in a tail, without its phis: a larger one seldom repays its space.
    pub const LARGEST_TAIL: usize = 10;
    /// Tails duplicated in one function: each has its frequencies computed anew.
    pub const MOST_DUPLICATIONS: usize = 3;
}

pub mod widening {
    /// Share of the extensions that must go. Twice the usual, since the back end removes some itself.
    pub const LEAST_GAIN: f64 = 2.0 * super::LEAST_GAIN;
    /// Extensions saved for each run of the hottest value. The back end may add a move for any of them.
    pub const LEAST_SHARE: f64 = 0.125;
}

pub mod combine {
    /// Instructions of IR: the analysis is of the whole function, and a larger one seldom repays it.
    pub const LARGEST_FUNCTION: usize = 200;
}

pub mod reuse {
    /// Instructions: a test of the flag, a branch, and the moves that keep the flag and the value.
    pub const FLAG_TEST: f64 = 4.0;
    /// Instructions: a call that reads memory and was not inlined mostly loops over it.
    pub const READING_CALL: f64 = 2.5 * super::CALL;
    /// Share of its runs in which the value must be available, since frequencies are mostly guesses.
    pub const LEAST_AVAILABLE: f64 = 0.3;
    /// Blocks: a larger loop is seldom free of effects, and seldom written twice.
    pub const LARGEST_LOOP: usize = 32;
}

pub mod regions {
    /// Places that one loop may be copied to.
    pub const MOST_PLACES: usize = 4;
    /// Instructions in all those copies, before the vectoriser and the unroller multiply them.
    pub const MOST_COPIED: usize = 48;
}

pub mod nesting {
    /// Blocks: LICM then runs on the whole function, and its time grows faster than that.
    pub const LARGEST_FUNCTION: usize = 1000;
    /// Blocks: a larger loop has no registers to spare.
    pub const LARGEST_LOOP: usize = 24;
    /// Instructions in all the copies of the end of a round, for the space that they take.
    pub const MOST_COPIED: usize = 12;
    /// Instructions more for each variable that then stays in a register.
    pub const COPIED_PER_VARIABLE: usize = 4;
    /// Share of the rounds that may make a call, by a profile.
    pub const MOST_CALL_SHARE: f64 = 0.25;
}

pub mod remat {
    /// Instructions that the copies of one value may come to, for the space that they take.
    pub const MOST_COPIED: f64 = 8.0;
    /// Share of a loop's rounds below which uses are rare enough to compute a value again.
    pub const RARE_SHARE: f64 = 0.15;
}

pub mod threading {
    /// Instructions: a comparison and its branch.
    pub const BRANCH: f64 = 2.0;
    /// Instructions that a path must save in each run of the function.
    pub const LEAST_GAIN: f64 = 0.25;
    /// Instructions of IR on one path, without phis and addresses.
    pub const LONGEST_PATH: usize = 20;
}

pub mod inlining {
    /// Instructions of a callee that has one caller, in a loop that calls it in each round.
    pub const ROOM: f64 = 100.0;
    /// Loops around a call that each add as much room. The loops of a deeper nest are mostly short.
    pub const DEEPEST: usize = 2;
    /// Factor on the room for a callee that is declared `inline`.
    pub const HINT: f64 = 2.0;
    /// Share of its loop's rounds in which a call must run, however small the callee.
    pub const LEAST_SHARE: f64 = 0.2;
    /// Instructions: beside the work of a larger callee, the call costs little.
    pub const LARGEST_CALLEE: usize = 250;
    /// Instructions that one function may gain in all.
    pub const MOST_GROWTH: usize = 500;
}

pub mod rounds {
    /// Factor on a round's time that a wrong guess about the data may cost.
    pub const MOST_LOSS: f64 = 1.1;
    /// Instructions: beside more, one more jump or misprediction is a small loss.
    pub const LONGEST_SHORT_ROUND: f64 = 100.0;
    /// Cycles that the jump back may take, depending on where the loop lies.
    pub const TAKEN_JUMP: f64 = 2.0;
    /// Instructions that a wide processor issues in a cycle. The wider it is, the more a chain matters.
    pub const ISSUE_WIDTH: f64 = 6.0;
    /// The same for a narrow one, on which each instruction matters more.
    pub const NARROW_ISSUE_WIDTH: f64 = 4.0;
}

pub mod layout {
    /// Blocks of machine code. The time for a layout grows with their square, and the larger functions,
    /// mostly interpreters, ran no faster for it.
    pub const LARGEST_FUNCTION: usize = 500;
    /// Blocks that are laid out as one chain. Longer chains take more time to find, and run no faster.
    pub const LONGEST_CHAIN: usize = 16;
    /// Blocks in a chain that may be cut anywhere to take in another. That, too, only takes time.
    pub const LONGEST_CUT_CHAIN: usize = 0;
}

pub mod weights {
    use crate::cost::frequency::Odds;

    /// Percent by which the logarithm of the model's odds is scaled, except at the exit of a loop. The
    /// model gives the mean of like branches, and most of those are more lopsided than their mean.
    pub const BOLDNESS: i32 = 150;
    /// Odds below which a guess is too weak to write.
    pub const LEAST: Odds = Odds::of_percent(65);
    /// Odds that no guess exceeds. Above 99% the back end turns a select into a branch.
    pub const MOST: Odds = Odds::of_percent(98);
    /// The same for `a && b` and `a || b`. Above 80% the back end may branch on `a` alone.
    pub const MOST_IF_COMPOUND: Odds = Odds::of_percent(79);
}
