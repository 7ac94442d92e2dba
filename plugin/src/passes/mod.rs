//! The pass table, and a module for each pass.
//!
//! [`sinking`] serves the passes of partial dead code elimination, and [`sea`] those after Click.

mod adce;
mod combine;
mod constants;
pub mod context;
mod ddpde;
mod gcm;
pub mod groups;
pub mod info;
mod lcm;
pub mod mark;
pub mod options;
mod panic;
mod pde;
mod promote;
mod remat;
mod sea;
pub mod selects;
mod sinking;
mod widen;

use self::info::Entry;

#[rustfmt::skip]
pub const TABLE: &[&Entry] = &[
    &adce::ENTRY,
    &groups::LCM,
    &lcm::ENTRY,
    &widen::ENTRY,
    &combine::ENTRY,
    &gcm::ENTRY,
    &sea::dot::ENTRY,
    &groups::DDPDE,
    &ddpde::ENTRY,
    &mark::ENTRY,
    &selects::ENTRY,
    &promote::ENTRY,
    &constants::ENTRY,
    &pde::ENTRY,
    &remat::ENTRY,
];

/// Passes that run if they are named, and that no help or message offers.
const UNLISTED: &[&Entry] = &[&panic::ENTRY];

pub fn find(name: &str) -> Option<&'static Entry> {
    TABLE.iter().chain(UNLISTED).copied().find(|entry| entry.name == name)
}
