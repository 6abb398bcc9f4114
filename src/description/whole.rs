//! A calculator, with all that its released struct has no field for.

use super::{Calculator, Question, Table, Trial, Values, Watch};
use crate::import::Settings;
use crate::models::ModelError;

/// Gives the whole numbers that a calculator rounds to, or the cases that it chooses between. Its
/// outputs can jump only where one of them changes. It is called often, and on any values.
pub(crate) type Steps = fn(&Values) -> Vec<i64>;

/// One replication of importance sampling for the named quantity, at levels in rising order. It may record others too.
pub(crate) type RareSampler = fn(&Values, &'static str, &mut Trial) -> Result<(), ModelError>;

/// The whole description of a calculator. Each file in `calculators/` has one.
pub(crate) struct Description {
    pub calculator: &'static Calculator,
    /// Two to four. The home page opens the first, so it is the one that `calculator.question` asks.
    pub questions: &'static [Question],
    /// Other names that people know it by, for the search on the home page.
    pub known_as: &'static str,
    /// The ids of the calculators to try next.
    pub neighbours: &'static [&'static str],
    pub picture: Picture,
    pub side_by_side: Option<&'static SideBySide>,
    pub steps: Steps,
    /// How to read a file, if the calculator takes one. It adds to `calculator.reads`.
    pub import: Option<fn(&Values) -> Settings>,
    /// Takes over where the simulator's interval for a probability is too wide.
    pub rare: Option<RareSampler>,
    /// How to show its simulator at work.
    pub watch: Option<Watch>,
}

/// A small drawing for the home page: the data of three SVG paths, on a canvas of 64 by 44.
#[derive(Clone, Copy)]
pub(crate) struct Picture {
    pub filled: &'static str,
    pub lines: &'static str,
    /// Drawn in the colour of warnings: a limit, or what is lost.
    pub accent: &'static str,
}

/// Ordinary inputs that the form lays out as a table, with a column for each of a few flows or classes.
pub(crate) struct SideBySide {
    pub table: Table,
    pub columns: &'static [&'static str],
    /// Each row's heading, and its input in each column; an empty name is a blank.
    pub rows: &'static [(&'static str, &'static [&'static str])],
}

impl SideBySide {
    pub fn holds(&self, input: &str) -> bool {
        self.rows.iter().any(|(_, names)| names.contains(&input))
    }
}

impl Description {
    /// The fields that a calculator may leave as they are.
    pub const BASE: Self = Self {
        calculator: &Calculator::BASE,
        questions: &[],
        known_as: "",
        neighbours: &[],
        picture: Picture { filled: "", lines: "", accent: "" },
        side_by_side: None,
        steps: |_| Vec::new(),
        import: None,
        rare: None,
        watch: None,
    };
}
