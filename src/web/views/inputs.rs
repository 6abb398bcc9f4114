//! The panel of inputs.

use leptos::prelude::*;

use super::widgets::{paragraph, section, text, when};
use super::{field, results, trace};
use crate::description::{Calculator, Input};
use crate::web::reactive::effect;
use crate::web::state::App;

fn applies(app: App, input: &Input) -> bool {
    let is_at_fault = app.problem_with(input.name).is_some();
    is_at_fault
        || (!(input.generates && app.has_file()) && app.request().is_some_and(|request| input.applies(&request.values)))
}

/// Whether an input has a field on the page.
pub fn is_visible(app: App, input: &Input) -> bool {
    app.is_editable(input.name) && applies(app, input)
}

fn fields(app: App, inputs: impl Iterator<Item = &'static Input>) -> Vec<AnyView> {
    inputs.map(|input| when(move || is_visible(app, input), move || field::field(app, input))).collect()
}

/// Rare inputs, folded away until one of them is changed, wrong or singled out by the link.
fn fold(app: App, calculator: &'static Calculator, heading: &'static str) -> AnyView {
    let members = move || calculator.inputs.iter().filter(move |input| input.fold == heading);
    let matters = move |input: &Input| {
        let changed = app.request().is_some_and(|request| *request.values.get(input.name) != input.default());
        changed
            || app.solves_for(input.name)
            || app.has_file()
            || app.view().show.is_some()
            || app.problem_with(input.name).is_some()
    };
    when(
        move || members().any(|input| is_visible(app, input)),
        move || {
            let node = NodeRef::<leptos::html::Details>::new();
            let needed = Memo::new(move |_| members().filter(|input| matters(input)).count());
            effect(move || {
                if let Some(details) = node.get().filter(|_| needed.get() > 0) {
                    details.set_open(true);
                }
            });
            view! { <details class="fold" node_ref=node><summary>{heading}</summary>{fields(app, members())}</details> }
                .into_any()
        },
    )
}

/// The inputs that the link keeps from being changed.
fn fixed(app: App, calculator: &'static Calculator) -> String {
    let Some(values) = app.values() else {
        return String::new();
    };
    let worth_telling = |input: &&Input| {
        !app.is_editable(input.name)
            && applies(app, input)
            && (input.fold.is_empty() || *values.get(input.name) != input.default())
    };
    let parts: Vec<_> = calculator
        .inputs
        .iter()
        .filter(worth_telling)
        .map(|input| format!("{}: {}", input.label, input.display(values.get(input.name))))
        .collect();
    parts.join(" · ")
}

pub fn panel(app: App, calculator: &'static Calculator) -> AnyView {
    let mut children = vec![when(move || calculator.reads.is_some(), move || trace::loader(app))];
    children.extend(fields(app, calculator.inputs.iter().filter(|input| input.fold.is_empty())));
    let mut headings: Vec<_> =
        calculator.inputs.iter().map(|input| input.fold).filter(|heading| !heading.is_empty()).collect();
    headings.dedup();
    children.extend(headings.into_iter().map(|heading| fold(app, calculator, heading)));
    children.push(when(
        move || !fixed(app, calculator).is_empty(),
        move || paragraph("fixed", text(move || fixed(app, calculator))),
    ));
    children.push(results::ticker(app, calculator));
    section("card inputs", "Inputs", children)
}
