//! A channel with many states, each with its own rate.

use nalgebra::{DMatrix, DVector};

use super::simulation::{ObservedBacklog, Stretch, observe};
use crate::models::ModelError;
use crate::models::choice::Choice;
use crate::models::error::{non_negative, within};
use crate::models::queues::is_stable;
use crate::models::queues::markov_chain::Structure;
use crate::models::run::Run;
use crate::numerics::phase_type::PhaseType;
use crate::numerics::random::Random;
use crate::numerics::{fluid, m_matrix};

pub const MAX_STATES: usize = 50;

#[derive(Clone, Debug, PartialEq)]
pub struct MarkovChannel {
    /// The rates of moving between states, with 0 on the diagonal.
    moves: DMatrix<f64>,
    /// In bit/s.
    rates: DVector<f64>,
}

impl MarkovChannel {
    /// The diagonal of `generator` is ignored.
    pub fn new(generator: &[Vec<f64>], rates: Vec<f64>) -> Result<Self, ModelError> {
        let size = rates.len();
        within("states", size as f64, 1.0, MAX_STATES as f64)?;
        for count in generator.iter().map(Vec::len).chain([generator.len()]) {
            within("a side of the generator", count as f64, size as f64, size as f64)?;
        }
        let moves = DMatrix::from_fn(size, size, |from, to| if from == to { 0.0 } else { generator[from][to] });
        moves.iter().chain(&rates).try_for_each(|rate| non_negative("rate", *rate))?;
        Ok(Self { moves, rates: rates.into() })
    }

    /// A state and another that it never leads to, if there are such. The other methods need there to be none.
    pub fn cut_off(&self) -> Option<(usize, usize)> {
        let structure = Structure::of(&self.moves);
        let mut pairs = (0..self.rates.len()).flat_map(|state| [(0, state), (state, 0)]);
        pairs.find(|(from, to)| !structure.leads(*from, *to))
    }

    /// The share of time in each state.
    pub fn law(&self) -> DVector<f64> {
        m_matrix::stationary(&self.moves)
    }

    pub fn mean_rate(&self) -> f64 {
        self.law().dot(&self.rates)
    }

    /// The largest constant source whose backlog tail falls as e^(−θx) or faster.
    ///
    /// The largest eigenvalue of Q − θ·diag(rates) is tiny beside Q for small θ, and an eigensolver would lose it. It
    /// is minus the rate at which the chain dies out when each state kills it at θ times its rate.
    pub fn effective_capacity(&self, theta: f64) -> f64 {
        let mean = self.mean_rate();
        if theta * mean < 1e-100 {
            return mean;
        }
        let killed = PhaseType::new(self.law(), self.moves.clone(), &self.rates * theta);
        killed.decay().map_or(mean, |decay| (decay / theta).min(mean))
    }

    pub fn backlog(&self, source: f64) -> Result<PhaseType, ModelError> {
        non_negative("source", source)?;
        if source > self.rates.min() && !is_stable(source, self.mean_rate()) {
            return Err(ModelError::Unstable);
        }
        Ok(fluid::backlog(&self.moves, &self.rates.iter().map(|rate| source - rate).collect::<Vec<_>>())?)
    }

    /// A generous guess at how long the backlog remembers its past.
    fn memory(&self, source: f64, law: &DVector<f64>) -> f64 {
        // The longest mean time to reach the likeliest state bounds how long the channel itself remembers.
        let home = law.imax();
        let size = self.rates.len() - 1;
        let away = self.moves.clone().remove_row(home);
        let times = m_matrix::solve(
            &away.clone().remove_column(home),
            &away.column(home).into(),
            &DMatrix::from_element(size, 1, 1.0),
        );
        let own = times.iter().copied().fold(0.0, f64::max);
        let mean = self.mean_rate();
        let variance = law.dot(&self.rates.map(|rate| (rate - mean).powi(2)));
        own * (1.0 + if source > self.rates.min() { variance / (mean - source).powi(2) } else { 0.0 })
    }

    /// One replication of about so many `jumps`.
    pub fn simulate(
        &self,
        source: f64,
        levels: &[f64],
        jumps: u32,
        random: &mut Random,
    ) -> Result<ObservedBacklog, ModelError> {
        Ok(observe(self.run(source, jumps)?, levels, self.stretches(source, random)))
    }

    pub(super) fn run(&self, source: f64, jumps: u32) -> Result<Run, ModelError> {
        // First, because an overload is no reason not to watch.
        if self.rates.len() == 1 {
            return Err(ModelError::NoTraffic);
        }
        if !is_stable(source, self.mean_rate()) {
            return Err(ModelError::Unstable);
        }
        let law = self.law();
        Run::new(jumps, law.dot(&self.moves.column_sum()), self.memory(source, &law))
    }

    pub(super) fn stretches(&self, source: f64, random: &mut Random) -> impl FnMut() -> Stretch {
        let onward: Vec<_> = self.moves.row_iter().map(|row| Choice::new(row.iter().copied())).collect();
        let mut state = self.law().imax();
        move || {
            state = onward[state].draw(random);
            (source - self.rates[state], random.gap(onward[state].total), self.rates[state] > 0.0)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::models::coverage::assert_covers;

    #[test]
    fn the_intervals_cover_the_exact_backlog() {
        let generator = [vec![0.0, 40.0, 0.0], vec![20.0, 0.0, 30.0], vec![0.0, 25.0, 0.0]];
        let channel = MarkovChannel::new(&generator, vec![0.0, 2e5, 6e5]).unwrap();
        let exact = channel.backlog(2e5).unwrap();
        assert_covers(&[exact.mean(), exact.tail(5000.0)], |random| {
            let seen = channel.simulate(2e5, &[5000.0], 20_000, random).unwrap();
            vec![seen.mean, seen.tails[0]]
        });
    }
}
