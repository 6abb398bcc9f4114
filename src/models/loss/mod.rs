//! Loss systems and their relatives: calls that hold channels.

pub mod capacity;
pub mod cognitive;
pub mod engset;
pub mod erlang;
pub mod multirate;
pub mod simulation;
