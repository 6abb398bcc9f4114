//! The backlog of a queue whose net input is Gaussian.

use std::f64::consts::TAU;

use crate::models::ModelError;
use crate::models::error::{non_negative, within};
use crate::numerics::{minimum, normal};

/// One term of a variance function: `scale` · (t + `lead`)^(2 · `hurst`).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Power {
    pub scale: f64,
    pub hurst: f64,
    pub lead: f64,
}

impl Power {
    /// The term of independent increments: `scale` · t.
    pub fn linear(scale: f64) -> Self {
        Self { scale, hurst: 0.5, lead: 0.0 }
    }

    pub fn times(self, factor: f64) -> Self {
        Self { scale: self.scale * factor, ..self }
    }

    pub fn at(&self, time: f64) -> f64 {
        self.scale * (time + self.lead).powf(2.0 * self.hurst)
    }
}

/// A queue whose net input over time t has mean −`slack` · t, and the sum of `variance` as its variance.
///
/// ```
/// use headroom::models::self_similar::gaussian::{GaussianQueue, Power};
///
/// // For Brownian input the tail is exp(−2 · slack · level / variance).
/// let queue = GaussianQueue { slack: 1.0, variance: vec![Power::linear(2.0)] };
/// assert!((queue.tail(3.0)?.upper() - (-3.0_f64).exp()).abs() < 1e-15);
/// # Ok::<(), headroom::models::ModelError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct GaussianQueue {
    /// Capacity less load.
    pub slack: f64,
    pub variance: Vec<Power>,
}

/// What the most likely path to a level says about P(backlog > level).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tail {
    /// Y: the least of (level + slack · t)² / variance(t).
    pub exponent: f64,
    /// The t that achieves it: how long the backlog takes to build.
    pub timescale: f64,
}

impl Tail {
    /// A true lower bound.
    pub fn lower(&self) -> f64 {
        normal::tail(self.exponent.sqrt())
    }

    /// Exact for Brownian input, and otherwise an approximation from above.
    pub fn upper(&self) -> f64 {
        (-0.5 * self.exponent).exp()
    }

    /// The thesis's estimate, near the geometric mean of the other two.
    pub fn estimate(&self) -> f64 {
        self.upper() / (TAU.sqrt() * (1.0 + self.exponent.sqrt())).sqrt()
    }
}

impl GaussianQueue {
    /// Checks the parameters.
    ///
    /// # Errors
    ///
    /// If one is out of range, or the queue is unstable.
    pub fn check(&self) -> Result<(), ModelError> {
        for term in &self.variance {
            within("variance", term.scale, 0.0, 1e150)?;
            within("hurst", term.hurst, 0.5, 1.0 - 1e-9)?;
            non_negative("lead", term.lead)?;
        }
        within("slack", self.slack, f64::MIN, f64::MAX)?;
        if self.slack > 0.0 { Ok(()) } else { Err(ModelError::Unstable) }
    }

    /// The variance of the net input over `time`.
    pub fn variance_at(&self, time: f64) -> f64 {
        self.variance.iter().map(|term| term.at(time)).sum()
    }

    /// Half the slope of the variance against time, in logarithms.
    pub(super) fn local_hurst(&self, time: f64) -> f64 {
        (self.variance.iter().map(|term| term.hurst * term.at(time)).sum::<f64>() / self.variance_at(time)).max(0.5)
    }

    /// The tail at `level`.
    pub fn tail(&self, level: f64) -> Result<Tail, ModelError> {
        self.check()?;
        within("level", level, 0.0, 1e100)?;
        let terms = || self.variance.iter().filter(|term| term.scale > 0.0);
        let timescale_for = |hurst: f64| (hurst * level / (self.slack * (1.0 - hurst))).clamp(1e-100, 1e100);
        let Some(hurst) = terms().map(|term| term.hurst).reduce(f64::max) else {
            return Ok(Tail { exponent: f64::INFINITY, timescale: 0.0 });
        };
        if level == 0.0 {
            return Ok(Tail { exponent: 0.0, timescale: 0.0 });
        }
        let mut log_exponent = |time: f64| 2.0 * (level + self.slack * time).ln() - self.variance_at(time).ln();
        let longest = timescale_for(hurst);
        let (timescale, least) = if terms().any(|term| term.lead > 0.0) {
            minimum::over_scales(&mut log_exponent, 1e-12 * timescale_for(0.5), longest)
        } else if terms().all(|term| term.hurst == hurst) {
            (longest, log_exponent(longest))
        } else {
            // The minimum lies between those that each term would have alone.
            minimum::over_scales(&mut log_exponent, timescale_for(0.5), longest)
        };
        Ok(Tail { exponent: least.exp(), timescale })
    }

    /// One of the tail's formulas inside a scheduler's rules, where an unstable queue counts as 1.
    pub(super) fn bound(&self, level: f64, formula: fn(&Tail) -> f64) -> f64 {
        self.tail(level).as_ref().map_or(1.0, formula)
    }
}
