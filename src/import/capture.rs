//! pcap and pcapng captures.

use pcap_parser::nom::Err as Failure;
use pcap_parser::{Block, PcapHeader};

use super::packets::Binner;
use super::{Kind, MAX_TIME, Options, ReadError, Trace, counted, fail};

/// No real record is longer; a length beyond this is damage, and must not be waited for.
const MAX_RECORD: usize = 1 << 24;

pub struct Capture {
    pending: Vec<u8>,
    layout: Layout,
    binner: Binner,
    packets: u64,
    bytes: u64,
    /// Packets whose timestamps are no date at all.
    absurd: u64,
    untimed: u64,
    damaged: bool,
    options_ignored: bool,
}

enum Layout {
    Pcap(Option<PcapHeader>),
    /// With each interface's ticks in a second and its offset in seconds.
    Blocks {
        big_endian: bool,
        clocks: Vec<(f64, i64)>,
    },
}

/// A parsed record: the bytes left after it, and the packet in it, if any.
type Parsed = Result<(usize, Option<Packet>), Halt>;

enum Halt {
    Incomplete,
    Damaged,
}

struct Packet {
    nanoseconds: Option<i128>,
    length: u32,
}

impl<E> From<Failure<E>> for Halt {
    fn from(failure: Failure<E>) -> Self {
        if failure.is_incomplete() { Self::Incomplete } else { Self::Damaged }
    }
}

impl Layout {
    fn parse(&mut self, bytes: &[u8]) -> Parsed {
        match self {
            Self::Pcap(known @ None) => {
                let (rest, header) = pcap_parser::parse_pcap_header(bytes)?;
                *known = Some(header);
                Ok((rest.len(), None))
            }
            Self::Pcap(Some(header)) => {
                let (rest, frame) = match (header.is_modified_format(), header.is_bigendian()) {
                    (true, _) => pcap_parser::parse_pcap_frame_modified(bytes),
                    (false, true) => pcap_parser::parse_pcap_frame_be(bytes),
                    (false, false) => pcap_parser::parse_pcap_frame(bytes),
                }?;
                let tick = if header.is_nanosecond_precision() { 1 } else { 1000 };
                let nanoseconds = i128::from(frame.ts_sec) * 1_000_000_000 + i128::from(frame.ts_usec) * tick;
                Ok((rest.len(), Some(Packet { nanoseconds: Some(nanoseconds), length: frame.origlen })))
            }
            Self::Blocks { big_endian, clocks } => {
                let (rest, block) =
                    if *big_endian { pcap_parser::parse_block_be(bytes) } else { pcap_parser::parse_block_le(bytes) }?;
                let mut packet = None;
                match block {
                    Block::SectionHeader(section) => (*big_endian, *clocks) = (section.big_endian(), Vec::new()),
                    Block::InterfaceDescription(interface) if clocks.len() < 1 << 16 => {
                        let base: f64 = if interface.if_tsresol < 128 { 10.0 } else { 2.0 };
                        clocks.push((base.powi((interface.if_tsresol % 128).into()), interface.if_tsoffset));
                    }
                    Block::EnhancedPacket(block) => {
                        let &(ticks_a_second, offset) = clocks.get(block.if_id as usize).ok_or(Halt::Damaged)?;
                        let ticks = i128::from(block.ts_high) << 32 | i128::from(block.ts_low);
                        let nanoseconds =
                            ticks * 1_000_000_000 / ticks_a_second as i128 + i128::from(offset) * 1_000_000_000;
                        packet = Some(Packet { nanoseconds: Some(nanoseconds), length: block.origlen });
                    }
                    Block::SimplePacket(block) => packet = Some(Packet { nanoseconds: None, length: block.origlen }),
                    _ => {}
                }
                Ok((rest.len(), packet))
            }
        }
    }
}

impl Capture {
    /// A reader for a file that starts with these bytes, if it is a capture.
    pub fn recognise(start: &[u8], options: &Options) -> Option<Self> {
        let layout = match start.get(..4)? {
            [0x0a, 0x0d, 0x0d, 0x0a] => Layout::Blocks { big_endian: false, clocks: Vec::new() },
            [0xa1, 0xb2, _, _] | [_, _, 0xb2, 0xa1] => Layout::Pcap(None),
            _ => return None,
        };
        Some(Self {
            pending: Vec::new(),
            layout,
            binner: Binner::new(options.bin),
            packets: 0,
            bytes: 0,
            absurd: 0,
            untimed: 0,
            damaged: false,
            options_ignored: options.column.is_some() || options.kind.is_some_and(|kind| kind != Kind::Packets),
        })
    }

    pub fn push(&mut self, bytes: &[u8]) -> Result<(), ReadError> {
        if self.damaged {
            return Ok(());
        }
        self.pending.extend_from_slice(bytes);
        let mut used = 0;
        loop {
            match self.layout.parse(&self.pending[used..]) {
                Ok((left, packet)) => {
                    used = self.pending.len() - left;
                    packet.map_or(Ok(()), |packet| self.record(packet))?;
                }
                Err(halt) => {
                    self.pending.drain(..used);
                    self.damaged = matches!(halt, Halt::Damaged) || self.pending.len() > MAX_RECORD;
                    return Ok(());
                }
            }
        }
    }

    fn record(&mut self, packet: Packet) -> Result<(), ReadError> {
        self.packets += 1;
        self.bytes += u64::from(packet.length);
        match packet.nanoseconds {
            None => self.untimed += 1,
            Some(time) if time.abs() > MAX_TIME.into() => self.absurd += 1,
            Some(time) if self.absurd == 0 => self.binner.add(time as i64, packet.length.into())?,
            Some(_) => {}
        }
        Ok(())
    }

    pub fn finish(self) -> Result<Trace, ReadError> {
        let held = format!("{} ({} bytes on the wire)", counted(self.packets, "packet"), self.bytes);
        if self.absurd > 0 {
            return fail(format!(
                "The capture holds {held}, but {} of their timestamps are impossible: they lie centuries ahead, as \
                 when a clock value is near 2^64. Such a span cannot be binned. Remove those packets or mend their \
                 times.",
                self.absurd
            ));
        }
        let ending = match (self.damaged, self.pending.is_empty()) {
            (true, _) => Some("is damaged"),
            (false, false) => Some("is cut off in the middle of a packet"),
            (false, true) => None,
        };
        if self.packets == self.untimed {
            return fail(format!(
                "The capture {} no packet with a timestamp.",
                ending.map_or("holds".into(), |ending| format!("{ending}, and holds"))
            ));
        }
        let mut trace = self.binner.finish()?;
        trace.notes.insert(0, format!("Read a capture of {held}."));
        trace.notes.extend(
            ending.map(|ending| {
                format!("The capture {ending} after packet {}; what came before was read.", self.packets)
            }),
        );
        if self.untimed > 0 {
            trace.notes.push(format!("Left out {} with no timestamp.", counted(self.untimed, "packet")));
        }
        if self.options_ignored {
            trace.notes.push("A capture is always read as packets, so column and kind were not used.".into());
        }
        Ok(trace)
    }
}
