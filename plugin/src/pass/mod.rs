//! What a pass is: its row in the table, its options, and what it is given for one function.

pub mod context;
pub mod entry;
pub mod options;
