//! The page: Leptos components, the worker, history and embedding. Nothing here knows any
//! particular model; it all follows from the calculators' descriptions.

mod address;
mod api;
mod browser;
mod engine;
mod frame;
mod history;
mod reactive;
mod session;
mod state;
mod theme;
mod views;

pub use engine::start_worker;

/// Takes over the document.
pub fn start_page() {
    browser::report_panics();
    api::install();
    if let Some(placeholder) = leptos::prelude::document().get_element_by_id("loading") {
        placeholder.remove();
    }
    leptos::mount::mount_to_body(|| {
        let app = state::App::new(history::current());
        history::connect(app);
        session::connect(app);
        theme::connect(app);
        frame::connect(app);
        views::shell(app)
    });
}
