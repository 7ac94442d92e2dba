//! Click's sea of nodes: the [`graph`], the combined analysis of it, and its schedule.

pub mod combine;
pub mod dot;
pub mod gcm;
mod graph;
