//! A request in progress, which can be run a step at a time.
//!
//! The study is written as ordinary `async` code that pauses after each evaluation. That lets a
//! worker, or a page without one, stay responsive; dropping the job cancels it.

use std::cell::{Cell, RefCell};
use std::pin::Pin;
use std::rc::Rc;
use std::task::{self, Poll, Waker};

use super::{Refusal, Report, Request, run};
use crate::description::{Context, Problem, Results, Values, Wanted};

/// The most work that a link's sweep and search may ask for, in nominal seconds.
pub const MAX_WORK: f64 = 60.0;

pub struct Job {
    desk: Rc<Desk>,
    future: Pin<Box<dyn Future<Output = Result<(), Problem>>>>,
}

/// What the parts of a study share.
#[derive(Default)]
pub(super) struct Desk {
    pub report: RefCell<Report>,
    pub progress: Cell<f64>,
    pub context: Context,
}

impl Job {
    /// With `chart`, the report has the calculator's own figures, and its usual sweep if the link asks for none.
    pub fn new(mut request: Request, chart: bool) -> Self {
        let context = request.values.context.successor();
        request.values.context = context.clone();
        let desk = Rc::new(Desk {
            context,
            ..Desk::default()
        });
        let shared = desk.clone();
        Self {
            desk,
            future: Box::pin(async move { run::run(&shared, &request, chart).await }),
        }
    }

    /// Does one evaluation or one replication, and gives the outcome after the last of them.
    pub fn step(&mut self) -> Option<Result<Report, Refusal>> {
        match self
            .future
            .as_mut()
            .poll(&mut task::Context::from_waker(Waker::noop()))
        {
            Poll::Pending => None,
            Poll::Ready(outcome) => {
                self.future = Box::pin(std::future::pending());
                Some(
                    outcome
                        .map(|()| self.desk.report.take())
                        .map_err(Refusal::from),
                )
            }
        }
    }

    /// Runs to the end.
    pub fn finish(mut self) -> Result<Report, Refusal> {
        loop {
            if let Some(outcome) = self.step() {
                return outcome;
            }
        }
    }

    /// The report so far, once it has its outputs.
    pub fn snapshot(&self) -> Option<Report> {
        Some(self.desk.report.borrow().clone()).filter(|report| !report.outputs.is_empty())
    }

    /// Its caches, for the next job to start from.
    #[cfg(feature = "web")]
    pub(crate) fn context(&self) -> Context {
        self.desk.context.clone()
    }

    /// From 0 to 1.
    pub fn progress(&self) -> f64 {
        self.desk.progress.get()
    }
}

impl Desk {
    /// Evaluates some outputs on behalf of the view key `key`, then pauses.
    pub async fn evaluate(
        &self,
        values: &Values,
        wanted: &[&'static str],
        key: &str,
    ) -> Result<Results, Problem> {
        let results = Results::of(values, Wanted::Outputs(wanted.to_vec()));
        self.afford(0.0, key)?;
        pause().await;
        Ok(results)
    }

    /// Refuses `more` work if it would take the job over its limit.
    pub fn afford(&self, more: f64, key: &str) -> Result<(), Problem> {
        if self.context.work() + more <= MAX_WORK {
            return Ok(());
        }
        let link = super::Link::parse(&self.report.borrow().link);
        let rule = format!(
            "this would take more than the limit of about {MAX_WORK} s of work; use a smaller system, a narrower range or fewer curves"
        );
        Err(Problem::new(key, link.get(key).unwrap_or_default(), &rule))
    }
}

/// Ends the current step.
pub(super) async fn pause() {
    let mut paused = false;
    std::future::poll_fn(|_| {
        if std::mem::replace(&mut paused, true) {
            Poll::Ready(())
        } else {
            Poll::Pending
        }
    })
    .await;
}
