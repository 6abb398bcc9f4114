//! Headers that a capturing program puts before a packet, and that were never on the wire.

use super::word;

const PRISM: u32 = 119;
const RADIOTAP: u32 = 127;
const APPLE_PKTAP: u32 = 149;
const AVS: u32 = 163;
const PPI: u32 = 192;
const PKTAP: u32 = 258;

/// The length of such a header. Linux's cooked header is none: it stands in for the link's own.
pub fn pseudo_header(link_type: u32, data: &[u8]) -> Option<u32> {
    match link_type {
        RADIOTAP | PPI => word(data, 0, false).map(|first| first >> 16),
        PKTAP | APPLE_PKTAP => word(data, 0, false),
        PRISM => Some(144),
        AVS => word(data, 4, true),
        _ => None,
    }
}
