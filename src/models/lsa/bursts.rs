//! Arrivals that come in bursts: a Poisson process whose rate switches between two values.

use nalgebra::{DMatrix, DVector};

use super::{Cell, Level, Solution};
use crate::models::ModelError;
use crate::models::error::{positive, within};
use crate::numerics::m_matrix;

/// The mean arrival rate stays that of the cell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bursts {
    /// The rate in a burst, over the mean rate.
    pub factor: f64,
    /// Of the time.
    pub share: f64,
    pub mean_length: f64,
}

/// The phases are: up and calm, up in a burst, down and calm, down in a burst.
pub const PHASES: usize = 4;

pub fn is_up(phase: usize) -> bool {
    phase < 2
}

/// The rates of the chain's phases.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Phases {
    pub arrivals: [f64; PHASES],
    /// From the phase of a row to that of a column.
    pub moves: [[f64; PHASES]; PHASES],
}

impl Bursts {
    pub const NONE: Self = Self { factor: 1.0, share: 0.5, mean_length: 1.0 };

    pub fn check(&self) -> Result<(), ModelError> {
        within("share", self.share, 1e-12, 1.0 - 1e-12)?;
        within("factor", self.factor * self.share, 0.0, 1.0 + 1e-12)?;
        positive("mean_length", self.mean_length)
    }

    pub fn are_none(&self) -> bool {
        self.factor == 1.0
    }

    /// The arrival rates over their mean: while calm, and in a burst.
    pub fn factors(&self) -> [f64; 2] {
        [(1.0 - self.share * self.factor).max(0.0) / (1.0 - self.share), self.factor]
    }

    /// The rates at which a calm ends, and a burst.
    pub fn switching(&self) -> [f64; 2] {
        [self.share / (1.0 - self.share), 1.0].map(|rate| rate / self.mean_length)
    }
}

impl Phases {
    pub fn of(cell: &Cell, bursts: &Bursts) -> Self {
        let (failure, repair) = cell.outage_rates();
        let mut moves = [[0.0; PHASES]; PHASES];
        for (phase, row) in moves.iter_mut().enumerate() {
            row[phase ^ 1] = if bursts.are_none() { 0.0 } else { bursts.switching()[phase % 2] };
            row[phase ^ 2] = if is_up(phase) { failure } else { repair };
        }
        Self { arrivals: std::array::from_fn(|phase| cell.arrival_rate * bursts.factors()[phase % 2]), moves }
    }
}

impl Cell {
    /// The stationary law by customers and phase. The levels are folded away from the top, without subtraction.
    fn phase_law(&self, phases: &Phases) -> Vec<[f64; PHASES]> {
        let moves = DMatrix::from_fn(PHASES, PHASES, |from, to| phases.moves[from][to]);
        let arrivals = DMatrix::from_diagonal(&DVector::from_column_slice(&phases.arrivals));
        let services = DVector::from_fn(PHASES, |phase, _| if is_up(phase) { self.service_rate } else { 0.0 });
        // The moves between phases within a level, with the excursions above it.
        let mut folded = moves.clone();
        // For each level from the top: the time in each of its phases, for a unit of time in each phase below.
        let mut ratios = Vec::new();
        for _ in 0..self.capacity {
            let ratio = &arrivals * m_matrix::solve(&folded, &services, &DMatrix::identity(PHASES, PHASES));
            folded = &moves + &ratio * DMatrix::from_diagonal(&services);
            ratios.push(ratio);
        }
        // Each level is kept as shares of its own total, with that total's logarithm beside it.
        let mut scaled = vec![(m_matrix::stationary(&folded), 0.0)];
        for (below, ratio) in ratios.iter().rev().enumerate() {
            let level = ratio.tr_mul(&scaled[below].0);
            let total = level.sum();
            scaled.push((level / total, scaled[below].1 + total.ln()));
        }
        let peak = scaled.iter().map(|entry| entry.1).fold(f64::MIN, f64::max);
        let total: f64 = scaled.iter().map(|entry| (entry.1 - peak).exp()).sum();
        scaled
            .iter()
            .map(|(shares, log)| std::array::from_fn(|phase| shares[phase] * (log - peak).exp() / total))
            .collect()
    }

    /// As [`Self::solve`], with `bursts`. Blocking and the delays are as arrivals see them.
    pub(crate) fn solve_bursty(&self, bursts: Bursts) -> Result<Solution, ModelError> {
        if bursts.are_none() {
            return self.solve();
        }
        self.check()?;
        bursts.check()?;
        let phases = Phases::of(self, &bursts);
        let law = self.phase_law(&phases);
        let level = |weights: [f64; 2]| {
            move |own: &[f64; PHASES]| Level {
                up: weights[0] * own[0] + weights[1] * own[1],
                down: weights[0] * own[2] + weights[1] * own[3],
            }
        };
        let met: Vec<Level> = law.iter().map(level(bursts.factors())).collect();
        Ok(Solution { bursts, ..self.solution(law.iter().map(level([1.0; 2])).collect(), met, law.clone()) })
    }
}
