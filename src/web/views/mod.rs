//! The components.

mod calculator;
mod canvas;
mod chart;
mod explanation;
mod field;
mod home;
mod inputs;
mod results;
mod share;
mod tools;
mod trace;
mod widgets;

use leptos::prelude::*;

use super::state::App;
use super::{browser, theme};
use crate::web::reactive::effect;
use widgets::{button, link_to};

const LOGO: &str = r#"<svg viewBox="0 0 24 24" aria-hidden="true"><path class="ceiling" d="M3 4h18"/><path d="M6 20v-5M12 20V10M18 20v-8"/></svg>"#;

/// The whole page.
pub fn shell(app: App) -> impl IntoView {
    effect(move || {
        let own = app.view().title.or(app.calculator.get().map(|calculator| calculator.title.into()));
        document()
            .set_title(&own.map_or("Headroom: network capacity calculators".into(), |own| format!("{own} · Headroom")));
        browser::set_root_attribute("data-embedded", &app.embedded.get().to_string());
    });
    let main = NodeRef::<leptos::html::Main>::new();
    let mut is_first = true;
    effect(move || {
        app.calculator.track();
        // A new page starts at its top, for sighted and screen-reader users alike. A frame must
        // not move its host.
        if let (false, None, Some(main)) = (std::mem::take(&mut is_first), browser::parent(), main.get_untracked()) {
            let _ = main.focus();
            window().scroll_to_with_x_and_y(0.0, 0.0);
        }
    });
    view! {
        {move || (!app.embedded.get()).then(|| masthead(app))}
        <main node_ref=main tabindex="-1">
            {move || match app.calculator.get() {
                Some(calculator) => calculator::page(app, calculator),
                None => home::page(app),
            }}
        </main>
        {share::manual_copy(app)}
    }
}

fn masthead(app: App) -> AnyView {
    let sharing = RwSignal::new(false);
    let has_calculator = Memo::new(move |_| app.calculator.get().is_some());
    view! {
        <header class="masthead">
            {link_to(app, "", "brand", view! { <span inner_html=LOGO></span> "Headroom" }.into_any())}
            <nav aria-label="Site">
                {move || has_calculator.get().then(|| link_to(app, "", "quiet wide-only", "All calculators".into_any()))}
                {button(move || if app.dark.get() { "Light" } else { "Dark" }, "quiet", theme::toggler(app))}
                {move || has_calculator.get().then(|| button("Share", "primary", move || sharing.set(true)))}
            </nav>
        </header>
        {share::dialog(app, sharing)}
    }
    .into_any()
}
