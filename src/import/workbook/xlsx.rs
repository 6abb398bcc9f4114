//! Office Open XML workbooks.

use std::collections::BTreeMap;

use chrono::NaiveDate;

use super::archive::{Archive, Node};
use super::{Emit, Sheet, clock_text, place, too_large};
use crate::import::ReadError;

pub const INDEX: &str = "xl/workbook.xml";
const STYLES: &str = "xl/styles.xml";
const STRINGS: &str = "xl/sharedStrings.xml";

const MAX_SHEETS: usize = 1_000;
const MAX_STRINGS: usize = 1 << 22;

/// What a cell's format makes of its number.
#[derive(Clone, Copy, PartialEq)]
enum Look {
    Number,
    Date,
    DateAndTime,
    Time,
}

impl Look {
    fn built_in(id: u64) -> Self {
        match id {
            14..=17 | 27..=31 | 36 | 50..=58 => Self::Date,
            18..=21 | 32..=35 | 45..=47 => Self::Time,
            22 => Self::DateAndTime,
            _ => Self::Number,
        }
    }

    fn of_code(code: &str) -> Self {
        // Quoted text, escaped letters and what is in brackets, such as a colour, show no part of a date.
        let unquoted: String = code.to_ascii_lowercase().split('"').step_by(2).collect();
        let unbracketed: String = unquoted.split(['[', ']']).step_by(2).collect();
        let shown: String = format!("_{unbracketed}").split('\\').flat_map(|part| part.chars().skip(1)).collect();
        match (shown.contains(['d', 'y']), shown.contains(['h', 's']) || unquoted.contains("[h")) {
            (true, true) => Self::DateAndTime,
            (true, false) => Self::Date,
            (false, true) => Self::Time,
            (false, false) => Self::Number,
        }
    }
}

pub struct Book {
    pub sheets: Vec<Sheet>,
    paths: Vec<String>,
    /// Day 0 of its dates, in days since 1970.
    epoch: i32,
    looks: Vec<Look>,
    strings: Vec<String>,
}

impl Book {
    pub fn open(archive: &mut Archive) -> Result<Self, ReadError> {
        let mut targets = BTreeMap::new();
        archive.walk("xl/_rels/workbook.xml.rels", &mut |node| {
            if let Node::Open("Relationship", tag) = node
                && let (Some(id), Some(target)) = (tag.get("Id"), tag.get("Target"))
            {
                targets.insert(id, target.strip_prefix('/').map_or(format!("xl/{target}"), Into::into));
            }
            if targets.len() > 10 * MAX_SHEETS { too_large() } else { Ok(()) }
        })?;
        let mut epoch = -25_569;
        let mut names = Vec::new();
        let mut paths = Vec::new();
        archive.walk(INDEX, &mut |node| {
            match node {
                Node::Open("workbookPr", tag) if matches!(tag.get("date1904").as_deref(), Some("1" | "true")) => {
                    epoch = -24_107;
                }
                Node::Open("sheet", tag) => {
                    names.push(tag.get("name").unwrap_or_default());
                    paths.push(tag.get("id").and_then(|id| targets.remove(&id)).unwrap_or_default());
                }
                _ => {}
            }
            if names.len() > MAX_SHEETS { too_large() } else { Ok(()) }
        })?;
        let sheet = |(name, path): (String, &String)| Sheet { name, size: archive.size(path).unwrap_or(0) };
        let sheets = names.into_iter().zip(&paths).map(sheet).collect();
        Ok(Self { sheets, paths, epoch, looks: looks(archive)?, strings: strings(archive)? })
    }

    fn text(&self, kind: &str, style: usize, written: &str) -> String {
        let look = self.looks.get(style).copied().unwrap_or(Look::Number);
        match (kind, written.trim().parse::<f64>()) {
            ("s", Ok(index)) => self.strings.get(index as usize).cloned().unwrap_or_default(),
            ("n", Ok(days)) if look != Look::Number && (0.0..3e6).contains(&days) => {
                let seconds = (days * 86_400_000.0).round() / 1000.0;
                let date = NaiveDate::from_epoch_days(self.epoch + (seconds / 86_400.0) as i32).unwrap_or_default();
                match look {
                    // A length of time may pass 24 hours; a date's number is far larger.
                    _ if days < 366.0 => clock_text(seconds),
                    Look::Date if days.fract() == 0.0 => date.to_string(),
                    _ => format!("{date} {}", clock_text(seconds % 86_400.0)),
                }
            }
            _ => written.into(),
        }
    }

    pub fn read(&self, archive: &mut Archive, sheet: usize, emit: &mut Emit) -> Result<(), ReadError> {
        let mut number = 0;
        let mut cells = Vec::new();
        let mut column = 0;
        let mut kind = String::new();
        let mut style = 0;
        let mut written = String::new();
        let mut in_value = false;
        archive.walk(&self.paths[sheet], &mut |node| {
            match node {
                Node::Open("row", tag) => {
                    number = tag.number("r").unwrap_or(0).max(number + 1);
                    column = 0;
                }
                Node::Open("c", tag) => {
                    column = tag.get("r").and_then(|address| column_of(&address)).unwrap_or(column);
                    kind = tag.get("t").unwrap_or("n".into());
                    style = tag.number("s").unwrap_or(0) as usize;
                    written.clear();
                }
                Node::Open("v" | "t", _) => in_value = true,
                Node::Close("v" | "t") => in_value = false,
                Node::Text(text) if in_value => written.push_str(text),
                Node::Close("c") => {
                    if !written.is_empty() {
                        place(&mut cells, column, &self.text(&kind, style, &written))?;
                    }
                    column += 1;
                }
                Node::Close("row") => emit(number, &std::mem::take(&mut cells))?,
                _ => {}
            }
            Ok(())
        })
    }
}

/// The column, from 0, of an address such as `AB12`.
fn column_of(address: &str) -> Option<usize> {
    let letters = address.bytes().take_while(u8::is_ascii_uppercase).take(4);
    letters.fold(0, |column, letter| 26 * column + usize::from(letter - b'A') + 1).checked_sub(1)
}

fn looks(archive: &mut Archive) -> Result<Vec<Look>, ReadError> {
    let mut custom = BTreeMap::new();
    let mut looks = Vec::new();
    let mut in_cell_styles = false;
    if archive.size(STYLES).is_some() {
        archive.walk(STYLES, &mut |node| {
            match node {
                Node::Open("numFmt", tag) => {
                    custom.insert(tag.number("numFmtId"), Look::of_code(&tag.get("formatCode").unwrap_or_default()));
                }
                Node::Open("cellXfs", _) => in_cell_styles = true,
                Node::Close("cellXfs") => in_cell_styles = false,
                Node::Open("xf", tag) if in_cell_styles => {
                    let id = tag.number("numFmtId");
                    looks.push(custom.get(&id).copied().unwrap_or(Look::built_in(id.unwrap_or(0))));
                }
                _ => {}
            }
            Ok(())
        })?;
    }
    Ok(looks)
}

fn strings(archive: &mut Archive) -> Result<Vec<String>, ReadError> {
    let mut strings: Vec<String> = Vec::new();
    let mut in_text = false;
    if archive.size(STRINGS).is_some() {
        archive.walk(STRINGS, &mut |node| {
            match (node, strings.last_mut()) {
                (Node::Open("si", _), _) => strings.push(String::new()),
                (Node::Open("t", _), _) => in_text = true,
                (Node::Close("t"), _) => in_text = false,
                (Node::Text(text), Some(last)) if in_text && last.len() < 200 => last.extend(text.chars().take(200)),
                _ => {}
            }
            if strings.len() > MAX_STRINGS { too_large() } else { Ok(()) }
        })?;
    }
    Ok(strings)
}
