//! OpenDocument spreadsheets.

use super::archive::{Archive, Node, Tag};
use super::{Emit, MAX_COLUMNS, Sheet, clock_text, place, too_large};
use crate::import::ReadError;

const CONTENT: &str = "content.xml";
const MAX_SHEETS: usize = 1_000;

pub fn sheets(archive: &mut Archive) -> Result<Vec<Sheet>, ReadError> {
    let mut sheets: Vec<Sheet> = Vec::new();
    archive.walk(CONTENT, &mut |node| {
        match (node, sheets.last_mut()) {
            (Node::Open("table", tag), _) => sheets.push(Sheet { name: tag.get("name").unwrap_or_default(), size: 0 }),
            (Node::Open("table-cell", tag), Some(sheet)) => sheet.size += u64::from(tag.get("value-type").is_some()),
            _ => {}
        }
        if sheets.len() > MAX_SHEETS { too_large() } else { Ok(()) }
    })?;
    Ok(sheets)
}

/// The seconds in a duration such as `PT08H15M00S`.
fn duration(text: &str) -> Option<f64> {
    let (hours, rest) = text.strip_prefix("PT")?.split_once('H')?;
    let (minutes, seconds) = rest.strip_suffix('S')?.split_once('M')?;
    [hours, minutes, seconds].iter().try_fold(0.0, |sum, part| Some(60.0 * sum + part.parse::<f64>().ok()?))
}

/// A cell's value, unless it is text. What the cell shows may be rounded.
fn value(cell: &Tag) -> Option<String> {
    let time = || duration(&cell.get("time-value")?).map(clock_text);
    cell.get("value").or_else(|| cell.get("date-value")).or_else(time)
}

pub fn read(archive: &mut Archive, sheet: usize, emit: &mut Emit) -> Result<(), ReadError> {
    let mut tables = 0;
    let mut number = 0_u64;
    let mut rows_repeated = 1;
    let mut cells = Vec::new();
    let mut columns = 0_usize..0;
    let mut known = None;
    let mut shown = String::new();
    let mut in_comment = false;
    archive.walk(CONTENT, &mut |node| {
        match node {
            Node::Open("table", _) => tables += 1,
            _ if tables != sheet + 1 => {}
            Node::Open("table-row", tag) => {
                rows_repeated = tag.number("number-rows-repeated").unwrap_or(1);
                columns = 0..0;
            }
            Node::Open("table-cell" | "covered-table-cell", tag) => {
                let repeated = tag.number("number-columns-repeated").unwrap_or(1).min(MAX_COLUMNS as u64 + 1);
                columns = columns.end..columns.end.saturating_add(repeated as usize);
                known = value(&tag);
                shown.clear();
            }
            Node::Open("annotation", _) => in_comment = true,
            Node::Close("annotation") => in_comment = false,
            Node::Open("s" | "p", _) => shown.push(' '),
            Node::Text(text) if !in_comment => shown.push_str(text),
            Node::Close("table-cell") => {
                let text = known.as_deref().unwrap_or(shown.trim());
                if !text.is_empty() {
                    columns.clone().try_for_each(|column| place(&mut cells, column, text))?;
                }
            }
            Node::Close("table-row") => {
                if !cells.is_empty() {
                    (1..=rows_repeated).try_for_each(|copy| emit(number.saturating_add(copy), &cells))?;
                }
                number = number.saturating_add(rows_repeated);
                cells.clear();
            }
            _ => {}
        }
        Ok(())
    })
}
