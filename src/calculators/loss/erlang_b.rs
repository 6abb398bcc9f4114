//! Erlang B: blocking on a group of channels.

use super::common::*;
use crate::description::format::{chance, count, quantity};
use crate::description::*;
use crate::models::ModelError;
use crate::models::loss::erlang::ErlangB;

pub static DESCRIPTION: Description = Description {
    calculator: &CALCULATOR,
    questions: &[
        Question::solves("How many channels?", "n", &[("blocking", 0.01)]),
        Question::solves("How much traffic?", "a", &[("blocking", 0.01)]),
        Question::reads("How much blocking?", "blocking"),
    ],
    known_as: "trunks trunking lines circuits SIP grade of service GoS M/M/c/c M/M/n/n M/G/c/c loss formula busy hour",
    neighbours: &["erlang-c", "engset", "multirate"],
    picture: Picture {
        filled: "M30 5h22v6h-22zM30 14h22v6h-22zM30 23h22v6h-22z",
        lines: "M4 21h20m-4-4 4 4-4 4M30 32h22v6h-22z",
        accent: "M13 25v13m-4-4 4 4 4-4",
    },
    ..Description::BASE
};

static CALCULATOR: Calculator = Calculator {
    id: "erlang-b",
    title: "Erlang B",
    question: "How many channels keep blocked calls rare?",
    family: family::CLASSICS,
    inputs: &[
        channels(17),
        OFFERED,
        CALL_RATE,
        HOLD.shown_if(|values| values.optional("calls").is_some()).help("How long a call keeps its channel."),
        HOLDING,
    ],
    outputs: &[
        Output::probability("blocking", "Blocking", Nature::Exact)
            .headline()
            .help("The share of calls that find every channel busy."),
        Output::exact("carried", "Carried traffic", Unit::Erlangs)
            .headline()
            .at_least()
            .help("The mean number of busy channels."),
        Output::probability("utilisation", "Utilisation", Nature::Exact)
            .headline()
            .at_least()
            .help("The share of time that a channel is busy."),
        OFFERED_BY_CALLS,
    ],
    presets: &[
        ("A small trunk group", "n=17&a=10"),
        ("Channels for 1 % blocking", "a=10&solve=n:blocking:0.01"),
        ("Lines for 200 calls an hour of 3 minutes", "calls=200/h&hold=3min&solve=n:blocking:0.01"),
        ("A column of an Erlang B table, as a curve", "sweep=n:1:100&solve=a:blocking:0.02"),
        ("Large groups are more efficient", "n=30&sweep=n:1:100&solve=a:blocking:0.01&plot=utilisation"),
        ("The holding-time distribution does not matter", "n=14&a=10&holding=deterministic&sim=1"),
    ],
    explanation: Explanation {
        summary: "Calls arrive at random and each takes one channel. A call that finds them all busy is lost.",
        diagram: Diagram {
            nodes: &[
                Node(0.0, 0.0, Shape::End, "Calls\nA erlangs"),
                Node(1.0, 0.0, Shape::Rule, "A channel\nfree?"),
                Node(2.2, 0.0, Shape::Server, "n channels"),
                Node(1.0, 1.0, Shape::Loss, "Blocked"),
            ],
            edges: &[Edge(0, 1, ""), Edge(1, 2, "yes"), Edge(1, 3, "no")],
        },
        assumptions: &[
            "Calls arrive as a Poisson process, from a population much larger than the group.",
            "A blocked call leaves, and does not try again.",
            "Holding times may have any distribution: only their mean matters.",
        ],
        formulas: &[
            ("Blocking", r"E(n, A) = \frac{A^n / n!}{\sum_{k=0}^{n} A^k / k!}"),
            ("Carried traffic", r"A \cdot (1 - E(n, A))"),
        ],
        source: "A. K. Erlang’s loss formula of 1917.",
    },
    compute,
    chart: |values| {
        let (from, to) = useful_channels(offered(values));
        Chart::linear("n", from, to, &["blocking"])
    },
    simulator: Some(Simulator { replicate, level: None, extras: &[] }),
    ..Calculator::BASE
};

fn model(values: &Values) -> ErlangB {
    ErlangB { channels: values.whole("n"), load: offered(values) }
}

fn compute(values: &Values, out: &mut Results) -> Result<(), ModelError> {
    let model = model(values);
    report_offered(values, out);
    if out.in_full() && values.optional("calls").is_none() && *values.get("hold") != HOLD.default() {
        out.note("The holding time matters only with a call rate: the traffic in erlangs already includes it.");
    }
    let loss = model.solve()?;
    let carried = model.load * loss.admitted;
    let channels = f64::from(model.channels);
    out.work += recursion_work(model.channels);
    out.set("blocking", loss.blocking);
    out.set("carried", carried);
    out.set_or(
        "utilisation",
        (channels > 0.0).then(|| carried / channels),
        "With no channels there is no utilisation.",
    );
    if out.in_full() {
        out.reading = format!(
            "{} offered {} will lose {} of the calls.",
            count(channels, "channel"),
            quantity(model.load, Unit::Erlangs),
            chance(loss.blocking),
        );
        out.figures.push(busy_channels(&model.occupancy()?));
    }
    Ok(())
}

fn replicate(values: &Values, trial: &mut Trial) -> Result<(), ModelError> {
    let model = model(values);
    let lost = model.simulate(holding(values), CALLS, &mut trial.random)?;
    trial.record("blocking", lost);
    trial.record("carried", lost.complement().times(model.load));
    Ok(())
}
