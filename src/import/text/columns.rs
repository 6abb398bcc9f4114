//! Decides which columns hold the time and the values, and what kind of values they are.

use super::cells::Delimiter;
use super::clock::{Clock, Style, is_regular, sort_steps};
use super::grid::{Content, Grid};
use super::time::{self, DAY, SECOND};
use super::{excerpt, number};
use crate::import::rows::usual_step;
use crate::import::{Kind, Options, ReadError, fail};

/// How to read each row.
pub struct Plan {
    pub clock: Option<Clock>,
    /// The column of values and its decimal mark; `None` for packets without sizes.
    pub value: Option<(usize, char)>,
    /// In a stacked table: the column of series names.
    pub series: Option<usize>,
    pub kind: Kind,
    pub choices: Vec<String>,
    pub notes: Vec<String>,
}

fn named(grid: &Grid, column: usize, words: &[&str]) -> bool {
    let name = grid.names[column].to_ascii_lowercase();
    name.split(|c: char| !c.is_alphanumeric()).any(|word| words.contains(&word))
}

const TIME_NAMES: [&str; 11] =
    ["time", "timestamp", "date", "datetime", "epoch", "ts", "t", "seconds", "sec", "secs", "zeit"];

/// The shares of the steps between values that rise and that fall.
fn rises_and_falls(values: &[f64]) -> (f64, f64) {
    let share = |test: fn(&[f64]) -> bool| {
        values.windows(2).filter(|pair| test(pair)).count() as f64 / (values.len().max(2) - 1) as f64
    };
    (share(|pair| pair[1] > pair[0]), share(|pair| pair[1] < pair[0]))
}

struct Planner<'a> {
    grid: &'a Grid,
    options: &'a Options,
    /// The rows of the first series, in a stacked table; otherwise all.
    rows: Vec<&'a Vec<String>>,
    notes: Vec<String>,
}

impl Plan {
    pub fn new(grid: &Grid, options: &Options) -> Result<Self, ReadError> {
        let of = |content| (0..grid.contents.len()).filter(move |column| grid.contents[*column] == content);
        let is_capture = (0..grid.names.len()).any(|column| named(grid, column, &["protocol"]));
        let series_names = ["series", "metric", "name", "host", "instance", "interface"];
        let series = of(Content::Other).find(|column| !is_capture && named(grid, *column, &series_names));
        let rows = grid.rows.iter().filter(|row| series.is_none_or(|at| row.get(at) == grid.rows[0].get(at))).collect();
        let mut planner = Planner { grid, options, rows, notes: Vec::new() };

        let mut numeric: Vec<usize> = of(Content::Numbers).collect();
        if numeric.len() > 1 && planner.is_row_number(numeric[0]) {
            numeric.remove(0);
        }
        let mut clock = of(Content::Times).next().map(|column| planner.calendar(column));
        if clock.is_none()
            && let Some(column) = planner.numeric_time(&numeric)
        {
            numeric.retain(|other| *other != column);
            clock = Some(planner.count(column));
        }
        let value =
            planner.value_column(&numeric, series.is_some())?.map(|column| (column, planner.decimal(column, true)));
        let kind = match (options.kind, &clock, value) {
            (Some(Kind::Packets), None, _) => {
                return fail("kind=packets: the file has no column of times.");
            }
            (Some(Kind::Counts | Kind::Cumulative), _, None) => {
                return fail("kind: the file has times but no values, so it can only be read as packets.");
            }
            (Some(kind), ..) => kind,
            (None, Some(clock), None)
                if is_regular(&clock.steps(&planner.rows).1) || grid.names.len() > grid.contents.len() =>
            {
                return fail("The file has times but no values. If each row is one packet, set kind to packets.");
            }
            (None, ..) => planner.guess_kind(clock.as_ref(), value, is_capture),
        };
        Ok(Self {
            clock,
            value,
            series,
            kind,
            choices: numeric.iter().map(|column| grid.label(*column)).collect(),
            notes: planner.notes,
        })
    }
}

impl Planner<'_> {
    fn numbers(&self, column: usize, decimal: char) -> Vec<f64> {
        self.rows.iter().filter_map(|row| number::parse(row.get(column)?, decimal)).collect()
    }

    fn values(&mut self, column: usize) -> Vec<f64> {
        let decimal = self.decimal(column, false);
        self.numbers(column, decimal)
    }

    /// A column's decimal mark. Only cells such as 1,234 leave it in doubt.
    fn decimal(&mut self, column: usize, announce: bool) -> char {
        let grid = self.grid;
        let numeric = (0..grid.contents.len()).filter(|other| grid.contents[*other] == Content::Numbers);
        if let Some(mark) = self.options.decimal.or_else(|| number::proven_mark(grid.column(column))) {
            return mark;
        }
        let Some(example) = grid.column(column).find(|cell| cell.contains(['.', ',']) && number::is_number(cell))
        else {
            return '.';
        };
        let (written, other) = if example.contains(',') { (',', '.') } else { ('.', ',') };
        // Decimals would all have the mark; whole numbers below 1000 have none.
        let bare = grid
            .column(column)
            .any(|cell| !cell.contains(written) && number::parse(cell, '.').is_some_and(|value| value != 0.0));
        let groups = bare || (written == ',' && grid.delimiter != Delimiter::Byte(b';'));
        let elsewhere = number::proven_mark(numeric.flat_map(|other| grid.column(other).take(200)));
        let mark = elsewhere.unwrap_or(if groups { other } else { written });
        if announce && elsewhere.is_none() && (written == ',' || groups || grid.delimiter == Delimiter::Byte(b';')) {
            let value = number::parse(example, mark).unwrap_or_default();
            self.notes.push(format!(
                "“{}” is ambiguous, and was read as {value}; set decimal to point or comma to say which is meant.",
                excerpt(example)
            ));
        }
        mark
    }

    fn is_row_number(&mut self, column: usize) -> bool {
        let values = self.values(column);
        let counts =
            values.first().is_some_and(|first| *first <= 1.0) && values.windows(2).all(|pair| pair[1] == pair[0] + 1.0);
        let called = ["no", "no.", "id", "index", "#", "row", "frame.number"]
            .contains(&self.grid.names[column].to_ascii_lowercase().as_str());
        called || (counts && !named(self.grid, column, &TIME_NAMES))
    }

    /// The column of plain numbers that holds the time, if any.
    fn numeric_time(&mut self, numeric: &[usize]) -> Option<usize> {
        let &first = numeric.first()?;
        let mut ordered = |column| {
            let (rises, falls) = rises_and_falls(&self.values(column));
            rises + falls > 0.0 && rises.min(falls) <= 0.1 * (rises + falls)
        };
        let in_order: Vec<usize> = numeric.iter().copied().take(8).filter(|column| ordered(*column)).collect();
        let exactly = |column: &usize| TIME_NAMES.contains(&self.grid.names[*column].to_ascii_lowercase().as_str());
        let by_name = numeric
            .iter()
            .copied()
            .find(|column| exactly(column) || (in_order.contains(column) && named(self.grid, *column, &TIME_NAMES)));
        match self.options.kind {
            Some(Kind::Packets) => by_name.or(Some(first)),
            _ if numeric.len() > 1 => by_name.or_else(|| {
                let &column =
                    in_order.first().filter(|column| **column == first || self.grid.names[first].is_empty())?;
                // Counters rise too. Unlike times, they rise unevenly in whole numbers, and all together.
                let values = self.values(column);
                let steps: Vec<i64> = values.windows(2).map(|pair| (pair[1] - pair[0]) as i64).collect();
                let is_counter = in_order.len() == numeric.len()
                    && values.iter().all(|value| value.fract() == 0.0)
                    && !(steps.len() > 1 && is_regular(&steps));
                (!is_counter)
                    .then(|| self.notes.push(format!("Took column “{}” as the time.", self.grid.label(column))))?;
                Some(column)
            }),
            Some(_) => None,
            // Alone, rising fractions are packet times and rising whole numbers are a counter.
            None => by_name.or_else(|| {
                let values = self.values(first);
                (values.len() > 16
                    && rises_and_falls(&values).1 < 0.01
                    && values.iter().any(|value| value.fract() != 0.0)
                    && !in_order.is_empty())
                .then_some(first)
            }),
        }
    }

    fn calendar(&mut self, column: usize) -> Clock {
        let cell = |at: usize| self.grid.column(at).next().unwrap_or_default();
        let parts = |at| {
            time::parse(cell(at), true)
                .or_else(|| time::parse(cell(at), false))
                .map(|stamp| (stamp.has_date, stamp.has_clock))
        };
        let mut end = column + 1;
        end += usize::from(parts(column) == Some((true, false)) && parts(end) == Some((false, true)));
        end += usize::from(["am", "pm"].contains(&cell(end).to_ascii_lowercase().as_str()));
        let clock = |day_first| Clock { columns: column..end, style: Style::Calendar { day_first } };
        // The right order reads more dates; failing that, it makes time run more smoothly.
        let [by_day, by_month] = [true, false].map(|day_first| {
            let (read, steps) = clock(day_first).steps(&self.rows);
            (read, -steps.iter().map(|step| i128::from(step.abs())).sum::<i128>())
        });
        let day_first = by_day > by_month || (by_day == by_month && cell(column).contains('.'));
        if by_day.0 == by_month.0 && by_day != by_month {
            let order = if day_first { "day before the month" } else { "month before the day" };
            self.notes.push(format!(
                "Dates such as “{}” were read with the {order}, which leaves the smaller gaps.",
                excerpt(cell(column))
            ));
        }
        clock(day_first)
    }

    fn count(&mut self, column: usize) -> Clock {
        let decimal = self.decimal(column, true);
        let values = self.numbers(column, decimal);
        let size = values.get(values.len() / 2).map_or(0.0, |value| value.abs());
        let clock = |unit, grain| Clock { columns: column..column + 1, style: Style::Count { decimal, unit, grain } };
        if (20_000.0..80_000.0).contains(&size) {
            let steps = clock(DAY as f64, SECOND).steps(&self.rows).1;
            let round_step = usual_step(&steps).is_some_and(|step| step < DAY && DAY % step == 0) && is_regular(&steps);
            if round_step || named(self.grid, column, &["date", "datetime"]) {
                self.notes.push("Read the times as spreadsheet dates, which count days.".into());
                return clock(DAY as f64, if round_step { SECOND } else { SECOND / 1000 });
            }
        }
        let units = [
            (1e17, 1.0, ["ns", "nanoseconds"]),
            (1e14, 1e3, ["us", "microseconds"]),
            (1e11, 1e6, ["ms", "milliseconds"]),
        ];
        let found = units.iter().find(|(epoch, _, names)| size >= *epoch || named(self.grid, column, names));
        self.notes.extend(found.map(|(.., names)| format!("Read the times as {}.", names[1])));
        let unit = found.map_or(1e9, |found| found.1);
        // A double holds an epoch time to about a microsecond.
        clock(unit, if size * unit > 1e17 { 1000 } else { 1 })
    }

    fn value_column(&mut self, numeric: &[usize], stacked: bool) -> Result<Option<usize>, ReadError> {
        let grid = self.grid;
        let list = || numeric.iter().map(|column| format!("“{}”", grid.label(*column))).collect::<Vec<_>>().join(", ");
        if let Some(wanted) = &self.options.column {
            let by_name = numeric.iter().find(|column| grid.label(**column).eq_ignore_ascii_case(&excerpt(wanted)));
            let by_number = numeric.iter().find(|column| !stacked && wanted.parse() == Ok(**column + 1));
            match by_name.or(by_number) {
                Some(column) => return Ok(Some(*column)),
                None if stacked => {}
                None => {
                    return fail(format!(
                        "column={}: no column of values has that name or number. The file has {}.",
                        excerpt(wanted),
                        if numeric.is_empty() { "none".into() } else { list() }
                    ));
                }
            }
        }
        let sizes = ["length", "len", "size", "bytes", "octets", "bits", "value", "count", "packets"];
        let chosen = numeric.iter().find(|column| named(grid, **column, &sizes)).or(numeric.first()).copied();
        if let Some(chosen) = chosen.filter(|_| numeric.len() > 1) {
            self.notes.push(format!(
                "Read column “{}”, out of {}; set column to choose another.",
                grid.label(chosen),
                list()
            ));
        }
        Ok(chosen)
    }

    fn guess_kind(&mut self, clock: Option<&Clock>, value: Option<(usize, char)>, is_capture: bool) -> Kind {
        let values = value.map_or(Vec::new(), |(column, decimal)| self.numbers(column, decimal));
        let mut steps = clock.map(|clock| clock.steps(&self.rows).1);
        let (rises, falls) = rises_and_falls(&values);
        let backward =
            steps.as_ref().is_some_and(|steps| 2 * steps.iter().filter(|step| **step < 0).count() > steps.len());
        let (rises, falls) = if backward { (falls, rises) } else { (rises, falls) };
        if let Some(steps) = &mut steps {
            sort_steps(steps);
        }
        let (kind, reason) = if values.len() > 16 && rises > 0.1 && falls <= 0.1 * rises && !is_capture {
            (
                Kind::Cumulative,
                "The values almost never fall, so they were read as a cumulative counter, and its rises were used",
            )
        } else if value.is_none() {
            (Kind::Packets, "Read each row as the time of one packet, and counted the packets")
        } else if steps.is_some_and(|steps| is_capture || !is_regular(&steps)) {
            (Kind::Packets, "Read each row as one packet, with its time and size")
        } else {
            (Kind::Counts, "Read each row as the amount in one bin")
        };
        self.notes.push(format!("{reason}; set kind to change that."));
        kind
    }
}
