//! A Rayleigh-fading radio link: its best code rate, and the least power or bandwidth for a source.

use std::f64::consts::LN_2;

use super::Channel;
use crate::models::ModelError;
use crate::models::error::positive;
use crate::numerics::{minimum, root};

/// The radio resources of a link.
///
/// ```
/// use headroom::models::fluid::Link;
///
/// // The link of the paper's Table I peaks at 508 kbit/s.
/// let link = Link::new(0.1, 11e6, 1e-7, 1000.0)?;
/// assert_eq!((link.best_throughput().value / 1e3).round(), 508.0);
/// # Ok::<(), headroom::models::ModelError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Link {
    power: f64,
    bandwidth: f64,
    noise_density: f64,
    memory: f64,
}

/// The best value of something, and the code rate that achieves it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Optimum {
    pub value: f64,
    pub rate: f64,
}

/// A requirement on the backlog, as the largest share of time for which there may be one. Nothing
/// meets an allowance of 0 or less.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Allowance(pub f64);

impl Link {
    /// From the mean received power, the bandwidth, the noise density N₀ and the channel's memory κ.
    pub fn new(power: f64, bandwidth: f64, noise_density: f64, memory: f64) -> Result<Self, ModelError> {
        positive("power", power)?;
        positive("bandwidth", bandwidth)?;
        positive("noise_density", noise_density)?;
        positive("memory", memory)?;
        Ok(Self { power, bandwidth, noise_density, memory })
    }

    /// The power at which the Shannon capacity equals `rate`.
    fn shannon_power(&self, rate: f64, bandwidth: f64) -> f64 {
        self.noise_density * bandwidth * (LN_2 * rate / bandwidth).exp_m1()
    }

    /// The channel that a code of this rate sees: on while the faded capacity exceeds it, by (4).
    pub fn channel(&self, rate: f64) -> Channel {
        Channel { rate, fade: self.shannon_power(rate, self.bandwidth) / self.power, memory: self.memory }
    }

    /// The highest mean throughput.
    pub fn best_throughput(&self) -> Optimum {
        // With y = rate · ln 2 / bandwidth, the peak is at y·e^y = the mean signal-to-noise ratio.
        let ratio = self.power / (self.noise_density * self.bandwidth);
        let y = root::largest_within(&mut |y| (y / ratio).ln() + y, ratio.ln_1p(), 1e3, 1e-14);
        let rate = y * self.bandwidth / LN_2;
        Optimum { value: self.channel(rate).throughput(), rate }
    }

    /// The highest effective capacity at `theta`. Its rate is never above that of the best throughput.
    pub fn best_effective_capacity(&self, theta: f64) -> Optimum {
        let ceiling = self.best_throughput().rate;
        let floor = 1e-3 * ceiling.min(self.memory / theta);
        let mut loss = |rate| -self.channel(rate).effective_capacity(theta);
        let (rate, least) = minimum::over_scales(&mut loss, floor, 1.1 * ceiling);
        Optimum { value: -least, rate }
    }

    /// The θ at and beyond which no power or bandwidth carries `source`: κ / source.
    pub fn theta_bound(&self, source: f64) -> f64 {
        self.memory / source
    }

    /// The least power, at this link's bandwidth, that carries `source` at `theta`.
    pub fn least_power(&self, source: f64, theta: f64) -> Option<Optimum> {
        self.least_power_for(source, self.allowance_at(source, theta))
    }

    /// The least power that would carry `source` at `theta` with unlimited bandwidth.
    pub fn wideband_power(&self, source: f64, theta: f64) -> Option<f64> {
        self.wideband_power_for(source, self.allowance_at(source, theta))
    }

    /// The least bandwidth, at this link's power, that carries `source` at `theta`.
    pub fn least_bandwidth(&self, source: f64, theta: f64) -> Option<Optimum> {
        self.least_bandwidth_for(source, self.allowance_at(source, theta))
    }

    /// The allowance that makes the backlog of `source` decay at `theta` or faster.
    pub(crate) fn allowance_at(&self, source: f64, theta: f64) -> Allowance {
        Allowance(1.0 - theta / self.theta_bound(source))
    }

    /// The allowance that keeps the delay above `delay` no more likely than `violation`.
    ///
    /// With u the share of time with a backlog, the exact tail is u·exp(−κD(1 − u)), whatever the
    /// code rate. It falls to 0 with u, so enough power meets any bound. The θ of the bound leaves
    /// out the first factor, and so can call a feasible link impossible.
    pub(crate) fn allowance_for_delay(&self, delay: f64, violation: f64) -> Allowance {
        let mut excess = |busy: f64| busy.ln() - self.memory * delay * (1.0 - busy) - violation.ln();
        Allowance(root::largest_within(&mut excess, violation, 1.0, 1e-15).max(violation))
    }

    /// The fastest constant source that stays within `allowance`.
    pub(crate) fn largest_source(&self, Allowance(busy): Allowance) -> Optimum {
        // The channel may be off for at most that share of the time, which caps the code rate.
        let ratio = self.power / (self.noise_density * self.bandwidth);
        let cap = self.bandwidth * (-ratio * (-busy).ln_1p()).ln_1p() / LN_2;
        let ceiling = cap.min(1.1 * self.best_throughput().rate).max(1e-290);
        let mut loss = |rate| {
            let channel = self.channel(rate);
            // Written so, it is the throughput to the last digit when the allowance is 1.
            -rate * (channel.on_probability() - channel.off_probability() * (1.0 - busy) / busy)
        };
        let (rate, least) = minimum::over_scales(&mut loss, 1e-3 * ceiling, ceiling);
        Optimum { value: (-least).max(0.0), rate }
    }

    pub(crate) fn least_power_for(&self, source: f64, allowance: Allowance) -> Option<Optimum> {
        self.power_needed(source, allowance, self.bandwidth)
    }

    pub(crate) fn wideband_power_for(&self, source: f64, allowance: Allowance) -> Option<f64> {
        self.power_needed(source, allowance, 1e20 * source).map(|least| least.value)
    }

    pub(crate) fn least_bandwidth_for(&self, source: f64, allowance: Allowance) -> Option<Optimum> {
        if self.wideband_power_for(source, allowance)? >= self.power {
            return None;
        }
        let mut surplus = |bandwidth| {
            self.power_needed(source, allowance, bandwidth)
                .map_or(f64::NEG_INFINITY, |least| (self.power / least.value).ln())
        };
        let bandwidth = root::largest_within(&mut surplus, source, 1e20 * source, 1e-12);
        Some(Optimum { value: bandwidth, rate: self.power_needed(source, allowance, bandwidth)?.rate })
    }

    fn power_needed(&self, source: f64, Allowance(slack): Allowance, bandwidth: f64) -> Option<Optimum> {
        if slack <= 0.0 {
            return None;
        }
        // By (14), a code `excess` faster than the source may be off for this share of the time.
        let mut power = |excess: f64| {
            let off = slack * excess / (source + excess);
            self.shannon_power(source + excess, bandwidth) / -(-off).ln_1p()
        };
        let (excess, value) = minimum::over_scales(&mut power, 1e-5 * source.min(bandwidth), 100.0 * source);
        value.is_finite().then_some(Optimum { value, rate: source + excess })
    }
}
