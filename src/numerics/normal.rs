//! The upper tail of the standard normal distribution.

use std::f64::consts::{SQRT_2, TAU};

/// P(Z > z), with full relative accuracy until it underflows.
pub fn tail(z: f64) -> f64 {
    0.5 * libm::erfc(z / SQRT_2)
}

/// ln P(Z > z), which stays finite where [`tail`] underflows.
pub fn log_tail(z: f64) -> f64 {
    if z < 35.0 {
        return libm::log(tail(z));
    }
    let w = 1.0 / (z * z);
    let series = w * (-1.0 + w * (3.0 + w * (-15.0 + w * 105.0)));
    -0.5 * z * z - libm::log(z * TAU.sqrt()) + libm::log1p(series)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_series_agrees_with_erfc_where_both_work() {
        assert!((log_tail(36.0) - tail(36.0).ln()).abs() < 1e-11);
    }
}
