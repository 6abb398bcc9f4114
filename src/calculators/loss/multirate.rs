//! Multirate loss: classes of calls with different sizes.

use super::common::*;
use crate::description::format::{chance, number};
use crate::description::*;
use crate::models::ModelError;
use crate::models::loss::multirate::{Class, MAX_UNITS, Multirate};

/// A class's inputs and output. Each class appears in the form once the one before it is given.
macro_rules! class {
    (load $k:literal) => {
        Input::real(concat!("a", $k), concat!("Class ", $k, " traffic"), concat!("a_", $k), Unit::Erlangs, 20.0).slider(0.0, 100.0)
    };
    (load $k:literal after $before:literal) => {
        class!(load $k).optional("no such class").help("Give a value to add this class.").shown_if(|values| has(values, $before))
    };
    (demand $k:literal) => {
        Input::whole(concat!("d", $k), concat!("Class ", $k, " call size"), concat!("d_", $k), 1, 1, MAX_UNITS)
            .slider(1.0, 32.0)
            .help("Units that each of its calls holds.")
            .shown_if(|values| has(values, $k))
    };
    (blocking $k:literal) => {
        Output::probability(concat!("blocking", $k), concat!("Class ", $k, " blocking"), Nature::Exact)
            .headline().help("The share of its calls that find too few units free.")
            .only_if(|values| has(values, $k))
    };
}

pub static DESCRIPTION: Description = Description::of(&CALCULATOR).steps(|values| {
    // The most calls of each large class that fit.
    let demands = classes(values).map(|(_, class)| class.demand).filter(|demand| *demand > 1);
    demands.map(|demand| (values.whole("n") / demand).into()).collect()
});

static CALCULATOR: Calculator = Calculator {
    id: "multirate",
    title: "Multirate loss",
    question: "Who gets blocked when small and large calls share a link?",
    family: family::CLASSICS,
    inputs: &[
        Input::whole("n", "Capacity", "n", 30, 0, MAX_UNITS).slider(1.0, 200.0).help("Units of bandwidth on the link."),
        class!(load 1).help("Calls per unit time, times the mean holding time."),
        class!(demand 1),
        class!(load 2 after 1),
        class!(demand 2),
        class!(load 3 after 2),
        class!(demand 3),
        class!(load 4 after 3),
        class!(demand 4),
        class!(load 5 after 4),
        class!(demand 5),
        class!(load 6 after 5),
        class!(demand 6),
        class!(load 7 after 6),
        class!(demand 7),
        class!(load 8 after 7),
        class!(demand 8),
        HOLDING,
    ],
    outputs: &[
        class!(blocking 1),
        class!(blocking 2),
        class!(blocking 3),
        class!(blocking 4),
        class!(blocking 5),
        class!(blocking 6),
        class!(blocking 7),
        class!(blocking 8),
        Output::exact("carried", "Busy units", Unit::None).at_least().help("The mean number of units in use."),
    ],
    presets: &[
        ("Voice and video on one link", "n=60&a1=20&d1=1&a2=4&d2=6"),
        ("Three services on a large link", "n=2000&a1=900&d1=1&a2=100&d2=6&a3=10&d3=48"),
        (
            "More capacity can block small calls more",
            "n=40&a1=2&d1=1&a2=4&d2=12&sweep=n:12:72&plot=blocking1,blocking2",
        ),
    ],
    explanation: Explanation {
        summary: "Every class may use any free units. A large call needs many at once, so it is blocked more often \
                  than a small one.",
        diagram: Diagram {
            nodes: &[
                Node(0.0, 0.0, Shape::End, "Small calls\nd₁ units"),
                Node(0.0, 1.0, Shape::End, "Large calls\nd₂ units"),
                Node(1.1, 0.5, Shape::Rule, "Enough\nunits free?"),
                Node(2.3, 0.0, Shape::Server, "n units"),
                Node(2.3, 1.0, Shape::Loss, "Blocked"),
            ],
            edges: &[Edge(0, 2, ""), Edge(1, 2, ""), Edge(2, 3, "yes"), Edge(2, 4, "no")],
        },
        assumptions: &[
            "Each class arrives as a Poisson process; up to eight classes.",
            "A call holds all its units for its whole length, and they need not be adjacent.",
            "Holding times may have any distribution: only their mean matters.",
        ],
        formulas: &[
            ("The chance q(j) that j units are busy", r"j \, q(j) = \sum_{k} a_k d_k \, q(j - d_k)"),
            ("Blocking of class k", r"B_k = \sum_{j = n - d_k + 1}^{n} q(j)"),
        ],
        source: "The recursion of J. S. Kaufman and of J. W. Roberts, both 1981.",
    },
    compute,
    chart: |values| {
        let moment =
            |power| classes(values).map(|(_, class)| class.load * f64::from(class.demand).powi(power)).sum::<f64>();
        let mean = moment(1);
        let deviation = moment(2).sqrt();
        let plot: Vec<_> = classes(values).map(|(name, _)| name).collect();
        Chart::linear("n", (mean - 2.0 * deviation).floor().max(1.0), (mean + 4.0 * deviation + 4.0).ceil(), &plot)
    },
    simulator: Some(Simulator { replicate, level: None, extras: &[] }),
    ..Calculator::BASE
};

fn has(values: &Values, class: usize) -> bool {
    values.optional(&format!("a{class}")).is_some()
}

/// The classes that are given, each with the name of its output.
fn classes(values: &Values) -> impl Iterator<Item = (&'static str, Class)> {
    let class = |k: usize| Class { load: values.number(&format!("a{k}")), demand: values.whole(&format!("d{k}")) };
    (1..=8).filter(|k| has(values, *k)).map(move |k| (values.calculator.outputs[k - 1].name, class(k)))
}

fn model(values: &Values) -> Multirate {
    Multirate { units: values.whole("n"), classes: classes(values).map(|(_, class)| class).collect() }
}

fn compute(values: &Values, out: &mut Results) -> Result<(), ModelError> {
    let model = model(values);
    let occupancy = model.solve()?;
    out.work += 1e-8 * f64::from(model.units) * (2 + model.classes.len()) as f64;
    classes(values).for_each(|(name, class)| out.set(name, occupancy.blocking(class.demand)));
    out.set("carried", occupancy.mean());
    if out.in_full() {
        let largest = model.classes.iter().map(|class| class.demand).max().unwrap_or(1);
        out.reading = format!(
            "The mean number of busy units is {} out of {}, and {} of the largest calls are blocked.",
            number(occupancy.mean()),
            number(model.units.into()),
            chance(occupancy.blocking(largest)),
        );
        for k in (2..=8).filter(|k| !has(values, *k) && values.whole(&format!("d{k}")) != 1) {
            out.warn(format!("d{k} is given without a{k}, so there is no class {k}."));
        }
        let law: Vec<_> = (0..).zip(occupancy.0).collect();
        out.figures.push(Figure::distribution("How many units are busy", "Busy units", &law));
    }
    Ok(())
}

fn replicate(values: &Values, trial: &mut Trial) -> Result<(), ModelError> {
    let lost = model(values).simulate(holding(values), CALLS / 2, &mut trial.random)?;
    classes(values).zip(lost).for_each(|((name, _), lost)| trial.record(name, lost));
    Ok(())
}
