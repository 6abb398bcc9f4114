//! Order statistics. Every sort of numbers goes through here, so the page holds one copy of the algorithm.

/// Sorts in rising order.
pub fn sort(values: &mut [f64]) {
    values.sort_unstable_by(f64::total_cmp);
}

/// The value a `share` of the way through the sorted `values`, rounding down; `None` if there are none.
pub fn quantile(mut values: Vec<f64>, share: f64) -> Option<f64> {
    sort(&mut values);
    values.get((share * values.len().checked_sub(1)? as f64) as usize).copied()
}
