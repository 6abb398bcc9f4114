//! Confidence intervals over independent replications.

use serde::{Deserialize, Serialize};

/// A mean with its 95 % interval.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Interval {
    pub mean: f64,
    pub low: f64,
    pub high: f64,
}

impl Interval {
    /// Whether `value` lies inside.
    pub fn covers(&self, value: f64) -> bool {
        (self.low..=self.high).contains(&value)
    }
}

/// What one replication saw of a ratio: lost calls out of offered ones, say.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Ratio {
    /// The numerator.
    pub sum: f64,
    /// The denominator: how many observations stand behind `sum`.
    pub count: f64,
}

impl Ratio {
    /// A ratio whose value is `mean`, from `count` observations.
    pub fn of_mean(mean: f64, count: f64) -> Self {
        Self { sum: mean * count, count }
    }

    /// Adds an observation.
    #[inline]
    pub fn add(&mut self, value: f64) {
        self.sum += value;
        self.count += 1.0;
    }

    /// Adds an observation of whether something happened.
    #[inline]
    pub fn tally(&mut self, happened: bool) {
        self.add(f64::from(u8::from(happened)));
    }

    /// The ratio of what did not happen.
    pub fn complement(self) -> Self {
        Self { sum: self.count - self.sum, ..self }
    }

    pub fn times(self, factor: f64) -> Self {
        Self { sum: self.sum * factor, ..self }
    }

    /// The ratio's value; not a number without observations.
    pub fn mean(&self) -> f64 {
        self.sum / self.count
    }
}

/// The pooled ratio of independent replications, with a Student interval by the delta method.
///
/// `None` with fewer than two replications, or no observations.
pub fn pooled(replications: &[Ratio]) -> Option<Interval> {
    let count: f64 = replications.iter().map(|one| one.count).sum();
    let mean = replications.iter().map(|one| one.sum).sum::<f64>() / count;
    if replications.len() < 2 || !mean.is_finite() {
        return None;
    }
    // Summed through `hypot`, because the square of a rare tail underflows.
    let spread = replications.iter().map(|one| one.sum - mean * one.count).fold(0.0, libm::hypot);
    let size = replications.len() as f64;
    let half = student(replications.len() - 1) * spread * (size / (size - 1.0)).sqrt() / count;
    Some(Interval { mean, low: mean - half, high: mean + half })
}

/// The 97.5 % point of Student's t: a table, then the Cornish-Fisher expansion.
fn student(freedom: usize) -> f64 {
    const TABLE: [f64; 7] = [12.7062, 4.3027, 3.1824, 2.7764, 2.5706, 2.4469, 2.3646];
    let w = 1.0 / freedom as f64;
    let expansion = 1.959_964 + w * (2.372_27 + w * (2.822_5 + w * (2.555_8 + w * 1.589_5)));
    TABLE.get(freedom - 1).copied().unwrap_or(expansion)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn student_points_match_the_printed_table() {
        for (freedom, point) in [(8, 2.306), (15, 2.131), (30, 2.042), (120, 1.980)] {
            assert!((student(freedom) - point).abs() < 5e-4);
        }
    }

    #[test]
    fn equal_counts_give_the_textbook_interval_at_any_scale() {
        for scale in [1.0, 1e-200] {
            let found = pooled(&[1.0, 2.0, 3.0].map(|x| Ratio::of_mean(x * scale, 10.0))).unwrap();
            assert!((found.high / scale - (2.0 + 4.3027 / 3.0_f64.sqrt())).abs() < 1e-9);
        }
    }
}
