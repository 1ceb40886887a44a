//! Calls to the JavaScript package, in a worker. What only the package carries, such as the file reader,
//! stays out of the app's first load.

use js_sys::Array;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::JsValue;

use crate::app::browser::{Failure, JsObject, Thread};

/// Runs one call at a time. A new call cancels the last, and so does leaving the view.
#[derive(Clone, Copy)]
pub struct Package {
    /// The share that is done, while a call runs.
    pub progress: RwSignal<Option<f64>>,
    thread: StoredValue<Option<Thread>, LocalStorage>,
}

impl Package {
    pub fn new() -> Self {
        Self {
            progress: RwSignal::new(None),
            thread: StoredValue::new_local(None),
        }
    }

    /// Ends the worker, and so frees its memory, which wasm never gives back otherwise.
    pub fn stop(self) {
        self.thread.set_value(None);
        self.progress.set(None);
    }

    /// Calls a function of `web/workers/package.js`. `done` gets what it returns or throws, unless
    /// the call is cancelled.
    pub fn call(
        self,
        function: &str,
        args: &[JsValue],
        done: impl FnOnce(Result<JsObject, JsObject>) + 'static,
    ) {
        if self.progress.get_untracked().is_some() {
            self.stop();
        }
        self.progress.set(Some(0.0));
        let args: Array = args.iter().collect();
        let message = JsObject::new(&[("name", function.into()), ("args", args.into())]);
        let on_progress = Box::new(move |share| _ = self.progress.try_set(Some(share)));
        let mut thread = self.thread.write_value();
        thread.take_if(|thread| thread.has_failed());
        let reply = thread.get_or_insert_with(|| Thread::new("package.js")).ask(
            &message,
            &Array::new(),
            on_progress,
        );
        spawn_local(async move {
            let outcome = match reply.await {
                Ok(returned) => Ok(returned),
                Err(Failure::Thrown(thrown)) => Err(thrown),
                Err(Failure::Cancelled) => return,
            };
            if !self.progress.is_disposed() {
                self.progress.set(None);
                untrack(|| done(outcome));
            }
        });
    }
}
