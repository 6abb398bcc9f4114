//! Common to the calculators of calls and channels.

use crate::calculators::description::{Figure, Input, Unit, Values};
use crate::models::loss::erlang::MAX_CHANNELS;
use crate::models::loss::simulation::Holding;

pub const CLASSICS: &str = "The classic formulas";
pub const SHARED_SPECTRUM: &str = "Shared spectrum";

pub const COGNITIVE_SOURCE: &str = "Y. Y. Mihov and B. P. Tsankov, “Cognitive System with VoIP Secondary Users over VoIP Primary Users”, COGNITIVE 2011, pp. 30–35.";

/// Calls in one replication.
pub const CALLS: u32 = 500_000;

pub const fn channels(default: u32) -> Input {
    Input::whole("n", "Channels", "n", default, 0, MAX_CHANNELS)
        .slider(1.0, 100.0)
        .help("Calls that can be in progress at once.")
}

pub const OFFERED: Input = Input::real("a", "Offered traffic", "A", Unit::Erlangs, 10.0)
    .slider(0.0, 100.0)
    .help("Calls per unit time, times the mean holding time.");

pub const PRIMARY_LOAD: Input = Input::real("ap", "Primary traffic", "A_p", Unit::Erlangs, 10.0)
    .slider(0.0, 40.0)
    .help("Offered by licensed users, who take any channel they need.");

pub const HOLDING: Input = Input::choice(
    "holding",
    "Holding times",
    &[
        ("exponential", "Exponential"),
        ("deterministic", "All equal"),
        ("lognormal", "Lognormal"),
    ],
)
.fold("Simulation")
.help("The shape that the simulator draws from. The mean stays the same.");

pub fn holding(values: &Values) -> Holding {
    match values.word("holding") {
        "deterministic" => Holding::Deterministic,
        "lognormal" => Holding::Lognormal,
        _ => Holding::Exponential,
    }
}

pub fn busy_channels(law: &[(u32, f64)]) -> Figure {
    Figure::distribution("How many channels are busy", "Busy channels", law)
}

/// The numbers of channels between which blocking of `load` falls from heavy to negligible.
pub fn useful_channels(load: f64) -> (f64, f64) {
    (
        (load - 3.0 * load.sqrt()).floor().max(1.0),
        (load + 5.0 * load.sqrt() + 4.0).ceil(),
    )
}

/// The nominal seconds that a recursion over the likely numbers of busy channels takes.
pub fn recursion_work(channels: u32) -> f64 {
    2e-7 * f64::from(channels).sqrt()
}

/// The nominal seconds that the cognitive chain takes, with at most `secondary` secondary calls.
pub fn chain_work(channels: u32, secondary: u32) -> f64 {
    let (channels, width) = (
        f64::from(channels),
        f64::from(secondary.min(channels / 2 + 1)) + 1.0,
    );
    channels * width * (4e-7 + 3e-9 * width)
}
