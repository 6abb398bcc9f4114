//! Packet arrival times for a replication, and the backlog that follows from their departures.

use crate::models::ModelError;
use crate::models::run::Exceedance;
use crate::models::self_similar::Flow;
use crate::models::self_similar::gaussian::GaussianQueue;
use crate::numerics::interval::Ratio;
use crate::numerics::random::Random;
use crate::traffic::fgn::Circulant;

/// The span of one replication. Its first fifth is warm-up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Horizon {
    pub duration: f64,
    /// The longest time that a backlog of interest takes to build.
    pub timescale: f64,
}

impl Horizon {
    /// A run of about `packets` packets of `flows`, lengthened up to fourfold to span many timescales.
    pub(super) fn new(packets: u32, flows: &[Flow], timescale: f64) -> Result<Self, ModelError> {
        let usual = f64::from(packets) / flows.iter().map(|flow| flow.mean).sum::<f64>();
        if !(usual > 0.0 && usual < 1e100) {
            return Err(ModelError::NoTraffic);
        }
        let duration = (25.0 * timescale).clamp(usual, 4.0 * usual);
        // With enormous variance the running maximum of the arrivals would dwarf their mean.
        let spread: f64 = flows.iter().map(|flow| flow.variance().at(duration).sqrt()).sum();
        if spread > f64::from(packets) {
            return Err(ModelError::TooSlowToSimulate);
        }
        Ok(Self { duration, timescale })
    }

    /// Whether the run is too short for the backlog to build, so that its tails are too low.
    pub fn is_short(&self) -> bool {
        self.duration < 10.0 * self.timescale
    }

    pub(super) fn warm_up(&self) -> f64 {
        0.2 * self.duration
    }

    /// Arrival times, ended by infinity: one each time the running maximum of the flow's cumulative
    /// Gaussian arrivals passes a whole number. The grid has about one step for each packet.
    pub(super) fn packets(&self, flow: &Flow, random: &mut Random) -> Vec<f64> {
        let points = ((0.7 * flow.mean * self.duration) as usize).max(256).next_power_of_two();
        let step = self.duration / points as f64;
        let drift = flow.mean * step;
        let deviation = flow.variance().at(step).sqrt();
        let start = random.uniform();
        let noise = Circulant::fgn(flow.hurst, points).sample(random);
        packet_times(start, noise.into_iter().map(|noise| drift + deviation * noise), step)
    }

    /// The share of time, after the warm-up, with more than each of `levels` packets in the system.
    pub(super) fn occupancy(&self, arrivals: &[f64], departures: &[f64], levels: &[f64]) -> Vec<Ratio> {
        let mut seen = Exceedance::new(levels);
        let mut arrived = 0;
        let mut departed = 0;
        let mut now = self.warm_up();
        while now < self.duration {
            let departure = departures.get(departed).copied().unwrap_or(f64::INFINITY);
            let next = arrivals[arrived].min(departure).min(self.duration);
            if next > now {
                seen.hold((arrived - departed) as f64, next - now);
                now = next;
            }
            let arrives = arrivals[arrived] <= departure;
            arrived += usize::from(arrives);
            departed += usize::from(!arrives);
        }
        seen.tails()
    }
}

/// When the cumulative arrivals first pass each whole number, ended by infinity. They begin at `total`, below 1, and
/// grow by one of the `gains` in each `step`.
pub(super) fn packet_times(mut total: f64, gains: impl ExactSizeIterator<Item = f64>, step: f64) -> Vec<f64> {
    let mut times = Vec::with_capacity(2 * gains.len());
    let mut next = 1.0;
    for (index, gain) in gains.enumerate() {
        while total + gain > next {
            times.push((index as f64 + (next - total) / gain) * step);
            next += 1.0;
        }
        total += gain;
    }
    times.push(f64::INFINITY);
    times
}

/// The timescale of whichever stable queue gives the smaller tail at `level`; 0 if none is stable.
pub(super) fn governing_timescale(queues: &[GaussianQueue], level: f64) -> f64 {
    let tails = queues.iter().filter_map(|queue| queue.tail(level).ok());
    tails.max_by(|a, b| a.exponent.total_cmp(&b.exponent)).map_or(0.0, |tail| tail.timescale)
}
