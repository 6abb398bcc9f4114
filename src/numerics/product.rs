//! Products of matrices and vectors, which are nearly all the work of the exact solvers.

use nalgebra::{DMatrix, DMatrixView};
use wide::f64x4;

/// `left` · `right`.
pub fn product<'a>(
    left: impl Into<DMatrixView<'a, f64>>,
    right: impl Into<DMatrixView<'a, f64>>,
) -> DMatrix<f64> {
    // nalgebra's kernels use the widest vectors of a real processor, but none in WebAssembly.
    if cfg!(target_arch = "wasm32") {
        by_blocks(left.into(), right.into())
    } else {
        left.into() * right.into()
    }
}

/// Adds `weight` times each of `terms` to the same place in `sums`, which is as long.
#[inline]
pub fn add_scaled(sums: &mut [f64], terms: &[f64], weight: f64) {
    let ((sums, last_sums), (terms, last_terms)) = (sums.as_chunks_mut(), terms.as_chunks());
    for (sum, term) in sums.iter_mut().zip(terms) {
        *sum = (f64x4::new(*sum) + f64x4::splat(weight) * f64x4::new(*term)).to_array();
    }
    for (sum, term) in last_sums.iter_mut().zip(last_terms) {
        *sum += weight * term;
    }
}

/// `count` lines of `depth` entries, regrouped so that each step along four lines is contiguous.
fn panels(count: usize, depth: usize, entry: impl Fn(usize, usize) -> f64) -> Vec<[f64; 4]> {
    let mut packed = vec![[0.0; 4]; count.div_ceil(4) * depth];
    for line in 0..count {
        for (step, four) in packed[line / 4 * depth..][..depth].iter_mut().enumerate() {
            four[line % 4] = entry(line, step);
        }
    }
    packed
}

/// The product in blocks of 4 × 4, each of which stays in registers.
fn by_blocks(left: DMatrixView<f64>, right: DMatrixView<f64>) -> DMatrix<f64> {
    let (height, depth, width) = (left.nrows(), left.ncols(), right.ncols());
    let rows = panels(height, depth, |row, step| left[(row, step)]);
    let columns = panels(width, depth, |column, step| right[(step, column)]);
    let mut result = vec![0.0; height * width];
    for column in (0..width).step_by(4) {
        for row in (0..height).step_by(4) {
            let [mut a, mut b, mut c, mut d] = [f64x4::ZERO; 4];
            for (own, other) in rows[row / 4 * depth..][..depth]
                .iter()
                .zip(&columns[column / 4 * depth..][..depth])
            {
                let own = f64x4::new(*own);
                (a, b) = (
                    a + own * f64x4::splat(other[0]),
                    b + own * f64x4::splat(other[1]),
                );
                (c, d) = (
                    c + own * f64x4::splat(other[2]),
                    d + own * f64x4::splat(other[3]),
                );
            }
            let filled = 4.min(height - row);
            for (column, sums) in (column..width).zip([a, b, c, d]) {
                for (entry, sum) in result[column * height + row..][..filled]
                    .iter_mut()
                    .zip(sums.to_array())
                {
                    *entry = sum;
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
            let matrix = |rows, columns| {
                DMatrix::from_fn(rows, columns, |i, j| ((3 * i + 7 * j * j) % 11) as f64)
            };
            let (left, right) = (matrix(height, depth), matrix(depth, width));
            assert_eq!(by_blocks(left.as_view(), right.as_view()), left * right);
        }
    }
}
