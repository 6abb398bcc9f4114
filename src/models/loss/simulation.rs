//! Call-by-call simulators. Each `simulate` is one replication of about `calls` calls, with warm-up.

use super::cognitive::Cognitive;
use super::engset::Engset;
use super::erlang::{ErlangB, ErlangC};
use super::multirate::Multirate;
use super::sensing::Sensing;
use crate::models::ModelError;
use crate::models::calendar::Calendar;
use crate::models::queues::relaxation;
use crate::models::run::Run;
use crate::numerics::interval::Ratio;
use crate::numerics::random::Random;

/// The shape of the holding-time distribution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holding {
    Exponential,
    Deterministic,
    /// With σ = 1 in the logarithm: a coefficient of variation of 1.31.
    Lognormal,
}

impl Holding {
    /// A holding time with mean 1.
    #[inline]
    pub(super) fn draw(self, random: &mut Random) -> f64 {
        match self {
            Self::Exponential => random.exponential(1.0),
            Self::Deterministic => 1.0,
            Self::Lognormal => libm::exp(random.normal() - 0.5),
        }
    }
}

/// Holding times after which a loss system has forgotten its start.
const MEMORY: f64 = 4.0;

impl ErlangB {
    /// The share of calls lost.
    pub fn simulate(&self, holding: Holding, calls: u32, random: &mut Random) -> Result<Ratio, ModelError> {
        self.check()?;
        let run = Run::new(calls, self.load, MEMORY)?;
        // When each channel that has been used falls free.
        let mut channels = Calendar::new();
        let mut now = 0.0;
        let mut lost = Ratio::default();
        let mean_gap = self.load.recip();
        while now < run.end {
            now += random.exponential(mean_gap);
            let mut blocked = false;
            if channels.next() <= now {
                channels.replace_next(now + holding.draw(random), ());
            } else if channels.len() < self.channels as usize {
                channels.push(now + holding.draw(random), ());
            } else {
                blocked = true;
            }
            if now > run.warm_up {
                lost.tally(blocked);
            }
        }
        Ok(lost)
    }
}

/// What a replication of an [`ErlangC`] queue saw.
#[derive(Clone, Debug, Default)]
pub struct ObservedWaits {
    pub waited: Ratio,
    pub wait: Ratio,
    /// The share of calls that waited longer than each of the given times.
    pub late: Vec<Ratio>,
}

impl ErlangC {
    /// The waits of calls served in order of arrival.
    pub fn simulate(&self, times: &[f64], calls: u32, random: &mut Random) -> Result<ObservedWaits, ModelError> {
        self.check()?;
        let run = Run::new(calls, self.load, MEMORY + relaxation(self.load, self.servers.into()))?;
        let mut seen = ObservedWaits { late: vec![Ratio::default(); times.len()], ..Default::default() };
        let mut servers = Calendar::new();
        let mut now = 0.0;
        while now < run.end {
            now += random.gap(self.load);
            let start = servers.serve(self.servers, now, random.exponential(1.0));
            if now > run.warm_up {
                let wait = (start - now) * self.holding_time;
                seen.waited.tally(wait > 0.0);
                seen.wait.add(wait);
                seen.late.iter_mut().zip(times).for_each(|(late, time)| late.tally(wait > *time));
            }
        }
        Ok(seen)
    }
}

/// What a replication of an [`Engset`] system saw.
#[derive(Clone, Copy, Debug, Default)]
pub struct ObservedCongestion {
    pub time: Ratio,
    pub call: Ratio,
}

impl Engset {
    /// Time and call congestion.
    pub fn simulate(
        &self,
        holding: Holding,
        calls: u32,
        random: &mut Random,
    ) -> Result<ObservedCongestion, ModelError> {
        self.check()?;
        let sources = f64::from(self.sources);
        let usually_idle = (sources / (1.0 + self.idle_load)).max(sources - f64::from(self.channels));
        let run = Run::new(calls, usually_idle * self.idle_load, MEMORY)?;
        let mut ends = Calendar::new();
        let mut now = 0.0;
        let mut full_time = 0.0;
        let mut call = Ratio::default();
        while now < run.end {
            let full = ends.len() == self.channels as usize;
            let attempt = now + random.gap((sources - ends.len() as f64) * self.idle_load);
            let next = attempt.min(ends.next());
            if full {
                full_time += run.overlap(now, next);
            }
            now = next;
            if ends.pop_due(now).is_none() {
                if now > run.warm_up {
                    call.tally(full);
                }
                if !full {
                    ends.push(now + holding.draw(random), ());
                }
            }
        }
        Ok(ObservedCongestion { time: Ratio::of_mean(full_time / (run.end - run.warm_up), calls.into()), call })
    }
}

impl Multirate {
    /// The share of each class's calls that are lost.
    pub fn simulate(&self, holding: Holding, calls: u32, random: &mut Random) -> Result<Vec<Ratio>, ModelError> {
        self.simulate_reserving(&vec![0; self.classes.len()], holding, calls, random)
    }

    /// The same, where a call of each class must leave its entry of `reserves` free.
    pub(crate) fn simulate_reserving(
        &self,
        reserves: &[u32],
        holding: Holding,
        calls: u32,
        random: &mut Random,
    ) -> Result<Vec<Ratio>, ModelError> {
        self.check()?;
        let total: f64 = self.classes.iter().map(|class| class.load).sum();
        let run = Run::new(calls, total, MEMORY)?;
        let mut lost = vec![Ratio::default(); self.classes.len()];
        let mut ends = Calendar::new();
        let mut now = 0.0;
        let mut free = self.units;
        while now < run.end {
            now += random.gap(total);
            while let Some(demand) = ends.pop_due(now) {
                free += demand;
            }
            let mut pick = random.uniform() * total;
            let chosen = self.classes.iter().position(|class| {
                pick -= class.load;
                pick < 0.0
            });
            let Some(class) = chosen else { continue };
            let demand = self.classes[class].demand;
            let is_admitted = demand + reserves[class] <= free;
            if now > run.warm_up {
                lost[class].tally(!is_admitted);
            }
            if is_admitted {
                free -= demand;
                ends.push(now + holding.draw(random), demand);
            }
        }
        Ok(lost)
    }
}

/// What a replication of a [`Cognitive`] system saw.
#[derive(Clone, Copy, Debug, Default)]
pub struct ObservedService {
    pub primary_blocking: Ratio,
    pub secondary_blocking: Ratio,
    pub dropping: Ratio,
    pub forced_termination: Ratio,
}

/// The same, with what sensing adds.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ObservedSensing {
    pub service: ObservedService,
    pub interference: Ratio,
    pub carried: Ratio,
}

/// What a primary call does to the secondary ones.
#[derive(PartialEq)]
enum Harm {
    None,
    Drops,
    Interferes,
}

impl Sensing {
    /// Senses the `free` channels one by one.
    fn finds(&self, free: usize, random: &mut Random) -> bool {
        (0..free).any(|_| self.false_alarm == 0.0 || random.uniform() >= self.false_alarm)
    }

    fn harm(&self, free: usize, secondary: usize, random: &mut Random) -> Harm {
        if self.is_perfect() {
            return if free == 0 { Harm::Drops } else { Harm::None };
        }
        if random.below(free + secondary) < free {
            Harm::None
        } else if random.uniform() < self.miss {
            Harm::Interferes
        } else if self.finds(free, random) && random.uniform() >= self.handover_failure {
            Harm::None
        } else {
            Harm::Drops
        }
    }
}

impl Cognitive {
    /// The grade of service, where a pre-empted call is picked at random.
    pub fn simulate(&self, holding: Holding, calls: u32, random: &mut Random) -> Result<ObservedService, ModelError> {
        Ok(self.simulate_sensing(&Sensing::default(), holding, calls, random)?.service)
    }

    pub(crate) fn simulate_sensing(
        &self,
        sensing: &Sensing,
        holding: Holding,
        calls: u32,
        random: &mut Random,
    ) -> Result<ObservedSensing, ModelError> {
        self.check()?;
        sensing.check()?;
        let total = self.primary_load + self.secondary_load / self.hold_ratio;
        let run = Run::new(calls, total, MEMORY * self.hold_ratio.max(1.0))?;
        let mut primary = Calendar::new();
        let mut secondary = Calendar::new();
        let mut now = 0.0;
        let mean_gap = total.recip();
        let mut seen = ObservedSensing::default();
        for until in [run.warm_up, run.end] {
            seen = ObservedSensing::default();
            while now < until {
                now += random.exponential(mean_gap);
                while primary.pop_due(now).is_some() {}
                while secondary.pop_due(now).is_some() {}
                // Poisson arrivals see the time average.
                seen.carried.add(secondary.len() as f64);
                let free = self.channels as usize - primary.len() - secondary.len();
                if random.uniform() * total >= self.primary_load {
                    let admitted =
                        self.admits(primary.len() as u32, secondary.len() as u32) && sensing.finds(free, random);
                    seen.service.secondary_blocking.tally(!admitted);
                    if admitted {
                        secondary.push(now + self.hold_ratio * holding.draw(random), ());
                    }
                    continue;
                }
                let blocked = primary.len() == self.channels as usize;
                let harm = if blocked { Harm::None } else { sensing.harm(free, secondary.len(), random) };
                seen.service.primary_blocking.tally(blocked);
                seen.service.dropping.tally(harm != Harm::None);
                seen.interference.tally(harm == Harm::Interferes);
                if harm != Harm::None {
                    secondary.remove(random.below(secondary.len()));
                }
                if !blocked && harm != Harm::Interferes {
                    primary.push(now + holding.draw(random), ());
                }
            }
        }
        let service = &mut seen.service;
        let admitted = service.secondary_blocking.count - service.secondary_blocking.sum;
        service.forced_termination = Ratio { sum: service.dropping.sum, count: admitted };
        Ok(seen)
    }
}
