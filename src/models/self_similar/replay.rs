//! A measured trace, replayed through a queue.

use std::ops::Range;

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

/// Steps of a trace, which begin with an empty queue.
pub(crate) type Span = Range<usize>;

/// What a replay of some spans saw.
pub(crate) struct Played {
    pub overflow: Overflow,
    /// They hold every step that was above the level.
    spans: Vec<Span>,
}

/// Adds a step that is above the level, in the busy period that began at `start`.
#[inline(always)]
fn mark(spans: &mut Vec<Span>, start: usize, step: usize) {
    // Near ones are joined, which keeps the list much shorter than the trace.
    match spans.as_mut_slice() {
        [.., last] if start <= last.end + 16 => last.end = step + 1,
        _ => spans.push(start..step + 1),
    }
}

/// How far the share of overflow at a capacity is above `target`, for a search that never goes back below a capacity
/// that failed. More capacity lowers the backlog throughout, so only what overflowed then is played again.
pub(crate) fn excess_over(target: f64, steps: usize, play: impl Fn(&[Span], f64) -> Played) -> impl FnMut(f64) -> f64 {
    let mut spans = Vec::from([Span { start: 0, end: steps }]);
    move |capacity| {
        let played = play(&spans, capacity);
        if played.overflow.share > target {
            spans = played.spans;
        }
        played.overflow.share - target
    }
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
        self.play(&[Span { start: 0, end: self.amounts.len() }], capacity, level).overflow
    }

    pub(crate) fn play(&self, within: &[Span], capacity: f64, level: f64) -> Played {
        let served = capacity * self.bin;
        let mut bins = 0_u32;
        let mut episodes = 0;
        let mut spans = Vec::new();
        for span in within {
            let mut backlog = 0.0_f64;
            let mut start = span.start;
            let mut counted = None;
            for step in span.clone() {
                backlog += self.amounts[step] - served;
                backlog = if backlog > 0.0 { backlog } else { 0.0 };
                if backlog > level {
                    bins += 1;
                    episodes += u32::from(counted.replace(start) != Some(start));
                    mark(&mut spans, start, step);
                }
                start = if backlog > 0.0 { start } else { step + 1 };
            }
        }
        Played { overflow: Overflow { share: f64::from(bins) / self.amounts.len().max(1) as f64, episodes }, spans }
    }

    /// The least capacity, not below the mean rate, with at most `target` of the bins above `level`.
    pub fn capacity_for(&self, level: f64, target: f64) -> f64 {
        let mean = self.amounts.iter().sum::<f64>() / self.amounts.len().max(1) as f64 / self.bin;
        let peak = self.amounts.iter().copied().fold(0.0, f64::max) / self.bin * (1.0 + 1e-12);
        let mut excess = excess_over(target, self.amounts.len(), |spans, capacity| self.play(spans, capacity, level));
        let at_mean = excess(mean);
        if at_mean <= 0.0 {
            mean
        } else {
            root::Bracket::new((mean, at_mean), (peak, -target), 1e-7).close(&mut excess)
        }
    }
}

/// The share of time that the backlog is above `level`, for packets given as (seconds from the first, size).
/// A step runs from one packet to the next.
pub(crate) fn play_packets(packets: &[(f64, f64)], within: &[Span], capacity: f64, level: f64) -> Played {
    let mut sent_above = 0.0;
    let mut episodes = 0;
    let mut spans = Vec::new();
    for span in within {
        let mut backlog = 0.0_f64;
        let mut start = span.start;
        let mut counted = None;
        for step in span.clone() {
            let (time, size) = packets[step];
            let served = capacity * (packets[step + 1].0 - time);
            backlog += size;
            if backlog > level {
                sent_above += served.min(backlog - level);
                episodes += u32::from(counted.replace(start) != Some(start));
                mark(&mut spans, start, step);
            }
            backlog = if backlog > served { backlog - served } else { 0.0 };
            start = if backlog > 0.0 { start } else { step + 1 };
        }
    }
    let could_send = capacity * packets.last().map_or(0.0, |last| last.0);
    let share = if could_send > 0.0 { (sent_above / could_send).min(1.0) } else { 0.0 };
    Played { overflow: Overflow { share, episodes }, spans }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::random::Random;

    #[test]
    fn playing_only_what_overflowed_before_gives_the_share_of_the_whole() {
        let random = &mut Random::new(1, 0);
        let amounts: Vec<f64> = (0..5001).map(|_| random.exponential(1.0)).collect();
        let packets: Vec<_> = (0..).zip(&amounts).map(|(time, size)| (f64::from(time), *size)).collect();
        let bins = Replay { amounts: &amounts[..5000], bin: 1.0 };
        let in_bins = |spans: &[Span], capacity: f64| bins.play(spans, capacity, 3.0 * capacity);
        let by_packet = |spans: &[Span], capacity: f64| play_packets(&packets, spans, capacity, 3.0 * capacity);
        for play in [&in_bins as &dyn Fn(&[Span], f64) -> Played, &by_packet] {
            let mut narrowing = excess_over(0.0, 5000, play);
            for capacity in [1.0, 1.1, 9.0, 1.3, 1.6, 1.9] {
                let whole = excess_over(0.0, 5000, play)(capacity);
                assert_eq!((narrowing(capacity), whole > 0.0), (whole, capacity < 9.0));
            }
        }
    }
}
