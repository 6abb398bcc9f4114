//! A chart on the page: its canvas, legend, read-out, table and downloads.

use std::sync::Arc;

use leptos::prelude::*;
use web_sys::{KeyboardEvent, MouseEvent};

use super::canvas;
use super::widgets::{block, button, copy_button, live, text, when};
use crate::chart::{self, Caption, Layout, html, palette};
use crate::description::{Figure, Series, format};
use crate::study::export::table::Table;
use crate::web::browser;
use crate::web::reactive::effect;
use crate::web::state::App;

/// A figure as it is laid out, with the rows that the read-out steps through.
#[derive(Clone, Copy)]
struct Plot {
    figure: Memo<Figure>,
    layout: Memo<Layout>,
    table: Memo<Table>,
    cursor: RwSignal<Option<usize>>,
}

impl Plot {
    /// Where a row lies: only a map's rows have a height.
    fn position(&self, row: usize) -> Option<(f64, Option<f64>)> {
        let table = self.table.read();
        let layout = self.layout.read();
        let cells = table.rows.get(row)?;
        let y = cells.get(1).and_then(|cell| cell.number()).filter(|_| self.figure.read().heat.is_some());
        Some((layout.x.pixel(cells[0].number()?), y.map(|y| layout.y.pixel(y))))
    }

    fn nearest(&self, (x, y): (f64, f64), allowed: &dyn Fn(f64) -> bool) -> Option<usize> {
        let places = (0..self.table.read().rows.len())
            .filter_map(|row| Some((row, self.position(row)?)))
            .filter(|(_, at)| allowed(at.0));
        places
            .map(|(row, at)| (row, (at.0 - x).hypot(at.1.unwrap_or(y) - y)))
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|best| best.0)
    }

    /// The row that a key moves the cursor to.
    fn step(&self, key: &str) -> Option<usize> {
        let last = self.table.read().rows.len().checked_sub(1)?;
        let current = self.figure.read().current.map_or(0.0, |current| self.layout.read().x.pixel(current));
        let Some(row) = self.cursor.get() else {
            return self
                .nearest((current, self.layout.read().plot.bottom), &|_| true)
                .filter(|_| key.starts_with("Arrow") || key == "Home" || key == "End");
        };
        let (x, y) = self.position(row).unwrap_or_default();
        match key {
            "ArrowRight" => self.nearest((x, y.unwrap_or(0.0)), &|other| other > x).or(Some(row)),
            "ArrowLeft" => self.nearest((x, y.unwrap_or(0.0)), &|other| other < x).or(Some(row)),
            "ArrowUp" if y.is_some() => Some((row + 1).min(last)),
            "ArrowDown" if y.is_some() => Some(row.saturating_sub(1)),
            "Home" => Some(0),
            "End" => Some(last),
            _ => None,
        }
    }

    /// Moves the inputs to the cursor, and to the curve nearest the height `y` if there is a family.
    fn choose(&self, app: App, y: Option<f64>) -> Option<()> {
        let figure = self.figure.get();
        let x = self.table.read().rows.get(self.cursor.get()?)?[0].number()?;
        let distance = |series: &Series| {
            let height = series.points.iter().find(|point| point.x == x)?.y?;
            Some(((self.layout.read().y.pixel(height) - y?).abs(), series.sets.clone()?))
        };
        let member = figure.series.iter().filter_map(distance).min_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1);
        let moves: Vec<_> = [(figure.input?, x)]
            .into_iter()
            .chain(member)
            .filter(|(name, _)| app.is_editable(name))
            .map(|(name, value)| (name, format::exact(value)))
            .collect();
        let mut changes: Vec<_> = moves.iter().map(|(name, value)| (name.as_str(), Some(value.as_str()))).collect();
        if moves.iter().any(|(name, _)| app.solves_for(name)) {
            changes.push(("solve", None));
        }
        (!changes.is_empty()).then(|| app.edit(&changes))
    }
}

pub fn chart(app: App, figure: Memo<Figure>, large: bool) -> AnyView {
    let frame = NodeRef::<leptos::html::Div>::new();
    let surface = NodeRef::<leptos::html::Canvas>::new();
    // Width, height and device pixels to a CSS pixel.
    let measures = RwSignal::new((0.0, 0.0, 1.0));
    let plot = Plot {
        figure,
        layout: Memo::new(move |_| Layout::new(&figure.read(), (measures.get().0, measures.get().1), None)),
        table: Memo::new(move |_| Table::of_figure(&figure.read())),
        cursor: RwSignal::new(None),
    };
    effect(move || {
        if let Some(element) = frame.get() {
            browser::on_resize(&element.clone(), move || {
                measures.try_set((
                    element.client_width().into(),
                    element.client_height().into(),
                    window().device_pixel_ratio().max(1.0),
                ));
            });
        }
    });
    let colours = move || {
        if app.dark.get() { &palette::DARK } else { &palette::LIGHT }
    };
    effect(move || {
        if let Some(surface) = surface.get().filter(|_| measures.get().0 > 0.0) {
            canvas::paint(&surface, &figure.read(), &plot.layout.read(), colours(), measures.get().2);
        }
    });

    let point = move |event: &MouseEvent| {
        let at = (f64::from(event.offset_x()), f64::from(event.offset_y()));
        plot.cursor.set(plot.nearest(at, &|_| true));
        at
    };
    let press = move |event: KeyboardEvent| {
        if let Some(row) = plot.step(&event.key()) {
            event.prevent_default();
            plot.cursor.set(Some(row));
        } else if event.key() == "Enter" {
            plot.choose(app, None);
        } else if event.key() == "Escape" {
            plot.cursor.set(None);
        }
    };
    let moves = move || figure.read().input.as_ref().is_some_and(|input| app.is_editable(input));
    let hint = move || {
        format!(
            "{}. Arrow keys read the values{}.",
            figure.read().title,
            if moves() { ", and Enter moves the inputs there" } else { "" }
        )
    };
    view! {
        <figure class=if large { "chart large" } else { "chart" }>
            <figcaption>{text(move || figure.read().title.clone())}</figcaption>
            <div
                class=move || if moves() { "plot movable" } else { "plot" } node_ref=frame tabindex="0" role="group" aria-label=hint
                on:pointermove=move |event| _ = point(&event) on:click=move |event| _ = plot.choose(app, Some(point(&event).1))
                on:mouseleave=move |_| plot.cursor.set(None) on:blur=move |_| plot.cursor.set(None) on:keydown=press
            >
                <canvas node_ref=surface role="img" aria-label=move || chart::summary(&figure.read())></canvas>
                <div aria-live="polite">{live(move || readout(plot))}</div>
            </div>
            <ul class="legend" inner_html=move || html::legend(&figure.read(), colours())></ul>
            {data(app, plot)}
        </figure>
    }
    .into_any()
}

fn readout(plot: Plot) -> Option<AnyView> {
    let row = plot.cursor.get()?;
    let layout = plot.layout.read();
    let (x, y) = plot.position(row)?;
    let (top, height) = y.map_or((layout.plot.top, layout.plot.bottom - layout.plot.top), |y| (y - 5.0, 10.0));
    let side = if x > 0.5 * layout.width { "cursor leftwards" } else { "cursor" };
    let room = x.max(layout.width - x) - 12.0;
    let lines = html::readout(&plot.table.read(), row);
    Some(
        view! {
            <div class=side style:left=format!("{x}px") style:top=format!("{top}px") style:height=format!("{height}px")>
                <dl class="readout" style:max-width=format!("{room}px") inner_html=lines></dl>
            </div>
        }
        .into_any(),
    )
}

/// The chart's data as a table, and the chart as a file.
fn data(app: App, Plot { figure, table, .. }: Plot) -> AnyView {
    let tabulated = RwSignal::new(false);
    let name = move |extension: &str| {
        format!("{}-chart.{extension}", app.calculator.get().map_or("headroom", |calculator| calculator.id))
    };
    let caption = move || app.report().map(|report| Caption::of(&report));
    let png = move || _ = caption().map(|caption| canvas::download_png(name("png"), &figure.read(), &caption));
    let svg = move || {
        _ = caption().map(|caption| {
            browser::download_text(&name("svg"), "image/svg+xml", &chart::svg(&[figure.get()], &caption))
        })
    };
    let buttons = vec![
        view! { <button type="button" class="quiet" aria-expanded=move || tabulated.get().to_string() on:click=move |_| tabulated.update(|shown| *shown = !*shown)>"Table"</button> }.into_any(),
        button("PNG", "quiet", png),
        button("SVG", "quiet", svg),
        button("CSV", "quiet", move || browser::download_csv(&name("csv"), &table.read().csv())),
        copy_button(app, "Copy data", "quiet", Arc::new(move || table.read().csv())),
    ];
    let rows = move || {
        view! { <div class="data" tabindex="0" role="group" aria-label="The chart’s data" inner_html=move || html::table(&table.read())></div> }.into_any()
    };
    block("chart-foot", vec![block("actions", buttons), when(move || tabulated.get(), rows)])
}
