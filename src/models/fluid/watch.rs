//! Tells a watcher of the stretches that the fluid simulators draw.

use super::markov_channel::MarkovChannel;
use super::{Channel, Multiplexer};
use crate::models::ModelError;
use crate::models::recorder::{Recorder, WATCHED};
use crate::models::watch::{EventKind, Watcher};
use crate::numerics::random::Random;

/// The places.
pub const BACKLOG: usize = 0;
pub const INFLOW: usize = 1;
pub const SERVICE: usize = 2;

/// Rates that hold for a while.
struct Spell {
    inflow: f64,
    service: f64,
    duration: f64,
}

fn play(recorder: &mut Recorder, next: &mut dyn FnMut() -> Spell) {
    let mut now = 0.0;
    let mut backlog = 0.0;
    let mut was_on = None;
    while now < f64::MAX && recorder.goes_on(now) {
        let Spell { inflow, service, duration } = next();
        let drift = inflow - service;
        let kind = match (was_on.replace(service > 0.0), service > 0.0) {
            (None, _) => EventKind::Part,
            (Some(true), false) => EventKind::Outage,
            (Some(false), true) => EventKind::Recovery,
            _ => EventKind::RateChange,
        };
        recorder.sets(now, kind, BACKLOG, backlog, if backlog > 0.0 { drift } else { drift.max(0.0) });
        recorder.sets(now, EventKind::Part, INFLOW, inflow, 0.0);
        recorder.sets(now, EventKind::Part, SERVICE, service, 0.0);
        if backlog > 0.0 && backlog + drift * duration < 0.0 {
            recorder.sets((now - backlog / drift).min(now + duration), EventKind::Emptied, BACKLOG, 0.0, 0.0);
        }
        backlog = (backlog + drift * duration).max(0.0);
        now += duration;
    }
}

impl Channel {
    pub(crate) fn watch(&self, source: f64, random: &mut Random, recorder: &mut Recorder) -> Result<(), ModelError> {
        recorder.run(self.run(source, WATCHED / 2))?;
        let mut next = self.stretches(source, random);
        play(recorder, &mut || {
            let (_, duration, is_on) = next();
            Spell { inflow: source, service: if is_on { self.rate } else { 0.0 }, duration }
        });
        Ok(())
    }
}

impl Multiplexer {
    pub(crate) fn watch(&self, random: &mut Random, recorder: &mut Recorder) -> Result<(), ModelError> {
        recorder.run(self.run(WATCHED / 2))?;
        let mut next = self.stretches(random);
        play(recorder, &mut || {
            let (drift, duration, is_on) = next();
            let service = if is_on { self.channel.rate } else { 0.0 };
            Spell { inflow: drift + service, service, duration }
        });
        Ok(())
    }
}

impl MarkovChannel {
    pub(crate) fn watch(&self, source: f64, random: &mut Random, recorder: &mut Recorder) -> Result<(), ModelError> {
        recorder.run(self.run(source, WATCHED / 2))?;
        let mut next = self.stretches(source, random);
        play(recorder, &mut || {
            let (drift, duration, _) = next();
            Spell { inflow: source, service: source - drift, duration }
        });
        Ok(())
    }
}
