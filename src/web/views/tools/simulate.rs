//! Starts and tunes the simulation.

use std::rc::Rc;
use std::sync::Arc;

use leptos::prelude::*;

use crate::description::Calculator;
use crate::web::state::App;
use crate::web::views::widgets::{block, button, paragraph, text, text_box};

/// The one button that turns simulation on and off.
pub fn toggle(app: App) -> AnyView {
    let is_on = move || app.view().effort > 0.0;
    let label = text(move || if is_on() { "Hide simulation" } else { "Simulate" }.into());
    button(label, "primary", move || app.edit(&[("sim", Some("1").filter(|_| !is_on()))]))
}

pub fn panel(app: App, _: &'static Calculator) -> AnyView {
    let key_box = move |label, key: &'static str, otherwise: &'static str| {
        text_box(
            label,
            Arc::new(move || app.text(key).unwrap_or(otherwise.into())),
            Rc::new(move |text| app.set(key, &text)),
        )
    };
    let next_seed = move || app.set("seed", &(app.request().map_or(0, |request| request.values.seed) + 1).to_string());
    let replications = move || {
        app.report()
            .and_then(|report| Some(format!(" So far: {} replications.", report.simulation.as_ref()?.replications)))
            .unwrap_or_default()
    };
    block(
        "stack",
        vec![
            block(
                "controls",
                vec![
                    key_box("Effort", "sim", "0"),
                    key_box("Seed", "seed", "1"),
                    button("Another seed", "", next_seed),
                ],
            ),
            paragraph(
                "help",
                text(move || {
                    format!(
                        "Effort 1 takes about a second, and four times the effort halves the 95 % intervals. The same \
                         seed always gives the same numbers.{}",
                        replications(),
                    )
                }),
            ),
        ],
    )
}
