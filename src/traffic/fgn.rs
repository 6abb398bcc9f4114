//! Exact fractional Gaussian noise, by circulant embedding (Davies and Harte).

use std::rc::Rc;
use std::sync::{Arc, Mutex, PoisonError};

use num_complex::Complex64;

use crate::numerics::fourier::RealTransform;
use crate::numerics::random::Random;

/// The autocovariance of unit fractional Gaussian noise at lags 0 to `last`.
pub fn autocovariance(hurst: f64, last: usize) -> Vec<f64> {
    const NEAR: usize = 32;
    let power = 2.0 * hurst;
    let near = |lag: f64| 0.5 * ((lag + 1.0).powf(power) - 2.0 * lag.powf(power) + (lag - 1.0).abs().powf(power));
    // The second difference cancels at long lags; its binomial series does not.
    let mut binomial = 1.0;
    let series = [1.0, 3.0, 5.0, 7.0].map(|k| {
        binomial *= (power - k + 1.0) * (power - k) / (k * (k + 1.0));
        binomial
    });
    // lag^(power − 2), each from that of half the lag where the lag is even.
    let doubling = 2.0_f64.powf(power - 2.0);
    let mut values = vec![0.0; last + 1];
    for lag in 1..=last {
        values[lag] = if lag % 2 == 0 { values[lag / 2] * doubling } else { (lag as f64).powf(power - 2.0) };
    }
    for (lag, value) in values.iter_mut().enumerate() {
        let w = (lag as f64).powi(-2);
        *value = if lag < NEAR {
            near(lag as f64)
        } else {
            *value * series.iter().rev().fold(0.0, |sum, term| sum * w + term)
        };
    }
    values
}

/// A sampler of a stationary Gaussian series with a given autocovariance.
#[derive(Clone)]
pub struct Circulant {
    transform: RealTransform,
    amplitudes: Arc<[f64]>,
}

impl Circulant {
    /// From the autocovariance at lags 0 to n, for a series of n points. The samples are exact if
    /// its circulant extension has no negative eigenvalue, as for any sum of fractional noises.
    ///
    /// # Panics
    /// Unless n is a power of two.
    pub fn new(autocovariance: &[f64]) -> Self {
        let length = autocovariance.len() - 1;
        assert!(length.is_power_of_two(), "the length must be a power of two");
        let transform = RealTransform::planned(2 * length);
        let eigenvalues = transform.forward(|index| autocovariance[index.min(2 * length - index)]);
        let amplitudes = eigenvalues.iter().map(|value| (value.re.max(0.0) / (4 * length) as f64).sqrt()).collect();
        Self { transform, amplitudes }
    }

    /// A sampler of unit fractional Gaussian noise, at least `length` long. Recent ones are reused.
    pub fn fgn(hurst: f64, length: usize) -> Rc<Self> {
        const KEPT: usize = 4;
        // The spectrum of unit noise is a table of constants, so all studies and threads share it.
        static RECENT: Mutex<Vec<(f64, Circulant)>> = Mutex::new(Vec::new());
        let length = length.next_power_of_two();
        let mut recent = RECENT.lock().unwrap_or_else(PoisonError::into_inner);
        let is_wanted = |(own, sampler): &&(f64, Self)| *own == hurst && sampler.amplitudes.len() == length + 1;
        if let Some((_, known)) = recent.iter().find(is_wanted) {
            return Rc::new(known.clone());
        }
        recent.truncate(KEPT - 1);
        let sampler = Self::new(&autocovariance(hurst, length));
        recent.insert(0, (hurst, sampler.clone()));
        Rc::new(sampler)
    }

    /// One series, in O(n log n) time.
    pub fn sample(&self, random: &mut Random) -> Vec<f64> {
        let length = self.amplitudes.len() - 1;
        let mut data: Vec<_> = self
            .amplitudes
            .iter()
            .map(|size| Complex64::new(size * random.normal(), -size * random.normal()))
            .collect();
        for end in [0, length] {
            data[end] = (data[end].re * std::f64::consts::SQRT_2).into();
        }
        let mut series = self.transform.invert(&mut data);
        series.truncate(length);
        series
    }
}

/// `length` points of unit fractional Gaussian noise, for 0 < `hurst` < 1.
pub fn generate(hurst: f64, length: usize, random: &mut Random) -> Vec<f64> {
    let mut series = Circulant::fgn(hurst, length).sample(random);
    series.truncate(length);
    series
}
