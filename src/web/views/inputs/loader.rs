//! Loading a file: drop, choose or paste.

use leptos::ev;
use leptos::prelude::*;
use web_sys::FileList;

use crate::web::state::{App, use_app};
use crate::web::views::show::Show;
use crate::web::views::widgets::Alert;
use crate::web::{browser, session};

fn load_first(app: App, files: Option<FileList>) {
    if let Some(file) = files.and_then(|files| files.get(0)) {
        session::load(app, file.name(), file.into());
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
    let columns = Memo::new(move |_| app.report()?.trace.as_ref().map(|origin| origin.columns.clone()));
    let options =
        move || columns.get().into_iter().flatten().map(|name| view! { <option value=name></option> }).collect_view();
    view! {
        <div class="loader">
            <label class="drop" class:hovering=is_hovering>
                <input type="file" on:change=choose />
                <strong>"Drop or choose a file"</strong>
                <span>"CSV, text, xlsx, ods, JSON or a capture. It stays on this device."</span>
            </label>
            {move || app.file_error.get().map(|message| view! { <Alert message /> })}
            <Show when=move || app.has_file()>
                <div class="loaded">
                    <div class="actions">
                        <p class="file-name">{move || app.file.get().map(|file| file.name)}</p>
                        <button type="button" class="quiet" on:click=move |_| session::unload(app)>"Remove"</button>
                    </div>
                    <datalist id="columns">{options}</datalist>
                </div>
            </Show>
            <PasteBox />
        </div>
    }
}
