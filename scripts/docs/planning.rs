//! How often the planning values hold, on seeded configurations.

use headroom::calculators::description::format;
use headroom::numerics::random::Random;
use headroom::study::{Link, Report};

use crate::markdown::table;
use crate::{configurations, in_parallel, run};

const ORDINARY: usize = 100;
const SMALL: usize = 40;

/// Outputs that are pooled in one row, such as those of two like flows.
type Pool = &'static [&'static str];

/// A calculator, the input that makes its tails small, the values to plan with, and the others.
struct Subject(&'static str, Option<&'static str>, &'static [Pool], &'static [Pool]);

const SUBJECTS: [Subject; 7] = [
    Subject("fbm-queue", Some("x"), &[&["tail_upper"]], &[&["tail"]]),
    Subject(
        "drr",
        Some("x"),
        &[&["tail1_weighted", "tail2_weighted"]],
        &[
            &["tail1_plan", "tail2_plan"],
            &["tail1_safe", "tail2_safe"],
            &["tail1_upper", "tail2_upper"],
            &["tail1", "tail2"],
        ],
    ),
    Subject(
        "pq-gps",
        Some("x"),
        &[&["tail2_plan", "tail3_plan"]],
        &[&["tail2_safe", "tail3_safe"], &["tail2_upper", "tail3_upper"], &["tail2", "tail3"]],
    ),
    Subject("gps", Some("x"), &[&["tail1_plan", "tail2_plan"]], &[]),
    Subject(
        "arq",
        Some("deadline"),
        &[&["queueing_loss1_plan"], &["queueing_loss2_plan"]],
        &[&["queueing_loss1_safe", "queueing_loss2_safe"], &["queueing_loss1", "queueing_loss2"]],
    ),
    Subject("cognitive-residual", Some("x"), &[&["tail_upper"]], &[&["tail"]]),
    Subject("cognitive-dcf", None, &[], &[&["tail_upper"], &["tail"]]),
];

/// The first stable configurations.
fn links(id: &str, count: usize) -> Vec<String> {
    let is_stable = |link: &String| run(link).outputs.iter().all(|entry| entry.value.is_ok());
    (0..).map(|stream| configurations::link(id, &mut Random::new(1, stream))).filter(is_stable).take(count).collect()
}

/// `link`, with `input` where the planning value `name` is 10⁻⁸.
fn with_small_tail(link: &str, input: &str, name: &str) -> Option<String> {
    let value = run(&format!("{link}&solve={input}:{name}:1e-8")).solved?.value?;
    let mut link = Link::parse(link);
    link.set(input, Some(&format::exact(format::rounded(value, 3))));
    Some(link.to_string())
}

/// How often the values held, and their median ratio to the simulated ones, where those are within ±50 %.
fn cells(reports: &[Report], pool: Pool) -> [String; 2] {
    let ratio = |report: &Report, name: &str| {
        let truth = report.estimate(report.description().output(name)?.simulated_as())?.interval;
        let ratio = report.output(name)? / truth.mean;
        (truth.high <= 1.5 * truth.mean).then_some(ratio)
    };
    let mut ratios: Vec<f64> =
        reports.iter().flat_map(|report| pool.iter().filter_map(|name| ratio(report, name))).collect();
    ratios.sort_by(f64::total_cmp);
    let held = ratios.iter().filter(|ratio| **ratio >= 1.0).count();
    let share = format!("{:.0} % of {}", 100.0 * held as f64 / ratios.len() as f64, ratios.len());
    ratios.get(ratios.len() / 2).map_or(["–".into(), "–".into()], |median| [share, format::to_digits(*median, 2)])
}

pub fn tables() -> String {
    let mut planned = Vec::new();
    let mut others = Vec::new();
    for Subject(id, input, plans, rest) in SUBJECTS {
        let simulate = |link: &String| run(&format!("{link}&sim=1"));
        let ordinary = in_parallel(&links(id, ORDINARY), simulate);
        let small = links(id, SMALL).into_iter().filter_map(|link| with_small_tail(&link, input?, plans[0][0]));
        let small = in_parallel(&small.collect::<Vec<_>>(), simulate);
        let row = |pool: &Pool| -> Vec<String> {
            let names = pool.iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ");
            let row = [[format!("`{id}`"), names], cells(&ordinary, pool), cells(&small, pool)].concat();
            println!("{}", row.join(" | "));
            row
        };
        planned.extend(plans.iter().map(row));
        others.extend(rest.iter().map(row));
    }
    let header = |name| ["Calculator", name, "Held", "Median ratio", "Held at small tails", "Median ratio there"];
    format!("{}\n{}", table(&header("Value to plan with"), &planned), table(&header("Other value"), &others))
}
