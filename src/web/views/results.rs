//! The numbers: headline tiles, the table of the rest, and the notes.

use leptos::prelude::*;

use super::widgets::{block, button, link_to, live, paragraph, section, text, when};
use crate::description::{Calculator, Nature, Output, format};
use crate::study::export::text::estimate;
use crate::study::{Report, Verdict};
use crate::web::state::App;

/// What there is to show of one output.
#[derive(Clone, Default, PartialEq)]
struct Shown {
    exists: bool,
    value: Option<f64>,
    nature: Option<Nature>,
    /// Further lines, each with its class.
    remarks: Vec<(&'static str, String)>,
}

fn shown(report: &Report, output: &Output) -> Shown {
    let entry = report.outputs.iter().find(|entry| entry.name == output.name);
    let value = report.output(output.name);
    let simulated = report.estimate(output.simulated_as());
    let mut remarks = Vec::new();
    if let Some(pinned) =
        report.pinned.as_ref().and_then(|pin| pin.outputs.iter().find(|entry| entry.name == output.name))
    {
        remarks.push(("remark", comparison(value, pinned.value.clone().ok(), output)));
    }
    if let Some(found) = simulated.filter(|_| output.stands_for.is_none() || output.headline) {
        remarks.push(("remark", format!("Simulated: {}", estimate(found, output.unit))));
    }
    if let Some(check) =
        report.simulation.iter().flat_map(|simulation| &simulation.checks).find(|check| check.output == output.name)
    {
        remarks.push((
            match report.verdict(output.name) {
                Some(Verdict::Agrees | Verdict::Safe) => "remark good",
                Some(Verdict::TooLow | Verdict::TooHigh) => "remark bad",
                _ => "remark unknown",
            },
            check.text.clone(),
        ));
    }
    let value = value.or(simulated.filter(|found| entry.is_none() && found.seen).map(|found| found.interval.mean));
    Shown {
        exists: entry.is_some() || (output.nature == Nature::Simulated && simulated.is_some()),
        value,
        nature: entry.map(|entry| entry.nature),
        remarks,
    }
}

fn comparison(now: Option<f64>, pinned: Option<f64>, output: &Output) -> String {
    let Some(pinned) = pinned else {
        return "Pinned: no result".into();
    };
    let change = now.map(|now| match now / pinned {
        _ if now == pinned => "; unchanged".into(),
        ratio if (0.2..5.0).contains(&ratio) => format!(
            "; now {}\u{a0}% {}",
            format::to_digits(100.0 * (ratio - 1.0).abs(), 3),
            if ratio > 1.0 { "more" } else { "less" }
        ),
        ratio if ratio.is_normal() => format!("; now {} times that", format::to_digits(ratio, 3)),
        _ => format!(
            "; now {} {}",
            format::quantity((now - pinned).abs(), output.unit),
            if now > pinned { "more" } else { "less" }
        ),
    });
    format!("Pinned: {}{}", format::quantity(pinned, output.unit), change.unwrap_or_default())
}

/// A value's number, and its unit after a space.
fn written(value: Option<f64>, output: &Output) -> (String, String) {
    let whole = value.map_or("–".into(), |value| format::quantity(value, output.unit));
    whole
        .split_once('\u{a0}')
        .map_or((whole.clone(), String::new()), |(number, unit)| (number.into(), format!(" {unit}")))
}

/// The first headlines on one line. On a phone it stays in view while the inputs are scrolled.
pub fn ticker(app: App, calculator: &'static Calculator) -> AnyView {
    let line = move || {
        let Some(report) = app.report().filter(|_| app.is_current() || app.is_busy()) else {
            return "No current result".into();
        };
        let headlines = calculator
            .outputs
            .iter()
            .filter(|output| output.headline)
            .filter_map(|output| Some((output, report.output(output.name)?)));
        let parts: Vec<_> = headlines
            .take(2)
            .map(|(output, value)| format!("{}: {}", output.label, format::quantity(value, output.unit)))
            .collect();
        if parts.is_empty() { "No result".into() } else { parts.join("\n") }
    };
    view! { <p class=move || format!("ticker outcome{}", if app.is_current() { "" } else { " stale" }) aria-hidden="true">{text(line)}</p> }.into_any()
}

fn result(app: App, output: &'static Output) -> AnyView {
    let state = Memo::new(move |_| app.report().map(|report| shown(&report, output)));
    let exists = move || {
        state.with(|state| {
            state.as_ref().map_or(
                output.headline && app.request().is_some_and(|request| output.exists(&request.values)),
                |state| state.exists,
            )
        })
    };
    let get = move || state.get().unwrap_or_default();
    when(exists, move || {
        let nature = move || get().nature.unwrap_or(output.nature);
        let remarks = live(move || {
            Some(
                get()
                    .remarks
                    .into_iter()
                    .map(|(class, remark)| paragraph(class, remark))
                    .collect::<Vec<_>>()
                    .into_any(),
            )
        });
        // The sentence above the results announces them; each one on its own would chatter.
        view! {
            <div class="result">
                <label for=format!("output-{}", output.name)>{output.label}</label>
                <output id=format!("output-{}", output.name) name=output.name aria-live="off" data-value=move || get().value.map(format::exact).unwrap_or_default()>
                    {text(move || written(get().value, output).0)}
                    <small>{text(move || written(get().value, output).1)}</small>
                </output>
                <span class=move || format!("nature {:?}", nature())>{text(move || output.nature_label(nature()).into())}</span>
                <div class="about">{paragraph("help", output.help)}{remarks}</div>
            </div>
        }
        .into_any()
    })
}

/// The warning that a search has other solutions, and a button for each stretch that meets its targets.
fn ranges(app: App) -> AnyView {
    let found = Memo::new(move |_| {
        let report = app.report()?;
        let ranges = report.ranges.clone().filter(|ranges| ranges.warning.is_some() || ranges.met.len() > 1)?;
        Some((report.solved.clone()?.input, ranges))
    });
    live(move || {
        let (input, ranges) = found.get()?;
        let offered = ranges.met.iter().filter(|_| ranges.met.len() > 1).map(|stretch| {
            let input = input.clone();
            let entry = format::exact(stretch.entry);
            button(format!("{input} {}", stretch.text), "", move || app.set(&input, &entry))
        });
        let children = vec![paragraph("", ranges.warning.clone()), block("actions", offered.collect())];
        Some(block("note warning stack ranges", children))
    })
}

/// The sentence that reads the results, and the headline figures.
pub fn summary(app: App, calculator: &'static Calculator) -> AnyView {
    let reading = text(move || match app.report() {
        Some(report) => report.reading.clone(),
        None if app.is_busy() => "Working…".into(),
        None => "There are no results yet.".into(),
    });
    let outdated = move || !app.is_current() && !app.is_busy() && app.report().is_some();
    let tiles = calculator.outputs.iter().filter(|output| output.headline).map(|output| result(app, output)).collect();
    view! {
        <h2 class="hidden">"Results"</h2>
        {ranges(app)}
        <p class="reading" role="status">{reading}</p>
        {when(outdated, || paragraph("outdated", "These results belong to earlier inputs."))}
        {block("tiles", tiles)}
    }
    .into_any()
}

/// Every result that is not a headline.
pub fn table(app: App, calculator: &'static Calculator) -> AnyView {
    let rest = move || calculator.quantities().filter(|output| !output.headline);
    when(
        move || app.report().is_some_and(|report| rest().any(|output| shown(&report, output).exists)),
        move || {
            let rows = block("rows", rest().map(|output| result(app, output)).collect());
            if app.embedded.get() {
                view! { <details class="card more"><summary>"More results"</summary>{rows}</details> }.into_any()
            } else {
                section("card more", "More results", vec![rows])
            }
        },
    )
}

/// With `urgent`, the notes that belong beside the headlines; otherwise the rest, and where to go next.
pub fn notes(app: App, urgent: bool) -> AnyView {
    let lines = Memo::new(move |_| {
        let Some(report) = app.report() else {
            return Vec::new();
        };
        let verdict = report.simulation.as_ref().filter(|simulation| !simulation.estimates.is_empty());
        let solved = report
            .solved
            .as_ref()
            .map(|solved| (&solved.text, if solved.value.is_some() { "note finding" } else { "note warning" }));
        let verdict = verdict.map(|simulation| {
            let class = if report.is_contradicted() {
                "note warning"
            } else if simulation.agrees {
                "note finding"
            } else {
                "note undecided"
            };
            (&simulation.verdict, class)
        });
        let findings: Vec<_> = solved.into_iter().chain(verdict).collect();
        let leading = report.ranges.as_ref().and_then(|ranges| ranges.warning.as_ref());
        let others = report.notes.iter().filter(|note| {
            note.warning == urgent
                && note.text != report.reading
                && Some(&note.text) != leading
                && findings.iter().all(|finding| *finding.0 != note.text)
        });
        let own = findings.iter().filter(|_| urgent).map(|(text, class)| (*class, (*text).clone()));
        own.chain(others.map(|note| (if urgent { "note warning" } else { "note" }, note.text.clone()))).collect()
    });
    let links =
        Memo::new(move |_| app.report().filter(|_| !urgent).map(|report| report.onward.clone()).unwrap_or_default());
    let onward = move || {
        links.get().into_iter().map(|(title, link)| link_to(app, &link, "button", title.into_any())).collect::<Vec<_>>()
    };
    live(move || {
        let mut children: Vec<_> = lines.get().into_iter().map(|(class, line)| paragraph(class, line)).collect();
        children.extend(Some(onward()).filter(|links| !links.is_empty()).map(|links| block("actions", links)));
        (!children.is_empty()).then(|| block("notes", children))
    })
}
