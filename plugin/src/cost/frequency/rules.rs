//! The published heuristics, each with the share of branches on which it is right.
//!
//! The rules are from Ball and Larus, "Branch Prediction for Free". The rates marked WL are from Wu and
//! Larus, "Static Branch Frequency and Program Profile Analysis", and those marked GCC from its
//! `predict.def`. The rules without a mark have no published rate, and take that of a kindred one.

use super::features::{Calls, Condition, Edge, Features, Operand, Outcome, Side, Test, Width};
use super::odds::Odds;

/// GCC: a loop goes on.
const LOOP_EXIT: Odds = Odds::of_percent(89);
/// WL: a loop is entered.
const LOOP_HEADER: Odds = Odds::of_percent(75);
/// GCC: pointers differ, and are not null.
const POINTER: Odds = Odds::of_percent(70);
/// GCC: numbers differ.
const UNEQUAL: Odds = Odds::of_percent(66);
/// WL: numbers are positive.
const POSITIVE: Odds = Odds::of_percent(84);
/// GCC: floating-point numbers differ, and are numbers.
const FLOAT: Odds = Odds::of_percent(90);
/// GCC: an allocation succeeds.
const ALLOCATED: Odds = Odds::of_percent(99);
/// WL: the test guards a use of its operand.
const GUARD: Odds = Odds::of_percent(62);
/// GCC: a call is avoided.
const CALL: Odds = Odds::of_percent(67);
/// WL: a store is avoided.
const STORE: Odds = Odds::of_percent(55);
/// GCC: the function does not return early,
const EARLY_RETURN: Odds = Odds::of_percent(66);
/// least of all with null, or else with `None` or `Err`,
const NULL_RETURN: Odds = Odds::of_percent(71);
/// or with a negative number.
const NEGATIVE_RETURN: Odds = Odds::of_percent(98);
/// A call that reports a failure is as rare as a negative result.
const FAILURE: Odds = NEGATIVE_RETURN;
/// A container grows, or a message is written, as seldom as a loop ends.
const SLOW_PATH: Odds = LOOP_EXIT;

/// The odds that the branch's test holds.
pub fn estimate(features: &Features) -> Odds {
    let [holds, fails] = &features.sides;
    // As in both papers, no other rule has a say in a loop's own branch.
    if features.ends_loop() {
        return if holds.edge.is_exit() { -LOOP_EXIT } else { LOOP_EXIT };
    }
    of_condition(&features.condition) + of_side(holds, fails) + -of_side(fails, holds)
}

fn of_condition(condition: &Condition) -> Odds {
    match (condition.test, condition.operands) {
        (Test::Equal, [Operand::Allocation, Operand::Zero]) => -ALLOCATED,
        (Test::Equal, _) if condition.width == Width::Pointer => -POINTER,
        (Test::Equal, [Operand::Ordering, _]) => -UNEQUAL,
        // Zero is mostly a flag that is not set, which tells nothing.
        (Test::Equal, [_, Operand::Zero]) => Odds::EVEN,
        (Test::Equal, _) => -UNEQUAL,
        (Test::FloatEqual | Test::NotANumber, _) => -FLOAT,
        (Test::SignedLess, _) if condition.lean < 0 => -POSITIVE,
        (Test::SignedGreater, _) if condition.lean > 0 => POSITIVE,
        (Test::All, _) if condition.lean < 0 => -UNEQUAL,
        (Test::Any, _) if condition.lean > 0 => UNEQUAL,
        _ => Odds::EVEN,
    }
}

/// What speaks for a side. One that the other side comes to as well is avoided by neither.
fn of_side(side: &Side, other: &Side) -> Odds {
    if other.rejoins {
        return Odds::EVEN;
    }
    let calls = side.first.calls;
    let of_calls = match () {
        () if calls.contains(Calls::FAILURE) => -FAILURE,
        () if calls.intersects(Calls::GROWTH | Calls::MESSAGE) => -SLOW_PATH,
        () if calls.is_real() => -CALL,
        () => Odds::EVEN,
    };
    let of_outcome = match side.outcome {
        Outcome::GoesOn => Odds::EVEN,
        Outcome::Negative => -NEGATIVE_RETURN,
        Outcome::Null | Outcome::Variant => -NULL_RETURN,
        _ if side.rejoins => Odds::EVEN,
        _ => -EARLY_RETURN,
    };
    let others = [
        (side.edge == Edge::IntoLoop, LOOP_HEADER),
        (side.uses_operand, GUARD),
        (side.first.stores > 0, -STORE),
    ];
    let others = others.into_iter().filter_map(|(applies, odds)| applies.then_some(odds));
    of_calls + of_outcome + others.sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn percent(describe: impl FnOnce(&mut Features)) -> u32 {
        let mut features = Features::default();
        describe(&mut features);
        estimate(&features).share_of(100)
    }

    #[test]
    fn no_evidence_gives_even_odds() {
        assert_eq!(percent(|_| {}), 50);
        assert_eq!(
            percent(|it| it.sides.iter_mut().for_each(|it| it.first.calls = Calls::DEFINED)),
            50
        );
    }

    #[test]
    fn a_rule_alone_gives_its_rate_for_either_side() {
        assert_eq!(percent(|it| it.sides[0].outcome = Outcome::Negative), 2);
        assert_eq!(percent(|it| it.sides[1].outcome = Outcome::Negative), 98);
        assert_eq!(percent(|it| it.sides[0].first.calls = Calls::GROWTH), 11);
    }

    #[test]
    fn rules_that_agree_strengthen_each_other() {
        let null_returns_null = |it: &mut Features| {
            (it.condition.test, it.condition.width) = (Test::Equal, Width::Pointer);
            it.sides[0].outcome = Outcome::Null;
        };
        assert_eq!(percent(null_returns_null), 15);
    }

    #[test]
    fn a_loops_own_branch_heeds_no_other_rule() {
        let stays_to_fail = |it: &mut Features| {
            it.sides[0].first.calls = Calls::FAILURE;
            it.sides[1].edge = Edge::Exit;
        };
        assert_eq!(percent(stays_to_fail), 89);
    }

    #[test]
    fn what_both_sides_come_to_counts_for_nothing() {
        let fails_anyway = |it: &mut Features| {
            it.sides[0].rejoins = true;
            it.sides[1].first.calls = Calls::FAILURE;
        };
        assert_eq!(percent(fails_anyway), 50);
    }
}
