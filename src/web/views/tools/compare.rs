//! Pins a configuration to compare with.

use leptos::prelude::*;

use crate::description::{Calculator, Kind};
use crate::study::View;
use crate::web::state::App;
use crate::web::views::widgets::{block, button, paragraph, text, when};

fn differences(app: App) -> String {
    let (Some(pin), Some(now)) = (app.view().pin, app.values()) else {
        return "Pin the current inputs, then change some: the chart and the results will show both.".into();
    };
    let changed = now
        .calculator
        .inputs
        .iter()
        .filter(|input| input.kind != Kind::Text && pin.get(input.name) != now.get(input.name));
    let changes: Vec<_> = changed
        .map(|input| {
            format!(
                "{} from {} to {}",
                input.label,
                input.display(pin.get(input.name)),
                input.display(now.get(input.name))
            )
        })
        .collect();
    if changes.is_empty() {
        "Pinned. Now change an input to see the difference.".into()
    } else {
        format!("Changed since the pin: {}.", changes.join("; "))
    }
}

pub fn panel(app: App, _: &'static Calculator) -> AnyView {
    let pin = move || _ = app.values().map(|values| app.set("pin", &View::pin_text(&values)));
    let unpin = move || button("Remove the pin", "", move || app.edit(&[("pin", None)]));
    block(
        "stack",
        vec![
            block("actions", vec![button("Pin these inputs", "", pin), when(move || app.text("pin").is_some(), unpin)]),
            paragraph("help", text(move || differences(app))),
        ],
    )
}
