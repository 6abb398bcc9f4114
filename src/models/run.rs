//! What the simulators share: the length of a replication, and the time spent above given levels.

use super::ModelError;
use crate::numerics::interval::Ratio;

/// The span of one replication. Only what happens after `warm_up` is counted.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    pub warm_up: f64,
    pub end: f64,
    /// About how many events it has.
    events: f64,
}

impl Run {
    /// For watching: it counts nothing, and goes on until the watcher has seen enough.
    pub const ENDLESS: Self = Self { warm_up: f64::MAX, end: f64::MAX, events: 0.0 };

    /// A run of about `events` events at `rate`, lengthened (at most tenfold) until it spans many
    /// times the `memory` of the system, so that the empty start leaves no trace.
    pub fn new(events: u32, rate: f64, memory: f64) -> Result<Self, ModelError> {
        let usual = f64::from(events) / rate;
        if !(usual > 0.0 && usual < 1e200) {
            return Err(ModelError::NoTraffic);
        }
        let end = usual.max(20.0 * memory);
        if end > 10.0 * usual {
            return Err(ModelError::TooSlowToSimulate);
        }
        Ok(Self { warm_up: (0.05 * end).max(5.0 * memory), end, events: end * rate })
    }

    /// The same run, if its clock keeps five digits of a time as short as `shortest`.
    pub fn resolving(self, shortest: f64) -> Result<Self, ModelError> {
        if shortest > 1e-11 * self.end { Ok(self) } else { Err(ModelError::TooFarApart) }
    }

    /// How much of the time from `from` to `to` is counted.
    #[inline]
    pub fn overlap(&self, from: f64, to: f64) -> f64 {
        (to.min(self.end) - from.max(self.warm_up)).max(0.0)
    }

    /// An integral or a count over the counted time, for each second of it.
    pub fn average(&self, total: f64) -> Ratio {
        Ratio::of_mean(total / (self.end - self.warm_up), self.events)
    }
}

/// The share of time that a backlog spends above each of several levels.
pub struct Exceedance<'a> {
    levels: &'a [f64],
    lowest: f64,
    above: Vec<f64>,
    area: f64,
    time: f64,
    stretches: f64,
}

impl<'a> Exceedance<'a> {
    pub fn new(levels: &'a [f64]) -> Self {
        let lowest = levels.iter().copied().fold(f64::INFINITY, f64::min);
        Self { levels, lowest, above: vec![0.0; levels.len()], area: 0.0, time: 0.0, stretches: 0.0 }
    }

    /// Records a stretch at a constant backlog.
    #[inline]
    pub fn hold(&mut self, backlog: f64, duration: f64) {
        self.count(duration, backlog * duration);
        if backlog > self.lowest {
            for (above, level) in self.above.iter_mut().zip(self.levels) {
                *above += if backlog > *level { duration } else { 0.0 };
            }
        }
    }

    /// Records a stretch in which fluid changes at `drift`, stopping at empty; gives the new backlog.
    #[inline]
    pub fn flow(&mut self, backlog: f64, drift: f64, duration: f64) -> f64 {
        if drift == 0.0 {
            self.hold(backlog, duration);
            return backlog;
        }
        let after = (backlog + drift * duration).max(0.0);
        let top = backlog.max(after);
        let slowness = drift.abs().recip();
        let moving = duration.min(top * slowness);
        self.count(duration, 0.5 * (backlog + after) * moving);
        if top > self.lowest {
            for (above, level) in self.above.iter_mut().zip(self.levels) {
                *above += ((top - level) * slowness).clamp(0.0, moving);
            }
        }
        after
    }

    #[inline]
    fn count(&mut self, duration: f64, area: f64) {
        self.time += duration;
        self.area += area;
        self.stretches += 1.0;
    }

    /// Forgets what was recorded, at the end of the warm-up.
    pub fn restart(&mut self) {
        *self = Self::new(self.levels);
    }

    pub fn tails(&self) -> Vec<Ratio> {
        self.above.iter().map(|above| self.time_average(*above)).collect()
    }

    pub fn mean(&self) -> Ratio {
        self.time_average(self.area)
    }

    fn time_average(&self, integral: f64) -> Ratio {
        if self.time > 0.0 { Ratio::of_mean(integral / self.time, self.stretches) } else { Ratio::default() }
    }
}
