//! Loading a trace: drop, choose or paste, with a preview of how it was understood.

use leptos::ev;
use leptos::prelude::*;
use web_sys::FileList;

use crate::description::format;
use crate::import::Origin;
use crate::web::state::{App, use_app};
use crate::web::views::widgets::Alert;
use crate::web::{browser, session};

fn load_first(app: App, files: Option<FileList>) {
    if let Some(file) = files.and_then(|files| files.get(0)) {
        session::load(app, file.name(), file.into());
    }
}

/// The first rows as they were read, and the columns that could be chosen instead.
#[component]
fn Preview(origin: Origin) -> impl IntoView {
    let row = |(time, value): (String, f64)| view! { <tr><td>{time}</td><td>{format::to_digits(value, 9)}</td></tr> };
    view! {
        <div class="preview">
            <table>
                <caption>
                    {format::count(origin.records as f64, "row")} ", read as " <strong>{origin.kind.name()}</strong>
                </caption>
                <thead>
                    <tr><th scope="col">"Time"</th><th scope="col">"Value"</th></tr>
                </thead>
                <tbody>{origin.preview.into_iter().map(row).collect_view()}</tbody>
            </table>
            <datalist id="columns">
                {origin.columns.into_iter().map(|column| view! { <option value=column></option> }).collect_view()}
            </datalist>
        </div>
    }
}

#[component]
fn PasteBox() -> impl IntoView {
    let app = use_app();
    let pasted = RwSignal::new(String::new());
    let load = move |_| {
        if let Some(blob) = browser::text_blob(&pasted.read(), "text/plain") {
            session::load(app, "Pasted text".into(), blob);
        }
    };
    view! {
        <details>
            <summary>"Paste values instead"</summary>
            <textarea aria-label="Values to read" rows="5" spellcheck="false" bind:value=pasted></textarea>
            <button type="button" on:click=load>"Read these values"</button>
        </details>
    }
}

#[component]
pub fn Loader() -> impl IntoView {
    let app = use_app();
    let is_hovering = RwSignal::new(false);
    // The whole window takes a drop, since a near miss would make the browser leave for the file.
    let listeners = [
        window_event_listener(ev::dragover, move |event| {
            event.prevent_default();
            is_hovering.set(true);
        }),
        window_event_listener(ev::dragleave, move |_| is_hovering.set(false)),
        window_event_listener(ev::drop, move |event| {
            event.prevent_default();
            is_hovering.set(false);
            load_first(app, event.data_transfer().and_then(|transfer| transfer.files()));
        }),
    ];
    on_cleanup(move || listeners.into_iter().for_each(WindowListenerHandle::remove));
    let choose = move |event| {
        let input: web_sys::HtmlInputElement = event_target(&event);
        load_first(app, input.files());
        input.set_value("");
    };
    let origin = Memo::new(move |_| app.report()?.trace.clone());
    view! {
        <div class="loader">
            <label class="drop" class:hovering=is_hovering>
                <input type="file" on:change=choose />
                <strong>"Drop or choose a trace"</strong>
                <span>"pcap, pcapng, CSV or text, up to 1 GB. It stays on this device."</span>
            </label>
            {move || app.file_error.get().map(|message| view! { <Alert message /> })}
            <Show when=move || app.has_file()>
                <div class="loaded">
                    <div class="actions">
                        <p class="file-name">{move || app.file.get().map(|file| file.name)}</p>
                        <button type="button" class="quiet" on:click=move |_| session::unload(app)>"Remove"</button>
                    </div>
                    {move || origin.get().map(|origin| view! { <Preview origin /> })}
                </div>
            </Show>
            <PasteBox />
        </div>
    }
}
