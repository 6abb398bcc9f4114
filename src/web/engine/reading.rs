//! Reads a file through the module that `bin/readers.rs` becomes.

use js_sys::{Promise, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

use crate::import::{Import, ReadError, Settings};

#[wasm_bindgen]
extern "C" {
    /// Resolves to a `Reading`.
    #[wasm_bindgen(js_namespace = headroomHost, js_name = startReading)]
    fn start_reading(settings: Vec<u8>) -> Promise;

    pub type Reading;
    #[wasm_bindgen(method, catch, js_name = push)]
    fn push_bytes(this: &Reading, bytes: &Uint8Array) -> Result<(), JsValue>;
    #[wasm_bindgen(method, catch, js_name = finish)]
    fn finish_encoded(this: &Reading) -> Result<Vec<u8>, JsValue>;
}

const UNLOADED: &str = "The part of Headroom that reads files could not be loaded. Check the connection, and reload.";
const STOPPED: &str = "Reading the file stopped unexpectedly. It may be too large for this device’s memory.";

/// The readers throw their own errors as text. Anything else is a trap.
fn thrown(error: JsValue) -> ReadError {
    ReadError(error.as_string().unwrap_or(STOPPED.into()))
}

impl Reading {
    pub async fn start(settings: &Settings) -> Result<Self, ReadError> {
        let started = JsFuture::from(start_reading(postcard::to_allocvec(settings).unwrap_or_default())).await;
        started.map(JsCast::unchecked_into).map_err(|_| ReadError(UNLOADED.into()))
    }

    pub fn push(&self, bytes: &Uint8Array) -> Result<(), ReadError> {
        self.push_bytes(bytes).map_err(thrown)
    }

    pub fn finish(self) -> Result<Import, ReadError> {
        postcard::from_bytes(&self.finish_encoded().map_err(thrown)?).map_err(|_| ReadError(STOPPED.into()))
    }
}
