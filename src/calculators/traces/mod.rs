//! The user's own traffic.

mod advice;
mod analysis;
mod common;
mod sizing;

pub mod call_log;
pub mod hurst;
pub mod trace_queue;
