//! Finds the columns that count calls, and that say how long they last.

use super::clock::{Clock, is_regular, sort_steps};
use super::grid::Content;
use super::names::LENGTH;
use super::sample::Sample;
use super::time;
use crate::import::outcome::Choice;
use crate::import::wording::excerpt;
use crate::import::{CallSettings, ReadError, fail};

/// Where a row says how long its calls last.
pub enum Length {
    /// A number of `unit` seconds, or a time such as 00:02:37.
    Written {
        column: usize,
        decimal: char,
        unit: f64,
    },
    Until(Clock),
}

/// The first of `columns` whose name has a word of the earliest list.
fn by_preference(sample: &Sample, columns: &[usize], lists: &[&str]) -> Option<usize> {
    lists.iter().find_map(|list| columns.iter().copied().find(|column| sample.named(*column, list)))
}

pub fn count_column(sample: &Sample, start: &Clock, calls: &CallSettings) -> Result<Option<usize>, ReadError> {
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

pub fn length(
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
