//! The descriptions of cells and entries, which are made from their column's or matrix's when first named.
//!
//! The released interface hands out descriptions and names that live for ever, so each is made once
//! and kept. The limits on rows bound how many there can be.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use super::{Cell, Input, Output, Role, Value};

/// An input, with a default that can be borrowed.
pub struct Made {
    pub input: Input,
    pub default: Value,
}

/// By the address of the description that it was made from, and its row and column.
type Store<T> = Mutex<BTreeMap<(usize, usize, usize), &'static T>>;

static INPUTS: Store<Made> = Mutex::new(BTreeMap::new());
static OUTPUTS: Store<Output> = Mutex::new(BTreeMap::new());

fn kept<S, T>(store: &Store<T>, source: &'static S, row: usize, column: usize, make: impl FnOnce() -> T) -> &'static T {
    let key = (std::ptr::from_ref(source).addr(), row, column);
    let mut store = store.lock().unwrap_or_else(PoisonError::into_inner);
    store.entry(key).or_insert_with(|| Box::leak(Box::new(make())))
}

/// A name or a label of the first row, for another.
pub fn renumbered(text: &'static str, row: usize) -> &'static str {
    if text.contains('1') { text.replacen('1', &row.to_string(), 1).leak() } else { text }
}

/// A whole number from 1, written in the one way that names have it.
fn position(digits: &str, most: usize) -> Option<usize> {
    let is_plain = !digits.starts_with(['0', '+']);
    digits.parse().ok().filter(|number| is_plain && (1..=most).contains(number))
}

/// The row that `name` stands for, if it belongs to the column whose first cell is `first`.
pub fn row_of(name: &str, first: &str, cell: Cell) -> Option<usize> {
    let (before, after) = first.split_once('1').filter(|_| cell.row == 1)?;
    position(name.strip_prefix(before)?.strip_suffix(after)?, cell.table.most_rows)
}

pub fn cell(first: &'static Input, row: usize) -> &'static Made {
    kept(&INPUTS, first, row, 0, || {
        let input = first.for_row(row);
        Made { default: input.default(), input }
    })
}

pub fn entry(matrix: &'static Input, row: usize, column: usize) -> &'static Input {
    &kept(&INPUTS, matrix, row, column, || Made { input: matrix.for_entry(row, column), default: Value::Absent }).input
}

pub fn row_output(first: &'static Output, row: usize) -> &'static Output {
    kept(&OUTPUTS, first, row, 0, || first.for_row(row))
}

/// The cell of one of the `listed` columns that has this name.
pub fn named_cell(listed: &'static [Input], name: &str) -> Option<&'static Made> {
    listed.iter().find_map(|first| Some(cell(first, row_of(name, first.name, first.cell()?)?)))
}

/// The cell or the entry that has this name.
pub fn input(listed: &'static [Input], name: &str) -> Option<&'static Input> {
    let named_entry = |input: &'static Input| {
        let Role::Matrix(matrix) = input.role() else {
            return None;
        };
        let (row, column) = name.strip_prefix(input.name)?.split_once('_')?;
        Some(entry(input, position(row, matrix.rows.most_rows)?, position(column, matrix.columns.most_rows)?))
    };
    named_cell(listed, name).map(|made| &made.input).or_else(|| listed.iter().find_map(named_entry))
}

pub fn output(mut listed: impl Iterator<Item = &'static Output>, name: &str) -> Option<&'static Output> {
    listed.find_map(|first| Some(row_output(first, row_of(name, first.name, first.cell()?)?)))
}
