//! Common to the calculators that take a trace: their inputs and outputs.

use crate::description::*;
use crate::import::{self, Kind};

/// Whatever the trace counts: bytes, packets or anything else.
pub const AMOUNT_RATE: Unit = Unit::Named("units/s");
pub const AMOUNT: Unit = Unit::Named("units");

pub const MAX_SAMPLES: u32 = 1 << 22;

const SOURCES: [(&str, &str); 7] = [
    ("fgn", "Fractional Gaussian noise, exact"),
    ("rmd", "Random midpoint displacement"),
    ("poisson", "Poisson"),
    ("mmpp", "Two-state modulated Poisson"),
    ("flood-constant", "Constant flood"),
    ("flood-ramp", "Ramping flood"),
    ("flood-pulse", "Pulsing flood"),
];

pub const INPUTS: [Input; 10] = [
    Input::choice("source", "Generator", &SOURCES).generates().help("Makes the trace while no file is loaded."),
    Input::real("h", "True Hurst parameter", r"H", Unit::None, 0.8)
        .within(0.01, 0.999)
        .slider(0.5, 0.95)
        .generates()
        .help("Of the generated trace. The Poisson generators ignore it."),
    Input::real("m", "True mean rate", r"m", AMOUNT_RATE, 100.0)
        .within(1e-9, 1e15)
        .generates()
        .help("The mean amount in a second."),
    Input::real("a", "True variance coefficient", r"a", Unit::None, 1.0)
        .within(1e-9, 1e15)
        .generates()
        .help("Variance over mean, for one second."),
    Input::whole("samples", "Length", r"n", 8192, 1, MAX_SAMPLES)
        .log_slider(256.0, 262_144.0)
        .generates()
        .help("Bins to generate."),
    Input::positive("bin", "Bin", r"\Delta", Unit::Seconds, 0.0)
        .within(1e-9, 1e9)
        .optional("automatic")
        .help("The time that one value covers; 1 s unless a file says otherwise."),
    Input::choice(
        "kind",
        "The values are",
        &[
            ("auto", "Guess"),
            ("counts", "Amounts per bin"),
            ("packets", "Packets"),
            ("cumulative", "A running counter"),
        ],
    )
    .fold("Reading the file")
    .help("The notes say what was guessed."),
    Input::text("column", "Column", "automatic")
        .fold("Reading the file")
        .help("A column or stacked series, by name or by number from 1."),
    Input::choice(
        "decimal",
        "Decimal mark",
        &[("auto", "Guess"), ("point", "Point: 1,234.5"), ("comma", "Comma: 1.234,5")],
    )
    .fold("Reading the file")
    .help("Needed only for numbers such as 1,234."),
    Input::flag("fitted", "Fitted to a real trace")
        .shown_if(|_| false)
        .generates()
        .help("Set by a link that was made from a file."),
];

/// The inputs of both calculators, after `first`.
macro_rules! inputs {
    ($($first:expr),*) => {{
        use $crate::calculators::traces::common::INPUTS as I;
        &[$($first,)* I[0], I[1], I[2], I[3], I[4], I[5], I[6], I[7], I[8], I[9]]
    }};
}
pub(crate) use inputs;

pub const LENGTH: Output = Output::new("length", "Bins", Unit::None, Nature::Measured).at_least();
pub const TOTAL: Output =
    Output::new("total", "Total", AMOUNT, Nature::Measured).help("The sum of all values, in the trace’s own unit.");
pub const FIT_M: Output = Output::new("fit_m", "Mean rate m", AMOUNT_RATE, Nature::Measured)
    .help("In the trace’s own unit: bytes, for a capture.");
pub const FIT_A: Output = Output::new("fit_a", "Variance coefficient a", Unit::None, Nature::Measured)
    .help("From the variance-time line, with its slope held at the Whittle H.");
pub const H_WHITTLE: Output = Output::new("h_whittle", "H, Whittle", Unit::None, Nature::Measured)
    .help("The most precise, if the traffic is like fractional Gaussian noise.");

pub fn options(values: &Values) -> import::Options {
    import::Options {
        column: Some(values.word("column").to_owned()).filter(|column| !column.is_empty()),
        kind: Kind::ALL.into_iter().find(|kind| kind.name() == values.word("kind")),
        bin: values.optional("bin"),
        decimal: [("point", '.'), ("comma", ',')]
            .iter()
            .find(|mark| mark.0 == values.word("decimal"))
            .map(|mark| mark.1),
    }
}
