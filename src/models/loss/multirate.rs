//! The multirate loss system, by the Kaufman-Roberts recursion.

use crate::models::ModelError;
use crate::models::error::within;

/// The most capacity units that [`Multirate`] accepts.
pub const MAX_UNITS: u32 = 1_000_000;

/// Calls that each take the same number of units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Class {
    /// Offered traffic, in erlangs.
    pub load: f64,
    /// Units that one call holds.
    pub demand: u32,
}

/// Several classes of Poisson calls that share a link completely.
///
/// ```
/// use headroom::models::loss::multirate::{Class, Multirate};
///
/// // Calls of two units on four units are two lines.
/// let link = Multirate { units: 4, classes: vec![Class { load: 1.0, demand: 2 }] };
/// assert!((link.solve()?.blocking(2) - 0.2).abs() < 1e-15);
/// # Ok::<(), headroom::models::ModelError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Multirate {
    pub units: u32,
    pub classes: Vec<Class>,
}

/// The probability of each number of busy units.
#[derive(Clone, Debug, PartialEq)]
pub struct Occupancy(pub Vec<f64>);

impl Multirate {
    /// Checks the parameters.
    ///
    /// # Errors
    ///
    /// If one is out of range.
    pub fn check(&self) -> Result<(), ModelError> {
        within("units", self.units, 0.0, MAX_UNITS.into())?;
        self.classes.iter().try_for_each(|class| {
            within("load", class.load, 0.0, 1e12)?;
            within("demand", class.demand, 1.0, MAX_UNITS.into())
        })
    }

    /// The law of busy units, in O(units · classes) time.
    pub fn solve(&self) -> Result<Occupancy, ModelError> {
        self.solve_reserving(&vec![0; self.classes.len()])
    }

    /// Roberts's approximation to that law, where a call of each class must leave its entry of `reserves` free.
    pub(crate) fn solve_reserving(&self, reserves: &[u32]) -> Result<Occupancy, ModelError> {
        // Each term has its own power of `STEP`, so that rescaling never revisits earlier ones.
        const STEP: f64 = 1e100;
        self.check()?;
        let at_scale = |(term, scale): (f64, i32), wanted: i32| match wanted - scale {
            0 => term,
            steps => (0..steps.min(5)).fold(term, |term, _| term / STEP),
        };
        let mut terms = vec![(1.0, 0)];
        let mut scale = 0;
        for busy in 1..=self.units {
            let inflow = |(class, reserve): (&Class, &u32)| {
                let before = terms[busy.checked_sub(class.demand)? as usize];
                (*reserve <= self.units - busy).then(|| class.load * f64::from(class.demand) * at_scale(before, scale))
            };
            let mut term = self.classes.iter().zip(reserves).filter_map(inflow).sum::<f64>() / f64::from(busy);
            if term > STEP {
                term /= STEP;
                scale += 1;
            }
            terms.push((term, scale));
        }
        let total: f64 = terms.iter().map(|&term| at_scale(term, scale)).sum();
        Ok(Occupancy(terms.into_iter().map(|term| at_scale(term, scale) / total).collect()))
    }
}

impl Occupancy {
    /// The share of calls lost among those that need `demand` units.
    pub fn blocking(&self, demand: u32) -> f64 {
        self.0.iter().rev().take(demand as usize).sum::<f64>().min(1.0)
    }

    /// The mean number of busy units.
    pub fn mean(&self) -> f64 {
        self.0.iter().enumerate().map(|(busy, probability)| busy as f64 * probability).sum()
    }
}
