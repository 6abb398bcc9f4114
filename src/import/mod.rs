//! Reads a capture or a table, as a stream, into amounts per bin.
//!
//! ```
//! use headroom::import::{Options, Reader};
//!
//! let mut reader = Reader::new(Options::default());
//! reader.push(b"time;bytes\n0;1,5\n60;2,5\n120;4\n")?;
//! let trace = reader.finish()?;
//! assert_eq!((trace.amounts, trace.bin), (vec![1.5, 2.5, 4.0], 60.0));
//! # Ok::<(), headroom::import::ReadError>(())
//! ```

mod capture;
mod gzip;
mod packets;
mod rows;
mod text;

use serde::{Deserialize, Serialize};

/// The most bytes that are read, before and after decompression.
pub const MAX_BYTES: u64 = 1 << 30;
/// The most bins in a trace.
pub const MAX_BINS: usize = 1 << 24;

/// What the values in a file are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Kind {
    /// One amount for each bin.
    Counts,
    /// A time, and perhaps a size, for each packet.
    Packets,
    /// The readings of a counter, which may wrap or be reset.
    Cumulative,
}

impl Kind {
    pub const ALL: [Self; 3] = [Self::Counts, Self::Packets, Self::Cumulative];

    /// The word for it in links and reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Counts => "counts",
            Self::Packets => "packets",
            Self::Cumulative => "cumulative",
        }
    }
}

/// How to read a file. Whatever is `None` is guessed, and the trace's notes say how.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options {
    /// The column, or stacked series, by name or by number from 1.
    pub column: Option<String>,
    pub kind: Option<Kind>,
    /// Seconds in a bin.
    pub bin: Option<f64>,
    /// The decimal mark: '.' or ','.
    pub decimal: Option<char>,
}

/// Amounts in successive bins.
#[derive(Clone, Debug, PartialEq)]
pub struct Trace {
    pub amounts: Vec<f64>,
    /// Seconds in a bin.
    pub bin: f64,
    pub origin: Origin,
    /// Every guess made, and everything skipped or reordered.
    pub notes: Vec<String>,
}

/// How a file was understood.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Origin {
    pub kind: Kind,
    /// The rows or packets that were used.
    pub records: u64,
    /// What [`Options::column`] could name.
    pub columns: Vec<String>,
    /// The first records, as a time (if any) and a value.
    pub preview: Vec<(String, f64)>,
}

const PREVIEW_ROWS: usize = 5;

/// Why a file could not be read, and what to do about it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ReadError(pub String);

fn fail<T>(message: impl Into<String>) -> Result<T, ReadError> {
    Err(ReadError(message.into()))
}

/// Refuses a file of `size` bytes if it is over the limit.
pub fn check_size(size: u64) -> Result<(), ReadError> {
    if size <= MAX_BYTES {
        return Ok(());
    }
    fail("The file holds more than the limit of 1 GB. Cut it, or export packet times and lengths or counts per bin.")
}

/// A reader that is given a file piece by piece. It keeps the bins, never the file.
pub struct Reader {
    options: Options,
    received: u64,
    format: Format,
    /// Whether this reads what another reader has decompressed.
    inner: bool,
}

enum Format {
    /// The first bytes, until there are enough to tell.
    Unknown(Vec<u8>),
    Gzip(Box<(gzip::Gzip, Reader)>),
    Capture(Box<capture::Capture>),
    Text(Box<text::Text>),
}

const SNIFFED_BYTES: usize = 512;

impl Reader {
    pub fn new(options: Options) -> Self {
        Self { options, received: 0, format: Format::Unknown(Vec::new()), inner: false }
    }

    /// Takes the next bytes of the file.
    pub fn push(&mut self, bytes: &[u8]) -> Result<(), ReadError> {
        self.received += bytes.len() as u64;
        check_size(self.received)?;
        bytes.chunks(1 << 16).try_for_each(|piece| self.route(piece))
    }

    fn route(&mut self, bytes: &[u8]) -> Result<(), ReadError> {
        match &mut self.format {
            Format::Unknown(start) => {
                start.extend_from_slice(bytes);
                if start.len() < SNIFFED_BYTES { Ok(()) } else { self.identify() }
            }
            Format::Gzip(stages) => {
                let (gzip, inner) = &mut **stages;
                gzip.push(bytes, &mut |piece| inner.push(piece))
            }
            Format::Capture(capture) => capture.push(bytes),
            Format::Text(text) => text.push(bytes, false),
        }
    }

    fn identify(&mut self) -> Result<(), ReadError> {
        let Format::Unknown(start) = &mut self.format else {
            return Ok(());
        };
        let start = std::mem::take(start);
        let options = self.options.clone();
        self.format = if start.is_empty() {
            return fail("The file is empty.");
        } else if start.starts_with(gzip::SIGNATURE) && !self.inner {
            Format::Gzip(Box::new((gzip::Gzip::default(), Self { inner: true, ..Self::new(options) })))
        } else if let Some(capture) = capture::Capture::recognise(&start, &options) {
            Format::Capture(Box::new(capture))
        } else if let Some(what) = foreign(&start) {
            return fail(format!("The file is {what}."));
        } else {
            Format::Text(Box::new(text::Text::new(&start, options)?))
        };
        self.route(&start)
    }

    /// The trace, once every byte has been pushed.
    pub fn finish(mut self) -> Result<Trace, ReadError> {
        self.identify()?;
        match self.format {
            Format::Unknown(_) => fail("The file is empty."),
            Format::Gzip(stages) => {
                let (gzip, inner) = *stages;
                let mut trace = inner.finish()?;
                if !gzip.is_whole() {
                    trace.notes.push("The gzip data is cut off; what came before was read.".into());
                }
                Ok(trace)
            }
            Format::Capture(capture) => capture.finish(),
            Format::Text(text) => text.finish(),
        }
    }
}

/// What a file of another kind is, and what to do instead.
fn foreign(start: &[u8]) -> Option<&'static str> {
    const PICTURE: &str = "a picture, not a trace. Give a capture (pcap, pcapng) or a table of numbers as text";
    const SHEET: &str = "a spreadsheet or a zip archive. Save the sheet as CSV, or unpack the archive";
    const PACKED: &str = "compressed in a way that is not read here. Unpack it first; plain gzip is read";
    const MARKUP: &str = "JSON, XML or a web page. Export the series as CSV";
    const SIGNATURES: [(&[u8], &str); 15] = [
        (b"\x89PNG", PICTURE),
        (b"\xff\xd8\xff", PICTURE),
        (b"GIF8", PICTURE),
        (b"RIFF", PICTURE),
        (b"II*\0", PICTURE),
        (b"%PDF", "a PDF document. Copy its table into a text file"),
        (b"PK\x03\x04", SHEET),
        (b"\xd0\xcf\x11\xe0", SHEET),
        (gzip::SIGNATURE, PACKED),
        (b"BZh", PACKED),
        (b"\xfd7zXZ", PACKED),
        (b"\x28\xb5\x2f\xfd", PACKED),
        (b"{", MARKUP),
        (b"<?xml", MARKUP),
        (b"<!", MARKUP),
    ];
    SIGNATURES.iter().find(|(signature, _)| start.starts_with(signature)).map(|(_, what)| *what)
}

/// "1 row" or "3 rows".
fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Nanoseconds, the unit of every timestamp here, as seconds.
fn seconds(nanoseconds: i64) -> f64 {
    nanoseconds as f64 / 1e9
}

/// Timestamps stay within this many nanoseconds (146 years) of zero, so their differences fit too.
const MAX_TIME: i64 = i64::MAX / 2;
