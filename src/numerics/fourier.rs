//! Fourier transforms of real series, on top of rustfft.

use std::f64::consts::TAU;
use std::rc::Rc;
use std::sync::{Arc, Mutex, PoisonError};

use num_complex::Complex64;
use rustfft::Fft;
use rustfft::algorithm::BluesteinsAlgorithm;

/// rustfft's planner brings every one of its algorithms into the download, so the page uses just one.
#[cfg(target_arch = "wasm32")]
fn power_of_two(length: usize) -> Arc<dyn Fft<f64>> {
    use rustfft::FftDirection::Forward;
    use rustfft::algorithm::butterflies::{Butterfly4, Butterfly8};
    use rustfft::algorithm::{Dft, Radix4};
    let base: Arc<dyn Fft<f64>> = match length.ilog2() {
        0 | 1 => return Arc::new(Dft::new(length, Forward)),
        bits if bits % 2 == 0 => Arc::new(Butterfly4::new(Forward)),
        _ => Arc::new(Butterfly8::new(Forward)),
    };
    Arc::new(Radix4::new_with_base((length / base.len()).ilog2() / 2, base))
}

#[cfg(not(target_arch = "wasm32"))]
fn power_of_two(length: usize) -> Arc<dyn Fft<f64>> {
    rustfft::FftPlanner::new().plan_fft_forward(length)
}

/// The transform of real series of one even length, through a complex one of half that length.
#[derive(Clone)]
pub struct RealTransform {
    half: Arc<dyn Fft<f64>>,
    /// e^(−2πik/length) is `coarse[k / FINE] · fine[k % FINE]`: two short tables for one long one.
    coarse: Arc<[Complex64]>,
    fine: Arc<[Complex64]>,
}

const FINE: usize = 512;

impl RealTransform {
    /// A transform for `length` points, a power of two from 2 up. The latest one is reused.
    pub fn of_length(length: usize) -> Rc<Self> {
        Rc::new(Self::planned(length))
    }

    /// A plan is a table of constants, so all studies and threads share it.
    pub(crate) fn planned(length: usize) -> Self {
        static LATEST: Mutex<Option<RealTransform>> = Mutex::new(None);
        let turn = |k: usize| Complex64::cis(-TAU * k as f64 / length as f64);
        let plan = || Self {
            half: power_of_two(length / 2),
            coarse: (0..=length / 4).step_by(FINE).map(turn).collect(),
            fine: (0..FINE.min(length)).map(turn).collect(),
        };
        let mut latest = LATEST.lock().unwrap_or_else(PoisonError::into_inner);
        latest.take_if(|transform| 2 * transform.half.len() != length);
        latest.get_or_insert_with(plan).clone()
    }

    /// Coefficients 0 to length/2 of the series whose value at each index is `value(index)`.
    pub fn forward(&self, value: impl Fn(usize) -> f64) -> Vec<Complex64> {
        let half = self.half.len();
        let mut data = Vec::with_capacity(half + 1);
        data.extend((0..half).map(|k| Complex64::new(value(2 * k), value(2 * k + 1))));
        self.half.process(&mut data);
        data.push(data[0]);
        self.untangle(&mut data, -0.5 * Complex64::I, 0.5);
        data
    }

    /// The real series Σ c_k e^(−2πikt/length), where `coefficients` holds c_0 to c_(length/2) and
    /// the rest are their conjugates. Each item of the result holds two successive values.
    pub fn synthesize(&self, coefficients: &mut Vec<Complex64>) {
        self.untangle(coefficients, Complex64::I, 1.0);
        coefficients.pop();
        self.half.process(coefficients);
    }

    /// The butterfly between the transform of a real series and that of its pairs.
    fn untangle(&self, data: &mut [Complex64], rotation: Complex64, scale: f64) {
        let half = self.half.len();
        for k in 0..=half / 2 {
            let low = data[k];
            let high = data[half - k].conj();
            let even = (low + high) * scale;
            let odd = (low - high) * rotation * self.coarse[k / FINE] * self.fine[k % FINE];
            data[k] = even + odd;
            data[half - k] = (even - odd).conj();
        }
    }
}

/// |Σ x_t e^(−2πikt/n)|² / n for k = 0 to n/2, for a series of any length n ≥ 2.
pub fn periodogram(series: &[f64]) -> Vec<f64> {
    let length = series.len();
    let coefficients = if length.is_power_of_two() {
        RealTransform::planned(length).forward(|index| series[index])
    } else {
        let mut data: Vec<_> = series.iter().map(Complex64::from).collect();
        let inner = power_of_two((2 * length - 1).next_power_of_two());
        BluesteinsAlgorithm::new(length, inner).process(&mut data);
        data
    };
    coefficients[..=length / 2].iter().map(|c| c.norm_sqr() / length as f64).collect()
}

#[cfg(test)]
mod tests {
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
