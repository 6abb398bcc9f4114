//! Queues and schedulers under self-similar traffic, all built on one Gaussian queue.
//!
//! Source: L. Liu, "Analytical Modelling of Scheduling Schemes under Self-similar Network Traffic",
//! PhD thesis, University of Bradford, 2010, chapters 4 to 7. The planning values are not from it.

pub mod arq;
mod chernoff;
pub mod dcf;
mod flow;
pub mod gaussian;
pub(crate) mod gps;
pub mod replay;
pub mod sharing;
pub mod simulation;

pub use flow::Flow;
