//! The numbers: headline tiles, tables of rows, and the list of the rest.

mod figures;
mod notes;
mod rows;

use leptos::prelude::*;

pub use notes::QuietNotes;

use crate::description::{Output, format};
use crate::web::state::{App, use_app};
use figures::{Figure, NatureBadge, Remarks};
use notes::{OtherRanges, UrgentNotes};
use rows::RowResults;

/// The outputs that pass `keep`: those of the report, or before there is one, the headlines to come.
fn outputs(app: App, keep: fn(&Output) -> bool) -> Signal<Vec<&'static Output>> {
    let find = move |_: Option<&Vec<&'static Output>>| {
        let to_come = || {
            let all = app.request().map(|request| request.values.outputs()).unwrap_or_default();
            all.into_iter().filter(|output| output.headline).collect()
        };
        let mut outputs = app.report().map_or_else(to_come, |report| report.quantities());
        outputs.retain(|output| keep(output));
        outputs
    };
    Memo::new_with_compare(find, |old, new| {
        let names = |outputs: &Vec<&'static Output>| outputs.iter().map(|output| output.name).collect::<Vec<_>>();
        old.map(names) != new.map(names)
    })
    .into()
}

/// The first headlines on one line. On a phone it stays in view while the inputs are scrolled.
#[component]
pub fn Ticker() -> impl IntoView {
    let app = use_app();
    let line = move || {
        let Some(report) = app.report().filter(|_| app.is_current() || app.is_busy()) else {
            return "No current result".into();
        };
        let write = |output: &Output| {
            let value = format::quantity(report.output(output.name)?, output.unit);
            Some(format!("{}: {value}", report.label(output.label, output.cell())))
        };
        let headlines = report.quantities().into_iter().filter(|output| output.headline);
        let parts: Vec<_> = headlines.filter_map(write).take(2).collect();
        if parts.is_empty() { "No result".into() } else { parts.join("\n") }
    };
    view! { <p class="ticker outcome" class:stale=move || !app.is_current() aria-hidden="true">{line}</p> }
}

#[component]
fn Results(outputs: Signal<Vec<&'static Output>>) -> impl IntoView {
    let app = use_app();
    let result = move |output: &'static Output| {
        let shown = figures::shown(app, output);
        view! {
            <div class="result">
                <label for=format!("output-{}", output.name)>{output.label}</label>
                <Figure output shown />
                <NatureBadge output shown />
                <div class="about">
                    <p class="help">{output.help}</p>
                    <Remarks shown />
                </div>
            </div>
        }
    };
    view! { <For each=move || outputs.get() key=|output| output.name children=result /> }
}

/// The sentence that reads the results, the headline figures, and the notes that belong beside them.
#[component]
pub fn Summary() -> impl IntoView {
    let app = use_app();
    let reading = move || match app.report() {
        Some(report) => report.reading.clone(),
        None if app.is_busy() => "Working…".into(),
        None => "There are no results yet.".into(),
    };
    let tables = app.calculator.get_untracked().map(|calculator| calculator.tables()).unwrap_or_default();
    let by_row = outputs(app, |output| output.cell().is_some());
    view! {
        <h2 class="hidden">"Results"</h2>
        <OtherRanges />
        <p class="reading" role="status">{reading}</p>
        <Show when=move || !app.is_current() && !app.is_busy() && app.report().is_some()>
            <p class="outdated">"These results belong to earlier inputs."</p>
        </Show>
        <div class="tiles">
            <Results outputs=outputs(app, |output| output.headline && output.cell().is_none()) />
        </div>
        {tables.into_iter().map(|table| view! { <RowResults table outputs=by_row /> }).collect_view()}
        <UrgentNotes />
    }
}

/// Every result that is neither a headline nor in a table.
#[component]
pub fn MoreResults() -> impl IntoView {
    let app = use_app();
    let outputs = outputs(app, |output| !output.headline && output.cell().is_none());
    let rows = move || view! { <div class="rows"><Results outputs /></div> };
    let in_full = move || view! { <section class="card more"><h2>"More results"</h2>{rows()}</section> };
    view! {
        <Show when=move || !outputs.read().is_empty()>
            <Show when=move || app.embedded.get() fallback=in_full>
                <details class="card more"><summary>"More results"</summary>{rows()}</details>
            </Show>
        </Show>
    }
}
