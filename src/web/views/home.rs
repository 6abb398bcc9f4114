//! The home page: the calculators, by the question that each answers.

use leptos::prelude::*;

use super::widgets::{alert, block, link_to, live, paragraph, section, when};
use crate::calculators::ALL;
use crate::description::Calculator;
use crate::web::state::App;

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

fn card(app: App, calculator: &'static Calculator) -> AnyView {
    let content =
        view! { <span class="name">{calculator.title}</span> <span class="question">{calculator.question}</span> };
    link_to(app, &calculator.link(calculator.presets[0].1), "card entry", content.into_any())
}

fn families(app: App, search: &str) -> AnyView {
    let found: Vec<_> = ALL.iter().copied().filter(|calculator| matches(calculator, search)).collect();
    if found.is_empty() {
        return paragraph("empty", "No calculator matches. Try a word such as blocking, delay, fading or Hurst.");
    }
    let family = |members: &[&'static Calculator]| {
        section(
            "family",
            members[0].family,
            vec![block("entries", members.iter().map(|calculator| card(app, calculator)).collect())],
        )
    };
    block("families", found.chunk_by(|a, b| a.family == b.family).map(family).collect())
}

pub fn page(app: App) -> AnyView {
    let search = RwSignal::new(String::new());
    let is_broken = move || app.link.with(|link| !link.calculator.is_empty() || !link.pairs.is_empty());
    view! {
        <div class="home">
            {when(is_broken, move || live(move || app.problems().pop().map(|problem| alert(problem.message, None))))}
            <div class="hero">
                <h1>"How much will your network take?"</h1>
                <p>
                    "Capacity and quality-of-service calculators that run in your browser. Each formula stands beside an "
                    "exact solution or a live simulation, and the page says where a published approximation misleads."
                </p>
                <input type="search" aria-label="Search the calculators" placeholder="Search: blocking, delay, fading, Hurst…" on:input=move |event| search.set(event_target_value(&event)) />
            </div>
            {live(move || Some(families(app, &search.get())))}
            {paragraph("colophon", "Nothing you enter or load leaves this device. Every view is a link that you can share or embed.")}
        </div>
    }
    .into_any()
}
