//! The workers that help the one which runs a study. `public/boot.js` hires and dismisses them.

use std::sync::atomic::{AtomicU32, Ordering};

use wasm_bindgen::prelude::*;

use crate::study::Crew;
use crate::study::chore::{self, Order, Outcome};

#[wasm_bindgen(js_namespace = ["headroomHost", "crew"])]
extern "C" {
    fn size() -> usize;
    fn load() -> usize;
    fn send(order: &[u8]);
    fn receive() -> Option<Vec<u8>>;
}

pub struct Workers;

impl Crew for Workers {
    fn size(&self) -> usize {
        size()
    }

    fn load(&self) -> usize {
        load()
    }

    fn send(&self, order: Order) -> u32 {
        // The helpers outlive a study, and may still answer for one that was cancelled.
        static TICKETS: AtomicU32 = AtomicU32::new(0);
        let ticket = TICKETS.fetch_add(1, Ordering::Relaxed);
        send(&postcard::to_allocvec(&(ticket, order)).unwrap_or_default());
        ticket
    }

    fn receive(&self) -> Option<(u32, Outcome)> {
        postcard::from_bytes(&receive()?).ok()
    }
}

/// A helper's side.
#[wasm_bindgen]
#[derive(Default)]
pub struct Helper(chore::Helper);

#[wasm_bindgen]
impl Helper {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        crate::web::browser::report_panics();
        Self::default()
    }

    pub fn perform(&self, order: &[u8]) -> Option<Vec<u8>> {
        let (ticket, order): (u32, Order) = postcard::from_bytes(order).ok()?;
        postcard::to_allocvec(&(ticket, self.0.perform(order)?)).ok()
    }
}
