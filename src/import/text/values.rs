//! Chooses the column of traffic by its name, its unit and its behaviour.

use std::collections::BTreeMap;

use super::names::{AMOUNT, EXTREME, NOT_TRAFFIC, RATE, SIZE, SOMETHING_ELSE, TRAFFIC};
use super::number;
use super::sample::{Sample, cell, rises_and_falls};
use crate::import::outcome::Choice;
use crate::import::unit::{self, Counted, Written};

/// The score of a column whose name says nothing either way.
const UNKNOWN: u8 = 2;
const NAMED_TRAFFIC: u8 = 8;
/// A column with less than this share of another's traffic counts as idle beside it.
const IDLE: f64 = 0.1;

impl Sample<'_> {
    /// The unit that most of a column's cells carry, with the commonest way of writing it.
    pub fn cell_unit(&self, column: usize) -> Option<(Written, String)> {
        let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
        let cells = || self.rows.iter().map(|row| cell(row, column)).filter(|cell| number::is_number(cell));
        for text in cells().map(number::unit_text).filter(|text| !text.is_empty()) {
            *counts.entry(text).or_default() += 1;
        }
        let (text, _) = counts.into_iter().max_by_key(|(_, count)| *count)?;
        Some((unit::symbol(text)?, text.into()))
    }

    /// What a column's header, or the row of units under it, says.
    pub fn header_unit(&self, column: usize) -> Written {
        let in_row = self.grid.units.get(column).map(|text| unit::in_name(&format!("({text})")));
        in_row.filter(|found| found.says_something()).unwrap_or_else(|| unit::in_name(&self.grid.names[column]))
    }

    /// How likely a column is to be the traffic; 0 if it is something else.
    fn score(&self, column: usize) -> u8 {
        let in_cells = self.cell_unit(column).map(|(unit, _)| unit);
        let unit = in_cells.filter(|unit| unit.says_something()).unwrap_or_else(|| self.header_unit(column));
        let is_percentage = in_cells.is_some_and(|unit| unit.is_percent) || self.grid.names[column].contains('%');
        let is_traffic = self.named(column, TRAFFIC) || self.named(column, RATE);
        let is_rate = unit.per.is_some();
        let score = match unit.counted {
            _ if is_percentage || self.named(column, NOT_TRAFFIC) => return 0,
            Some(Counted::Bits | Counted::Bytes) => 14 + 2 * u8::from(is_rate) + 2 * u8::from(in_cells.is_some()),
            Some(_) if !self.named(column, SOMETHING_ELSE) || is_rate => 6,
            Some(_) => return 0,
            // An interface may be called "Port 1 inbound", but "rx delay" is a delay.
            None if self.named(column, SOMETHING_ELSE) && !(is_traffic && self.named(column, "port vlan")) => return 0,
            None if self.named(column, SIZE) => 12,
            None if is_traffic => NAMED_TRAFFIC + 2 * u8::from(is_rate),
            None if is_rate || self.named(column, AMOUNT) => 4,
            None => UNKNOWN,
        };
        score - u8::from(self.named(column, EXTREME))
    }

    /// A column's mean, or for a counter its mean rise; 0 if it is constant, or only numbers the rows.
    fn activity(&self, column: usize) -> f64 {
        let values = self.values(column);
        let (rises, falls) = rises_and_falls(&values);
        let steps = || values.windows(2).map(|pair| (pair[1] - pair[0]).abs());
        let is_even = values.len() > 2 && steps().all(|step| step == (values[1] - values[0]).abs());
        if is_even && (self.score(column) <= UNKNOWN || values.len() > 16) {
            return 0.0;
        }
        let is_counter = values.len() > 16 && rises.min(falls) <= 0.1 * rises.max(falls);
        (if is_counter { steps().sum::<f64>() } else { values.iter().sum::<f64>().abs() }) / self.rows.len() as f64
    }

    /// The first column that is named as a size, or else the first of all.
    fn first_sized(&self, numeric: &[usize]) -> Option<usize> {
        let is_size = |column: &&usize| self.named(**column, "length len size bytes octets bits value count packets");
        numeric.iter().find(is_size).or(numeric.first()).copied()
    }

    fn likeliest(&mut self, numeric: &[usize]) -> Option<usize> {
        let &first = numeric.first()?;
        let judged: Vec<(usize, u8, f64)> =
            numeric.iter().map(|&column| (column, self.score(column), self.activity(column))).collect();
        let active = judged.iter().filter(|(_, score, activity)| *score > 0 && *activity != 0.0);
        let named = judged.iter().filter(|(_, score, _)| *score > UNKNOWN);
        // Packets of one size make a constant column, which is still the traffic.
        let is_steady = |(column, ..): &&(usize, u8, f64)| self.values(*column).iter().any(|value| *value != 0.0);
        let mut peers: Vec<_> = active.chain(named.filter(|judged| judged.2 == 0.0).filter(is_steady)).collect();
        let best = peers.iter().map(|(_, score, _)| *score).max().unwrap_or(0);
        peers.retain(|(_, score, _)| *score == best);
        let busiest = peers.iter().max_by(|a, b| a.2.total_cmp(&b.2)).copied();
        // Among columns that are plainly traffic, the busiest sizes the link. In a bare table it is the first.
        let least = if best >= NAMED_TRAFFIC { 1.0 } else { IDLE };
        let chosen = peers.iter().find(|peer| busiest.is_some_and(|busiest| peer.2 >= least * busiest.2)).copied();
        let offered = |columns: Vec<usize>| {
            let choice = |column: usize| Choice::new(&self.grid.label(column), &[("column", &self.grid.label(column))]);
            let text = format!("Which column holds the traffic? Set column to one of {}.", self.list(&columns));
            (text, columns.into_iter().take(12).map(choice).collect())
        };
        let question = match (chosen, busiest) {
            (None, _) if numeric.len() > 1 || judged[0].1 == 0 => Some(offered(numeric.to_vec())),
            _ if best <= UNKNOWN && peers.len() > 1 => Some(offered(peers.iter().map(|peer| peer.0).collect())),
            (Some(chosen), Some(busiest)) if busiest.2 > 1.05 * chosen.2 => {
                let text = format!("Column “{}” carries more traffic than the one read.", self.grid.label(busiest.0));
                self.remarks.warnings.push(text);
                None
            }
            _ if peers.len() > 1 && best >= NAMED_TRAFFIC => {
                let columns: Vec<usize> = peers.iter().map(|peer| peer.0).collect();
                let text = format!("Took the busiest of {}.", self.list(&columns));
                self.remarks.notes.push(text);
                None
            }
            _ => None,
        };
        if let Some((text, answers)) = question {
            self.remarks.ask(text, answers);
        }
        Some(chosen.map_or(first, |chosen| chosen.0))
    }

    /// The column of values, where the user names none.
    pub fn value_column(&mut self, numeric: &[usize]) -> Option<usize> {
        let chosen = if self.settings.as_written { self.first_sized(numeric) } else { self.likeliest(numeric) }?;
        if numeric.len() > 1 {
            let label = self.grid.label(chosen);
            let note = format!("Read column “{label}”, out of {}; set column to choose another.", self.list(numeric));
            self.remarks.notes.push(note);
        }
        Some(chosen)
    }
}
