//! Erlang B for a number of channels that need not be whole.

/// E(x, a), from 1/E = exp(a)·a⁻ˣ·Γ(x + 1, a), which obeys the usual recursion.
pub fn erlang_b(channels: f64, load: f64) -> f64 {
    let mut term = 1.0;
    let mut sum = 0.0;
    let mut left = channels;
    while left >= 1.0 {
        sum += term;
        term *= left / load;
        left -= 1.0;
        if term == f64::INFINITY || term < 1e-20 * sum {
            return (sum + term).recip();
        }
    }
    (sum + term * inverse_below_one(left, load)).recip().min(1.0)
}

/// 1/E for less than one channel: by the series of the lower gamma function, or the continued fraction of the upper.
fn inverse_below_one(channels: f64, load: f64) -> f64 {
    let shape = channels + 1.0;
    if load < 2.5 {
        let series = (0..40).rev().fold(0.0, |sum, order| load * (1.0 + sum) / (shape + f64::from(order)));
        return load.exp() * load.powf(-channels) * libm::tgamma(shape) - series;
    }
    let below = |rest: f64, order: f64| order * (order - shape) / (load + 2.0 * order + 1.0 - shape - rest);
    load / (load + 1.0 - shape - (1..80).rev().map(f64::from).fold(0.0, below))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::quadrature::nodes;

    #[test]
    fn agrees_with_fortets_integral() {
        for channels in [0.0, 0.3, 1.0, 2.75, 14.5] {
            for load in [0.5, 2.4, 2.6, 30.0] {
                let panels = (0..800).flat_map(|panel| nodes(0.125 * f64::from(panel), 0.125 * f64::from(panel + 1)));
                let inverse: f64 =
                    panels.map(|(t, weight)| weight * (-t).exp() * (1.0 + t / load).powf(channels)).sum();
                assert!((erlang_b(channels, load) * inverse - 1.0).abs() < 1e-12, "{channels}, {load}");
            }
        }
    }
}
