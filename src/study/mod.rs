//! Runs a request: the link codec, sweeps, searches, replications and reports.
//!
//! Nothing here knows any particular model.
//!
//! ```
//! let report = headroom::study::evaluate("erlang-b?a=10&solve=n:blocking:0.02")?;
//! assert_eq!(report.solved.and_then(|solved| solved.value), Some(17.0));
//! # Ok::<(), headroom::study::Refusal>(())
//! ```

mod charts;
pub mod export;
mod job;
mod link;
pub mod quantity;
mod report;
mod request;
mod run;
mod search;
mod simulate;
mod spelling;
mod sweep;
mod verdict;
mod view;

pub use job::{Job, MAX_WORK};
pub use link::Link;
pub use report::{
    Check, Curve, Entry, Estimate, Pinned, Ranges, Report, Simulation, Solved, Stretch, Sweep,
    Verdict,
};
pub use request::{Refusal, Request};
#[cfg(feature = "web")]
pub(crate) use view::MAX_TARGETS;
pub use view::{Axis, Family, MAX_EFFORT, MAX_SERIES, Target, Theme, View};

/// The report for a link or a whole URL.
pub fn evaluate(link: &str) -> Result<Report, Refusal> {
    Job::new(Request::parse(link)?, false).finish()
}
