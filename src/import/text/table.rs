//! Streams the rows of a table of traffic whose layout is known.

use super::cells::Cells;
use super::grid::Grid;
use super::lines::Line;
use super::number;
use super::plan::Plan;
use super::sample::Sample;
use super::series::key;
use super::stack::{Series, Sink, Stack};
use super::tally::{Tally, is_summary};
use super::time::Stamp;
use crate::import::outcome::Choice;
use crate::import::wording::{excerpt, span};
use crate::import::{EARLIEST_DATE, Import, Kind, Origin, ReadError, Settings, Trace, counted, fail, seconds};

pub struct Table {
    plan: Plan,
    settings: Settings,
    cells: Cells,
    stack: Stack,
    tally: Tally,
    first: Option<Stamp>,
    /// The header of the values; empty if they have none.
    name: String,
    /// What stands before a series' name in the filter that chooses it.
    key_name: String,
}

impl Table {
    pub fn new(grid: &Grid, settings: &Settings) -> Result<Self, ReadError> {
        let plan = Plan::new(Sample::new(grid, settings))?;
        Ok(Self {
            cells: Cells::new(grid.delimiter),
            stack: Stack::new(plan.kind, settings, plan.wanted.clone()),
            tally: Tally::new(grid),
            first: None,
            name: plan.value.map_or(String::new(), |(column, _)| excerpt(&grid.names[column])),
            key_name: match plan.keys[..] {
                [only] => grid.label(only),
                _ => "series".into(),
            },
            settings: settings.clone(),
            plan,
        })
    }

    pub fn add(&mut self, line: Line) -> Result<(), ReadError> {
        if !self.tally.open(line, &mut self.cells) {
            return Ok(());
        }
        let Self { plan, cells, tally, .. } = self;
        let name = key(&plan.keys, |at| cells.get(at));
        let before = self.stack.last_time(&name).or(self.first.map(|first| first.nanoseconds));
        let stamp = plan.clock.as_ref().map(|clock| clock.read(|at| cells.get(at), before));
        let written = plan.value.map_or("1", |(column, _)| cells.get(column));
        let value = number::with_unit(written, plan.value.map_or('.', |(_, decimal)| decimal));
        let is_total = is_summary(cells.get(0)) && plan.keys.is_empty();
        if stamp == Some(None) || (value.is_none() && !number::is_missing(written)) || is_total {
            return tally.skip(line, cells, plan.clock.as_ref().filter(|_| !self.settings.as_written));
        }
        let stamp = stamp.flatten();
        self.first = self.first.or(stamp);
        if let (Some(own), Some(first)) = (stamp, self.first)
            && own.nanoseconds <= first.nanoseconds
            && own.length > first.length.map(|length| length + length / 2)
        {
            // An interval that starts again at the beginning, and is longer, sums up the others.
            tally.summaries += 1;
            return Ok(());
        }
        tally.check_width(line, cells)?;
        if plan.filter.as_mut().is_some_and(|filter| !filter.takes(cells.get(filter.column))) {
            return Ok(());
        }
        let Some((number, unit)) = value else {
            tally.empty += 1;
            return Ok(());
        };
        if !plan.meaning.admits(unit) {
            let own = plan.meaning.in_words();
            return fail(format!(
                "Line {} has “{}” in a column that is{own}. Give it one unit.",
                line.number,
                excerpt(written)
            ));
        }
        let value = if plan.meaning.ignores_cell_unit { number } else { number * unit.scale };
        let value = if plan.meaning.is_negated { value.abs() } else { value };
        let time_columns = plan.clock.as_ref().map_or(&[][..], |clock| &clock.columns);
        self.stack.add(&name, stamp.map(|stamp| stamp.nanoseconds), value, || key(time_columns, |at| cells.get(at)))
    }

    pub fn finish(self) -> Result<Import, ReadError> {
        let Plan { mut remarks, mut understanding, meaning, kind, choices, filter, .. } = self.plan;
        remarks.notes.extend(filter.map(|filter| filter.note()).transpose()?);
        let skipped = self.tally.notes(self.stack.records)?;
        let names = self.stack.names();
        let Series { name, sink, records, preview, .. } = self.stack.choose(&mut remarks.notes)?;
        remarks.notes.extend(skipped);
        if names.len() > 1 {
            let choice = |name: &String| Choice::new(name, &[("where", &format!("{}:{name}", self.key_name))]);
            understanding.alternatives = names.iter().take(100).map(choice).collect();
        }
        let name = if names.len() > 1 { name } else { String::new() };
        let origin = Origin { kind, records, columns: if names.len() > 1 { names } else { choices }, preview };
        let what =
            [self.name, excerpt(&name)].into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" for ");
        let what = format!("{}{what}{}", if what.is_empty() { "" } else { " of " }, meaning.in_words());
        let mut arrivals = None;
        let (trace, mut times) = match sink {
            Sink::Packets(binner) => {
                let binned = binner.finish()?;
                remarks.notes.push(format!("Read {}.", counted(records, "packet")));
                understanding.sentence = format!("{}{what}, over {}.", counted(records, "arrival"), span(binned.span));
                arrivals = binned.arrivals;
                (Trace { origin, ..binned.trace }, Vec::from_iter(binned.start))
            }
            Sink::Rows(rows) => {
                let bins = rows.finish(kind, meaning.per, &self.settings, &mut remarks)?;
                let noun = if kind == Kind::Cumulative { "counter reading" } else { "reading" };
                let readings = counted(bins.rows, noun);
                understanding.sentence = match bins.times.first().zip(bins.times.last()) {
                    Some((first, last)) => {
                        let whole = (seconds(last - first) + bins.bin).max(bins.bin * bins.amounts.len() as f64);
                        format!(
                            "{readings}{what}, every {}, over {}.",
                            span(bins.step).trim_start_matches("1 "),
                            span(whole)
                        )
                    }
                    None => format!("{readings}{what}, with no times; each is taken as {}.", span(bins.step)),
                };
                (Trace { amounts: bins.amounts, bin: bins.bin, origin, notes: Vec::new() }, bins.times)
            }
            Sink::Unwanted => return fail("The chosen column holds no values."),
        };
        match self.first.filter(|first| !first.is_elapsed || first.nanoseconds > EARLIEST_DATE) {
            Some(first) => times.iter_mut().for_each(|time| *time += first.offset),
            None => times.clear(),
        }
        Ok(Import { unit: meaning.unit, arrivals, times, ..Import::new(trace, remarks, understanding) })
    }
}
