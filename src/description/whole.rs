//! A calculator, with all that its released struct has no field for.

use super::{Calculator, Values};

/// Gives the whole numbers that a calculator rounds to, or the cases that it chooses between. Its
/// outputs can jump only where one of them changes. It is called often, and on any values.
pub(crate) type Steps = fn(&Values) -> Vec<i64>;

/// The whole description of a calculator. Each file in `calculators/` has one.
pub(crate) struct Description {
    pub calculator: &'static Calculator,
    pub steps: Steps,
}

impl Description {
    pub const fn of(calculator: &'static Calculator) -> Self {
        Self { calculator, steps: |_| Vec::new() }
    }

    /// Tells searches where the outputs can jump.
    pub const fn steps(self, steps: Steps) -> Self {
        Self { steps, ..self }
    }
}
