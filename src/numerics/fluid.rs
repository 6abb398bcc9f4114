//! The stationary backlog of a fluid queue driven by any Markov chain.
//!
//! The backlog has the law of the highest point that the net input reaches in reversed time, which
//! is a phase-type distribution. Its parameters come from a Riccati equation, solved here by
//! doubling. No step subtracts, so the method holds where a sum over eigenvectors loses every digit.

use nalgebra::{DMatrix, DVector};

use super::blocks::{beside, divide_rows, part, plus, row_sums};
use super::m_matrix;
use super::phase_type::PhaseType;
use super::product::product;

/// Why a fluid queue has no stationary backlog.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FluidError {
    #[error("the generator must be square, with one finite drift a state and no negative rate")]
    Malformed,
    #[error("the mean drift is not negative, so the backlog grows without bound")]
    Unstable,
    #[error("the queue is too close to instability for the solver to converge")]
    NotConverged,
}

/// A drift this small beside the largest is rounding error, and counts as zero.
const ZERO_DRIFT: f64 = 1e-14;
const MAX_DOUBLINGS: u32 = 160;

/// The backlog's distribution, when the backlog changes at `drifts[i]` in state i of the
/// irreducible chain with this `generator` (whose diagonal is ignored). O(states³) time.
pub fn backlog(generator: &DMatrix<f64>, drifts: &[f64]) -> Result<PhaseType, FluidError> {
    let mut rates = generator.clone();
    rates.fill_diagonal(0.0);
    let finite = rates.iter().chain(drifts).all(|entry| entry.is_finite());
    if drifts.is_empty() || rates.shape() != (drifts.len(), drifts.len()) || !finite || rates.min() < 0.0 {
        return Err(FluidError::Malformed);
    }
    let law = m_matrix::stationary(&rates);
    let threshold = ZERO_DRIFT * drifts.iter().fold(0.0, |most, drift| drift.abs().max(most));
    // States too rare for a double cannot be reversed, and contribute nothing.
    let states = |wanted: &dyn Fn(f64) -> bool| -> Vec<usize> {
        (0..drifts.len()).filter(|&i| law[i] > 1e-305 && wanted(drifts[i])).collect()
    };
    let mut moving = states(&|drift| drift > threshold);
    let rising = moving.len();
    if rising == 0 {
        return Ok(PhaseType::new(DVector::zeros(0), DMatrix::zeros(0, 0), DVector::zeros(0)));
    }
    moving.extend(states(&|drift| drift < -threshold));
    let falling = moving.len() - rising;
    if moving.iter().map(|&i| law[i] * drifts[i]).sum::<f64>() >= 0.0 {
        return Err(FluidError::Unstable);
    }

    let reversed = |from: &[usize], to: &[usize]| {
        DMatrix::from_fn(from.len(), to.len(), |i, j| rates[(to[j], from[i])] * (law[to[j]] / law[from[i]]))
    };
    let mass = |states: &[usize]| DVector::from_fn(states.len(), |i, _| law[states[i]]);
    // Time in a state of zero drift does not move the level, so those states are skipped over.
    let still = states(&|drift| drift.abs() <= threshold);
    let leave = reversed(&still, &moving);
    let resume = m_matrix::solve(&reversed(&still, &still), &leave.column_sum(), &leave);
    let mut per_level = reversed(&moving, &moving) + product(&reversed(&moving, &still), &resume);
    let start = mass(&moving) + resume.tr_mul(&mass(&still));
    per_level.fill_diagonal(0.0);
    for (row, &state) in moving.iter().enumerate() {
        per_level.row_mut(row).unscale_mut(drifts[state].abs());
    }

    let (returns, escapes) = returns_from_below(&per_level, rising)?;
    let turns = per_level.view((0, rising), (rising, falling));
    Ok(PhaseType::new(
        start.rows(0, rising) + returns.tr_mul(&start.rows(rising, falling)),
        per_level.view((0, 0), (rising, rising)) + product(turns, &returns),
        turns * escapes,
    ))
}

/// For each falling state: the chance of first climbing back to the present level in each rising
/// state, and the chance of never doing so. The first `rising` states of `rates` rise.
///
/// Think of a slab of levels that lets a path through or turns it back. Stacking a slab on its own
/// copy doubles its depth, until nothing more is turned back.
fn returns_from_below(rates: &DMatrix<f64>, rising: usize) -> Result<(DMatrix<f64>, DVector<f64>), FluidError> {
    let size = rates.nrows();
    let falling = size - rising;
    // The first slab is the Cayley transform (I − hA)⁻¹(I + hA), which is a stochastic matrix.
    let leaving = rates.column_sum();
    let scaled = rates / leaving.max();
    let mut forward = scaled.clone();
    forward.set_diagonal(&(leaving.map(|rate| 1.0 - rate / leaving.max())));
    let slab = m_matrix::solve(&scaled, &DVector::from_element(size, 1.0), &forward);
    let block = |at, shape| part(&slab, at, shape);
    let mut up_through = block((0, 0), (rising, rising));
    let mut up_back = block((0, rising), (rising, falling));
    let mut down_back = block((rising, 0), (falling, rising));
    let mut down_through = block((rising, rising), (falling, falling));

    for _ in 0..MAX_DOUBLINGS {
        // How a path that rises from between the two slabs leaves them, after any bouncing.
        let ways_out = beside(rising, size, &[up_through.as_slice(), product(&up_back, &down_through).as_slice()]);
        let out = m_matrix::solve(&product(&up_back, &down_back), &row_sums(&ways_out), &ways_out);
        let from_below = product(&up_through, &out);
        let from_above = product(&product(&down_through, &down_back), &out);
        up_through = part(&from_below, (0, 0), (rising, rising));
        up_back = plus(up_back, &from_below, (0, rising));
        down_through = plus(product(&down_through, &down_through), &from_above, (0, rising));
        down_back = plus(down_back, &from_above, (0, 0));

        // Doubling also doubles the rounding error in each row's sum, which should be 1.
        make_stochastic(&mut up_through, &mut up_back);
        make_stochastic(&mut down_through, &mut down_back);

        let gained = row_sums(&part(&from_above, (0, 0), (falling, rising)));
        let returned = row_sums(&down_back);
        let escaped = row_sums(&down_through);
        // The next gain is about the square of this one.
        if (0..falling).all(|i| gained[i] <= 1e-11 * returned[i].min(escaped[i])) && up_through.max() < 1e-11 {
            return Ok((down_back, escaped));
        }
    }
    Err(FluidError::NotConverged)
}

/// Scales each row so that the two matrices together sum to 1 along it.
fn make_stochastic(through: &mut DMatrix<f64>, back: &mut DMatrix<f64>) {
    let sums = row_sums(through) + row_sums(back);
    divide_rows(through, &sums);
    divide_rows(back, &sums);
}
