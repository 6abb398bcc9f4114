//! Which rows belong together: a filter that the user sets, and the series of a stacked table.

use std::collections::{BTreeMap, BTreeSet};

use super::clock::Clock;
use super::grid::Content;
use super::names::{NUMBERED_SERIES, SERIES};
use super::sample::{Sample, cell};
use crate::import::wording::{excerpt, quoted};
use crate::import::{ReadError, fail};

/// Keeps the rows that hold one value in one column.
pub struct Filter {
    pub column: usize,
    value: String,
    written: String,
    /// Some of the other values, for an error.
    seen: BTreeSet<String>,
    pub kept: u64,
    pub left_out: u64,
}

impl Filter {
    pub fn takes(&mut self, cell: &str) -> bool {
        let is_taken = cell.eq_ignore_ascii_case(&self.value) || (cell.len() > 60 && excerpt(cell) == self.value);
        *(if is_taken { &mut self.kept } else { &mut self.left_out }) += 1;
        if !is_taken && self.seen.len() <= 20 {
            self.seen.insert(excerpt(cell));
        }
        is_taken
    }

    /// What it did; an error if it kept nothing.
    pub fn note(&self) -> Result<String, ReadError> {
        let written = excerpt(&self.written);
        if self.kept == 0 {
            return fail(format!(
                "where={written}: no row has that value. The column has {}.",
                quoted(self.seen.iter())
            ));
        }
        Ok(format!("Kept the {} rows where {written}, and left out {}.", self.kept, self.left_out))
    }
}

/// The name of the series that a row belongs to.
pub fn key<'a>(columns: &[usize], cell: impl Fn(usize) -> &'a str) -> String {
    columns.iter().map(|column| cell(*column)).collect::<Vec<_>>().join(" ")
}

/// Traffic that never leaves its machine is on no link.
pub fn is_loopback(series: &str) -> bool {
    series.split(' ').any(|word| ["lo", "lo0", "loopback"].iter().any(|name| word.eq_ignore_ascii_case(name)))
}

impl Sample<'_> {
    /// A whole series is asked for by `series:NAME`, where no column has that name.
    pub fn wanted_series(&self) -> Option<String> {
        let name = self.settings.filter.as_ref()?.strip_prefix("series:")?;
        self.find("series", &(0..self.grid.contents.len()).collect::<Vec<_>>()).is_none().then(|| name.into())
    }

    /// The user's filter. The sample is narrowed to it, unless its rows all come later in the file.
    pub fn filter(&mut self) -> Result<Option<Filter>, ReadError> {
        let Some(written) = self.settings.filter.as_ref().filter(|_| self.wanted_series().is_none()) else {
            return Ok(None);
        };
        let all: Vec<usize> = (0..self.grid.contents.len()).collect();
        let split = |(at, _)| Some((self.find(&written[..at], &all)?, written[at + 1..].trim().to_owned()));
        let Some((column, value)) = written.match_indices(':').find_map(split) else {
            let list = self.list(&all);
            return fail(format!("where={}: it must be COLUMN:VALUE, with one of {list}.", excerpt(written)));
        };
        self.narrow(|row| cell(row, column).eq_ignore_ascii_case(&value));
        Ok(Some(Filter { column, value, written: written.clone(), seen: BTreeSet::new(), kept: 0, left_out: 0 }))
    }

    pub fn narrow(&mut self, keeps: impl Fn(&[String]) -> bool) {
        if self.rows.iter().any(|row| keeps(row)) {
            self.rows.retain(|row| keeps(row));
        }
    }

    /// The column whose header calls it a series.
    pub fn named_series(&self) -> Option<usize> {
        self.holding(Content::Other).into_iter().find(|column| self.named(*column, SERIES))
    }

    /// The columns that tell rows with the same time apart, where times repeat and these explain it.
    pub fn repeating_series(&self, clock: &Clock) -> Option<Vec<usize>> {
        let distinct = |columns: &[usize]| {
            self.rows.iter().map(|row| key(columns, |at| cell(row, at))).collect::<BTreeSet<_>>().len()
        };
        let rows = self.rows.len();
        let mut told_apart = distinct(&clock.columns);
        if 10 * told_apart > 8 * rows {
            return None;
        }
        let numbered = self.holding(Content::Numbers).into_iter().filter(|column| self.named(*column, NUMBERED_SERIES));
        let mut keys = Vec::new();
        for column in self.holding(Content::Other).into_iter().chain(numbered).take(20) {
            let with = distinct(&[&clock.columns[..], &keys, &[column]].concat());
            if !clock.columns.contains(&column) && 10 * with > 11 * told_apart && 2 * distinct(&[column]) <= rows {
                keys.push(column);
                told_apart = with;
            }
        }
        // Each series has a row at most of the times; the hosts in a log of packets do not.
        let is_full = 4 * rows >= distinct(&keys) * distinct(&clock.columns) || distinct(&keys) <= 8;
        (100 * told_apart >= 97 * rows && is_full).then_some(keys)
    }

    /// Narrows the sample to one series: the wanted one, or else the one with the largest numbers.
    pub fn narrow_to_series(&mut self, keys: &[usize], numeric: &[usize], wanted: Option<&str>) {
        let mut sizes: BTreeMap<String, f64> = BTreeMap::new();
        for row in &self.rows {
            let size: f64 = numeric.iter().filter_map(|column| super::number::parse(cell(row, *column), '.')).sum();
            *sizes.entry(key(keys, |at| cell(row, at))).or_default() += size;
        }
        let busiest = sizes.iter().filter(|(name, _)| !is_loopback(name)).max_by(|a, b| a.1.total_cmp(b.1));
        let chosen = wanted.filter(|wanted| sizes.contains_key(*wanted)).or(busiest.map(|(name, _)| name.as_str()));
        self.narrow(|row| Some(key(keys, |at| cell(row, at)).as_str()) == chosen);
    }
}
