//! The pass table, and the passes in their rooms.

pub mod codegen;
pub mod dead;
pub mod groups;
pub mod objects;
mod panic;
pub mod redundant;
pub mod sea;
mod waste;

use self::codegen::{bind, cmov, frame, inline, layout, trips, weights};
use self::dead::{adce, constants, ddpde, mark, pde, promote, regions, remat, selects};
use self::objects::{copies, heap};
use self::redundant::{lcm, nest, reuse, thread, widen};
use self::sea::{combine, dot, gcm};
use crate::pass::entry::Entry;

#[rustfmt::skip]
pub const TABLE: &[&Entry] = &[
    &adce::ENTRY,
    &groups::LCM,
    &lcm::ENTRY,
    &widen::ENTRY,
    &combine::ENTRY,
    &gcm::ENTRY,
    &dot::ENTRY,
    &groups::DDPDE,
    &ddpde::ENTRY,
    &mark::ENTRY,
    &selects::ENTRY,
    &promote::ENTRY,
    &constants::ENTRY,
    &pde::ENTRY,
    &remat::ENTRY,
    &heap::ENTRY,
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
    &waste::ENTRY,
];

/// Passes that run if they are named, and that no help or message offers.
const UNLISTED: &[&Entry] = &[&panic::ENTRY];

/// The entry of this name, or of this short form of it.
pub fn find(name: &str) -> Option<&'static Entry> {
    let name = match name {
        "pde" => pde::ENTRY.name,
        "gcm" => gcm::ENTRY.name,
        _ => name,
    };
    TABLE.iter().chain(UNLISTED).copied().find(|entry| entry.name == name)
}
