//! Evenly spaced points.

/// `count` points from `from` to `to`, with both ends exact.
pub fn linear(from: f64, to: f64, count: usize) -> Vec<f64> {
    with_ends(from, to, count, |share| from + (to - from) * share)
}

/// `count` points in equal ratios from `from` to `to`, both positive, with both ends exact.
pub fn geometric(from: f64, to: f64, count: usize) -> Vec<f64> {
    let start = from.ln();
    let end = to.ln();
    with_ends(from, to, count, |share| (start + (end - start) * share).exp())
}

/// The distinct whole numbers nearest to ordered `points`.
pub fn whole(mut points: Vec<f64>) -> Vec<f64> {
    points.iter_mut().for_each(|point| *point = point.round() + 0.0);
    points.dedup();
    points
}

fn with_ends(from: f64, to: f64, count: usize, inner: impl Fn(f64) -> f64) -> Vec<f64> {
    let point = |index| match index {
        0 => from,
        _ if index + 1 == count => to,
        _ => inner(index as f64 / (count - 1) as f64),
    };
    (0..count).map(point).collect()
}
