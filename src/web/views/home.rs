//! The home page: the calculators, by the question that each answers.

use leptos::prelude::*;

use super::widgets::{Alert, PageLink};
use crate::calculators::ALL;
use crate::description::Calculator;
use crate::web::state::use_app;

fn matches(calculator: &Calculator, search: &str) -> bool {
    let mut words =
        vec![calculator.id, calculator.title, calculator.question, calculator.family, calculator.explanation.summary];
    words.extend(
        calculator.inputs.iter().map(|input| input.label).chain(calculator.outputs.iter().map(|output| output.label)),
    );
    words.extend(
        calculator
            .explanation
            .diagram
            .nodes
            .iter()
            .map(|node| node.3)
            .chain(calculator.presets.iter().map(|preset| preset.0)),
    );
    let text = words.join(" ").to_ascii_lowercase();
    search.to_ascii_lowercase().split_whitespace().all(|word| text.contains(word))
}

#[component]
fn Card(calculator: &'static Calculator) -> impl IntoView {
    view! {
        <PageLink link=calculator.link(calculator.presets[0].1) class="card entry">
            <span class="name">{calculator.title}</span>
            <span class="question">{calculator.question}</span>
        </PageLink>
    }
}

#[component]
fn Family(members: Vec<&'static Calculator>) -> impl IntoView {
    view! {
        <section class="family">
            <h2>{members[0].family}</h2>
            <div class="entries">{members.iter().map(|calculator| view! { <Card calculator /> }).collect_view()}</div>
        </section>
    }
}

#[component]
pub fn HomePage() -> impl IntoView {
    let app = use_app();
    let search = RwSignal::new(String::new());
    let found =
        move || ALL.iter().copied().filter(|calculator| matches(calculator, &search.read())).collect::<Vec<_>>();
    let families = move || {
        let found = found();
        found
            .chunk_by(|a, b| a.family == b.family)
            .map(|members| view! { <Family members=members.to_vec() /> })
            .collect_view()
    };
    let broken_link = move || {
        let is_home = app.link.read().calculator.is_empty() && app.link.read().pairs.is_empty();
        app.problems().pop().filter(|_| !is_home).map(|problem| view! { <Alert message=problem.message /> })
    };
    view! {
        <div class="home">
            {broken_link}
            <div class="hero">
                <h1>"How much will your network take?"</h1>
                <p>
                    "Capacity and quality-of-service calculators that run in your browser. Each formula stands beside "
                    "an exact solution or a live simulation, and the page says where a published approximation "
                    "misleads."
                </p>
                <input
                    type="search"
                    aria-label="Search the calculators"
                    placeholder="Search: blocking, delay, fading, Hurst…"
                    bind:value=search
                />
            </div>
            <div class="families">{families}</div>
            <Show when=move || found().is_empty()>
                <p class="empty">"No calculator matches. Try a word such as blocking, delay, fading or Hurst."</p>
            </Show>
            <p class="colophon">
                "Nothing you enter or load leaves this device. Every view is a link that you can share or embed."
            </p>
        </div>
    }
}
