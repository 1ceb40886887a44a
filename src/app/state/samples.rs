//! The shipped series, each fetched when it is first wanted.

use js_sys::Uint8Array;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen_futures::JsFuture;

use crate::app::browser::{self, JsObject};
use crate::error::{Result, error};
use crate::series::Series;
use crate::series::samples::{SAMPLES, Sample};

#[derive(Clone, Copy)]
pub struct Samples {
    /// In the order of [`SAMPLES`], as is `requested`.
    loaded: RwSignal<Vec<Option<Result<Series>>>>,
    requested: StoredValue<Vec<bool>>,
}

impl Samples {
    /// At each of the `retries`, the samples that failed are forgotten, and so fetched again.
    pub fn new(retries: Trigger) -> Self {
        let samples = Self {
            loaded: RwSignal::new(vec![None; SAMPLES.len()]),
            requested: StoredValue::new(vec![false; SAMPLES.len()]),
        };
        Effect::watch(
            move || retries.track(),
            move |_, _, _| samples.forget_failures(),
            false,
        );
        samples
    }

    /// `None` while it loads. The first call starts that.
    pub fn get(self, index: usize) -> Option<Result<Series>> {
        let is_requested = std::mem::replace(&mut self.requested.write_value()[index], true);
        if !is_requested {
            spawn_local(async move {
                let series = fetch(&SAMPLES[index]).await;
                self.loaded.write()[index] = Some(series);
            });
        }
        self.loaded.read()[index].clone()
    }

    fn forget_failures(self) {
        for (index, sample) in self.loaded.write().iter_mut().enumerate() {
            if sample.take_if(|sample| sample.is_err()).is_some() {
                self.requested.write_value()[index] = false;
            }
        }
    }
}

async fn fetch(sample: &Sample) -> Result<Series> {
    let failed = |cause: String| {
        error!(
            Unavailable: "The {} sample could not load ({cause}). Try again, or choose other prices.",
            sample.name
        )
    };
    let bytes = JsFuture::from(browser::fetch_sample(sample.id))
        .await
        .map_err(|cause| failed(JsObject(cause).text("message")))?;
    sample
        .decode(&Uint8Array::from(bytes).to_vec())
        .map_err(|_| failed("its file is damaged".into()))
}
