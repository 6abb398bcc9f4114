//! What is made of a file, and how it was understood.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::arrivals::Arrivals;
use super::calls::CallLog;
use super::{Measure, Trace, seconds};

/// A file, read.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Import {
    /// The amounts. For calls it has none, and only tells of their origin.
    pub trace: Arc<Trace>,
    /// What the amounts count; `None` if nothing says.
    pub unit: Option<Measure>,
    pub(crate) calls: Option<CallLog>,
    /// What may make the results misleading.
    pub warnings: Vec<String>,
    pub understanding: Understanding,
    pub(crate) arrivals: Option<Arrivals>,
    /// The time on the file's own clock, in nanoseconds, of each bin or else of the first alone.
    pub(crate) times: Vec<i64>,
}

impl Import {
    pub(super) fn new(mut trace: Trace, remarks: Remarks, understanding: Understanding) -> Self {
        trace.notes.splice(..0, remarks.notes);
        Self {
            trace: Arc::new(trace),
            unit: None,
            calls: None,
            warnings: remarks.warnings,
            understanding: Understanding { doubts: remarks.doubts, ..understanding },
            arrivals: None,
            times: Vec::new(),
        }
    }

    /// When a bin starts on the file's clock, in seconds since 1970; `None` if the file has no clock times.
    pub fn clock_time(&self, bin: usize) -> Option<f64> {
        let first = seconds(*self.times.first()?);
        Some(self.times.get(bin).map_or(first + bin as f64 * self.trace.bin, |time| seconds(*time)))
    }

    /// The first question that must be answered before any size is shown.
    pub fn grave_doubt(&self) -> Option<&Doubt> {
        self.understanding.doubts.iter().find(|doubt| doubt.is_grave)
    }

    pub(super) fn note(&mut self, text: String) {
        Arc::make_mut(&mut self.trace).notes.push(text);
    }
}

/// How a file was understood, for the user to check.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Understanding {
    /// Such as "288 readings of recv eth0 in Mb/s, every 5 minutes, over 24 hours."
    pub sentence: String,
    pub columns: Vec<Column>,
    /// The first rows, as written.
    pub rows: Vec<Vec<String>>,
    /// The interfaces, series or sheets that could be read instead.
    pub alternatives: Vec<Choice>,
    pub doubts: Vec<Doubt>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Column {
    pub name: String,
    /// What it is used as, if anything.
    pub role: Option<Role>,
    /// What it could be used as.
    pub could_be: Vec<Role>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Role {
    Time,
    Value,
    Filter,
    /// Of a call.
    Length,
    /// The calls in an interval.
    Count,
}

/// Something that the file leaves open.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Doubt {
    /// The question, and what to set.
    pub text: String,
    /// Whether every figure depends on the answer, and not only those in bit/s.
    pub is_grave: bool,
    pub answers: Vec<Choice>,
}

/// Something to offer, and the inputs that it sets.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Choice {
    pub label: String,
    pub sets: Vec<(String, String)>,
}

impl Choice {
    pub(super) fn new(label: &str, sets: &[(&str, &str)]) -> Self {
        Self { label: label.into(), sets: sets.iter().map(|&(key, text)| (key.into(), text.into())).collect() }
    }
}

/// What there is to say, gathered while reading.
#[derive(Clone, Default)]
pub(super) struct Remarks {
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
    pub doubts: Vec<Doubt>,
}

impl Remarks {
    pub fn ask(&mut self, text: String, answers: Vec<Choice>) {
        self.doubts.push(Doubt { text, is_grave: true, answers });
    }
}
