//! Solves backwards for an input.

use std::rc::Rc;
use std::sync::Arc;

use leptos::prelude::*;

use super::{as_part, input_choices, part, vary, with_part};
use crate::description::{Calculator, Goal, Input, format};
use crate::study::MAX_TARGETS;
use crate::web::state::App;
use crate::web::views::widgets::{block, button, live, paragraph, select, text_box, when};

/// A first target for an output: its present value, made round.
fn first_target(app: App, output: &str) -> String {
    let present = app.report().and_then(|report| report.output(output));
    format::exact(format::rounded(present.unwrap_or(0.01), 1))
}

fn parts(app: App) -> Vec<String> {
    app.text("solve").unwrap_or_default().split(':').map(str::to_owned).collect()
}

/// The output and the value of the target at `index`.
fn target(app: App, calculator: &'static Calculator, index: usize) -> AnyView {
    let solve = move || app.text("solve");
    let output_part = 1 + 2 * index;
    let value_part = 2 + 2 * index;
    let values = app.values();
    let outputs =
        calculator.outputs.iter().filter(|output| values.as_ref().is_some_and(|values| output.exists(values)));
    let choices = outputs.map(|output| (output.name.into(), output.label.into())).collect();
    let choose_output = move |name: String| {
        let text = with_part(solve(), output_part, &name);
        app.set("solve", &with_part(Some(text), value_part, &first_target(app, &name)));
    };
    let goal = Memo::new(move |_| match calculator.output(&part(solve(), output_part)) {
        Some(output) if output.goal == Goal::AtLeast => "is at least",
        _ => "is at most",
    });
    let value = move |label| {
        let change = move |text: String| app.set("solve", &with_part(solve(), value_part, &as_part(&text)));
        text_box(label, Arc::new(move || part(solve(), value_part)), Rc::new(change))
    };
    let remove = move || {
        let mut parts = parts(app);
        parts.drain(output_part..(value_part + 1).min(parts.len()));
        app.set("solve", &parts.join(":"));
    };
    let label = if index == 0 { "so that" } else { "and" };
    let mut children = vec![
        select(label, choices, Arc::new(move || part(solve(), output_part)), Rc::new(choose_output)),
        live(move || Some(value(goal.get()))),
    ];
    children.extend((index > 0).then(|| button("Remove this target", "quiet", remove)));
    block("controls", children)
}

pub fn panel(app: App, calculator: &'static Calculator) -> AnyView {
    let solve = move || app.text("solve");
    let next_target = move || {
        let values = app.values();
        let mut unused = calculator.outputs.iter().filter(|output| {
            values.as_ref().is_some_and(|values| output.exists(values))
                && !parts(app).iter().skip(1).any(|part| part == output.name)
        });
        let output = unused.next().unwrap_or(&calculator.outputs[0]).name;
        format!("{}:{output}:{}", solve().unwrap_or_default(), first_target(app, output))
    };
    let choose_input = move |name: String| {
        if name.is_empty() {
            app.release()
        } else {
            vary(app, "solve", &name, &with_part(Some(solve().unwrap_or_else(next_target)), 0, &name))
        }
    };
    let count = Memo::new(move |_| parts(app).len() / 2);
    let targets = live(move || {
        let count = count.get().min(MAX_TARGETS);
        Some(untrack(|| (0..count).map(|index| target(app, calculator, index)).collect::<Vec<_>>().into_any()))
    });
    let actions = move || {
        let add = move || button("Add a target", "", move || app.set("solve", &next_target()));
        block(
            "actions",
            vec![when(move || count.get() < MAX_TARGETS, add), button("Keep the solution", "", move || app.release())],
        )
    };
    block(
        "stack",
        vec![
            select(
                "Solve for",
                input_choices(app, "Nothing", Input::is_numeric),
                Arc::new(move || part(solve(), 0)),
                Rc::new(choose_input),
            ),
            targets,
            when(move || solve().is_some(), actions),
            paragraph(
                "help",
                "Finds the value of an input at which the results meet your targets. With a sweep, the solution \
                 becomes the curve.",
            ),
        ],
    )
}
