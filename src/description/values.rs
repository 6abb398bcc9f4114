//! The values of a calculator's inputs.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Calculator, Context, Input, format};
use crate::import::Trace;

/// The value of one input.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Value {
    Number(f64),
    Word(String),
    /// An optional input that was left out.
    Absent,
}

impl Value {
    pub fn number(&self) -> Option<f64> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    /// The value as a link holds it, before escaping.
    pub fn text(&self) -> String {
        match self {
            Self::Number(number) => format::exact(*number),
            Self::Word(word) => word.clone(),
            Self::Absent => "none".into(),
        }
    }
}

/// Something wrong with a request. The message names the key, the value and the rule.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[error("{message}")]
pub struct Problem {
    /// The input or view key at fault.
    pub key: String,
    pub message: String,
}

impl Problem {
    pub fn new(key: &str, value: &str, rule: &str) -> Self {
        let shown: String = value.chars().take(80).map(|c| if c.is_control() { ' ' } else { c }).collect();
        let cut = if value.chars().count() > 80 { "…" } else { "" };
        Self { key: key.into(), message: format!("{key}={shown}{cut}: {rule}.") }
    }
}

/// A value that an output must meet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Requirement {
    pub output: &'static str,
    pub value: f64,
}

/// What a link asks for that the released `View` and `Request` have no field for. It travels with
/// the values, so a program that parses a request and runs it loses none of it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct LaterView {
    /// The targets of a search, after its first.
    pub further_targets: Vec<Requirement>,
}

/// A value for every input of a calculator, with what else a result can depend on.
///
/// The methods that take a name panic if the calculator has no such input.
#[derive(Clone, Debug, PartialEq)]
pub struct Values {
    pub calculator: &'static Calculator,
    slots: Vec<Value>,
    pub seed: u64,
    /// The user's own trace, if one is loaded.
    pub trace: Option<Arc<Trace>>,
    /// That of the study which these values belong to.
    pub(crate) context: Context,
    pub(crate) later: LaterView,
}

impl Values {
    /// The inputs that belong in the form.
    #[cfg(feature = "web")]
    pub(crate) fn applying_inputs(&self) -> impl Iterator<Item = &'static Input> {
        self.calculator.inputs.iter().filter(|input| input.applies(self))
    }

    /// The inputs that belong in the link.
    pub(crate) fn shown_inputs(&self) -> impl Iterator<Item = &'static Input> {
        self.calculator.inputs.iter().filter(|input| input.is_shown(self))
    }

    pub fn defaults(calculator: &'static Calculator) -> Self {
        Self {
            calculator,
            slots: calculator.inputs.iter().map(|input| input.default()).collect(),
            seed: 1,
            trace: None,
            context: Context::default(),
            later: LaterView::default(),
        }
    }

    fn index(&self, name: &str) -> usize {
        self.calculator.inputs.iter().position(|input| input.name == name).unwrap_or_else(|| panic!("no input {name}"))
    }

    pub fn get(&self, name: &str) -> &Value {
        &self.slots[self.index(name)]
    }

    pub fn set(&mut self, name: &str, value: Value) {
        let index = self.index(name);
        self.slots[index] = value;
    }

    /// A copy with one number changed.
    pub fn with(&self, name: &str, number: f64) -> Self {
        let mut copy = self.clone();
        copy.set(name, Value::Number(number));
        copy
    }

    /// These inputs, with the seed and the trace of `other`.
    pub fn beside(&self, other: &Self) -> Self {
        Self { slots: self.slots.clone(), ..other.clone() }
    }

    pub fn optional(&self, name: &str) -> Option<f64> {
        self.get(name).number()
    }

    /// A numeric input that is not optional.
    pub fn number(&self, name: &str) -> f64 {
        self.optional(name).unwrap_or_default()
    }

    pub fn whole(&self, name: &str) -> u32 {
        self.number(name) as u32
    }

    /// A choice or a text; empty if it was left out.
    pub fn word(&self, name: &str) -> &str {
        if let Value::Word(word) = self.get(name) { word } else { "" }
    }

    /// Passes if `holds`, and otherwise blames the input `name` for breaking `rule`.
    pub fn require(&self, holds: bool, name: &str, rule: &str) -> Result<(), Problem> {
        if holds {
            return Ok(());
        }
        let label = self.calculator.inputs[self.index(name)].label;
        Err(Problem::new(name, &self.get(name).text(), &format!("{label} {rule}")))
    }

    /// Requires the input `name`, if it is given, not to exceed the input `ceiling`.
    pub fn require_at_most(&self, name: &str, ceiling: &str) -> Result<(), Problem> {
        let most = self.number(ceiling);
        self.require(
            self.number(name) <= most,
            name,
            &format!("must be at most {ceiling}, which is {}", format::exact(most)),
        )
    }
}
