//! Writes the tables of `docs/accuracy.md`: all of them, or those that its arguments name. It takes some
//! minutes.

mod classics;
mod configurations;
mod markdown;
mod planning;

use headroom::calculators::ALL;
use headroom::calculators::description::{Calculator, Nature, Output, format};
use headroom::study::export::text;
use headroom::study::{Link, Report};
use markdown::table;

const ESTIMATOR_RUNS: u32 = 100;

fn run(link: &str) -> Report {
    headroom::study::evaluate(link).unwrap_or_else(|refusal| panic!("{link}: {refusal}"))
}

/// Does `work` for each item on all cores, and gives the results in order.
fn in_parallel<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    std::thread::scope(|scope| {
        let work = &work;
        let chunks = items.chunks(items.len().div_ceil(cores).max(1));
        let threads: Vec<_> =
            chunks.map(|chunk| scope.spawn(move || chunk.iter().map(work).collect::<Vec<_>>())).collect();
        threads.into_iter().flat_map(|thread| thread.join().expect("no panic")).collect()
    })
}

/// The cases of a calculator: its presets that are neither charts nor searches, each once.
fn cases(calculator: &Calculator) -> Vec<(&'static str, String)> {
    let mut cases: Vec<(&str, String)> = Vec::new();
    for (title, query) in
        calculator.presets.iter().filter(|(_, query)| !query.contains("series=") && !query.contains("solve="))
    {
        let mut link = Link::parse(&calculator.link(query));
        ["sweep", "plot", "sim", "lead", "pin", "yscale"].into_iter().for_each(|key| link.set(key, None));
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

/// One row for each quantity: the truth, the error of the planning value, and that of the source's estimate.
fn comparisons(calculator: &'static Calculator, title: &str, link: &str) -> Vec<Vec<String>> {
    let report = run(&format!("{link}&sim=4"));
    let row = |truth: &Output| {
        let simulated = report.estimate(truth.name).filter(|estimate| estimate.seen)?;
        let exact = report.output(truth.name).filter(|_| !is_approximate(truth));
        let written =
            exact.map_or_else(|| text::estimate(simulated, truth.unit), |exact| format::quantity(exact, truth.unit));
        let rivals =
            calculator.outputs.iter().filter(|output| is_approximate(output) && output.simulated_as() == truth.name);
        let error = |output: Option<&Output>| {
            Some(format::error(report.output(output?.name)?, exact.unwrap_or(simulated.interval.mean)))
        };
        // The planning value that the page shows is the last of them that is a headline.
        let plan = error(rivals.clone().rfind(|output| output.nature == Nature::Planning && output.headline));
        let estimate =
            error(rivals.clone().find(|output| output.name == truth.name || output.name.ends_with("_approx")))?;
        Some(vec![title.into(), format!("`{}`", truth.name), written, plan.unwrap_or("–".into()), estimate])
    };
    calculator.outputs.iter().filter(|output| !output.name.starts_with("total_")).filter_map(row).collect()
}

fn on_the_papers_cases() -> String {
    let approximating = ALL.iter().filter(|calculator| {
        calculator.simulator.is_some()
            && calculator.outputs.iter().any(is_approximate)
            && !classics::covers(calculator.id)
    });
    let section = |calculator: &&'static Calculator| {
        let rows = in_parallel(&cases(calculator), |(title, link)| comparisons(calculator, title, link)).concat();
        let name = format!("`{}`", calculator.id);
        (!rows.is_empty())
            .then(|| table(&[&name, "Quantity", "True value", "Planning value", "The source’s estimate"], &rows))
    };
    approximating.filter_map(section).collect::<Vec<_>>().join("\n")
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

/// What importance sampling reaches at effort 1.
fn reach() -> String {
    let cases = [
        ("pq-gps?x=500", "tail2"),
        ("pq-gps?x=3000", "tail2"),
        ("pq-gps?x=30000", "tail2"),
        ("drr?x=800", "tail1"),
        ("drr?x=5000", "tail1"),
        ("drr?c=2200&x=60", "tail1"),
        ("drr?c=3000&x=30", "tail1"),
        ("arq?deadline=3", "queueing_loss1"),
        ("arq?deadline=20", "queueing_loss1"),
        ("arq?c=130&deadline=1", "queueing_loss1"),
        ("arq?c=130&deadline=1", "queueing_loss2"),
        ("arq?c=110&deadline=0.4&discard=1", "total_loss1"),
        ("arq?c=110&deadline=0.4&discard=1", "queueing_loss1"),
        ("fbm-queue?h=0.8&x=8000", "loss"),
    ];
    let row = |(link, name): &(&str, &str)| {
        let found = run(&format!("{link}&sim=1")).estimate(name).expect("a simulated value").clone();
        let margin = 100.0 * (found.interval.high / found.interval.mean - 1.0);
        let written = format!("{} ± {margin:.0} %", format::to_digits(found.interval.mean, 2));
        vec![format!("`{link}`"), format!("`{name}`"), if found.seen { written } else { "out of reach".into() }]
    };
    table(&["Link", "Quantity", "Simulated"], &in_parallel(&cases, row))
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
    let blocks: [Block; 6] = [
        ("classics", classics::tables),
        ("planning", planning::tables),
        ("reach", reach),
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
