//! Odds as their logarithm, in fixed point.

use std::iter::Sum;
use std::ops::{Add, Neg};

/// How much likelier one outcome is than the other, in steps of which [`Self::PER_BIT`] double it.
///
/// The sum of two is what Wu and Larus get by Dempster and Shafer's rule for combining evidence.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub struct Odds(pub i32);

impl Odds {
    pub const EVEN: Self = Self(0);
    const PER_BIT: i32 = 64;
    /// Beyond this, a share in 32 bits no longer changes much.
    const MOST: i32 = 16 * Self::PER_BIT;

    /// The odds of what happens in `percent` of all cases, which is at least half.
    pub const fn of_percent(percent: u32) -> Self {
        let (mut odds, mut step) = (Self::EVEN, Self::MOST / 2);
        while step > 0 {
            if Self(odds.0 + step - 1).share_of(1000) < 10 * percent {
                odds.0 += step;
            }
            step /= 2;
        }
        odds
    }

    /// In how many of `total` cases the outcome comes about.
    pub const fn share_of(self, total: u32) -> u32 {
        const ONE: u64 = 1 << 16;
        let steps = if self.0.abs() < Self::MOST { self.0.abs() } else { Self::MOST };
        // A parabola through both ends is within 0.3% of 2^x between 0 and 1.
        let x = (steps % Self::PER_BIT) as u64 * ONE / Self::PER_BIT as u64;
        let ratio = (ONE + x - x * (ONE - x) / ONE * 11 / 32) << (steps / Self::PER_BIT);
        let rarer = ((total as u64 * ONE + (ratio + ONE) / 2) / (ratio + ONE)) as u32;
        if self.0 < 0 { rarer } else { total - rarer }
    }

    /// The odds of the likelier outcome.
    pub fn strength(self) -> Self {
        Self(self.0.abs())
    }

    /// With this percentage of the logarithm.
    pub fn scaled(self, percent: i32) -> Self {
        Self(self.0 * percent / 100)
    }

    /// No stronger than `most`, either way.
    pub fn capped(self, most: Self) -> Self {
        self.clamp(-most, most)
    }
}

impl Add for Odds {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Neg for Odds {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Sum for Odds {
    fn sum<I: Iterator<Item = Self>>(evidence: I) -> Self {
        evidence.fold(Self::EVEN, Self::add)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shares_follow_the_logistic_curve() {
        for steps in -2000..2000 {
            let exact = 1e6 / (1.0 + (-f64::from(steps) / f64::from(Odds::PER_BIT)).exp2());
            assert!((f64::from(Odds(steps).share_of(1_000_000)) - exact).abs() < 1000.0, "{steps}");
        }
    }

    #[test]
    fn a_percentage_comes_back() {
        for percent in 50..100 {
            assert_eq!(Odds::of_percent(percent).share_of(100), percent);
            assert_eq!((-Odds::of_percent(percent)).share_of(100), 100 - percent);
        }
    }

    #[test]
    fn evidence_combines_by_dempsters_rule() {
        let (a, b) = (Odds::of_percent(80), Odds::of_percent(60));
        // 0.8 * 0.6 / (0.8 * 0.6 + 0.2 * 0.4)
        assert_eq!((a + b).share_of(100), 86);
        assert_eq!(a + -a, Odds::EVEN);
    }
}
