//! Reports and the list of calculators, as JSON, CSV and text.

pub mod json;
pub mod quiz;
pub mod table;
pub mod text;
