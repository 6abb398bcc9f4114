//! The law of a Markov chain at a given time or step.
//!
//! Everything here adds and multiplies non-negative numbers, so small probabilities keep their digits.

use nalgebra::{DMatrix, DVector};

use super::product::product;

/// Up to this many expected jumps, following the law jump by jump is cheaper than squaring a matrix.
const FEW_JUMPS: f64 = 200.0;

/// Where a chain with these probabilities for one step is after `steps` of them, from the law `start`.
pub fn after_steps(step: &DMatrix<f64>, start: &DVector<f64>, steps: f64) -> DVector<f64> {
    let mut law = start.clone();
    if steps <= FEW_JUMPS {
        for _ in 0..steps as u32 {
            law = step.tr_mul(&law);
        }
        return law;
    }
    let mut power = step.clone();
    let mut remaining = steps;
    loop {
        if remaining % 2.0 == 1.0 {
            law = power.tr_mul(&law);
        }
        remaining = (remaining / 2.0).floor();
        if remaining == 0.0 {
            return law;
        }
        // Squaring doubles the rounding error in a row's sum, which would ruin a stiff chain.
        power = with_unit_rows(product(&power, &power));
    }
}

/// Where a chain with these off-diagonal `rates` is at `time`, from the law `start`: by uniformization.
pub fn at_time(rates: &DMatrix<f64>, start: &DVector<f64>, time: f64) -> DVector<f64> {
    let leaving = rates.column_sum();
    let pace = leaving.max();
    let jumps = pace * time;
    if jumps == 0.0 {
        return start.clone();
    }
    let mut jump = rates / pace;
    jump.set_diagonal(&leaving.map(|own| (pace - own) / pace));
    if jumps <= FEW_JUMPS {
        // The far end of a long chain is first reached after as many jumps as there are states.
        let last = (jumps + 10.0 * jumps.sqrt()) as usize + start.len() + 30;
        let mut term = start * (-jumps).exp();
        let mut law = term.clone();
        for count in 1..=last {
            term = jump.tr_mul(&term) * (jumps / count as f64);
            law += &term;
        }
        return law;
    }
    let pieces = (4.0 * jumps).log2().ceil().exp2();
    let identity = DMatrix::identity(start.len(), start.len());
    let mut piece = identity.clone();
    for count in (1..=14).rev() {
        piece = product(&jump, &piece) * (jumps / pieces / f64::from(count)) + &identity;
    }
    after_steps(&with_unit_rows(piece), start, pieces)
}

fn with_unit_rows(mut matrix: DMatrix<f64>) -> DMatrix<f64> {
    let sums = matrix.column_sum();
    for mut column in matrix.column_iter_mut() {
        column.component_div_assign(&sums);
    }
    matrix
}
