//! The pass table, and a module for each pass.
//!
//! [`sinking`] serves the passes of partial dead code elimination, and [`sea`] those after Click.

mod adce;
mod bind;
mod cmov;
mod combine;
mod constants;
pub mod context;
mod copies;
mod ddpde;
mod frame;
mod gcm;
pub mod groups;
pub mod info;
mod inline;
mod layout;
mod lcm;
pub mod mark;
mod nest;
mod objects;
pub mod options;
mod panic;
mod pde;
mod promote;
mod regions;
mod remat;
mod reuse;
mod sea;
pub mod selects;
mod sinking;
mod thread;
mod trips;
pub mod weights;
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
    &objects::ENTRY,
    &copies::ENTRY,
    &reuse::ENTRY,
    &regions::ENTRY,
    &nest::ENTRY,
    &trips::ENTRY,
    &inline::ENTRY,
    &thread::ENTRY,
    &cmov::ENTRY,
    &frame::ENTRY,
    &bind::ENTRY,
    &weights::ENTRY,
    &layout::ENTRY,
];

/// Passes that run if they are named, and that no help or message offers.
const UNLISTED: &[&Entry] = &[&panic::ENTRY];

pub fn find(name: &str) -> Option<&'static Entry> {
    TABLE.iter().chain(UNLISTED).copied().find(|entry| entry.name == name)
}
