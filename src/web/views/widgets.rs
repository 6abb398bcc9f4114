//! Controls that several views use.
//!
//! Each takes boxed or erased arguments, so that its code is in the download only once.

use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::study::Link;
use crate::web::browser;
use crate::web::reactive::effect;
use crate::web::state::{App, Cause};

/// A value that is read anew whenever what it depends on changes.
pub type Live<T> = Arc<dyn Fn() -> T + Send + Sync>;

/// Text that follows `source`.
pub fn text(source: impl Fn() -> String + Send + Sync + 'static) -> AnyView {
    fn erased(source: Live<String>) -> AnyView {
        (move || source()).into_any()
    }
    erased(Arc::new(source))
}

/// A view that is built anew whenever what it reads changes.
pub fn live(build: impl Fn() -> Option<AnyView> + Send + Sync + 'static) -> AnyView {
    fn erased(build: Live<Option<AnyView>>) -> AnyView {
        (move || build()).into_any()
    }
    erased(Arc::new(build))
}

/// A view that exists while `condition` holds, and is left alone while it keeps holding.
pub fn when(
    condition: impl Fn() -> bool + Send + Sync + 'static,
    build: impl Fn() -> AnyView + Send + Sync + 'static,
) -> AnyView {
    fn erased(condition: Live<bool>, build: Live<AnyView>) -> AnyView {
        let holds = Memo::new(move |_| condition());
        live(move || holds.get().then(|| untrack(&*build)))
    }
    erased(Arc::new(condition), Arc::new(build))
}

/// A `<div>` of this class.
pub fn block(class: &'static str, children: Vec<AnyView>) -> AnyView {
    view! { <div class=class>{children}</div> }.into_any()
}

/// A `<p>` of this class.
pub fn paragraph(class: &'static str, content: impl IntoAny) -> AnyView {
    fn erased(class: &'static str, content: AnyView) -> AnyView {
        view! { <p class=class>{content}</p> }.into_any()
    }
    erased(class, content.into_any())
}

/// A `<section>` with a heading.
pub fn section(class: &'static str, heading: &'static str, children: Vec<AnyView>) -> AnyView {
    view! { <section class=class><h2>{heading}</h2>{children}</section> }.into_any()
}

/// Markup that this program wrote, with all outside text in it escaped.
pub fn markup(class: &'static str, html: String) -> AnyView {
    view! { <span class=class inner_html=html></span> }.into_any()
}

pub fn alert(message: String, action: Option<AnyView>) -> AnyView {
    view! { <div class="alert"><p role="alert">{message}</p>{action}</div> }.into_any()
}

pub fn button(label: impl IntoAny, class: &'static str, action: impl Fn() + 'static) -> AnyView {
    fn erased(label: AnyView, class: &'static str, action: Box<dyn Fn()>) -> AnyView {
        view! { <button type="button" class=class on:click=move |_| action()>{label}</button> }.into_any()
    }
    erased(label.into_any(), class, Box::new(action))
}

/// A button that copies text. Where the clipboard is denied, the text is shown for copying by hand.
pub fn copy_button(app: App, label: &'static str, class: &'static str, source: Live<String>) -> AnyView {
    let copied = RwSignal::new(false);
    let label =
        view! { <span aria-live="polite">{text(move || if copied.get() { "Copied" } else { label }.into())}</span> };
    button(label, class, move || {
        let content = source();
        spawn_local(async move {
            if browser::copy(&content).await {
                copied.try_set(true);
                set_timeout(move || _ = copied.try_set(false), Duration::from_secs(2));
            } else {
                app.uncopied.set(Some(content));
            }
        });
    })
}

/// A link within the page. It is followed without the browser's help, which in a frame would add
/// to the host's history.
pub fn link_to(app: App, link: &str, class: &'static str, content: AnyView) -> AnyView {
    let target = Link::parse(link);
    let follow = move |event: web_sys::MouseEvent| {
        if !(event.ctrl_key() || event.meta_key() || event.shift_key()) {
            event.prevent_default();
            app.open(app.in_same_frame(target.clone()), Cause::Navigation);
            if browser::parent().is_none() {
                window().scroll_to_with_x_and_y(0.0, 0.0);
            }
        }
    };
    view! { <a class=class href=format!("#/{link}") on:click=follow>{content}</a> }.into_any()
}

/// (value, label) pairs.
pub type Choices = Vec<(String, String)>;

pub fn fixed_choices(pairs: &[(&str, &str)]) -> Choices {
    pairs.iter().map(|&(value, label)| (value.into(), label.into())).collect()
}

/// The options of a `<select>`, with the one whose value is `chosen` selected.
pub fn options(choices: Choices, chosen: Live<String>) -> Vec<AnyView> {
    let option = |(value, label): (String, String)| {
        let chosen = chosen.clone();
        let own = value.clone();
        view! { <option value=value prop:selected=move || chosen() == own>{label}</option> }.into_any()
    };
    choices.into_iter().map(option).collect()
}

pub fn select(label: &'static str, choices: Choices, chosen: Live<String>, choose: Rc<dyn Fn(String)>) -> AnyView {
    view! {
        <label class="control">
            <span>{label}</span>
            <select on:change=move |event| choose(event_target_value(&event))>{options(choices, chosen)}</select>
        </label>
    }
    .into_any()
}

/// A text box. While it has the focus it keeps what was typed, whatever form the link gives that.
pub fn text_box(label: &'static str, content: Live<String>, change: Rc<dyn Fn(String)>) -> AnyView {
    let node = NodeRef::<leptos::html::Input>::new();
    effect(move || {
        let content = content();
        if let Some(input) = node.get().filter(|input| document().active_element().as_ref() != Some(input)) {
            input.set_value(&content);
        }
    });
    view! {
        <label class="control">
            <span>{label}</span>
            <input type="text" node_ref=node autocomplete="off" spellcheck="false" on:input=move |event| change(event_target_value(&event)) />
        </label>
    }
    .into_any()
}

pub fn checkbox(label: &'static str, checked: Live<bool>, change: Rc<dyn Fn(bool)>) -> AnyView {
    view! {
        <label class="check">
            <input type="checkbox" prop:checked=move || checked() on:change=move |event| change(event_target_checked(&event)) />
            {label}
        </label>
    }
    .into_any()
}

/// A modal dialog, whose content exists only while it is open.
pub fn modal(heading: &'static str, is_open: Live<bool>, close: Live<()>, content: Live<AnyView>) -> AnyView {
    when(
        move || is_open(),
        move || {
            let node = NodeRef::<leptos::html::Dialog>::new();
            let close = close.clone();
            effect(move || drop(node.get().map(|dialog| dialog.show_modal())));
            view! {
                <dialog node_ref=node aria-label=heading on:close=move |_| close()>
                    <div class="dialog-head">
                        <h2>{heading}</h2>
                        {button("Close", "quiet", move || _ = node.get_untracked().map(|dialog| dialog.close()))}
                    </div>
                    {content()}
                </dialog>
            }
            .into_any()
        },
    )
}
