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

/// As `copy_from_slice`, for the first of `terms`. In WebAssembly that is a call into the browser, which takes longer
/// than a short copy does.
pub fn copy(target: &mut [f64], terms: &[f64]) {
    let length = target.len();
    let (pairs, last) = target.as_chunks_mut();
    let own = &terms.as_chunks().0[..pairs.len()];
    for index in 0..pairs.len() {
        // Adding 0 keeps the compiler from making the same call of this loop.
        pairs[index] = (f64x2::from(own[index]) + f64x2::ZERO).to_array();
    }
    if let [last] = last {
        *last = terms[length - 1];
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

/// Four rows or four columns of a block, as pairs.
pub type Tile = [[f64x2; 2]; 4];

#[inline(always)]
pub fn pairs(four: &[f64; 4]) -> [f64x2; 2] {
    [f64x2::from([four[0], four[1]]), f64x2::from([four[2], four[3]])]
}

#[inline(always)]
pub fn four([first, second]: [f64x2; 2]) -> [f64; 4] {
    let [[a, b], [c, d]] = [first.to_array(), second.to_array()];
    [a, b, c, d]
}

/// Adds to each line of `tile` the sum, over the steps, of `terms` times that line's own one of `weights`. The tile
/// stays in registers meanwhile.
#[inline(always)]
pub fn accumulate(tile: Tile, terms: &[[f64; 4]], weights: &[[f64; 4]]) -> Tile {
    let weights = &weights[..terms.len()];
    let [mut a, mut b, mut c, mut d] = tile;
    let mut step = 0;
    while step < terms.len() {
        let [upper, lower] = pairs(&terms[step]);
        let own = &weights[step];
        let weight = both(own[0]);
        a = [a[0] + upper * weight, a[1] + lower * weight];
        let weight = both(own[1]);
        b = [b[0] + upper * weight, b[1] + lower * weight];
        let weight = both(own[2]);
        c = [c[0] + upper * weight, c[1] + lower * weight];
        let weight = both(own[3]);
        d = [d[0] + upper * weight, d[1] + lower * weight];
        step += 1;
    }
    [a, b, c, d]
}

/// The rows of `matrix`, regrouped so that each step along four of them is contiguous.
fn row_panels(matrix: &DMatrixView<f64>) -> Vec<[f64; 4]> {
    let depth = matrix.ncols();
    let mut packed = vec![[0.0; 4]; matrix.nrows().div_ceil(4) * depth];
    let panels = &mut packed[..];
    for step in 0..depth {
        let column = matrix.column(step);
        let (fours, rest) = column.as_slice().as_chunks();
        for panel in 0..fours.len() {
            panels[panel * depth + step] = fours[panel];
        }
        if !rest.is_empty() {
            panels[fours.len() * depth + step][..rest.len()].copy_from_slice(rest);
        }
    }
    packed
}

fn by_blocks(left: DMatrixView<f64>, right: DMatrixView<f64>) -> DMatrix<f64> {
    let (height, depth) = left.shape();
    let width = right.ncols();
    let rows = row_panels(&left);
    let rows = &rows[..];
    let mut result = vec![0.0; height * width];
    let mut unwritten = &mut result[..];
    // Four columns of `right` side by side, and the four of the result, each padded to whole tiles.
    let weights = &mut vec![[0.0; 4]; depth][..];
    let tiles = height.div_ceil(4);
    let strip = &mut vec![[0.0; 4]; 4 * tiles][..];
    for first in (0..width).step_by(4) {
        let count = (width - first).min(4);
        for offset in 0..count {
            let column = right.column(first + offset);
            let column = &column.as_slice()[..depth];
            for step in 0..depth {
                weights[step][offset] = column[step];
            }
        }
        for tile in 0..tiles {
            let [a, b, c, d] = accumulate([[f64x2::ZERO; 2]; 4], &rows[tile * depth..][..depth], weights);
            strip[tile] = four(a);
            strip[tiles + tile] = four(b);
            strip[2 * tiles + tile] = four(c);
            strip[3 * tiles + tile] = four(d);
        }
        for offset in 0..count {
            let column;
            (column, unwritten) = unwritten.split_at_mut(height);
            copy(column, strip.as_flattened().split_at(4 * tiles * offset).1);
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
