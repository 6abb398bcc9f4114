//! Laws of the queue with outages.

use headroom::models::lsa::{Cell, Stage};
use proptest::prelude::*;

use crate::support::*;

prop_compose! {
    fn cells()(
        arrival_rate in 0.1..8.0,
        service_rate in 0.5..8.0,
        mean_up in 0.2..30.0,
        mean_down in 0.05..10.0,
        service_places in 1_u32..12,
        waiting in 0_u32..12,
    ) -> Cell {
        Cell { arrival_rate, service_rate, mean_up, mean_down, service_places, capacity: service_places + waiting }
    }
}

/// P(sojourn > `time`) by uniformization of the joint chain: the product inverts a transform instead.
fn sojourn_tail_by_uniformization(cell: &Cell, time: f64) -> f64 {
    let solution = cell.solve().unwrap();
    let places = cell.service_places as usize;
    let capacity = cell.capacity as usize;
    let switching = [1.0 / cell.mean_up, 1.0 / cell.mean_down];
    let pace = cell.arrival_rate + cell.service_rate + switching[0] + switching[1];
    // Indexed by place in the queue (0 is in service), customers, and whether the server is down.
    let empty = vec![vec![[0.0; 2]; capacity + 1]; capacity - places + 1];
    let mut mass = empty.clone();
    for (ahead, level) in solution.levels[..capacity].iter().enumerate() {
        mass[(ahead + 1).saturating_sub(places)][ahead + 1] =
            [level.up / solution.admitted, level.down / solution.admitted];
    }
    let mean = pace * time;
    let mut tail = 0.0;
    for step in 0..(mean + 12.0 * mean.sqrt() + 40.0) as u32 {
        let weight = (f64::from(step) * mean.ln() - mean - libm::lgamma(f64::from(step + 1))).exp();
        tail += weight * mass.iter().flatten().flatten().sum::<f64>();
        let mut next = empty.clone();
        for (place, customers, down) in
            (0..mass.len()).flat_map(|p| (1..=capacity).flat_map(move |c| [(p, c, 0), (p, c, 1)]))
        {
            let share = mass[place][customers][down] / pace;
            let served = if down == 0 { cell.service_rate } else { 0.0 };
            let own = if place == 0 { 1.0 / customers.min(places) as f64 } else { 0.0 };
            next[place][(customers + 1).min(capacity)][down] += share * cell.arrival_rate;
            next[place][customers][1 - down] += share * switching[down];
            next[place.saturating_sub(1)][customers - 1][down] += share * served * (1.0 - own);
            next[place][customers][down] += share * (switching[1 - down] + cell.service_rate - served);
        }
        mass = next;
    }
    tail
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn a_tagged_customers_means_obey_littles_law_and_add_up(cell in cells()) {
        let solution = cell.solve()?;
        let [wait, service, sojourn] =
            [Stage::Wait, Stage::Service, Stage::Sojourn].map(|stage| solution.delay(stage).mean_and_deviation().0);
        let customers: f64 =
            solution.levels.iter().zip(0..).map(|(level, count)| level.total() * f64::from(count)).sum();
        assert_close(cell.arrival_rate * (1.0 - solution.blocking) * sojourn, customers, 1e-10);
        assert_close(wait + service, sojourn, 1e-11);
        assert_close(wait, solution.wait_mean, 1e-11);
    }

    #[test]
    fn a_reliable_server_is_mm1r(cell in cells()) {
        let solution = Cell { mean_down: 0.0, ..cell }.solve()?;
        let load = cell.arrival_rate / cell.service_rate;
        let total: f64 = (0..=cell.capacity).map(|k| load.powi(k as i32)).sum();
        solution.levels.iter().zip(0..).for_each(|(level, k)| assert_close(level.total(), load.powi(k) / total, 1e-11));
        prop_assert_eq!(solution.stalled_mean, 0.0);
    }

    #[test]
    fn tails_agree_with_uniformization(cell in cells(), time in 0.05..40.0) {
        assert_close(
            cell.solve()?.delay(Stage::Sojourn).tail(time).unwrap(),
            sojourn_tail_by_uniformization(&cell, time),
            1e-7,
        );
    }

    #[test]
    fn one_customer_in_twenty_exceeds_the_95th_percentile(cell in cells()) {
        let percentile = cell.solve()?.delay(Stage::Sojourn).quantile(0.05).unwrap();
        assert_close(sojourn_tail_by_uniformization(&cell, percentile), 0.05, 1e-6);
    }
}

#[test]
fn outages_of_minutes_beside_hundreds_of_completions_a_second() {
    let cell = Cell {
        arrival_rate: 100.0,
        service_rate: 400.0,
        mean_up: 900.0,
        mean_down: 120.0,
        service_places: 3,
        capacity: 6,
    };
    for time in [0.01, 1.0, 200.0] {
        assert_close(
            cell.solve().unwrap().delay(Stage::Sojourn).tail(time).unwrap(),
            sojourn_tail_by_uniformization(&cell, time),
            1e-7,
        );
    }
}

#[test]
fn a_far_tail_of_mm1_keeps_its_digits() {
    assert_close(
        output(&run("lsa-queue?lambda=1&mu=3&off=0&n=1&r=400&t=100"), "sojourn_tail"),
        (-200.0_f64).exp(),
        1e-7,
    );
}

#[test]
fn beyond_the_joint_chains_limit_the_means_remain_and_a_note_says_so() {
    let report = run("lsa-queue?lambda=1&mu=2&off=0&n=1&r=1500");
    assert_close(output(&report, "sojourn_mean"), 1.0, 1e-10);
    assert_close(output(&report, "sojourn_sd"), 1.0, 1e-10);
    assert_eq!(report.output("sojourn_tail"), None);
    assert_mentions(&notes(&report), &["1000 waiting places"]);
}

#[test]
fn the_papers_claim_for_twenty_megahertz_holds_and_heavy_blocking_is_pointed_out() {
    for users in [20, 70] {
        let report = run(&format!("lsa-web?rate=173e6&page=493000&users={users}"));
        assert!(output(&report, "wait_mean") < 0.5 && output(&report, "service_mean") < 1.5);
    }
    assert_mentions(&notes(&run("lsa-web?rate=43e6&page=493000&users=70")), &["61.22 % are turned away"]);
}
