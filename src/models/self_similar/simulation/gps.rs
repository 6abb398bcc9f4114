//! Unit packets through strict priority over fluid GPS.

use super::arrivals::{Horizon, governing_timescale};
use crate::models::ModelError;
use crate::models::run::Exceedance;
use crate::models::self_similar::Flow;
use crate::models::self_similar::sharing::{PriorityGps, share};
use crate::numerics::interval::Ratio;
use crate::numerics::random::Random;

impl PriorityGps {
    fn flows(&self) -> [Flow; 3] {
        [self.priority, self.sessions[0].flow, self.sessions[1].flow]
    }

    /// A run of about `packets` packets that is long enough for a backlog of `level`.
    pub fn horizon(&self, level: f64, packets: u32) -> Result<Horizon, ModelError> {
        self.check(level, 1.0)?;
        let [first, second] = [0, 1].map(|index| governing_timescale(&self.bounding_queues(index), level));
        Horizon::new(packets, &self.flows(), first.max(second))
    }

    /// One replication: for each of the three flows, the share of time with more unfinished work
    /// than each of `levels`.
    pub fn simulate(&self, horizon: &Horizon, levels: &[f64], random: &mut Random) -> [Vec<Ratio>; 3] {
        let arrivals = self.flows().map(|flow| horizon.packets(&flow, random));
        let shared = [0.0, share(&self.sessions, 0), share(&self.sessions, 1)];
        let mut seen = [(); 3].map(|()| Exceedance::new(levels));
        let mut arrived = [0; 3];
        let mut work = [0.0; 3];
        let mut now = 0.0;
        for until in [horizon.warm_up(), horizon.duration] {
            seen.iter_mut().for_each(Exceedance::restart);
            while now < until {
                let rates = match work.map(|left| left > 0.0) {
                    [true, _, _] => [1.0, 0.0, 0.0],
                    [false, true, true] => shared,
                    busy => busy.map(|busy| f64::from(u8::from(busy))),
                }
                .map(|share| share * self.capacity);
                let empties = [0, 1, 2].map(|k| if rates[k] > 0.0 { now + work[k] / rates[k] } else { f64::INFINITY });
                let next = (0..3).fold(until, |next: f64, k| next.min(empties[k]).min(arrivals[k][arrived[k]]));
                for k in 0..3 {
                    let left = seen[k].flow(work[k], -rates[k], next - now);
                    work[k] = if empties[k] <= next { 0.0 } else { left };
                    if arrivals[k][arrived[k]] <= next {
                        work[k] += 1.0;
                        arrived[k] += 1;
                    }
                }
                now = next;
            }
        }
        seen.map(|seen| seen.tails())
    }
}
