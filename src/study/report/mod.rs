//! What a request produced, as data, charts and exports.

mod charts;
mod data;
pub mod export;

pub use data::*;
