//! What a calculator says of itself: its presets, the system, its assumptions, its formulas and their source.

use leptos::prelude::*;

use super::widgets::{block, link_to, markup, paragraph, section};
use crate::chart::{diagram, mathml};
use crate::description::Calculator;
use crate::web::state::App;

fn list(class: &'static str, items: Vec<AnyView>) -> AnyView {
    view! { <ul class=class>{items.into_iter().map(|item| view! { <li>{item}</li> }).collect::<Vec<_>>()}</ul> }
        .into_any()
}

fn formula((label, tex): &(&'static str, &str)) -> AnyView {
    let math = view! { <div class="math" tabindex="0" role="group" aria-label=*label inner_html=mathml::markup(tex, true)></div> };
    block("formula", vec![paragraph("help", *label), math.into_any()])
}

pub fn presets(app: App, calculator: &'static Calculator) -> AnyView {
    let preset = |(title, query): &(&'static str, &str)| link_to(app, &calculator.link(query), "", (*title).into_any());
    section("card presets", "Presets", vec![list("", calculator.presets.iter().map(preset).collect())])
}

pub fn theory(calculator: &'static Calculator) -> AnyView {
    let explanation = &calculator.explanation;
    let system = vec![
        paragraph("", explanation.summary),
        markup("sketch", diagram::markup(&explanation.diagram)),
        view! { <h3>"Assumptions"</h3> }.into_any(),
        list("assumptions", explanation.assumptions.iter().map(|assumption| (*assumption).into_any()).collect()),
    ];
    let mut formulas: Vec<_> = explanation.formulas.iter().map(formula).collect();
    formulas.extend([view! { <h3>"Source"</h3> }.into_any(), paragraph("source", explanation.source)]);
    block("theory", vec![section("card", "The system", system), section("card", "Formulas", formulas)])
}
