//! The user's own traffic.

mod analysis;
mod common;

pub mod hurst;
pub mod trace_queue;
