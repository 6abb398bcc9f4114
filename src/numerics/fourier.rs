//! Fourier transforms of real series, on top of realfft.

use std::rc::Rc;
use std::sync::{Arc, Mutex, PoisonError};

use num_complex::Complex64;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};

/// The transform of real series of one even length, and its inverse.
#[derive(Clone)]
pub struct RealTransform {
    forward: Arc<dyn RealToComplex<f64>>,
    inverse: Arc<dyn ComplexToReal<f64>>,
}

impl RealTransform {
    /// A transform for `length` points, a power of two from 2 up. The latest one is reused.
    pub fn of_length(length: usize) -> Rc<Self> {
        Rc::new(Self::planned(length))
    }

    /// A plan is a table of constants, so all studies and threads share it.
    pub(crate) fn planned(length: usize) -> Self {
        static LATEST: Mutex<Option<RealTransform>> = Mutex::new(None);
        let plan = || {
            let mut planner = RealFftPlanner::new();
            Self { forward: planner.plan_fft_forward(length), inverse: planner.plan_fft_inverse(length) }
        };
        let mut latest = LATEST.lock().unwrap_or_else(PoisonError::into_inner);
        latest.take_if(|transform| transform.forward.len() != length);
        latest.get_or_insert_with(plan).clone()
    }

    /// Coefficients 0 to length/2 of the series whose value at each index is `value(index)`.
    pub fn forward(&self, value: impl Fn(usize) -> f64) -> Vec<Complex64> {
        transform(&*self.forward, (0..self.forward.len()).map(value).collect())
    }

    /// The real series Σ c_k e^(−2πikt/length), where `coefficients` holds c_0 to c_(length/2) and
    /// the rest are their conjugates. Each item of the result holds two successive values.
    pub fn synthesize(&self, coefficients: &mut Vec<Complex64>) {
        coefficients.iter_mut().for_each(|coefficient| *coefficient = coefficient.conj());
        let series = self.invert(coefficients);
        *coefficients = series.chunks(2).map(|pair| Complex64::new(pair[0], pair[1])).collect();
    }

    /// The real series Σ c_k e^(2πikt/length). It overwrites the coefficients.
    pub(crate) fn invert(&self, coefficients: &mut [Complex64]) -> Vec<f64> {
        let mut series = self.inverse.make_output_vec();
        // The first and the last coefficient of a real series are real.
        coefficients[0].im = 0.0;
        coefficients[coefficients.len() - 1].im = 0.0;
        self.inverse.process(coefficients, &mut series).expect("one coefficient for each pair of points, and one more");
        series
    }
}

fn transform(plan: &dyn RealToComplex<f64>, mut series: Vec<f64>) -> Vec<Complex64> {
    let mut coefficients = plan.make_output_vec();
    plan.process(&mut series, &mut coefficients).expect("the plan is for this length");
    coefficients
}

/// |Σ x_t e^(−2πikt/n)|² / n for k = 0 to n/2, for a series of any length n ≥ 2.
pub fn periodogram(series: &[f64]) -> Vec<f64> {
    let coefficients = transform(&*RealFftPlanner::new().plan_fft_forward(series.len()), series.to_vec());
    coefficients.iter().map(|c| c.norm_sqr() / series.len() as f64).collect()
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    fn by_definition(series: &[f64], k: usize) -> Complex64 {
        let angle = |t: usize| -TAU * (k * t) as f64 / series.len() as f64;
        series.iter().enumerate().map(|(t, x)| x * Complex64::cis(angle(t))).sum()
    }

    fn wiggle(length: usize) -> Vec<f64> {
        (0..length).map(|t| ((t * t) as f64).sin()).collect()
    }

    #[test]
    fn the_periodogram_follows_its_definition_at_any_length() {
        for length in [2, 8, 37, 100, 4096] {
            let series = wiggle(length);
            for (k, power) in periodogram(&series).into_iter().enumerate() {
                assert!((power - by_definition(&series, k).norm_sqr() / length as f64).abs() < 1e-9);
            }
        }
    }

    #[test]
    fn synthesis_inverts_the_transform() {
        let series = wiggle(64);
        let mut data = (0..=32).map(|k| by_definition(&series, k).conj() / 64.0).collect();
        RealTransform::of_length(64).synthesize(&mut data);
        let values = data.iter().flat_map(|pair| [pair.re, pair.im]);
        assert!(values.zip(&series).all(|(found, expected)| (found - expected).abs() < 1e-12));
    }
}
