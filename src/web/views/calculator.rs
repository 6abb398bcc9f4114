//! A calculator's page.

use leptos::prelude::*;

use super::chart::{Charts, GraphFigure};
use super::explanation::{Presets, Theory};
use super::inputs::{self, InputPanel};
use super::results::{MoreResults, QuietNotes, Summary};
use super::tools::{SimulateButton, ToolBar};
use super::widgets::Alert;
use crate::description::{Calculator, Problem};
use crate::study::Report;
use crate::web::state::{Activity, EMBED_KEYS, use_app};
use crate::web::{browser, session};

#[component]
pub fn CalculatorPage(calculator: &'static Calculator) -> impl IntoView {
    let app = use_app().scoped_to(calculator);
    provide_context(app);
    let is_full = move || !app.embedded.get();
    view! {
        <div class="calculator">
            <Heading calculator />
            <div class="work" class:tabular=!calculator.tables().is_empty()>
                <Outcome class="summary">
                    <Summary />
                </Outcome>
                <div class="side">
                    <InputPanel calculator />
                    <Show when=move || is_full() && !app.has_file()>
                        <Presets calculator />
                    </Show>
                </div>
                <div class="card stage">
                    <Show when=is_full>
                        <ToolBar calculator />
                    </Show>
                    <Problems calculator />
                    <Outcome class="charts">
                        <GraphFigure />
                        <Charts pick=Report::main_charts is_main=true />
                    </Outcome>
                    <Status />
                </div>
                <Outcome class="detail">
                    <QuietNotes />
                    <MoreResults />
                    <Show when=is_full>
                        <div class="gallery">
                            <Charts pick=|report| report.other_charts().to_vec() is_main=false />
                        </div>
                    </Show>
                </Outcome>
            </div>
            <Show when=is_full>
                <Theory calculator />
            </Show>
        </div>
    }
}

#[component]
fn Heading(calculator: &'static Calculator) -> impl IntoView {
    let app = use_app();
    let in_full = move || {
        let mut link = app.shareable();
        for key in EMBED_KEYS {
            link.set(key, None);
        }
        browser::address_of(&link.to_string())
    };
    view! {
        <div class="heading">
            <div>
                <h1>{move || app.view.read().title.clone().unwrap_or(calculator.title.into())}</h1>
                <p class="question">{calculator.question}</p>
            </div>
            <Show when=move || app.embedded.get()>
                <div class="actions">
                    <Show when=move || calculator.simulator.is_some()>
                        <SimulateButton />
                    </Show>
                    <a class="quiet" target="_blank" rel="noopener" href=in_full>"Open in full"</a>
                </div>
            </Show>
        </div>
    }
}

/// A region of results: busy while they are recomputed, and dimmed while they are out of date.
#[component]
fn Outcome(class: &'static str, children: Children) -> impl IntoView {
    let app = use_app();
    view! {
        <div
            class=format!("{class} outcome")
            class:stale=move || !app.is_current()
            aria-busy=move || app.is_busy().to_string()
        >
            {children()}
        </div>
    }
}

/// The problems that no field shows.
#[component]
fn Problems(calculator: &'static Calculator) -> impl IntoView {
    let app = use_app();
    let without_field = move || {
        let mut problems = app.problems();
        problems.retain(|problem| !calculator.input(&problem.key).is_some_and(|input| inputs::is_visible(app, input)));
        problems.extend(app.failures.get());
        problems
    };
    let alert = move |Problem { key, message }| {
        let label = if key.is_empty() { "Try again" } else { "Remove it" };
        let mend = move |_| if key.is_empty() { app.retry.notify() } else { app.unset(&key) };
        view! {
            <Alert message>
                <button type="button" on:click=mend>{label}</button>
            </Alert>
        }
    };
    view! {
        <div class="problems">
            <For each=without_field key=|problem| problem.message.clone() children=alert />
        </div>
    }
}

/// Progress with a way to cancel, or the fact that the work was cancelled.
#[component]
fn Status() -> impl IntoView {
    let app = use_app();
    let share = move || match app.activity.get() {
        Activity::Reading(share) | Activity::Working(share) if share > 0.0 => Some(share),
        _ => None,
    };
    let task = move || if matches!(app.activity.get(), Activity::Reading(_)) { "Reading the file" } else { "Working" };
    let cancelled = move || {
        if app.is_current() {
            "Cancelled. The chart and any simulation are incomplete."
        } else {
            "Cancelled. The dimmed results belong to earlier inputs."
        }
    };
    view! {
        <div class="statuses">
            <div class="status" class:running=move || app.is_busy() class:idle=move || !app.is_busy()>
                {task}
                <progress aria-label="Progress" value=share></progress>
                <button type="button" on:click=move |_| session::stop(app)>"Cancel"</button>
            </div>
            <Show when=move || app.activity.get() == Activity::Stopped>
                <div class="status">
                    <span role="status">{cancelled}</span>
                    <button type="button" on:click=move |_| app.retry.notify()>"Run again"</button>
                </div>
            </Show>
        </div>
    }
}
