//! Planning values that keep the true law of each packet's work.
//!
//! The upper formula treats all work as Gaussian. At small levels the tail is decided by a few large
//! packets or long runs of retries instead, and that formula is then too low by orders of
//! magnitude. Here only the number of packets is Gaussian. Chernoff's bound is taken for each
//! window of time, and the worst window stands for all, as it does in the upper formula.

use super::Flow;
use crate::numerics::{minimum, root};

/// The law of one packet's work.
#[derive(Clone, Copy, Debug)]
pub enum Work {
    /// A size with this mean.
    Exponential(f64),
    /// Attempts that each fail with this probability.
    Geometric(f64),
}

impl Work {
    /// Λ = ln E[e^(tilt · work)], and its derivative.
    pub fn cumulant(self, tilt: f64) -> (f64, f64) {
        match self {
            Self::Exponential(mean) => (-(-tilt * mean).ln_1p(), mean / (1.0 - tilt * mean)),
            Self::Geometric(failure) => {
                let excess = failure * tilt.exp_m1() / (1.0 - failure);
                (tilt - (-excess).ln_1p(), ((1.0 - failure) * (1.0 - excess)).recip())
            }
        }
    }

    /// The tilt at which Λ equals `cumulant`.
    pub fn tilt_for(self, cumulant: f64) -> f64 {
        match self {
            Self::Exponential(mean) => -(-cumulant).exp_m1() / mean,
            Self::Geometric(failure) => -((1.0 - failure) * (-cumulant).exp_m1()).ln_1p(),
        }
    }

    fn mean(self) -> f64 {
        self.cumulant(0.0).1
    }
}

/// The packets of one flow that must be served within a window.
#[derive(Clone, Copy, Debug)]
pub struct Demand {
    pub flow: Flow,
    pub work: Work,
    /// How much longer than the window this flow's packets count for.
    pub lead: f64,
    /// Packets to add to the flow's own; negative for those that may stay queued.
    pub extra: f64,
}

/// Beyond this Λ, the tilt is too near its pole to be told from it. Any tilt gives a valid bound.
const STEEPEST: f64 = 25.0;

/// The likeliest way for flows to bring too much work within one window.
#[derive(Clone, Debug, PartialEq)]
pub struct Surge {
    /// Minus the logarithm of Chernoff's bound on its chance.
    pub cost: f64,
    /// For each flow: the law of its work is weighted by e^(tilt · work).
    pub tilts: Vec<f64>,
}

/// The cost of `demands` exceeding `supply` within `window`, and the one tilt that they then share. `guess` carries
/// a starting point from one window to the next.
pub fn surge(demands: &[Demand], window: f64, supply: f64, guess: &mut f64) -> (f64, f64) {
    let Some(heaviest) = demands.iter().map(|demand| demand.work).max_by(|a, b| a.mean().total_cmp(&b.mean())) else {
        return (f64::INFINITY, 0.0);
    };
    let count = |Demand { flow, work, lead, extra }: &Demand| {
        (*work, flow.mean * (window + lead) + extra, flow.variance().at(window + lead))
    };
    let counts: Vec<_> = demands.iter().map(count).collect();
    // The log moment-generating function of the demand less the supply, and its derivative.
    let tilted = |cumulant: f64| {
        let tilt = heaviest.tilt_for(cumulant);
        counts.iter().fold((-tilt * supply, -supply), |(value, slope), (work, mean, variance)| {
            let (own, growth) = work.cumulant(tilt);
            (value + own * (mean + 0.5 * variance * own), slope + growth * (mean + variance * own))
        })
    };
    if tilted(0.0).1 >= 0.0 {
        return (0.0, 0.0);
    }
    *guess = root::largest_within(&mut |cumulant| tilted(cumulant).1, *guess, STEEPEST, 1e-4).max(1e-200);
    ((-tilted(*guess).0).max(0.0), heaviest.tilt_for(*guess))
}

/// The chance that `demands` exceed `supply(window)` in the worst window. `timescale` is a rough
/// guess at that window.
pub fn tail(demands: &[Demand], supply: &dyn Fn(f64) -> f64, timescale: f64) -> f64 {
    let mut guess = 1.0;
    let mut cost = |window: f64| surge(demands, window, supply(window), &mut guess).0;
    (-minimum::over_scales(&mut cost, 1e-3 * timescale, 10.0 * timescale).1).exp()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn attempts_that_never_fail_give_the_gaussian_formula() {
        let flow = Flow { mean: 90.0, peakedness: 1.0, hurst: 0.7 };
        let demand = Demand { flow, work: Work::Geometric(0.0), lead: 0.0, extra: -30.0 };
        let gaussian = flow.queue(100.0).tail(30.0).unwrap().upper();
        assert!((tail(&[demand], &|window| 100.0 * window, 1.0) / gaussian - 1.0).abs() < 1e-6);
    }

    #[test]
    fn steady_arrivals_of_exponential_packets_decay_as_the_d_m_1_queue() {
        // That queue's tail falls by σ a packet, where σ = exp(−(1 − σ) / load); σ = ½ at this load.
        let flow = Flow { mean: 0.5 / 2.0_f64.ln(), peakedness: 1e-12, hurst: 0.5 };
        let demand = Demand { flow, work: Work::Exponential(8.0), lead: 0.0, extra: -20.0 };
        assert!((tail(&[demand], &|window| 8.0 * window, 50.0) / 0.5_f64.powi(20) - 1.0).abs() < 1e-5);
    }
}
