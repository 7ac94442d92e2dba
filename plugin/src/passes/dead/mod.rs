//! Code that is dead, or dead on some paths. [`ddpde`] is Takimoto's algorithm, [`pde`] that of Knoop,
//! Rüthing and Steffen, and [`adce`] Kennedy's. The others sink what those cannot see as an assignment.
//! [`sinking`] holds the assignments that they share.

pub mod adce;
pub mod constants;
pub mod ddpde;
pub mod mark;
pub mod pde;
pub mod promote;
pub mod regions;
pub mod remat;
pub mod selects;
mod sinking;
