//! Gathers the rows of each series, and in the end chooses one.

use std::collections::BTreeMap;

use super::series::is_loopback;
use crate::import::packets::Binner;
use crate::import::rows::Rows;
use crate::import::wording::{excerpt, quoted};
use crate::import::{Kind, MAX_BINS, PREVIEW_ROWS, ReadError, Settings, counted, fail};

const MAX_SERIES: usize = 1_000;

/// The rows of one series. A table that is not stacked has one, with no name.
pub struct Series {
    pub name: String,
    pub sink: Sink,
    pub records: u64,
    pub preview: Vec<(String, f64)>,
    last_time: Option<i64>,
    last_value: Option<f64>,
    traffic: f64,
}

pub enum Sink {
    Packets(Box<Binner>),
    Rows(Rows),
    /// Another series is asked for.
    Unwanted,
}

pub struct Stack {
    kind: Kind,
    settings: Settings,
    wanted: Option<String>,
    all: Vec<Series>,
    places: BTreeMap<String, usize>,
    held: usize,
    pub records: u64,
}

impl Stack {
    pub fn new(kind: Kind, settings: &Settings, wanted: Option<String>) -> Self {
        let settings = settings.clone();
        Self { kind, settings, wanted, all: Vec::new(), places: BTreeMap::new(), held: 0, records: 0 }
    }

    /// The time of the latest row of a series.
    pub fn last_time(&self, name: &str) -> Option<i64> {
        self.all[*self.places.get(name)?].last_time
    }

    fn start(&mut self, name: &str) -> Series {
        let is_wanted = match &self.wanted {
            Some(wanted) => {
                excerpt(wanted).eq_ignore_ascii_case(&excerpt(name)) || wanted.parse() == Ok(self.all.len() + 1)
            }
            None => !self.settings.as_written || self.all.is_empty(),
        };
        let sink = match self.kind {
            _ if !is_wanted => Sink::Unwanted,
            Kind::Packets => Sink::Packets(Box::new(Binner::new(&self.settings))),
            _ => Sink::Rows(Rows::default()),
        };
        Series {
            name: name.into(),
            sink,
            records: 0,
            preview: Vec::new(),
            last_time: None,
            last_value: None,
            traffic: 0.0,
        }
    }

    /// Adds a row. `written` gives its time as the file has it.
    pub fn add(
        &mut self,
        name: &str,
        time: Option<i64>,
        value: f64,
        written: impl Fn() -> String,
    ) -> Result<(), ReadError> {
        self.records += 1;
        let is_open = self.wanted.is_none() && !self.settings.as_written;
        if !self.places.contains_key(name) {
            let series = self.start(name);
            if self.all.len() >= MAX_SERIES && matches!(series.sink, Sink::Unwanted) {
                return Ok(());
            }
            self.places.insert(name.into(), self.all.len());
            self.all.push(series);
        }
        self.held += 1;
        if is_open && (self.all.len() > MAX_SERIES || (self.all.len() > 1 && self.held > MAX_BINS)) {
            return fail(format!(
                "The table has more than the limit of {MAX_SERIES} series, or of {MAX_BINS} rows in several. Set \
                 where to COLUMN:VALUE to keep one."
            ));
        }
        let series = &mut self.all[self.places[name]];
        if series.preview.len() < PREVIEW_ROWS {
            series.preview.push((excerpt(&written()), value));
        }
        series.records += 1;
        series.last_time = time;
        let rise = (value - series.last_value.replace(value).unwrap_or(value)).abs();
        series.traffic += if self.kind == Kind::Cumulative { rise } else { value };
        match (&mut series.sink, time) {
            (Sink::Packets(binner), Some(time)) => binner.add(time, value),
            (Sink::Rows(rows), _) => rows.add(time, value),
            _ => Ok(()),
        }
    }

    pub fn names(&self) -> Vec<String> {
        self.all.iter().map(|series| excerpt(&series.name)).collect()
    }

    /// The series that is asked for, or else the busiest, with a note if there are others.
    pub fn choose(mut self, notes: &mut Vec<String>) -> Result<Series, ReadError> {
        let names = quoted(self.names().into_iter());
        let held = (0..self.all.len()).rev().filter(|place| !matches!(self.all[*place].sink, Sink::Unwanted));
        let traffic =
            |place: &usize| if is_loopback(&self.all[*place].name) { f64::MIN } else { self.all[*place].traffic };
        let Some(place) = held.max_by(|a, b| traffic(a).total_cmp(&traffic(b))) else {
            let wanted = excerpt(&self.wanted.unwrap_or_default());
            let is_filter = self.settings.filter.is_some_and(|filter| filter.starts_with("series:"));
            let key = if is_filter { "where=series:" } else { "column=" };
            return fail(format!("{key}{wanted}: no series has that name or number. The file has {names}."));
        };
        let series = self.all.swap_remove(place);
        if !self.all.is_empty() {
            let why = if self.wanted.is_none() && !self.settings.as_written { " the busiest" } else { "" };
            notes.push(format!(
                "Read series “{}”,{why} out of {names}, and left out {} of the others; set column to choose another.",
                excerpt(&series.name),
                counted(self.records - series.records, "row")
            ));
        }
        Ok(series)
    }
}
