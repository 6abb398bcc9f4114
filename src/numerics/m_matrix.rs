//! Linear systems of absorbing Markov chains, solved without subtraction.

use nalgebra::{DMatrix, DVector};

use super::blocks::{above, beside, part, plus, row_sums};
use super::product::{add_scaled, product};

/// Solves (D − N)·X = B for X, where N is `rates` without its diagonal and D is the diagonal that
/// makes each row of D − N sum to its entry of `exits`.
///
/// With nothing negative in the data, every step adds or multiplies non-negative numbers (the
/// Grassmann-Taksar-Heyman idea), so tiny entries keep their digits. The states are halved
/// recursively, which turns the work into matrix products.
pub fn solve(rates: &DMatrix<f64>, exits: &DVector<f64>, right: &DMatrix<f64>) -> DMatrix<f64> {
    let (size, width) = right.shape();
    if size <= SMALL {
        return solve_small(rates, exits, right);
    }
    let top = size / 2;
    let rest = size - size / 2;
    let across = part(rates, (0, top), (top, rest));
    let upper_right = part(right, (0, 0), (top, width));
    let wide = beside(top, rest + 1 + width, &[across.as_slice(), &exits.as_slice()[..top], upper_right.as_slice()]);
    let first = solve(&part(rates, (0, 0), (top, top)), &(row_sums(&across) + exits.rows(0, top)), &wide);
    let via_top = product(rates.view((top, 0), (rest, top)), &first);
    let second = solve(
        &plus(part(rates, (top, top), (rest, rest)), &via_top, (0, 0)),
        &(exits.rows(top, rest) + via_top.column(rest)),
        &plus(part(right, (top, 0), (rest, width)), &via_top, (0, rest + 1)),
    );
    above(&plus(product(first.columns(0, rest), &second), &first, (0, rest + 1)), &second)
}

/// The most states that are eliminated one by one.
const SMALL: usize = 8;

/// Inverts the matrix, which again takes no subtraction, so that a wide right-hand side costs one product.
#[allow(clippy::needless_range_loop)]
fn solve_small(rates: &DMatrix<f64>, exits: &DVector<f64>, right: &DMatrix<f64>) -> DMatrix<f64> {
    let size = exits.len();
    // Each row holds its rates, its row of the inverse, and its exit.
    let mut rows = [[0.0; 2 * SMALL + 1]; SMALL];
    let entries = rates.as_slice();
    for i in 0..size {
        (0..size).for_each(|j| rows[i][j] = entries[j * size + i]);
        rows[i][SMALL + i] = 1.0;
        rows[i][2 * SMALL] = exits[i];
    }
    for k in 0..size {
        let (done, later) = rows.split_at_mut(k + 1);
        let row = &mut done[k][k + 1..];
        let pivot = row[..SMALL - k - 1].iter().sum::<f64>() + row[2 * SMALL - k - 1];
        row.iter_mut().for_each(|entry| *entry /= pivot);
        for other in &mut later[..size - k - 1] {
            let rate = other[k];
            add_scaled(&mut other[k + 1..], row, rate);
        }
    }
    for k in (0..size).rev() {
        let (earlier, later) = rows.split_at_mut(k + 1);
        for j in k + 1..size {
            let share = earlier[k][j];
            add_scaled(&mut earlier[k][SMALL..], &later[j - k - 1][SMALL..], share);
        }
    }
    let mut inverse = vec![0.0; size * size];
    (0..size * size).for_each(|index| inverse[index] = rows[index % size][SMALL + index / size]);
    product(&DMatrix::from_vec(size, size, inverse), right)
}

/// The stationary distribution of the irreducible chain with these off-diagonal `rates`.
///
/// Probabilities too small for a double come out as 0.
pub fn stationary(rates: &DMatrix<f64>) -> DVector<f64> {
    let size = rates.nrows();
    let mut rates = rates.clone();
    let mut pivots = vec![0.0; size];
    for k in (1..size).rev() {
        pivots[k] = (0..k).map(|j| rates[(k, j)]).sum::<f64>().max(1e-200);
        for j in 0..k {
            let share = rates[(k, j)] / pivots[k];
            if share > 0.0 {
                let (mut to, from) = rates.columns_range_pair_mut(j, k);
                add_scaled(&mut to.as_mut_slice()[..k], &from.as_slice()[..k], share);
            }
        }
    }
    let mut law = DVector::zeros(size);
    law[0] = 1.0;
    for k in 1..size {
        law[k] = (0..k).map(|i| law[i] * rates[(i, k)]).sum::<f64>() / pivots[k];
        law /= law.sum();
    }
    law
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::random::Random;

    #[test]
    fn agrees_with_lu_decomposition() {
        let random = &mut Random::new(1, 0);
        let rates = DMatrix::from_fn(45, 45, |_, _| random.uniform());
        let exits = DVector::from_fn(45, |_, _| random.uniform());
        let right = DMatrix::from_fn(45, 3, |_, _| random.uniform());
        let matrix = DMatrix::from_diagonal(&(rates.column_sum() + &exits)) - &rates;
        let expected = matrix.lu().solve(&right).unwrap();
        assert!((solve(&rates, &exits, &right) - expected).amax() < 1e-11);
    }

    #[test]
    fn a_birth_death_chain_is_geometric_down_to_tiny_probabilities() {
        let rate = |i, j| {
            if j == i + 1 { 1e-5 } else { f64::from(u8::from(i == j + 1)) }
        };
        let law = stationary(&DMatrix::from_fn(41, 41, rate));
        assert!((law[40] / law[0] / 1e-200 - 1.0).abs() < 1e-12);
    }
}
