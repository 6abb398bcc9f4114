//! A measured trace, replayed through a queue.

use crate::models::ModelError;
use crate::models::error::{positive, within};
use crate::numerics::root;

/// The amounts that arrive in successive bins of `bin` seconds.
///
/// ```
/// use headroom::models::self_similar::replay::Replay;
///
/// let replay = Replay { amounts: &[5.0, 0.0, 0.0, 0.0], bin: 1.0 };
/// replay.check()?;
/// // The backlog is 3, 1, 0 and 0.
/// assert_eq!(replay.overflow(2.0, 0.5).share, 0.5);
/// # Ok::<(), headroom::models::ModelError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Replay<'a> {
    pub amounts: &'a [f64],
    pub bin: f64,
}

/// How often a replayed backlog was above a level.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Overflow {
    /// The share of bins that end above it.
    pub share: f64,
    /// The number of separate busy periods that reach it.
    pub episodes: u32,
}

impl Replay<'_> {
    /// Checks the parameters.
    ///
    /// # Errors
    ///
    /// If one is out of range.
    pub fn check(&self) -> Result<(), ModelError> {
        positive("bin", self.bin)?;
        self.amounts.iter().try_for_each(|amount| within("amount", *amount, f64::MIN, f64::MAX))
    }

    /// The backlog of a queue that starts empty and serves `capacity` a second.
    pub fn overflow(&self, capacity: f64, level: f64) -> Overflow {
        let served = capacity * self.bin;
        let mut backlog = 0.0_f64;
        let mut bins = 0_u32;
        let mut episodes = 0;
        let mut reached = false;
        for amount in self.amounts {
            backlog += amount - served;
            backlog = if backlog > 0.0 { backlog } else { 0.0 };
            let above = backlog > level;
            bins += u32::from(above);
            episodes += u32::from(above & !reached);
            reached = (reached | above) & (backlog > 0.0);
        }
        Overflow { share: f64::from(bins) / self.amounts.len().max(1) as f64, episodes }
    }

    /// The least capacity, not below the mean rate, with at most `target` of the bins above `level`.
    pub fn capacity_for(&self, level: f64, target: f64) -> f64 {
        let mean = self.amounts.iter().sum::<f64>() / self.amounts.len().max(1) as f64 / self.bin;
        let peak = self.amounts.iter().copied().fold(0.0, f64::max) / self.bin * (1.0 + 1e-12);
        let mut excess = |capacity| self.overflow(capacity, level).share - target;
        let at_mean = excess(mean);
        if at_mean <= 0.0 {
            mean
        } else {
            root::Bracket::new((mean, at_mean), (peak, -target), 1e-7).close(&mut excess)
        }
    }
}

/// The share of time that the backlog is above `level`, for packets given as (seconds from the first, size).
pub(crate) fn packet_overflow(packets: &[(f64, f64)], capacity: f64, level: f64) -> Overflow {
    let mut backlog = 0.0_f64;
    let mut sent_above = 0.0;
    let mut episodes = 0;
    let mut reached = false;
    for pair in packets.windows(2) {
        let served = capacity * (pair[1].0 - pair[0].0);
        backlog += pair[0].1;
        let above = backlog > level;
        sent_above += if above { served.min(backlog - level) } else { 0.0 };
        backlog = if backlog > served { backlog - served } else { 0.0 };
        episodes += u32::from(above & !reached);
        reached = (reached | above) & (backlog > 0.0);
    }
    let could_send = capacity * packets.last().map_or(0.0, |last| last.0);
    Overflow { share: if could_send > 0.0 { (sent_above / could_send).min(1.0) } else { 0.0 }, episodes }
}
