//! What every figure on the page shares: colours, the pointer, samples and users' files.

use js_sys::Uint8Array;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;

use super::host::{self, Reply};
use super::signal::Var;
use super::upload::Upload;
use crate::chart::paint::Palette;
use crate::error::{Result, error};
use crate::series::Series;
use crate::series::samples::SAMPLES;

#[derive(Clone, Copy)]
pub struct Page {
    pub palette: Var<Palette>,
    /// Whether type and lines are enlarged for a projector.
    pub large: Var<bool>,
    /// Whether a slider or a handle is being held.
    pub pressed: Var<bool>,
    /// The slider that is sweeping.
    pub playing: Var<Option<u32>>,
    pub prices_file: Upload,
    pub strategy_file: Upload,
    samples: Var<[Option<Result<Series>>; 3]>,
    /// One bit for each sample that has been asked for.
    requested: StoredValue<u32>,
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

impl Page {
    pub fn new() -> Self {
        let (palette, pressed) = (Var::new(read_palette()), Var::new(false));
        host::watch_appearance(
            Closure::<dyn Fn()>::new(move || palette.set(read_palette())).into_js_value(),
        );
        for event in ["pointerup", "pointercancel"] {
            window_event_listener_untyped(event, move |_| pressed.change(false));
        }
        Self {
            palette,
            pressed,
            large: Var::new(false),
            playing: Var::new(None),
            prices_file: Upload::new("prices"),
            strategy_file: Upload::new("strategy"),
            samples: Var::new([None, None, None]),
            requested: StoredValue::new(0),
        }
    }

    /// `None` while it loads. The first call starts that.
    pub fn sample(self, index: usize) -> Option<Result<Series>> {
        let loaded = self.samples.read()[index].clone();
        if self.requested.get_value() & 1 << index == 0 {
            self.requested
                .update_value(|requested| *requested |= 1 << index);
            let sample = &SAMPLES[index];
            let arrive = move |bytes: std::result::Result<Reply, Reply>| {
                let failed = |cause: Reply| {
                    error!(
                        "The {} sample could not load ({}). Try again, or choose other prices.",
                        sample.name,
                        cause.text("message")
                    )
                };
                let series = bytes
                    .map_err(failed)
                    .and_then(|bytes| sample.decode(&Uint8Array::from(bytes.0).to_vec()));
                let mut samples = self.samples.peek();
                samples[index] = Some(series);
                self.samples.set(samples);
            };
            host::settle(
                host::fetch_sample(sample.id),
                self.requested,
                Box::new(arrive),
            );
        }
        loaded
    }

    pub fn has_failed_sample(self) -> bool {
        self.samples.read().iter().flatten().any(Result::is_err)
    }

    pub fn retry_samples(self) {
        let mut samples = self.samples.peek();
        for (index, sample) in samples.iter_mut().enumerate() {
            if sample.take_if(|sample| sample.is_err()).is_some() {
                self.requested
                    .update_value(|requested| *requested &= !(1 << index));
            }
        }
        self.samples.set(samples);
    }
}
