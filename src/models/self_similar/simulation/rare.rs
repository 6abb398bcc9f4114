//! Importance sampling for the tail of one Gaussian queue.
//!
//! The backlog exceeds a level when the net input does at some time. On a grid of times, pick one in
//! proportion to its own chance p_k of exceeding, draw a path that does exceed there, and score
//! Σp_k over the number of grid times at which that path exceeds. The mean score is the tail on the
//! grid, however rare.

use crate::models::ModelError;
use crate::models::error::positive;
use crate::models::self_similar::gaussian::GaussianQueue;
use crate::numerics::interval::Ratio;
use crate::numerics::normal;
use crate::numerics::random::Random;
use crate::traffic::fgn::{self, Circulant};

const POINTS: usize = 2048;
/// A grid misses peaks between its points. Reading each path on a grid this much coarser shows by
/// how much, and the shortfall is extrapolated away.
const COARSENING: usize = 4;
/// The grid ends where p_k has fallen by e to this power.
const DEPTH: f64 = 7.0;

/// A sampler for one queue and one level.
pub struct RareTail {
    noise: Circulant,
    /// Indexed by grid time, from 0: the variance, and the noise that it takes to exceed the level.
    variances: Vec<f64>,
    thresholds: Vec<f64>,
    /// Running sums of p_k, from k = 1, in units of e^`log_unit`.
    cumulative: Vec<f64>,
    log_unit: f64,
    /// The fine grid's shortfall, over the difference between the two grids.
    extrapolation: f64,
}

impl RareTail {
    pub fn new(queue: &GaussianQueue, level: f64) -> Result<Self, ModelError> {
        positive("level", level)?;
        let tail = queue.tail(level)?;
        if tail.upper() == 0.0 {
            return Err(ModelError::TooRare);
        }
        let log_chance = |time: f64| normal::log_tail((level + queue.slack * time) / queue.variance_at(time).sqrt());
        let log_unit = log_chance(tail.timescale);
        let mut span = tail.timescale;
        while log_chance(span) > log_unit - DEPTH {
            span *= 1.1;
            if span > POINTS as f64 * tail.timescale {
                return Err(ModelError::TooSlowToSimulate);
            }
        }
        let step = span / POINTS as f64;
        let times = || (0..=POINTS).map(|k| k as f64 * step);
        let variances: Vec<f64> = times().map(|time| queue.variance_at(time)).collect();
        let mut covariance = vec![0.0; POINTS + 1];
        for term in &queue.variance {
            let scale = term.at(step);
            let own = fgn::autocovariance(term.hurst, POINTS);
            covariance.iter_mut().zip(own).for_each(|(sum, own)| *sum += scale * own);
        }
        let mut total = 0.0;
        let accumulate = |time| {
            total += libm::exp(log_chance(time) - log_unit);
            total
        };
        Ok(Self {
            noise: Circulant::new(&covariance),
            cumulative: times().skip(1).map(accumulate).collect(),
            thresholds: times().map(|time| level + queue.slack * time).collect(),
            // The shortfall grows as the deviation of the input over one step.
            extrapolation: ((variances[COARSENING] / variances[1]).sqrt() - 1.0).recip(),
            variances,
            log_unit,
        })
    }

    /// P(backlog > level) from `paths` independent paths.
    pub fn simulate(&self, paths: u32, random: &mut Random) -> Ratio {
        let total = self.cumulative[POINTS - 1];
        let mut score = Ratio::default();
        for _ in 0..paths {
            let pick = random.uniform() * total;
            let chosen = 1 + self.cumulative.partition_point(|sum| *sum <= pick).min(POINTS - 1);
            let mut path = self.noise.sample(random);
            (1..POINTS).for_each(|k| path[k] += path[k - 1]);
            let deviation = self.variances[chosen].sqrt();
            let forced = deviation * random.normal_above(self.thresholds[chosen] / deviation);
            // Conditioning a Gaussian path on one value adds a multiple of their covariance.
            let pull = 0.5 * (forced - path[chosen - 1]) / self.variances[chosen];
            let mut exceeding = 0_u32;
            let mut coarse_grids = 0_u32;
            for k in 1..=POINTS {
                let covariance = self.variances[k] + self.variances[chosen] - self.variances[k.abs_diff(chosen)];
                let exceeds = u32::from(k == chosen || path[k - 1] + pull * covariance > self.thresholds[k]);
                exceeding += exceeds;
                coarse_grids |= exceeds << (k % COARSENING);
            }
            let missed = 1.0 - f64::from(coarse_grids.count_ones()) / COARSENING as f64;
            score.add(total / f64::from(exceeding) * (1.0 + missed * self.extrapolation));
        }
        score.times(libm::exp(self.log_unit))
    }
}
