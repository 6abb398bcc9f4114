//! The calculators: one file each, and one line in [`ALL`].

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

use description::Calculator;

/// Every calculator, in the order of the home page.
pub static ALL: &[&Calculator] = &[
    &erlang_b::CALCULATOR,
    &erlang_c::CALCULATOR,
    &engset::CALCULATOR,
    &multirate::CALCULATOR,
    &cognitive_voip::CALCULATOR,
    &cognitive_capacity::CALCULATOR,
    &lsa_web::CALCULATOR,
    &lsa_queue::CALCULATOR,
    &fading_link::CALCULATOR,
    &fluid_queue::CALCULATOR,
    &fbm_queue::CALCULATOR,
    &drr::CALCULATOR,
    &pq_gps::CALCULATOR,
    &arq::CALCULATOR,
    &cognitive_residual::CALCULATOR,
    &cognitive_dcf::CALCULATOR,
    &hurst::CALCULATOR,
    &trace_queue::CALCULATOR,
];

/// The calculator with this id.
pub fn find(id: &str) -> Option<&'static Calculator> {
    ALL.iter().copied().find(|calculator| calculator.id == id)
}
