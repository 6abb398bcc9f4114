//! What the calculators of one family have in common.

pub mod analysis;
pub mod fluid;
pub mod gaussian;
pub mod loss;
pub mod lsa;
pub mod sharing;
pub mod trace;
