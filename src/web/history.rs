//! Keeps the address bar and the link in step.

use std::cell::RefCell;
use std::rc::Rc;

use js_sys::Date;
use leptos::prelude::*;
use wasm_bindgen::JsValue;

use super::browser::{self, Debounce};
use super::state::{App, Cause};
use crate::study::Link;

/// Milliseconds between writes during a run of edits. Safari throws if they come much faster.
const PACE: f64 = 330.0;
/// Edits to one key are one step of history until they pause for this many milliseconds.
const PAUSE: f64 = 2500.0;

/// The link in the address bar; or else the one that is built into this file.
pub fn current() -> Link {
    let built_in = || document().query_selector("meta[name=headroom-link]").ok()??.get_attribute("content");
    let fragment = window().location().hash().ok().filter(|fragment| !fragment.is_empty());
    Link::parse(&fragment.or_else(built_in).unwrap_or_default())
}

#[derive(Default)]
struct Log {
    /// The latest edit: its key and when it came.
    edit: Option<(String, f64)>,
    /// Whether the next write starts a new entry.
    push: bool,
    written_at: f64,
    /// The address as it was last written or announced.
    known: Option<Link>,
}

fn write(link: &Link, log: &RefCell<Log>) {
    let mut log = log.borrow_mut();
    // A frame shares its host's Back button, so it never adds entries.
    let push = std::mem::take(&mut log.push) && browser::parent().is_none();
    // The address may have been changed from outside, with the event that says so still to come.
    let is_overtaken = log.known.as_ref().is_some_and(|known| *known != current());
    let Some(history) = window().history().ok().filter(|_| current() != *link && !is_overtaken) else {
        return;
    };
    let address = browser::address_of(&link.to_string());
    log.written_at = Date::now();
    // If the browser refuses, the page still works, and the share dialog still has the link.
    let _ = if push {
        history.push_state_with_url(&JsValue::NULL, "", Some(&address))
    } else {
        history.replace_state_with_url(&JsValue::NULL, "", Some(&address))
    };
    log.known = Some(current());
}

pub fn connect(app: App) {
    let log = Rc::new(RefCell::new(Log::default()));
    let pending = Debounce::default();
    let outside_log = log.clone();
    let outside_pending = pending.clone();
    browser::listen(&window(), "hashchange", move |_| {
        outside_pending.cancel();
        outside_log.replace(Log { known: Some(current()), ..Log::default() });
        app.open(current(), Cause::Outside);
    });
    let shareable = Memo::new(move |_| app.shareable());
    Effect::new(move || {
        app.link.track();
        let link = shareable.get();
        let now = Date::now();
        let cause = app.cause.try_update_value(|cause| std::mem::replace(cause, Cause::Outside));
        let mut entry = log.borrow_mut();
        match cause {
            Some(Cause::Edit(key)) => {
                entry.push |= entry.edit.as_ref().is_none_or(|(last, at)| *last != key || now - at > PAUSE);
                entry.edit = Some((key, now));
            }
            Some(Cause::Navigation) => *entry = Log { push: true, known: entry.known.take(), ..Log::default() },
            _ => {}
        }
        let wait = entry.written_at + PACE - now;
        drop(entry);
        if wait > 0.0 {
            let log = log.clone();
            pending.run(wait.min(PACE) as u64, move || write(&link, &log));
        } else {
            pending.cancel();
            write(&link, &log);
        }
    });
}
