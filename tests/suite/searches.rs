//! Searches with several solutions, several targets, steps and limits.

use headroom::calculators::ALL;
use headroom::calculators::description::{Calculator, Goal, Input, Output, Results, Unit, Values, Wanted};
use headroom::numerics::random::Random;
use headroom::numerics::spacing;
use headroom::study::export::json;
use headroom::study::{Link, Report, Request};
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::*;

fn solution(report: &Report) -> f64 {
    let solved = report.solved.as_ref().unwrap();
    solved.value.unwrap_or_else(|| panic!("{}", solved.text))
}

#[test]
fn a_sawtooth_is_solved_at_its_first_crossing() {
    let report = run("lsa-web?users=70&solve=page:sojourn_mean:4");
    assert_close(solution(&report), 1.094e6, 5e-4);
    assert!(report.ranges.unwrap().met.len() >= 4);
    let swept = run("lsa-web?users=70&sweep=users:70:71&solve=page:sojourn_mean:4").sweep.unwrap();
    assert_close(swept.curves[0].rows[0].1[0].unwrap(), 1.094e6, 5e-4);
}

#[test]
fn every_range_is_reported_and_the_warning_comes_first() {
    let report = run("cognitive-voip?ap=40&as=7&solve=n:bd:0.01");
    assert_eq!(solution(&report), 2.0);
    assert_eq!(json::report(&report)["search"]["ranges"], serde_json::json!([[0, 2], [60, 10_000_000]]));
    assert!(report.notes[0].warning);
    assert_mentions(&report.notes[0].text, &["also crossed at n = 60"]);
    for stretch in report.ranges.unwrap().met {
        let found = solution(&run(&format!("cognitive-voip?ap=40&as=7&n={}&solve=n:bd:0.01", stretch.entry)));
        assert_eq!(found, stretch.entry);
    }
}

#[test]
fn several_targets_are_met_at_once_and_survive_the_link() {
    let report = run("cognitive-voip?ap=40&as=7&solve=n:bd:0.01:bs:0.02");
    assert_eq!(solution(&report), 60.0);
    assert!(report.link.ends_with("solve=n:bd:0.01:bs:0.02") && report.ranges.unwrap().warning.is_none());
    assert!(run("erlang-c?solve=n:mean_wait:0:20:wait_prob:1%").link.ends_with("n:mean_wait:20:wait_prob:0.01"));
    assert_mentions(&refusal("erlang-c?solve=n:mean_wait:5:wait_prob"), &["OUTPUT:TARGET", "cut off"]);
    let clash = run("erlang-b?solve=n:blocking:0.001:utilisation:0.9").solved.unwrap();
    assert_eq!(clash.value, None);
    assert_mentions(&clash.text, &["No value of n", "Blocking", "Utilisation"]);
}

#[test]
fn a_solver_that_runs_once_is_paid_for_once() {
    assert_close(solution(&run("fluid-queue?sources=200&rate=1400000&solve=x:overflow:1e-6")), 257.7e3, 3e-4);
}

#[test]
fn a_target_that_is_always_met_is_said_to_be() {
    let limited = run("fluid-queue?p_on=1&rate=3e6&solve=sources:overflow:1e-6").solved.unwrap().text;
    assert_mentions(&limited, &["from 1 to 200", "limit of 200"]);
    assert!(!limited.contains("does not change"));
    let always = run("erlang-c?solve=hold:service_level:80%").solved.unwrap().text;
    assert!(always.starts_with("Every value of hold") && !always.contains("No value"), "{always}");
}

fn pick<T: Copy>(items: &[T], random: &mut Random) -> T {
    items[random.below(items.len())]
}

/// One search, and the outputs that a dense scan of its input's usual range gives.
struct Case {
    link: String,
    output: &'static Output,
    target: f64,
    start: f64,
    scan: Vec<(f64, Option<f64>)>,
}

fn case(calculator: &'static Calculator, random: &mut Random) -> Option<Case> {
    let mut link = Link::parse(&calculator.link(pick(calculator.presets, random).1));
    for key in ["sim", "sweep", "series", "solve", "plot"] {
        link.set(key, None);
    }
    let values: Values = Request::read(&link).unwrap().0.values;
    let inputs: Vec<&Input> = calculator.inputs.iter().filter(|input| input.slider.is_some()).collect();
    let input = pick(&inputs, random);
    let outputs: Vec<&Output> = calculator.outputs.iter().filter(|output| output.headline).collect();
    let output = pick(&outputs, random);
    let start = values.optional(input.name)?;
    let range = input.usual_range(Some(start));
    let mut points: Vec<f64> = spacing::linear(0.0, 1.0, 301).into_iter().map(|share| range.at(share)).collect();
    if input.is_whole() {
        points = spacing::whole(points);
    }
    let evaluate =
        |at| Results::of(&values.with(input.name, at), Wanted::Outputs(vec![output.name])).get(output.name).ok();
    let scan: Vec<_> = points.into_iter().map(|at| (at, evaluate(at))).collect();
    let ceiling = if output.unit == Unit::Probability { 0.999 } else { f64::MAX };
    let target = (pick(&scan, random).1? * (0.98 + 0.04 * random.uniform())).min(ceiling);
    link.set("solve", Some(&format!("{}:{}:{target:e}", input.name, output.name)));
    (target > 1e-200).then(|| Case { link: link.to_string(), output, target, start, scan })
}

/// The calculators that are quick enough to scan densely.
fn quick() -> Vec<&'static Calculator> {
    ALL.iter()
        .copied()
        .filter(|calculator| calculator.reads.is_none() && calculator.id != "cognitive-capacity")
        .collect()
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..seeded(200) })]

    #[test]
    fn the_search_agrees_with_a_dense_scan(calculator in select(quick()), seed in any::<u64>()) {
        let Some(Case { link, output, target, start, scan }) = case(calculator, &mut Random::new(seed, 0)) else {
            return Ok(());
        };
        println!("{link}");
        let Ok(report) = headroom::study::evaluate(&link) else {
            return Ok(());
        };
        let meets = |value: f64| if output.goal == Goal::AtMost { value <= target } else { value >= target };
        let ranges = report.ranges.as_ref().unwrap();
        for &(at, value) in scan.iter().filter(|_| ranges.is_complete) {
            let is_listed = ranges.met.iter().any(|stretch| (stretch.from..=stretch.to).contains(&at));
            // An end is resolved to 12 digits, so a point of the scan may fall just beyond it.
            let mut ends = ranges.met.iter().flat_map(|stretch| [stretch.from, stretch.to]);
            let is_beside_an_end = ends.any(|end| end != at && (end - at).abs() <= 1e-11 * at);
            prop_assert!(is_listed == value.is_some_and(meets) || is_beside_an_end, "{} at {}", link, at);
        }
        let crossings =
            scan.windows(2).filter(|pair| pair[0].1.zip(pair[1].1).is_some_and(|(a, b)| meets(a) != meets(b)));
        for pair in crossings {
            let found = solution(&report);
            let is_passed = start.min(found) < pair[0].0 && pair[1].0 < start.max(found);
            prop_assert!(!is_passed, "{} passes a crossing at {}", link, pair[0].0);
            prop_assert!(report.output(output.name).is_some_and(meets), "{}", link);
        }
    }
}
