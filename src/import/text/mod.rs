//! Tables in text: the layout is worked out from a sample, and then the rows stream through it.

mod cells;
mod clock;
mod columns;
mod delimiter;
mod grid;
mod lines;
mod number;
mod table;
mod time;

use lines::{Line, Lines};
use table::Table;

use super::{Options, ReadError, Trace};

/// The layout is worked out from this many lines, or this many bytes.
const SAMPLE_LINES: usize = 10_000;
const SAMPLE_BYTES: usize = 1 << 21;

pub struct Text {
    lines: Lines,
    options: Options,
    sample: Vec<(u64, String)>,
    sample_bytes: usize,
    table: Option<Table>,
}

impl Text {
    pub fn new(start: &[u8], options: Options) -> Result<Self, ReadError> {
        Ok(Self { lines: Lines::new(start)?, options, sample: Vec::new(), sample_bytes: 0, table: None })
    }

    pub fn push(&mut self, bytes: &[u8], last: bool) -> Result<(), ReadError> {
        self.lines.push(bytes, last, &mut |line| {
            if let Some(table) = &mut self.table {
                return table.add(line);
            }
            self.sample_bytes += line.text.len();
            self.sample.push((line.number, line.text.to_owned()));
            if self.sample.len() >= SAMPLE_LINES || self.sample_bytes >= SAMPLE_BYTES {
                self.table = Some(lay_out(&std::mem::take(&mut self.sample), &self.options)?);
            }
            Ok(())
        })
    }

    pub fn finish(mut self) -> Result<Trace, ReadError> {
        self.push(&[], true)?;
        match self.table {
            Some(table) => table.finish(),
            None => lay_out(&self.sample, &self.options)?.finish(),
        }
    }
}

fn lay_out(sample: &[(u64, String)], options: &Options) -> Result<Table, ReadError> {
    let lines: Vec<Line> = sample.iter().map(|(number, text)| Line { number: *number, text }).collect();
    let grid = grid::Grid::new(&lines, options)?;
    let mut table = Table::new(columns::Plan::new(&grid, options)?, &grid, options);
    lines.into_iter().filter(|line| line.number >= grid.first_line).try_for_each(|line| table.add(line))?;
    Ok(table)
}

/// A piece of a file, short and printable enough for a message.
fn excerpt(text: &str) -> String {
    let mut shown: String = text.trim().chars().take(60).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.trim().chars().count() > 60 {
        shown.push('…');
    }
    shown
}
