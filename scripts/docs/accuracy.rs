//! Writes the tables of `docs/accuracy.md`: all of them, or those that its arguments name. It takes some
//! minutes, and prints each planning value that fails.

mod classics;
mod configurations;
mod markdown;

use headroom::calculators::ALL;
use headroom::calculators::description::{Calculator, Nature, Output, format};
use headroom::numerics::random::Random;
use headroom::study::export::text;
use headroom::study::{Link, Report};
use markdown::table;

const CONFIGURATIONS: u64 = 120;
const ESTIMATOR_RUNS: u32 = 100;

fn run(link: &str) -> Report {
    headroom::study::evaluate(link).unwrap_or_else(|refusal| panic!("{link}: {refusal}"))
}

/// The cases of a calculator: its presets that are neither charts nor searches, each once.
fn cases(calculator: &Calculator) -> Vec<(&'static str, String)> {
    let mut cases: Vec<(&str, String)> = Vec::new();
    for (title, query) in
        calculator.presets.iter().filter(|(_, query)| !query.contains("series=") && !query.contains("solve="))
    {
        let mut link = Link::parse(&calculator.link(query));
        ["sweep", "plot", "sim"].into_iter().for_each(|key| link.set(key, None));
        let link = run(&link.to_string()).link;
        if cases.iter().all(|case| case.1 != link) {
            cases.push((title, link));
        }
    }
    cases
}

fn is_approximate(output: &Output) -> bool {
    matches!(output.nature, Nature::Published | Nature::Planning | Nature::Bound)
}

/// One row for each quantity: the truth, then every approximation of it with its error.
fn comparisons(calculator: &'static Calculator, title: &str, link: &str) -> Vec<Vec<String>> {
    let report = run(&format!("{link}&sim=6"));
    let row = |truth: &Output| {
        let simulated = report.estimate(truth.name).filter(|estimate| estimate.seen);
        let exact = report.output(truth.name).filter(|_| !is_approximate(truth));
        let value = exact.or(simulated.map(|estimate| estimate.interval.mean))?;
        let written = exact.map_or_else(
            || simulated.map(|estimate| text::estimate(estimate, truth.unit)),
            |exact| Some(format::quantity(exact, truth.unit)),
        )?;
        let rivals =
            calculator.outputs.iter().filter(|output| is_approximate(output) && output.simulated_as() == truth.name);
        let errors: Vec<_> = rivals
            .filter_map(|output| {
                Some(format!("`{}` {}", output.name, format::error(report.output(output.name)?, value)))
            })
            .collect();
        (!errors.is_empty()).then(|| vec![title.into(), format!("`{}`", truth.name), written, errors.join("; ")])
    };
    calculator.outputs.iter().filter_map(row).collect()
}

fn on_the_papers_cases() -> String {
    let approximating = ALL.iter().filter(|calculator| {
        calculator.simulator.is_some()
            && calculator.outputs.iter().any(is_approximate)
            && !classics::covers(calculator.id)
    });
    let section = |calculator: &&'static Calculator| {
        let rows: Vec<_> =
            cases(calculator).iter().flat_map(|(title, link)| comparisons(calculator, title, link)).collect();
        format!("### `{}`\n\n{}\n", calculator.id, table(&["Case", "Quantity", "Exact or simulated", "Errors"], &rows))
    };
    approximating.map(section).collect()
}

/// Approximations whose truth is another link, or another output.
fn against_other_results() -> String {
    let mut rows = Vec::new();
    let mut compare = |link: &str, name: &str, truth: &str, value: Option<f64>| {
        let own = run(link).output(name).expect("an output");
        let value = value.expect("a true value");
        rows.push(vec![
            format!("`{link}`"),
            format!("`{name}` = {}", format::number(own)),
            format!("{truth}: {}", format::number(value)),
            format::error(own, value),
        ]);
    };
    for primary in [5, 10, 15] {
        let exact = format!("cognitive-capacity?ap={primary}");
        compare(&format!("{exact}&method=approx"), "as_limitation", "exact chain", run(&exact).output("as_limitation"));
    }
    for level in [500, 1000, 2000] {
        let link = format!("fading-link?a=300000&x={level}");
        let report = run(&format!("{link}&sim=4"));
        for (name, truth) in
            [("overflow_rayleigh", "Rayleigh channel"), ("overflow_rayleigh_coarse", "the same at 4 times the step")]
        {
            compare(&link, "overflow", truth, report.estimate(name).map(|estimate| estimate.interval.mean));
        }
    }
    for source in ["fgn", "flood-pulse"] {
        let link = format!("trace-queue?source={source}&samples=262144&c=125&x=20");
        for (name, truth) in [
            ("tail_fbm", "tail_replay"),
            ("tail_brownian", "tail_replay"),
            ("capacity_fbm", "capacity_replay"),
            ("capacity_brownian", "capacity_replay"),
        ] {
            compare(&link, name, "replay", run(&link).output(truth));
        }
    }
    table(&["Link", "Approximation", "Against", "Error"], &rows)
}

fn planning_rows(calculator: &'static Calculator) -> Vec<Vec<String>> {
    let simulate = |stream| run(&format!("{}&sim=1", configurations::link(calculator.id, &mut Random::new(1, stream))));
    let reports: Vec<Report> = (0..)
        .map(simulate)
        .filter(|report| {
            report.outputs.iter().all(|entry| entry.value.is_ok())
                && report.simulation.iter().any(|own| own.replications > 0)
        })
        .take(CONFIGURATIONS as usize)
        .collect();
    let row = |output: &Output| {
        let mut held = 0;
        let mut warned = 0;
        let mut ratios = Vec::new();
        for report in &reports {
            let (Some(value), Some(truth)) = (report.output(output.name), report.estimate(output.simulated_as()))
            else {
                continue;
            };
            ratios.extend(truth.seen.then(|| value / truth.interval.mean));
            if value >= truth.interval.mean {
                held += 1;
            } else if output.nature == Nature::Planning && output.headline {
                warned += u32::from(report.notes.iter().any(|note| note.text.contains("can be too low here")));
                println!(
                    "{} {} against {}: {}",
                    output.name,
                    format::number(value),
                    text::estimate(truth, output.unit),
                    report.link
                );
            }
        }
        ratios.sort_by(f64::total_cmp);
        let failures = if warned > 0 { format!("{warned} of {}", CONFIGURATIONS - held) } else { "–".into() };
        let share = format!("{held} ({:.0} %)", 100.0 * held as f64 / CONFIGURATIONS as f64);
        vec![
            format!("`{}`", calculator.id),
            format!("`{}`", output.name),
            output.nature_label(output.nature).into(),
            share,
            format::to_digits(ratios[ratios.len() / 2], 2),
            failures,
        ]
    };
    let planned: Vec<_> = calculator
        .outputs
        .iter()
        .filter(|output| output.nature == Nature::Planning)
        .map(Output::simulated_as)
        .collect();
    calculator
        .outputs
        .iter()
        .filter(|output| {
            planned.contains(&output.simulated_as()) && output.band_to.is_none() && !output.name.ends_with("_excess")
        })
        .map(row)
        .collect()
}

fn planning() -> String {
    let planned = ALL.iter().filter(|calculator| {
        calculator.simulator.is_some() && calculator.outputs.iter().any(|output| output.nature == Nature::Planning)
    });
    let rows: Vec<_> = std::thread::scope(|scope| {
        let threads: Vec<_> = planned.map(|calculator| scope.spawn(|| planning_rows(calculator))).collect();
        threads.into_iter().flat_map(|thread| thread.join().expect("no panic")).collect()
    });
    table(&["Calculator", "Output", "Nature", "Held", "Median of value / simulated", "Failures with a warning"], &rows)
}

fn estimators() -> String {
    let names = ["h_whittle", "h_wavelet", "h_dfa", "h_periodogram", "h_vt", "h_rs"];
    let row = |hurst: f64| {
        let reports: Vec<_> = (0..ESTIMATOR_RUNS)
            .map(|seed| run(&format!("hurst?h={hurst}&samples=32768&seed={}", seed + 1000 * (100.0 * hurst) as u32)))
            .collect();
        let error = |name| {
            (reports.iter().filter_map(|report| report.output(name)).map(|found| (found - hurst).powi(2)).sum::<f64>()
                / f64::from(ESTIMATOR_RUNS))
            .sqrt()
        };
        let covered = reports
            .iter()
            .filter(|report| (report.output("h_whittle_low")..=report.output("h_whittle_high")).contains(&Some(hurst)))
            .count();
        [hurst.to_string()]
            .into_iter()
            .chain(names.map(|name| format!("{:.4}", error(name))))
            .chain([covered.to_string()])
            .collect()
    };
    table(&[&["H"][..], &names, &["Whittle intervals that cover H"]].concat(), &[0.55, 0.65, 0.75, 0.85].map(row))
}

type Block = (&'static str, fn() -> String);

fn main() -> std::io::Result<()> {
    let blocks: [Block; 5] = [
        ("classics", classics::tables),
        ("planning", planning),
        ("papers", on_the_papers_cases),
        ("others", against_other_results),
        ("estimators", estimators),
    ];
    let asked: Vec<String> = std::env::args().skip(1).collect();
    assert!(asked.iter().all(|name| blocks.iter().any(|block| block.0 == name)), "no such table among {asked:?}");
    for (name, write) in blocks.into_iter().filter(|block| asked.is_empty() || asked.iter().any(|name| name == block.0))
    {
        markdown::replace_block("docs/accuracy.md", name, &write())?;
    }
    Ok(())
}
