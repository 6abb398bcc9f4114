//! Copies and sums of parts of matrices, a column at a time. nalgebra's own go entry by entry, which in the page's
//! build takes nearly as long as the products do.

use nalgebra::{DMatrix, DVector};

use super::product::{add_scaled, copy};

/// The place of a first entry, or a shape: rows, then columns.
type Pair = (usize, usize);

/// Calls `each` with every column of a part of `target`, and the entries of `source` from the same column of its
/// part onwards.
#[inline(always)]
fn each_column(
    target: &mut DMatrix<f64>,
    top: usize,
    source: &DMatrix<f64>,
    from: Pair,
    height: usize,
    each: fn(&mut [f64], &[f64]),
) {
    let (stride, width) = target.shape();
    let source_stride = source.nrows();
    let target = target.as_mut_slice();
    let source = source.as_slice();
    let mut to = top;
    let mut from = from.1 * source_stride + from.0;
    for _ in 0..if height > 0 { width } else { 0 } {
        each(&mut target[to..to + height], &source[from..from + height]);
        to += stride;
        from += source_stride;
    }
}

fn zeros((height, width): Pair) -> DMatrix<f64> {
    DMatrix::from_vec(height, width, vec![0.0; height * width])
}

pub fn part(matrix: &DMatrix<f64>, from: Pair, shape: Pair) -> DMatrix<f64> {
    let mut part = zeros(shape);
    each_column(&mut part, 0, matrix, from, shape.0, copy);
    part
}

/// `sum`, with the part of `matrix` that begins at this place added to it.
pub fn plus(mut sum: DMatrix<f64>, matrix: &DMatrix<f64>, from: Pair) -> DMatrix<f64> {
    let height = sum.nrows();
    each_column(&mut sum, 0, matrix, from, height, |sums, terms| add_scaled(sums, terms, 1.0));
    sum
}

/// Side by side. Each holds whole columns of this height.
pub fn beside(height: usize, width: usize, parts: &[&[f64]]) -> DMatrix<f64> {
    DMatrix::from_vec(height, width, parts.concat())
}

pub fn above(upper: &DMatrix<f64>, lower: &DMatrix<f64>) -> DMatrix<f64> {
    let mut both = zeros((upper.nrows() + lower.nrows(), upper.ncols()));
    each_column(&mut both, 0, upper, (0, 0), upper.nrows(), copy);
    each_column(&mut both, upper.nrows(), lower, (0, 0), lower.nrows(), copy);
    both
}

pub fn row_sums(matrix: &DMatrix<f64>) -> DVector<f64> {
    let mut sums = vec![0.0; matrix.nrows()];
    matrix.as_slice().chunks_exact(sums.len().max(1)).for_each(|column| add_scaled(&mut sums, column, 1.0));
    DVector::from_vec(sums)
}

#[allow(clippy::needless_range_loop)]
pub fn divide_rows(matrix: &mut DMatrix<f64>, divisors: &DVector<f64>) {
    let divisors = divisors.as_slice();
    for column in matrix.as_mut_slice().chunks_exact_mut(divisors.len().max(1)) {
        for row in 0..divisors.len() {
            column[row] /= divisors[row];
        }
    }
}
