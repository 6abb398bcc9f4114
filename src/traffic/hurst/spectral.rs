//! The estimators that read the periodogram: Whittle's, and the slope at low frequencies.

use std::f64::consts::TAU;

use super::{Fit, Series};
use crate::numerics::line_fit::Line;
use crate::numerics::{fourier, minimum};

/// A longer series is cut into segments of this length, and their periodograms are averaged.
pub const MAX_SEGMENT: usize = 1 << 20;

/// The periodogram of a series.
#[derive(Clone, Debug)]
pub struct Spectrum {
    /// At the Fourier frequencies 1, 2, ... below the Nyquist frequency.
    pub(super) powers: Vec<f64>,
    pub(super) segment: usize,
    length: usize,
}

/// Whittle's estimate for fractional Gaussian noise.
#[derive(Clone, Debug, PartialEq)]
pub struct Whittle {
    pub hurst: f64,
    /// Half the width of the 95 % interval, which holds if the series is such noise.
    pub margin: f64,
    /// The fitted spectrum is this multiple of [`Aliases::density`].
    scale: f64,
}

/// Neighbouring Fourier frequencies, with their mean power.
struct Band {
    frequency: f64,
    aliases: Aliases,
    power: f64,
    count: f64,
}

/// A frequency, with the parts of the noise's spectrum that H does not change.
struct Aliases {
    gain: f64,
    /// The logarithms of the frequency and of its first three aliases on each side.
    logs: [f64; 7],
    /// Where the aliases left over begin on each side, and its logarithm.
    edges: [(f64, f64); 2],
}

impl Aliases {
    fn of(frequency: f64) -> Self {
        let alias = |turns: f64| (frequency + turns * TAU).abs();
        Self {
            gain: (0.5 * frequency).sin().powi(2),
            logs: std::array::from_fn(|index| alias(index as f64 - 3.0).ln()),
            edges: [-3.5, 3.5].map(|turns| (alias(turns), alias(turns).ln())),
        }
    }

    /// The spectral density of fractional Gaussian noise, up to a factor.
    ///
    /// It is an infinite sum over aliases; after three, Euler-Maclaurin gives the rest to five digits.
    fn density(&self, hurst: f64) -> f64 {
        let power = 2.0 * hurst + 1.0;
        let mut sum = 0.0;
        for log in &self.logs {
            sum += (-power * log).exp();
        }
        for (edge, log) in &self.edges {
            sum += (-power * log).exp() * (edge / (TAU * (power - 1.0)) - power * TAU / (24.0 * edge));
        }
        self.gain * sum
    }
}

impl Series {
    /// The periodogram.
    pub fn spectrum(&self) -> Spectrum {
        let length = self.values.len();
        let segment = length.min(MAX_SEGMENT);
        let segments = length.div_ceil(MAX_SEGMENT);
        let mut powers = vec![0.0; (segment - 1) / 2];
        for index in 0..segments {
            let start = (length - segment) / (segments - 1).max(1) * index;
            let own = fourier::periodogram(&self.values[start..start + segment]);
            powers.iter_mut().zip(&own[1..]).for_each(|(sum, power)| *sum += power / segments as f64);
        }
        Spectrum { powers, segment, length }
    }
}

impl Spectrum {
    /// The frequencies in bands, each about `width` wide relative to its own frequency.
    fn bands(&self, width: f64) -> Vec<Band> {
        let mut bands = Vec::new();
        let mut start = 0;
        while start < self.powers.len() {
            let end = (start + 1 + (start as f64 * width) as usize).min(self.powers.len());
            let count = (end - start) as f64;
            let frequency = TAU * (start + end + 1) as f64 / (2 * self.segment) as f64;
            bands.push(Band {
                frequency,
                aliases: Aliases::of(frequency),
                power: self.powers[start..end].iter().sum::<f64>() / count,
                count,
            });
            start = end;
        }
        bands
    }

    /// Whittle's estimate, over all Fourier frequencies, confined to 0.001 ≤ H ≤ 0.999.
    pub fn whittle(&self) -> Whittle {
        // The model is smooth, so evaluating it once a band moves the estimate by under 1e-4.
        let bands = self.bands(0.02);
        let total = self.powers.len() as f64;
        let averages = |pair: &dyn Fn(&Band) -> (f64, f64)| {
            bands.iter().fold((0.0, 0.0), |sums, band| {
                let (first, second) = pair(band);
                (sums.0 + first * band.count / total, sums.1 + second * band.count / total)
            })
        };
        let scale_and_log = |hurst: f64| {
            averages(&|band| {
                let model = band.aliases.density(hurst);
                (band.power / model, model.ln())
            })
        };
        let mut deviance = |hurst| {
            let (scale, log) = scale_and_log(hurst);
            scale.max(f64::MIN_POSITIVE).ln() + log
        };
        let (hurst, _) = minimum::unimodal(&mut deviance, 0.001, 0.999, 1e-6);
        // Rounded to the search's own accuracy, so that a change of unit cannot show.
        let hurst = (hurst * 1e5).round() / 1e5;
        let (mean, square) = averages(&|band| {
            let slope = (band.aliases.density(hurst + 1e-4) / band.aliases.density(hurst)).ln() / 1e-4;
            (slope, slope * slope)
        });
        let information = (square - mean * mean) * self.length as f64 / 2.0;
        Whittle { hurst, margin: 1.959_964 / information.sqrt(), scale: scale_and_log(hurst).0 }
    }

    /// (cycles a bin, smoothed periodogram, the spectrum that `whittle` fitted), for drawing.
    pub fn smoothed(&self, whittle: &Whittle) -> Vec<(f64, f64, f64)> {
        let point =
            |band: &Band| (band.frequency / TAU, band.power, whittle.scale * band.aliases.density(whittle.hurst));
        self.bands(0.12).iter().map(point).collect()
    }

    /// The slope of the log periodogram over the lowest tenth of the frequencies, which is 1 − 2H.
    pub fn low_frequency_slope(&self) -> Option<Fit> {
        let frequency = |index: usize| ((index + 1) as f64 / self.segment as f64).ln();
        let lowest = self.powers[..self.powers.len().div_ceil(10)].iter().enumerate();
        let logs: Vec<_> =
            lowest.filter(|(_, power)| **power > 1e-24).map(|(k, power)| (frequency(k), power.ln(), 1.0)).collect();
        let line = Line::weighted(&logs)?;
        // For drawing, the points are averaged in logarithms, as the fit sees them.
        let mut points = Vec::new();
        let mut rest = &logs[..];
        while !rest.is_empty() {
            let (group, later) = rest.split_at((1 + (logs.len() - rest.len()) / 8).min(rest.len()));
            let size = group.len() as f64;
            points.push(group.iter().fold((0.0, 0.0), |sum, point| (sum.0 + point.0 / size, sum.1 + point.1 / size)));
            rest = later;
        }
        Some(Fit { hurst: 0.5 * (1.0 - line.slope), points, line, range: (logs[0].0, logs[logs.len() - 1].0) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_spectrum_of_white_noise_is_flat() {
        for frequency in [1e-4, 0.5, 2.0, 3.1] {
            assert!((Aliases::of(frequency).density(0.5) - 0.25).abs() < 1e-5);
        }
    }
}
