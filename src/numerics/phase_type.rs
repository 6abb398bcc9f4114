//! The time until a dense Markov chain is absorbed.

use std::sync::{Arc, Mutex, PoisonError};

use nalgebra::{DMatrix, DVector};

use super::m_matrix;
use super::product::product;

/// A phase-type distribution. `start` may sum to less than 1: the rest is an atom at 0.
#[derive(Clone, Debug)]
pub struct PhaseType {
    start: DVector<f64>,
    rates: DMatrix<f64>,
    exits: DVector<f64>,
    /// The fastest rate of leaving any phase.
    pace: f64,
    /// For the times 2^k · `BASE_STEP` / pace: where each phase has gone, and its absorbed share.
    doublings: Arc<Mutex<Vec<Doubling>>>,
}

type Doubling = (DMatrix<f64>, DVector<f64>);

const BASE_STEP: f64 = 1.0 / 64.0;
/// Taylor terms that reach rounding error over `BASE_STEP`.
const TERMS: u32 = 8;

impl PhaseType {
    /// From the starting probabilities, the rates between phases (the diagonal is ignored) and the
    /// rates of absorption.
    pub fn new(start: DVector<f64>, mut rates: DMatrix<f64>, exits: DVector<f64>) -> Self {
        rates.fill_diagonal(0.0);
        let pace = (rates.column_sum() + &exits).iter().copied().fold(0.0, f64::max);
        Self { start, rates, exits, pace, doublings: Arc::default() }
    }

    /// The mean.
    pub fn mean(&self) -> f64 {
        self.start.dot(&self.remaining_means(&self.exits).column(0))
    }

    fn remaining_means(&self, exits: &DVector<f64>) -> DMatrix<f64> {
        m_matrix::solve(&self.rates, exits, &DMatrix::from_element(exits.len(), 1, 1.0))
    }

    /// The exponential rate at which the tail finally falls; `None` if there are no phases.
    pub fn decay(&self) -> Option<f64> {
        if self.exits.is_empty() {
            return None;
        }
        // Taking θ from every exit rate leaves all means positive exactly while θ is below the
        // decay rate, and each solve also bounds that rate from both sides (Collatz-Wielandt).
        let mut low = 0.0_f64;
        let mut high = self.pace;
        let mut shift = 0.0;
        for _ in 0..200 {
            let means = self.remaining_means(&self.exits.add_scalar(-shift));
            if means.iter().all(|mean| *mean > 0.0 && mean.is_finite()) {
                low = low.max(shift + 1.0 / means.max());
                high = high.min(shift + 1.0 / means.min());
            } else {
                high = shift;
            }
            if high - low <= 1e-12 * high {
                break;
            }
            shift = low.sqrt() * high.sqrt();
        }
        Some(0.5 * (low + high))
    }

    /// P(T > `level`). Small tails keep their relative accuracy, and later calls reuse the work.
    pub fn tail(&self, level: f64) -> f64 {
        if self.exits.is_empty() {
            return 0.0;
        }
        let steps = (level * self.pace / BASE_STEP).min(1e300);
        let ones = DMatrix::from_element(self.exits.len(), 1, 1.0);
        let mut survival = self.advance(ones, steps.fract() * BASE_STEP);
        let mut doublings = self.doublings.lock().unwrap_or_else(PoisonError::into_inner);
        let mut remaining = steps.floor();
        let mut index = 0;
        while remaining > 0.0 {
            if index == doublings.len() {
                let next = doublings.last().map_or_else(|| self.first_step(), double);
                doublings.push(next);
            }
            if doublings[index].0.max() == 0.0 {
                return 0.0;
            }
            if remaining % 2.0 == 1.0 {
                survival = product(&doublings[index].0, &survival);
            }
            remaining = (remaining / 2.0).floor();
            index += 1;
        }
        self.start.dot(&survival.column(0)).min(1.0)
    }

    fn first_step(&self) -> (DMatrix<f64>, DVector<f64>) {
        let size = self.exits.len();
        let moved = self.advance(DMatrix::identity(size + 1, size + 1), BASE_STEP);
        (moved.view((0, 0), (size, size)).into(), moved.view((0, size), (size, 1)).column(0).into())
    }

    /// e^(generator · events / pace) · `columns`, by uniformization. An extra row in `columns`
    /// stands for the absorbing state.
    fn advance(&self, columns: DMatrix<f64>, events: f64) -> DMatrix<f64> {
        let size = self.exits.len();
        let leaving = self.rates.column_sum() + &self.exits;
        let entry = |i: usize, j: usize| match (i < size, j < size) {
            (true, true) if i == j => self.pace - leaving[i],
            (true, true) => self.rates[(i, j)],
            (true, false) => self.exits[i],
            (false, true) => 0.0,
            (false, false) => self.pace,
        };
        let jump = DMatrix::from_fn(columns.nrows(), columns.nrows(), |i, j| entry(i, j) / self.pace);
        let mut sum = columns.clone();
        for term in (1..=TERMS).rev() {
            sum = product(&jump, &sum) * (events / f64::from(term)) + &columns;
        }
        sum * (-events).exp()
    }
}

fn double((moved, absorbed): &(DMatrix<f64>, DVector<f64>)) -> (DMatrix<f64>, DVector<f64>) {
    let absorbed = moved * absorbed + absorbed;
    let mut moved = product(moved, moved);
    // Squaring doubles the rounding error in each row's sum. The absorbed share is accurate, so
    // while it is small it pins that sum.
    let sums = moved.column_sum();
    for (phase, share) in absorbed.iter().enumerate().filter(|(_, share)| **share < 0.5) {
        moved.row_mut(phase).scale_mut((1.0 - share) / sums[phase]);
    }
    (moved, absorbed)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_stages_twelve_decades_apart() {
        let fast = 1e9;
        let slow = 1e-3;
        let rates = DMatrix::from_row_slice(2, 2, &[0.0, fast, 0.0, 0.0]);
        let law = PhaseType::new(vec![1.0, 0.0].into(), rates, vec![0.0, slow].into());
        assert!((law.mean() / (1.0 / fast + 1.0 / slow) - 1.0).abs() < 1e-14);
        assert!((law.decay().unwrap() / slow - 1.0).abs() < 1e-11);
        for level in [1.0, 1e3, 3e5] {
            let exact = fast / (fast - slow) * (-slow * level).exp();
            assert!((law.tail(level) / exact - 1.0).abs() < 1e-11);
        }
    }
}
