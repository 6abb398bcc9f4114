//! One input: its label, its box, its slider, its help and its error.

use std::rc::Rc;
use std::sync::Arc;

use leptos::prelude::*;

use super::widgets::{self, block, button, markup, options, text, when};
use crate::chart::mathml;
use crate::description::{Input, Kind, Range, Value, format};
use crate::study::quantity;
use crate::web::reactive::effect;
use crate::web::state::App;

/// What the field stands for: a value, or text that is none.
type Content = Memo<Result<Value, String>>;

pub fn field(app: App, input: &'static Input) -> AnyView {
    let name = input.name;
    let is_solved = move || app.solves_for(name);
    let content: Content = Memo::new(move |_| match (app.solution(), app.text(name)) {
        (Some((solved, value)), _) if solved == name => Ok(Value::Number(format::rounded(value, 8))),
        (_, Some(text)) => quantity::read(input, &text).map_err(|_| text),
        (_, None) => Ok(input.default()),
    });
    let error = Memo::new(move |_| app.problem_with(name).map(|problem| problem.message));
    let id = format!("input-{name}");
    let about = format!("about-{name}");
    let control = match input.kind {
        Kind::Choice(choices) => menu(app, input, choices, content),
        Kind::Flag => flag(app, input, content),
        _ => text_box(app, input, content, error),
    };
    let symbol = (!input.symbol.is_empty()).then(|| markup("symbol", mathml::markup(input.symbol, false)));
    let solved =
        move || block("solved", vec!["Solved for".into_any(), button("Set it myself", "link", move || app.release())]);
    let complaint =
        move || view! { <p class="error" role="alert">{text(move || error.get().unwrap_or_default())}</p> }.into_any();
    view! {
        <div class="field">
            <div class="name"><label for=id>{input.label}</label>{symbol}</div>
            {control}
            {when(is_solved, solved)}
            {input.slider.map(|range| when(move || !is_solved(), move || slider(app, input, range, content)))}
            {(!input.suggestions.is_empty()).then(|| suggestions(app, input, content))}
            <div class="about" id=about>{when(move || error.with(Option::is_some), complaint)}<p class="help">{input.help}</p></div>
        </div>
    }
    .into_any()
}

/// Changes an input. Setting the one that is being solved for ends the search.
fn set(app: App, input: &Input, text: &str) {
    let ends_search = app.solves_for(input.name);
    app.edit(&[(input.name, Some(text)), ("solve", None)][..1 + usize::from(ends_search)]);
}

fn text_box(app: App, input: &'static Input, content: Content, error: Memo<Option<String>>) -> AnyView {
    let node = NodeRef::<leptos::html::Input>::new();
    let shown = RwSignal::new(String::new());
    // What the user typed stays as typed, for as long as it means what the link holds.
    effect(move || {
        let (content, Some(element)) = (content.get(), node.get()) else {
            return;
        };
        let typed = element.value();
        if quantity::read(input, &typed).map_err(|_| typed) != content {
            element.set_value(&match content {
                Ok(Value::Number(number)) => quantity::field_text(number, input.unit),
                Ok(Value::Absent) => String::new(),
                Ok(Value::Word(text)) | Err(text) => text,
            });
        }
        shown.set(element.value());
    });
    let change = move |event| {
        shown.set(event_target_value(&event));
        set(app, input, &event_target_value(&event));
    };
    let unit = move || {
        if shown.with(|text| text.trim_end().ends_with(|c: char| c.is_ascii_digit() || c == '.')) {
            input.unit.symbol().into()
        } else {
            String::new()
        }
    };
    view! {
        <div class="box">
            <input
                type="text" node_ref=node id=format!("input-{}", input.name) name=input.name placeholder=input.absent
                autocomplete="off" autocapitalize="off" spellcheck="false" list=(input.kind == Kind::Text).then_some("columns")
                aria-describedby=format!("unit-{0} about-{0}", input.name) aria-invalid=move || error.with(Option::is_some).to_string()
                on:input=change
            />
            <span class="unit" id=format!("unit-{}", input.name)>{text(unit)}</span>
        </div>
    }
    .into_any()
}

fn chosen(content: Content) -> String {
    content.get().map_or_else(|text| text, |value| value.text())
}

fn menu(app: App, input: &'static Input, choices: &'static [(&str, &str)], content: Content) -> AnyView {
    let known = widgets::fixed_choices(choices);
    // A bad value from a link is shown, not replaced.
    let unknown = widgets::live(move || {
        content
            .get()
            .err()
            .map(|text| options(vec![(text.clone(), text)], Arc::new(move || chosen(content))).into_any())
    });
    view! {
        <select id=format!("input-{}", input.name) name=input.name aria-describedby=format!("about-{}", input.name) on:change=move |event| set(app, input, &event_target_value(&event))>
            {options(known, Arc::new(move || chosen(content)))}
            {unknown}
        </select>
    }
    .into_any()
}

fn flag(app: App, input: &'static Input, content: Content) -> AnyView {
    view! {
        <input
            type="checkbox" id=format!("input-{}", input.name) name=input.name aria-describedby=format!("about-{}", input.name)
            prop:checked=move || content.get() == Ok(Value::Number(1.0))
            on:change=move |event| set(app, input, if event_target_checked(&event) { "1" } else { "0" })
        />
    }
    .into_any()
}

fn suggestions(app: App, input: &'static Input, content: Content) -> AnyView {
    let named = input
        .suggestions
        .iter()
        .map(|(label, value)| (format::exact(*value), format!("{label}: {}", format::quantity(*value, input.unit))));
    let choices = std::iter::once((String::new(), "Your own value".into())).chain(named).collect();
    let current = move || {
        Some(chosen(content))
            .filter(|text| input.suggestions.iter().any(|own| format::exact(own.1) == *text))
            .unwrap_or_default()
    };
    let choose = move |value: String| {
        if !value.is_empty() {
            set(app, input, &value);
        }
    };
    widgets::select("Typical", choices, Arc::new(current), Rc::new(choose))
}

fn slider(app: App, input: &'static Input, range: Range, content: Content) -> AnyView {
    // A linear slider moves in round steps; a logarithmic one in a hundred equal ratios.
    let step = if input.is_whole() { 1.0 } else { 10.0_f64.powf(((range.to - range.from) / 40.0).log10().floor()) };
    let (least, most, step) = if range.log { (0.0, 100.0, 1.0) } else { (range.from, range.to, step) };
    let number = move || content.get().ok().and_then(|value| value.number());
    let position = move || {
        number().map_or(most, |value| if range.log { 100.0 * range.share_of(value.max(range.from)) } else { value })
    };
    let slide = move |event| {
        let position: f64 = event_target_value(&event).parse().unwrap_or(least);
        let value = if range.log { format::rounded(range.at(position / 100.0), 3) } else { position };
        set(app, input, &format::exact(if input.is_whole() { value.round() } else { value }));
    };
    view! {
        <input
            type="range" min=format::exact(least) max=format::exact(most) step=format::exact(format::rounded(step, 1)) prop:value=move || format::exact(position())
            aria-label=format!("{}, slider", input.label) aria-valuetext=move || content.get().map_or_else(|text| text, |value| input.display(&value))
            on:input=slide
        />
    }
    .into_any()
}
