//! Six estimators of the Hurst parameter. All are deterministic, and indifferent to the unit.

mod diagnosis;
mod scaling;
mod spectral;
mod wavelet;

pub use diagnosis::Pattern;
pub use spectral::{MAX_SEGMENT, Spectrum, Whittle};

use crate::numerics::line_fit::Line;

/// The fewest values from which anything is estimated.
pub const MIN_LENGTH: usize = 64;
/// The fewest of them that must not be zero.
pub const MIN_ACTIVE: usize = 16;

/// Why a series has no Hurst parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unusable {
    #[error("the series is too short to estimate from: it needs at least {MIN_LENGTH} values, and has {0}")]
    TooShort(usize),
    #[error("the series is constant, so it has no burstiness to measure")]
    Constant,
    #[error(
        "the series is too short to estimate from: only {0} of its bins are not empty, and at least {MIN_ACTIVE} are \
         needed"
    )]
    TooSparse(usize),
    #[error("the series holds a value that is not a finite number")]
    NotFinite,
}

/// A series made ready for the estimators.
#[derive(Clone, Debug)]
pub struct Series {
    /// With mean 0 and variance 1.
    values: Vec<f64>,
    pub mean: f64,
    pub deviation: f64,
}

/// An estimate read from the slope of a log-log plot.
#[derive(Clone, Debug, PartialEq)]
pub struct Fit {
    pub hurst: f64,
    /// The plot, as (ln x, ln y).
    pub points: Vec<(f64, f64)>,
    pub line: Line,
    /// The range of ln x that the line was fitted on.
    pub range: (f64, f64),
}

impl Fit {
    /// Fits the (x, y, weight) points that have positive weight.
    fn new(points: &[(f64, f64, f64)], hurst_of_slope: fn(f64) -> f64) -> Option<Self> {
        let mut logs: Vec<_> =
            points.iter().filter(|point| point.1 > 1e-24).map(|&(x, y, weight)| (x.ln(), y.ln(), weight)).collect();
        let points = logs.iter().map(|&(x, y, _)| (x, y)).collect();
        logs.retain(|point| point.2 > 0.0);
        let line = Line::weighted(&logs)?;
        Some(Self { hurst: hurst_of_slope(line.slope), points, line, range: (logs[0].0, logs[logs.len() - 1].0) })
    }
}

impl Series {
    pub fn new(values: &[f64]) -> Result<Self, Unusable> {
        if values.len() < MIN_LENGTH {
            return Err(Unusable::TooShort(values.len()));
        }
        let count = values.len() as f64;
        let mean = values.iter().sum::<f64>() / count;
        // Dividing by the largest excursion first keeps the squares in range at any unit.
        let reach = values.iter().fold(0.0_f64, |most, value| most.max((value - mean).abs()));
        if !mean.is_finite() || !reach.is_finite() {
            return Err(Unusable::NotFinite);
        }
        if values.iter().all(|value| *value == values[0]) || reach < f64::MIN_POSITIVE {
            return Err(Unusable::Constant);
        }
        let active = values.iter().filter(|value| **value != 0.0).count();
        if active < MIN_ACTIVE {
            return Err(Unusable::TooSparse(active));
        }
        let deviation =
            reach * (values.iter().map(|value| ((value - mean) / reach).powi(2)).sum::<f64>() / count).sqrt();
        Ok(Self { values: values.iter().map(|value| (value - mean) / deviation).collect(), mean, deviation })
    }

    /// The sample autocorrelation at one lag.
    pub fn autocorrelation(&self, lag: usize) -> f64 {
        let later = self.values.get(lag..).unwrap_or_default();
        later.iter().zip(&self.values).map(|(a, b)| a * b).sum::<f64>() / self.values.len() as f64
    }
}
