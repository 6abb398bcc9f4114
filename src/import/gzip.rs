//! The gzip container (RFC 1952) around miniz_oxide's inflater, as a stream.
//!
//! flate2 would do this too, but its checksum tables add 16 kB to the download.

use crc::{CRC_32_ISO_HDLC, Crc, Digest};
use miniz_oxide::inflate::stream::{InflateState, inflate};
use miniz_oxide::{DataFormat, MZError, MZFlush, MZStatus};

use super::{ReadError, fail};

pub const SIGNATURE: &[u8] = b"\x1f\x8b";

static CHECKSUM: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);
const MAX_HEADER: usize = 1 << 17;
const TRAILER: usize = 8;

/// A file may hold several members, each with these three parts.
enum Part {
    Header,
    Body(Box<InflateState>, Digest<'static, u32>),
    /// With the checksum that it must hold.
    Trailer(u32),
}

pub struct Gzip {
    pending: Vec<u8>,
    part: Part,
}

fn damaged<T>() -> Result<T, ReadError> {
    fail("The gzip data is damaged. Compress the file again, or give it uncompressed.")
}

/// The length of the header that `bytes` start with, once they hold all of it.
fn header_length(bytes: &[u8]) -> Option<usize> {
    let has = |flag: u8| bytes[3] & flag != 0;
    let mut length = 10;
    bytes.get(..length)?;
    if has(4) {
        length += 2 + usize::from(u16::from_le_bytes(*bytes.get(length..)?.first_chunk()?));
    }
    // The file's name and a comment, each ended by a zero.
    for _ in [8, 16].into_iter().filter(|flag| has(*flag)) {
        length += bytes.get(length..)?.iter().position(|byte| *byte == 0)? + 1;
    }
    Some(length + if has(2) { 2 } else { 0 }).filter(|length| *length <= bytes.len())
}

impl Gzip {
    pub fn new() -> Self {
        Self { pending: Vec::new(), part: Part::Header }
    }

    /// Whether the bytes so far end where a member does.
    pub fn is_whole(&self) -> bool {
        matches!(self.part, Part::Header) && self.pending.is_empty()
    }

    /// Inflates more bytes, and hands the result to `each` in bounded pieces, so that a small file
    /// cannot fill memory.
    pub fn push(
        &mut self,
        bytes: &[u8],
        each: &mut dyn FnMut(&[u8]) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        self.pending.extend_from_slice(bytes);
        let mut rest = &self.pending[..];
        let mut piece = vec![0; 1 << 16];
        loop {
            match &mut self.part {
                // Tapes and some archivers pad with zeros.
                Part::Header if rest.first() == Some(&0) => rest = &rest[1..],
                Part::Header => match header_length(rest) {
                    Some(length) if rest.starts_with(SIGNATURE) => {
                        rest = &rest[length..];
                        self.part = Part::Body(InflateState::new_boxed(DataFormat::Raw), CHECKSUM.digest());
                    }
                    None if rest.len() < MAX_HEADER => break,
                    _ => return damaged(),
                },
                Part::Body(state, digest) => {
                    let step = inflate(state, rest, &mut piece, MZFlush::None);
                    rest = &rest[step.bytes_consumed..];
                    digest.update(&piece[..step.bytes_written]);
                    each(&piece[..step.bytes_written])?;
                    match step.status {
                        Ok(MZStatus::StreamEnd) => self.part = Part::Trailer(digest.clone().finalize()),
                        Ok(_) if step.bytes_consumed + step.bytes_written > 0 => {}
                        Ok(_) | Err(MZError::Buf) => break,
                        Err(_) => return damaged(),
                    }
                }
                Part::Trailer(_) if rest.len() < TRAILER => break,
                Part::Trailer(checksum) if rest.starts_with(&checksum.to_le_bytes()) => {
                    (rest, self.part) = (&rest[TRAILER..], Part::Header)
                }
                Part::Trailer(_) => return damaged(),
            }
        }
        self.pending.drain(..self.pending.len() - rest.len());
        Ok(())
    }
}
