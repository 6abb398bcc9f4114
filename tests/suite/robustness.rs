//! Every calculator, fed values across and beyond its ranges. Everything here follows from the
//! descriptions, so a new calculator is covered at once.

use headroom::calculators::ALL;
use headroom::calculators::description::{Calculator, Input, Kind, Unit, Values};
use headroom::chart::{self, Caption};
use headroom::numerics::random::Random;
use headroom::study::export::{json, table::Table, text};
use headroom::study::{Job, Link, Refusal, Report, Request};
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::*;

/// A size above this makes a case slow without making it harder. The limits themselves are tried
/// one at a time, in `each_limit_is_accepted_and_one_beyond_it_is_refused`.
const QUICK_SIZE: f64 = 40.0;

fn pick<T: Copy>(items: &[T], random: &mut Random) -> T {
    items[random.below(items.len())]
}

fn awkward(input: &Input, values: &Values, random: &mut Random) -> String {
    if let Kind::Choice(choices) = input.kind {
        return pick(choices, random).0.into();
    }
    let usual = values.optional(input.name).unwrap_or(1.0);
    // Another input's value, or just beside it, lands on stability boundaries and on cross-checks.
    let other = values.optional(pick(values.calculator.inputs, random).name).unwrap_or(1.0);
    let anywhere = input.least.max(1e-30) * (input.most / input.least.max(1e-30)).powf(random.uniform());
    let inside = [
        input.least,
        input.least.next_up(),
        input.most,
        input.most.next_down(),
        anywhere,
        anywhere,
        usual * 2.0 * random.uniform(),
        other,
        other.next_down(),
        other.next_up(),
    ];
    let value = match random.below(12) {
        0 => {
            return pick(&[0.0, 5e-324, 1e308, -1.0, input.most + 1.0, f64::NAN], random).to_string();
        }
        _ => pick(&inside, random).clamp(input.least, input.most),
    };
    let quick = if input.name == "samples" { 50.0 } else { 1.0 } * QUICK_SIZE;
    if input.is_whole() { value.round().min(quick.max(input.least)) } else { value }.to_string()
}

fn awkward_link(calculator: &'static Calculator, random: &mut Random) -> Link {
    let mut link = Link::parse(&calculator.link(pick(calculator.presets, random).1));
    ["sim", "sweep", "series", "solve", "plot"].into_iter().for_each(|key| link.set(key, None));
    let values = Request::read(&link).unwrap().0.values;
    let inputs: Vec<&Input> = calculator.inputs.iter().filter(|input| input.kind != Kind::Text).collect();
    for _ in 0..=random.below(5) {
        let input = pick(&inputs, random);
        link.set(input.name, Some(&awkward(input, &values, random)));
    }
    let input = pick(&inputs, random);
    let output = pick(calculator.outputs, random).name;
    match random.below(10) {
        0 | 1 => link.set(
            "sweep",
            Some(&format!(
                "{}:{}:{}{}",
                input.name,
                awkward(input, &values, random),
                awkward(input, &values, random),
                pick(&["", ":log"], random)
            )),
        ),
        // A search over a size would leave the quick ones.
        2 | 3 if calculator.simulator.is_some() || !input.is_whole() => link
            .set("solve", Some(&format!("{}:{output}:{}", input.name, pick(&[0.0, 1e-300, 0.01, 1.0, 1e300], random)))),
        4 => link.set("sim", Some("0.01")),
        _ => {}
    }
    link
}

/// The page's report, without the simulation that it would start unasked.
fn on_the_page(request: Request) -> Result<Report, Refusal> {
    let simulates = request.view.effort > 0.0;
    let mut job = Job::new(request, true);
    loop {
        match job.step() {
            Some(outcome) => return outcome,
            None if job.is_simulating() && !simulates => return Ok(job.snapshot().unwrap()),
            None => {}
        }
    }
}

fn assert_sound(report: &Report) {
    let calculator = report.description();
    let check = |name: &str, value: f64| {
        let most = if calculator.output(name).unwrap().unit == Unit::Probability { 1.0 } else { f64::MAX };
        let least = if name.starts_with("h_")
            || ["total", "fit_m"].contains(&name)
            || calculator.reads.is_some() && name.starts_with("capacity")
        {
            f64::MIN
        } else {
            0.0
        };
        assert!((least..=most).contains(&value), "{name} = {value}");
    };
    for entry in &report.outputs {
        match &entry.value {
            Ok(value) => check(&entry.name, *value),
            Err(why) => assert!(
                report.notes.iter().any(|note| note.text == *why)
                    && !why.contains("does not exist")
                    && !why.contains("must be from"),
                "{why}"
            ),
        }
    }
    for low in calculator.outputs.iter().filter(|output| output.band_to.is_some()) {
        let ordered = [Some(low.name), low.stands_for, low.band_to].map(|name| report.output(name?));
        assert!(ordered.iter().flatten().is_sorted(), "{} is out of order: {ordered:?}", low.name);
    }
    for sweep in report.sweep.iter().filter(|sweep| sweep.solved.is_none()) {
        let rows = sweep.curves.iter().flat_map(|curve| &curve.rows);
        rows.for_each(|(_, row)| {
            sweep.outputs.iter().zip(row).for_each(|(name, value)| value.iter().for_each(|value| check(name, *value)))
        });
    }
    for estimate in report.simulation.iter().flat_map(|simulation| &simulation.estimates) {
        assert!(
            [0.0, estimate.interval.low, estimate.interval.mean, estimate.interval.high, f64::MAX].is_sorted(),
            "{estimate:?}"
        );
    }
    let charts = [&report.main_charts()[..], report.other_charts()].concat();
    let mut written = vec![
        json::report(report).to_string(),
        text::report(report),
        Table::of_report(report).csv(),
        chart::svg(&charts, &Caption::of(report)),
    ];
    written.extend(charts.iter().map(|chart| Table::of_figure(chart).csv() + &chart::summary(chart)));
    for text in written {
        let stray = text.split(|c: char| !c.is_alphanumeric()).find(|word| ["NaN", "inf"].contains(word));
        assert_eq!(
            stray,
            None,
            "in {}",
            text.lines().find(|line| line.contains("NaN") || line.contains("inf")).unwrap_or_default()
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..seeded(500) })]

    #[test]
    fn nothing_panics_or_gives_an_impossible_number(calculator in select(ALL), seed in any::<u64>()) {
        let link = awkward_link(calculator, &mut Random::new(seed, 0)).to_string();
        println!("{link}");
        match Request::parse(&link).and_then(on_the_page) {
            Ok(report) => assert_sound(&report),
            Err(refusal) => {
                assert!(refusal.0.iter().all(|problem| problem.message.starts_with(&format!("{}=", problem.key))))
            }
        }
    }
}

#[test]
fn each_limit_is_accepted_and_one_beyond_it_is_refused() {
    for calculator in ALL {
        for input in calculator.inputs.iter().filter(|input| input.is_numeric()) {
            let read = |value: f64| {
                Request::read(&Link::parse(&calculator.link(&format!("{}={value:e}", input.name)))).unwrap()
            };
            let beyond = if input.is_whole() {
                [input.least - 1.0, input.most + 1.0]
            } else {
                [input.least.next_down(), input.most.next_up()]
            };
            for (limit, beyond) in [input.least, input.most].into_iter().zip(beyond) {
                assert_eq!(read(limit).0.values.number(input.name), limit);
                assert_eq!(read(beyond).1[0].key, input.name);
            }
        }
    }
}

#[test]
fn every_preset_is_sound_and_has_a_chart_with_data() {
    for calculator in ALL {
        for (title, query) in calculator.presets {
            let request = Request::parse(&calculator.link(&query.replace("sim=1", "sim=0.01"))).unwrap();
            assert!(request.notices.is_empty(), "{title}");
            let report = on_the_page(request).unwrap();
            assert_sound(&report);
            assert!(
                report.outputs.iter().any(|entry| entry.value.is_ok())
                    && report.solved.as_ref().is_none_or(|solved| solved.value.is_some()),
                "{title}"
            );
            assert!(
                report.main_charts()[0]
                    .series
                    .iter()
                    .all(|series| series.points.iter().any(|point| point.y.is_some() || point.range.is_some())),
                "{title}"
            );
        }
    }
}
