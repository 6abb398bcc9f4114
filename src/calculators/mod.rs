//! The calculators: one file each in the folder of its family, and one line in `DESCRIPTIONS`.

mod fluid;
mod loss;
mod lsa;
mod networks;
mod queues;
mod self_similar;
mod traces;

/// The path of [`crate::description`] in release 1.0.
pub use crate::description;
use crate::description::{Calculator, Description};

/// Every calculator, in the order of the home page.
const DESCRIPTIONS: &[&Description] = &[
    &loss::erlang_b::DESCRIPTION,
    &loss::erlang_c::DESCRIPTION,
    &loss::call_centre::DESCRIPTION,
    &loss::engset::DESCRIPTION,
    &loss::multirate::DESCRIPTION,
    &queues::mmc::DESCRIPTION,
    &queues::mg1::DESCRIPTION,
    &queues::ggc::DESCRIPTION,
    &queues::markov_chain::DESCRIPTION,
    &networks::open_network::DESCRIPTION,
    &networks::closed_network::DESCRIPTION,
    &networks::overflow::DESCRIPTION,
    &networks::loss_network::DESCRIPTION,
    &networks::aloha::DESCRIPTION,
    &loss::cognitive_voip::DESCRIPTION,
    &loss::cognitive_capacity::DESCRIPTION,
    &lsa::lsa_web::DESCRIPTION,
    &lsa::lsa_queue::DESCRIPTION,
    &fluid::fading_link::DESCRIPTION,
    &fluid::fluid_queue::DESCRIPTION,
    &fluid::markov_channel::DESCRIPTION,
    &self_similar::fbm_queue::DESCRIPTION,
    &self_similar::drr::DESCRIPTION,
    &self_similar::pq_gps::DESCRIPTION,
    &self_similar::gps::DESCRIPTION,
    &self_similar::arq::DESCRIPTION,
    &self_similar::cognitive_residual::DESCRIPTION,
    &self_similar::cognitive_dcf::DESCRIPTION,
    &traces::hurst::DESCRIPTION,
    &traces::trace_queue::DESCRIPTION,
    &traces::call_log::DESCRIPTION,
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
    DESCRIPTIONS.iter().copied().find(|known| known.calculator == calculator).unwrap_or(&Description::BASE)
}

/// The calculator with this id.
pub fn find(id: &str) -> Option<&'static Calculator> {
    ALL.iter().copied().find(|calculator| calculator.id == id)
}
