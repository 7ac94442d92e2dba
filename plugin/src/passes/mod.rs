//! The pass table.

mod adce;
mod combine;
pub mod ddpde;
mod gcm;
mod lcm;
mod panic;
mod pde;
mod remat;
mod sea;
mod sinking;

use crate::pass::PassInfo;

#[rustfmt::skip]
pub const TABLE: &[&PassInfo] = &[
    &adce::PASS,
    &lcm::PASS,
    &combine::PASS,
    &gcm::PASS,
    &sea::dot::PASS,
    &ddpde::PASS,
    &pde::PASS,
    &remat::PASS,
    &panic::PASS,
];

pub fn find(name: &str) -> Option<&'static PassInfo> {
    TABLE.iter().copied().find(|info| info.name == name)
}
