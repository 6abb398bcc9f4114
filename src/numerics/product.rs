//! Products of matrices and vectors, which are nearly all the work of the exact solvers.
//!
//! The page is built for size, which neither vectorises loops nor inlines iterator adapters. The
//! loops here are therefore indexed, and spell their vectors out.
#![allow(clippy::needless_range_loop)]

use nalgebra::{DMatrix, DMatrixView};
use wide::f64x2;

/// `left` · `right`.
pub fn product<'a>(left: impl Into<DMatrixView<'a, f64>>, right: impl Into<DMatrixView<'a, f64>>) -> DMatrix<f64> {
    // nalgebra's kernels use the widest vectors of a real processor, but none in WebAssembly.
    if cfg!(target_arch = "wasm32") { by_blocks(left.into(), right.into()) } else { left.into() * right.into() }
}

/// As `f64x2::splat`, which a build for size leaves as a call.
#[inline(always)]
fn both(value: f64) -> f64x2 {
    f64x2::from([value, value])
}

/// Adds `weight` times each of `terms` to the same place in `sums`, which is as long.
pub fn add_scaled(sums: &mut [f64], terms: &[f64], weight: f64) {
    let (pairs, last) = sums.as_chunks_mut();
    let own = &terms.as_chunks().0[..pairs.len()];
    let weights = both(weight);
    for index in 0..pairs.len() {
        pairs[index] = (f64x2::from(pairs[index]) + weights * f64x2::from(own[index])).to_array();
    }
    if let [last] = last {
        *last += weight * terms[terms.len() - 1];
    }
}

/// [`add_scaled`] for four lists of terms at once.
pub fn add_four_scaled(sums: &mut [f64], [a, b, c, d]: [&[f64]; 4], w: [f64; 4]) {
    let (pairs, last) = sums.as_chunks_mut();
    let count = pairs.len();
    if let [last] = last {
        *last += (w[0] * a[2 * count] + w[1] * b[2 * count]) + (w[2] * c[2 * count] + w[3] * d[2 * count]);
    }
    let a = &a.as_chunks().0[..count];
    let b = &b.as_chunks().0[..count];
    let c = &c.as_chunks().0[..count];
    let d = &d.as_chunks().0[..count];
    let wa = both(w[0]);
    let wb = both(w[1]);
    let wc = both(w[2]);
    let wd = both(w[3]);
    for j in 0..count {
        let terms =
            (wa * f64x2::from(a[j]) + wb * f64x2::from(b[j])) + (wc * f64x2::from(c[j]) + wd * f64x2::from(d[j]));
        pairs[j] = (f64x2::from(pairs[j]) + terms).to_array();
    }
}

/// Adds each of `terms` to `sums`, at its own one of `places`.
pub fn add_scattered(sums: &mut [f64], places: &[usize], terms: &[f64]) {
    let places = &places[..terms.len()];
    for index in 0..terms.len() {
        sums[places[index]] += terms[index];
    }
}

/// Divides `values` by their sum, or by `least` if that is more, and gives the divisor.
pub fn normalise(values: &mut [f64], least: f64) -> f64 {
    let mut total = 0.0;
    for index in 0..values.len() {
        total += values[index];
    }
    let total = if total > least { total } else { least };
    let scale = total.recip();
    for index in 0..values.len() {
        values[index] *= scale;
    }
    total
}

/// The rows of `matrix`, or its columns, regrouped so that each step along four of them is contiguous.
fn panels(matrix: &DMatrixView<f64>, of_rows: bool) -> Vec<[f64; 4]> {
    let (count, depth) = if of_rows { matrix.shape() } else { (matrix.ncols(), matrix.nrows()) };
    let mut packed = vec![[0.0; 4]; count.div_ceil(4) * depth];
    for column in 0..matrix.ncols() {
        let entries = matrix.column(column);
        let entries = entries.as_slice();
        for row in 0..entries.len() {
            let (line, step) = if of_rows { (row, column) } else { (column, row) };
            packed[line / 4 * depth + step][line % 4] = entries[row];
        }
    }
    packed
}

/// A block of 4 × 4, column by column, which stays in registers while it is summed.
fn block(rows: &[[f64; 4]], columns: &[[f64; 4]]) -> [[f64x2; 2]; 4] {
    let columns = &columns[..rows.len()];
    let [mut a, mut b, mut c, mut d] = [[f64x2::ZERO; 2]; 4];
    for step in 0..rows.len() {
        let own = &rows[step];
        let other = &columns[step];
        let upper = f64x2::from([own[0], own[1]]);
        let lower = f64x2::from([own[2], own[3]]);
        let wa = both(other[0]);
        let wb = both(other[1]);
        let wc = both(other[2]);
        let wd = both(other[3]);
        a = [a[0] + upper * wa, a[1] + lower * wa];
        b = [b[0] + upper * wb, b[1] + lower * wb];
        c = [c[0] + upper * wc, c[1] + lower * wc];
        d = [d[0] + upper * wd, d[1] + lower * wd];
    }
    [a, b, c, d]
}

fn by_blocks(left: DMatrixView<f64>, right: DMatrixView<f64>) -> DMatrix<f64> {
    let height = left.nrows();
    let depth = left.ncols();
    let width = right.ncols();
    let rows = panels(&left, true);
    let columns = panels(&right, false);
    let mut result = vec![0.0; height * width];
    for across in 0..width.div_ceil(4) {
        for down in 0..height.div_ceil(4) {
            let sums = block(&rows[down * depth..][..depth], &columns[across * depth..]);
            for column in 4 * across..width.min(4 * across + 4) {
                for row in 4 * down..height.min(4 * down + 4) {
                    result[column * height + row] = sums[column % 4][row % 4 / 2].as_array()[row % 2];
                }
            }
        }
    }
    DMatrix::from_vec(height, width, result)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_agree_with_nalgebra_at_every_shape() {
        for (height, depth, width) in [(0, 3, 2), (3, 0, 2), (1, 1, 1), (4, 4, 4), (9, 7, 14)] {
            let matrix = |rows, columns| DMatrix::from_fn(rows, columns, |i, j| ((3 * i + 7 * j * j) % 11) as f64);
            let left = matrix(height, depth);
            let right = matrix(depth, width);
            assert_eq!(by_blocks(left.as_view(), right.as_view()), left * right);
        }
    }
}
