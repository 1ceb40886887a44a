//! What every figure on the page shares: colours, samples and users' files.

use leptos::prelude::*;
use wasm_bindgen::prelude::*;

use super::samples::Samples;
use super::upload::Shelf;
use crate::app::browser;
use crate::chart::paint::Palette;

#[derive(Clone, Copy)]
pub struct Page {
    /// It is set again when the pixel ratio changes, since that calls for a repaint too.
    pub palette: RwSignal<Palette>,
    /// Whether type and lines are enlarged for a projector.
    pub large: RwSignal<bool>,
    pub samples: Samples,
    pub shelf: Shelf,
    /// Notified when the user asks to try again whatever could not load.
    pub retries: Trigger,
}

impl Page {
    pub fn new() -> Self {
        let palette = RwSignal::new(read_palette());
        let repaint = Closure::<dyn Fn()>::new(move || palette.set(read_palette()));
        browser::watch_appearance(repaint.into_js_value());
        let retries = Trigger::new();
        Self {
            palette,
            large: RwSignal::new(false),
            samples: Samples::new(retries),
            shelf: Shelf::new(),
            retries,
        }
    }
}

fn read_palette() -> Palette {
    let style = document()
        .document_element()
        .and_then(|root| window().get_computed_style(&root).ok().flatten());
    Palette::new(|name| {
        style
            .as_ref()
            .and_then(|style| style.get_property_value(&format!("--{name}")).ok())
            .unwrap_or_default()
    })
}
