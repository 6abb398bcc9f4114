//! The records of a pcap file.
//!
//! The format has no checksum, so each header is judged before its length is believed. pcap-parser
//! gives a header only together with the packet that follows it, and so is not used here.

use super::{Halt, MAX_RECORD, Packet, Parsed, word};

const FILE_HEADER: usize = 24;
const DAY: u32 = 86_400;

#[derive(Default)]
pub struct Pcap {
    header: Option<Header>,
    /// Files that were joined end to end each have a header.
    pub files: u32,
    last_second: Option<u32>,
}

#[derive(Clone, Copy)]
struct Header {
    big_endian: bool,
    /// Nanoseconds in a tick of the clock.
    tick: u32,
    record_header: usize,
    link_type: u32,
}

/// The header that `bytes` start with, if they start with one. Its link type may be yet to come.
fn file_header(bytes: &[u8]) -> Option<Header> {
    [false, true].into_iter().find_map(|big_endian| {
        let (tick, record_header) = match word(bytes, 0, big_endian)? {
            0xa1b2_c3d4 => (1000, 16),
            0xa1b2_3c4d => (1, 16),
            // Kuznetzov's modified format.
            0xa1b2_cd34 => (1000, 24),
            _ => return None,
        };
        Some(Header { big_endian, tick, record_header, link_type: word(bytes, 20, big_endian).unwrap_or(0) & 0xffff })
    })
}

impl Pcap {
    pub fn parse<'a>(&mut self, bytes: &'a [u8]) -> Parsed<'a> {
        if let Some(header) = file_header(bytes) {
            if bytes.len() < FILE_HEADER {
                return Err(Halt::Incomplete);
            }
            *self = Self { header: Some(header), files: self.files + 1, last_second: None };
            return Ok((FILE_HEADER, None));
        }
        let header = self.header.ok_or(Halt::Damaged)?;
        let field = |index: usize| word(bytes, 4 * index, header.big_endian).ok_or(Halt::Incomplete);
        let second = field(0)?;
        let fraction = u64::from(field(1)?) * u64::from(header.tick);
        let captured = field(2)? as usize;
        let length = field(3)?;
        let jump = self.last_second.map_or(0, |last| last.abs_diff(second));
        let has_odd_sizes = captured == 0 || captured > length as usize;
        let is_too_long = captured.max(length as usize) > MAX_RECORD;
        if fraction > 1_000_000_000 || is_too_long || jump > if has_odd_sizes { DAY } else { 366 * DAY } {
            return Err(Halt::Damaged);
        }
        let end = header.record_header + captured;
        let data = bytes.get(header.record_header..end).ok_or(Halt::Incomplete)?;
        self.last_second = Some(second);
        let nanoseconds = Some(i128::from(second) * 1_000_000_000 + i128::from(fraction));
        Ok((end, Some(Packet { nanoseconds, length, data, link_type: header.link_type, interface: 0 })))
    }
}
