//! Turns a request into a report. `job` drives `order`, which calls the rest; all of them share `progress`.

mod draw;
pub mod job;
mod order;
mod pose;
pub mod progress;
pub mod quiz;
mod rare;
mod search;
mod simulate;
mod site;
mod sweep;
mod verdict;
mod wording;
