//! The XML parts of a zip archive, as streams.

use std::io::{BufReader, Cursor, Read};

use quick_xml::XmlVersion;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::too_large;
use crate::import::{ReadError, fail};

/// Of one part, unpacked.
const MAX_PART: u64 = 128 << 20;
const MAX_DEPTH: u32 = 64;

pub struct Archive<'a>(ZipArchive<Cursor<&'a [u8]>>);

pub struct Tag<'a>(&'a BytesStart<'a>);

/// Names are without their namespaces.
pub enum Node<'a> {
    Open(&'a str, Tag<'a>),
    Close(&'a str),
    Text(&'a str),
}

impl Tag<'_> {
    pub fn get(&self, name: &str) -> Option<String> {
        let mut attributes = self.0.attributes();
        let found = attributes.with_checks(false).flatten().find(|own| own.key.local_name().as_ref() == name)?;
        found.normalized_value(XmlVersion::Implicit1_0).ok().map(Into::into)
    }

    pub fn number(&self, name: &str) -> Option<u64> {
        self.get(name)?.parse().ok()
    }
}

fn unreadable<T>() -> Result<T, ReadError> {
    fail("The file is a damaged spreadsheet, or a zip archive. Save the sheet as CSV, or unpack the archive.")
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, ReadError> {
        ZipArchive::new(Cursor::new(bytes)).map(Self).or_else(|_| unreadable())
    }

    /// The unpacked size of a part, if there is such a part.
    pub fn size(&mut self, path: &str) -> Option<u64> {
        self.0.by_name(path).ok().map(|part| part.size())
    }

    pub fn walk(&mut self, path: &str, each: &mut dyn FnMut(Node) -> Result<(), ReadError>) -> Result<(), ReadError> {
        let part = self.0.by_name(path).or_else(|_| unreadable())?;
        let size = part.size();
        if size > MAX_PART {
            return too_large();
        }
        // One byte more than is declared, so that the checksum at the end is reached.
        let mut reader = quick_xml::Reader::from_reader(BufReader::new(part.take(size + 1)));
        reader.config_mut().expand_empty_elements = true;
        let mut buffer = Vec::new();
        let mut depth = 0;
        loop {
            buffer.clear();
            match reader.read_event_into(&mut buffer).or_else(|_| unreadable())? {
                Event::Start(_) if depth == MAX_DEPTH => {
                    return fail(format!(
                        "The workbook is nested deeper than the limit of {MAX_DEPTH}. Save it as CSV."
                    ));
                }
                Event::Start(tag) => {
                    depth += 1;
                    each(Node::Open(tag.local_name().as_ref(), Tag(&tag)))?;
                }
                Event::End(tag) => {
                    depth = depth.saturating_sub(1);
                    each(Node::Close(tag.local_name().as_ref()))?;
                }
                Event::Text(text) => each(Node::Text(&text))?,
                Event::GeneralRef(reference) => match reference.resolve_char_ref() {
                    Ok(Some(letter)) => each(Node::Text(&letter.to_string()))?,
                    _ => each(Node::Text(resolve_xml_entity(&reference).unwrap_or_default()))?,
                },
                Event::Eof => return if depth == 0 { Ok(()) } else { unreadable() },
                _ => {}
            }
        }
    }
}
