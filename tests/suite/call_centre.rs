//! The call centre, in its users' words and against a second method.

use headroom::study::export::json;
use proptest::prelude::*;

use crate::support::*;

#[test]
fn the_planners_question_is_typed_as_said() {
    let report = run("call-centre?calls=100 calls in half an hour&hold=3 minutes each&t=within 20 s&shrinkage=30 %25 \
                      shrinkage&n=5 agents&solve=n:service_level:80 %25");
    assert_eq!((report.solved.as_ref().unwrap().value, output(&report, "staff")), (Some(14.0), 20.0));
    assert_mentions(&report.reading, &["14 agents", "schedule 20 staff"]);
    let rows = json::report(&report)["table"]["rows"].clone();
    assert_eq!([&rows[0][2], &rows[3][1], &rows[4][0], &rows[5][1]], ["overloaded", "19", "▸ 14", "22"]);
}

#[test]
fn staff_are_rounded_up_only_where_there_is_a_fraction() {
    for percent in 0..99_u32 {
        for agents in [7, 21, 63_u32] {
            let report = run(&format!("call-centre?n={agents}&shrinkage={percent}%25"));
            assert_eq!(output(&report, "staff"), f64::from((100 * agents).div_ceil(100 - percent)));
        }
    }
}

#[test]
fn a_bare_number_that_was_meant_in_other_units_gets_a_warning() {
    assert_mentions(&notes(&run("call-centre?calls=100&hold=3")), &["write 100/h", "write 3 min"]);
    assert!(!notes(&run("call-centre")).contains("If you meant"));
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn erlang_a_tends_to_erlang_c_and_to_erlang_b(n in 1..100_000u32, spare in 0.3..2.0) {
        let a = f64::from(n) / (1.0 + spare / f64::from(n).sqrt());
        let centre = |patience: f64| run(&format!("call-centre?calls={a}/100&hold=100&n={n}&t=1&patience={patience}"));
        let patient = centre(1e12);
        let delay = run(&format!("erlang-c?a={a}&hold=100&n={n}&t=1"));
        for name in ["service_level", "wait_prob", "mean_wait"] {
            assert_close(output(&patient, name), output(&delay, name), 1e-7);
        }
        let loss = run(&format!("erlang-b?a={a}&n={n}"));
        assert_close(output(&centre(1e-9), "abandon"), output(&loss, "blocking"), 1e-5);
    }

    #[test]
    fn erlang_a_agrees_with_its_birth_death_chain(n in 1..60u32, load in 0.2..2.5, patience in 0.01..5.0) {
        let agents = f64::from(n);
        let a: f64 = load * agents;
        let [mut total, mut waiting, mut full, mut busy] = [0.0; 4];
        let mut weight = 1.0;
        for present in (0..5000).map(f64::from) {
            total += weight;
            waiting += weight * (present - agents).max(0.0);
            full += if present >= agents { weight } else { 0.0 };
            busy += weight * present.min(agents);
            weight *= a / ((present + 1.0).min(agents) + (present + 1.0 - agents).max(0.0) / patience);
        }
        let report = run(&format!("call-centre?calls={a}&hold=1&n={n}&t=1e6&patience={patience}"));
        assert_close(output(&report, "wait_prob"), full / total, 1e-10);
        assert_close(output(&report, "mean_wait"), waiting / total / a, 1e-10);
        assert_close(output(&report, "occupancy"), busy / total / agents, 1e-10);
        assert_close(output(&report, "service_level"), busy / total / a, 1e-10);
    }
}
