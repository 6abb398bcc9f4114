//! Minima of functions of one variable.

use super::spacing;

/// A point and the function's value there.
pub type Sample = (f64, f64);

/// The lowest point of a function with one dip on `[low, high]`, by Brent's method.
///
/// `tolerance` is the absolute error allowed in the position.
pub fn unimodal(function: &mut dyn FnMut(f64) -> f64, mut low: f64, mut high: f64, tolerance: f64) -> Sample {
    const GOLDEN: f64 = 0.381_966_011_250_105_1;
    let start = low + GOLDEN * (high - low);
    let mut best = (start, function(start));
    let mut second = best;
    let mut third = best;
    let mut step = 0.0_f64;
    let mut earlier_step = 0.0_f64;
    for _ in 0..200 {
        let middle = 0.5 * (low + high);
        if (best.0 - middle).abs() + 0.5 * (high - low) <= 2.0 * tolerance {
            break;
        }
        let r = (best.0 - second.0) * (best.1 - third.1);
        let q = (best.0 - third.0) * (best.1 - second.1);
        let vertex = ((best.0 - second.0) * r - (best.0 - third.0) * q) / (2.0 * (q - r));
        let interior = low + tolerance..high - tolerance;
        if vertex.abs() < 0.5 * earlier_step.abs() && interior.contains(&(best.0 + vertex)) {
            earlier_step = step;
            step = vertex;
        } else {
            earlier_step = if best.0 < middle { high - best.0 } else { low - best.0 };
            step = GOLDEN * earlier_step;
        }
        let point = best.0 + step.abs().max(tolerance).copysign(step);
        let trial = (point, function(point));
        if trial.1 <= best.1 {
            *(if point < best.0 { &mut high } else { &mut low }) = best.0;
            third = second;
            second = best;
            best = trial;
        } else {
            *(if point < best.0 { &mut low } else { &mut high }) = point;
            if trial.1 <= second.1 || second.0 == best.0 {
                third = second;
                second = trial;
            } else if trial.1 <= third.1 || third.0 == best.0 || third.0 == second.0 {
                third = trial;
            }
        }
    }
    best
}

/// The lowest point on `[low, high]`, both positive, of a function that may have several dips or
/// flat stretches: a scan in equal ratios, then a refinement around its best point.
pub fn over_scales(function: &mut dyn FnMut(f64) -> f64, low: f64, high: f64) -> Sample {
    let low = low.ln();
    let high = high.ln();
    let count = (2.0 * (high - low)).clamp(8.0, 200.0) as usize;
    let mut best = (low, f64::INFINITY);
    for point in spacing::linear(low, high, count) {
        let value = function(point.exp());
        if value < best.1 {
            best = (point, value);
        }
    }
    let reach = (high - low) / (count - 1) as f64;
    let around = ((best.0 - reach).max(low), (best.0 + reach).min(high));
    let refined = unimodal(&mut |point| function(point.exp()), around.0, around.1, 1e-9);
    let (point, value) = if refined.1 <= best.1 { refined } else { best };
    (point.exp(), value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_minimum_of_x_log_x_in_few_steps() {
        let mut calls = 0;
        let mut function = |x: f64| {
            calls += 1;
            x * x.ln()
        };
        let (point, _) = unimodal(&mut function, 0.01, 3.0, 1e-7);
        assert!((point - (-1.0_f64).exp()).abs() < 1e-6);
        assert!(calls < 25, "{calls} evaluations");
    }

    #[test]
    fn takes_the_deeper_of_two_dips() {
        let dip = |x: f64, at: f64| (-(x / at).ln().powi(2)).exp();
        let (point, _) = over_scales(&mut |x| -dip(x, 1e-4) - 2.0 * dip(x, 1e5), 1e-9, 1e9);
        assert!((point / 1e5 - 1.0).abs() < 1e-6);
    }
}
