//! Painting a plot, once a frame at most.

use std::sync::Arc;

use leptos::html;
use leptos::prelude::*;
use plotters_canvas::CanvasBackend;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use super::Plot;
use crate::app::reactive::effect;
use crate::app::signal::memo;
use crate::chart::Viewport;
use crate::chart::damage::changed_area;
use crate::chart::paint::{GRID, Palette, paint};
use crate::chart::scene::{Rect, Shape};

/// How much larger a projector's type and lines are, where there is room.
const MAGNIFY: f64 = 1.6;

pub fn keep_painted(plot: Plot, node: NodeRef<html::Canvas>) {
    let (store, is_due) = (plot.store, StoredValue::new(false));
    let painted = StoredValue::new(None);
    let is_held = memo(move || store.sliding.get() || store.page.pressed.get());
    effect(move || {
        let is_ready =
            plot.chart().is_some() && plot.area.size.get().0 > 0.0 && !plot.area.is_idle.get();
        // Each of these calls for a repaint too.
        _ = (
            plot.zoom.read(),
            store.page.palette.read(),
            store.page.large.read(),
            is_held.read(),
        );
        if is_ready && !is_due.get_value() {
            is_due.set_value(true);
            request_animation_frame(move || {
                if is_due.try_set_value(false).is_none() {
                    let before = painted.try_update_value(Option::take).flatten();
                    painted.set_value(untrack(|| repaint(plot, node, is_held.get(), before)));
                }
            });
        }
    });
}

/// What a canvas shows, and what it was painted with: its size, the pixel ratio and the colours.
type Painted = (Vec<Shape>, ((f64, f64), f64, Arc<Palette>));

fn repaint(
    plot: Plot,
    node: NodeRef<html::Canvas>,
    is_held: bool,
    before: Option<Painted>,
) -> Option<Painted> {
    let (chart, canvas, (width, height)) = (plot.chart()?, node.get()?, plot.area.size.get());
    let view = Viewport {
        magnify: if plot.store.page.large.get() {
            (height / 240.0).min(width / 450.0).clamp(1.0, MAGNIFY)
        } else {
            1.0
        },
        pixel_ratio: window().device_pixel_ratio(),
        zoom: plot.zoom.get(),
        held: plot.frame.get().filter(|_| is_held),
        ..Viewport::new(width, height)
    };
    let (scene, setting) = (
        chart.layout(&view),
        (
            (width, height),
            view.pixel_ratio,
            plot.store.page.palette.read(),
        ),
    );
    // Text widths are estimates, and a browser may drop a canvas's pixels. So a drag ends with a whole painting.
    let before = before.filter(|before| is_held && before.1 == setting);
    draw(
        &canvas,
        setting.0,
        setting.1,
        &scene.shapes,
        &setting.2,
        before.as_ref().map(|before| &before.0[..]),
    );
    plot.frame.change(Some(scene.frame));
    Some((scene.shapes, setting))
}

/// Given the shapes that the canvas shows now, it paints only where they differ.
pub fn draw(
    canvas: &HtmlCanvasElement,
    (width, height): (f64, f64),
    ratio: f64,
    shapes: &[Shape],
    palette: &Palette,
    before: Option<&[Shape]>,
) -> Option<()> {
    let area = match before {
        Some(before) => changed_area(before, shapes)?,
        None => {
            let pixels = (
                (width * ratio).round() as u32,
                (height * ratio).round() as u32,
            );
            if (canvas.width(), canvas.height()) != pixels {
                canvas.set_width(pixels.0);
                canvas.set_height(pixels.1);
            }
            Rect {
                left: 0.0,
                top: 0.0,
                right: width,
                bottom: height,
            }
        }
    }
    .snapped(ratio);
    let context: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.unchecked_into();
    let mut backend = CanvasBackend::with_canvas_object(canvas.clone())?;
    context.save();
    // plotters draws on whole numbers, so it is given a finer grid than the bitmap's.
    _ = context.scale(ratio / GRID, ratio / GRID);
    let [x, y, across, down] = [
        area.left,
        area.top,
        area.right - area.left,
        area.bottom - area.top,
    ]
    .map(|v| v * GRID);
    context.begin_path();
    context.rect(x, y, across, down);
    context.clip();
    context.clear_rect(x, y, across, down);
    context.set_line_join("bevel");
    paint(
        &mut backend,
        shapes.iter().filter(|shape| shape.reach().overlaps(&area)),
        palette,
        1.0,
    );
    context.restore();
    Some(())
}
