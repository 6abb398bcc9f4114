//! The estimators that cut a series into blocks, and watch a statistic grow with the block size.

use std::f64::consts::PI;

use super::{Fit, Series};
use crate::numerics::spacing;

impl Series {
    /// `statistic` of the running sum at block sizes from `least` to `most`, all of equal weight.
    fn by_block_size(
        &self,
        least: usize,
        most: usize,
        statistic: impl Fn(&[f64], usize) -> f64,
    ) -> Vec<(f64, f64, f64)> {
        let mut total = 0.0;
        let running = self.values.iter().map(|value| {
            total += value;
            total
        });
        let profile: Vec<f64> = std::iter::once(0.0).chain(running).collect();
        let sizes = spacing::whole(spacing::geometric(least as f64, most as f64, 12));
        sizes.into_iter().map(|size| (size, statistic(&profile, size as usize), 1.0)).collect()
    }

    /// Variance-time: the variance of block means falls with slope 2H − 2.
    pub fn variance_time(&self) -> Option<Fit> {
        let variance = |profile: &[f64], size: usize| {
            let blocks = (profile.len() - 1) / size;
            let mean = profile[blocks * size] / blocks as f64;
            let squares: f64 = (0..blocks).map(|k| (profile[(k + 1) * size] - profile[k * size] - mean).powi(2)).sum();
            squares / (blocks - 1) as f64 / (size as f64).powi(2)
        };
        Fit::new(&self.by_block_size(1, (self.values.len() / 100).max(6), variance), |slope| 1.0 + 0.5 * slope)
    }

    /// The variance in one bin that the `variance_time` plot implies, with its slope held at `hurst`.
    pub fn bin_variance(&self, variance_time: &Fit, hurst: f64) -> f64 {
        let intercepts = variance_time.points.iter().map(|(size, variance)| variance - (2.0 * hurst - 2.0) * size);
        (intercepts.sum::<f64>() / variance_time.points.len() as f64).exp() * self.deviation.powi(2)
    }

    /// Detrended fluctuation: the running sum's distance from a line in each block grows with slope H.
    pub fn detrended_fluctuation(&self) -> Option<Fit> {
        let fluctuation = |profile: &[f64], size: usize| {
            let count = size as f64;
            let centre = (size - 1) as f64 / 2.0;
            let residual = |block: &[f64]| {
                let mut sum = 0.0;
                let mut moment = 0.0;
                let mut squares = 0.0;
                let mut position = -centre;
                for value in block {
                    let value = value - block[0];
                    sum += value;
                    moment += value * position;
                    squares += value * value;
                    position += 1.0;
                }
                squares - sum * sum / count - moment * moment * 12.0 / (count * (count * count - 1.0))
            };
            let blocks = profile[1..].chunks_exact(size);
            let points = blocks.len() as f64 * count;
            (blocks.map(residual).sum::<f64>() / points).max(0.0).sqrt()
        };
        let length = self.values.len();
        Fit::new(&self.by_block_size((length / 16).min(16), (length / 16).max(16), fluctuation), |slope| slope)
    }

    /// Rescaled range: the range of a block's running sum, over the deviation of its values, grows
    /// with slope H. Each point is divided by Anis and Lloyd's value for white noise and multiplied
    /// by √size, so that white noise reads 0.5.
    pub fn rescaled_range(&self) -> Option<Fit> {
        let corrected = |profile: &[f64], size: usize| {
            let mut sum = 0.0;
            let mut blocks = 0.0;
            for (index, block) in self.values.chunks_exact(size).enumerate() {
                let mean = (profile[(index + 1) * size] - profile[index * size]) / size as f64;
                let mut walk = 0.0;
                let mut high = 0.0;
                let mut low = 0.0;
                let mut squares = 0.0;
                for value in block {
                    walk += value - mean;
                    squares += (value - mean) * (value - mean);
                    high = if walk > high { walk } else { high };
                    low = if walk < low { walk } else { low };
                }
                if squares > 1e-18 * size as f64 {
                    sum += (high - low) / (squares / size as f64).sqrt();
                    blocks += 1.0;
                }
            }
            sum / blocks / white_noise_range(size) * (size as f64).sqrt()
        };
        let length = self.values.len();
        Fit::new(&self.by_block_size((length / 64).clamp(8, 64), (length / 16).max(32), corrected), |slope| slope)
    }
}

/// The expected rescaled range of `size` independent normal values.
fn white_noise_range(size: usize) -> f64 {
    let n = size as f64;
    let sum: f64 = (1..size).map(|i| ((size - i) as f64 / i as f64).sqrt()).sum();
    (libm::lgamma(0.5 * (n - 1.0)) - libm::lgamma(0.5 * n)).exp() / PI.sqrt() * sum
}
