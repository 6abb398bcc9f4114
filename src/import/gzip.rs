//! Gzip as a stream, which may hold several members.

use flate2::{Decompress, FlushDecompress, Status};

use super::{ReadError, fail};

pub const SIGNATURE: &[u8] = b"\x1f\x8b";

#[derive(Default)]
pub struct Gzip {
    /// `None` between members.
    member: Option<Decompress>,
    has_trailer: bool,
}

impl Gzip {
    /// Whether the bytes so far end where a member does.
    pub fn is_whole(&self) -> bool {
        self.member.is_none()
    }

    /// Whether something that is no member came after one.
    pub fn has_trailer(&self) -> bool {
        self.has_trailer
    }

    /// Inflates more bytes, and hands the result to `each` in bounded pieces, so that a small file
    /// cannot fill memory.
    pub fn push(
        &mut self,
        mut bytes: &[u8],
        each: &mut dyn FnMut(&[u8]) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        let mut piece = Vec::with_capacity(1 << 16);
        loop {
            if self.is_whole() {
                // Tapes and some archivers pad with zeros.
                let Some(start) = bytes.iter().position(|byte| *byte != 0) else {
                    return Ok(());
                };
                bytes = &bytes[start..];
                self.has_trailer |= !SIGNATURE.starts_with(&bytes[..bytes.len().min(2)]);
                if self.has_trailer {
                    return Ok(());
                }
            }
            let member = self.member.get_or_insert_with(|| Decompress::new_gzip(15));
            let read_before = member.total_in();
            piece.clear();
            let Ok(status) = member.decompress_vec(bytes, &mut piece, FlushDecompress::None) else {
                return fail("The gzip data is damaged. Compress the file again, or give it uncompressed.");
            };
            let read = (member.total_in() - read_before) as usize;
            bytes = &bytes[read..];
            each(&piece)?;
            if status == Status::StreamEnd {
                self.member = None;
            } else if read == 0 && piece.is_empty() {
                return Ok(());
            }
        }
    }
}
