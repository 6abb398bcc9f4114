//! Conditionalized random midpoint displacement (Norros, Mannersalo and Wang): the thesis's
//! approximate generator of fractional Gaussian noise.

use super::fgn;
use crate::numerics::random::Random;

/// An increment is drawn given this many finished neighbours on its left,
const LEFT: usize = 8;
/// and this many increments of the coarser level, from its own parent rightwards.
const RIGHT: usize = 4;

/// `length` points of approximate unit fractional Gaussian noise, in O(length) time.
pub fn generate(hurst: f64, length: usize, random: &mut Random) -> Vec<f64> {
    let covariance = fgn::autocovariance(hurst, LEFT + 2 * RIGHT);
    let rules: Vec<Vec<Rule>> =
        (0..=LEFT).map(|left| (1..=RIGHT).map(|right| Rule::new(&covariance, left, right)).collect()).collect();
    let mut width = length.next_power_of_two();
    let mut coarse = vec![(width as f64).powf(hurst) * random.normal()];
    while width > 1 {
        width /= 2;
        let scale = (width as f64).powf(hurst);
        let mut fine = Vec::with_capacity(2 * coarse.len());
        for (index, parent) in coarse.iter().enumerate() {
            let left = LEFT.min(2 * index);
            let right = RIGHT.min(coarse.len() - index);
            let rule = &rules[left][right - 1];
            let known = fine[2 * index - left..].iter().chain(&coarse[index..index + right]);
            let expected: f64 = known.zip(&rule.weights).map(|(value, weight)| value * weight).sum();
            let first = expected + scale * rule.deviation * random.normal();
            fine.extend([first, parent - first]);
        }
        coarse = fine;
    }
    coarse.truncate(length);
    coarse
}

/// The conditional law of an increment's first half, given its neighbours.
struct Rule {
    weights: Vec<f64>,
    deviation: f64,
}

impl Rule {
    fn new(covariance: &[f64], left: usize, right: usize) -> Self {
        // Each variable is a run of fine increments; the last is the one to be drawn.
        let mut runs: Vec<_> = (0..left).map(|at| at..at + 1).collect();
        runs.extend((0..right).map(|k| left + 2 * k..left + 2 * k + 2));
        runs.push(left..left + 1);
        let between = |a: usize, b: usize| -> f64 {
            runs[a].clone().flat_map(|i| runs[b].clone().map(move |j| covariance[i.abs_diff(j)])).sum()
        };
        let known = runs.len() - 1;
        let across = nalgebra::DVector::from_fn(known, |i, _| between(i, known));
        let weights = match nalgebra::DMatrix::from_fn(known, known, between).cholesky() {
            Some(factor) => factor.solve(&across),
            None => nalgebra::DVector::from_fn(known, |i, _| if i == left { 0.5 } else { 0.0 }),
        };
        Self { deviation: (1.0 - weights.dot(&across)).max(0.0).sqrt(), weights: weights.as_slice().to_vec() }
    }
}
