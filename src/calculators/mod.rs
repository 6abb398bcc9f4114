//! The calculators: one file each, and one line in `DESCRIPTIONS`.

pub mod description;
mod shared;

mod arq;
mod cognitive_capacity;
mod cognitive_dcf;
mod cognitive_residual;
mod cognitive_voip;
mod drr;
mod engset;
mod erlang_b;
mod erlang_c;
mod fading_link;
mod fbm_queue;
mod fluid_queue;
mod hurst;
mod lsa_queue;
mod lsa_web;
mod multirate;
mod pq_gps;
mod trace_queue;

use description::{Calculator, Description};

/// Every calculator, in the order of the home page.
const DESCRIPTIONS: &[&Description] = &[
    &erlang_b::DESCRIPTION,
    &erlang_c::DESCRIPTION,
    &engset::DESCRIPTION,
    &multirate::DESCRIPTION,
    &cognitive_voip::DESCRIPTION,
    &cognitive_capacity::DESCRIPTION,
    &lsa_web::DESCRIPTION,
    &lsa_queue::DESCRIPTION,
    &fading_link::DESCRIPTION,
    &fluid_queue::DESCRIPTION,
    &fbm_queue::DESCRIPTION,
    &drr::DESCRIPTION,
    &pq_gps::DESCRIPTION,
    &arq::DESCRIPTION,
    &cognitive_residual::DESCRIPTION,
    &cognitive_dcf::DESCRIPTION,
    &hurst::DESCRIPTION,
    &trace_queue::DESCRIPTION,
];

/// Every calculator, in the order of the home page.
pub static ALL: &[&Calculator] = &{
    let mut all = [&Calculator::BASE; DESCRIPTIONS.len()];
    let mut index = 0;
    while index < all.len() {
        all[index] = DESCRIPTIONS[index].calculator;
        index += 1;
    }
    all
};

/// The whole description of a calculator; a bare one if it comes from outside this crate.
pub(crate) fn describe(calculator: &Calculator) -> &'static Description {
    static BARE: Description = Description::of(&Calculator::BASE);
    DESCRIPTIONS
        .iter()
        .copied()
        .find(|known| known.calculator == calculator)
        .unwrap_or(&BARE)
}

/// The calculator with this id.
pub fn find(id: &str) -> Option<&'static Calculator> {
    ALL.iter().copied().find(|calculator| calculator.id == id)
}
