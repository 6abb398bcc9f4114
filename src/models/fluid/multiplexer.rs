//! On-off sources that share a two-state channel.

use nalgebra::DMatrix;

use super::Channel;
use crate::models::ModelError;
use crate::models::error::{positive, within};
use crate::numerics::fluid;
use crate::numerics::phase_type::PhaseType;

/// The most sources that a [`Multiplexer`] accepts.
pub const MAX_SOURCES: u32 = 200;

/// A source that sends at `peak` and falls silent, each for exponential times.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Source {
    pub peak: f64,
    pub mean_on: f64,
    pub mean_off: f64,
}

impl Source {
    pub fn mean_rate(&self) -> f64 {
        self.peak * self.mean_on / (self.mean_on + self.mean_off)
    }

    /// The least constant service rate at which the backlog tail falls as e^(−θx) or faster.
    pub fn effective_bandwidth(&self, theta: f64) -> f64 {
        // The positive root of θv² − bv − peak·start = 0, in whichever form does not cancel.
        let start = self.mean_off.recip();
        let b = theta * self.peak - start - self.mean_on.recip();
        let root = b.hypot(2.0 * (theta * self.peak * start).sqrt());
        if b > 0.0 { (b + root) / (2.0 * theta) } else { 2.0 * self.peak * start / (root - b) }
    }
}

/// Independent, identical sources that feed one buffer. With a channel that is always on, this is
/// the Anick-Mitra-Sondhi multiplexer.
///
/// ```
/// use headroom::models::fluid::{Channel, Multiplexer, Source};
///
/// let source = Source { peak: 2.0, mean_on: 1.0, mean_off: 3.0 };
/// let channel = Channel { rate: 1.0, fade: 0.0, memory: 1.0 };
/// // One source leaves a backlog for as long as the link is busy: its mean rate over the rate of the link.
/// let backlog = Multiplexer { sources: 1, source, channel }.backlog()?;
/// assert!((backlog.tail(0.0) - 0.5).abs() < 1e-12);
/// # Ok::<(), headroom::models::ModelError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Multiplexer {
    pub sources: u32,
    pub source: Source,
    pub channel: Channel,
}

impl Multiplexer {
    /// Checks the parameters.
    ///
    /// # Errors
    ///
    /// If one is out of range.
    pub fn check(&self) -> Result<(), ModelError> {
        within("sources", self.sources, 1.0, MAX_SOURCES.into())?;
        positive("peak", self.source.peak)?;
        positive("mean_on", self.source.mean_on)?;
        positive("mean_off", self.source.mean_off)?;
        self.channel.check()?;
        if self.mean_rate() < self.channel.throughput() { Ok(()) } else { Err(ModelError::Unstable) }
    }

    /// The mean rate of all sources together.
    pub fn mean_rate(&self) -> f64 {
        f64::from(self.sources) * self.source.mean_rate()
    }

    /// The effective bandwidth of all sources together.
    pub fn effective_bandwidth(&self, theta: f64) -> f64 {
        f64::from(self.sources) * self.source.effective_bandwidth(theta)
    }

    /// The whole distribution of the backlog, in O(sources³) time.
    pub fn backlog(&self) -> Result<PhaseType, ModelError> {
        self.check()?;
        let Self { source, channel, .. } = self;
        let levels = self.sources as usize + 1;
        // State (active sources) is on a working channel, and (levels + active) on a faded one.
        let size = if channel.fade == 0.0 { levels } else { 2 * levels };
        let mut generator = DMatrix::zeros(size, size);
        let mut drifts = Vec::with_capacity(size);
        for state in 0..size {
            let active = state % levels;
            let working = state < levels;
            if active + 1 < levels {
                generator[(state, state + 1)] = (levels - 1 - active) as f64 / source.mean_off;
            }
            if active > 0 {
                generator[(state, state - 1)] = active as f64 / source.mean_on;
            }
            if !working {
                generator[(state, active)] = channel.memory * channel.on_probability();
                generator[(active, state)] = channel.memory * channel.off_probability();
            }
            drifts.push(active as f64 * source.peak - if working { channel.rate } else { 0.0 });
        }
        Ok(fluid::backlog(&generator, &drifts)?)
    }
}
