//! A simulator that follows each customer through the queue, processor sharing and outages.

use std::collections::VecDeque;

use super::{Bursts, Cell};
use crate::models::ModelError;
use crate::models::calendar::Calendar;
use crate::models::run::Run;
use crate::models::watch::{EventKind, LINE, SERVERS, Unwatched, Visitor, Watcher};
use crate::numerics::interval::Ratio;
use crate::numerics::random::Random;

/// To a watcher, the place that holds 1 while the band is available and 0 in an outage.
pub(crate) const BAND: usize = 2;

/// What a replication saw. The arrays hold the wait, the service and the sojourn.
#[derive(Clone, Debug, Default)]
pub struct ObservedDelays {
    pub blocking: Ratio,
    pub stalled: Ratio,
    pub means: [Ratio; 3],
    pub deviations: [Ratio; 3],
    /// The share of customers whose delay exceeded each of the given times.
    pub tails: [Vec<Ratio>; 3],
}

#[derive(Clone, Copy)]
struct Customer {
    arrived: f64,
    started: f64,
    /// The server's total time down when this customer arrived.
    down_before: f64,
    /// The same when its service began.
    down_at_start: f64,
}

/// Poisson arrivals, whose rate may switch between calm and burst.
struct Arrivals {
    rates: [f64; 2],
    switching: [f64; 2],
    phase: usize,
    switch: f64,
}

impl Arrivals {
    fn new(rate: f64, bursts: &Bursts, random: &mut Random) -> Self {
        if bursts.are_none() {
            return Self { rates: [rate; 2], switching: [0.0; 2], phase: 0, switch: f64::INFINITY };
        }
        let phase = usize::from(random.uniform() < bursts.share);
        let switching = bursts.switching();
        Self {
            rates: bursts.factors().map(|factor| factor * rate),
            switching,
            phase,
            switch: random.gap(switching[phase]),
        }
    }

    /// The first after `now`.
    fn next(&mut self, mut now: f64, random: &mut Random) -> f64 {
        loop {
            let arrival = now + random.gap(self.rates[self.phase]);
            if arrival <= self.switch {
                return arrival;
            }
            now = self.switch;
            self.phase = 1 - self.phase;
            self.switch = now + random.gap(self.switching[self.phase]);
        }
    }
}

impl Cell {
    /// A generous guess at how long the queue remembers its past.
    fn memory(&self, bursts: &Bursts) -> f64 {
        let cycle = self.mean_up + self.mean_down;
        let outages = 2.0 * (self.service_rate * self.mean_up * self.mean_down).powi(2) / cycle.powi(3);
        let surplus = self.arrival_rate * (bursts.factor - 1.0);
        let bursting = 2.0 * bursts.share * surplus * surplus * bursts.mean_length;
        let variance = self.arrival_rate + self.service_rate + outages + bursting;
        let drift = self.arrival_rate - self.service_rate * self.mean_up / cycle;
        let size = f64::from(self.capacity);
        let settling = variance / (drift * drift) + if drift > 0.0 { size / drift } else { 0.0 };
        settling.min(size * size / variance)
            + self.service_rate.recip()
            + if self.mean_down > 0.0 { cycle } else { 0.0 }
            + if bursts.are_none() { 0.0 } else { bursts.mean_length / bursts.share }
    }

    /// One replication of about `arrivals` arrivals, with warm-up.
    pub fn simulate(&self, times: &[f64], arrivals: u32, random: &mut Random) -> Result<ObservedDelays, ModelError> {
        Ok(self.simulate_bursty(&Bursts::NONE, times, arrivals, random, &mut Unwatched)?.0)
    }

    /// The same with `bursts`, and also the time stalled after service has begun.
    pub(crate) fn simulate_bursty(
        &self,
        bursts: &Bursts,
        times: &[f64],
        arrivals: u32,
        random: &mut Random,
        watcher: &mut impl Watcher,
    ) -> Result<(ObservedDelays, Ratio), ModelError> {
        self.check()?;
        bursts.check()?;
        let (failure, repair) = self.outage_rates();
        let mut arriving = Arrivals::new(self.arrival_rate, bursts, random);
        let switching = 2.0 * failure * repair / (failure + repair) + 2.0 * bursts.share * arriving.switching[1];
        let run = watcher.run(Run::new(arrivals, self.arrival_rate + switching, self.memory(bursts)))?;
        let mut stalled_in_service = Ratio::default();
        let mut seen =
            ObservedDelays { tails: [(); 3].map(|()| vec![Ratio::default(); times.len()]), ..Default::default() };
        let mut squares = [0.0; 3];

        // `progress` is the work that a customer always in service would have received. Each
        // customer leaves when it has grown by that customer's own work.
        let mut serving = Calendar::<Customer>::new();
        let mut queue = VecDeque::new();
        let mut now = 0.0;
        let mut progress = 0.0;
        let mut down_time = 0.0;
        let mut up = true;
        let mut arrival = arriving.next(0.0, random);
        let mut switch = random.gap(failure);
        watcher.sets(now, EventKind::Part, BAND, 1.0, 0.0);
        while now < run.end && watcher.goes_on(now) {
            let speed = if up && serving.len() > 0 { self.service_rate / serving.len() as f64 } else { 0.0 };
            let departure = if speed > 0.0 { now + (serving.next() - progress) / speed } else { f64::INFINITY };
            let next = departure.min(arrival).min(switch);
            progress += speed * (next - now);
            down_time += if up { 0.0 } else { next - now };
            now = next;
            if now == departure {
                let customer = serving.remove(0);
                watcher.leaves(now, Visitor::new(customer.arrived, 0), SERVERS);
                if now > run.warm_up {
                    seen.stalled.add(down_time - customer.down_before);
                    stalled_in_service.add(down_time - customer.down_at_start);
                    let delays = [customer.started - customer.arrived, now - customer.started, now - customer.arrived];
                    for (stage, delay) in delays.into_iter().enumerate() {
                        seen.means[stage].add(delay);
                        squares[stage] += delay * delay;
                        seen.tails[stage].iter_mut().zip(times).for_each(|(tail, time)| tail.tally(delay > *time));
                    }
                }
            } else if now == arrival {
                let full = serving.len() + queue.len() == self.capacity as usize;
                if now > run.warm_up {
                    seen.blocking.tally(full);
                }
                if full {
                    watcher.blocks(now, 0);
                } else {
                    if serving.len() == self.service_places as usize {
                        watcher.enters(now, Visitor::new(now, 0), LINE);
                    }
                    queue.push_back(Customer {
                        arrived: now,
                        started: now,
                        down_before: down_time,
                        down_at_start: 0.0,
                    });
                }
                arrival = arriving.next(now, random);
            } else {
                up = !up;
                watcher.sets(
                    now,
                    if up { EventKind::Recovery } else { EventKind::Outage },
                    BAND,
                    u8::from(up).into(),
                    0.0,
                );
                switch = now + random.gap(if up { failure } else { repair });
            }
            if serving.len() < self.service_places as usize
                && let Some(customer) = queue.pop_front()
            {
                watcher.starts(customer.arrived, now);
                serving.push(
                    progress + random.exponential(1.0),
                    Customer { started: now, down_at_start: down_time, ..customer },
                );
            }
        }
        seen.deviations = [0, 1, 2].map(|stage| {
            let delay = seen.means[stage];
            Ratio::of_mean((squares[stage] / delay.count - delay.mean().powi(2)).max(0.0).sqrt(), delay.count)
        });
        Ok((seen, stalled_in_service))
    }
}
