//! The page's state. The link is the truth, and the rest follows from it.

use std::sync::Arc;

use leptos::prelude::*;
use web_sys::Blob;

use crate::description::{Calculator, Problem, Values, format};
use crate::study::{Link, Report, Request, View};

/// A file that the user has loaded.
#[derive(Clone, PartialEq)]
pub struct File {
    pub id: u32,
    pub name: String,
    pub blob: Blob,
}

/// What results depend on: the link without its keys for embedding, and the file's id.
pub type Question = (String, u32);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Activity {
    Idle,
    Reading(f64),
    Working(f64),
    /// The user cancelled the work.
    Stopped,
}

/// What made the latest change to the link, which decides whether history gets a new entry.
#[derive(Clone, Debug, PartialEq)]
pub enum Cause {
    /// The address bar, or the parent page.
    Outside,
    Navigation,
    /// A change to this key.
    Edit(String),
}

#[derive(Clone, Copy)]
pub struct App {
    pub link: RwSignal<Link>,
    pub cause: StoredValue<Cause>,
    read: Memo<Result<(Request, Vec<Problem>), Problem>>,
    pub calculator: Memo<Option<&'static Calculator>>,
    pub embedded: Memo<bool>,
    /// `None` while the link has a problem.
    pub question: Memo<Option<Question>>,
    /// The latest report for this calculator, and what it answers.
    pub answer: RwSignal<Option<(Question, Arc<Report>)>>,
    pub activity: RwSignal<Activity>,
    /// What went wrong in running the current question.
    pub failures: RwSignal<Vec<Problem>>,
    /// Raised to run the same question again.
    pub retry: Trigger,
    pub file: RwSignal<Option<File>, LocalStorage>,
    /// While a new file is being read: the file and the link to go back to if it is unreadable.
    pub fallback: StoredValue<Option<(Option<File>, Link)>, LocalStorage>,
    pub file_error: RwSignal<Option<String>>,
    pub dark: RwSignal<bool>,
    /// What the user typed as the address for shared links.
    pub lasting_address: RwSignal<String>,
    /// Text that the clipboard refused, to be shown for copying by hand.
    pub uncopied: RwSignal<Option<String>>,
}

pub const EMBED_KEYS: [&str; 4] = ["embed", "show", "title", "theme"];

impl App {
    pub fn new(start: Link) -> Self {
        let link = RwSignal::new(start);
        let file = RwSignal::new_local(None::<File>);
        let read = Memo::new(move |_| link.with(Request::read));
        let question = Memo::new(move |_| {
            let calculator =
                read.with(|read| read.as_ref().ok().filter(|read| read.1.is_empty()).map(|read| read.0.calculator()))?;
            let mut link = link.get();
            ["embed", "show", "theme"].into_iter().for_each(|key| link.set(key, None));
            Some((
                link.to_string(),
                file.with(|file| file.as_ref().filter(|_| calculator.reads.is_some()).map_or(0, |file| file.id)),
            ))
        });
        Self {
            link,
            file,
            read,
            question,
            cause: StoredValue::new(Cause::Outside),
            calculator: Memo::new(move |_| read.with(|read| read.as_ref().ok().map(|read| read.0.calculator()))),
            embedded: Memo::new(move |_| link.with(|link| link.get("embed").is_some_and(|value| value.trim() == "1"))),
            answer: RwSignal::new(None),
            activity: RwSignal::new(Activity::Idle),
            failures: RwSignal::default(),
            retry: Trigger::new(),
            fallback: StoredValue::new_local(None),
            file_error: RwSignal::new(None),
            dark: RwSignal::new(false),
            lasting_address: RwSignal::default(),
            uncopied: RwSignal::new(None),
        }
    }

    /// As much of the link as could be read.
    pub fn request(&self) -> Option<Request> {
        self.read.with(|read| read.as_ref().ok().map(|read| read.0.clone()))
    }

    pub fn view(&self) -> View {
        self.request().map(|request| request.view).unwrap_or_default()
    }

    /// The inputs, with a solved one at its solution.
    pub fn values(&self) -> Option<Values> {
        let values = self.request()?.values;
        Some(self.solution().map_or(values.clone(), |(input, value)| values.with(input, value)))
    }

    /// The input that is being solved for, and its latest solution.
    pub fn solution(&self) -> Option<(&'static str, f64)> {
        let input = self.view().solve?.input;
        let report = self.report()?;
        Some((input, report.solved.as_ref().filter(|solved| solved.input == input)?.value?))
    }

    pub fn problems(&self) -> Vec<Problem> {
        self.read.with(|read| read.as_ref().map_or_else(|problem| vec![problem.clone()], |read| read.1.clone()))
    }

    /// What is wrong with a key of the link, if anything.
    pub fn problem_with(&self, key: &str) -> Option<Problem> {
        self.problems().into_iter().find(|problem| problem.key == key)
    }

    /// Whether the link solves for this input.
    pub fn solves_for(&self, input: &str) -> bool {
        self.view().solve.is_some_and(|target| target.input == input)
    }

    pub fn report(&self) -> Option<Arc<Report>> {
        let id = self.calculator.get()?.id;
        self.answer
            .with(|answer| answer.as_ref().map(|answer| answer.1.clone()))
            .filter(|report| report.calculator == id)
    }

    /// Whether the report answers the current inputs.
    pub fn is_current(&self) -> bool {
        self.question.with(|question| {
            self.answer.with(|answer| answer.as_ref().is_some_and(|answer| Some(&answer.0) == question.as_ref()))
        })
    }

    pub fn is_busy(&self) -> bool {
        matches!(self.activity.get(), Activity::Reading(_) | Activity::Working(_))
    }

    pub fn has_file(&self) -> bool {
        self.calculator.get().is_some_and(|calculator| calculator.reads.is_some()) && self.file.with(Option::is_some)
    }

    /// Whether the link lets this input be changed.
    pub fn is_editable(&self, input: &str) -> bool {
        self.view().show.is_none_or(|shown| shown.contains(&input))
    }

    /// The text of a key in the link.
    pub fn text(&self, key: &str) -> Option<String> {
        self.link.with(|link| link.get(key).map(str::to_owned))
    }

    /// The link in its standard form, with any bad values still as they were typed.
    pub fn written(&self) -> Link {
        let Some(request) = self.request() else {
            return self.link.get();
        };
        let mut link = request.link();
        for problem in self.problems() {
            if let Some(text) = self.text(&problem.key) {
                link.set(&problem.key, Some(&text));
            }
        }
        link
    }

    /// The link to share. In place of a file, it carries what was fitted to that file.
    pub fn shareable(&self) -> Link {
        let mut link = self.written();
        if let Some(report) = self.report().filter(|_| self.has_file() && self.problems().is_empty()) {
            report.stand_in.iter().for_each(|(name, value)| link.set(name, Some(&value.text())));
        }
        link
    }

    pub fn open(&self, link: Link, cause: Cause) {
        self.cause.set_value(cause);
        self.link.set(link);
    }

    /// Sets keys of the link; `None` removes one.
    pub fn edit(&self, changes: &[(&str, Option<&str>)]) {
        let mut link = untrack(|| self.written());
        changes.iter().for_each(|(key, text)| link.set(key, *text));
        self.open(link, Cause::Edit(changes.first().map_or("", |change| change.0).into()));
    }

    pub fn set(&self, key: &str, text: &str) {
        self.edit(&[(key, Some(text))]);
    }

    /// Ends a search, leaving its input at the solution.
    pub fn release(&self) {
        let solution = self.solution().map(|(input, value)| (input, format::exact(value)));
        let mut changes = vec![("solve", None)];
        changes.extend(solution.as_ref().map(|(input, text)| (*input, Some(text.as_str()))));
        self.edit(&changes);
    }

    /// `link`, staying embedded as the page now is, unless it says otherwise.
    pub fn in_same_frame(&self, mut link: Link) -> Link {
        if self.embedded.get_untracked() && link.get("embed").is_none() {
            let same = self.link.with_untracked(|current| current.calculator == link.calculator);
            for key in EMBED_KEYS.into_iter().filter(|key| same || !["show", "title"].contains(key)) {
                if link.get(key).is_none() {
                    link.set(key, untrack(|| self.text(key)).as_deref());
                }
            }
        }
        link
    }
}
