//! Sharing: the link, its QR code, and the embed builder.

use std::rc::Rc;
use std::sync::Arc;

use leptos::prelude::*;
use qrcodegen::{QrCode, QrCodeEcc, QrSegment};

use super::widgets::{
    Live, alert, block, button, checkbox, copy_button, fixed_choices, live, markup, modal, paragraph, select, text_box,
    when,
};
use crate::chart::escape;
use crate::description::{Input, Values};
use crate::study::Link;
use crate::web::address::{self, Doubt};
use crate::web::browser::{self, Debounce};
use crate::web::reactive::effect;
use crate::web::state::App;

/// Text to select and copy.
fn copyable(label: &'static str, rows: u8, content: Live<String>) -> AnyView {
    let select_all = |event: web_sys::FocusEvent| event_target::<web_sys::HtmlTextAreaElement>(&event).select();
    view! { <textarea readonly aria-label=label rows=rows spellcheck="false" prop:value=move || content() on:focus=select_all></textarea> }.into_any()
}

/// Dark on light in either theme, with the quiet border that scanners need.
fn qr_svg(address: &str) -> Option<String> {
    let code = QrCode::encode_segments(&[QrSegment::make_bytes(address.as_bytes())], QrCodeEcc::Low).ok()?;
    let cells = (0..code.size()).flat_map(|y| (0..code.size()).map(move |x| (x, y)));
    let path: String =
        cells.filter(|&(x, y)| code.get_module(x, y)).map(|(x, y)| format!("M{} {}h1v1h-1z", x + 4, y + 4)).collect();
    Some(format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="QR code of the link" viewBox="0 0 {0} {0}" shape-rendering="crispEdges"><path fill="#fff" d="M0 0h{0}v{0}H0z"/><path d="{path}"/></svg>"##,
        code.size() + 8,
    ))
}

/// `link`, at the address that other people should use.
fn shared_address(app: App, link: &Link) -> String {
    let lasting = address::lasting(&app.lasting_address.read()).and_then(Result::ok);
    format!("{}#/{link}", lasting.unwrap_or_else(|| address::own().0))
}

/// Says whether the link will open for others, and takes the address at which it would.
fn address_part(app: App) -> AnyView {
    let given = move || address::lasting(&app.lasting_address.read());
    let doubt = address::own().1;
    let claim = live(move || {
        Some(match (given(), doubt) {
            (Some(Err(message)), _) => alert(message, None),
            (Some(Ok(_)), _) => {
                paragraph("help", "This link opens exactly this view, if Headroom is at the address that you gave.")
            }
            (None, Some(Doubt::Query)) => paragraph("note warning", Doubt::Query.warning()),
            (None, Some(Doubt::Local)) => paragraph("help", Doubt::Local.warning()),
            (None, None) => paragraph("help", "This link opens exactly this view, for anyone who can reach this site."),
        })
    });
    let field = text_box(
        "Lasting address",
        Arc::new(move || app.lasting_address.get()),
        Rc::new(move |text| app.lasting_address.set(text)),
    );
    let is_open = doubt == Some(Doubt::Query) || untrack(given).is_some();
    view! { {claim} <details open=is_open><summary>"Use another address"</summary>{field}</details> }.into_any()
}

fn link_part(app: App) -> AnyView {
    let address = move || shared_address(app, &app.shareable());
    let save =
        move || _ = qr_svg(&address()).map(|svg| browser::download_text("headroom-link.svg", "image/svg+xml", &svg));
    let words = vec![
        address_part(app),
        when(
            move || app.has_file(),
            || {
                paragraph(
                    "note warning",
                    "Your trace is not in the link. It carries the fitted values instead, and says so.",
                )
            },
        ),
        copyable("Link", 3, Arc::new(address)),
        block(
            "actions",
            vec![copy_button(app, "Copy link", "primary", Arc::new(address)), button("Save the QR code", "", save)],
        ),
    ];
    let code = live(move || {
        Some(
            qr_svg(&address())
                .map_or_else(|| paragraph("help", "The link is too long for a QR code."), |svg| markup("qr", svg)),
        )
    });
    block("share-link", vec![block("stack", words), code])
}

fn embed_part(app: App) -> AnyView {
    let title = RwSignal::new(app.view().title.unwrap_or_default());
    let theme = RwSignal::new(String::new());
    let values = app.values();
    let inputs: Vec<_> = values.iter().flat_map(Values::applying_inputs).collect();
    let names: Vec<&str> = inputs.iter().map(|input| input.name).collect();
    let open =
        RwSignal::new(inputs.iter().filter(|input| input.fold.is_empty()).map(|input| input.name).collect::<Vec<_>>());
    let link = Memo::new(move |_| {
        let mut link = app.shareable();
        let shown = names.iter().copied().filter(|name| open.read().contains(name)).collect::<Vec<_>>().join(",");
        link.set("embed", Some("1"));
        link.set("show", Some(&shown));
        [("title", title), ("theme", theme)]
            .into_iter()
            .for_each(|(key, text)| link.set(key, Some(text.read().as_str()).filter(|text| !text.is_empty())));
        link
    });
    let name = move || {
        Some(title.get())
            .filter(|title| !title.is_empty())
            .or(app.calculator.get().map(|calculator| calculator.title.into()))
            .unwrap_or_default()
    };
    let snippet = move || {
        format!(
            r#"<iframe src="{}" title="{}" width="100%" height="600" allow="clipboard-write"></iframe>"#,
            escape(&shared_address(app, &link.read())),
            escape(&name())
        )
    };

    // The preview's location is replaced, since setting its `src` would add to the history. The
    // query keeps a browser from refusing it as a page that frames itself.
    let preview = NodeRef::<leptos::html::Iframe>::new();
    let typing = Debounce::default();
    effect(move || {
        let address = browser::address_of(&link.read().to_string());
        let address =
            address.replacen('#', if address.find('?') < address.find('#') { "&preview#" } else { "?preview#" }, 1);
        if let Some(frame) = preview.get().and_then(|frame| frame.content_window()) {
            typing.run(150, move || drop(frame.location().replace(&address)));
        }
    });
    let toggle = |input: &&'static Input| {
        let name = input.name;
        let change =
            move |on: bool| open.update(|open| if on { open.push(name) } else { open.retain(|other| *other != name) });
        checkbox(input.label, Arc::new(move || open.read().contains(&name)), Rc::new(change))
    };
    let themes = fixed_choices(&[("", "As the reader’s system"), ("light", "Light"), ("dark", "Dark")]);
    block("stack", vec![
        view! { <h3>"Embed in a course page"</h3> }.into_any(),
        block("controls", vec![
            text_box("Title", Arc::new(move || title.get()), Rc::new(move |text| title.set(text))),
            select("Theme", themes, Arc::new(move || theme.get()), Rc::new(move |choice| theme.set(choice))),
        ]),
        view! { <fieldset><legend>"Students may change"</legend>{inputs.iter().map(toggle).collect::<Vec<_>>()}</fieldset> }.into_any(),
        copyable("Embed code", 3, Arc::new(snippet)),
        block("actions", vec![copy_button(app, "Copy embed code", "primary", Arc::new(snippet))]),
        view! { <iframe title="Preview of the embed" node_ref=preview></iframe> }.into_any(),
    ])
}

pub fn dialog(app: App, open: RwSignal<bool>) -> AnyView {
    modal(
        "Share",
        Arc::new(move || open.get()),
        Arc::new(move || open.set(false)),
        Arc::new(move || block("stack", vec![link_part(app), embed_part(app)])),
    )
}

/// Shows text that the clipboard refused.
pub fn manual_copy(app: App) -> AnyView {
    let content = move || {
        block(
            "stack",
            vec![
                paragraph("help", "The clipboard is not available here. Select the text and copy it."),
                copyable("Text to copy", 10, Arc::new(move || app.uncopied.get().unwrap_or_default())),
            ],
        )
    };
    modal(
        "Copy as text",
        Arc::new(move || app.uncopied.with(Option::is_some)),
        Arc::new(move || app.uncopied.set(None)),
        Arc::new(content),
    )
}
