//! Saves the single-file page with a link built in, for where a link would not survive.

use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen_futures::JsFuture;

use crate::chart::escape;
use crate::study::Link;
use crate::web::browser;
use crate::web::views::show::Show;
use crate::web::views::widgets::Alert;

const TAG: &str = r#"<meta name="headroom-link""#;
const UNREACHABLE: &str = "The file could not be fetched from here. Open headroom.html, which stands beside this \
                           page, with this view, and save it from there.";

async fn page_with(link: &Link) -> Option<String> {
    let page = JsFuture::from(browser::single_file()).await.ok()?.as_string()?;
    let (before, tag_onwards) = page.split_once(TAG)?;
    let (_, after) = tag_onwards.split_once('>')?;
    Some(format!(r#"{before}{TAG} content="{}">{after}"#, escape(&link.to_string())))
}

#[component]
pub fn SaveSingleFile(link: Memo<Link>) -> impl IntoView {
    let has_failed = RwSignal::new(false);
    let save = move |_| {
        let link = link.get_untracked();
        spawn_local(async move {
            let page = page_with(&link).await;
            has_failed.try_set(page.is_none());
            if let Some(page) = page {
                browser::download_text(&format!("headroom-{}.html", link.calculator), "text/html", &page);
            }
        });
    };
    view! {
        <button type="button" title="All of Headroom in one HTML file, which opens on this view" on:click=save>
            "Save as one file"
        </button>
        <Show when=move || has_failed.get()>
            <Alert message=UNREACHABLE.into() />
        </Show>
    }
}
