//! A calculator's page.

use leptos::prelude::*;

use super::widgets::{alert, block, button, live, paragraph, text, when};
use super::{chart, explanation, inputs, results, tools};
use crate::description::{Calculator, Figure, Problem};
use crate::study::Report;
use crate::web::state::{Activity, App, EMBED_KEYS};
use crate::web::{browser, session};

pub fn page(app: App, calculator: &'static Calculator) -> AnyView {
    let full = move || !app.embedded.get();
    let stage = vec![
        when(full, move || tools::bar(app, calculator)),
        problems(app, calculator),
        outcome(app, "charts", vec![charts(app, true, Report::main_charts)]),
        status(app),
    ];
    let detail = vec![
        results::notes(app, false),
        results::table(app, calculator),
        when(full, move || block("gallery", vec![charts(app, false, |report| report.other_charts().to_vec())])),
    ];
    let work = vec![
        outcome(app, "summary", vec![results::summary(app, calculator), results::notes(app, true)]),
        block(
            "side",
            vec![
                inputs::panel(app, calculator),
                when(move || full() && !app.has_file(), move || explanation::presets(app, calculator)),
            ],
        ),
        block("card stage", stage),
        outcome(app, "detail", detail),
    ];
    block(
        "calculator",
        vec![heading(app, calculator), block("work", work), when(full, move || explanation::theory(calculator))],
    )
}

fn heading(app: App, calculator: &'static Calculator) -> AnyView {
    let in_full = move || {
        let mut link = app.shareable();
        EMBED_KEYS.into_iter().for_each(|key| link.set(key, None));
        browser::address_of(&link.to_string())
    };
    let actions = move || {
        let open = view! { <a class="quiet" target="_blank" rel="noopener" href=in_full>"Open in full"</a> };
        block(
            "actions",
            vec![when(move || calculator.simulator.is_some(), move || tools::simulate_button(app)), open.into_any()],
        )
    };
    view! {
        <div class="heading">
            <div>
                <h1>{text(move || app.view().title.unwrap_or(calculator.title.into()))}</h1>
                {paragraph("question", calculator.question)}
            </div>
            {when(move || app.embedded.get(), actions)}
        </div>
    }
    .into_any()
}

/// A region of results: busy while they are recomputed, and dimmed while they are out of date.
fn outcome(app: App, class: &'static str, children: Vec<AnyView>) -> AnyView {
    let classes = move || format!("{class} outcome{}", if app.is_current() { "" } else { " stale" });
    view! { <div class=classes aria-busy=move || app.is_busy().to_string()>{children}</div> }.into_any()
}

/// One chart for each figure that `pick` takes from the report. Charts keep their elements from
/// report to report, and redraw only if their figure has changed.
fn charts(app: App, large: bool, pick: fn(&Report) -> Vec<Figure>) -> AnyView {
    let figures = Memo::new(move |_| app.report().map(|report| pick(&report)).unwrap_or_default());
    let count = Memo::new(move |_| figures.with(Vec::len));
    let one = move |index: usize| {
        chart::chart(
            app,
            Memo::new(move |_| figures.with(|all| all.get(index).cloned().unwrap_or_default())),
            large && index == 0,
        )
    };
    live(move || {
        let nothing = move || {
            paragraph(
                "empty",
                text(move || if app.is_busy() { "Working…" } else { "There is no chart for these inputs." }.into()),
            )
        };
        Some(if large && count.get() == 0 {
            nothing()
        } else {
            (0..count.get()).map(one).collect::<Vec<_>>().into_any()
        })
    })
}

/// The problems that no field shows.
fn problems(app: App, calculator: &'static Calculator) -> AnyView {
    let homeless = Memo::new(move |_| {
        let has_field =
            |problem: &Problem| calculator.input(&problem.key).is_some_and(|input| inputs::is_visible(app, input));
        app.problems().into_iter().filter(|problem| !has_field(problem)).chain(app.failures.get()).collect::<Vec<_>>()
    });
    let one = move |Problem { key, message }| {
        let action = if key.is_empty() {
            button("Try again", "", move || app.retry.notify())
        } else {
            button("Remove it", "", move || app.edit(&[(&key, None)]))
        };
        alert(message, Some(action))
    };
    live(move || Some(block("problems", homeless.get().into_iter().map(one).collect())))
}

/// Progress with a way to cancel, or the fact that the work was cancelled.
fn status(app: App) -> AnyView {
    let share = move || match app.activity.get() {
        Activity::Reading(share) | Activity::Working(share) if share > 0.0 => Some(share),
        _ => None,
    };
    let label =
        move || if matches!(app.activity.get(), Activity::Reading(_)) { "Reading the file" } else { "Working" }.into();
    let stopped = move || {
        let message = move || {
            if app.is_current() {
                "Cancelled. The chart and any simulation are incomplete."
            } else {
                "Cancelled. The dimmed results belong to earlier inputs."
            }
            .into()
        };
        block(
            "status",
            vec![
                view! { <span role="status">{text(message)}</span> }.into_any(),
                button("Run again", "", move || app.retry.notify()),
            ],
        )
    };
    view! {
        <div class="statuses">
            <div class=move || format!("status {}", if app.is_busy() { "running" } else { "idle" })>
                {text(label)}
                <progress aria-label="Progress" value=share></progress>
                {button("Cancel", "", move || session::stop(app))}
            </div>
            {when(move || app.activity.get() == Activity::Stopped, stopped)}
        </div>
    }
    .into_any()
}
