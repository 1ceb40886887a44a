//! A chart on the page: a canvas, with its title, legend, cursor and tools in HTML around it.

mod canvas;
mod cursor;
mod readout;
mod save;
mod tools;

use std::sync::Arc;

use leptos::context::Provider;
use leptos::ev;
use leptos::prelude::*;

use self::canvas::Canvas;
use self::cursor::Surface;
use self::tools::Tools;
use super::browser::Watched;
use super::parts::Explained;
use super::state::use_store;
use crate::chart::{Chart, Frame, Key};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Size {
    /// A view's main chart. Its sentence stands above it, so its caption has none.
    Main,
    #[default]
    Small,
    Tall,
    Square,
}

/// A place on a chart: a position along its axis and, in a grid of cells, a row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Cell {
    pub column: usize,
    pub row: usize,
}

/// What a plot's parts share, and what its children get from [`use_plot`].
#[derive(Clone, Copy)]
pub struct PlotState {
    /// The last chart that there was.
    chart: Memo<Option<Arc<Chart>>>,
    /// Where things were last painted.
    pub frame: RwSignal<Option<Frame>>,
    /// The range in view, if the user has chosen one.
    zoom: RwSignal<Option<(f64, f64)>>,
    cursor: RwSignal<Option<Cell>>,
    area: Watched,
    /// What is off the screen sits a drag out.
    is_idle: Memo<bool>,
}

pub fn use_plot() -> PlotState {
    expect_context()
}

impl PlotState {
    fn new(source: Signal<Option<Chart>>, cursor: RwSignal<Option<Cell>>, area: Watched) -> Self {
        let is_idle = use_store().sits_out(area);
        // Comparing long series would cost more than it could save, so every new chart is a change.
        let chart = Memo::new_owning(move |last: Option<Option<Arc<Chart>>>| {
            let fresh = if is_idle.get() { None } else { source.get() };
            let has_changed = fresh.is_some();
            (fresh.map(Arc::new).or(last.flatten()), has_changed)
        });
        let plot = Self {
            chart,
            frame: RwSignal::new(None),
            zoom: RwSignal::new(None),
            cursor,
            area,
            is_idle,
        };
        // A zoom is in positions, which mean something else in another series.
        Effect::new(move |last: Option<(usize, usize)>| {
            let extent = plot.with_chart(|chart| chart.x.extent);
            if last != Some(extent) && plot.zoom.read_untracked().is_some() {
                plot.zoom.set(None);
            }
            extent
        });
        plot
    }

    /// A part of the chart, or that part's default until there is one.
    fn with_chart<T: Default>(self, pick: impl FnOnce(&Chart) -> T) -> T {
        let chart = self.chart.get();
        chart.map(|chart| pick(&chart)).unwrap_or_default()
    }

    /// A pointer's place on the canvas, in pixels.
    pub fn place_of(self, event: &ev::MouseEvent) -> Option<(f64, f64)> {
        let area = self.area.node.get_untracked()?.get_bounding_client_rect();
        let x = f64::from(event.client_x()) - area.left();
        let y = f64::from(event.client_y()) - area.top();
        Some((x, y))
    }

    fn can_zoom(self) -> bool {
        self.with_chart(|chart| chart.x.opening.is_some())
    }

    /// Scales the range in view by `factor`, then moves it by a share of itself.
    fn zoom_by(self, factor: f64, shift: f64) {
        if let Some(frame) = self.frame.get() {
            self.zoom.set(Some(frame.moved(factor, shift)));
        }
    }
}

#[component]
pub fn Plot(
    /// While this is `None`, the last chart stays. During a drag, a plot off the screen does not read it.
    #[prop(into)]
    chart: Signal<Option<Chart>>,
    /// Its height, and whether it is a view's main chart.
    #[prop(optional)]
    size: Size,
    /// The cell that is being pointed at. Give this to follow it, or to set it from elsewhere.
    #[prop(optional)]
    cursor: RwSignal<Option<Cell>>,
    /// Hears of a cell that is clicked, or chosen by Enter.
    #[prop(optional)]
    on_pick: Option<Callback<Cell>>,
    /// The canvas's box. Give this to know whether it is on the screen.
    #[prop(default = Watched::new())]
    area: Watched,
    /// What lies over the canvas.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let plot = PlotState::new(chart, cursor, area);
    let title = Memo::new(move |_| plot.with_chart(|chart| chart.title.clone()));
    let heading = move || match title.get() {
        title if title.is_empty() => "Chart".into(),
        title => title,
    };
    let description = (size != Size::Main).then(|| {
        let text = move || plot.with_chart(|chart| chart.description.clone());
        view! {
            <p class="description">
                <Explained text />
            </p>
        }
    });
    let class = match size {
        Size::Main => "plot main",
        Size::Small => "plot small",
        Size::Tall => "plot tall",
        Size::Square => "plot square",
    };
    view! {
        <Provider value=plot>
            <figure class=class class:empty=move || title.read().is_empty()>
                <div class="row spread head">
                    <h2>{heading}</h2>
                    <Tools />
                </div>
                <Legend />
                <div class="area" node_ref=plot.area.node>
                    <Surface title on_pick>
                        <Canvas />
                    </Surface>
                    {children.map(|overlay| overlay())}
                </div>
                <figcaption>
                    {description}
                    <p class="source">{move || plot.with_chart(|chart| chart.source.clone())}</p>
                </figcaption>
            </figure>
        </Provider>
    }
}

#[component]
fn Legend() -> impl IntoView {
    let plot = use_plot();
    let keys = Memo::new(move |_| plot.with_chart(Chart::legend));
    // A drag changes a line's name, but not its swatch.
    let swatches = Memo::new(move |_| {
        let class = |key: &Key| format!("key {} ink-{}", key.swatch, key.ink.variable());
        keys.read().iter().map(class).collect::<Vec<_>>()
    });
    let item = move |(index, class): (usize, String)| {
        view! {
            <li>
                <i class=class></i>
                {move || Some(keys.read().get(index)?.name.clone())}
            </li>
        }
    };
    view! {
        <ul class="legend">
            {move || swatches.get().into_iter().enumerate().map(item).collect_view()}
        </ul>
    }
}
