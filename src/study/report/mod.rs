//! What a request produced, as data, charts and exports.

mod charts;
mod data;
pub mod export;
mod goals;

pub use data::*;
