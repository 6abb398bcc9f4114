//! Common to the calculators of two flows that share a link by weight.

use super::common::tail_chart;
use crate::description::format::{chance, count};
use crate::description::*;
use crate::models::ModelError;
use crate::models::self_similar::sharing::SharedTail;

pub const SMOOTHING: Input = Input::real("eps", "Smoothing threshold", r"\epsilon", Unit::Probability, 0.05)
    .within(1e-12, 1.0)
    .fold("More")
    .help("For the thesis’s lower bound: how often the thinned other flow may queue.");

/// The outputs for one of two flows that share by weight. `$plan` ends the name of its planning value,
/// and `$whose` says where the estimate and its bounds come from.
macro_rules! shared_outputs {
    ($k:literal, $plan:literal, $whose:literal) => {
        [
            Output::probability(
                concat!("tail", $k, $plan),
                concat!("Flow ", $k, " tail to plan with"),
                Nature::Planning,
            )
            .headline()
            .stands_for(concat!("tail", $k))
            .help("The share of time with its backlog above x."),
            Output::probability(
                concat!("tail", $k),
                concat!("Flow ", $k, " tail, ", $whose, " estimate"),
                Nature::Published,
            )
            .headline()
            .help("Often too low, by a factor of 3 or more."),
            Output::probability(
                concat!("tail", $k, "_lower"),
                concat!("Flow ", $k, ", ", $whose, " lower bound"),
                Nature::Published,
            )
            .stands_for(concat!("tail", $k))
            .band_to(concat!("tail", $k, "_upper")),
            Output::probability(
                concat!("tail", $k, "_upper"),
                concat!("Flow ", $k, ", ", $whose, " upper bound"),
                Nature::Published,
            )
            .stands_for(concat!("tail", $k))
            .help("Built from estimates; simulation often exceeds it."),
        ]
    };
}
pub(crate) use shared_outputs;

/// The names of both flows' outputs, to plot.
pub fn shared_plot(outputs: &[[Output; 4]; 2]) -> Vec<&'static str> {
    outputs.as_flattened().iter().map(|output| output.name).collect()
}

/// Sets the outputs of two sharing flows, numbered from `first`.
pub fn set_shared(
    tails: [Result<SharedTail, ModelError>; 2],
    outputs: &[[Output; 4]; 2],
    first: usize,
    values: &Values,
    out: &mut Results,
) {
    let level = values.number("x");
    out.work += 4e-4;
    let mut clauses = Vec::new();
    let mut unstable = Vec::new();
    let mut silent = Vec::new();
    for (flow, (tail, outputs)) in (first..).zip(tails.into_iter().zip(outputs)) {
        let names = outputs.map(|output| output.name);
        let is_silent = values.number(&format!("m{flow}")) == 0.0;
        if is_silent {
            silent.push(format!(" Flow {flow} has no traffic, and so no backlog."));
        }
        let Ok(tail) = tail else {
            out.missing(
                &names,
                &format!(
                    "Flow {flow} is unstable: the link has no capacity to spare, and the flow sends at least its own \
                     share."
                ),
            );
            unstable.extend((!is_silent).then_some(flow));
            continue;
        };
        names
            .into_iter()
            .zip([tail.plan, tail.estimate(), tail.lower, tail.upper])
            .for_each(|(name, value)| out.set(name, value));
        if !is_silent {
            clauses.push(format!("{} of the time for flow {flow}", chance(tail.plan)));
        }
    }
    if !out.in_full() {
        return;
    }
    let plan = format!("Plan for a backlog above {} {}", count(level, "packet"), clauses.join(", and "));
    let sentence = match unstable[..] {
        [] if clauses.is_empty() => String::new(),
        [] => format!("{plan}."),
        [flow] if clauses.is_empty() => format!("The queue of flow {flow} grows without bound."),
        [flow] => format!("{plan}; the queue of flow {flow} grows without bound."),
        _ => "The link is overloaded, and both queues grow without bound.".into(),
    };
    out.reading = (sentence + &silent.concat()).trim_start().into();
    if !clauses.is_empty() {
        out.warn(
            "Plan with the planning values. The estimates by the thesis’s method are often too low by a factor of 3 \
             or more, and simulation can exceed even its upper bounds.",
        );
    }
}

/// Explains the jump in the estimate of flow `own`, whose rival `other` sends at least its share.
pub fn note_never_yields(own: usize, other: usize, values: &Values, out: &mut Results) {
    let both_send = [own, other].iter().all(|flow| values.number(&format!("m{flow}")) > 0.0);
    if out.in_full() && both_send && out.get(&format!("tail{own}")).is_ok() {
        out.note(format!(
            "By the thesis’s reckoning flow {other} sends at least its share. It is then taken never to yield, which \
             raises flow {own}’s lower bound to its upper one. The estimate jumps up where that begins; the real \
             queue does not."
        ));
    }
}

/// The level at which the worse flow's planning value is small enough to end a chart.
pub fn shared_chart(
    tails: &dyn Fn(f64) -> [Result<SharedTail, ModelError>; 2],
    outputs: &[[Output; 4]; 2],
) -> Option<Chart> {
    let worst = |level| tails(level).into_iter().flatten().map(|tail| tail.safe).reduce(f64::max);
    tail_chart(&worst, 0.01, &shared_plot(outputs))
}
