//! Sweeps, searches and comparisons.

use headroom::calculators::description::Value;
use headroom::study::{Job, Request, Solved};

use crate::support::*;

fn solved(link: &str) -> Solved {
    run(link).solved.unwrap()
}

#[test]
fn a_whole_number_is_the_nearest_that_meets_the_target_and_shows_its_neighbour() {
    for start in [0, 5, 17, 9_000_000] {
        let found = solved(&format!("erlang-b?n={start}&a=10&solve=n:blocking:0.02"));
        assert_eq!(found.value, Some(17.0));
        let (neighbour, blocking) = found.neighbour.unwrap();
        assert!(neighbour == 16.0 && blocking.unwrap() > 0.02);
    }
    assert_eq!(solved("erlang-c?a=10&hold=180&t=20&solve=n:service_level:0.8").value, Some(14.0));
}

#[test]
fn a_real_number_meets_the_target_exactly() {
    // One channel blocks a / (1 + a) of the calls.
    for target in [1e-200, 1e-4, 0.5, 0.999] {
        assert_close(
            solved(&format!("erlang-b?n=1&solve=a:blocking:{target}")).value.unwrap(),
            target / (1.0 - target),
            1e-9,
        );
    }
}

#[test]
fn a_solution_beside_an_unstable_stretch_is_found() {
    assert_eq!(solved("erlang-c?n=3&a=10&solve=n:wait_prob:0.9").value, Some(11.0));
    assert_eq!(solved("erlang-c?a=0.1&solve=n:service_level:0.8").value, Some(1.0));
    // M/M/1 with a mean holding time of 1 waits a / (1 − a).
    assert_close(solved("erlang-c?n=1&a=5&hold=1&solve=a:mean_wait:9999").value.unwrap(), 0.9999, 1e-10);
}

#[test]
fn an_output_with_a_peak_is_solved_on_the_nearer_side_even_just_below_the_peak() {
    for (start, target, is_below_peak) in [(1e5, 4e5, true), (5e6, 4e5, false), (1e4, 508_425.0, true)] {
        let report = run(&format!("fading-link?rate={start}&solve=rate:throughput:{target}"));
        assert_close(output(&report, "throughput"), target, 1e-9);
        assert_eq!(
            report.solved.as_ref().unwrap().value.unwrap() < output(&report, "rate_throughput_opt"),
            is_below_peak
        );
        assert_mentions(&notes(&report), &["also crossed"]);
    }
}

#[test]
fn an_unreachable_target_gives_the_best_that_can_be_reached() {
    let found = solved("fading-link?solve=rate:throughput:1e6");
    assert_eq!(found.value, None);
    assert_close(found.closest.unwrap().1, 508_425.407_431_098, 1e-9);
    assert_mentions(&found.text, &["No value of rate", "best"]);
    assert_mentions(&solved("cognitive-voip?solve=as:bp:0.5").text, &["does not change"]);
}

#[test]
fn with_a_sweep_the_solved_input_becomes_the_curve() {
    let sweep = run("erlang-b?n=1&sweep=a:0.25:4&solve=n:blocking:0.2").sweep.unwrap();
    let rows = &sweep.curves[0].rows;
    // E(1, 0.25) = 0.2 exactly; E(4, 4) = 0.31 and E(5, 4) = 0.199.
    assert_eq!((rows[0].1[0], rows[rows.len() - 1].1[0]), (Some(1.0), Some(5.0)));
}

#[test]
fn a_family_of_curves_has_marked_gaps_where_it_is_unstable() {
    let report = run("erlang-c?hold=1&sweep=a:0.5:2.5&series=n:1,2&plot=mean_wait");
    for (curve, servers) in report.sweep.as_ref().unwrap().curves.iter().zip([1.0, 2.0]) {
        assert_eq!(curve.series, Some(Value::Number(servers)));
        for (load, row) in &curve.rows {
            let use_ = load / servers;
            match row[0] {
                Some(wait) => assert_close(wait, use_.powf(servers) / (1.0 - use_.powf(servers)), 1e-10),
                None => assert!(use_ >= 1.0),
            }
        }
    }
    assert_eq!(report.main_charts()[0].shades.len(), 2);
}

#[test]
fn a_logarithmic_sweep_has_equal_ratios_and_exact_ends() {
    let sweep = run("erlang-b?sweep=a:0.01:100:log").sweep.unwrap();
    let points: Vec<f64> = sweep.curves[0].rows.iter().map(|row| row.0).collect();
    assert_eq!((points[0], points[points.len() / 2], points[points.len() - 1]), (0.01, 1.0, 100.0));
}

#[test]
fn a_pin_gives_the_results_and_the_curve_of_its_own_inputs() {
    let report = run("erlang-b?n=2&a=1&pin=n:1,a:1&sweep=a:1:3&plot=blocking");
    assert_eq!(report.pinned.as_ref().unwrap().outputs[0].value, Ok(0.5));
    let curves = &report.sweep.as_ref().unwrap().curves;
    assert_eq!([curves[0].rows[0].1[0], curves[1].rows[0].1[0]], [Some(0.2), Some(0.5)]);
}

#[test]
fn curves_grow_as_a_job_is_stepped() {
    let mut job = Job::new(Request::parse("erlang-b?sweep=n:1:30").unwrap(), false);
    let mut sizes = Vec::new();
    while job.step().is_none() {
        sizes.push(job.snapshot().unwrap().sweep.unwrap().curves[0].rows.len());
    }
    assert!(sizes.is_sorted() && sizes.len() >= 30 && sizes[0] == 0);
}

#[test]
fn too_much_work_is_refused() {
    let link = "cognitive-voip?n=400&ap=150&as=200&r=1&sweep=ap:100:200&series=r:1,2,3,4,5,6,7,8&solve=as:bd:0.001&\
                pin=n:400,r:1";
    assert_mentions(&refusal(link), &["sweep=ap:100:200", "limit"]);
}

#[test]
fn a_search_that_runs_out_of_work_says_how_far_it_got() {
    let found = solved("hurst?samples=2000000&solve=m:total:1e300");
    assert_eq!(found.value, None);
    assert_mentions(&found.text, &["limit on work", "from m = "]);
}
