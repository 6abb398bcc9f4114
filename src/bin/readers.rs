//! The file readers, as a WebAssembly module of their own. Most visits read no file, so the page loads this
//! with the first one. Settings come in, and the file goes out, in postcard's encoding.

use headroom::import::Importer;
use wasm_bindgen::prelude::wasm_bindgen;

/// One file being read. An error is the message for the user.
#[wasm_bindgen]
pub struct Reading(Importer);

#[wasm_bindgen]
impl Reading {
    #[wasm_bindgen(constructor)]
    pub fn new(settings: &[u8]) -> Result<Self, String> {
        let settings = postcard::from_bytes(settings).map_err(|error| error.to_string())?;
        Ok(Self(Importer::new(settings)))
    }

    pub fn push(&mut self, bytes: &[u8]) -> Result<(), String> {
        self.0.push(bytes).map_err(|error| error.0)
    }

    pub fn finish(self) -> Result<Vec<u8>, String> {
        let import = self.0.finish().map_err(|error| error.0)?;
        postcard::to_allocvec(&import).map_err(|error| error.to_string())
    }
}

/// The page has no other use for a zip writer, so that is here too.
#[wasm_bindgen]
pub fn zip(files: &[u8]) -> Result<Vec<u8>, String> {
    let files: Vec<(String, String)> = postcard::from_bytes(files).map_err(|error| error.to_string())?;
    headroom::study::export::quiz::zip(&files).map_err(|error| error.to_string())
}

fn main() {}
