//! The interfaces of a capture: which to read, and whether they saw the same packets.

use std::collections::VecDeque;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::Packet;
use crate::import::outcome::{Choice, Remarks};
use crate::import::wording::{excerpt, quoted};
use crate::import::{ReadError, Settings, counted, fail};

const MAX_NAMES: usize = 1_000;
/// A packet is compared with this many before it.
const REMEMBERED: usize = 32;

pub struct Interfaces {
    filter: Option<String>,
    all: Vec<Interface>,
    /// The fingerprints of the latest packets, with their interfaces.
    recent: VecDeque<(u64, usize)>,
    copies: u64,
}

struct Interface {
    name: String,
    is_wanted: bool,
    packets: u64,
}

impl Interfaces {
    pub fn new(settings: &Settings) -> Self {
        Self { filter: settings.filter.clone(), all: Vec::new(), recent: VecDeque::new(), copies: 0 }
    }

    /// The place of the interface that has this name, or else this number, in its section.
    pub fn declare(&mut self, name: Option<&str>, number: usize) -> usize {
        let name = name.map(excerpt).filter(|name| !name.is_empty()).unwrap_or(number.to_string());
        let known = self.all.iter().position(|interface| interface.name == name);
        // Within one section, equal names are still different interfaces.
        if let Some(place) = known.filter(|place| *place >= number) {
            return place;
        }
        if self.all.len() < MAX_NAMES {
            let name = if known.is_some() { format!("{name} ({number})") } else { name };
            let wanted = self.filter.as_ref().map(|filter| filter.split_once(':').unwrap_or_default());
            let is_wanted = wanted.is_none_or(|(column, value)| {
                let is_named = value.eq_ignore_ascii_case(&name) || value == number.to_string();
                column.eq_ignore_ascii_case("interface") && is_named
            });
            self.all.push(Interface { name, is_wanted, packets: 0 });
        }
        self.all.len() - 1
    }

    /// Counts a packet, and tells whether it is to be read.
    pub fn takes(&mut self, packet: &Packet) -> bool {
        if self.all.is_empty() {
            self.declare(None, 0);
        }
        self.all[packet.interface].packets += 1;
        if self.all.len() > 1 && self.filter.is_none() {
            // The end of a packet is the same on both sides of a router; its headers are not.
            let mut hasher = DefaultHasher::new();
            (packet.length, &packet.data[packet.data.len().saturating_sub(24)..]).hash(&mut hasher);
            let print = hasher.finish();
            self.copies += u64::from(self.recent.iter().any(|seen| seen.0 == print && seen.1 != packet.interface));
            self.recent.push_front((print, packet.interface));
            self.recent.truncate(REMEMBERED);
        }
        self.all[packet.interface].is_wanted
    }

    /// Says which were read, and gives the choice among them.
    pub fn describe(&self, remarks: &mut Remarks) -> Result<Vec<Choice>, ReadError> {
        let used: Vec<&Interface> = self.all.iter().filter(|interface| interface.packets > 0).collect();
        let names = quoted(used.iter().map(|interface| interface.name.as_str()));
        let choice = |interface: &&Interface| {
            let label = format!("{}: {}", interface.name, counted(interface.packets, "packet"));
            Choice::new(&label, &[("where", &format!("interface:{}", interface.name))])
        };
        let choices: Vec<Choice> = used.iter().filter(|_| used.len() > 1).map(choice).collect();
        let packets: u64 = used.iter().map(|interface| interface.packets).sum();
        match (&self.filter, used.iter().find(|interface| interface.is_wanted)) {
            (Some(filter), None) if packets > 0 => {
                return fail(format!(
                    "where={}: a capture is filtered by interface:NAME, and this one has packets on {names}.",
                    excerpt(filter)
                ));
            }
            (Some(_), Some(chosen)) => remarks.notes.push(format!("Read interface “{}”, out of {names}.", chosen.name)),
            (None, _) if packets > 0 && 4 * self.copies >= packets => {
                let text = format!(
                    "The same packets appear on more than one of the interfaces {names}, and would be counted twice. \
                     Which interface is the link? Set where to interface:NAME."
                );
                remarks.ask(text, choices.clone());
            }
            (None, _) if used.len() > 1 => {
                remarks.notes.push(format!("Added up the interfaces {names}; set where to interface:NAME for one."));
            }
            _ => {}
        }
        Ok(choices)
    }
}
