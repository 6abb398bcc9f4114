//! Fourier transforms of real series, each as a complex transform of half the length.
//!
//! realfft does the same, but only through rustfft's planner, which brings every one of its algorithms: about 50 kB
//! more in the download.

use std::f64::consts::PI;
use std::rc::Rc;
use std::sync::{Arc, Mutex, PoisonError};

use num_complex::Complex64;
use rustfft::Fft;

#[cfg(not(target_arch = "wasm32"))]
fn plan(length: usize) -> Arc<dyn Fft<f64>> {
    rustfft::FftPlanner::new().plan_fft_forward(length)
}

#[cfg(target_arch = "wasm32")]
use compact_plan as plan;

/// A plan from three algorithms only: one for the powers of two, one for the odd factor, and one to join them.
#[cfg(any(test, target_arch = "wasm32"))]
fn compact_plan(length: usize) -> Arc<dyn Fft<f64>> {
    use rustfft::algorithm::{BluesteinsAlgorithm, MixedRadix, Radix4};
    let of_power = |length| Arc::new(Radix4::new(length, rustfft::FftDirection::Forward));
    let odd = length >> length.trailing_zeros();
    if odd == 1 {
        return of_power(length);
    }
    let of_odd = Arc::new(BluesteinsAlgorithm::new(odd, of_power((2 * odd - 1).next_power_of_two())));
    if odd == length { of_odd } else { Arc::new(MixedRadix::new(of_power(length / odd), of_odd)) }
}

/// The transform of real series of one even length, and its inverse.
#[derive(Clone)]
pub struct RealTransform {
    half: Arc<dyn Fft<f64>>,
    /// −i e^(−2πik/length), for k up to a quarter of the length.
    turns: Arc<[Complex64]>,
}

impl RealTransform {
    /// A transform for `length` points, a power of two from 2 up. The latest one is reused.
    pub fn of_length(length: usize) -> Rc<Self> {
        Rc::new(Self::planned(length))
    }

    /// A plan is a table of constants, so all studies and threads share it.
    pub(crate) fn planned(length: usize) -> Self {
        static LATEST: Mutex<Option<RealTransform>> = Mutex::new(None);
        let mut latest = LATEST.lock().unwrap_or_else(PoisonError::into_inner);
        latest.take_if(|transform| 2 * transform.half.len() != length);
        latest.get_or_insert_with(|| Self::new(length)).clone()
    }

    fn new(length: usize) -> Self {
        let half = length / 2;
        let turn = |k: usize| {
            let (sine, cosine) = libm::sincos(PI * k as f64 / half as f64);
            Complex64::new(-sine, -cosine)
        };
        Self { half: plan(half), turns: (0..=half / 2).map(turn).collect() }
    }

    /// Turns the transform of the pairs, with its first item again at its end, into twice that of the series. With
    /// conjugates on both sides, the same step goes back.
    fn untangle(&self, data: &mut [Complex64]) {
        let last = data.len() - 1;
        for (k, turn) in self.turns.iter().enumerate() {
            let mirrored = data[last - k].conj();
            let even = data[k] + mirrored;
            let odd = (data[k] - mirrored) * turn;
            data[k] = even + odd;
            data[last - k] = (even - odd).conj();
        }
    }

    /// Coefficients 0 to length/2 of the series whose value at each index is `value(index)`.
    pub fn forward(&self, value: impl Fn(usize) -> f64) -> Vec<Complex64> {
        let half = self.half.len();
        let mut data = Vec::with_capacity(half + 1);
        data.extend((0..half).map(|pair| 0.5 * Complex64::new(value(2 * pair), value(2 * pair + 1))));
        self.half.process(&mut data);
        data.push(data[0]);
        self.untangle(&mut data);
        data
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
        let half = self.half.len();
        // The first and the last coefficient of a real series are real.
        coefficients[0].im = 0.0;
        coefficients[half].im = 0.0;
        coefficients.iter_mut().for_each(|coefficient| *coefficient = coefficient.conj());
        self.untangle(coefficients);
        self.half.process(&mut coefficients[..half]);
        coefficients[..half].iter().flat_map(|pair| [pair.re, -pair.im]).collect()
    }
}

/// |Σ x_t e^(−2πikt/n)|² / n for k = 0 to n/2, for a series of any length n ≥ 2.
pub fn periodogram(series: &[f64]) -> Vec<f64> {
    let coefficients = if series.len().is_multiple_of(2) {
        RealTransform::new(series.len()).forward(|index| series[index])
    } else {
        let mut data: Vec<_> = series.iter().map(Complex64::from).collect();
        plan(data.len()).process(&mut data);
        data
    };
    coefficients[..=series.len() / 2].iter().map(|c| c.norm_sqr() / series.len() as f64).collect()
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
        for length in [2, 6, 8, 37, 100, 4096] {
            let series = wiggle(length);
            for (k, power) in periodogram(&series).into_iter().enumerate() {
                assert!((power - by_definition(&series, k).norm_sqr() / length as f64).abs() < 1e-9);
            }
        }
    }

    #[test]
    fn the_browsers_plan_follows_the_definition_too() {
        for length in [1, 2, 3, 6, 37, 100, 512] {
            let series = wiggle(length);
            let mut data: Vec<_> = series.iter().map(Complex64::from).collect();
            compact_plan(length).process(&mut data);
            assert!(data.iter().enumerate().all(|(k, found)| (found - by_definition(&series, k)).norm() < 1e-9));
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
