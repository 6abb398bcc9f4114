//! Bracketed root finding.

/// An interval that holds the point where a function turns from ≤ 0 to > 0, narrowed step by step.
///
/// The caller evaluates the function, so it can pause between steps. This is Chandrupatla's
/// method: inverse quadratic interpolation where that is safe, bisection elsewhere. Infinite
/// values, jumps and plateaus only cost speed.
#[derive(Clone, Debug)]
pub struct Bracket {
    newest: (f64, f64),
    opposite: (f64, f64),
    share: f64,
    tolerance: f64,
    steps: u32,
}

const MAX_STEPS: u32 = 200;

impl Bracket {
    /// Takes two (point, value) pairs, of which exactly one has a value ≤ 0, and the relative
    /// width at which to stop.
    pub fn new(a: (f64, f64), b: (f64, f64), tolerance: f64) -> Self {
        let secant = a.1 / (a.1 - b.1);
        let share = if secant > 0.0 && secant < 1.0 { secant } else { 0.5 };
        Self { newest: a, opposite: b, share, tolerance, steps: 0 }
    }

    /// The next point to evaluate, or `None` when the interval is narrow enough.
    pub fn probe(&self) -> Option<f64> {
        let a = self.newest.0;
        let b = self.opposite.0;
        let margin = 0.5 * self.tolerance * a.abs().max(b.abs()) / (b - a).abs();
        (margin < 0.5 && self.steps < MAX_STEPS).then(|| a + self.share.clamp(margin, 1.0 - margin) * (b - a))
    }

    /// Records the function's value at a point inside the interval.
    pub fn record(&mut self, point: f64, value: f64) {
        let (c, fc) = if (value <= 0.0) == (self.newest.1 <= 0.0) {
            self.newest
        } else {
            std::mem::replace(&mut self.opposite, self.newest)
        };
        self.newest = (point, value);
        self.steps += 1;
        let ((a, fa), (b, fb)) = (self.newest, self.opposite);
        let xi = (a - b) / (c - b);
        let phi = (fa - fb) / (fc - fb);
        let interpolated = fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb);
        let safe = phi * phi < xi && (1.0 - phi).powi(2) < 1.0 - xi && interpolated.is_finite();
        self.share = if safe { interpolated } else { 0.5 };
    }

    /// The end where the function is ≤ 0, and its value there.
    pub fn inside(&self) -> (f64, f64) {
        if self.newest.1 <= 0.0 { self.newest } else { self.opposite }
    }

    /// The end where the function is > 0, and its value there.
    pub fn outside(&self) -> (f64, f64) {
        if self.newest.1 <= 0.0 { self.opposite } else { self.newest }
    }

    /// Narrows the interval to the end, and gives the point on the side where the function is ≤ 0.
    pub fn close(mut self, function: &mut dyn FnMut(f64) -> f64) -> f64 {
        while let Some(point) = self.probe() {
            self.record(point, function(point));
        }
        self.inside().0
    }
}

/// The largest positive x, up to `most`, at which the increasing `function` is ≤ 0.
///
/// Steps out from `guess` in growing ratios, so a good guess is cheap and any scale is reached.
/// Gives 0 if the function is positive everywhere.
pub fn largest_within(function: &mut dyn FnMut(f64) -> f64, guess: f64, most: f64, tolerance: f64) -> f64 {
    const LEAST: f64 = 1e-300;
    let start = guess.clamp(LEAST, most.max(LEAST));
    let mut known = (start, function(start));
    let rising = known.1 <= 0.0;
    let mut ratio = 1.1_f64;
    loop {
        let point = if rising { (known.0 * ratio).min(most) } else { (known.0 / ratio).max(LEAST) };
        if point == known.0 {
            return if rising { most } else { 0.0 };
        }
        let next = (point, function(point));
        if (next.1 <= 0.0) != rising {
            if ratio > 100.0 {
                // Bisection over many decades is slow: start again from their middle.
                let middle = known.0.sqrt() * point.sqrt();
                return largest_within(function, middle, known.0.max(point), tolerance);
            }
            return Bracket::new(known, next, tolerance).close(function);
        }
        known = next;
        ratio = (ratio * ratio).min(1e20);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_roots_at_any_scale() {
        for root in [1e-200, 3e-7, 1.0, 2.5, 7e90] {
            let found = largest_within(&mut |x| (x / root).powi(3) - 1.0, 1.0, 1e300, 1e-13);
            assert!((found / root - 1.0).abs() < 1e-12, "{found} for {root}");
        }
    }

    #[test]
    fn reports_the_ends_when_there_is_no_root() {
        assert_eq!(largest_within(&mut |_| -1.0, 1.0, 50.0, 1e-9), 50.0);
        assert_eq!(largest_within(&mut |_| 1.0, 1.0, 50.0, 1e-9), 0.0);
    }

    #[test]
    fn closes_on_a_jump_from_the_inside() {
        let mut step = |x: f64| if x <= 0.3 { -1.0 } else { f64::INFINITY };
        let found = Bracket::new((0.0, -1.0), (1.0, f64::INFINITY), 1e-12).close(&mut step);
        assert!(found <= 0.3 && found > 0.3 - 1e-11);
    }
}
