//! Finds the series in a JSON document, and gives it as the rows of a table.
//!
//! The document is held as text and opened one level at a time, so memory stays near its size.

use serde::de::{IgnoredAny, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use super::{ReadError, fail};

const MAX_BYTES: usize = 64 << 20;
const MAX_DEPTH: u32 = 32;
/// Of items in all the lists and objects together.
const MAX_ITEMS: usize = 1 << 23;
const MAX_FIELDS: usize = 200;
/// The fields of a table are those of its first records.
const SAMPLED_RECORDS: usize = 200;

type Emit<'a> = dyn FnMut(&[String]) -> Result<(), ReadError> + 'a;

/// Whether text that starts so is JSON. A log's line may start with a bracket too.
pub fn starts(start: &[u8]) -> bool {
    match start.trim_ascii_start().first() {
        Some(b'{') => true,
        Some(b'[') => serde_json::from_slice::<IgnoredAny>(start).map_or_else(|error| error.is_eof(), |_| true),
        _ => false,
    }
}

#[derive(Default)]
pub struct Document {
    bytes: Vec<u8>,
    depth: u32,
    commas: usize,
    in_string: bool,
    is_escaped: bool,
}

impl Document {
    pub fn push(&mut self, bytes: &[u8]) -> Result<(), ReadError> {
        for byte in bytes {
            match (self.in_string, byte) {
                (true, _) if self.is_escaped => self.is_escaped = false,
                (true, b'\\') => self.is_escaped = true,
                (_, b'"') => self.in_string = !self.in_string,
                (false, b'[' | b'{') => self.depth += 1,
                (false, b']' | b'}') => self.depth = self.depth.saturating_sub(1),
                (false, b',' | b'\n') => self.commas += 1,
                _ => {}
            }
            if self.depth > MAX_DEPTH {
                return fail(format!("The JSON is nested deeper than the limit of {MAX_DEPTH}. Export it as CSV."));
            }
        }
        if self.bytes.len() + bytes.len() > MAX_BYTES || self.commas > MAX_ITEMS {
            return fail("The JSON is over the limit of 64 MB or 8 million items. Export it as CSV, up to 1 GB.");
        }
        self.bytes.extend_from_slice(bytes);
        Ok(())
    }

    /// Gives the header, if there is one, and then each row.
    pub fn rows(&self, emit: &mut Emit) -> Result<(), ReadError> {
        let text = String::from_utf8_lossy(&self.bytes);
        let values: Result<Vec<&RawValue>, _> = serde_json::Deserializer::from_str(&text).into_iter().collect();
        let values = values.or_else(|error| fail(format!("The JSON is damaged or cut off: {error}.")))?;
        let mut table = Table { emit, fields: None, is_stacked: false };
        match values[..] {
            [only] => table.find(only, "", &[])?,
            _ => table.list(&values, "", &[])?,
        }
        if table.fields.is_none() {
            return fail("The JSON holds no list of numbers or of records. Export the series as CSV.");
        }
        Ok(())
    }
}

/// One level of a value.
enum Node<'a> {
    List(Vec<&'a RawValue>),
    Object(Vec<(String, &'a RawValue)>),
    Scalar,
}

struct Members<'a>(Vec<(String, &'a RawValue)>);

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Members(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Self;

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}

fn open(value: &RawValue) -> Node<'_> {
    let text = value.get();
    match text.as_bytes().first() {
        Some(b'[') => Node::List(serde_json::from_str(text).unwrap_or_default()),
        Some(b'{') => Node::Object(serde_json::from_str(text).map_or(Vec::new(), |Members(members)| members)),
        _ => Node::Scalar,
    }
}

fn is_scalar(value: &RawValue) -> bool {
    !value.get().starts_with(['[', '{'])
}

fn cell(value: &RawValue) -> String {
    if is_scalar(value) { serde_json::from_str(value.get()).unwrap_or(value.get().into()) } else { String::new() }
}

/// The scalars of a record by their paths, and the length of the longest list in it.
fn flatten<'a>(value: &'a RawValue, path: &str, fields: &mut Vec<(String, &'a RawValue)>) -> usize {
    match open(value) {
        Node::Scalar if fields.len() < MAX_FIELDS => fields.push((path.into(), value)),
        Node::Scalar => {}
        Node::List(items) => return items.len(),
        Node::Object(members) => {
            let inner = |name: &str| if path.is_empty() { name.into() } else { format!("{path}.{name}") };
            return members.iter().map(|(name, value)| flatten(value, &inner(name), fields)).max().unwrap_or(0);
        }
    }
    0
}

fn scalars(value: &RawValue) -> Option<Vec<&RawValue>> {
    match open(value) {
        Node::List(items) if items.iter().all(|item| is_scalar(item)) => Some(items),
        _ => None,
    }
}

struct Table<'a, 'b> {
    emit: &'a mut Emit<'b>,
    /// Set when the first row is given.
    fields: Option<Vec<String>>,
    /// Whether the document is a list of series, which then stand one below the other.
    is_stacked: bool,
}

impl Table<'_, '_> {
    /// The series is in the largest part of the document. `names` are those of its columns, if known.
    fn find(&mut self, value: &RawValue, label: &str, names: &[String]) -> Result<(), ReadError> {
        let members = match open(value) {
            Node::Scalar => return Ok(()),
            Node::List(items) => return self.list(&items, label, names),
            Node::Object(members) => members,
        };
        let is_keyed_by_time = members.len() > 2 && members.iter().all(|(key, _)| super::text::is_value(key));
        if is_keyed_by_time && members.iter().all(|(_, value)| is_scalar(value)) {
            return members.iter().try_for_each(|(key, value)| self.row(names, label, vec![key.clone(), cell(value)]));
        }
        let containers = members.iter().filter(|(_, value)| !is_scalar(value));
        let Some((key, largest)) = containers.max_by_key(|(_, value)| value.get().len()) else {
            return Ok(());
        };
        let lists = members.iter().filter_map(|(name, value)| Some((name.clone(), scalars(value)?))).take(MAX_FIELDS);
        if let Some(length) = scalars(largest).map(|items| items.len()) {
            let (names, columns): (Vec<_>, Vec<_>) = lists.filter(|(_, items)| items.len() == length).unzip();
            return self.columns(&names, &columns, label);
        }
        let header = lists.into_iter().find(|(name, _)| ["columns", "header", "headers"].contains(&name.as_str()));
        let names = match header {
            Some((_, items)) => items.into_iter().map(cell).collect(),
            None if largest.get().starts_with('{') => vec!["time".into(), key.clone()],
            None => Vec::new(),
        };
        self.find(largest, label, &names)
    }

    fn list(&mut self, items: &[&RawValue], label: &str, names: &[String]) -> Result<(), ReadError> {
        let Some(largest) = items.iter().max_by_key(|item| item.get().len()) else {
            return Ok(());
        };
        match open(largest) {
            Node::Scalar => self.columns(&[], &[items.to_vec()], label),
            Node::List(inner) if inner.len() > items.len().max(16) && items.len() <= MAX_FIELDS => {
                self.columns(names, &items.iter().filter_map(|item| scalars(item)).collect::<Vec<_>>(), label)
            }
            Node::List(_) => items.iter().try_for_each(|item| {
                self.row(names, label, scalars(item).unwrap_or_default().into_iter().map(cell).collect())
            }),
            Node::Object(_) => {
                let mut fields = Vec::new();
                let longest = flatten(largest, "", &mut fields);
                let has_numbers = fields.iter().any(|(_, value)| cell(value).parse::<f64>().is_ok());
                let are_series = longest > items.len() || (longest > 0 && (!has_numbers || items.len() == 1));
                if are_series { self.series(items, label) } else { self.records(items, label) }
            }
        }
    }

    /// Each is named by the text that stands beside its values.
    fn series(&mut self, items: &[&RawValue], outer: &str) -> Result<(), ReadError> {
        self.is_stacked |= self.fields.is_none();
        for (item, number) in items.iter().zip(1..) {
            let mut fields = Vec::new();
            flatten(item, "", &mut fields);
            let texts = fields.iter().filter(|(_, value)| value.get().starts_with('"')).map(|(_, value)| cell(value));
            let label = [outer.to_owned()].into_iter().chain(texts).collect::<Vec<_>>().join(" ");
            let label = if label.trim().is_empty() { format!("series {number}") } else { label };
            self.find(item, label.trim(), &[])?;
        }
        Ok(())
    }

    fn records(&mut self, items: &[&RawValue], label: &str) -> Result<(), ReadError> {
        let fields_of = |item| {
            let mut fields = Vec::new();
            flatten(item, "", &mut fields);
            fields
        };
        let mut names = self.fields.clone().unwrap_or_default();
        for (name, _) in items.iter().take(SAMPLED_RECORDS).flat_map(|item| fields_of(item)) {
            if self.fields.is_none() && names.len() < MAX_FIELDS && !names.contains(&name) {
                names.push(name);
            }
        }
        for item in items {
            let fields = fields_of(item);
            let own = |name: &String| fields.iter().find(|field| field.0 == *name).map(|field| cell(field.1));
            self.row(&names, label, names.iter().map(|name| own(name).unwrap_or_default()).collect())?;
        }
        Ok(())
    }

    fn columns(&mut self, names: &[String], columns: &[Vec<&RawValue>], label: &str) -> Result<(), ReadError> {
        for index in 0..columns.iter().map(Vec::len).max().unwrap_or(0) {
            let cells = columns.iter().map(|column| column.get(index).map_or(String::new(), |value| cell(value)));
            self.row(names, label, cells.collect())?;
        }
        Ok(())
    }

    fn row(&mut self, names: &[String], label: &str, mut cells: Vec<String>) -> Result<(), ReadError> {
        if self.fields.is_none() {
            self.fields = Some(names.to_vec());
            let mut header = names.to_vec();
            if self.is_stacked || header.len() == cells.len() {
                header.resize(cells.len(), String::new());
                header.extend(self.is_stacked.then(|| "series".into()));
                (self.emit)(&header)?;
            }
        }
        cells.extend(self.is_stacked.then(|| label.into()));
        (self.emit)(&cells)
    }
}
