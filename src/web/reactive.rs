//! Leptos's effects behind a box. Each closure would otherwise put its own copy of their machinery
//! into the download.

use leptos::prelude::Effect;

/// Runs `action` soon, and again whenever what it reads changes.
pub fn effect(action: impl FnMut() + 'static) {
    fn erased(mut action: Box<dyn FnMut()>) {
        Effect::new(move |_: Option<()>| action());
    }
    erased(Box::new(action));
}
