//! Puts an exercise to the student, from its drawn inputs and their report.

use super::wording;
use crate::description::{Exercise, Input, Value, Values};
use crate::study::link::exercise::is_whole;
use crate::study::link::request::Request;
use crate::study::link::view::View;
use crate::study::report::Report;
use crate::study::report::exercise::{Ask, Variant};

/// The ordinary link for the `drawn` inputs, which leads with the answer.
pub fn solution_link(request: &Request, mut drawn: Values) -> String {
    let exercise = std::mem::take(&mut drawn.later.exercise);
    if request.view.solve.is_none() {
        drawn.later.lead = exercise.ask.or(drawn.later.lead);
    }
    // Only simulation and generated traces need the seed, and without it equal draws have equal links.
    if request.view.effort == 0.0 && request.calculator().reads.is_none() {
        drawn.seed = 1;
    }
    let view = View { embed: false, show: None, title: None, theme: None, ..request.view.clone() };
    Request { values: drawn, view, notices: Vec::new() }.link().to_string()
}

fn ask(name: &'static str, values: &Values, view: &View, report: &Report) -> Option<Ask> {
    let calculator = values.calculator;
    let solved = view.solve.filter(|target| target.input == name).and_then(|_| calculator.input(name));
    let (label, answer) = match solved {
        Some(input) => (values.label(input.label, input.cell()), values.optional(name)?),
        None => {
            let output = calculator.output(name)?;
            (values.label(output.label, output.cell()), report.output(name)?)
        }
    };
    let tolerance = values.later.exercise.tolerance.unwrap_or(Exercise::USUAL_TOLERANCE);
    let question = match wording::search(values, view, report) {
        Some(search) if solved.is_some() => format!("Find {search}."),
        Some(search) => format!("Take {search}. Then find “{label}”."),
        None => format!("Find “{label}”."),
    };
    Some(Ask {
        calculator: calculator.id.into(),
        name: name.into(),
        is_solved: solved.is_some(),
        label,
        question,
        answer,
        tolerance: if is_whole(calculator, view, name) { 0.0 } else { tolerance },
    })
}

/// `values` have any solved input at its solution, and `report` is theirs.
pub fn variant(values: &Values, view: &View, report: &Report, solution: String) -> Variant {
    let exercise = &values.later.exercise;
    let solved = view.solve.map(|target| target.input);
    let is_drawn = |name| exercise.vary.iter().any(|varied| varied.input == name);
    let is_given = |input: &&Input| {
        let value = values.get(input.name);
        let matters = input.fold.is_empty() || *value != input.default() || is_drawn(input.name);
        matters && *value != Value::Absent && solved != Some(input.name)
    };
    let given = values.existing_inputs().into_iter().filter(is_given);
    let describe =
        |input: &Input| (values.label(input.label, input.cell()), wording::value(input, values.get(input.name)));
    let names_all = |text: &String| exercise.vary.iter().all(|varied| text.contains(&format!("{{{}}}", varied.input)));
    Variant {
        text: exercise.text.as_ref().map(|text| wording::filled(text, values)),
        given: given.map(describe).collect(),
        is_text_whole: exercise.text.as_ref().is_some_and(names_all),
        ask: exercise.ask.and_then(|name| ask(name, values, view, report)),
        solution,
    }
}
