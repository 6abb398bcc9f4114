//! The mathematics, as a typed library. Each model's simulator stands beside it and shares none of
//! its formulas.
//!
//! A model is a plain struct of parameters. Its methods check them and return a [`ModelError`]
//! instead of panicking. Units are seconds, bits, hertz, watts and erlangs.

mod calendar;
mod error;
pub mod fluid;
pub mod loss;
pub mod lsa;
mod run;
pub mod self_similar;

pub use error::ModelError;
