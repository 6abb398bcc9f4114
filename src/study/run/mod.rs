//! Turns a request into a report. `job` drives `order`, which calls the rest; all of them share `progress`.

pub mod job;
mod order;
pub mod progress;
mod rare;
mod search;
mod simulate;
mod site;
mod sweep;
mod verdict;
