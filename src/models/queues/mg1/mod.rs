//! One server, for classes of Poisson customers with any service times.

mod simulation;

use super::is_stable;
use crate::models::ModelError;
use crate::models::error::{non_negative, positive, within};
use crate::models::times::MAX_SCV;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Discipline {
    InOrder,
    /// All who are present share the server equally.
    Shared,
    /// A service that has begun is finished.
    Priority,
    /// A service is interrupted for a higher class, and later resumed.
    Preemptive,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Class {
    pub arrival_rate: f64,
    /// The mean time.
    pub service: f64,
    /// The variance of the service time over its squared mean.
    pub scv: f64,
}

impl Class {
    pub fn load(&self) -> f64 {
        self.arrival_rate * self.service
    }

    /// The mean time that is left of a service which an arrival finds in progress.
    fn residual(&self) -> f64 {
        0.5 * self.service * (1.0 + self.scv)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Mg1 {
    /// The highest first.
    pub classes: Vec<Class>,
    pub discipline: Discipline,
}

impl Mg1 {
    pub fn check(&self) -> Result<(), ModelError> {
        self.classes.iter().try_for_each(|class| {
            non_negative("arrival_rate", class.arrival_rate)?;
            positive("service", class.service)?;
            within("scv", class.scv, 0.0, MAX_SCV)
        })
    }

    /// The load of the first `count` classes.
    pub fn load_of(&self, count: usize) -> f64 {
        self.classes[..count].iter().map(Class::load).sum::<f64>() + 0.0
    }

    pub fn load(&self) -> f64 {
        self.load_of(self.classes.len())
    }

    /// How many classes, from the first, have a queue that stays finite.
    pub fn stable_classes(&self) -> usize {
        let count = (1..=self.classes.len()).take_while(|count| is_stable(self.load_of(*count), 1.0)).count();
        let has_ranks = matches!(self.discipline, Discipline::Priority | Discipline::Preemptive);
        if has_ranks || count == self.classes.len() { count } else { 0 }
    }

    /// The mean of what is left of the service in progress, counting only the first `count` classes. A class that
    /// overloads the server is in service for the time that those above it leave, and no longer.
    fn residual_of(&self, count: usize) -> f64 {
        let part =
            |(rank, class): (usize, &Class)| class.load().min(1.0 - self.load_of(rank)).max(0.0) * class.residual();
        self.classes[..count].iter().enumerate().map(part).sum()
    }

    /// The mean sojourn less the mean service, for each of the stable classes.
    pub fn waits(&self) -> Result<Vec<f64>, ModelError> {
        self.check()?;
        let load = self.load();
        let residual = self.residual_of(self.classes.len());
        let wait = |(rank, class): (usize, &Class)| {
            let above = self.load_of(rank);
            let slack = (1.0 - above) * (1.0 - self.load_of(rank + 1));
            match self.discipline {
                Discipline::InOrder => residual / (1.0 - load),
                Discipline::Shared => class.service * load / (1.0 - load),
                Discipline::Priority => residual / slack,
                Discipline::Preemptive => class.service * above / (1.0 - above) + self.residual_of(rank + 1) / slack,
            }
        };
        Ok(self.classes[..self.stable_classes()].iter().enumerate().map(wait).collect())
    }
}
