//! What the values of a column mean: their unit, and whether they are rates.

use super::names::{RATE, SIZE, TRAFFIC};
use super::number;
use super::sample::{Sample, cell};
use crate::import::Kind;
use crate::import::outcome::{Choice, Doubt};
use crate::import::unit::{self, Counted, Measure, Written};
use crate::import::wording::excerpt;

#[derive(Clone, Default)]
pub struct Meaning {
    pub unit: Option<Measure>,
    /// For rates: the seconds that they are per.
    pub per: Option<f64>,
    /// The unit that every cell must agree with, if they carry one.
    pub in_cells: Option<Written>,
    /// Where the cells' own unit is in doubt, their numbers are taken without it.
    pub ignores_cell_unit: bool,
    /// Charts often draw one direction downwards, and export it so.
    pub is_negated: bool,
    /// The unit as the file writes it, such as "Mb/s".
    pub written: Option<String>,
}

impl Sample<'_> {
    /// The one unit that the lines above the header give.
    fn title_unit(&self) -> Option<Written> {
        let tells = |title: &&String| !title.contains(|c: char| c.is_ascii_digit()) || super::names::has(title, "unit");
        let said = self.grid.titles.iter().filter(tells).map(|title| unit::in_name(title));
        let mut units = said.filter(|unit| unit.counted.is_some());
        let first = units.next()?;
        units.all(|other| other == first).then_some(first)
    }

    /// "500 mb/s" among larger units is milli, but a whole column of them may be mega in small letters.
    fn is_all_milli(&self, column: usize) -> bool {
        let units = self.rows.iter().filter_map(|row| unit::symbol(number::unit_text(cell(row, column))));
        let mut units = units.filter(|unit| unit.counted.is_some()).peekable();
        units.peek().is_some() && units.all(|unit| unit.scale == 1e-3 && unit.counted != Some(Counted::Packets))
    }

    pub fn meaning(&mut self, column: usize, is_capture: bool) -> Meaning {
        let settings = self.settings;
        if settings.as_written {
            return Meaning::default();
        }
        let mut meaning = Meaning::default();
        let header = self.header_unit(column);
        let said = match self.cell_unit(column).filter(|(unit, _)| unit.says_something()) {
            Some((unit, _)) if self.is_all_milli(column) => {
                meaning.ignores_cell_unit = true;
                Written { counted: None, ..unit }
            }
            Some((unit, text)) => {
                meaning.in_cells = Some(unit);
                meaning.written = Some(text);
                Written { scale: 1.0, per: unit.per.or(header.per), ..unit }
            }
            None if header.counted.is_some() => header,
            None if is_capture && self.named(column, SIZE) => Written { counted: Some(Counted::Bytes), ..header },
            None => self.title_unit().map_or(header, |title| Written { per: title.per.or(header.per), ..title }),
        };
        meaning.unit = said.measure();
        match (settings.unit, meaning.unit) {
            (Some(given), Some(own)) if meaning.in_cells.is_some() && given != own => {
                self.remarks.notes.push("The cells carry their own unit, so unit was not used.".into());
            }
            (Some(given), own) => {
                if let Some(own) = own.filter(|own| *own != given) {
                    let text = format!("The file gives {}, but unit is set to {}.", own.name(), given.name());
                    self.remarks.warnings.push(text);
                }
                meaning.unit = Some(given);
            }
            _ => {}
        }
        let values = self.values(column);
        let is_traffic = meaning.unit.is_some() || self.named(column, TRAFFIC);
        meaning.is_negated =
            is_traffic && values.iter().all(|value| *value <= 0.0) && values.iter().any(|value| *value < 0.0);
        if meaning.is_negated {
            self.remarks.notes.push("The values are all negative, and were read without their sign.".into());
        }
        let per = said.per.or(self.named(column, RATE).then_some(1.0));
        meaning.per = if settings.rates { per.or(Some(1.0)) } else { per.filter(|_| settings.options.kind.is_none()) };
        if said.per.is_some() && meaning.per.is_none() {
            let label = excerpt(&self.grid.label(column));
            self.remarks.warnings.push(format!("Column “{label}” holds rates, but kind is set to something else."));
        }
        meaning
    }
}

impl Meaning {
    /// The unit for a sentence, such as " in Mb/s"; nothing if it is not known.
    pub fn in_words(&self) -> String {
        let per = match self.per {
            Some(60.0) => "/min",
            Some(3600.0) => "/h",
            Some(_) => "/s",
            None => "",
        };
        let own = self.unit.map(|unit| unit.name() + per);
        self.written.clone().or(own).map_or(String::new(), |unit| format!(" in {unit}"))
    }

    /// Whether a cell's unit is of the same kind as its column's.
    pub fn admits(&self, unit: Written) -> bool {
        self.in_cells.is_none_or(|own| !unit.says_something() || (own.counted, own.per) == (unit.counted, unit.per))
    }

    /// The question to ask, if there can be no figure in bit/s without it. `is_kind_open` tells whether the
    /// values could be either rates or amounts.
    pub fn doubt(&self, kind: Kind, is_kind_open: bool, is_unit_given: bool) -> Option<Doubt> {
        let as_rates = |unit: &str| Choice::new(&format!("{unit}/s"), &[("kind", "rates"), ("unit", unit)]);
        let each = if kind == Kind::Counts { " in each row" } else { "" };
        let as_amounts = |(label, unit): (&str, &str)| {
            Choice::new(&format!("{label}{each}"), &[("kind", kind.name()), ("unit", unit)])
        };
        let rates = ["bit", "kbit", "Mbit", "B", "kB", "packets"].map(as_rates).to_vec();
        let amounts = [("bytes", "B"), ("bits", "bit"), ("packets", "packets")].map(as_amounts).to_vec();
        let (text, answers) = match self.unit {
            // Monitoring systems often head a rate with no more than "Bits received".
            Some(unit) if unit.counted == Counted::Bits && is_kind_open && !is_unit_given => (
                "Are the values bits a second, or bits in each row? Set kind to rates or to counts.",
                vec![
                    Choice::new("Rates", &[("kind", "rates")]),
                    Choice::new("Amounts in each row", &[("kind", "counts")]),
                ],
            ),
            Some(_) => return None,
            None if self.per.is_some() => ("What unit are these rates in? Set unit, to get figures in bit/s.", rates),
            None if is_kind_open => (
                "What are the values? Set unit, and kind to rates if each is a rate, to get figures in bit/s.",
                [rates, amounts].concat(),
            ),
            None => ("What do the values count? Set unit, to get figures in bit/s.", amounts),
        };
        Some(Doubt { text: text.into(), is_grave: false, answers })
    }
}
