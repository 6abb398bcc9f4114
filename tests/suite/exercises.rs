//! Links that pose an exercise.

use std::collections::BTreeSet;

use headroom::calculators::ALL;
use headroom::study::export::json;
use headroom::study::{Link, Request};
use serde_json::Value;

use crate::support::*;

fn report(link: &str) -> Value {
    json::report(&run(link))
}

fn text(link: &str) -> String {
    report(link)["exercise"]["text"].as_str().unwrap().replace(['\u{a0}', '\u{202f}'], " ")
}

/// The values that an input takes over many seeds.
fn drawn(link: &str, input: &str) -> BTreeSet<String> {
    (0..300).map(|seed| report(&format!("{link}&seed={seed}"))["inputs"][input].to_string()).collect()
}

#[test]
fn the_draws_are_the_values_of_the_grid_and_no_others() {
    let set = |values: &[&str]| values.iter().map(|value| value.to_string()).collect::<BTreeSet<_>>();
    assert_eq!(drawn("erlang-b?vary=a:0.1:0.45:0.1", "a"), set(&["0.1", "0.2", "0.3", "0.4"]));
    assert_eq!(drawn("erlang-b?vary=n:8:10,a:1:2", "n"), set(&["8", "9", "10"]));
    assert_eq!(drawn("erlang-b?vary=a:4.95:7", "a").len(), 21);
    assert_eq!(drawn("erlang-b?vary=a:0:5e-324", "a").len(), 1);
    assert!(drawn("erlang-b?vary=a:4.95:7", "a").iter().all(|value| value.len() <= 3));
}

#[test]
fn the_answer_is_that_of_the_drawn_inputs_and_of_the_solution_link() {
    for seed in 0..20 {
        let posed = report(&format!("mmc?mu=1&ask=sojourn_mean&vary=lambda:0.5:3&seed={seed}"));
        let rate = posed["inputs"]["lambda"].as_f64().unwrap();
        let answer = posed["exercise"]["answer"].as_f64().unwrap();
        assert!(rate < 1.0, "an unstable draw was kept");
        assert_close(answer, 1.0 / (1.0 - rate), 1e-9);
        let solution = posed["exercise"]["solution"].as_str().unwrap();
        assert!(!solution.contains("ask") && !solution.contains("vary"));
        assert_eq!(output(&run(solution), "sojourn_mean"), answer);
    }
}

#[test]
fn a_draw_that_is_unstable_or_breaks_a_rule_or_has_no_solution_is_drawn_again() {
    // These outputs exist in overload too.
    assert_eq!(drawn("call-centre?calls=200/h&hold=180&ask=staff&vary=n:5:11", "n").len(), 1);
    assert!(drawn("mg1?ask=utilisation&vary=lambda1:0.8:1.5:0.1", "lambda1").len() == 2);
    assert!(drawn("mmc?k=3&n=5&ask=blocking&vary=k:1:6", "k").iter().all(|places| places.as_str() >= "5"));
    for seed in 0..10 {
        let posed = report(&format!("mmc?solve=lambda:sojourn_mean:1&ask=lambda&vary=mu:0.1:2&seed={seed}"));
        assert_close(
            posed["exercise"]["answer"].as_f64().unwrap(),
            posed["inputs"]["mu"].as_f64().unwrap() - 1.0,
            1e-5,
        );
    }
    assert_mentions(&refusal("mmc?ask=wait_mean&vary=lambda:2:3"), &["vary=lambda:2:3", "none of 200", "unstable"]);
    assert_mentions(&refusal("mmc?lambda=2&ask=wait_mean"), &["ask=wait_mean", "no answer", "unstable"]);
}

#[test]
fn a_number_takes_the_unit_that_the_wording_goes_on_with() {
    let link = "call-centre?calls=250/h&hold=210&n=18&shrinkage=0.3&ask=staff&text=";
    for (wording, expected) in [
        ("{calls} calls an hour of {hold} minutes each", "250 calls an hour of 3.5 minutes each"),
        ("{calls} calls in half an hour, {hold} seconds long", "125 calls in half an hour, 210 seconds long"),
        ("Calls come at {calls} and last {hold} each.", "Calls come at 250 an hour and last 3.5 minutes each."),
        ("{n} agents lose {shrinkage} per cent, or {shrinkage}.", "18 agents lose 30 per cent, or 30 %."),
        ("A {hold}-second call in {t}", "A 210-second call in 20 s"),
        ("{x} and {{n}} and { stay", "{x} and {18} and { stay"),
    ] {
        assert_eq!(text(&format!("{link}{wording}")), expected);
    }
    assert_eq!(text("erlang-b?a=12.34567&text={a} erlangs, or {a}"), "12.34567 erlangs, or 12.34567 Erl");
}

#[test]
fn without_wording_it_lists_the_numbers_and_asks_in_the_right_direction() {
    let sizing = text("erlang-b?a=10&solve=n:blocking:0.02&ask=n");
    assert_eq!(
        sizing,
        "Offered traffic: 10 Erl.\nFind the smallest value of “Channels” at which “Blocking” is at most 2 %."
    );
    assert_mentions(
        &text("erlang-b?n=9&solve=a:blocking:0.02&ask=a"),
        &["Channels: 9.", "the largest value of “Offered traffic”"],
    );
    let staffing = text("call-centre?solve=n:service_level:0.8&ask=staff");
    assert_mentions(&staffing, &["200 an hour", "3 minutes", "Take the smallest", "at least 80 %", "Then find “Staff"]);
    assert!(!staffing.contains("14"));
    // Wording that leaves out a number which varies could not be answered alone.
    assert_mentions(&text("erlang-b?ask=blocking&vary=a:7:7&text=How much?"), &["How much?", "7 Erl"]);
}

#[test]
fn bad_keys_are_refused_by_name_value_and_rule() {
    for (query, phrases) in [
        ("ask=n", &["ask=n", "blocking", "solved for"][..]),
        ("ask=blocking&tolerance=2", &["tolerance=2", "2%"]),
        ("ask=blocking&tolerance=0", &["tolerance=0", "not a whole number"]),
        ("vary=a:5", &["vary=a:5", "INPUT:FROM:TO"]),
        ("vary=a:9:5", &["lower end"]),
        ("vary=n:1:9:0.5", &["whole number above 0"]),
        ("vary=a:1:9:0", &["above 0"]),
        ("vary=a:1:9:1e-300", &["at most 10⁹"]),
        ("vary=a:1:2,a:3:4", &["only once"]),
        ("vary=holding:1:2", &["must be one of"]),
        ("vary=a:1:2,calls:1:2", &["no effect while calls"]),
        ("solve=n:blocking:0.01&vary=n:1:9", &["solved for"]),
        ("solve=n:blocking:0.01&ask=n&text=Is it {n}?", &["give the answer away"]),
        ("watch=yes", &["watch=yes", "0 or 1"]),
    ] {
        assert_mentions(&refusal(&format!("erlang-b?{query}")), phrases);
    }
    assert_mentions(&refusal(&format!("erlang-b?text={}", "x".repeat(2001))), &["2000 characters"]);
    assert_mentions(&refusal("mg1?ask=wait3"), &["no wait3"]);
    assert_mentions(&notes(&run("erlang-b?vary=a:1:2&seed=random")), &["only the page picks a seed"]);
}

#[test]
fn every_calculator_can_pose_one_and_its_link_reads_back() {
    for calculator in ALL {
        let usual = run(calculator.id);
        let ask = &usual.outputs.iter().find(|entry| entry.value.is_ok()).unwrap().name;
        let is_real = |name: &str| calculator.input(name).is_some_and(|input| !input.is_whole());
        let numbers =
            usual.inputs.iter().filter_map(|(name, value)| Some((name, value.number().filter(|value| *value > 0.0)?)));
        let (name, value) = numbers.into_iter().find(|(name, _)| is_real(name)).unwrap();
        let mut link = Link::parse(
            &calculator.link(&format!("ask={ask}&tolerance=5%25&vary={name}:{}:{value}&seed=7", 0.9 * value)),
        );
        link.set("text", Some("A & B = 100 % of {<i>}?\nYes+no #1"));
        let posed = run(&link.to_string());
        assert_eq!(Request::parse(&posed.link).unwrap(), Request::parse(&link.to_string()).unwrap());
        assert_eq!(json::report(&posed)["exercise"]["answer"].as_f64(), posed.output(ask), "{link}");
    }
}
