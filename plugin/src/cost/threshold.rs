//! A number that the passes decide by, and that `dde-set<name=number>` can change for the whole process.

use std::marker::PhantomData;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// No threshold is larger, so that sums and products of them stay in range.
const LARGEST: f64 = 1e6;

pub struct Setting {
    /// As `group::NAME`.
    pub path: &'static str,
    pub about: &'static str,
    /// Of an `f64`.
    pub bits: AtomicU64,
}

pub struct Threshold<T>(pub Setting, pub PhantomData<T>);

impl Threshold<f64> {
    pub fn get(&self) -> f64 {
        self.0.value()
    }
}

impl Threshold<usize> {
    pub fn get(&self) -> usize {
        self.0.value() as usize
    }
}

impl Setting {
    /// As `group.least-gain`.
    pub fn name(&self) -> String {
        self.path.replace("::", ".").replace('_', "-").to_lowercase()
    }

    pub fn value(&self) -> f64 {
        f64::from_bits(self.bits.load(Relaxed))
    }
}

/// Carries out `name=number;...`, or says which word is wrong.
pub fn set(all: &[&Setting], text: &str) -> Result<(), String> {
    for word in text.split(';').map(str::trim).filter(|word| !word.is_empty()) {
        let (name, number) = word.split_once('=').unwrap_or((word, ""));
        let unknown = || format!("`{name}`; `dde-thresholds` lists the names");
        let setting = all.iter().find(|setting| setting.name() == name).ok_or_else(unknown)?;
        let number = number.parse::<f64>().ok().filter(|it| (0.0..=LARGEST).contains(it));
        let number = number
            .ok_or_else(|| format!("`{word}`; write {name}=N, with N from 0 to {LARGEST}"))?;
        setting.bits.store(number.to_bits(), Relaxed);
    }
    Ok(())
}

/// Declares a module of thresholds for each group, and the list `ALL`.
macro_rules! thresholds {
    ($($group:ident { $($(#[doc = $about:literal])+ $name:ident: $ty:ty = $default:expr;)* })*) => {
        $(pub mod $group {
            use $crate::cost::threshold::{Setting, Threshold};
            $($(#[doc = $about])+
            pub static $name: Threshold<$ty> = Threshold(
                Setting {
                    path: concat!(stringify!($group), "::", stringify!($name)),
                    about: concat!($($about),+),
                    bits: std::sync::atomic::AtomicU64::new(($default as f64).to_bits()),
                },
                std::marker::PhantomData,
            );)*
        })*
        pub static ALL: &[&$crate::cost::threshold::Setting] = &[$($(&$group::$name.0),*),*];
    };
}

pub(super) use thresholds;
