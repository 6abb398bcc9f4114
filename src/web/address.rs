//! The address that shared links start with.
//!
//! The page's own may be no good for that. Canvas serves an uploaded file from a signed address whose
//! query names the user and expires, so a query is never copied unless the user gives it.

use leptos::prelude::*;
use web_sys::Url;

/// Why links from the page's own address may not open for other people.
#[derive(Clone, Copy, PartialEq)]
pub enum Doubt {
    /// It has a query, which is left out.
    Query,
    /// It is a file or a server on this device.
    Local,
}

impl Doubt {
    pub fn warning(self) -> &'static str {
        match self {
            Self::Query => {
                "This page’s address has a part after “?”, which may name you or expire, as on Canvas. It is left out \
                 here, so this link may not open for others. Give the lasting address of this page, and try the link \
                 in a private window."
            }
            Self::Local => {
                "This page is on your own device, so this link will not open anywhere else. Give the address where it \
                 is hosted."
            }
        }
    }
}

/// The page's own address without its query, fragment or password, and any doubt about it.
pub fn own() -> (String, Option<Doubt>) {
    let Ok(url) = Url::new(&window().location().href().unwrap_or_default()) else {
        return (String::new(), Some(Doubt::Local));
    };
    let host = url.hostname();
    let is_local = !is_web(&url) || ["localhost", "[::1]"].contains(&host.as_str()) || host.starts_with("127.");
    let doubt = if url.search().is_empty() { is_local.then_some(Doubt::Local) } else { Some(Doubt::Query) };
    url.set_search("");
    (without_private_parts(&url), doubt)
}

/// An address that the user typed, or the rule that it breaks. `None` if the text is empty.
pub fn lasting(text: &str) -> Option<Result<String, String>> {
    let text = text.trim();
    let url = Url::new(text).ok().filter(is_web);
    let rule =
        || format!("Lasting address “{text}”: it must be a whole web address, starting with https:// or http://.");
    (!text.is_empty()).then(|| url.as_ref().map(without_private_parts).ok_or_else(rule))
}

fn is_web(url: &Url) -> bool {
    ["http:", "https:"].contains(&url.protocol().as_str())
}

fn without_private_parts(url: &Url) -> String {
    url.set_hash("");
    url.set_username("");
    url.set_password("");
    url.href()
}
