//! A plot's zoom buttons, its table and its downloads.

use std::ops::Range;

use leptos::prelude::*;
use wasm_bindgen::JsCast;

use super::canvas::Picture;
use super::{PlotState, use_plot};
use crate::app::browser;
use crate::app::controls::Dialog;
use crate::app::parts::DataTable;
use crate::app::state::use_page;
use crate::chart::paint::Palette;
use crate::chart::sheet::Sheet;
use crate::words::count;

/// Rows of the table that are shown at once.
const PAGE: usize = 100;

#[derive(Clone, Copy)]
enum Format {
    Png,
    Svg,
    Csv,
}

#[component]
pub fn Tools() -> impl IntoView {
    let plot = use_plot();
    let zoom = move |label: &'static str, name: &'static str, factor: f64, shift: f64| {
        view! {
            <button title=name aria-label=name on:click=move |_| plot.zoom_by(factor, shift)>
                {label}
            </button>
        }
    };
    view! {
        <div class="row tools">
            <Show when=move || plot.can_zoom()>
                <div class="row" role="group" aria-label="Zoom">
                    {zoom("‹", "Earlier", 1.0, -0.5)}
                    {zoom("−", "Zoom out", 2.0, 0.0)}
                    {zoom("+", "Zoom in", 0.5, 0.0)}
                    {zoom("›", "Later", 1.0, 0.5)}
                </div>
            </Show>
            <Dialog label="Data" title="Download or read the numbers">
                <Downloads />
                <Numbers />
            </Dialog>
        </div>
    }
}

#[component]
fn Downloads() -> impl IntoView {
    let plot = use_plot();
    let palette = use_page().palette;
    let save = move |format: Format| _ = plot.download(format, palette.get());
    view! {
        <div class="row" role="group" aria-label="Download">
            <button on:click=move |_| save(Format::Png)>"Download PNG"</button>
            <button on:click=move |_| save(Format::Svg)>"Download SVG"</button>
            <button on:click=move |_| save(Format::Csv)>"Download CSV"</button>
        </div>
    }
}

/// The values in view, a page at a time.
#[component]
fn Numbers() -> impl IntoView {
    let plot = use_plot();
    let total = move || plot.in_view().len();
    let wanted_page = RwSignal::new(0_usize);
    // The chart may shrink while its table is open.
    let page = move || wanted_page.get().min(total().saturating_sub(1) / PAGE);
    let rows = move || page() * PAGE..total().min((page() + 1) * PAGE);
    let place = move || {
        let [first, last, total] = [rows().start + 1, rows().end, total()].map(count);
        format!("Rows {first} to {last} of {total}")
    };
    let table = move || {
        let start = plot.in_view().start;
        plot.with_chart(|chart| chart.table(start + rows().start..start + rows().end))
    };
    let has_pages = move || total() > PAGE;
    view! {
        <Show when=has_pages>
            <div class="row" role="group" aria-label="Pages">
                <button on:click=move |_| {
                    wanted_page.set(page().saturating_sub(1))
                }>"Previous rows"</button>
                <button on:click=move |_| wanted_page.set(page() + 1)>"Next rows"</button>
                <p class="hint">{place}</p>
            </div>
        </Show>
        <DataTable name="The chart's numbers" table />
    }
}

impl PlotState {
    fn in_view(self) -> Range<usize> {
        let positions = self.frame.get().map_or(0..0, |frame| frame.x.positions());
        self.with_chart(|chart| chart.within(positions))
    }

    fn download(self, format: Format, palette: Palette) -> Option<()> {
        let chart = self.chart.get()?;
        let sheet = || Sheet::new(&chart, self.zoom.get());
        let (extension, content) = match format {
            Format::Csv => ("csv", chart.csv(self.in_view()).into()),
            Format::Svg => ("svg", sheet().svg(&palette).into()),
            Format::Png => {
                let sheet = sheet();
                let picture = Picture {
                    width: sheet.width,
                    height: sheet.height,
                    pixel_ratio: 2.0,
                    palette,
                    shapes: sheet.shapes,
                };
                let canvas = document().create_element("canvas").ok()?.unchecked_into();
                picture.paint_whole(&canvas);
                ("png", canvas.into())
            }
        };
        let words = chart.title.split(|c: char| !c.is_ascii_alphanumeric());
        let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
        let name = words.join("-").to_ascii_lowercase();
        browser::download(&format!("trendlens-{name}.{extension}"), &content);
        Some(())
    }
}
