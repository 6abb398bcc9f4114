//! An LTE cell on Licensed Shared Access: a finite processor-sharing queue whose server is taken
//! away from time to time.
//!
//! The model continues Samouylov et al. (2016). Higher moments, distributions, stalled time and bursts
//! go beyond the source, which gives mean delays.

mod bursts;
mod delays;
pub(crate) mod simulation;
mod tagged;
mod web;

pub(crate) use bursts::Bursts;
pub use delays::{Delay, MAX_JOINT_PLACES, Stage};
pub use simulation::ObservedDelays;
pub use web::Browsing;

use super::ModelError;
use super::error::{non_negative, positive, within};

/// The most customers that a [`Cell`] may hold.
pub const MAX_CAPACITY: u32 = 5_000;

/// A probability that cannot show in a mean, or in a tail above its cube root.
const NEGLIGIBLE: f64 = 1e-24;

/// The queue. Work stops while the server is down, and resumes where it stopped.
///
/// ```
/// use headroom::models::lsa::Cell;
///
/// // With no outages and one place, this is one line offered one erlang.
/// let cell =
///     Cell { arrival_rate: 1.0, service_rate: 1.0, mean_up: 1.0, mean_down: 0.0, service_places: 1, capacity: 1 };
/// assert!((cell.solve()?.blocking - 0.5).abs() < 1e-15);
/// # Ok::<(), headroom::models::ModelError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cell {
    pub arrival_rate: f64,
    /// The total service rate, shared equally by those in service.
    pub service_rate: f64,
    pub mean_up: f64,
    /// 0 for a server that never fails.
    pub mean_down: f64,
    /// The most customers in service at once; the rest wait in order.
    pub service_places: u32,
    /// The most customers in all.
    pub capacity: u32,
}

/// The probabilities of one number of customers, with the server up and down.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Level {
    pub up: f64,
    pub down: f64,
}

/// A solved [`Cell`]. All times are for admitted customers.
#[derive(Clone, Debug, PartialEq)]
pub struct Solution {
    cell: Cell,
    bursts: Bursts,
    /// The law that arrivals meet.
    met: Vec<Level>,
    phase_law: Vec<[f64; bursts::PHASES]>,
    /// The stationary law, by number of customers.
    pub levels: Vec<Level>,
    /// The chance that an arrival is admitted.
    pub admitted: f64,
    pub blocking: f64,
    pub wait_mean: f64,
    pub service_mean: f64,
    /// The mean time that a customer spends with the server down.
    pub stalled_mean: f64,
    /// The part of that which comes after service has begun.
    pub(crate) stalled_service_mean: f64,
}

impl Cell {
    /// Checks the parameters.
    ///
    /// # Errors
    ///
    /// If one is out of range.
    pub fn check(&self) -> Result<(), ModelError> {
        positive("arrival_rate", self.arrival_rate)?;
        positive("service_rate", self.service_rate)?;
        positive("mean_up", self.mean_up)?;
        non_negative("mean_down", self.mean_down)?;
        within("capacity", self.capacity, 1.0, MAX_CAPACITY.into())?;
        within("service_places", self.service_places, 1.0, self.capacity.into())
    }

    /// The rates of failure and of repair. A server that is repaired at once never fails.
    fn outage_rates(&self) -> (f64, f64) {
        if self.mean_down < 1e-40 { (0.0, 1.0 / self.mean_up) } else { (1.0 / self.mean_up, 1.0 / self.mean_down) }
    }

    /// The stationary law and the mean delays, in O(capacity) time and without subtraction.
    pub fn solve(&self) -> Result<Solution, ModelError> {
        self.check()?;
        let (failure, repair) = self.outage_rates();
        let arrival = self.arrival_rate;
        // Each level is kept as shares of its own total, with that total's logarithm beside it.
        let mut scaled = Vec::with_capacity(self.capacity as usize + 1);
        let mut level = Level::default();
        let mut log_total = 0.0;
        for customers in 0..=self.capacity {
            // As many customers leave a level, with the server up, as arrive from the one below.
            let up = if customers == 0 { 1.0 } else { arrival / self.service_rate };
            let leaving = if customers < self.capacity { repair + arrival } else { repair };
            let down = (failure * up + arrival * level.down) / leaving;
            level = Level { up: up / (up + down), down: down / (up + down) };
            log_total += (up + down).ln();
            scaled.push((level, log_total));
        }
        let peak = scaled.iter().map(|entry| entry.1).fold(f64::MIN, f64::max);
        let total: f64 = scaled.iter().map(|entry| (entry.1 - peak).exp()).sum();
        let rescale = |(level, log_total): (Level, f64)| {
            let mass = (log_total - peak).exp() / total;
            Level { up: level.up * mass, down: level.down * mass }
        };
        let levels: Vec<Level> = scaled.into_iter().map(rescale).collect();
        let phase_law = levels.iter().map(|level| [level.up, 0.0, level.down, 0.0]).collect();
        Ok(self.solution(levels.clone(), levels, phase_law))
    }

    /// The means, from the stationary law and the one that arrivals meet.
    fn solution(&self, levels: Vec<Level>, met: Vec<Level>, phase_law: Vec<[f64; bursts::PHASES]>) -> Solution {
        let admitted: f64 = met[..self.capacity as usize].iter().map(Level::total).sum();
        let by_little = |count: &dyn Fn(u32, &Level) -> f64| {
            (0..).zip(&levels).map(|(k, level)| count(k, level)).sum::<f64>() / (self.arrival_rate * admitted)
        };
        Solution {
            cell: *self,
            bursts: Bursts::NONE,
            admitted,
            blocking: met[self.capacity as usize].total().min(1.0),
            wait_mean: by_little(&|k, level| f64::from(k.saturating_sub(self.service_places)) * level.total()),
            service_mean: by_little(&|k, level| f64::from(k.min(self.service_places)) * level.total()),
            stalled_mean: by_little(&|k, level| f64::from(k) * level.down),
            stalled_service_mean: by_little(&|k, level| f64::from(k.min(self.service_places)) * level.down),
            levels,
            met,
            phase_law,
        }
    }
}

impl Solution {
    /// The capacity beyond which the cell is so rarely filled that more would change no digit.
    pub fn used_capacity(&self) -> u32 {
        self.levels
            .iter()
            .rposition(|level| level.total() > NEGLIGIBLE)
            .map_or(0, |last| last as u32 + 1)
            .min(self.cell.capacity)
    }

    /// The same cell with only its used capacity, if that is less.
    fn trimmed(&self) -> Option<Self> {
        let capacity = self.used_capacity();
        let cell = Cell { capacity, service_places: self.cell.service_places.min(capacity), ..self.cell };
        (capacity < self.cell.capacity).then(|| cell.solve_bursty(self.bursts).ok()).flatten()
    }
}

impl Level {
    /// The probability of this number of customers.
    pub fn total(&self) -> f64 {
        self.up + self.down
    }
}
