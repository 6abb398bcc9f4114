//! The vocabulary in which a calculator is described, once, as data.
//!
//! The form, the link, validation, sweeps, searches, exports and the manual all follow from it.

mod context;
mod exercise;
mod explanation;
pub(crate) mod family;
mod figure;
pub mod format;
pub(crate) mod glossary;
mod graph;
mod input;
mod matrix;
mod numbered;
mod output;
pub mod quantity;
mod question;
mod range;
mod results;
pub(crate) mod staging;
mod table;
mod trial;
mod unit;
mod values;
mod whole;
mod working;

pub(crate) use context::Context;
pub(crate) use exercise::{Exercise, Varied};
pub use explanation::{Diagram, Edge, Explanation, Node, Shape};
pub(crate) use figure::CLOCK_LABEL;
pub use figure::{Axis, Figure, Heat, Point, Series, Shade, Style};
pub(crate) use graph::{Arrow, Graph, Vertex};
pub(crate) use input::Role;
pub use input::{Input, Kind};
pub(crate) use matrix::{Grid, Matrix};
pub(crate) use output::Side;
pub use output::{Goal, Nature, Output};
pub(crate) use question::{Answer, Question};
pub use range::Range;
pub(crate) use results::Listing;
pub use results::{Note, Onward, Results, Wanted};
pub(crate) use staging::{Clock, Form, Place, Staging, Tally, Watch};
pub(crate) use table::{Cell, Rows, Table};
pub use trial::Trial;
pub use unit::Unit;
pub(crate) use values::{LaterView, Requirement};
pub use values::{Problem, Value, Values};
pub(crate) use whole::{Description, Picture, SideBySide};
pub(crate) use working::{Slot, Step};

use crate::import;
use crate::models::ModelError;

/// Fills in the results. An error makes every output that is still unset null, with its message.
pub type Compute = fn(&Values, &mut Results) -> Result<(), ModelError>;

/// One calculator.
pub struct Calculator {
    /// Its name in links.
    pub id: &'static str,
    pub title: &'static str,
    /// The question that it answers, for the home page.
    pub question: &'static str,
    pub family: &'static str,
    /// Of a table, this and `outputs` need list only the first row.
    pub inputs: &'static [Input],
    pub outputs: &'static [Output],
    /// (title, the link's query). The home page opens the first.
    pub presets: &'static [(&'static str, &'static str)],
    pub explanation: Explanation,
    /// The rules that tie inputs to each other.
    pub check: fn(&Values) -> Result<(), Problem>,
    pub compute: Compute,
    /// The chart to draw when the link asks for none.
    pub chart: fn(&Values) -> Option<Chart>,
    pub simulator: Option<Simulator>,
    /// For a calculator that takes a trace: how to read it.
    pub reads: Option<fn(&Values) -> import::Options>,
}

/// An independent simulation of the system.
#[derive(Clone, Copy)]
pub struct Simulator {
    /// Runs one replication, of about 20 ms.
    pub replicate: fn(&Values, &mut Trial) -> Result<(), ModelError>,
    /// An input that is only a level to measure against, so that one run serves all its values.
    pub level: Option<&'static str>,
    /// Quantities that only simulation gives.
    pub extras: &'static [Output],
}

/// A sweep of one input, and the outputs to draw.
#[derive(Clone, Debug, PartialEq)]
pub struct Chart {
    pub input: &'static str,
    pub range: Range,
    pub plot: Vec<&'static str>,
}

impl Chart {
    pub fn linear(input: &'static str, from: f64, to: f64, plot: &[&'static str]) -> Option<Self> {
        Some(Self { input, range: Range { from, to, log: false }, plot: plot.to_vec() })
    }

    pub fn log(input: &'static str, from: f64, to: f64, plot: &[&'static str]) -> Option<Self> {
        Some(Self { input, range: Range { from, to, log: true }, plot: plot.to_vec() })
    }
}

impl Calculator {
    /// The fields that most calculators leave as they are.
    pub const BASE: Self = Self {
        id: "",
        title: "",
        question: "",
        family: "",
        inputs: &[],
        outputs: &[],
        presets: &[],
        explanation: Explanation {
            summary: "",
            diagram: Diagram { nodes: &[], edges: &[] },
            assumptions: &[],
            formulas: &[],
            source: "",
        },
        check: |_| Ok(()),
        compute: |_, _| Ok(()),
        chart: |_| None,
        simulator: None,
        reads: None,
    };

    /// An input by name: a listed one, any cell of a table, or any entry of a matrix.
    pub fn input(&self, name: &str) -> Option<&'static Input> {
        self.inputs.iter().find(|input| input.name == name).or_else(|| numbered::input(self.inputs, name))
    }

    /// The outputs, then the quantities that only simulation gives.
    pub fn quantities(&self) -> impl Iterator<Item = &'static Output> + use<> {
        self.outputs.iter().chain(self.simulator.map_or(&[][..], |simulator| simulator.extras))
    }

    pub fn output(&self, name: &str) -> Option<&'static Output> {
        self.quantities().find(|output| output.name == name).or_else(|| numbered::output(self.quantities(), name))
    }

    /// The link that a query for this calculator makes.
    pub fn link(&self, query: &str) -> String {
        format!("{}?{query}", self.id)
    }
}

impl PartialEq for Calculator {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl std::fmt::Debug for Calculator {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(self.id)
    }
}
