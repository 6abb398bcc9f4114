//! The blocks of a pcapng file.

use pcap_parser::Block;

use super::interfaces::Interfaces;
use super::{Halt, Packet, Parsed, word};

/// The packet block that the enhanced one replaced.
const OLD_PACKET_BLOCK: u32 = 2;
const MAX_INTERFACES: usize = 1 << 16;

#[derive(Default)]
pub struct Blocks {
    big_endian: bool,
    /// Those of the current section.
    sources: Vec<Source>,
}

struct Source {
    interface: usize,
    link_type: u32,
    ticks_a_second: f64,
    offset_seconds: i64,
}

impl Blocks {
    pub fn parse<'a>(&mut self, bytes: &'a [u8], interfaces: &mut Interfaces) -> Parsed<'a> {
        let parser = if self.big_endian { pcap_parser::parse_block_be } else { pcap_parser::parse_block_le };
        let (rest, block) =
            parser(bytes).map_err(|failure| if failure.is_incomplete() { Halt::Incomplete } else { Halt::Damaged })?;
        let packet = match block {
            Block::SectionHeader(section) => {
                *self = Self { big_endian: section.big_endian(), sources: Vec::new() };
                None
            }
            Block::InterfaceDescription(interface) if self.sources.len() < MAX_INTERFACES => {
                let base: f64 = if interface.if_tsresol < 128 { 10.0 } else { 2.0 };
                self.sources.push(Source {
                    interface: interfaces.declare(interface.if_name().and_then(Result::ok), self.sources.len()),
                    link_type: interface.linktype.0 as u32,
                    ticks_a_second: base.powi((interface.if_tsresol % 128).into()),
                    // pcap-parser reads this option as little-endian in any section.
                    offset_seconds: if self.big_endian {
                        interface.if_tsoffset.swap_bytes()
                    } else {
                        interface.if_tsoffset
                    },
                });
                None
            }
            Block::EnhancedPacket(block) => {
                Some(self.packet(block.if_id, Some([block.ts_high, block.ts_low]), block.origlen, block.data)?)
            }
            Block::SimplePacket(block) => Some(self.packet(0, None, block.origlen, block.data)?),
            Block::Unknown(block) if word(bytes, 0, self.big_endian) == Some(OLD_PACKET_BLOCK) => {
                let field = |index: usize| word(block.data, 4 * index, self.big_endian).ok_or(Halt::Damaged);
                let source = if self.big_endian { field(0)? >> 16 } else { field(0)? & 0xffff };
                let length = field(4)?;
                Some(self.packet(source, Some([field(1)?, field(2)?]), length, &block.data[20..])?)
            }
            _ => None,
        };
        Ok((bytes.len() - rest.len(), packet))
    }

    fn packet<'a>(&self, id: u32, ticks: Option<[u32; 2]>, length: u32, data: &'a [u8]) -> Result<Packet<'a>, Halt> {
        let source = self.sources.get(id as usize).ok_or(Halt::Damaged)?;
        let nanoseconds = ticks.map(|[high, low]| {
            let ticks = i128::from(high) << 32 | i128::from(low);
            ticks * 1_000_000_000 / source.ticks_a_second as i128 + i128::from(source.offset_seconds) * 1_000_000_000
        });
        Ok(Packet { nanoseconds, length, data, link_type: source.link_type, interface: source.interface })
    }
}
