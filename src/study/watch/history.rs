//! The recent sample path and the course of the estimates, each in bounded memory.

use std::collections::VecDeque;

/// Across the window of the sample path.
const COLUMNS: f64 = 400.0;
const MAX_COLUMNS: usize = 2000;
const MAX_ESTIMATES: usize = 300;

/// What one track did in a column.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Swing {
    pub first: f64,
    pub least: f64,
    pub most: f64,
    pub last: f64,
}

/// A span of time that is too short to draw in detail.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Column {
    pub time: f64,
    /// For each drawn track.
    pub swings: Vec<Swing>,
    /// As it ends.
    pub is_outage: bool,
}

#[derive(Default)]
pub(crate) struct History {
    pub columns: VecDeque<Column>,
    /// Times from the very start, with each gauge's estimate.
    pub estimates: Vec<(f64, Vec<Option<f64>>)>,
}

impl History {
    pub fn note(&mut self, time: f64, window: f64, values: impl Iterator<Item = f64>, is_outage: bool) {
        if let Some(column) = self.columns.back_mut().filter(|column| time - column.time <= window / COLUMNS) {
            for (swing, value) in column.swings.iter_mut().zip(values) {
                *swing = Swing { least: swing.least.min(value), most: swing.most.max(value), last: value, ..*swing };
            }
            column.is_outage = is_outage;
            return;
        }
        let swings = values.map(|value| Swing { first: value, least: value, most: value, last: value }).collect();
        self.columns.push_back(Column { time, swings, is_outage });
        while self.columns.len() > MAX_COLUMNS || self.columns.get(1).is_some_and(|second| second.time < time - window)
        {
            self.columns.pop_front();
        }
    }

    /// `estimates` is called only if a point is due.
    pub fn note_estimates(&mut self, time: f64, estimates: impl FnOnce() -> Vec<Option<f64>>) {
        let gap = 2.0 * time / MAX_ESTIMATES as f64;
        if self.estimates.last().is_some_and(|last| time - last.0 <= gap) {
            return;
        }
        if self.estimates.len() == MAX_ESTIMATES {
            let mut kept = f64::MIN;
            self.estimates.retain(|(own, _)| {
                let is_kept = own - kept >= gap;
                kept = if is_kept { *own } else { kept };
                is_kept
            });
        }
        self.estimates.push((time, estimates()));
    }
}
