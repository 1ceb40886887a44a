//! The bridge to `web/host.js`, and through it to the workers.

use js_sys::{Array, Float64Array, Object, Promise, Reflect};
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

use super::signal::Var;
use crate::figure::uncover::Candidate;

#[wasm_bindgen(raw_module = "./host.js")]
extern "C" {
    fn run(lane: &str, job: &str, args: Array, on_progress: &JsValue) -> Promise;
    pub fn cancel(lane: &str);
    #[wasm_bindgen(js_name = fetchSample)]
    pub fn fetch_sample(id: &str) -> Promise;
    pub fn download(name: &str, content: &JsValue);
    pub fn copy(text: &str) -> Promise;
    #[wasm_bindgen(js_name = setFullScreen)]
    pub fn set_full_screen(on: bool);
    #[wasm_bindgen(js_name = prefersStillness)]
    pub fn prefers_stillness() -> bool;
    #[wasm_bindgen(js_name = watchAppearance)]
    pub fn watch_appearance(listener: JsValue);
    #[wasm_bindgen(js_name = watchBox)]
    pub fn watch_box(element: &web_sys::Element, listener: &JsValue) -> js_sys::Function;
    #[wasm_bindgen(js_name = reportPanic)]
    pub fn report_panic(message: &str);
}

#[wasm_bindgen]
extern "C" {
    /// Milliseconds since the page opened.
    #[wasm_bindgen(js_namespace = performance)]
    pub fn now() -> f64;
}

/// An object from JavaScript. A field that is missing or of another type reads as empty.
#[derive(Clone)]
pub struct Reply(pub JsValue);

impl Reply {
    pub fn get(&self, name: &str) -> Self {
        Self(Reflect::get(&self.0, &name.into()).unwrap_or_default())
    }

    pub fn text(&self, name: &str) -> String {
        self.get(name).0.as_string().unwrap_or_default()
    }

    pub fn floats(&self, name: &str) -> Option<Vec<f64>> {
        Some(self.get(name).0.dyn_ref::<Float64Array>()?.to_vec())
    }

    fn items(&self) -> Vec<JsValue> {
        self.0
            .dyn_ref::<Array>()
            .map(Array::to_vec)
            .unwrap_or_default()
    }

    pub fn texts(&self, name: &str) -> Vec<String> {
        self.get(name)
            .items()
            .iter()
            .filter_map(JsValue::as_string)
            .collect()
    }

    pub fn candidates(&self) -> Vec<Candidate> {
        let candidate = |item: Self| Candidate {
            family: item.text("family"),
            formula: item.text("formula"),
            similarity: item.get("similarity").0.as_f64().unwrap_or(0.0),
        };
        self.items().into_iter().map(Self).map(candidate).collect()
    }
}

pub fn floats(values: &[f64]) -> JsValue {
    Float64Array::from(values).into()
}

pub fn object(fields: &[(&str, JsValue)]) -> JsValue {
    let object = Object::new();
    fields
        .iter()
        .for_each(|(name, value)| _ = Reflect::set(&object, &(*name).into(), value));
    object.into()
}

pub type Settled = Box<dyn FnOnce(Result<Reply, Reply>)>;

/// Calls `done` when a promise settles, unless `guard` has been disposed of by then.
pub fn settle(promise: Promise, guard: StoredValue<u32>, done: Settled) {
    wasm_bindgen_futures::spawn_local(async move {
        let result = JsFuture::from(promise).await;
        if !guard.is_disposed() {
            done(result.map(Reply).map_err(Reply));
        }
    });
}

/// A worker that runs one job at a time. A new job cancels the last, and so does leaving the view.
#[derive(Clone, Copy)]
pub struct Lane {
    name: &'static str,
    /// The share done, while a job runs.
    pub progress: Var<Option<f64>>,
    /// Counts jobs, so that one which ended just as it was replaced is not heard.
    turn: StoredValue<u32>,
}

impl Lane {
    pub fn new(name: &'static str) -> Self {
        on_cleanup(move || cancel(name));
        Self {
            name,
            progress: Var::new(None),
            turn: StoredValue::new(0),
        }
    }

    pub fn cancel(self) {
        self.turn.update_value(|turn| *turn += 1);
        self.progress.set(None);
        cancel(self.name);
    }

    pub fn run(self, job: &str, args: &[JsValue], done: Settled) {
        self.cancel();
        self.progress.set(Some(0.0));
        let turn = self.turn.get_value();
        let report = Closure::<dyn Fn(f64)>::new(move |share| self.progress.set(Some(share)));
        let promise = run(self.name, job, args.iter().collect(), report.as_ref());
        let finish = move |result: Result<Reply, Reply>| {
            drop(report);
            if self.turn.get_value() == turn
                && !result.as_ref().is_err_and(|error| error.0.is_null())
            {
                self.progress.set(None);
                done(result);
            }
        };
        settle(promise, self.turn, Box::new(finish));
    }
}
