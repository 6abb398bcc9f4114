//! Seeded random numbers that are the same on every platform.

use rand::{RngExt, SeedableRng};
use rand_distr::{Exp1, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;

/// A seeded generator, with the draws that the simulators need.
#[derive(Clone, Debug)]
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    /// One of the independent streams that belong to `seed`.
    pub fn new(seed: u64, stream: u64) -> Self {
        let scrambled: u64 = Xoshiro256PlusPlus::seed_from_u64(seed).random();
        Self(Xoshiro256PlusPlus::seed_from_u64(scrambled.wrapping_add(stream)))
    }

    /// Uniform on [0, 1).
    #[inline]
    pub fn uniform(&mut self) -> f64 {
        self.0.random()
    }

    /// Uniform on the whole numbers below `count`, which must be positive.
    #[inline]
    pub fn below(&mut self, count: usize) -> usize {
        ((self.uniform() * count as f64) as usize).min(count - 1)
    }

    /// Exponential with the given mean.
    #[inline]
    pub fn exponential(&mut self, mean: f64) -> f64 {
        mean * self.0.sample::<f64, _>(Exp1)
    }

    /// The time to the next event of a Poisson process; infinite at rate 0.
    #[inline]
    pub fn gap(&mut self, rate: f64) -> f64 {
        if rate > 0.0 { self.exponential(1.0) / rate } else { f64::INFINITY }
    }

    /// Standard normal.
    #[inline]
    pub fn normal(&mut self) -> f64 {
        self.0.sample(StandardNormal)
    }

    /// Standard normal, given that it exceeds `floor`.
    pub fn normal_above(&mut self, floor: f64) -> f64 {
        loop {
            // Plain rejection would wait for ever in the far tail; Marsaglia's method does not.
            let (candidate, accepted) = if floor < 0.5 {
                let candidate = self.normal();
                (candidate, candidate > floor)
            } else {
                let excess = self.gap(floor);
                (floor + excess, self.exponential(2.0) > excess * excess)
            };
            if accepted {
                return candidate;
            }
        }
    }

    #[inline]
    pub(crate) fn gamma(&mut self, law: &rand_distr::Gamma<f64>) -> f64 {
        self.0.sample(law)
    }

    /// A Poisson count with the given mean.
    pub fn poisson(&mut self, mean: f64) -> f64 {
        rand_distr::Poisson::new(mean).map_or(0.0, |law| self.0.sample(law))
    }
}
