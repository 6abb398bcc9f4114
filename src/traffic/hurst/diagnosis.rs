//! Patterns that mislead every Hurst estimator.

use super::{Series, Spectrum};
use crate::numerics::order;

/// Something in a series that is not long memory, but reads like it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pattern {
    /// It almost never falls: a running total, not amounts per bin.
    Cumulative,
    /// A straight line explains this share of the variance.
    Trend { share: f64 },
    /// A cycle of `period` bins explains this share of the variance.
    Cycle { period: f64, share: f64 },
}

impl Series {
    /// The patterns that are strong enough to matter.
    pub fn patterns(&self, spectrum: &Spectrum) -> Vec<Pattern> {
        let count = |test: fn(f64, f64) -> bool| self.values.windows(2).filter(|pair| test(pair[0], pair[1])).count();
        let rises = count(|a, b| b > a);
        let falls = count(|a, b| b < a);
        if rises > 20 * falls && rises > self.values.len() / 10 {
            return vec![Pattern::Cumulative];
        }
        let length = self.values.len() as f64;
        let moment: f64 = self.values.iter().enumerate().map(|(t, value)| value * (t as f64 / length - 0.5)).sum();
        let share = 12.0 * (moment / length).powi(2);
        let trend = (share > 0.15 + 10.0 / length).then_some(Pattern::Trend { share: share.min(1.0) });
        trend.into_iter().chain(spectrum.strongest_cycle()).collect()
    }
}

impl Spectrum {
    /// The strongest peak that stands far above the frequencies around it.
    fn strongest_cycle(&self) -> Option<Pattern> {
        let total: f64 = self.powers.iter().sum();
        let strong = |k: &usize| self.powers[*k] > 0.02 * total;
        let stands_out = |k: &usize| {
            let around = self.powers[k.saturating_sub(12)..(k + 13).min(self.powers.len())].to_vec();
            order::quantile(around, 0.5).is_some_and(|median| self.powers[*k] > 40.0 * median)
        };
        let peak = (3..self.powers.len())
            .filter(strong)
            .filter(stands_out)
            .max_by(|a, b| self.powers[*a].total_cmp(&self.powers[*b]))?;
        let around = || (peak - 1..(peak + 2).min(self.powers.len())).map(|k| ((k + 1) as f64, self.powers[k]));
        let power: f64 = around().map(|(_, power)| power).sum();
        let cycles = around().map(|(cycles, power)| cycles * power).sum::<f64>() / power;
        Some(Pattern::Cycle { period: self.segment as f64 / cycles, share: power / total })
    }
}
