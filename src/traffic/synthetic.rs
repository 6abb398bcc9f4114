//! Generated traces, for those who have no file.

use super::{fgn, rmd};
use crate::numerics::random::Random;

/// What generates the trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Generator {
    /// Exact fractional Gaussian noise.
    Fgn,
    /// Conditionalized random midpoint displacement.
    Rmd,
    Poisson,
    /// Poisson at half and at one and a half times the mean rate, switching every 20 bins on average.
    Mmpp,
    /// Ten equal nodes, of which three add a flood for part of the trace (the thesis's Section 3.3).
    Flood(Attack),
}

/// How a flood's intensity moves. At full intensity a node adds twice its usual traffic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attack {
    Constant,
    /// Up in ten equal steps.
    Ramp,
    /// On and off, ten times.
    Pulse,
}

/// The traffic to generate, per bin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Recipe {
    pub generator: Generator,
    pub hurst: f64,
    pub mean: f64,
    /// The standard deviation; the two Poisson generators have their own.
    pub deviation: f64,
    pub length: usize,
}

/// What a [`Recipe`] leaves at its usual values, per bin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Details {
    /// For [`Generator::Mmpp`]: the mean amount in each state, and the chance of leaving it.
    pub amounts: [f64; 2],
    pub switching: [f64; 2],
    /// The bins in each step of a ramp; `None` for a twentieth of the attack.
    pub ramp_step: Option<f64>,
}

impl Recipe {
    pub(crate) fn usual_details(&self) -> Details {
        Details { amounts: [self.mean * 0.5, self.mean * 1.5], switching: [0.05; 2], ramp_step: None }
    }

    /// The amount in each bin. Gaussian traffic can be negative in a bin.
    pub fn generate(&self, random: &mut Random) -> Vec<f64> {
        self.generate_with(&self.usual_details(), random)
    }

    pub(crate) fn generate_with(&self, details: &Details, random: &mut Random) -> Vec<f64> {
        let scaled = |noise: Vec<f64>| noise.into_iter().map(|z| self.mean + self.deviation * z).collect::<Vec<_>>();
        match self.generator {
            Generator::Fgn => scaled(fgn::generate(self.hurst, self.length, random)),
            Generator::Rmd => scaled(rmd::generate(self.hurst, self.length, random)),
            Generator::Poisson => (0..self.length).map(|_| random.poisson(self.mean)).collect(),
            Generator::Mmpp => {
                let [up, down] = details.switching;
                let mut high = random.uniform() < up / (up + down);
                let bin = |_| {
                    high ^= random.uniform() < details.switching[usize::from(high)];
                    random.poisson(details.amounts[usize::from(high)])
                };
                (0..self.length).map(bin).collect()
            }
            Generator::Flood(attack) => {
                // Ten independent nodes add up to one Gaussian flow.
                let mut series = scaled(rmd::generate(self.hurst, self.length, random));
                (0..3).for_each(|_| self.add_flood(attack, details.ramp_step, &mut series, random));
                series
            }
        }
    }

    fn add_flood(&self, attack: Attack, ramp_step: Option<f64>, series: &mut [f64], random: &mut Random) {
        const SHARE: f64 = 0.2;
        let mut near = |share: f64| ((share + 0.05 * random.uniform()) * self.length as f64) as usize;
        let span = &mut series[near(0.35)..near(0.6)];
        let length = span.len();
        for (index, (amount, noise)) in span.iter_mut().zip(rmd::generate(self.hurst, length, random)).enumerate() {
            let twentieth = 20 * index / length;
            let intensity = match attack {
                Attack::Constant => 1.0,
                Attack::Ramp => {
                    let steps = ramp_step.map_or(twentieth as f64, |bins| (index as f64 / bins).floor());
                    ((steps + 1.0) / 10.0).min(1.0)
                }
                Attack::Pulse => ((twentieth + 1) % 2) as f64,
            };
            *amount += intensity * SHARE * self.mean + (intensity * SHARE).sqrt() * self.deviation * noise;
        }
    }
}
