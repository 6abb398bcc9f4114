//! Least-squares lines.

/// A fitted line y = intercept + slope · x.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Line {
    pub slope: f64,
    pub intercept: f64,
    /// The slope's standard error, if each weight is the reciprocal of its point's variance.
    pub slope_error: f64,
}

impl Line {
    /// The line through (x, y, weight) points; `None` unless they fix a finite slope.
    pub fn weighted(points: &[(f64, f64, f64)]) -> Option<Self> {
        let sum =
            |term: &dyn Fn(f64, f64) -> f64| -> f64 { points.iter().map(|&(x, y, weight)| weight * term(x, y)).sum() };
        let total = sum(&|_, _| 1.0);
        let mean_x = sum(&|x, _| x) / total;
        let mean_y = sum(&|_, y| y) / total;
        let spread = sum(&|x, _| (x - mean_x).powi(2));
        let slope = sum(&|x, y| (x - mean_x) * (y - mean_y)) / spread;
        (points.len() > 1 && slope.is_finite()).then(|| Self {
            slope,
            intercept: mean_y - slope * mean_x,
            slope_error: spread.sqrt().recip(),
        })
    }

    /// The line's height at `x`.
    pub fn at(&self, x: f64) -> f64 {
        self.intercept + self.slope * x
    }
}
