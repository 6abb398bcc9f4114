//! The tools above the chart. Each only edits keys of the link.

mod compare;
mod export;
mod simulate;
mod solve;
mod sweep;

use leptos::prelude::*;

pub use simulate::toggle as simulate_button;

use super::widgets::{Choices, block, live};
use crate::description::{Calculator, Input, Unit, Values, format};
use crate::study::quantity;
use crate::web::state::App;

type Panel = fn(App, &'static Calculator) -> AnyView;

/// Each tool: its name, the keys that it writes, and its panel.
const TOOLS: [(&str, &[&str], Panel); 5] = [
    ("Sweep", &["sweep", "series", "plot", "yscale"], sweep::panel),
    ("Solve", &["solve"], solve::panel),
    ("Compare", &["pin"], compare::panel),
    ("Export", &[], export::panel),
    ("Effort", &[], simulate::panel),
];

pub fn bar(app: App, calculator: &'static Calculator) -> AnyView {
    let open = RwSignal::new(None::<usize>);
    let tab = move |index: usize| {
        let (name, keys, _) = TOOLS[index];
        let class = move || {
            if keys.iter().any(|key| app.text(key).is_some()) { "tab in-use" } else { "tab" }
        };
        let toggle = move |_| open.update(|open| *open = Some(index).filter(|_| *open != Some(index)));
        view! { <button type="button" class=class aria-expanded=move || (open.get() == Some(index)).to_string() on:click=toggle>{name}</button> }.into_any()
    };
    let mut tabs: Vec<_> = (0..TOOLS.len() - 1).map(tab).collect();
    if calculator.simulator.is_some() {
        tabs.push(block("simulation", vec![tab(TOOLS.len() - 1), simulate_button(app)]));
    }
    let panel = live(move || open.get().map(|index| block("panel", vec![untrack(|| TOOLS[index].2(app, calculator))])));
    block("tools", vec![block("tabs", tabs), panel])
}

/// The inputs that pass `keep` and now apply, after an entry for none of them.
fn input_choices(app: App, none: &str, keep: fn(&Input) -> bool) -> Choices {
    let values = app.values();
    let inputs = values.iter().flat_map(Values::applying_inputs);
    let usable = inputs.filter(|input| keep(input) && !(input.generates && app.has_file()));
    std::iter::once((String::new(), none.into()))
        .chain(usable.map(|input| (input.name.into(), input.label.into())))
        .collect()
}

/// One of the parts, between colons, of a key's text.
fn part(text: Option<String>, index: usize) -> String {
    text.unwrap_or_default().split(':').nth(index).unwrap_or_default().into()
}

/// What was typed, fit to stand between colons: a time such as 3:00 is given in seconds.
fn as_part(typed: &str) -> String {
    match quantity::parse(typed, Unit::Seconds) {
        Ok(seconds) if typed.contains(':') => format::exact(seconds),
        // A ratio sign looks the same, and leaves the other parts where they are.
        _ => typed.replace(':', "∶"),
    }
}

/// `text` with one of its parts replaced.
fn with_part(text: Option<String>, index: usize, new: &str) -> String {
    let text = text.unwrap_or_default();
    let mut parts: Vec<&str> = text.split(':').collect();
    parts.resize(parts.len().max(index + 1), "");
    parts[index] = new;
    parts.join(":").trim_end_matches(":linear").into()
}

/// Makes `key` vary `input`, as `text` says; any other key that varied that input gives way.
fn vary(app: App, key: &str, input: &str, text: &str) {
    let rivals =
        ["sweep", "series", "solve"].into_iter().filter(|other| *other != key && part(app.text(other), 0) == input);
    let changes: Vec<_> = [(key, Some(text))].into_iter().chain(rivals.map(|other| (other, None))).collect();
    app.edit(&changes);
}
