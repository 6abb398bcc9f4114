//! The sample of a table as rows and named columns, with titles and comments set aside.

use super::cells::{Cells, Delimiter};
use super::delimiter::{self, is_value};
use super::lines::Line;
use super::{excerpt, number, time};
use crate::import::{Options, ReadError, counted, fail};
use crate::numerics::order;

const MAX_COLUMNS: usize = 1_000;

/// What most cells of a column hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Content {
    Numbers,
    Times,
    Other,
}

pub struct Grid {
    pub delimiter: Delimiter,
    /// Empty where the header gives none.
    pub names: Vec<String>,
    pub contents: Vec<Content>,
    pub rows: Vec<Vec<String>>,
    /// The number of the first line of data.
    pub first_line: u64,
    pub notes: Vec<String>,
}

impl Grid {
    pub fn new(all: &[Line], options: &Options) -> Result<Self, ReadError> {
        let lines: Vec<&Line> = all.iter().filter(|line| !line.is_comment()).collect();
        let texts: Vec<&str> = lines.iter().map(|line| line.text).collect();
        let (delimiter, doubt) = delimiter::detect(&texts, options.decimal);
        let mut cells = Cells::new(delimiter);
        let mut rows: Vec<Vec<String>> = texts.iter().map(|text| cells.list(text)).collect();
        let widths: Vec<f64> =
            rows.iter().filter(|row| row.iter().any(|cell| is_value(cell))).map(|row| row.len() as f64).collect();
        let filled = widths.len();
        let Some(width) = order::quantile(widths, 0.9).map(|width| width as usize) else {
            return fail(
                lines.first().map_or("The file is empty, apart from blank lines and comments.".into(), |line| {
                    format!("The file holds no numbers: line {} reads “{}”.", line.number, excerpt(line.text))
                }),
            );
        };
        if width > MAX_COLUMNS || (width >= 32 && filled <= 2) {
            return fail(format!("The values run across the line, {width} of them. Put each on a line of its own."));
        }
        let contents: Vec<Content> = (0..width).map(|column| content(&rows, column)).collect();
        let Some(start) = (0..rows.len()).find(|&index| starts_data(&rows[index..], &contents)) else {
            let line = lines[lines.len() / 2];
            return fail(format!(
                "No column holds mostly numbers: line {} reads “{}”.",
                line.number,
                excerpt(line.text)
            ));
        };
        let first_line = lines[start].number;
        let above: Vec<&Line> = all.iter().take_while(|line| line.number < first_line).collect();
        let names = header(&above, &mut cells, width, &rows[start])?;
        let titles = above.len() as u64 - u64::from(names.is_some());
        let skipped = (titles > 0).then(|| {
            let nearest = above
                .last()
                .map_or(String::new(), |line| format!("; the line just above it reads “{}”", excerpt(line.text)));
            format!("Skipped {} before the data{nearest}.", counted(titles, "title or comment line"))
        });
        let mut names = names.unwrap_or_default();
        // A header that holds a number may really be a first row with a flaw.
        let odd_header = names
            .iter()
            .any(|name| name.split_whitespace().any(number::is_number))
            .then(|| format!("Took “{}” as the header.", excerpt(&names.join(" "))));
        names.resize(width.max(names.len()), String::new());
        rows.drain(..start);
        Ok(Self {
            delimiter,
            names,
            contents,
            rows,
            first_line,
            notes: doubt.into_iter().chain(skipped).chain(odd_header).collect(),
        })
    }

    /// The cells of a column, where they are not missing.
    pub fn column(&self, index: usize) -> impl Iterator<Item = &str> {
        self.rows
            .iter()
            .filter_map(move |row| row.get(index))
            .map(String::as_str)
            .filter(|cell| !number::is_missing(cell))
    }

    /// What to call a column in a message.
    pub fn label(&self, index: usize) -> String {
        if self.names[index].is_empty() { (index + 1).to_string() } else { excerpt(&self.names[index]) }
    }
}

fn content(rows: &[Vec<String>], column: usize) -> Content {
    let filled: Vec<&String> =
        rows.iter().filter_map(|row| row.get(column)).filter(|cell| !number::is_missing(cell)).collect();
    let cells = || filled.iter().rev().step_by(filled.len() / 200 + 1);
    let mostly =
        |test: fn(&str) -> bool| !filled.is_empty() && 2 * cells().filter(|cell| test(cell)).count() >= cells().count();
    if mostly(number::is_number) {
        Content::Numbers
    } else if mostly(time::is_time) {
        Content::Times
    } else {
        Content::Other
    }
}

/// Whether the first of `rows` is data: it has values where the table has them, and nothing else there.
fn starts_data(rows: &[Vec<String>], contents: &[Content]) -> bool {
    let cell = |row: usize, column: usize| rows.get(row).and_then(|row| row.get(column)).map_or("", String::as_str);
    let valued = || (0..contents.len()).filter(|column| contents[*column] != Content::Other);
    let fits = |column: usize| match contents[column] {
        Content::Times => time::is_time(cell(0, column)),
        _ => number::is_number(cell(0, column)) || number::is_missing(cell(0, column)),
    };
    // pandas writes the header of a table without names as ",0".
    let unnamed_header = cell(0, 0).is_empty() && cell(0, 1) == "0" && !cell(1, 0).is_empty();
    valued().all(fits) && valued().any(|column| is_value(cell(0, column))) && !unnamed_header
}

/// The column names: from the nearest line above the data, comment or not, that has enough cells.
fn header(
    above: &[&Line],
    cells: &mut Cells,
    width: usize,
    first_row: &[String],
) -> Result<Option<Vec<String>>, ReadError> {
    let mut candidates = above.iter().rev().take(3).filter(|line| !line.is_comment() || width > 1).filter_map(|line| {
        let text =
            if line.is_comment() { line.text.trim_start().trim_start_matches(['#', '%', '/']) } else { line.text };
        let names = cells.list(text);
        let ruled = text.chars().all(|c| !c.is_alphanumeric());
        (!ruled && (names.len() == width || (!line.is_comment() && names.len() + 1 >= width && names.len() > 1)))
            .then_some((line, names))
    });
    let Some(nearest) = candidates.next() else {
        return Ok(None);
    };
    // A row of units may stand between the names and the data.
    let names_time = |names: &[String]| names.iter().any(|name| name.to_ascii_lowercase().starts_with("time"));
    let further =
        candidates.next().filter(|(_, names)| names.len() == width && names_time(names) && !names_time(&nearest.1));
    let (line, mut names) = further.unwrap_or(nearest);
    if names.len() < width {
        let digits = |cell: &String| cell.bytes().all(|byte| byte.is_ascii_digit());
        if line.text.contains(',') && first_row.iter().rev().take(2).all(digits) {
            return fail(format!(
                "The header on line {} has {} columns, but the rows have {width}. If the numbers hold commas, put \
                 them in quotation marks or separate the columns with semicolons.",
                line.number,
                names.len(),
            ));
        }
        // The extra cell is a row name, or the date before a time of day.
        names.insert(0, String::new());
    }
    Ok(Some(names))
}
