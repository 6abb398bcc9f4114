//! From bytes in any usual encoding to lines, whatever ends them.

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::traffic::reader::{ReadError, fail};

const MAX_LINE: usize = 1 << 20;

/// A line that is not blank.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    /// From 1, blank lines included.
    pub number: u64,
    pub text: &'a str,
}

impl Line<'_> {
    pub fn is_comment(&self) -> bool {
        let text = self.text.trim_start().trim_start_matches('"');
        (text.starts_with(['#', '%']) && !text.starts_with("#N/A")) || text.starts_with("//")
    }
}

pub struct Lines {
    /// For UTF-16, which is turned into UTF-8 before it is cut into lines.
    wide: Option<Decoder>,
    pending: Vec<u8>,
    /// How much of `pending` is known to hold no end of line.
    scanned: usize,
    number: u64,
    after_return: bool,
    quote: Quote,
}

/// Where the scan stands in relation to quoted cells, which may hold line breaks.
#[derive(Clone, Copy, PartialEq)]
enum Quote {
    CellStart,
    Outside,
    /// With the line breaks seen inside so far.
    Inside(u8),
}

/// A quote that is still open after this many line breaks is a stray one.
const MAX_QUOTED_BREAKS: u8 = 20;

impl Lines {
    pub fn new(start: &[u8]) -> Result<Self, ReadError> {
        let start = &start[..start.len().min(512)];
        let zeros = |parity: usize| {
            start
                .iter()
                .skip(parity)
                .step_by(2)
                .filter(|byte| **byte == 0)
                .count()
        };
        let encoding = match (Encoding::for_bom(start), zeros(0), zeros(1)) {
            _ if start.starts_with(b"\xff\xfe\0\0") || start.starts_with(b"\0\0\xfe\xff") => {
                return fail("The file is in UTF-32. Save it as UTF-8.");
            }
            (Some((encoding, _)), ..) => encoding,
            (None, even, odd) if odd > start.len() / 3 && even < odd / 8 => UTF_16LE,
            (None, even, odd) if even > start.len() / 3 && odd < even / 8 => UTF_16BE,
            _ if start
                .iter()
                .filter(|byte| matches!(byte, 0..=8 | 14..=25))
                .count()
                > start.len() / 50 =>
            {
                return fail(
                    "The file is neither text nor a pcap or pcapng capture. Export it as CSV or as a capture.",
                );
            }
            _ => UTF_8,
        };
        let wide = (encoding != UTF_8).then(|| encoding.new_decoder_with_bom_removal());
        Ok(Self {
            wide,
            pending: Vec::new(),
            scanned: 0,
            number: 0,
            after_return: false,
            quote: Quote::CellStart,
        })
    }

    /// Takes more bytes, and gives each line that they complete to `each`.
    pub fn push(
        &mut self,
        bytes: &[u8],
        last: bool,
        each: &mut dyn FnMut(Line) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        if let Some(decoder) = &mut self.wide {
            let mut text = String::with_capacity(2 * bytes.len() + 16);
            let _ = decoder.decode_to_string(bytes, &mut text, last);
            self.pending.extend_from_slice(text.as_bytes());
        } else {
            self.pending.extend_from_slice(bytes);
        }
        if last {
            self.pending.push(b'\n');
        }
        let mut start = 0;
        for (index, &byte) in self.pending.iter().enumerate().skip(self.scanned) {
            if std::mem::replace(&mut self.after_return, byte == b'\r') && byte == b'\n' {
                start += usize::from(start == index);
                continue;
            }
            self.quote = match (byte, self.quote) {
                (b'\r' | b'\n', Quote::Inside(breaks))
                    if breaks == MAX_QUOTED_BREAKS || (last && index + 1 == self.pending.len()) =>
                {
                    return fail(format!(
                        "Line {} opens a quotation mark that is never closed.",
                        self.number + 1
                    ));
                }
                (b'\r' | b'\n', Quote::Inside(breaks)) => Quote::Inside(breaks + 1),
                (b'\r' | b'\n', _) => {
                    let line = &self.pending[start..index];
                    (start, self.number) = (index + 1, self.number + 1);
                    // Line by line, because the first byte that is not UTF-8 may come late.
                    let text = std::str::from_utf8(line).map_or_else(
                        |_| WINDOWS_1252.decode_without_bom_handling(line).0,
                        Into::into,
                    );
                    let text = text.trim_matches(['\u{feff}', '\u{1a}', '\0']);
                    if !text.trim().is_empty() {
                        each(Line {
                            number: self.number,
                            text,
                        })?;
                    }
                    Quote::CellStart
                }
                (b'"', Quote::CellStart) => Quote::Inside(0),
                // Either the end of the cell, or the first of two quotes that stand for one.
                (b'"', Quote::Inside(_)) => Quote::CellStart,
                (_, Quote::Inside(breaks)) => Quote::Inside(breaks),
                (b',' | b';' | b'\t', _) => Quote::CellStart,
                _ => Quote::Outside,
            };
        }
        self.pending.drain(..start);
        self.scanned = self.pending.len();
        if self.scanned > MAX_LINE {
            return fail(format!(
                "Line {} is longer than 1 MB. Put each value on a line of its own.",
                self.number + 1
            ));
        }
        Ok(())
    }
}
