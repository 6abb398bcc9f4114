//! Solves backwards for an input.

use std::rc::Rc;
use std::sync::Arc;

use leptos::prelude::*;

use super::{input_choices, part, vary, with_part};
use crate::calculators::description::{Calculator, Goal, Input, format};
use crate::web::state::App;
use crate::web::views::widgets::{block, button, live, paragraph, select, text_box, when};

/// A first target for an output: its present value, made round.
fn first_target(app: App, output: &str) -> String {
    format::exact(format::rounded(
        app.report()
            .and_then(|report| report.output(output))
            .unwrap_or(0.01),
        1,
    ))
}

pub fn panel(app: App, calculator: &'static Calculator) -> AnyView {
    let solve = move || app.text("solve");
    let choose_input = move |name: String| {
        let output = calculator
            .outputs
            .iter()
            .find(|output| output.headline)
            .map_or("", |output| output.name);
        let text = solve().unwrap_or_else(|| format!(":{output}:{}", first_target(app, output)));
        if name.is_empty() {
            app.release()
        } else {
            vary(app, "solve", &name, &with_part(Some(text), 0, &name))
        }
    };
    let rest = move || {
        let values = app.values();
        let outputs = calculator
            .outputs
            .iter()
            .filter(|output| values.as_ref().is_some_and(|values| output.exists(values)));
        let choices = outputs
            .map(|output| (output.name.into(), output.label.into()))
            .collect();
        let choose_output = move |name: String| {
            app.set(
                "solve",
                &format!("{}:{name}:{}", part(solve(), 0), first_target(app, &name)),
            )
        };
        let goal = Memo::new(move |_| {
            calculator.output(&part(solve(), 1)).map_or("is", |output| {
                if output.goal == Goal::AtMost {
                    "is at most"
                } else {
                    "is at least"
                }
            })
        });
        let target = move |label| {
            text_box(
                label,
                Arc::new(move || part(solve(), 2)),
                Rc::new(move |text| app.set("solve", &with_part(solve(), 2, &text))),
            )
        };
        vec![
            select(
                "so that",
                choices,
                Arc::new(move || part(solve(), 1)),
                Rc::new(choose_output),
            ),
            live(move || Some(target(goal.get()))),
            button("Keep the solution", "", move || app.release()),
        ]
        .into_any()
    };
    block(
        "stack",
        vec![
            block(
                "controls",
                vec![
                    select(
                        "Solve for",
                        input_choices(app, "Nothing", Input::is_numeric),
                        Arc::new(move || part(solve(), 0)),
                        Rc::new(choose_input),
                    ),
                    when(move || solve().is_some(), rest),
                ],
            ),
            paragraph(
                "help",
                "Finds the value of an input at which a result meets your target. With a sweep, the solution becomes the curve.",
            ),
        ],
    )
}
