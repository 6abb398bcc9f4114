//! Chooses the chart's axis, its family of curves and its outputs.

use std::rc::Rc;
use std::sync::Arc;

use leptos::prelude::*;

use super::{as_part, input_choices, part, vary, with_part};
use crate::description::{Calculator, Input, Kind, Output, format};
use crate::study::Axis;
use crate::web::state::App;
use crate::web::views::widgets::{block, button, checkbox, fixed_choices, select, text_box, when};

/// The link's sweep, or else that of the chart on show.
fn sweep(app: App) -> Option<String> {
    app.text("sweep").or_else(|| {
        let report = app.report()?;
        let shown = report.sweep.as_ref()?;
        Some(Axis { input: report.description().input(&shown.input)?.name, range: shown.range }.text())
    })
}

fn plotted(app: App) -> Vec<String> {
    let linked = app.text("plot").map(|names| names.split(',').map(str::to_owned).collect());
    linked.or_else(|| Some(app.report()?.sweep.as_ref()?.outputs.clone())).unwrap_or_default()
}

fn current(app: App, input: &Input) -> Option<f64> {
    app.values()?.optional(input.name)
}

/// Three values that make a first family of curves.
fn first_family(app: App, input: &Input) -> String {
    let values: Vec<String> = match (input.kind, input.suggestions) {
        (Kind::Choice(choices), _) => choices.iter().map(|choice| choice.0.into()).collect(),
        (_, []) => {
            let here = current(app, input).filter(|value| *value > 0.0).unwrap_or(input.usual_range(None).at(0.5));
            let near = |factor: f64| {
                if input.is_whole() { (here * factor).round() } else { format::rounded(here * factor, 3) }
            };
            [0.8, 1.0, 1.2].map(|factor| format::exact(near(factor).clamp(input.least, input.most))).to_vec()
        }
        (_, suggestions) => suggestions.iter().map(|suggestion| format::exact(suggestion.1)).collect(),
    };
    format!("{}:{}", input.name, values.join(","))
}

fn output_box(app: App, output: &'static Output) -> AnyView {
    let change = move |on: bool| {
        let mut names = plotted(app);
        names.retain(|name| name != output.name);
        names.extend(on.then(|| output.name.into()));
        app.edit(&[("plot", Some(names.join(",").as_str()).filter(|names| !names.is_empty()))]);
    };
    let exists = move || app.values().is_some_and(|values| output.exists(&values));
    when(exists, move || {
        checkbox(output.label, Arc::new(move || plotted(app).iter().any(|name| name == output.name)), Rc::new(change))
    })
}

pub fn panel(app: App, calculator: &'static Calculator) -> AnyView {
    let choose_axis = move |name: String| match calculator.input(&name) {
        Some(input) => {
            vary(app, "sweep", &name, &Axis { input: input.name, range: input.usual_range(current(app, input)) }.text())
        }
        None => app.edit(&[("sweep", None)]),
    };
    let choose_family = move |name: String| match calculator.input(&name) {
        Some(input) => vary(app, "series", &name, &first_family(app, input)),
        None => app.edit(&[("series", None)]),
    };
    let edit_part =
        move |index: usize, new: &str| vary(app, "sweep", &part(sweep(app), 0), &with_part(sweep(app), index, new));
    let end = move |label, index| {
        text_box(
            label,
            Arc::new(move || part(sweep(app), index)),
            Rc::new(move |text| edit_part(index, &as_part(&text))),
        )
    };
    let range = move || {
        let log = checkbox(
            "Logarithmic",
            Arc::new(move || part(sweep(app), 3) == "log"),
            Rc::new(move |on| edit_part(3, if on { "log" } else { "linear" })),
        );
        vec![end("From", 1), end("To", 2), log].into_any()
    };
    let members = move || {
        text_box(
            "Values",
            Arc::new(move || part(app.text("series"), 1)),
            Rc::new(move |text| app.set("series", &format!("{}:{text}", part(app.text("series"), 0)))),
        )
    };
    let scales = fixed_choices(&[("", "Automatic"), ("linear", "Linear"), ("log", "Logarithmic")]);
    let rescale = move |scale: String| app.edit(&[("yscale", Some(scale.as_str()).filter(|scale| !scale.is_empty()))]);
    block("stack", vec![
        block("controls", vec![
            select("Horizontal axis", input_choices(app, "The usual chart", Input::is_numeric), Arc::new(move || part(sweep(app), 0)), Rc::new(choose_axis)),
            when(move || sweep(app).is_some(), range),
        ]),
        block("controls", vec![
            select("One curve for each", input_choices(app, "Just one curve", |input| input.kind != Kind::Text), Arc::new(move || part(app.text("series"), 0)), Rc::new(choose_family)),
            when(move || app.text("series").is_some(), members),
            select("Vertical axis", scales, Arc::new(move || app.text("yscale").unwrap_or_default()), Rc::new(rescale)),
        ]),
        view! { <fieldset><legend>"Draw"</legend>{calculator.quantities().map(|output| output_box(app, output)).collect::<Vec<_>>()}</fieldset> }.into_any(),
        block("actions", vec![button("Back to the usual chart", "", move || app.edit(&["sweep", "series", "plot", "yscale"].map(|key| (key, None))))]),
    ])
}
