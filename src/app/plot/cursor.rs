//! Reading values by pointer, touch or keyboard, and zooming. None of it repaints the canvas but a zoom.

use leptos::ev;
use leptos::prelude::*;

use super::Plot;
use crate::app::reactive::{live, text, when};
use crate::app::signal::{Var, memo};
use crate::chart::table::Reading;

/// A drag shorter than this, in pixels, is a click.
const LEAST_DRAG: f64 = 8.0;

impl Plot {
    /// A pointer's place on the canvas.
    pub fn place_of(self, event: &ev::MouseEvent) -> Option<(f64, f64)> {
        let area = self.area.node.get_untracked()?.get_bounding_client_rect();
        Some((
            f64::from(event.client_x()) - area.left(),
            f64::from(event.client_y()) - area.top(),
        ))
    }

    pub(super) fn can_zoom(self) -> bool {
        self.outline.read().can_zoom
    }

    pub(super) fn zoom_by(self, factor: f64, shift: f64) {
        if let Some(frame) = self.frame.peek().filter(|_| untrack(|| self.can_zoom())) {
            self.zoom.set(Some(frame.moved(factor, shift)));
        }
    }

    fn cell_at(self, (x, y): (f64, f64)) -> Option<(usize, usize)> {
        let (frame, chart) = (self.frame.get()?, self.chart()?);
        let row = chart.rows().map_or(0, |rows| {
            (frame.ys[0].value(y).round() as usize).min(rows.saturating_sub(1))
        });
        Some((frame.position(x).max(chart.x.extent.0), row))
    }

    /// The cell after a key, or `None` if the key is not ours.
    fn after_key(
        self,
        event: &ev::KeyboardEvent,
        cell: Option<(usize, usize)>,
    ) -> Option<(usize, usize)> {
        let (frame, chart) = (self.frame.get()?, self.chart()?);
        let (range, rows) = (chart.within(frame.x.positions()), chart.rows());
        let step = if event.shift_key() {
            (range.len() / 20).max(1)
        } else {
            1
        };
        let (column, row) = cell.unwrap_or((range.start, 0));
        let moved = match event.key().as_str() {
            _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return None,
            "ArrowRight" => (column + step * usize::from(cell.is_some()), row),
            "ArrowLeft" => (column.saturating_sub(step), row),
            "ArrowUp" => (column, (row + 1).min(rows? - 1)),
            "ArrowDown" if rows.is_some() => (column, row.saturating_sub(1)),
            "Home" => (range.start, row),
            "End" => (range.end, row),
            "Enter" | " " => self
                .on_pick
                .map(|pick| pick.run((column, row)))
                .map(|()| (column, row))?,
            key @ ("+" | "=" | "-") if self.can_zoom() => {
                self.zoom_by(if key == "-" { 2.0 } else { 0.5 }, 0.0);
                (column, row)
            }
            _ => return None,
        };
        Some((
            moved.0.min(range.end.saturating_sub(1)).max(range.start),
            moved.1,
        ))
    }
}

pub fn surface(plot: Plot, canvas: AnyView) -> AnyView {
    let (cell, drag, said) = (
        Var::new(None),
        Var::new(None::<(f64, f64)>),
        Var::new(String::new()),
    );
    let reading = memo(move || {
        cell.get()
            .and_then(|(column, row)| Some(plot.chart()?.read(column, row)))
    });
    let follow = move |event: ev::PointerEvent| {
        let Some(place) = plot.place_of(&event) else {
            return;
        };
        cell.set(untrack(|| plot.cell_at(place)));
        drag.change(drag.peek().map(|(from, _)| (from, place.0)));
    };
    let press = move |event: ev::PointerEvent| {
        if event.pointer_type() == "mouse" && event.button() == 0 && untrack(|| plot.can_zoom()) {
            drag.set(plot.place_of(&event).map(|(x, _)| (x, x)));
            _ = event_target::<web_sys::Element>(&event).set_pointer_capture(event.pointer_id());
        }
        follow(event);
    };
    let release = move |_| {
        if let (Some((from, to)), Some(frame)) = (drag.peek(), plot.frame.peek())
            && (to - from).abs() > LEAST_DRAG
        {
            plot.zoom.set(Some((
                frame.x.value(from.min(to)),
                frame.x.value(from.max(to)),
            )));
        }
        drag.set(None);
    };
    let key = move |event: ev::KeyboardEvent| {
        untrack(|| {
            if event.key() == "Escape" {
                cell.set(None);
            }
            let Some(next) = plot.after_key(&event, cell.get()) else {
                return;
            };
            event.prevent_default();
            cell.set(Some(next));
            let spoken = |(heading, values): (String, Vec<Reading>)| {
                values.iter().fold(heading, |text, value| {
                    format!("{text}; {} {}", value.name, value.text)
                })
            };
            said.set(reading.get().map(spoken).unwrap_or_default());
        });
    };
    let pick = move |event: ev::MouseEvent| {
        _ = plot
            .on_pick
            .zip(untrack(|| plot.cell_at(plot.place_of(&event)?)))
            .map(|(pick, cell)| pick.run(cell))
    };
    // A finger that lifts leaves its read-out to be read.
    let leave = move |event: ev::PointerEvent| {
        _ = (event.pointer_type() == "mouse").then(|| cell.set(None))
    };

    let pixel = move || {
        cell.get()
            .zip(plot.frame.get())
            .map_or(0.0, |((column, _), frame)| {
                frame
                    .x
                    .pixel(column as f64)
                    .clamp(frame.x.pixels.0, frame.x.pixels.1)
            })
    };
    let readout = move || {
        let row = |value: Reading| {
            view! { <div><i class=format!("key block ink-{}", value.ink.variable())></i><span>{value.name}</span><b>{value.text}</b></div> }.into_any()
        };
        let content = live(move || {
            let (heading, values) = reading.get().unwrap_or_default();
            view! { <strong>{heading}</strong>{values.into_iter().map(row).collect_view()} }
                .into_any()
        });
        view! {
            <div class="cursor" style:left=move || format!("{}px", pixel())></div>
            <div class="readout" class:left={move || pixel() > plot.area.size.get().0 / 2.0} aria-hidden="true">{content}</div>
        }
        .into_any()
    };
    let selection = move || {
        let span = move || {
            drag.get()
                .map_or((0.0, 0.0), |(from, to)| (from.min(to), (to - from).abs()))
        };
        view! { <div class="selection" style:left=move || format!("{}px", span().0) style:width=move || format!("{}px", span().1)></div> }.into_any()
    };
    view! {
        <div
            class="surface"
            class:pick=plot.on_pick.is_some()
            tabindex="0"
            role="application"
            aria-roledescription="chart"
            aria-label=move || format!("{}. Arrow keys read out values.", plot.title())
            on:pointermove=follow
            on:pointerdown=press
            on:pointerup=release
            on:pointerleave=leave
            on:click=pick
            on:dblclick=move |_| plot.zoom.set(None)
            on:keydown=key
            on:blur=move |_| cell.set(None)
        >
            {canvas}
            {when(move || reading.read().is_some(), readout)}
            {when(move || drag.read().is_some(), selection)}
            <span class="unseen" aria-live="polite">{text(move || said.get())}</span>
        </div>
    }
    .into_any()
}
