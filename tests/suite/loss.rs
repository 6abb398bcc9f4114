//! Laws of the loss systems.

use headroom::models::ModelError;
use headroom::models::loss::capacity::{Control, Planner, Targets};
use headroom::models::loss::cognitive::Cognitive;
use headroom::models::loss::engset::Engset;
use headroom::models::loss::erlang::ErlangB;
use headroom::models::loss::multirate::{Class, Multirate};
use proptest::prelude::*;

use crate::support::*;

/// Erlang B by the textbook recursion, which the product does not use.
fn by_recursion(channels: u32, load: f64) -> f64 {
    (1..=channels).fold(1.0, |blocking, k| load * blocking / (f64::from(k) + load * blocking))
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn one_class_of_unit_calls_is_erlang_b(channels in 0_u32..3000, share in 0.7..2.0) {
        let load = share * f64::from(channels + 1);
        let expected = by_recursion(channels, load);
        assert_close(ErlangB { channels, load }.solve()?.blocking, expected, 1e-11);
        assert_close(
            Multirate { units: channels, classes: vec![Class { load, demand: 1 }] }.solve()?.blocking(1),
            expected,
            1e-11,
        );
    }

    #[test]
    fn the_uncontrolled_chain_is_erlang_b(channels in 1_u32..70, primary in 0.0..60.0, secondary in 0.01..60.0) {
        let system = Cognitive::plain(channels, primary, secondary);
        let chain = system.service_from(&system.state_law()?);
        let formula = system.solve()?;
        assert_close(chain.secondary_blocking, by_recursion(channels, primary + secondary), 1e-11);
        assert_close(chain.dropping, formula.dropping, 1e-11);
    }

    #[test]
    fn secondary_calls_end_as_fast_as_they_are_admitted(
        channels in 2_u32..60,
        primary in 0.1..40.0,
        secondary in 0.1..40.0,
        limit in 0.1..1.0_f64,
        reserved in 0_u32..2,
        hold_ratio in 0.01..100.0,
    ) {
        let limit = Some((limit * f64::from(channels)).ceil() as u32);
        let system = Cognitive { limit, reserved, hold_ratio, ..Cognitive::plain(channels, primary, secondary) };
        let law = system.state_law()?;
        let service = system.solve()?;
        let in_progress: f64 =
            law.iter().flat_map(|column| column.iter().zip(0..).map(|(p, calls)| p * f64::from(calls))).sum();
        assert_close(
            in_progress + primary * service.dropping * hold_ratio,
            secondary * (1.0 - service.secondary_blocking),
            1e-9,
        );
        assert_close(law[channels as usize].iter().sum(), by_recursion(channels, primary), 1e-11);
    }

    #[test]
    fn the_search_for_the_best_control_finds_what_trying_every_one_does(
        channels in 2_u32..16,
        share in 0.0..0.6,
        max_blocking in 0.005..0.2,
        max_dropping in 0.0001..0.02,
    ) {
        let mut planner =
            Planner::new(Targets { channels, primary_load: share * f64::from(channels), max_blocking, max_dropping })?;
        for control in [Control::Limit, Control::Reserve] {
            let best = planner.best(control).1;
            assert_close(
                best,
                (0..=channels).map(|setting| planner.allowed(control, setting)).fold(0.0, f64::max),
                1e-7,
            );
        }
    }
}

#[test]
fn a_tiny_secondary_load_keeps_its_digits_in_the_dropping_probability() {
    // To first order, dropping is the secondary load times Erlang B's derivative, B·(n/a − 1 + B).
    let blocking = by_recursion(1000, 950.0);
    let secondary = 1e-12;
    let expected = secondary * blocking * (1000.0 / 950.0 - 1.0 + blocking);
    assert_close(Cognitive::plain(1000, 950.0, secondary).solve().unwrap().dropping, expected, 1e-10);
}

#[test]
fn the_largest_chain_keeps_probabilities_far_below_rounding_error() {
    let system = Cognitive::plain(500, 60.0, 20.0);
    assert_close(system.service_from(&system.state_law().unwrap()).secondary_blocking, by_recursion(500, 80.0), 1e-10);
}

#[test]
fn ten_million_channels_follow_the_square_root_law() {
    assert_close(output(&run("erlang-b?n=1e7&a=1e7"), "blocking"), (2.0 / (std::f64::consts::PI * 1e7)).sqrt(), 1e-3);
}

#[test]
fn engset_tends_to_erlang_b_and_is_binomial_without_blocking() {
    assert_close(
        Engset { channels: 12, sources: 10_000_000, idle_load: 1e-6 }.solve().unwrap().call,
        by_recursion(12, 10.0),
        1e-5,
    );
    let roomy = Engset { channels: 4, sources: 4, idle_load: 1.0 }.solve().unwrap();
    assert_eq!((roomy.time, roomy.call, roomy.carried), (1.0 / 16.0, 0.0, 2.0));
}

#[test]
fn an_overloaded_erlang_c_says_how_many_servers_it_needs() {
    for link in ["erlang-c?n=10&a=12.5", "erlang-c?n=12&a=12"] {
        let report = run(link);
        assert_eq!(report.output("mean_wait"), None);
        assert_mentions(&notes(&report), &["unstable", "13 servers"]);
    }
}

#[test]
fn the_library_refuses_bad_parameters_with_a_typed_error() {
    assert!(matches!(
        ErlangB { channels: 3, load: f64::NAN }.solve(),
        Err(ModelError::OutOfRange { parameter: "load", .. })
    ));
    let system = Cognitive { limit: Some(9), ..Cognitive::plain(5, 1.0, 1.0) };
    assert!(matches!(system.solve(), Err(ModelError::OutOfRange { parameter: "limit", .. })));
}
