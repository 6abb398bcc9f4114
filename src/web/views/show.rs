//! Leptos's `<Show>`, compiled once.
//!
//! Its own is generic over the condition and the children, so each use adds a copy of it to the download. This takes
//! the same properties, and boxes them.

use leptos::control_flow::Show as GenericShow;
use leptos::prelude::*;

pub struct Condition(Box<dyn Fn() -> bool + Send + Sync>);

impl<F: Fn() -> bool + Send + Sync + 'static> From<F> for Condition {
    fn from(condition: F) -> Self {
        Self(Box::new(condition))
    }
}

#[component]
pub fn Show(
    #[prop(into)] when: Condition,
    #[prop(optional, into)] fallback: ViewFn,
    children: ChildrenFn,
) -> impl IntoView {
    view! { <GenericShow when=when.0 fallback>{children()}</GenericShow> }
}
