//! Traffic: generators, Hurst estimators and readers of traces.

pub mod fgn;
pub mod hurst;
pub mod rmd;
pub mod synthetic;

/// The path of [`crate::import`] in release 1.0.
pub use crate::import as reader;
