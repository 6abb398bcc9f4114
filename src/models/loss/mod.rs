//! Loss systems and their relatives: calls that hold channels.

pub(crate) mod busy_hour;
pub mod capacity;
pub mod cognitive;
pub(crate) mod cognitive_simulation;
pub mod engset;
pub mod erlang;
pub(crate) mod fractional;
pub mod multirate;
pub(crate) mod retries;
pub(crate) mod sensing;
pub mod simulation;
