//! Loading a trace: drop, choose or paste, with a preview of how it was understood.

use leptos::prelude::*;
use web_sys::FileList;

use super::widgets::{alert, block, button, live, paragraph, when};
use crate::chart::escape;
use crate::description::format;
use crate::import::Origin;
use crate::web::state::App;
use crate::web::{browser, session};

fn load_first(app: App, files: Option<FileList>) {
    if let Some(file) = files.and_then(|files| files.get(0)) {
        session::load(app, file.name(), file.into());
    }
}

/// The first rows as they were read, and the columns that could be chosen instead.
fn preview(origin: &Origin) -> AnyView {
    let rows: String = origin
        .preview
        .iter()
        .map(|(time, value)| format!("<tr><td>{}</td><td>{}</td></tr>", escape(time), format::to_digits(*value, 9)))
        .collect();
    let columns: String =
        origin.columns.iter().map(|column| format!(r#"<option value="{}"></option>"#, escape(column))).collect();
    let html = format!(
        r#"<table><caption>{} rows, read as <strong>{}</strong></caption><tr><th scope="col">Time</th><th scope="col">Value</th></tr>{rows}</table><datalist id="columns">{columns}</datalist>"#,
        format::number(origin.records as f64),
        origin.kind.name(),
    );
    view! { <div class="preview" inner_html=html></div> }.into_any()
}

fn paste_box(app: App) -> AnyView {
    let pasted = StoredValue::new(String::new());
    let load = move || {
        if let Some(blob) = pasted.with_value(|text| browser::text_blob(text, "text/plain")) {
            session::load(app, "Pasted text".into(), blob);
        }
    };
    view! {
        <details>
            <summary>"Paste values instead"</summary>
            <textarea aria-label="Values to read" rows="5" spellcheck="false" on:input=move |event| pasted.set_value(event_target_value(&event))></textarea>
            {button("Read these values", "", load)}
        </details>
    }
    .into_any()
}

pub fn loader(app: App) -> AnyView {
    let hovering = RwSignal::new(false);
    // The whole window takes a drop, since a near miss would make the browser leave for the file.
    let listeners = [
        window_event_listener(leptos::ev::dragover, move |event| {
            event.prevent_default();
            hovering.set(true);
        }),
        window_event_listener(leptos::ev::dragleave, move |_| hovering.set(false)),
        window_event_listener(leptos::ev::drop, move |event| {
            event.prevent_default();
            hovering.set(false);
            load_first(app, event.data_transfer().and_then(|transfer| transfer.files()));
        }),
    ];
    on_cleanup(move || listeners.into_iter().for_each(WindowListenerHandle::remove));
    let choose = move |event| {
        let input: web_sys::HtmlInputElement = event_target(&event);
        load_first(app, input.files());
        input.set_value("");
    };
    let loaded = move || {
        let origin = Memo::new(move |_| app.report().and_then(|report| report.trace.clone()));
        let name = live(move || app.file.get().map(|file| paragraph("file-name", file.name)));
        block(
            "loaded",
            vec![
                block("actions", vec![name, button("Remove", "quiet", move || session::unload(app))]),
                live(move || origin.get().as_ref().map(preview)),
            ],
        )
    };
    view! {
        <div class="loader">
            <label class=move || if hovering.get() { "drop hovering" } else { "drop" }>
                <input type="file" on:change=choose />
                <strong>"Drop or choose a trace"</strong>
                <span>"pcap, pcapng, CSV or text, up to 1 GB. It stays on this device."</span>
            </label>
            {live(move || app.file_error.get().map(|message| alert(message, None)))}
            {when(move || app.has_file(), loaded)}
            {paste_box(app)}
        </div>
    }
    .into_any()
}
