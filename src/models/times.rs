//! Random times with a given mean and variability.

use rand_distr::Gamma;

use crate::numerics::random::Random;

/// The largest squared coefficient of variation that the simulators draw.
pub const MAX_SCV: f64 = 100.0;

/// Gamma times. The two special cases are quicker to draw.
#[derive(Clone, Copy, Debug)]
pub enum Times {
    Constant(f64),
    Exponential(f64),
    Gamma(Gamma<f64>),
}

impl Times {
    /// `scv` is the variance over the squared mean.
    pub fn new(mean: f64, scv: f64) -> Self {
        match Gamma::new(scv.recip(), mean * scv) {
            _ if scv == 1.0 => Self::Exponential(mean),
            Ok(gamma) if scv > 1e-12 => Self::Gamma(gamma),
            _ => Self::Constant(mean),
        }
    }

    #[inline]
    pub fn draw(&self, random: &mut Random) -> f64 {
        match self {
            Self::Constant(time) => *time,
            Self::Exponential(mean) => random.exponential(*mean),
            Self::Gamma(gamma) => random.gamma(gamma),
        }
    }
}
