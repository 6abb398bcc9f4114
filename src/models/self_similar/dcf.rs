//! Secondary stations that contend, by binary exponential backoff, for what a primary user leaves
//! (chapter 7).
//!
//! The thesis's (7.16) has a station's empty probability where the channel's idle probability
//! belongs, and leaves the primary user's share implicit. Both are mended here.

use super::Flow;
use super::gaussian::{GaussianQueue, Power};
use crate::models::ModelError;
use crate::models::error::{non_negative, positive, within};
use crate::numerics::root::Bracket;

/// The most stations that [`Dcf`] accepts.
pub const MAX_STATIONS: u32 = 500;

/// Frame sizes in bits, and times in seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frames {
    pub payload: f64,
    pub mac_header: f64,
    pub phy_header: f64,
    pub ack: f64,
    pub slot: f64,
    pub sifs: f64,
    pub difs: f64,
    pub propagation: f64,
    pub min_window: u32,
    pub max_window: u32,
}

/// Identical stations on one channel.
///
/// ```
/// use headroom::models::self_similar::Flow;
/// use headroom::models::self_similar::dcf::{Dcf, Frames};
///
/// let flow = Flow { mean: 40.0, peakedness: 1.0, hurst: 0.7 };
/// let frames = Frames {
///     payload: 8184.0, mac_header: 272.0, phy_header: 128.0, ack: 112.0, slot: 50e-6, sifs: 28e-6, difs: 128e-6,
///     propagation: 1e-6, min_window: 32, max_window: 256,
/// };
/// // Bianchi's value for two stations.
/// let stations = Dcf { stations: 2, flow, primary_rate: 0.0, bit_rate: 1e6, frames };
/// assert!((stations.saturation_throughput()? - 0.8473).abs() < 1e-4);
/// # Ok::<(), headroom::models::ModelError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Dcf {
    pub stations: u32,
    /// The packets of each station.
    pub flow: Flow,
    /// The primary user's packets a second.
    pub primary_rate: f64,
    pub bit_rate: f64,
    pub frames: Frames,
}

/// What a station gets from the channel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Access {
    pub collision: f64,
    /// Packets a second, while the station has any.
    pub service_rate: f64,
}

impl Dcf {
    /// Checks the parameters.
    ///
    /// # Errors
    ///
    /// If one is out of range.
    pub fn check(&self) -> Result<(), ModelError> {
        let frames = &self.frames;
        within("stations", self.stations, 1.0, MAX_STATIONS.into())?;
        self.flow.check()?;
        non_negative("primary_rate", self.primary_rate)?;
        positive("bit_rate", self.bit_rate)?;
        positive("payload", frames.payload)?;
        positive("slot", frames.slot)?;
        let overheads =
            [frames.mac_header, frames.phy_header, frames.ack, frames.sifs, frames.difs, frames.propagation];
        overheads.into_iter().try_for_each(|overhead| non_negative("overhead", overhead))?;
        within("min_window", frames.min_window, 2.0, 1e9)?;
        within("max_window", frames.max_window, frames.min_window.into(), 1e9)
    }

    /// How long a transmission or a collision holds the channel.
    pub fn busy_time(&self) -> f64 {
        let Frames { payload, mac_header, phy_header, ack, sifs, difs, propagation, .. } = self.frames;
        (2.0 * phy_header + mac_header + payload + ack) / self.bit_rate + sifs + difs + 2.0 * propagation
    }

    /// How long a collision holds the channel in Bianchi's model.
    pub(super) fn bare_collision_time(&self) -> f64 {
        let Frames { payload, mac_header, phy_header, difs, propagation, .. } = self.frames;
        (phy_header + mac_header + payload) / self.bit_rate + difs + propagation
    }

    /// The collision probability, its complement and the mean backoff slots per attempt, when each station sends
    /// in a slot with probability `attempt`.
    fn contention(&self, attempt: f64) -> (f64, f64, f64) {
        let clear = (1.0 - attempt).powf(f64::from(self.stations - 1));
        let mut window = f64::from(self.frames.min_window);
        let largest = f64::from(self.frames.max_window);
        let mut reach = 1.0;
        let mut slots = 0.0;
        while window < largest {
            slots += clear * reach * (window - 1.0) / 2.0;
            reach *= 1.0 - clear;
            window *= 2.0;
        }
        (1.0 - clear, clear, slots + reach * (largest - 1.0) / 2.0)
    }

    /// The smallest τ with τ = activity(τ) / (1 + backoff slots per attempt).
    fn attempt_probability(&self, activity: &dyn Fn(f64) -> f64) -> f64 {
        let mut excess = |attempt: f64| attempt - activity(attempt) / (1.0 + self.contention(attempt).2);
        let mut below = (0.0, excess(0.0));
        let mut attempt = -below.1 / 2.0;
        while attempt > 0.0 {
            let next = (attempt, excess(attempt));
            if next.1 > 0.0 {
                return Bracket::new(below, next, 1e-14).close(&mut excess);
            }
            below = next;
            attempt = (attempt * 1.02).max(attempt.next_up()).min(1.0);
        }
        0.0
    }

    /// The load, as a share of what each station could send if all were always busy.
    pub fn saturation_load(&self) -> Result<f64, ModelError> {
        Ok(self.flow.mean / Self { flow: Flow { mean: 1e40, ..self.flow }, ..*self }.access()?.service_rate)
    }

    /// The fixed point of collisions and service; unstable if the primary user fills the channel.
    pub fn access(&self) -> Result<Access, ModelError> {
        self.check()?;
        let busy = self.busy_time();
        let left = 1.0 - self.primary_rate * busy;
        if left <= 0.0 {
            return Err(ModelError::Unstable);
        }
        let service_rate = |attempt| {
            let (collision, clear, slots) = self.contention(attempt);
            left * clear / (busy + slots * (clear * self.frames.slot + collision * busy))
        };
        let attempt = self.attempt_probability(&|attempt| (self.flow.mean / service_rate(attempt)).min(1.0));
        Ok(Access { collision: self.contention(attempt).0, service_rate: service_rate(attempt) })
    }

    /// A station's queue, with service as variable as a Poisson process.
    pub fn queue(&self, access: &Access) -> GaussianQueue {
        GaussianQueue {
            slack: access.service_rate - self.flow.mean,
            variance: vec![self.flow.variance(), Power::linear(access.service_rate)],
        }
    }

    /// Bianchi's normalised throughput, with every station always busy and no primary user.
    pub fn saturation_throughput(&self) -> Result<f64, ModelError> {
        self.check()?;
        let Frames { payload, slot, .. } = self.frames;
        let attempt = self.attempt_probability(&|_| 1.0);
        let clear = self.contention(attempt).1;
        let idle = clear * (1.0 - attempt);
        let success = f64::from(self.stations) * attempt * clear;

        let mean_slot =
            idle * slot + success * self.busy_time() + (1.0 - idle - success).max(0.0) * self.bare_collision_time();
        Ok((success * payload / self.bit_rate / mean_slot).min(1.0))
    }
}
