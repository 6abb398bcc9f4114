//! Cuts a line into cells.

use csv_core::{ReadFieldResult, ReaderBuilder};

/// What separates the cells of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delimiter {
    Byte(u8),
    /// Any run of spaces and tabs.
    Spaces,
    /// Nothing: one cell a line.
    Single,
}

/// A splitter that reuses its buffers from line to line.
pub struct Cells {
    parser: csv_core::Reader,
    delimiter: Delimiter,
    bytes: Vec<u8>,
    /// Where each cell lies in `bytes`.
    spans: Vec<(usize, usize)>,
}

impl Cells {
    pub fn new(delimiter: Delimiter) -> Self {
        let byte = match delimiter {
            Delimiter::Byte(byte) => byte,
            Delimiter::Spaces => b' ',
            Delimiter::Single => 0x1f,
        };
        Self { parser: ReaderBuilder::new().delimiter(byte).build(), delimiter, bytes: Vec::new(), spans: Vec::new() }
    }

    /// Splits `line`, dropping any empty cells at its end.
    pub fn split(&mut self, line: &str) {
        let spaced = self.delimiter == Delimiter::Spaces;
        let line =
            if spaced && line.contains('\t') { line.replace('\t', " ").into() } else { std::borrow::Cow::from(line) };
        self.parser.reset();
        self.spans.clear();
        self.bytes.resize(line.len() + 1, 0);
        let mut input = line.as_bytes();
        let mut start = 0;
        let mut end = 0;
        loop {
            // The parser would take a quote after a space as part of the cell.
            while start == end && input.first() == Some(&b' ') {
                input = &input[1..];
            }
            let (result, read, written) = self.parser.read_field(input, &mut self.bytes[end..]);
            input = &input[read..];
            end += written;
            match result {
                ReadFieldResult::InputEmpty => {}
                ReadFieldResult::Field { .. } => self.spans.push((std::mem::replace(&mut start, end), end)),
                ReadFieldResult::OutputFull | ReadFieldResult::End => break,
            }
        }
        while self.len() > 0 && self.get(self.len() - 1).is_empty() {
            self.spans.pop();
        }
    }

    pub fn len(&self) -> usize {
        self.spans.len()
    }

    /// A cell without the space around it; empty beyond the end of the line.
    pub fn get(&self, index: usize) -> &str {
        let &(start, end) = self.spans.get(index).unwrap_or(&(0, 0));
        std::str::from_utf8(&self.bytes[start..end]).unwrap_or_default().trim()
    }

    /// The cells of `line`, as a list of their own.
    pub fn list(&mut self, line: &str) -> Vec<String> {
        self.split(line);
        (0..self.len()).map(|index| self.get(index).to_owned()).collect()
    }
}
