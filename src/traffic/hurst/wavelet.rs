//! The wavelet estimator of Abry and Veitch.

use super::{Fit, Series};

/// Daubechies' scaling filter with three vanishing moments, which is blind to quadratic trends.
const SMOOTH: [f64; 6] = [
    0.332_670_552_950_082_63,
    0.806_891_509_311_092_5,
    0.459_877_502_118_491_54,
    -0.135_011_020_010_254_58,
    -0.085_441_273_882_026_66,
    0.035_226_291_885_709_53,
];

impl Series {
    /// The slope of the detail variance against the scale, which is 2H − 1.
    ///
    /// Half the fit's `slope_error` is the standard error of H.
    pub fn wavelet(&self) -> Option<Fit> {
        // The finest octaves of a sampled series are biased, so they are left out where there is room.
        let finest = if self.values.len() < 1024 { 2.0 } else { 8.0 };
        let mut points = Vec::new();
        let mut scale = 1.0;
        let mut smooth = std::borrow::Cow::from(&self.values);
        while smooth.len() >= SMOOTH.len() + 6 {
            let mut energy = 0.0;
            let filter = |w: &[f64]| {
                let detail = SMOOTH[5] * w[0] - SMOOTH[4] * w[1] + SMOOTH[3] * w[2] - SMOOTH[2] * w[3]
                    + SMOOTH[1] * w[4]
                    - SMOOTH[0] * w[5];
                energy += detail * detail;
                w.iter().zip(SMOOTH).map(|(value, weight)| value * weight).sum::<f64>()
            };
            smooth = smooth.windows(SMOOTH.len()).step_by(2).map(filter).collect();
            scale *= 2.0;
            // The logarithm of a mean of `count` squares has this bias and this variance.
            let count = smooth.len() as f64;
            let bias = -1.0 / count - 1.0 / (3.0 * count * count);
            let variance = 2.0 / count + 2.0 / (count * count);
            points.push((scale, energy / count / bias.exp(), if scale < finest { 0.0 } else { variance.recip() }));
        }
        Fit::new(&points, |slope| 0.5 * (slope + 1.0))
    }
}
