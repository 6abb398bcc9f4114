//! Reads the time of each row, and judges the steps between those times.

use std::ops::Range;

use super::number;
use super::time::{self, DAY};
use crate::import::MAX_TIME;
use crate::import::rows::usual_step;
use crate::numerics::order;

/// Where a row's time is, and how it is written.
pub struct Clock {
    /// More than one column when the date and the time of day stand apart.
    pub columns: Range<usize>,
    pub style: Style,
}

#[derive(Clone, Copy)]
pub enum Style {
    Calendar {
        day_first: bool,
    },
    /// A count of `unit` nanoseconds, good to `grain` nanoseconds.
    Count {
        decimal: char,
        unit: f64,
        grain: i64,
    },
}

impl Clock {
    /// The time of a row in nanoseconds. A bare time of day belongs to whichever day puts it nearest
    /// the time `before`.
    pub fn read<'a>(&self, cell: impl Fn(usize) -> &'a str, before: Option<i64>) -> Option<i64> {
        match self.style {
            Style::Calendar { day_first } => {
                let stamp = time::parse(&self.columns.clone().map(cell).collect::<Vec<_>>().join(" "), day_first)?;
                let days = before
                    .filter(|_| !stamp.has_date)
                    .map_or(0, |before| (before - stamp.nanoseconds + DAY / 2).div_euclid(DAY));
                Some((stamp.nanoseconds + days * DAY).clamp(-MAX_TIME, MAX_TIME))
            }
            Style::Count { decimal, unit, grain } => {
                let count = number::parse(cell(self.columns.start), decimal)?;
                let grains = (count * (unit / grain as f64)).round();
                (grains.abs() < (MAX_TIME / grain) as f64).then(|| grains as i64 * grain)
            }
        }
    }

    /// How many of the rows have a time, and the steps between those.
    pub fn steps(&self, rows: &[&Vec<String>]) -> (usize, Vec<i64>) {
        let mut times = Vec::new();
        for row in rows {
            times.extend(self.read(|at| row.get(at).map_or("", String::as_str), times.last().copied()));
        }
        (times.len(), times.windows(2).map(|pair| pair[1] - pair[0]).collect())
    }
}

/// Replaces steps by those that the same times would take in order.
pub fn sort_steps(steps: &mut Vec<i64>) {
    let running = steps.iter().scan(0, |time, step| {
        *time += step;
        Some(*time)
    });
    let mut times: Vec<f64> = running.chain([0]).map(|time| time as f64).collect();
    order::sort(&mut times);
    *steps = times.windows(2).map(|pair| (pair[1] - pair[0]) as i64).collect();
}

/// Whether most steps are near the usual one.
pub fn is_regular(steps: &[i64]) -> bool {
    let near = |usual: i64| {
        steps
            .iter()
            .filter(|step| step.unsigned_abs().abs_diff(usual.unsigned_abs()) <= usual.unsigned_abs() / 5)
            .count()
    };
    steps.is_empty() || usual_step(steps).is_some_and(|usual| 10 * near(usual) >= 6 * steps.len())
}
