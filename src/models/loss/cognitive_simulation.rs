//! Primary and secondary calls, one by one, with sensing and pre-emption.

use super::cognitive::Cognitive;
use super::sensing::Sensing;
use super::simulation::{Holding, MEMORY};
use crate::models::ModelError;
use crate::models::calendar::Calendar;
use crate::models::run::Run;
use crate::models::watch::{EventKind, SERVERS, Unwatched, Visitor, Watcher};
use crate::numerics::interval::Ratio;
use crate::numerics::random::Random;

/// The classes, to a watcher.
pub(crate) const PRIMARY: usize = 0;
pub(crate) const SECONDARY: usize = 1;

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
        Ok(self.simulate_sensing(&Sensing::default(), holding, calls, random, &mut Unwatched)?.service)
    }

    pub(crate) fn simulate_sensing(
        &self,
        sensing: &Sensing,
        holding: Holding,
        calls: u32,
        random: &mut Random,
        watcher: &mut impl Watcher,
    ) -> Result<ObservedSensing, ModelError> {
        self.check()?;
        sensing.check()?;
        let total = self.primary_load + self.secondary_load / self.hold_ratio;
        let run = watcher.run(Run::new(calls, total, MEMORY * self.hold_ratio.max(1.0)))?;
        let mut primary = Calendar::new();
        let mut secondary = Calendar::new();
        let mut now = 0.0;
        let mean_gap = total.recip();
        let mut seen = ObservedSensing::default();
        for until in [run.warm_up, run.end] {
            seen = ObservedSensing::default();
            while now < until && watcher.goes_on(now) {
                now += random.exponential(mean_gap);
                while primary.pop_due(now).is_some() {}
                while secondary.next() <= now {
                    watcher.leaves(secondary.next(), Visitor::new(secondary.next(), SECONDARY), SERVERS);
                    secondary.remove(0);
                }
                // Poisson arrivals see the time average.
                seen.carried.add(secondary.len() as f64);
                let free = self.channels as usize - primary.len() - secondary.len();
                if random.uniform() * total >= self.primary_load {
                    let admitted =
                        self.admits(primary.len() as u32, secondary.len() as u32) && sensing.finds(free, random);
                    seen.service.secondary_blocking.tally(!admitted);
                    if admitted {
                        let end = now + self.hold_ratio * holding.draw(random);
                        secondary.push(end, ());
                        watcher.enters(now, Visitor::new(end, SECONDARY), SERVERS);
                    } else {
                        watcher.blocks(now, SECONDARY);
                    }
                    continue;
                }
                let blocked = primary.len() == self.channels as usize;
                let harm = if blocked { Harm::None } else { sensing.harm(free, secondary.len(), random) };
                seen.service.primary_blocking.tally(blocked);
                seen.service.dropping.tally(harm != Harm::None);
                seen.interference.tally(harm == Harm::Interferes);
                if harm != Harm::None {
                    let victim = random.below(secondary.len());
                    let visitor = Visitor::new(secondary.time_at(victim), SECONDARY);
                    watcher.moves(now, EventKind::Dropped, visitor, Some(SERVERS), None);
                    secondary.remove(victim);
                }
                if blocked {
                    watcher.blocks(now, PRIMARY);
                } else if harm == Harm::Interferes {
                    watcher.moves(now, EventKind::Collision, Visitor::new(now, PRIMARY), None, None);
                } else {
                    let end = now + holding.draw(random);
                    primary.push(end, ());
                    watcher.stays(Visitor::new(end, PRIMARY), SERVERS, now, end);
                }
            }
        }
        let service = &mut seen.service;
        let admitted = service.secondary_blocking.count - service.secondary_blocking.sum;
        service.forced_termination = Ratio { sum: service.dropping.sum, count: admitted };
        Ok(seen)
    }
}
