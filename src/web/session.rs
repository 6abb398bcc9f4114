//! Keeps the report in step with the link and the file.

use std::rc::Rc;
use std::sync::Arc;

use leptos::prelude::*;
use web_sys::Blob;

use super::api;
use super::engine::{Engine, Task, Update};
use super::state::{Activity, App, Cause, File, Question};
use crate::description::{Kind, Problem};
use crate::study::Report;
use crate::web::reactive::effect;

thread_local!(static ENGINE: Rc<Engine> = Rc::default());

pub fn connect(app: App) {
    effect(move || {
        app.retry.track();
        let question = app.question.get();
        app.failures.set(Vec::new());
        let Some(question) = question else {
            ENGINE.with(Engine::cancel);
            return app.activity.set(Activity::Idle);
        };
        app.activity.set(Activity::Working(0.0));
        let task = Task { link: question.0.clone(), live: true, file_id: question.1 };
        let file = app.file.get_untracked().filter(|file| file.id == question.1).map(|file| file.blob);
        ENGINE.with(|engine| engine.run(task, file, Rc::new(move |update| receive(app, &question, update))));
    });
}

fn receive(app: App, question: &Question, update: Update) {
    let show = |report: Report| {
        app.fallback.set_value(None);
        app.answer.set(Some((question.clone(), Arc::new(report))));
    };
    let fail = |message: String| app.failures.set(vec![Problem { key: String::new(), message }]);
    let mut activity = Activity::Idle;
    match update {
        Update::Started => return,
        Update::Reading(share) => activity = Activity::Reading(share),
        Update::Progress(share, report) => {
            activity = Activity::Working(share);
            report.into_iter().for_each(show);
        }
        Update::Done(report) => show(report),
        Update::Refused(refusal) => app.failures.set(refusal.0),
        Update::Crashed => fail(api::CRASHED.into()),
        Update::Unreadable(message) => {
            let name = app.file.get_untracked().map(|file| file.name).unwrap_or_default();
            if restore_file(app) { app.file_error.set(Some(format!("{name}: {message}"))) } else { fail(message) }
        }
    }
    app.activity.set(activity);
}

/// Goes back to the trace that was loaded before the one being read, if one is being read.
fn restore_file(app: App) -> bool {
    let Some((file, link)) = app.fallback.try_update_value(Option::take).flatten() else {
        return false;
    };
    app.file.set(file);
    app.open(link, Cause::Outside);
    true
}

pub fn stop(app: App) {
    ENGINE.with(Engine::cancel);
    app.activity.set(Activity::Stopped);
    restore_file(app);
}

/// Starts to read a file. The one before stays in reserve until this one has been read.
pub fn load(app: App, name: String, blob: Blob) {
    let before = (app.file.get_untracked(), app.link.get_untracked());
    if before.0.is_some() {
        // A column's name belongs to the file that it was chosen in.
        let inputs = app.calculator.get_untracked().map_or(&[][..], |calculator| calculator.inputs);
        inputs.iter().filter(|input| input.kind == Kind::Text).for_each(|input| app.edit(&[(input.name, None)]));
    }
    app.fallback.update_value(|fallback| *fallback = fallback.take().or(Some(before)));
    app.file_error.set(None);
    app.file.set(Some(File { id: api::new_file_id(), name, blob }));
}

pub fn unload(app: App) {
    app.fallback.set_value(None);
    app.file_error.set(None);
    app.file.set(None);
}
