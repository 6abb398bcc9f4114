//! Saves or copies the whole report.

use std::sync::Arc;

use leptos::prelude::*;

use crate::description::Calculator;
use crate::study::Report;
use crate::study::export::{json, table::Table};
use crate::web::state::App;
use crate::web::views::widgets::{block, button, copy_button, paragraph};
use crate::web::{api, browser};

pub fn panel(app: App, calculator: &'static Calculator) -> AnyView {
    let pair = |save, copy, extension: &'static str, media_type: &'static str, write: fn(&Report) -> String| {
        let content = move || app.report().map(|report| write(&report)).unwrap_or_default();
        let download = move || {
            let name = format!("{}.{extension}", calculator.id);
            if extension == "csv" {
                browser::download_csv(&name, &content())
            } else {
                browser::download_text(&name, media_type, &content())
            }
        };
        vec![button(save, "", download), copy_button(app, copy, "", Arc::new(content))]
    };
    let mut buttons = pair("Results as CSV", "Copy CSV", "csv", "text/csv", |report| Table::of_results(report).csv());
    buttons.extend(pair("Report as JSON", "Copy JSON", "json", "application/json", |report| {
        api::to_text(&json::report(report))
    }));
    buttons.push(button("Print", "", || drop(window().print())));
    block(
        "stack",
        vec![
            block("actions", buttons),
            paragraph("help", "Numbers are saved at full precision. Each chart has its own PNG, SVG and CSV below it."),
        ],
    )
}
