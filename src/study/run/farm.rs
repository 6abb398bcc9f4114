//! Shares chores between the study's own thread and its helpers, and gives their outcomes back in order.
//!
//! The study never waits. With nothing else to do it takes a chore back, so a helper that is slow to start, or that
//! dies, costs little and changes nothing.

use std::collections::VecDeque;

use super::chore::{Chore, Order, Outcome};
use super::progress::pause;

/// The helpers of a study: threads, or workers.
pub trait Crew {
    fn size(&self) -> usize;

    /// The chores that have been sent and not answered.
    fn load(&self) -> usize;

    /// Gives a ticket that no other order of this crew has.
    fn send(&self, order: Order) -> u32;

    fn receive(&self) -> Option<(u32, Outcome)>;
}

/// What a chore belongs to: a site and a round, or a curve and a point.
pub type Tag = (usize, usize);

struct Entry {
    tag: Tag,
    chore: Chore,
    ticket: Option<u32>,
    outcome: Option<Outcome>,
}

pub struct Farm<'a> {
    crew: Option<&'a dyn Crew>,
    /// The most chores that may be out at once.
    most_sent: usize,
    entries: VecDeque<Entry>,
}

impl<'a> Farm<'a> {
    /// For chores of about so many nominal `seconds`.
    pub fn new(crew: Option<&'a dyn Crew>, seconds: f64) -> Self {
        // A helper hears nothing while the study is busy, so it is sent enough to last that long.
        let each = (0.02 / seconds).clamp(1.0, 20.0) as usize + 1;
        Self { crew, most_sent: each * crew.map_or(0, Crew::size), entries: VecDeque::new() }
    }

    pub fn has_room(&self) -> bool {
        self.entries.len() <= 4 * self.most_sent
    }

    pub fn push(&mut self, tag: Tag, chore: Chore) {
        self.entries.push_back(Entry { tag, chore, ticket: None, outcome: None });
    }

    fn collect(&mut self) {
        while let Some((ticket, outcome)) = self.crew.and_then(Crew::receive) {
            if let Some(entry) = self.entries.iter_mut().find(|entry| entry.ticket == Some(ticket)) {
                entry.outcome = Some(outcome);
            }
        }
    }

    /// Keeps the helpers supplied, and gives the chore to do here.
    fn share_out(&mut self) -> Option<usize> {
        let is_free = |entry: &Entry| entry.ticket.is_none() && entry.outcome.is_none();
        let unanswered = self.entries.iter().rposition(|entry| entry.outcome.is_none());
        let own = self.entries.iter().position(is_free).or(unanswered)?;
        let Some(crew) = self.crew else {
            return Some(own);
        };
        let room = self.most_sent.saturating_sub(crew.load());
        for entry in self.entries.iter_mut().skip(own + 1).filter(|entry| is_free(entry)).take(room) {
            entry.ticket = entry.chore.order().map(|order| crew.send(order));
        }
        Some(own)
    }

    /// The outcome of the earliest chore; `None` when there are no more.
    pub async fn next(&mut self) -> Option<(Tag, Outcome)> {
        loop {
            self.collect();
            if self.entries.front()?.outcome.is_some() {
                return self.entries.pop_front().and_then(|entry| Some((entry.tag, entry.outcome?)));
            }
            let own = self.share_out()?;
            self.entries[own].outcome = Some(self.entries[own].chore.perform().await);
            pause().await;
        }
    }
}
