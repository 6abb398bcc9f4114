//! Linear systems of absorbing Markov chains, solved without subtraction.

use nalgebra::{DMatrix, DVector};

use super::product::{add_scaled, product};

/// Solves (D − N)·X = B for X, where N is `rates` without its diagonal and D is the diagonal that
/// makes each row of D − N sum to its entry of `exits`.
///
/// With nothing negative in the data, every step adds or multiplies non-negative numbers (the
/// Grassmann-Taksar-Heyman idea), so tiny entries keep their digits. The states are halved
/// recursively, which turns the work into matrix products.
pub fn solve(rates: &DMatrix<f64>, exits: &DVector<f64>, right: &DMatrix<f64>) -> DMatrix<f64> {
    let (size, width) = right.shape();
    if size <= 8 {
        return solve_small(rates.clone(), exits.clone(), right.clone());
    }
    let top = size / 2;
    let rest = size - size / 2;
    let across = rates.view((0, top), (top, rest));
    let mut wide = DMatrix::zeros(top, rest + 1 + width);
    wide.columns_mut(0, rest).copy_from(&across);
    wide.column_mut(rest).copy_from(&exits.rows(0, top));
    wide.columns_mut(rest + 1, width).copy_from(&right.rows(0, top));
    let leaving = exits.rows(0, top) + across.column_sum();
    let first = solve(&rates.view((0, 0), (top, top)).into(), &leaving, &wide);
    let via_top = product(rates.view((top, 0), (rest, top)), &first);
    let second = solve(
        &(rates.view((top, top), (rest, rest)) + via_top.columns(0, rest)),
        &(exits.rows(top, rest) + via_top.column(rest)),
        &(right.rows(top, rest) + via_top.columns(rest + 1, width)),
    );
    let upper = product(first.columns(0, rest), &second) + first.columns(rest + 1, width);
    let mut solution = DMatrix::zeros(size, width);
    solution.rows_mut(0, top).copy_from(&upper);
    solution.rows_mut(top, rest).copy_from(&second);
    solution
}

fn solve_small(mut rates: DMatrix<f64>, mut exits: DVector<f64>, right: DMatrix<f64>) -> DMatrix<f64> {
    let size = exits.len();
    // Transposed, each state's row of the right-hand side is contiguous.
    let mut solution = right.transpose();
    for k in 0..size {
        let pivot = exits[k] + (k + 1..size).map(|j| rates[(k, j)]).sum::<f64>();
        (k + 1..size).for_each(|j| rates[(k, j)] /= pivot);
        exits[k] /= pivot;
        solution.column_mut(k).unscale_mut(pivot);
        for i in k + 1..size {
            let rate = rates[(i, k)];
            (k + 1..size).for_each(|j| rates[(i, j)] += rate * rates[(k, j)]);
            exits[i] += rate * exits[k];
            add_column(&mut solution, i, k, rate);
        }
    }
    for k in (0..size).rev() {
        (k + 1..size).for_each(|j| add_column(&mut solution, k, j, rates[(k, j)]));
    }
    solution.transpose()
}

fn add_column(matrix: &mut DMatrix<f64>, to: usize, from: usize, weight: f64) {
    let (mut to, from) = matrix.columns_range_pair_mut(to, from);
    add_scaled(to.as_mut_slice(), from.as_slice(), weight);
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
                (0..k).for_each(|i| rates[(i, j)] += rates[(i, k)] * share);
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
