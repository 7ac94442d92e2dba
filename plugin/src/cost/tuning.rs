//! The prices and thresholds that the passes decide by, each with its unit and its reason. The bounds on a
//! search, which only save compile time, stand beside the search.
//!
//! *Instructions* are executed machine instructions. *Runs* are executions for each call of the
//! function. A *share* is a ratio of two like quantities.

super::threshold::thresholds! {
    shared {
        /// Instructions: a call, with its arguments and the least that a callee does.
        CALL: f64 = 12.0;
        /// Instructions: a division by a constant, which is a multiplication and shifts.
        CONSTANT_DIVISION: f64 = 4.0;
        /// Instructions: any other division. It is few instructions, but slow ones.
        DIVISION: f64 = 8.0;
        /// Instructions: a floating-point division, by its latency likewise.
        FLOAT_DIVISION: f64 = 6.0;
        /// Instructions: a block on a critical edge, which often needs a jump of its own.
        SPLIT_EDGE: f64 = 0.75;
        /// Instructions: a value that has no register is stored once and loaded once.
        SPILL: f64 = 2.0;
        /// Runs: what one more instruction in the function costs, for the space that it takes.
        SIZE: f64 = 0.07;
        /// Share of the cost that a move must save, since frequencies are mostly guesses.
        LEAST_GAIN: f64 = 0.1;
    }
    sinking {
        /// Share of the original's run time that each copy is charged, for the space that it takes.
        COPY_SHARE: f64 = 0.04;
        /// Instructions: code on a critical edge needs a jump, and mostly a move into a phi's register.
        NEW_BLOCK: f64 = 1.5;
        /// Instructions: one that is free, but follows its user to stay folded into it.
        FOLLOWER: f64 = 0.01;
        /// Computations in one web: the operands of more would all be live together.
        LARGEST_WEB: usize = 16;
    }
    promotion {
        /// Instructions: a test of the flag, and a branch.
        TEST: f64 = 2.0;
        /// Instructions: setting the flag, which the stores of one block share.
        FLAG: f64 = 1.0;
        /// Share of LLVM's even odds with which a call on one side of a branch in a loop is taken to run,
        /// if the branch has no weights.
        RARE_CALL: f64 = 0.25;
        /// Places for one variable: each write-back is a dozen bytes of code.
        MOST_WRITE_BACKS: usize = 6;
        /// Blocks: a larger loop has no register to spare for the value.
        MOST_BLOCKS: usize = 64;
    }
    constants {
        /// Runs of an assignment that a new block must save, for each run of its own jump.
        LEAST_SAVED_PER_JUMP: f64 = 4.0;
        /// Runs that it must save in all, to be worth its space.
        LEAST_SAVED: f64 = 0.1;
    }
    hoisting {
        /// Factor on a speculated copy: a wrong guess of frequency makes that a loss.
        SPECULATION_RISK: f64 = 1.25;
        /// Instructions of an inserted chain that count towards its size. The rest replace others.
        MOST_CHARGED_FOR_SIZE: f64 = 4.0;
        /// Runs that each instruction of a duplicated tail must save.
        GAIN_PER_COPY: f64 = 0.25;
        /// Instructions in a tail, without its phis: a larger one seldom repays its space.
        LARGEST_TAIL: usize = 10;
        /// Tails duplicated in one function: each has its frequencies computed anew.
        MOST_DUPLICATIONS: usize = 3;
    }
    widening {
        /// Share of the extensions that must go. Twice the usual, since the back end removes some itself.
        LEAST_GAIN: f64 = 0.2;
        /// Extensions saved for each run of the hottest value. The back end may add a move for any of them.
        LEAST_SHARE: f64 = 0.125;
    }
    combine {
        /// Instructions of IR: the analysis is of the whole function, and a larger one seldom repays it.
        LARGEST_FUNCTION: usize = 200;
        /// Share of its instructions that some loop, or the function, must lose.
        LEAST_SHARE: f64 = 0.03125;
        /// Share that a run of the function must lose too, by block frequency.
        LEAST_SHARE_OF_RUN: f64 = 0.00390625;
        /// Instructions: a larger loop counts as this many.
        MOST_COUNTED: usize = 2048;
    }
    copies {
        /// Bytes of a source that stay in vector registers between two copies.
        LARGEST_KEPT: usize = 64;
    }
    reuse {
        /// Instructions: a test of the flag, a branch, and the moves that keep the flag and the value.
        FLAG_TEST: f64 = 4.0;
        /// Instructions: a call that reads memory and was not inlined mostly loops over it.
        READING_CALL: f64 = 30.0;
        /// Share of its runs in which the value must be available, since frequencies are mostly guesses.
        LEAST_AVAILABLE: f64 = 0.3;
        /// Blocks: a larger loop is seldom free of effects, and seldom written twice.
        LARGEST_LOOP: usize = 32;
    }
    regions {
        /// Places that one loop may be copied to.
        MOST_PLACES: usize = 4;
        /// Instructions in all those copies, before the vectoriser and the unroller multiply them.
        MOST_COPIED: usize = 48;
    }
    nesting {
        /// Blocks: LICM then runs on the whole function, and its time grows faster than that.
        LARGEST_FUNCTION: usize = 1000;
        /// Blocks: a larger loop has no registers to spare.
        LARGEST_LOOP: usize = 24;
        /// Instructions in all the copies of the end of an iteration, for the space that they take.
        MOST_COPIED: usize = 12;
        /// Instructions more for each variable that then stays in a register.
        COPIED_PER_VARIABLE: usize = 4;
        /// Instructions of a loop whose first iteration is peeled off.
        LARGEST_PEELED: usize = 40;
        /// Share of the iterations that may make a call, by a profile.
        MOST_CALL_SHARE: f64 = 0.25;
    }
    remat {
        /// Instructions that the copies of one value may come to, for the space that they take.
        MOST_COPIED: f64 = 8.0;
        /// Share of a loop's iterations below which uses are rare enough to compute a value again.
        RARE_SHARE: f64 = 0.15;
    }
    threading {
        /// Instructions: a comparison and its branch.
        BRANCH: f64 = 2.0;
        /// Instructions that a path must save in each run of the function.
        LEAST_GAIN: f64 = 0.25;
        /// Instructions of IR on one path, without phis and addresses.
        LONGEST_PATH: usize = 20;
        /// The same through checks. Without them, much of the rest goes too.
        LONGEST_PATH_OF_CHECKS: usize = 48;
    }
    inlining {
        /// Instructions of a callee that has one caller, in a loop that calls it in each iteration.
        ROOM: f64 = 100.0;
        /// Loops around a call that each add as much room. The loops of a deeper nest are mostly short.
        DEEPEST: usize = 2;
        /// Factor on the room for a callee that is declared `inline`.
        HINT: f64 = 2.0;
        /// Share of its loop's iterations in which a call must run, however small the callee.
        LEAST_SHARE: f64 = 0.2;
        /// Instructions: beside the work of a larger callee, the call costs little.
        LARGEST_CALLEE: usize = 250;
        /// Instructions that one function may gain in all.
        MOST_GROWTH: usize = 500;
        /// Cases of a switch that add little to the blocks that they lead to.
        FEW_CASES: usize = 8;
    }
    critical_path {
        /// Factor on an iteration's time that a wrong guess about the data may cost.
        MOST_LOSS: f64 = 1.1;
        /// Instructions: beside more, one more jump or misprediction is a small loss.
        LONGEST_SHORT_ITERATION: f64 = 100.0;
        /// Cycles that the jump back may take, depending on where the loop lies.
        TAKEN_JUMP: f64 = 2.0;
        /// Instructions that a wide processor issues in a cycle. The wider it is, the more a chain matters.
        ISSUE_WIDTH: f64 = 6.0;
        /// The same for a narrow one, on which each instruction matters more.
        NARROW_ISSUE_WIDTH: f64 = 4.0;
        /// Trips of a few dozen iterations that a processor has under way together.
        TRIPS_AT_ONCE: f64 = 2.5;
    }
    layout {
        /// Blocks of machine code. The time for a layout grows with their square, and the larger functions,
        /// mostly interpreters, ran no faster for it.
        LARGEST_FUNCTION: usize = 500;
        /// Blocks that are laid out as one chain. Longer chains take more time to find, and run no faster.
        LONGEST_CHAIN: usize = 16;
        /// Blocks in a chain that may be cut anywhere to take in another. That, too, only takes time.
        LONGEST_CUT_CHAIN: usize = 0;
        /// Blocks that take little time to lay out even with an edge from each to each.
        LARGEST_DENSE_FUNCTION: usize = 64;
        /// Percent of its blocks in small nests of loops, from which a function keeps LLVM's order.
        TIGHT_SHARE: usize = 20;
    }
    weights {
        /// Percent by which the logarithm of the model's odds is scaled, except at the exit of a loop. The
        /// model gives the mean of like branches, and most of those are more lopsided than their mean.
        BOLDNESS: usize = 150;
        /// Percent: odds below which a guess is too weak to write.
        LEAST: usize = 65;
        /// Percent: odds that no guess exceeds. Above 99% the back end turns a select into a branch.
        MOST: usize = 98;
        /// The same for `a && b` and `a || b`. Above 80% the back end may branch on `a` alone.
        MOST_IF_COMPOUND: usize = 79;
    }
    branches {
        /// Instructions lost to one misprediction.
        MISPREDICTION: f64 = 40.0;
        /// Share of its rarer outcomes that a branch is taken to mispredict,
        MISSED_IF_STEADY: f64 = 0.1;
        /// and the same where the data may make it a coin toss.
        MISSED_IF_ERRATIC: f64 = 0.25;
        /// Instructions that a branch costs beyond a select, even if it is always predicted.
        BRANCH: f64 = 0.5;
        /// Instructions that a second branch costs in `br (a && b)`, likewise.
        NESTING: f64 = 0.2;
        /// Instructions: if `b` costs more than this, the back end branches on `a` in any case.
        MOST_KEPT_FLAT: f64 = 3.0;
    }
    cold {
        /// Blocks: a function of fewer is searched whole, which is cheaper than asking for frequencies.
        LEAST_BLOCKS: usize = 24;
        /// A cold block runs less often than this share of the calls,
        SHARE_OF_CALLS: f64 = 0.125;
        /// and less often than this share of the average block, so the cases of a wide switch are not cold.
        SHARE_OF_AVERAGE: f64 = 0.25;
    }
    frame {
        /// Instructions of IR: a larger fast part takes long enough to repay a frame.
        LARGEST_FAST_PART: usize = 200;
        /// Instructions of IR: without a profile, the early returns of a larger function are mostly its checks
        /// for errors, and a copy of it is slow to make.
        LARGEST_GUESSED_FUNCTION: usize = 300;
        /// Instructions that a second function takes the space of: its alignment and its unwind table.
        SECOND_FUNCTION: f64 = 8.0;
        /// Instructions that pass the number of an exit and branch on it.
        DISPATCH: f64 = 3.0;
        /// Share of the calls that may come to the slow part. Beyond that a wrong guess loses more than a right
        /// one gains.
        MOST_SLOW_SHARE: f64 = 0.55;
        /// The same for a restart, which repeats the work of the fast part.
        MOST_RESTARTED_SHARE: f64 = 0.25;
        /// Factor on the work that a restart repeats: the paths to a call are the longer ones.
        REPEATED_WORK: f64 = 2.0;
        /// Share of 1,400 functions whose frame LLVM's own shrink-wrapping left at the entry.
        AT_ENTRY: f64 = 0.45;
        /// The same where one thing hinders it.
        AT_ENTRY_IF_HINDERED: f64 = 0.7;
        /// The same where several do.
        AT_ENTRY_IF_HINDERED_TWICE: f64 = 0.9;
    }
    pressure {
        /// Registers that a block needs for its own short-lived values, and the stack pointer.
        SCRATCH_REGISTERS: usize = 4;
    }
    vectoriser {
        /// Blocks: a larger loop is taken to be beyond the vectoriser.
        MOST_BLOCKS: usize = 16;
    }
}
