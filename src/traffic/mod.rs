//! Traffic: generators, Hurst estimators and readers of traces.

pub mod fgn;
pub mod hurst;
pub mod reader;
pub mod rmd;
pub mod synthetic;
