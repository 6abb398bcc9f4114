//! Streams the rows of a table whose layout is known, and accounts for every line that is not used.

use super::cells::Cells;
use super::columns::Plan;
use super::grid::{Content, Grid};
use super::lines::Line;
use super::{excerpt, number};
use crate::import::packets::Binner;
use crate::import::rows::Rows;
use crate::import::{Kind, Options, Origin, PREVIEW_ROWS, ReadError, Trace, counted, fail};

const MAX_SERIES: usize = 1_000;

pub struct Table {
    plan: Plan,
    cells: Cells,
    /// The most cells in a row, unless the last column is free text.
    width: Option<usize>,
    bin: Option<f64>,
    /// Whichever of these suits the plan's kind is filled.
    binner: Binner,
    rows: Rows,
    origin: Origin,
    stack: Stack,
    last_line: Option<u64>,
    last_time: Option<i64>,
    blank: u64,
    empty: u64,
    unreadable: u64,
    first_unreadable: String,
}

/// The series of a stacked table.
#[derive(Default)]
struct Stack {
    wanted: Option<String>,
    names: Vec<String>,
    chosen: Option<String>,
    other_rows: u64,
}

impl Stack {
    fn takes(&mut self, name: &str) -> bool {
        if self.chosen.as_deref() != Some(name)
            && self.names.len() < MAX_SERIES
            && !self.names.iter().any(|known| known == name)
        {
            self.names.push(name.to_owned());
            let matches = |wanted: &String| {
                excerpt(wanted).eq_ignore_ascii_case(&excerpt(name)) || wanted.parse() == Ok(self.names.len())
            };
            if self.chosen.is_none() && self.wanted.as_ref().is_none_or(matches) {
                self.chosen = Some(name.to_owned());
            }
        }
        let taken = self.chosen.as_deref() == Some(name);
        self.other_rows += u64::from(!taken);
        taken
    }
}

impl Table {
    pub fn new(mut plan: Plan, grid: &Grid, options: &Options) -> Self {
        plan.notes.splice(..0, grid.notes.iter().cloned());
        let names_no_column = |wanted: &String| !plan.choices.iter().any(|choice| choice.eq_ignore_ascii_case(wanted));
        Self {
            cells: Cells::new(grid.delimiter),
            width: (grid.contents.last() != Some(&Content::Other)).then_some(grid.names.len()),
            bin: options.bin,
            binner: Binner::new(options.bin),
            rows: Rows::default(),
            origin: Origin { kind: plan.kind, records: 0, columns: plan.choices.clone(), preview: Vec::new() },
            stack: Stack {
                wanted: options.column.clone().filter(|wanted| plan.series.is_some() && names_no_column(wanted)),
                ..Stack::default()
            },
            last_line: None,
            last_time: None,
            blank: 0,
            empty: 0,
            unreadable: 0,
            first_unreadable: String::new(),
            plan,
        }
    }

    pub fn add(&mut self, line: Line) -> Result<(), ReadError> {
        self.blank += self.last_line.replace(line.number).map_or(0, |last| line.number - last - 1);
        self.cells.split(line.text);
        let cells = &self.cells;
        if line.is_comment() || cells.len() == 0 {
            self.blank += 1;
            return Ok(());
        }
        let is_summary = ["total", "sum", "mean", "average"].iter().any(|word| cells.get(0).eq_ignore_ascii_case(word));
        let time = self.plan.clock.as_ref().map(|clock| clock.read(|at| cells.get(at), self.last_time));
        let value = self.plan.value.map_or(Some(1.0), |(column, decimal)| number::parse(cells.get(column), decimal));
        let missing =
            value.is_none() && self.plan.value.is_some_and(|(column, _)| number::is_missing(cells.get(column)));
        if time == Some(None) || (value.is_none() && !missing) || (is_summary && self.plan.series.is_none()) {
            self.unreadable += 1;
            if self.unreadable == 1 {
                self.first_unreadable = format!("line {}, “{}”", line.number, excerpt(line.text));
            }
            return Ok(());
        }
        if let Some(width) = self.width.filter(|width| cells.len() > *width && number::is_number(cells.get(*width))) {
            return fail(format!(
                "Line {}, “{}”, has {} cells where the table has {width}. If a number holds the separator, put it in \
                 quotation marks.",
                line.number,
                excerpt(line.text),
                cells.len(),
            ));
        }
        if self.plan.series.is_some_and(|column| !self.stack.takes(cells.get(column))) {
            return Ok(());
        }
        let Some(value) = value else {
            self.empty += 1;
            return Ok(());
        };
        if self.origin.preview.len() < PREVIEW_ROWS {
            let written = self.plan.clock.iter().flat_map(|clock| clock.columns.clone()).map(|at| cells.get(at));
            self.origin.preview.push((excerpt(&written.collect::<Vec<_>>().join(" ")), value));
        }
        self.origin.records += 1;
        let time = time.flatten();
        self.last_time = time;
        match (self.plan.kind, time) {
            (Kind::Packets, Some(time)) => self.binner.add(time, value),
            _ => self.rows.add(time, value),
        }
    }

    pub fn finish(self) -> Result<Trace, ReadError> {
        let mut notes = self.plan.notes;
        let mut origin = self.origin;
        let stack = self.stack;
        let names =
            stack.names.iter().take(20).map(|name| format!("“{}”", excerpt(name))).collect::<Vec<_>>().join(", ");
        match (&stack.chosen, &stack.wanted) {
            (None, Some(wanted)) => {
                return fail(format!(
                    "column={}: no series has that name or number. The file has {names}.",
                    excerpt(wanted)
                ));
            }
            (Some(chosen), _) if stack.other_rows > 0 => {
                notes.push(format!(
                    "Read series “{}”, out of {names}, and left out {} of the others; set column to choose another.",
                    excerpt(chosen),
                    counted(stack.other_rows, "row")
                ));
                origin.columns = stack.names.iter().map(|name| excerpt(name)).collect();
            }
            _ => {}
        }
        if self.unreadable > 10 + origin.records / 20 {
            return fail(format!(
                "{} of the lines cannot be read like the rest. The first is {}.",
                self.unreadable, self.first_unreadable
            ));
        }
        if origin.records == 0 {
            return fail("The chosen column holds no values.");
        }
        if self.unreadable > 0 {
            notes.push(format!(
                "Skipped {} that could not be read as data; the first is {}.",
                counted(self.unreadable, "line"),
                self.first_unreadable
            ));
        }
        for (count, what) in [(self.empty, "empty cell"), (self.blank, "blank or comment line")] {
            if count > 0 {
                notes.push(format!("Skipped {} among the data; none was counted as zero.", counted(count, what)));
            }
        }
        if origin.kind == Kind::Packets {
            let binned = self.binner.finish()?;
            notes.push(format!("Read {}.", counted(origin.records, "packet")));
            notes.extend(binned.notes);
            return Ok(Trace { origin, notes, ..binned });
        }
        let (amounts, bin) = self.rows.finish(origin.kind, self.bin, &mut notes)?;
        Ok(Trace { amounts, bin, origin, notes })
    }
}
