//! The pass table.

mod adce;
mod lcm;
mod panic;

use crate::pass::PassInfo;

#[rustfmt::skip]
pub const TABLE: &[&PassInfo] = &[
    &adce::PASS,
    &lcm::PASS,
    &panic::PASS,
];

pub fn find(name: &str) -> Option<&'static PassInfo> {
    TABLE.iter().copied().find(|info| info.name == name)
}
