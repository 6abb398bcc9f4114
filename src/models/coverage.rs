//! The test that every simulator of an exact model must pass.

use crate::numerics::interval::{Ratio, pooled};
use crate::numerics::random::Random;

/// Over 100 seeds, the interval of 8 replications must cover each `exact` value at least 90 times. It must also be
/// narrow, since a wide one covers anything.
#[track_caller]
pub fn assert_covers(exact: &[f64], simulate: impl Fn(&mut Random) -> Vec<Ratio>) {
    let mut covered = vec![0; exact.len()];
    let mut widths = vec![0.0; exact.len()];
    for seed in 1..=100 {
        let runs: Vec<_> = (0..8).map(|stream| simulate(&mut Random::new(seed, stream))).collect();
        assert_eq!(runs[0].len(), exact.len());
        for (index, value) in exact.iter().enumerate() {
            let interval = pooled(&runs.iter().map(|run| run[index]).collect::<Vec<_>>()).unwrap();
            covered[index] += u32::from(interval.covers(*value));
            widths[index] += (interval.high - interval.mean) / value / 100.0;
        }
    }
    assert!(covered.iter().all(|count| *count >= 90), "covered {covered:?} times of 100");
    assert!(widths.iter().all(|width| *width < 0.15), "the mean relative half-widths are {widths:?}");
}
