//! Drawing a rule by dragging the points of its curve.

use leptos::ev;
use leptos::prelude::*;

use crate::app::controls::knobs::rule_knobs;
use crate::app::controls::{button, disclosure, group, hint};
use crate::app::plot::Plot;
use crate::app::reactive::{fresh_id, keyed};
use crate::app::signal::{Var, memo};
use crate::app::store::Store;
use crate::rule::design::MAX_POINTS;
use crate::words::exact;

pub fn handles(store: Store, plot: Plot) -> AnyView {
    let points = memo(move || {
        store
            .rule
            .read()
            .points()
            .filter(|points| points.len() <= 3 * MAX_POINTS)
            .unwrap_or_default()
    });
    let handle = move |index: usize| {
        let (id, held) = (fresh_id(), Var::new(None));
        let point = move || points.read().get(index).copied().unwrap_or_default();
        let move_point = move |index, to| {
            _ = store.slide(id, || {
                store.set_rule(store.rule.peek().with_point(index, to))
            })
        };
        let move_to = move |to| move_point(index, to);
        let press = move |event: ev::PointerEvent| {
            _ = event_target::<web_sys::Element>(&event).set_pointer_capture(event.pointer_id());
            // Handles may overlap, so the one on top need not be the one that was meant.
            held.set(
                plot.place_of(&event)
                    .zip(plot.frame.peek())
                    .and_then(|(place, frame)| frame.nearest(&points.peek(), place)),
            );
            store.press();
        };
        let drag = move |event: ev::PointerEvent| {
            if let (Some(index), Some((x, y)), Some(frame)) =
                (held.peek(), plot.place_of(&event), plot.frame.peek())
            {
                let (across, up) = (&frame.x, &frame.ys[0]);
                // Short of the edges, or the axes would grow away from the pointer.
                move_point(
                    index,
                    (
                        across.value(x).min(0.9 * across.high - 1.0),
                        up.value(y).clamp(0.98 * up.low, 0.98 * up.high),
                    ),
                );
            }
        };
        let key = move |event: ev::KeyboardEvent| {
            let ((lag, weight), pace) = (untrack(point), if event.shift_key() { 5.0 } else { 1.0 });
            let rise = pace
                * plot
                    .frame
                    .peek()
                    .map_or(0.05, |frame| frame.ys[0].high / 30.0);
            match event.key().as_str() {
                "ArrowLeft" => move_to((lag - pace, weight)),
                "ArrowRight" => move_to((lag + pace, weight)),
                "ArrowUp" => move_to((lag, weight + rise)),
                "ArrowDown" => move_to((lag, weight - rise)),
                _ => return,
            }
            event.prevent_default();
        };
        let place = move || {
            plot.frame.get().map_or((0.0, 0.0), |frame| {
                (frame.x.pixel(point().0), frame.ys[0].pixel(point().1))
            })
        };
        view! {
            <div
                class="handle"
                tabindex="0"
                role="slider"
                aria-label=format!("Point {}", index + 1)
                aria-valuenow=move || exact(point().1)
                aria-valuetext=move || format!("lag {}, weight {}", point().0, exact(point().1))
                style:left=move || format!("{}px", place().0)
                style:top=move || format!("{}px", place().1)
                on:pointerdown=press
                on:pointermove=drag
                on:lostpointercapture=move |_| held.set(None)
                on:keydown=key
            ></div>
        }
        .into_any()
    };
    keyed(move || vec![String::new(); points.read().len()], handle)
}

pub fn point_controls(store: Store) -> AnyView {
    let change = move |more: bool| {
        let rule = store.rule.get();
        if !more
            || rule
                .points()
                .is_some_and(|points| points.len() < MAX_POINTS)
        {
            _ = store.set_rule(rule.with_more_points(more));
        }
    };
    view! {
        {hint(|| "Drag the points, or move the focused one with the arrow keys.".into())}
        {group("row", "Points", vec![button("Add a point", move || change(true)), button("Remove a point", move || change(false))])}
        {disclosure("The points as sliders", false, move || rule_knobs(store))}
    }
    .into_any()
}
