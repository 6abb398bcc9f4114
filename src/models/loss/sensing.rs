//! Secondary users who sense the channels imperfectly, and whose handovers may fail.

use crate::models::ModelError;
use crate::models::error::within;

/// Three chances. At their default of 0, the system is the paper's.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sensing {
    /// That a free channel seems busy.
    pub false_alarm: f64,
    /// That a primary call on one's own channel goes unnoticed, so that both calls are lost.
    pub miss: f64,
    /// That a move to a channel which was found free fails.
    pub handover_failure: f64,
}

/// The chances of what a primary arrival leads to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Landing {
    /// Every secondary call goes on.
    pub harmless: f64,
    /// One is dropped, and the primary call goes on.
    pub dropping: f64,
    /// Both are lost.
    pub interfering: f64,
}

impl Sensing {
    pub fn check(&self) -> Result<(), ModelError> {
        within("false_alarm", self.false_alarm, 0.0, 1.0)?;
        within("miss", self.miss, 0.0, 1.0)?;
        within("handover_failure", self.handover_failure, 0.0, 1.0)
    }

    pub fn is_perfect(&self) -> bool {
        *self == Self::default()
    }

    /// The chance that none of so many `free` channels seems free.
    pub fn finds_none(&self, free: u32) -> f64 {
        self.false_alarm.powi(free as i32)
    }

    /// For a primary call that takes any of the channels which are `free` or hold a `secondary` call. There
    /// must be one.
    pub fn landing(&self, free: u32, secondary: u32) -> Landing {
        let on_free = f64::from(free) / f64::from(free + secondary);
        let on_call = f64::from(secondary) / f64::from(free + secondary);
        let noticed = on_call * (1.0 - self.miss);
        let none = self.finds_none(free);
        Landing {
            harmless: on_free + noticed * (1.0 - none) * (1.0 - self.handover_failure),
            dropping: noticed * (none + (1.0 - none) * self.handover_failure),
            interfering: on_call * self.miss,
        }
    }
}
