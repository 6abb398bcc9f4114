//! Whether formulas and simulation agree.

use super::{Check, Estimate, Report, Simulation};
use crate::calculators::description::{Nature, format};

/// An exact value misses a 95 % interval once in twenty runs, but hardly ever by this many half-widths.
const CHANCE_MISS: f64 = 1.8;

const AGREES: &str = "inside the interval";
const BY_CHANCE: &str = "just outside the interval, as one result in twenty is by chance";

fn check(
    output: &str,
    nature: Nature,
    is_band_edge: bool,
    value: f64,
    estimate: &Estimate,
) -> Check {
    let interval = estimate.interval;
    let error = format::error(value, interval.mean);
    let near = (value - interval.mean).abs()
        <= CHANCE_MISS * (interval.high - interval.mean).max(interval.mean - interval.low)
            + 1e-12 * value;
    let (text, passes) = match nature {
        _ if !estimate.seen && (nature == Nature::Exact || value <= interval.high) => {
            ("below what this run can see".into(), true)
        }
        _ if !estimate.seen => ("never seen in this run".into(), true),
        _ if interval.covers(value) => (AGREES.into(), true),
        Nature::Exact if near => (BY_CHANCE.into(), true),
        Nature::Planning if value > interval.mean => ("on the safe side".into(), true),
        _ if is_band_edge && value < interval.mean => ("below, as it should be".into(), true),
        _ => (error, false),
    };
    Check {
        output: output.into(),
        text,
        passes,
    }
}

/// Checks each output of `report` against the estimate that it stands for.
pub fn judge(report: &Report, estimates: Vec<Estimate>, replications: u32) -> Simulation {
    let calculator = report.description();
    let tops: Vec<_> = calculator
        .outputs
        .iter()
        .filter_map(|output| output.band_to)
        .collect();
    let mut judged = Vec::new();
    for entry in &report.outputs {
        let (Some(output), Ok(value)) = (calculator.output(&entry.name), &entry.value) else {
            continue;
        };
        let Some(estimate) = estimates
            .iter()
            .find(|estimate| estimate.name == output.simulated_as())
        else {
            continue;
        };
        // The top of a band is judged as a planning value is: it only has to lie above.
        let nature = if tops.contains(&output.name) && entry.nature != Nature::Exact {
            Nature::Planning
        } else {
            entry.nature
        };
        let in_verdict = output.band_to.is_none()
            && match entry.nature {
                Nature::Published => !tops.contains(&output.name),
                Nature::Planning => output.headline,
                _ => true,
            };
        judged.push((
            check(
                output.name,
                nature,
                output.band_to.is_some(),
                *value,
                estimate,
            ),
            entry.nature,
            output.label,
            in_verdict,
        ));
    }
    let of = |wanted: Nature| {
        judged
            .iter()
            .filter(move |(_, nature, _, in_verdict)| *nature == wanted && *in_verdict)
    };
    let failures = |nature| {
        of(nature)
            .filter(|(check, ..)| !check.passes)
            .map(|(check, _, label, _)| format!("“{label}” is {}", check.text))
            .collect::<Vec<_>>()
            .join("; ")
    };
    let mut sentences = Vec::new();
    for (nature, passing, failing) in [
        (
            Nature::Exact,
            "Formula and simulation agree.",
            "Formula and simulation disagree:",
        ),
        (
            Nature::Planning,
            "Planning with the cautious figures is safe here.",
            "The planning value is not safe here:",
        ),
        (
            Nature::Published,
            "The published approximation agrees with simulation.",
            "The published approximation misses:",
        ),
    ] {
        match failures(nature) {
            _ if of(nature).next().is_none() => {}
            failed if failed.is_empty() => sentences.push(passing.to_owned()),
            failed => sentences.push(format!("{failing} {failed}.")),
        }
    }
    if sentences.is_empty() {
        sentences.push(
            if estimates.is_empty() {
                "There is nothing simulated to compare with."
            } else {
                "There is no formula to compare with."
            }
            .into(),
        );
    }
    let agrees = [Nature::Exact, Nature::Planning]
        .into_iter()
        .all(|nature| failures(nature).is_empty());
    Simulation {
        replications,
        estimates,
        checks: judged.into_iter().map(|entry| entry.0).collect(),
        verdict: sentences.join(" "),
        agrees,
    }
}
