//! Finds the time of each row: which columns hold it, and how it is written.

use std::collections::BTreeSet;

use super::clock::{Clock, Style, is_regular};
use super::grid::Content;
use super::names::{LENGTH, MOMENT, TIME};
use super::sample::{Sample, cell, rises_and_falls};
use super::time::{self, DAY, SECOND, Stamp};
use crate::import::rows::usual_step;
use crate::import::wording::excerpt;
use crate::import::{Kind, ReadError};

impl Sample<'_> {
    /// The columns of numbers, without one that only numbers the rows.
    pub fn numeric(&self) -> Vec<usize> {
        let mut numeric = self.holding(Content::Numbers);
        let wanted = self.settings.options.column.as_ref().and_then(|wanted| self.find(wanted, &numeric));
        if numeric.len() > 1 && self.is_row_number(numeric[0]) && wanted != Some(numeric[0]) {
            numeric.remove(0);
        }
        numeric
    }

    fn is_row_number(&self, column: usize) -> bool {
        let values = self.values(column);
        let counts =
            values.first().is_some_and(|first| *first <= 1.0) && values.windows(2).all(|pair| pair[1] == pair[0] + 1.0);
        let called = ["no", "no.", "id", "index", "#", "row", "frame.number"]
            .contains(&self.grid.names[column].to_ascii_lowercase().as_str());
        called || (counts && !self.named(column, TIME) && !self.named(column, MOMENT))
    }

    pub fn clock(&mut self) -> Result<Option<Clock>, ReadError> {
        let times = self.holding(Content::Times);
        let column = match &self.settings.time_column {
            Some(wanted) if wanted == "0" => None,
            Some(wanted) => {
                let possible = [times, self.holding(Content::Numbers)].concat();
                Some(self.require("time_column", wanted, "times", &possible)?)
            }
            None => match self.written_time(&times) {
                Some((column, true)) => Some(column),
                constant => self.numeric_time().or(constant.map(|(column, _)| column)),
            },
        };
        Ok(column.map(|column| self.clock_at(column)))
    }

    pub fn clock_at(&mut self, column: usize) -> Clock {
        if self.grid.contents[column] == Content::Times { self.calendar(column) } else { self.count(column) }
    }

    pub fn first_stamp(&self, column: usize) -> Option<Stamp> {
        self.grid.column(column).take(3).find_map(time::guess)
    }

    /// The first column of dates or times that moves on from row to row, and whether it moves at all.
    fn written_time(&self, times: &[usize]) -> Option<(usize, bool)> {
        let distinct = |column: usize| {
            let parts = self.parts(column);
            let written = |row: &&Vec<String>| parts.iter().map(|at| cell(row, *at)).collect::<String>();
            self.rows.iter().map(written).collect::<BTreeSet<_>>().len()
        };
        let is_length = |column: usize| self.named(column, LENGTH) && !self.named(column, MOMENT);
        let counted: Vec<(usize, usize)> = times
            .iter()
            .take(8)
            .filter(|column| !is_length(**column))
            .map(|column| (*column, distinct(*column)))
            .collect();
        let most = counted.iter().map(|(_, count)| *count).max()?;
        // An interval measured from the start says more than the moment at which it was written down.
        let interval =
            counted.iter().find(|(column, _)| self.first_stamp(*column).is_some_and(|stamp| stamp.is_elapsed));
        let (column, count) = interval.or(counted.iter().find(|(_, count)| 2 * count > most))?;
        Some((*column, *count > 1 || self.rows.len() < 3))
    }

    /// The columns that make one time with `column`: a date, a time of day, and perhaps AM or PM and a zone.
    fn parts(&self, column: usize) -> Vec<usize> {
        let shape = |at: usize| self.first_stamp(at).map(|stamp| (stamp.has_date, stamp.has_clock));
        let width = self.grid.contents.len();
        let with = |wanted, near: usize| {
            let fits = |at: &usize| *at < width && shape(*at) == Some(wanted) && !self.named(*at, LENGTH);
            [near].into_iter().chain(0..width).find(fits)
        };
        let mut parts: Vec<usize> = match shape(column) {
            Some((true, false)) => [column].into_iter().chain(with((false, true), column + 1)).collect(),
            Some((false, true)) => with((true, false), column.saturating_sub(1)).into_iter().chain([column]).collect(),
            _ => vec![column],
        };
        let last = parts[parts.len() - 1];
        parts.extend(
            (last + 1..width).take(2).take_while(|at| self.grid.column(*at).next().is_some_and(time::is_suffix)),
        );
        parts
    }

    /// The column of plain numbers that holds the time, if any.
    fn numeric_time(&mut self) -> Option<usize> {
        let numeric = self.numeric();
        let &first = numeric.first()?;
        let is_ordered = |column: &usize| {
            let (rises, falls) = rises_and_falls(&self.values(*column));
            rises + falls > 0.0 && rises.min(falls) <= 0.1 * (rises + falls)
        };
        let in_order: Vec<usize> = numeric.iter().copied().take(60).filter(is_ordered).collect();
        let name = |column: usize| self.grid.names[column].to_ascii_lowercase();
        let is_exactly = |column: usize| TIME.split(' ').any(|word| word == name(column));
        let is_named = |column: usize| self.named(column, TIME) || self.named(column, MOMENT);
        let is_epoch = |column: usize| self.values(column).iter().all(|value| (1e9..2.2e9).contains(value));
        let is_time = |column: &usize| {
            let is_borne_out = in_order.contains(column) || is_epoch(*column);
            is_named(*column) && is_borne_out
        };
        let by_name =
            numeric.iter().copied().find(is_time).or(numeric.iter().copied().find(|column| is_exactly(*column)));
        match self.settings.options.kind {
            _ if by_name.is_some() && (numeric.len() > 1 || self.settings.options.kind.is_none()) => by_name,
            Some(Kind::Packets) => Some(first),
            _ if numeric.len() > 1 => {
                let is_likely = |column: &usize| *column == first || name(*column).is_empty() || is_epoch(*column);
                let column = in_order.iter().copied().find(is_likely)?;
                // Counters rise too. Unlike times, they rise unevenly in whole numbers, and all together.
                let values = self.values(column);
                let steps: Vec<i64> = values.windows(2).map(|pair| (pair[1] - pair[0]) as i64).collect();
                let is_counter = in_order.len() == numeric.len()
                    && values.iter().all(|value| value.fract() == 0.0)
                    && !(steps.len() > 1 && is_regular(&steps));
                if is_counter {
                    return None;
                }
                self.remarks.notes.push(format!("Took column “{}” as the time.", self.grid.label(column)));
                Some(column)
            }
            Some(_) => None,
            // Alone, rising fractions are packet times and rising whole numbers are a counter.
            None => {
                let values = self.values(first);
                let are_rising = values.len() > 16 && rises_and_falls(&values).1 < 0.01 && !in_order.is_empty();
                (are_rising && values.iter().any(|value| value.fract() != 0.0)).then_some(first)
            }
        }
    }

    fn calendar(&mut self, column: usize) -> Clock {
        let columns = self.parts(column);
        let written = |row: &&Vec<String>| columns.iter().map(|at| cell(row, *at)).collect::<Vec<_>>().join(" ");
        let examples: Vec<String> = self.rows.iter().take(200).map(written).collect();
        // 08:00-08:15 may also be a time in a zone west of Greenwich, but its length then differs in every row.
        let length = |text: &String| time::parse_range(text, true).or_else(|| time::parse_range(text, false))?.length;
        let lengths: Vec<i64> = examples.iter().filter_map(length).collect();
        let are_ranges = 2 * lengths.len() > examples.len() && is_regular(&lengths);
        let clock = |day_first| Clock { columns: columns.clone(), style: Style::Calendar { day_first, are_ranges } };
        // The right order reads more dates; failing that, it makes time run more smoothly.
        let [by_day, by_month] = [true, false].map(|day_first| {
            let (read, steps) = clock(day_first).steps(&self.rows);
            (read, -steps.iter().map(|step| i128::from(step.abs())).sum::<i128>())
        });
        let example = self.grid.column(columns[0]).next().unwrap_or_default();
        let day_first = by_day > by_month || (by_day == by_month && example.contains('.'));
        if by_day.0 == by_month.0 && by_day != by_month {
            let order = if day_first { "day before the month" } else { "month before the day" };
            self.remarks.notes.push(format!(
                "Dates such as “{}” were read with the {order}, which leaves the smaller gaps.",
                excerpt(example)
            ));
        }
        clock(day_first)
    }

    fn count(&mut self, column: usize) -> Clock {
        let decimal = self.decimal(column);
        let values = self.numbers(column, decimal);
        let size = values.get(values.len() / 2).map_or(0.0, |value| value.abs());
        let clock = |unit: Option<f64>, grain, zero| Clock {
            columns: vec![column],
            style: Style::Count { decimal, unit, grain, zero },
        };
        let given = self.settings.time_unit.map(|seconds| (seconds * 1e9).round());
        if given.is_none() && (20_000.0..80_000.0).contains(&size) {
            let steps = clock(Some(DAY as f64), SECOND, 0).steps(&self.rows).1;
            let round_step = usual_step(&steps).is_some_and(|step| step < DAY && DAY % step == 0) && is_regular(&steps);
            if round_step || self.named(column, "date datetime") {
                self.remarks.notes.push("Read the times as spreadsheet dates, which count days.".into());
                return clock(Some(DAY as f64), if round_step { SECOND } else { SECOND / 1000 }, 25_569 * DAY);
            }
        }
        let units = [
            (1e17, 1.0, "nanoseconds ns nsec"),
            (1e14, 1e3, "microseconds us µs usec"),
            (1e11, 1e6, "milliseconds ms msec millis"),
            (1e8, 1e9, "seconds second s sec"),
            (f64::MAX, 60e9, "minutes minute min"),
            (f64::MAX, 3600e9, "hours hour h"),
        ];
        let by_name = units.iter().find(|(.., names)| self.named(column, names));
        let found = by_name.or(units.iter().find(|(epoch, ..)| size >= *epoch)).filter(|_| given.is_none());
        if let Some((.., names)) = found.filter(|found| found.1 != 1e9) {
            self.remarks.notes.push(format!("Read the times as {}.", names.split(' ').next().unwrap_or_default()));
        }
        let unit = given.or(found.map(|found| found.1));
        // A double holds an epoch time to about a microsecond.
        clock(unit, if size * unit.unwrap_or(1e9) > 1e17 { 1000 } else { 1 }, 0)
    }
}
