//! A chart on the page: a canvas, with its title, legend, cursor and tools in HTML around it.

mod canvas;
mod cursor;
mod tools;

use std::sync::Arc;

use leptos::html;
use leptos::prelude::*;

use super::store::Store;
use crate::app::reactive::{effect, keyed, steady, text};
use crate::app::signal::{Derived, Live, Outcome, Var, derived, held, memo};
use crate::app::watch::Watched;
use crate::chart::{Chart, Frame, Key};

/// The state that a plot's parts share.
#[derive(Clone, Copy)]
pub struct Plot {
    store: Store,
    chart: Outcome<Chart>,
    /// Where things were last painted.
    pub frame: Var<Option<Frame>>,
    zoom: Var<Option<(f64, f64)>>,
    pub area: Watched,
    outline: Derived<Outline>,
    on_pick: Option<Callback<(usize, usize)>>,
}

/// What a drag seldom changes in a chart.
#[derive(Default, PartialEq)]
struct Outline {
    title: String,
    source: String,
    /// The classes of the legend's keys.
    swatches: Vec<String>,
    extent: (usize, usize),
    can_zoom: bool,
}

impl Outline {
    fn of(chart: &Chart) -> Self {
        let swatch = |key: &Key| format!("key {} ink-{}", key.swatch, key.ink.variable());
        Self {
            title: chart.title.clone(),
            source: chart.source.clone(),
            swatches: chart.legend().iter().map(swatch).collect(),
            extent: chart.x.extent,
            can_zoom: chart.x.opening.is_some(),
        }
    }
}

impl Plot {
    pub fn new(store: Store, source: impl Live<Option<Chart>>) -> Self {
        Self::erased(store, derived(source))
    }

    fn erased(store: Store, source: Derived<Option<Chart>>) -> Self {
        let (area, zoom) = (Watched::new(store), Var::new(None));
        let chart = Outcome::new(move || {
            if area.is_idle.get() {
                None
            } else {
                source.get().map(Ok)
            }
        });
        let outline = steady(move || {
            chart
                .get()
                .map(|chart| Outline::of(&chart))
                .unwrap_or_default()
        });
        let extent = memo(move || outline.read().extent);
        effect(move || {
            extent.read();
            zoom.change(None);
        });
        Self {
            store,
            chart,
            frame: Var::new(None),
            zoom,
            area,
            outline,
            on_pick: None,
        }
    }

    /// `listener` hears the column and row of a cell that is clicked.
    pub fn on_pick(self, listener: Callback<(usize, usize)>) -> Self {
        Self {
            on_pick: Some(listener),
            ..self
        }
    }

    fn chart(self) -> Option<Arc<Chart>> {
        self.chart.get()
    }

    fn title(self) -> String {
        self.outline.read().title.clone()
    }

    pub fn description(self) -> Derived<String> {
        memo(move || {
            self.chart()
                .map(|chart| chart.description.clone())
                .unwrap_or_default()
        })
    }

    /// `class` sets its size: "main", "tall", "small" or "square". A main chart's sentence stands above it.
    pub fn view(self, class: &'static str) -> AnyView {
        self.view_with(class, ().into_any())
    }

    /// `overlay` lies over the canvas.
    pub fn view_with(self, class: &'static str, overlay: AnyView) -> AnyView {
        let key = move |index: usize| {
            let class = self.outline.read().swatches.get(index).cloned();
            let name = move || {
                self.chart()?
                    .legend()
                    .into_iter()
                    .nth(index)
                    .map(|key| key.name)
            };
            view! { <li><i class=class></i>{text(move || name().unwrap_or_default())}</li> }
                .into_any()
        };
        let description = self.description();
        let label = held(
            move || self.store.sliding.get(),
            move || format!("{}. {}", self.title(), description.get()),
        );
        let node = NodeRef::<html::Canvas>::new();
        canvas::keep_painted(self, node);
        let canvas =
            view! { <canvas node_ref=node role="img" aria-label=move || label.get()></canvas> };
        view! {
            <figure class=format!("plot {class}") class:empty=move || self.title().is_empty()>
                <div class="row spread head"><h2>{text(move || Some(self.title()).filter(|title| !title.is_empty()).unwrap_or("Chart".into()))}</h2>{tools::tools(self)}</div>
                <ul class="legend">{keyed(move || self.outline.read().swatches.clone(), key)}</ul>
                <div class="area" node_ref=self.area.node>{cursor::surface(self, canvas.into_any())}{overlay}</div>
                <figcaption>
                    {(class != "main").then(|| view! { <p>{text(move || description.get())}</p> })}
                    <p class="source">{text(move || self.outline.read().source.clone())}</p>
                </figcaption>
            </figure>
        }
        .into_any()
    }
}
