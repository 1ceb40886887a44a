//! A plot's zoom buttons, its table and its downloads.

use leptos::prelude::*;
use wasm_bindgen::JsCast;

use super::Plot;
use super::canvas::draw;
use crate::app::controls::{button, dialog, group, hint, named_button};
use crate::app::host;
use crate::app::reactive::when;
use crate::app::signal::Var;
use crate::app::views::parts::table;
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

pub fn tools(plot: Plot) -> AnyView {
    let zoom = move || {
        let step = |label, name: &str, factor, shift| {
            named_button(label, name, move || plot.zoom_by(factor, shift))
        };
        group(
            "row",
            "Zoom",
            vec![
                step("‹", "Earlier", 1.0, -0.5),
                step("−", "Zoom out", 2.0, 0.0),
                step("+", "Zoom in", 0.5, 0.0),
                step("›", "Later", 1.0, 0.5),
            ],
        )
    };
    view! { <div class="row tools">{when(move || plot.can_zoom(), zoom)}{dialog("Data", "Download or read the numbers", move |_| contents(plot))}</div> }.into_any()
}

fn contents(plot: Plot) -> AnyView {
    let range = move || {
        plot.frame
            .get()
            .zip(plot.chart())
            .map_or(0..0, |(frame, chart)| chart.within(frame.x.positions()))
    };
    let save = move |label: &'static str, format| {
        button(label, move || _ = download(plot, format, range()))
    };
    let offset = Var::new(0_usize);
    let page = move || {
        (range().start + offset.get()).min(range().end)
            ..(range().start + offset.get() + PAGE).min(range().end)
    };
    let pages = move || {
        let turn = move |forward: bool| {
            offset.set(if forward {
                (offset.get() + PAGE).min((range().len() - 1) / PAGE * PAGE)
            } else {
                offset.get().saturating_sub(PAGE)
            })
        };
        let place = hint(move || {
            format!(
                "Rows {} to {} of {}",
                count(offset.get() + 1),
                count(offset.get() + page().len()),
                count(range().len())
            )
        });
        group(
            "row",
            "Pages",
            vec![
                button("Previous rows", move || turn(false)),
                button("Next rows", move || turn(true)),
                place,
            ],
        )
    };
    view! {
        {group("row", "Download", vec![save("Download PNG", Format::Png), save("Download SVG", Format::Svg), save("Download CSV", Format::Csv)])}
        {when(move || range().len() > PAGE, pages)}
        {table("The chart's numbers", move || plot.chart().map(|chart| chart.table(page())).unwrap_or_default())}
    }
    .into_any()
}

fn download(plot: Plot, format: Format, range: std::ops::Range<usize>) -> Option<()> {
    let (chart, palette) = (plot.chart()?, plot.store.page.palette.get());
    let words: Vec<&str> = chart
        .title
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    let sheet = || Sheet::new(&chart, plot.zoom.get());
    let (extension, content) = match format {
        Format::Csv => ("csv", chart.csv(range).into()),
        Format::Svg => ("svg", sheet().svg(&palette).into()),
        Format::Png => {
            let (canvas, sheet) = (
                document().create_element("canvas").ok()?.unchecked_into(),
                sheet(),
            );
            draw(
                &canvas,
                (sheet.width, sheet.height),
                2.0,
                &sheet.shapes,
                &palette,
                None,
            )?;
            ("png", canvas.into())
        }
    };
    host::download(
        &format!(
            "trendlens-{}.{extension}",
            words.join("-").to_ascii_lowercase()
        ),
        &content,
    );
    Some(())
}
