//! Simulators of fluid queues: exact between the jumps of a two-state channel, and stepped on a
//! Rayleigh channel.

use super::{Channel, Multiplexer};
use crate::models::ModelError;
use crate::models::run::{Exceedance, Run};
use crate::numerics::interval::Ratio;
use crate::numerics::random::Random;

/// What a replication saw of the backlog.
#[derive(Clone, Debug)]
pub struct ObservedBacklog {
    /// The share of time above each of the given levels.
    pub tails: Vec<Ratio>,
    pub mean: Ratio,
}

/// A corner of a sample path: the backlog then, and the channel's state from then on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PathPoint {
    pub time: f64,
    pub backlog: f64,
    pub channel_on: bool,
}

/// How many times longer the control step of [`Channel::simulate_rayleigh`] is.
pub const RAYLEIGH_COARSENING: u32 = 4;

/// A stretch of constant drift: the drift, its duration and the channel's state.
pub(super) type Stretch = (f64, f64, bool);

pub(super) fn observe(run: Run, levels: &[f64], mut next: impl FnMut() -> Stretch) -> ObservedBacklog {
    let mut seen = Exceedance::new(levels);
    let mut now = 0.0;
    let mut backlog = 0.0;
    for until in [run.warm_up, run.end] {
        seen.restart();
        while now < until {
            let (drift, duration, _) = next();
            let duration = duration.min(run.end);
            backlog = seen.flow(backlog, drift, duration);
            now += duration;
        }
    }
    ObservedBacklog { tails: seen.tails(), mean: seen.mean() }
}

fn trace(stretches: u32, mut next: impl FnMut() -> Stretch) -> Vec<PathPoint> {
    let mut time = 0.0;
    let mut backlog = 0.0;
    let mut path = Vec::new();
    // The first half is warm-up.
    for index in 0..2 * stretches {
        let (drift, duration, channel_on) = next();
        let after = backlog + drift * duration;
        if index >= stretches && duration.is_finite() {
            path.push(PathPoint { time, backlog, channel_on });
            if backlog > 0.0 && after < 0.0 {
                path.push(PathPoint { time: time - backlog / drift, backlog: 0.0, channel_on });
            }
            time += duration;
        }
        backlog = after.max(0.0);
    }
    path
}

impl Channel {
    fn switching_rate(&self) -> f64 {
        2.0 * self.memory * self.on_probability() * self.off_probability()
    }

    /// The rate of leaving the on state and of leaving the off state.
    fn exit_rates(&self) -> (f64, f64) {
        (self.memory * self.off_probability(), self.memory * self.on_probability())
    }

    /// The variance, per unit time, of the service given over a long time.
    fn variance_rate(&self) -> f64 {
        self.switching_rate() * (self.rate / self.memory).powi(2)
    }

    fn settling_time(&self, source: f64) -> Result<f64, ModelError> {
        self.backlog(source)?;
        Ok(self.memory.recip() + self.variance_rate() / (self.throughput() - source).powi(2))
    }

    pub(super) fn stretches(&self, source: f64, random: &mut Random) -> impl FnMut() -> Stretch {
        let ((fading, recovering), mut on) = (self.exit_rates(), false);
        move || {
            on = !on;
            if on { (source - self.rate, random.gap(fading), on) } else { (source, random.gap(recovering), on) }
        }
    }

    /// One replication of a constant source on this channel, over about `switches` changes of state.
    pub fn simulate(
        &self,
        source: f64,
        levels: &[f64],
        switches: u32,
        random: &mut Random,
    ) -> Result<ObservedBacklog, ModelError> {
        Ok(observe(self.run(source, switches)?, levels, self.stretches(source, random)))
    }

    pub(super) fn run(&self, source: f64, switches: u32) -> Result<Run, ModelError> {
        Run::new(switches, self.switching_rate(), self.settling_time(source)?)
    }

    /// A sample path of the same queue over `switches` changes of state.
    pub fn sample_path(&self, source: f64, switches: u32, random: &mut Random) -> Vec<PathPoint> {
        trace(switches, self.stretches(source, random))
    }

    /// One replication, of about `steps` steps, on the Rayleigh channel that this one stands for:
    /// two Ornstein-Uhlenbeck components, advanced by exact Gaussian steps of 0.01 / κ.
    ///
    /// Gives the backlog, and the backlog when the same path is read [`RAYLEIGH_COARSENING`] times
    /// less often. If the two agree, the step is small enough.
    pub fn simulate_rayleigh(
        &self,
        source: f64,
        levels: &[f64],
        steps: u32,
        random: &mut Random,
    ) -> Result<[ObservedBacklog; 2], ModelError> {
        const STEP: f64 = 0.01;
        let step = STEP / self.memory;
        let run = Run::new(steps, step.recip(), self.settling_time(source)?)?;
        let kept = libm::exp(-STEP);
        let fresh = (-0.5 * libm::expm1(-2.0 * STEP)).sqrt();
        let mut gain = [(); 2].map(|()| 0.5_f64.sqrt() * random.normal());
        let mut seen = [(); 2].map(|()| Exceedance::new(levels));
        let mut backlog = [0.0; 2];
        let stride = f64::from(RAYLEIGH_COARSENING) * step;
        for span in [run.warm_up, run.end - run.warm_up] {
            seen.iter_mut().for_each(Exceedance::restart);
            for _ in 0..(span / stride) as u64 {
                let mut drift = 0.0;
                for _ in 0..RAYLEIGH_COARSENING {
                    gain = gain.map(|part| kept * part + fresh * random.normal());
                    let on = gain[0] * gain[0] + gain[1] * gain[1] > self.fade;
                    drift = if on { source - self.rate } else { source };
                    backlog[0] = seen[0].flow(backlog[0], drift, step);
                }
                backlog[1] = seen[1].flow(backlog[1], drift, stride);
            }
        }
        Ok(seen.map(|seen| ObservedBacklog { tails: seen.tails(), mean: seen.mean() }))
    }
}

impl Multiplexer {
    pub(super) fn stretches(&self, random: &mut Random) -> impl FnMut() -> Stretch {
        let Self { source, channel, .. } = *self;
        let (sources, (fading, recovering)) = (f64::from(self.sources), channel.exit_rates());
        let start_rate = source.mean_off.recip();
        let stop_rate = source.mean_on.recip();
        let mut active = (self.mean_rate() / source.peak).round();
        let mut on = true;
        move || {
            let starts = (sources - active) * start_rate;
            let stops = active * stop_rate;
            let total = starts + stops + if on { fading } else { recovering };
            let stretch = (active * source.peak - if on { channel.rate } else { 0.0 }, random.gap(total), on);
            match random.uniform() * total {
                pick if pick < starts => active += 1.0,
                pick if pick < starts + stops => active -= 1.0,
                _ => on = !on,
            }
            stretch
        }
    }

    /// One replication of about `events` changes of state, with warm-up.
    pub fn simulate(&self, levels: &[f64], events: u32, random: &mut Random) -> Result<ObservedBacklog, ModelError> {
        Ok(observe(self.run(events)?, levels, self.stretches(random)))
    }

    pub(super) fn run(&self, events: u32) -> Result<Run, ModelError> {
        self.check()?;
        let Self { source, channel, .. } = self;
        let sources = f64::from(self.sources);
        let cycle = source.mean_on + source.mean_off;
        let burst = source.mean_on * source.mean_off / cycle;
        let variance = 2.0 * sources * (source.peak * burst).powi(2) / cycle + channel.variance_rate();
        let fades = if channel.fade > 0.0 { channel.memory.recip() } else { 0.0 };
        let memory = burst + fades + variance / (channel.throughput() - self.mean_rate()).powi(2);
        Run::new(events, 2.0 * sources / cycle + channel.switching_rate(), memory)
    }

    /// A sample path over `events` changes of state.
    pub fn sample_path(&self, events: u32, random: &mut Random) -> Result<Vec<PathPoint>, ModelError> {
        self.check()?;
        Ok(trace(events, self.stretches(random)))
    }
}
