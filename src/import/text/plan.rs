//! Decides how to read each row of a table of traffic.

use super::clock::{Clock, Style, is_regular, sort_steps};
use super::meaning::Meaning;
use super::sample::{Sample, cell, rises_and_falls};
use super::series::Filter;
use crate::import::outcome::{Choice, Remarks, Role};
use crate::import::rows::usual_step;
use crate::import::{Kind, Measure, ReadError, Understanding, fail};

pub struct Plan {
    pub clock: Option<Clock>,
    /// The column of values and its decimal mark; `None` for packets without sizes.
    pub value: Option<(usize, char)>,
    pub filter: Option<Filter>,
    /// In a stacked table: the columns that name a row's series, and the series that the user asks for.
    pub keys: Vec<usize>,
    pub wanted: Option<String>,
    pub kind: Kind,
    pub meaning: Meaning,
    /// The labels of the columns that could hold the values.
    pub choices: Vec<String>,
    pub remarks: Remarks,
    pub understanding: Understanding,
}

impl Plan {
    pub fn new(mut sample: Sample) -> Result<Self, ReadError> {
        let Sample { grid, settings, .. } = sample;
        let is_capture = (0..grid.names.len()).any(|column| sample.named(column, "protocol request"));
        let filter = sample.filter()?;
        let filtered = sample.rows.clone();
        let named_series = sample.named_series().filter(|_| !is_capture);
        if let Some(column) = named_series {
            sample.narrow(|row| cell(row, column) == cell(filtered[0], column));
        }
        let clock = sample.clock()?;
        let mut keys = Vec::from_iter(named_series);
        let is_free = |column: &usize, keys: &[usize]| {
            !keys.contains(column) && clock.as_ref().is_none_or(|clock| !clock.columns.contains(column))
        };
        let mut numeric = sample.numeric();
        numeric.retain(|column| is_free(column, &[]));
        let column = settings.options.column.as_deref();
        let is_name = |wanted: &&str| numeric.iter().any(|at| grid.label(*at).eq_ignore_ascii_case(wanted));
        let series_by_column = column.filter(|wanted| named_series.is_some() && !is_name(wanted));
        // In a stacked table with one column of values, a number counts the series.
        let series_by_column =
            series_by_column.filter(|wanted| numeric.len() < 2 || sample.find(wanted, &numeric).is_none());
        let mut wanted = sample.wanted_series().or(series_by_column.map(Into::into));
        if !settings.as_written {
            sample.rows = filtered;
            sample.narrow(|row| clock.as_ref().is_none_or(|clock| clock.read(|at| cell(row, at), None).is_some()));
            let can_repeat = !is_capture && settings.options.kind != Some(Kind::Packets);
            keys =
                clock.as_ref().filter(|_| can_repeat).and_then(|clock| sample.repeating_series(clock)).unwrap_or(keys);
            numeric.retain(|column| is_free(column, &keys));
            if !keys.is_empty() && wanted.is_none() {
                wanted = column.filter(|wanted| sample.find(wanted, &numeric).is_none()).map(Into::into);
            }
            sample.narrow_to_series(&keys, &numeric, wanted.as_deref());
        }
        let value = match column.filter(|column| Some(*column) != wanted.as_deref()) {
            Some(column) => Some(sample.require("column", column, "values", &numeric)?),
            None => sample.value_column(&numeric),
        };
        let counting = Meaning { unit: Some(Measure::PACKET), ..Meaning::default() };
        let mut meaning = value.map_or(counting, |column| sample.meaning(column, is_capture));
        let value = value.map(|column| (column, sample.decimal(column)));
        let kind = kind(&mut sample, clock.as_ref(), value, &meaning, is_capture)?;
        if !settings.as_written {
            question_times(&mut sample, clock.as_ref(), value, kind);
            question_unit(&mut sample, clock.as_ref(), &mut meaning, kind);
        }
        let times = clock.iter().flat_map(|clock| &clock.columns).map(|column| (*column, Role::Time));
        let filters = keys.iter().copied().chain(filter.as_ref().map(|filter| filter.column));
        let roles = times.chain(value.map(|(column, _)| (column, Role::Value)));
        let roles: Vec<_> = roles.chain(filters.map(|column| (column, Role::Filter))).collect();
        Ok(Self {
            understanding: sample.understanding(&roles, &[Role::Value]),
            choices: numeric.iter().map(|column| grid.label(*column)).collect(),
            remarks: sample.remarks,
            clock,
            value,
            filter,
            keys,
            wanted,
            kind,
            meaning,
        })
    }
}

fn sorted_steps(sample: &Sample, clock: &Clock) -> Vec<i64> {
    let mut steps = clock.steps(&sample.rows).1;
    sort_steps(&mut steps);
    steps
}

/// Whether the times are uneven, or come in bursts with long silences between them.
fn are_arrivals(sample: &Sample, clock: &Clock) -> bool {
    let steps = sorted_steps(sample, clock);
    let is_bursty = |usual: i64| {
        let silences = steps.iter().filter(|step| **step / 4 >= usual);
        usual < 1_000_000_000 && silences.clone().count() > 3 && silences.sum::<i64>() / usual > steps.len() as i64
    };
    !is_regular(&steps) || (!sample.settings.as_written && usual_step(&steps).is_some_and(is_bursty))
}

fn kind(
    sample: &mut Sample,
    clock: Option<&Clock>,
    value: Option<(usize, char)>,
    meaning: &Meaning,
    is_capture: bool,
) -> Result<Kind, ReadError> {
    let given = if sample.settings.rates { Some(Kind::Counts) } else { sample.settings.options.kind };
    let has_empty_column = sample.grid.names.len() > sample.grid.contents.len();
    match (given, clock, value) {
        (Some(Kind::Packets), None, _) => return fail("kind=packets: the file has no column of times."),
        (Some(Kind::Counts | Kind::Cumulative), _, None) => {
            return fail("kind: the file has times but no values, so it can only be read as packets.");
        }
        (Some(kind), ..) => return Ok(kind),
        (None, Some(clock), None) if is_regular(&clock.steps(&sample.rows).1) || has_empty_column => {
            return fail("The file has times but no values. If each row is one packet, set kind to packets.");
        }
        _ => {}
    }
    let values = value.map_or(Vec::new(), |(column, decimal)| sample.numbers(column, decimal));
    let steps = clock.map_or(Vec::new(), |clock| clock.steps(&sample.rows).1);
    let is_backward = 2 * steps.iter().filter(|step| **step < 0).count() > steps.len();
    let (rises, falls) = rises_and_falls(&values);
    let (rises, falls) = if is_backward { (falls, rises) } else { (rises, falls) };
    let (kind, reason) = if meaning.per.is_some() {
        (Kind::Counts, "Read each row as the mean rate over its step")
    } else if values.len() > 16 && rises > 0.1 && falls <= 0.1 * rises && !is_capture {
        (
            Kind::Cumulative,
            "The values almost never fall, so they were read as a cumulative counter, and its rises were used",
        )
    } else if value.is_none() {
        (Kind::Packets, "Read each row as the time of one packet, and counted the packets")
    } else if clock.is_some_and(|clock| is_capture || are_arrivals(sample, clock)) {
        (Kind::Packets, "Read each row as one packet, with its time and size")
    } else {
        (Kind::Counts, "Read each row as the amount in one bin")
    };
    sample.remarks.notes.push(format!("{reason}; set kind to change that."));
    Ok(kind)
}

/// Asks where the times, and with them every rate, could be read in another way.
fn question_times(sample: &mut Sample, clock: Option<&Clock>, value: Option<(usize, char)>, kind: Kind) {
    let in_ticks =
        |unit: &str| Choice::new(&format!("Packet times in {unit}"), &[("kind", "packets"), ("time_unit", unit)]);
    let Some(clock) = clock else {
        let values = value.map_or(Vec::new(), |(column, decimal)| sample.numbers(column, decimal));
        let are_ticks = rises_and_falls(&values).0 < 0.98 && values.last() < Some(&(20.0 * values.len() as f64));
        let is_unnamed = value.is_some_and(|(column, _)| sample.grid.names[column].is_empty());
        if kind == Kind::Cumulative && sample.settings.options.kind.is_none() && are_ticks && is_unnamed {
            let text =
                "Are these the readings of a counter, or the times of packets? Set kind, and time_unit for packets.";
            let counter = Choice::new("A counter", &[("kind", "cumulative")]);
            sample.remarks.ask(text.into(), vec![counter, in_ticks("ms"), in_ticks("us")]);
        }
        return;
    };
    let steps = sorted_steps(sample, clock);
    let label = sample.grid.label(clock.columns[0]);
    let is_in_whole_seconds = steps.iter().all(|step| step % 1_000_000_000 == 0);
    if kind == Kind::Packets && matches!(clock.style, Style::Count { unit: None, .. }) && is_in_whole_seconds {
        let answers = ["s", "ms", "us", "ns"].map(|unit| Choice::new(unit, &[("time_unit", unit)]));
        sample.remarks.ask(format!("What unit are the times in column “{label}” in? Set time_unit."), answers.to_vec());
    }
    let are_tied = 10 * steps.iter().filter(|step| **step == 0).count() > 3 * steps.len();
    // A date without its hour makes readings look like packets.
    let is_coarse = sample.settings.options.kind.is_none() && steps.iter().all(|step| step % 60_000_000_000 == 0);
    if are_tied && (kind != Kind::Packets || is_coarse) {
        let text = format!(
            "Many rows have the same time in column “{label}”, so the step is not known. Set time_column to a finer \
             one or to 0 for none, where to keep one series, or kind to packets."
        );
        let ignore = Choice::new("Ignore the times", &[("time_column", "0")]);
        sample.remarks.ask(text, vec![ignore, Choice::new("Each row is one arrival", &[("kind", "packets")])]);
    } else if kind != Kind::Packets && !is_regular(&steps) {
        sample.remarks.warnings.push("The rows are unevenly spaced, but each was counted as one usual step.".into());
    }
    let has_end = (0..sample.grid.contents.len()).any(|column| sample.named(column, "te td end last duration dur"));
    if kind == Kind::Packets && has_end {
        let text =
            "The rows seem to be flows that last a while. Each was counted at its start, which overstates bursts.";
        sample.remarks.warnings.push(text.into());
    }
}

fn question_unit(sample: &mut Sample, clock: Option<&Clock>, meaning: &mut Meaning, kind: Kind) {
    let settings = sample.settings;
    let step = clock.and_then(|clock| usual_step(&sorted_steps(sample, clock)));
    let is_guessed = kind == Kind::Counts && meaning.per.is_none() && settings.options.kind.is_none();
    let is_kind_open = is_guessed && step != Some(1_000_000_000);
    if let Some(doubt) = meaning.doubt(kind, is_kind_open, settings.unit.is_some()) {
        meaning.unit = None;
        sample.remarks.doubts.push(doubt);
    } else if clock.is_none() && meaning.per.is_none() && settings.options.bin.is_none() {
        let text =
            "The rows carry no times, so the rates in bit/s hold only if each row is 1 s. Set bin to its length.";
        sample.remarks.warnings.push(text.into());
    }
}
