//! The capacity that a measured trace needs.

use super::analysis::{Analysis, analysis};
use super::common::{self, AMOUNT, AMOUNT_RATE};
use crate::calculators::self_similar::common::SOURCE;
use crate::description::format::{chance, quantity};
use crate::description::*;
use crate::models::ModelError;
use crate::models::self_similar::Flow;
use crate::models::self_similar::replay::Replay;

pub static DESCRIPTION: Description = Description {
    calculator: &CALCULATOR,
    questions: &[
        Question::reads("How much capacity?", "capacity_replay"),
        Question::solves("How big a buffer?", "x", &[("tail_replay", 0.01)]),
        Question::reads("How often does it overflow?", "tail_replay"),
    ],
    known_as: "link sizing bandwidth planning provisioning replay capture pcap CSV export monitoring",
    neighbours: &["hurst", "fbm-queue"],
    picture: Picture {
        filled: "M4 38V30l5-8 4 9 5-5 4-18 4 20 5-6 5 8 5-15 4 10 6-3 4 8 5-3v11z",
        lines: "M3 38h58",
        accent: "M3 16h58",
    },
    ..Description::BASE
};

static CALCULATOR: Calculator = Calculator {
    id: "trace-queue",
    title: "Capacity for a trace",
    question: "What link capacity does my own traffic need?",
    family: family::OWN_TRAFFIC,
    inputs: common::inputs!(
        Input::real("c", "Capacity", r"c", AMOUNT_RATE, 0.0)
            .within(1e-9, 1e15)
            .optional("1.1 × the mean")
            .help("In the trace’s own unit: bytes, for a capture."),
        Input::real("x", "Buffer", r"x", AMOUNT, 0.0)
            .within(0.0, 1e15)
            .optional("one mean bin")
            .help("The backlog that should rarely be exceeded."),
        Input::real("target", "Overflow target", r"\epsilon", Unit::Probability, 0.01)
            .within(1e-15, 0.99)
            .log_slider(1e-6, 0.1)
            .help("The share of time that the backlog may exceed it.")
    ),
    outputs: &[
        Output::new("capacity_replay", "Capacity, by replay", AMOUNT_RATE, Nature::Measured)
            .headline()
            .help("The least that meets the target on this very trace, and never below its mean."),
        Output::new("capacity_fbm", "Capacity, fitted model", AMOUNT_RATE, Nature::Planning)
            .headline()
            .help("For other traffic like it, with a margin of caution."),
        Output::new("capacity_brownian", "Capacity if H were 0.5", AMOUNT_RATE, Nature::Published)
            .headline()
            .help("What ignoring long memory would suggest."),
        Output::probability("tail_replay", "Overflow, by replay", Nature::Measured)
            .help("The share of bins that end above the buffer, at capacity c."),
        Output::probability("tail_fbm", "Overflow, fitted model", Nature::Planning),
        Output::probability("tail_brownian", "Overflow if H were 0.5", Nature::Published)
            .help("With the same variance in one bin."),
        common::H_WHITTLE,
        common::FIT_M,
        common::FIT_A.specialist(),
        common::LENGTH.specialist(),
        common::TOTAL.specialist(),
    ],
    presets: &[
        ("Generated traffic with H = 0.8", "source=fgn&h=0.8&m=100&a=1&samples=32768&c=110&x=100&target=0.01"),
        (
            "Buffers help little against long memory",
            "samples=32768&x=100&sweep=x:10:3000:log&plot=capacity_replay,capacity_fbm,capacity_brownian",
        ),
        ("A flood that the fitted model misses", "source=flood-pulse&h=0.7&samples=16384&c=150&x=100"),
    ],
    explanation: Explanation {
        summary: "The trace is played through a queue, which says what this very traffic needed. The fitted model \
                  says what other traffic like it will need, and reaches targets too rare for the trace to show.",
        diagram: Diagram {
            nodes: &[
                Node(0.0, 0.5, Shape::End, "Trace"),
                Node(1.0, 0.0, Shape::Queue, "Replay"),
                Node(1.0, 1.0, Shape::Rule, "Fit m, a\nand H"),
                Node(2.0, 0.5, Shape::Server, "Capacity c"),
            ],
            edges: &[Edge(0, 1, ""), Edge(0, 2, ""), Edge(1, 3, ""), Edge(2, 3, "")],
        },
        assumptions: &[
            "Traffic is spread evenly within a bin, so bursts shorter than a bin are not seen. The queue starts empty.",
            "The sources do not slow down when the queue grows.",
            "The fitted model is Gaussian and stationary. A fitted H below 0.5 is raised to 0.5.",
        ],
        formulas: &[
            ("Replay, with A the amount in a bin", r"Q_k = \max (0, Q_{k-1} + A_k - c \Delta)"),
            (
                "Norros’s capacity",
                r"c = m + \left( H^H (1 - H)^{1 - H} \sqrt{-2 \, a \, m \ln \epsilon} \, x^{H - 1} \right)^{1 / H}",
            ),
        ],
        source: SOURCE,
    },
    compute,
    chart: |values| {
        let analysis = analysis(values);
        let flow = with_hurst(analysis.fitted.as_ref().ok()?.flow?, analysis.trace.bin, 1.0);
        let reach = flow.capacity_for(
            operating_point(values, &analysis).1.max(0.1 * flow.mean * analysis.trace.bin),
            0.01 * values.number("target"),
        );
        Chart::linear("c", flow.mean + 0.01 * (reach - flow.mean), reach, &["tail_replay", "tail_fbm", "tail_brownian"])
    },
    reads: Some(common::options),
    ..Calculator::BASE
};

/// The capacity and the buffer, given or derived from the trace's mean.
fn operating_point(values: &Values, analysis: &Analysis) -> (f64, f64) {
    let mean = (analysis.total / analysis.trace.amounts.len().max(1) as f64).max(0.0);
    (values.optional("c").unwrap_or(1.1 * mean / analysis.trace.bin), values.optional("x").unwrap_or(mean))
}

/// The flow with its Hurst parameter kept from 0.5 to `most`, and the same variance in one bin.
fn with_hurst(flow: Flow, bin: f64, most: f64) -> Flow {
    let hurst = flow.hurst.clamp(0.5, most);
    Flow { hurst, peakedness: flow.peakedness * bin.powf(2.0 * (flow.hurst - hurst)), ..flow }
}

fn compute(values: &Values, out: &mut Results) -> Result<(), ModelError> {
    let analysis = analysis(values);
    let ((capacity, level), target) = (operating_point(values, &analysis), values.number("target"));
    let replay = Replay { amounts: &analysis.trace.amounts, bin: analysis.trace.bin };
    out.set("tail_replay", replay.overflow(capacity, level).share);
    if out.wants(&["capacity_replay"]) {
        out.work += 1e-7 * replay.amounts.len() as f64;
        out.set("capacity_replay", replay.capacity_for(level, target));
    }
    if out.draws() {
        out.figures.push(analysis.figure());
    }
    if out.in_full() {
        out.thresholds.push(("tail_replay", "Target", target));
    }
    let Some(fitted) = analysis.report(values, out) else {
        return Ok(());
    };
    let Some(flow) = fitted.flow else {
        out.rest_missing("No model is fitted, because the trace’s mean is not positive.".into());
        return Ok(());
    };
    for (most, tail, needed) in [(1.0, "tail_fbm", "capacity_fbm"), (0.5, "tail_brownian", "capacity_brownian")] {
        let flow = with_hurst(flow, replay.bin, most);
        let why = "The queue is unstable: the capacity is not above the trace’s mean rate.";
        out.set_or(tail, flow.queue(capacity).tail(level).ok().map(|tail| tail.upper()), why);
        out.set_or(
            needed,
            Some(flow.capacity_for(level, target)),
            "With no buffer, Gaussian traffic overflows at any capacity.",
        );
    }
    if let (true, Ok(needed)) = (out.in_full(), out.get("capacity_replay")) {
        out.reading = format!(
            "For the backlog to exceed {} at most {} of the time, this trace needs {}, which is {} times its mean.",
            quantity(level, AMOUNT),
            chance(target),
            quantity(needed, AMOUNT_RATE),
            format::to_digits(needed / flow.mean, 3),
        );
        out.note(format!("The overflow figures are for a capacity of {}.", quantity(capacity, AMOUNT_RATE)));
        if needed <= flow.mean * (1.0 + 1e-9) {
            out.reading = format!(
                "Even at its mean rate of {}, this trace’s backlog exceeds {} at most {} of the time. Nothing less \
                 would keep up in the long run.",
                quantity(needed, AMOUNT_RATE),
                quantity(level, AMOUNT),
                chance(target),
            );
            return Ok(());
        }
        let episodes = replay.overflow(needed, level).episodes;
        if episodes < 10 {
            out.warn(format!(
                "The trace is too short to see this target well: at the replay’s capacity it overflows on {} in {}. \
                 Lean on the fitted model, or measure for longer.",
                if episodes == 0 {
                    "no occasion".into()
                } else {
                    format!("only {}", format::count(episodes as f64, "occasion"))
                },
                format::count(replay.amounts.len() as f64, "bin"),
            ));
        }
    }
    Ok(())
}
