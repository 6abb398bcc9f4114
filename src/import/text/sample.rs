//! The rows that a plan is made from, and the questions that every part of it asks of them.

use super::cells::Delimiter;
use super::grid::{Content, Grid};
use super::{names, number};
use crate::import::outcome::{Choice, Column, Remarks, Role};
use crate::import::wording::{excerpt, quoted};
use crate::import::{ReadError, Settings, Understanding, fail};

const SHOWN_ROWS: usize = 4;
const SHOWN_COLUMNS: usize = 60;

pub struct Sample<'a> {
    pub grid: &'a Grid,
    pub settings: &'a Settings,
    /// Those that pass the filter, and belong to one series.
    pub rows: Vec<&'a Vec<String>>,
    pub remarks: Remarks,
}

pub fn cell(row: &[String], column: usize) -> &str {
    row.get(column).map_or("", String::as_str)
}

/// The shares of the steps between values that rise and that fall.
pub fn rises_and_falls(values: &[f64]) -> (f64, f64) {
    let share = |test: fn(&[f64]) -> bool| {
        values.windows(2).filter(|pair| test(pair)).count() as f64 / (values.len().max(2) - 1) as f64
    };
    (share(|pair| pair[1] > pair[0]), share(|pair| pair[1] < pair[0]))
}

impl<'a> Sample<'a> {
    pub fn new(grid: &'a Grid, settings: &'a Settings) -> Self {
        let remarks = Remarks { notes: grid.notes.clone(), ..Remarks::default() };
        Self { grid, settings, rows: grid.rows.iter().collect(), remarks }
    }

    pub fn holding(&self, content: Content) -> Vec<usize> {
        (0..self.grid.contents.len()).filter(|column| self.grid.contents[*column] == content).collect()
    }

    pub fn named(&self, column: usize, list: &str) -> bool {
        names::has(&self.grid.names[column], list)
    }

    pub fn list(&self, columns: &[usize]) -> String {
        if columns.is_empty() { "none".into() } else { quoted(columns.iter().map(|column| self.grid.label(*column))) }
    }

    /// The column, out of `among`, that has this name or number.
    pub fn find(&self, wanted: &str, among: &[usize]) -> Option<usize> {
        let by_name = among.iter().find(|column| self.grid.label(**column).eq_ignore_ascii_case(&excerpt(wanted)));
        by_name.or(among.iter().find(|column| wanted.trim().parse() == Ok(**column + 1))).copied()
    }

    /// The same, or an error for the input `key`, which wants a column of `what`.
    pub fn require(&self, key: &str, wanted: &str, what: &str, among: &[usize]) -> Result<usize, ReadError> {
        self.find(wanted, among).map(Ok).unwrap_or_else(|| {
            let list = self.list(among);
            fail(format!(
                "{key}={}: no column of {what} has that name or number. The file has {list}.",
                excerpt(wanted)
            ))
        })
    }

    pub fn numbers(&self, column: usize, decimal: char) -> Vec<f64> {
        self.rows.iter().filter_map(|row| number::parse(row.get(column)?, decimal)).collect()
    }

    pub fn values(&self, column: usize) -> Vec<f64> {
        self.numbers(column, self.guess_decimal(column).0)
    }

    /// A column's decimal mark, with a note if it is in doubt.
    pub fn decimal(&mut self, column: usize) -> char {
        let (mark, note) = self.guess_decimal(column);
        self.remarks.notes.extend(note);
        // A display such as "7,409 kbit/s" need not follow the plain numbers beside it.
        let is_displayed = |cell: &&str| cell.contains(',') && !number::unit_text(cell).is_empty();
        let is_open = mark == ',' && self.settings.options.decimal.or(self.grid.proven_marks[column]).is_none();
        if let Some(example) = self.grid.column(column).find(is_displayed).filter(|_| is_open) {
            let answers = [("A decimal mark", "comma"), ("A thousands separator", "point")];
            let text = format!("What is the comma in “{}”? Set decimal to comma or to point.", excerpt(example));
            self.remarks.ask(text, answers.map(|(label, mark)| Choice::new(label, &[("decimal", mark)])).to_vec());
        }
        mark
    }

    /// Only cells such as 1,234 leave the mark in doubt.
    fn guess_decimal(&self, column: usize) -> (char, Option<String>) {
        let grid = self.grid;
        if let Some(mark) = self.settings.options.decimal.or(grid.proven_marks[column]) {
            return (mark, None);
        }
        let Some(example) = grid.column(column).find(|cell| cell.contains(['.', ',']) && number::is_number(cell))
        else {
            return ('.', None);
        };
        let (written, other) = if example.contains(',') { (',', '.') } else { ('.', ',') };
        // Decimals would all have the mark; whole numbers below 1000 have none.
        let bare = grid
            .column(column)
            .any(|cell| !cell.contains(written) && number::parse(cell, '.').is_some_and(|value| value != 0.0));
        let groups = bare || (written == ',' && grid.delimiter != Delimiter::Byte(b';'));
        let elsewhere = grid.proven_marks.iter().flatten().next().copied();
        let mark = elsewhere.unwrap_or(if groups { other } else { written });
        let is_in_doubt = elsewhere.is_none() && (written == ',' || groups || grid.delimiter == Delimiter::Byte(b';'));
        let note = is_in_doubt.then(|| {
            format!(
                "“{}” is ambiguous, and was read as {}; set decimal to point or comma to say which is meant.",
                excerpt(example),
                number::parse(example, mark).unwrap_or_default()
            )
        });
        (mark, note)
    }

    /// The first rows with their columns marked. `values` are the roles that a column of numbers could have.
    pub fn understanding(&self, roles: &[(usize, Role)], values: &[Role]) -> Understanding {
        let reach = roles.iter().map(|(column, _)| column + 1).max().unwrap_or(0);
        let width = self.grid.contents.len().min(SHOWN_COLUMNS.max(reach));
        let column = |at: usize| Column {
            name: self.grid.label(at),
            role: roles.iter().find(|(column, _)| *column == at).map(|(_, role)| *role),
            could_be: match self.grid.contents[at] {
                Content::Numbers => [&[Role::Time], values].concat(),
                Content::Times => [Role::Time]
                    .into_iter()
                    .chain(values.iter().copied().filter(|role| *role == Role::Length))
                    .collect(),
                Content::Other => vec![Role::Filter],
            },
        };
        let row = |row: &Vec<String>| (0..width).map(|at| excerpt(cell(row, at))).collect();
        Understanding {
            columns: (0..width).map(column).collect(),
            rows: self.grid.rows.iter().take(SHOWN_ROWS).map(row).collect(),
            ..Understanding::default()
        }
    }
}
