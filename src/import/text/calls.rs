//! Streams call records, or the rows of an interval report, into a log of calls.

use super::cells::Cells;
use super::clock::{Clock, is_regular, sort_steps};
use super::grid::{Content, Grid};
use super::lines::Line;
use super::names::LENGTH;
use super::number;
use super::sample::Sample;
use super::series::Filter;
use super::tally::Tally;
use super::time::{self, DAY, Stamp};
use crate::import::calls::{CallLog, Calls, LONGEST_CALL, MAX_ENTRIES, MAX_SPAN};
use crate::import::outcome::{Choice, Remarks, Role};
use crate::import::rows::usual_step;
use crate::import::wording::{excerpt, span};
use crate::import::{
    CallSettings, Import, Kind, Origin, ReadError, Settings, Trace, Understanding, counted, fail, seconds,
};

/// Where a row says how long its calls last.
enum Length {
    /// A number of `unit` seconds, or a time such as 00:02:37.
    Written {
        column: usize,
        decimal: char,
        unit: f64,
    },
    Until(Clock),
}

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

/// The first of `columns` whose name has a word of the earliest list.
fn by_preference(sample: &Sample, columns: &[usize], lists: &[&str]) -> Option<usize> {
    lists.iter().find_map(|list| columns.iter().copied().find(|column| sample.named(*column, list)))
}

fn count_column(sample: &Sample, start: &Clock, calls: &CallSettings) -> Result<Option<usize>, ReadError> {
    let mut numeric = sample.holding(Content::Numbers);
    numeric.retain(|column| !start.columns.contains(column));
    if let Some(wanted) = &calls.count_column {
        return sample.require("calls_column", wanted, "numbers", &numeric).map(Some);
    }
    let is_other = "id no number ref type time avg average mean abandoned lost missed rate level";
    numeric.retain(|column| {
        !sample.named(*column, is_other) && !sample.named(*column, LENGTH) || sample.named(*column, "of")
    });
    let lists = [
        "offered presented received attempt",
        "calls contacts volume anrufe appels llamadas count",
        "handled answered",
    ];
    let column = by_preference(sample, &numeric, &lists);
    // Records come at any moment, and intervals on a grid.
    let mut steps = start.steps(&sample.rows).1;
    sort_steps(&mut steps);
    steps.retain(|step| *step != 0);
    Ok(column.filter(|_| is_regular(&steps)))
}

fn length(
    sample: &mut Sample,
    start: &Clock,
    count: Option<usize>,
    calls: &CallSettings,
) -> Result<Option<Length>, ReadError> {
    let mut columns = sample.holding(Content::Other);
    columns.retain(|column| sample.grid.column(*column).take(3).any(|cell| time::length(cell).is_some()));
    columns.extend([sample.holding(Content::Times), sample.holding(Content::Numbers)].concat());
    columns.retain(|column| !start.columns.contains(column) && Some(*column) != count);
    let is_date = |column: &usize| sample.first_stamp(*column).is_some_and(|stamp| stamp.has_date && stamp.has_clock);
    let end_names = "end ended endtime stop hangup disconnect release finish";
    let column = match &sample.settings.options.column {
        Some(wanted) => Some(sample.require("column", wanted, "lengths or end times", &columns)?),
        None if count.is_some() => by_preference(sample, &columns, &["aht handle handling", LENGTH]),
        None => {
            let moments: Vec<usize> =
                columns.iter().copied().filter(|column| !sample.named(*column, "cause code reason")).collect();
            let lengths: Vec<usize> =
                moments.iter().copied().filter(|column| !sample.named(*column, "ring wait queue")).collect();
            let times: Vec<usize> =
                moments.iter().copied().filter(|column| sample.grid.contents[*column] == Content::Times).collect();
            by_preference(sample, &times, &[end_names])
                .or(by_preference(sample, &lengths, &["duration dur", LENGTH, "second sec minute min", end_names]))
                .or(columns.iter().copied().rfind(is_date))
                .or(columns
                    .first()
                    .copied()
                    .filter(|column| columns.len() == 1 && sample.grid.names[*column].is_empty()))
        }
    };
    let Some(column) = column else {
        let choice =
            |column: &usize| Choice::new(&sample.grid.label(*column), &[("column", &sample.grid.label(*column))]);
        let what = if count.is_some() { "the mean handling time" } else { "the length of a call, or its end" };
        if columns.is_empty() {
            return fail(format!("No column holds {what}. Export it too."));
        }
        let text = format!("Which column holds {what}? Set column to one of {}.", sample.list(&columns));
        sample.remarks.ask(text, columns.iter().take(12).map(choice).collect());
        return Ok(None);
    };
    if is_date(&column) || sample.named(column, end_names) || sample.values(column).first() > Some(&1e9) {
        return Ok(Some(Length::Until(sample.clock_at(column))));
    }
    let units =
        [("ms millisecond msec", 1e-3), ("min minute", 60.0), ("hour hr", 3600.0), ("s sec second billsec", 1.0)];
    let named = units.iter().find(|(names, _)| sample.named(column, names)).map(|(_, unit)| *unit);
    let label = sample.grid.label(column);
    let example = sample.grid.column(column).next().unwrap_or_default();
    if example.matches(':').count() == 1 {
        sample.remarks.notes.push(format!("Read lengths such as “{}” as minutes and seconds.", excerpt(example)));
    } else if calls.length_unit.or(named).is_none() && time::length(example).is_none() {
        let values = sample.values(column);
        // Few calls are so short, or so long.
        if (15.0..7200.0).contains(&(values.iter().sum::<f64>() / values.len().max(1) as f64)) {
            sample.remarks.notes.push(format!("Read column “{label}” as seconds; set length_unit to change that."));
        } else {
            let answers = ["s", "min", "ms"].map(|unit| Choice::new(unit, &[("length_unit", unit)]));
            sample.remarks.ask(format!("What unit is column “{label}” in? Set length_unit."), answers.to_vec());
        }
    }
    Ok(Some(Length::Written {
        column,
        decimal: sample.decimal(column),
        unit: calls.length_unit.or(named).unwrap_or(1.0),
    }))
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
