//! Streams call records, or the rows of an interval report, into a log of calls.

use super::call_columns::{Length, count_column, length};
use super::cells::Cells;
use super::clock::Clock;
use super::grid::Grid;
use super::lines::Line;
use super::number;
use super::sample::Sample;
use super::series::Filter;
use super::tally::Tally;
use super::time::{self, DAY, Stamp};
use crate::import::calls::{CallLog, Calls, LONGEST_CALL, MAX_ENTRIES, MAX_SPAN};
use crate::import::outcome::{Remarks, Role};
use crate::import::rows::usual_step;
use crate::import::wording::{excerpt, span};
use crate::import::{
    CallSettings, Import, Kind, Origin, ReadError, Settings, Trace, Understanding, counted, fail, seconds,
};

pub struct CallTable {
    start: Clock,
    length: Option<Length>,
    /// In an interval report: the column that counts the calls, and its decimal mark.
    count: Option<(usize, char)>,
    filter: Option<Filter>,
    cells: Cells,
    tally: Tally,
    remarks: Remarks,
    understanding: Understanding,
    first: Option<Stamp>,
    last_time: Option<i64>,
    overlong: u64,
    entries: Vec<Calls>,
}

impl CallTable {
    pub fn new(grid: &Grid, settings: &Settings, calls: &CallSettings) -> Result<Self, ReadError> {
        let mut sample = Sample::new(grid, settings);
        let filter = sample.filter()?;
        let Some(start) = sample.clock()? else {
            return fail("No column holds the times at which the calls start. Set time_column, or export them too.");
        };
        let count = count_column(&sample, &start, calls)?;
        let length = length(&mut sample, &start, count, calls)?;
        let mut roles: Vec<_> = start.columns.iter().map(|column| (*column, Role::Time)).collect();
        match &length {
            Some(Length::Written { column, .. }) => roles.push((*column, Role::Length)),
            Some(Length::Until(end)) => roles.extend(end.columns.iter().map(|column| (*column, Role::Length))),
            None => {}
        }
        roles.extend(count.map(|column| (column, Role::Count)));
        roles.extend(filter.as_ref().map(|filter| (filter.column, Role::Filter)));
        Ok(Self {
            count: count.map(|column| (column, sample.decimal(column))),
            understanding: sample.understanding(&roles, &[Role::Length, Role::Count]),
            remarks: sample.remarks,
            cells: Cells::new(grid.delimiter),
            tally: Tally::new(grid),
            first: None,
            last_time: None,
            overlong: 0,
            entries: Vec::new(),
            start,
            length,
            filter,
        })
    }

    fn seconds_held(&self, start: Stamp) -> Option<f64> {
        let cells = &self.cells;
        match &self.length {
            None => Some(0.0),
            Some(Length::Written { column, decimal, unit }) => {
                let text = cells.get(*column);
                time::length(text).or_else(|| Some(number::parse(text, *decimal)? * unit))
            }
            Some(Length::Until(clock)) => {
                let end = clock.read(|at| cells.get(at), Some(start.nanoseconds))?;
                // An end that shares the start's date may be past midnight.
                let shares_date = clock.columns.iter().any(|column| self.start.columns.contains(column));
                let length = end.nanoseconds - start.nanoseconds;
                Some(seconds(if shares_date { length.rem_euclid(DAY) } else { length }))
            }
        }
    }

    pub fn add(&mut self, line: Line) -> Result<(), ReadError> {
        if !self.tally.open(line, &mut self.cells) {
            return Ok(());
        }
        let cells = &self.cells;
        // In a report without dates, a time that goes back starts the next day.
        let before = self.last_time.map(|last| if self.count.is_some() { last + DAY / 2 - 1 } else { last });
        let Some(start) = self.start.read(|at| cells.get(at), before) else {
            return self.tally.skip(line, cells, Some(&self.start));
        };
        self.tally.check_width(line, cells)?;
        if self.filter.as_mut().is_some_and(|filter| !filter.takes(cells.get(filter.column))) {
            return Ok(());
        }
        let count = self.count.map_or(Some(1.0), |(column, decimal)| number::parse(cells.get(column), decimal));
        let length = self.seconds_held(start).or((count == Some(0.0)).then_some(0.0));
        let (Some(count), Some(length)) = (count, length) else {
            let end = if let Some(Length::Until(clock)) = &self.length { Some(clock) } else { None };
            return self.tally.skip(line, cells, end);
        };
        if !(0.0..=1e6).contains(&count) || length < 0.0 {
            let text = excerpt(line.text);
            return fail(format!(
                "Line {}, “{text}”, has a negative length, or a count outside 0 to a million.",
                line.number
            ));
        }
        let first = *self.first.get_or_insert(start);
        self.last_time = Some(start.nanoseconds);
        if length > LONGEST_CALL {
            self.overlong += 1;
            return Ok(());
        }
        if self.entries.len() == MAX_ENTRIES {
            return fail(format!("The log has more than the limit of {MAX_ENTRIES} rows. Export a shorter time."));
        }
        self.entries.push(Calls { start: seconds(start.nanoseconds + first.offset), count, length });
        Ok(())
    }

    pub fn finish(mut self) -> Result<Import, ReadError> {
        let mut remarks = self.remarks;
        let records = self.entries.len() as u64;
        remarks.notes.extend(self.filter.map(|filter| filter.note()).transpose()?);
        if self.overlong > records {
            return fail("Most calls last over a day. Set length_unit, or set column to the length of a call.");
        }
        remarks.notes.extend(self.tally.notes(records)?);
        if self.overlong > 0 {
            remarks.warnings.push(format!("Left out {} that last over a day.", counted(self.overlong, "row")));
        }
        self.entries.sort_unstable_by(|a, b| a.start.total_cmp(&b.start));
        let whole = self.entries[self.entries.len() - 1].start - self.entries[0].start;
        if whole > MAX_SPAN {
            return fail("The calls span more than the limit of ten years. Check the file for a stray date.");
        }
        let steps: Vec<i64> =
            self.entries.windows(2).map(|pair| ((pair[1].start - pair[0].start) * 1e9) as i64).collect();
        let step = usual_step(&steps).or(self.first.and_then(|first| first.length)).map(seconds);
        let interval = match step.filter(|step| *step <= LONGEST_CALL) {
            _ if self.count.is_none() => None,
            Some(step) => Some(step),
            None => return fail("The report needs two or more intervals, each of at most a day."),
        };
        let calls: f64 = self.entries.iter().map(|entry| entry.count).sum();
        self.understanding.sentence = match interval {
            Some(step) => {
                format!(
                    "{} of {} with {calls} calls, over {}.",
                    counted(records, "interval"),
                    span(step),
                    span(whole + step)
                )
            }
            None => format!("{}, over {}.", counted(records, "call record"), span(whole)),
        };
        let origin = Origin { kind: Kind::Packets, records, columns: Vec::new(), preview: Vec::new() };
        let trace = Trace { amounts: Vec::new(), bin: interval.unwrap_or(1.0), origin, notes: Vec::new() };
        let calls = Some(CallLog { entries: self.entries, interval });
        Ok(Import { calls, ..Import::new(trace, remarks, self.understanding) })
    }
}
