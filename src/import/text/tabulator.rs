//! Holds back a sample of lines, lays out the table from it, and passes every line on.

use super::calls::CallTable;
use super::cells::Delimiter;
use super::grid::{self, Grid};
use super::lines::Line;
use super::table::Table;
use crate::import::{Import, ReadError, Settings};

/// The layout is worked out from this many lines, or this many bytes.
const SAMPLE_LINES: usize = 10_000;
const SAMPLE_BYTES: usize = 1 << 21;

pub struct Tabulator {
    settings: Settings,
    /// Known in advance for cells that come from JSON or a workbook.
    delimiter: Option<Delimiter>,
    sample: Vec<(u64, String)>,
    sample_bytes: usize,
    notes: Vec<String>,
    table: Option<Destination>,
}

enum Destination {
    Traffic(Box<Table>),
    Calls(Box<CallTable>),
}

impl Destination {
    fn add(&mut self, line: Line) -> Result<(), ReadError> {
        match self {
            Self::Traffic(table) => table.add(line),
            Self::Calls(table) => table.add(line),
        }
    }
}

fn joined(cells: &[String]) -> String {
    let plain = |cell: &String| cell.replace(['\t', '\r', '\n', '"'], " ");
    cells.iter().map(plain).collect::<Vec<_>>().join("\t")
}

impl Tabulator {
    pub fn of_lines(settings: Settings) -> Self {
        Self { settings, delimiter: None, sample: Vec::new(), sample_bytes: 0, notes: Vec::new(), table: None }
    }

    /// For rows that are already cut into cells, with numbers as programs write them.
    pub fn of_cells(mut settings: Settings) -> Self {
        settings.options.decimal.get_or_insert('.');
        Self { delimiter: Some(Delimiter::Byte(b'\t')), ..Self::of_lines(settings) }
    }

    pub fn add_cells(&mut self, number: u64, cells: &[String]) -> Result<(), ReadError> {
        let text = joined(cells);
        if text.trim().is_empty() { Ok(()) } else { self.add(Line { number, text: &text }) }
    }

    pub(super) fn add(&mut self, line: Line) -> Result<(), ReadError> {
        if let Some(table) = &mut self.table {
            return table.add(line);
        }
        self.sample_bytes += line.text.len();
        self.sample.push((line.number, line.text.to_owned()));
        if self.sample.len() >= SAMPLE_LINES || (self.sample_bytes >= SAMPLE_BYTES && self.sample.len() > 4) {
            self.table = Some(self.lay_out()?);
        }
        Ok(())
    }

    fn lay_out(&mut self) -> Result<Destination, ReadError> {
        let sample = std::mem::take(&mut self.sample);
        let lines: Vec<Line> = sample.iter().map(|(number, text)| Line { number: *number, text }).collect();
        if self.notes.is_empty()
            && let Some(rows) = grid::turned(&lines, self.delimiter, &self.settings)
        {
            self.notes.push("The values run along the line, and were read in that order.".into());
            self.delimiter = Some(Delimiter::Byte(b'\t'));
            self.sample_bytes = 0;
            rows.zip(1..).try_for_each(|(cells, number)| self.add_cells(number, &cells))?;
            return self.table.take().map_or_else(|| self.lay_out(), Ok);
        }
        let mut grid = Grid::new(&lines, self.delimiter, &self.settings)?;
        grid.notes.extend(self.notes.iter().cloned());
        let mut table = match &self.settings.calls {
            Some(calls) => Destination::Calls(Box::new(CallTable::new(&grid, &self.settings, calls)?)),
            None => Destination::Traffic(Box::new(Table::new(&grid, &self.settings)?)),
        };
        lines.into_iter().filter(|line| line.number >= grid.first_line).try_for_each(|line| table.add(line))?;
        Ok(table)
    }

    pub fn finish(mut self) -> Result<Import, ReadError> {
        match self.table.take().map_or_else(|| self.lay_out(), Ok)? {
            Destination::Traffic(table) => table.finish(),
            Destination::Calls(table) => table.finish(),
        }
    }
}
