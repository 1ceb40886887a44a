//! Calls to the JavaScript package, in a worker. What only the package carries, such as the file reader,
//! stays out of the app's first load.

use js_sys::Array;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::JsValue;

use crate::app::browser::{Failure, JsObject, Thread};

/// What a function returned, or what it threw.
pub type Outcome = Result<JsObject, JsObject>;

/// Runs one call at a time. A new call cancels the last, and so does leaving the view.
#[derive(Clone, Copy)]
pub struct Package {
    /// The share that is done, while a call runs.
    pub progress: RwSignal<Option<f64>>,
    thread: StoredValue<Option<Thread>, LocalStorage>,
    /// How often it has been stopped.
    stops: StoredValue<u32>,
}

impl Package {
    pub fn new() -> Self {
        Self {
            progress: RwSignal::new(None),
            thread: StoredValue::new_local(None),
            stops: StoredValue::new(0),
        }
    }

    /// Ends the worker, and so frees its memory, which wasm never gives back otherwise.
    pub fn stop(self) {
        self.stops.update_value(|stops| *stops += 1);
        self.thread.set_value(None);
        self.progress.set(None);
    }

    /// Calls a function of `web/workers/package.js`. `done` gets what it returns or throws, unless
    /// the call is cancelled.
    pub fn call(self, function: &str, args: &[JsValue], done: impl FnOnce(Outcome) + 'static) {
        self.call_and_unpack(function, args, std::future::ready, done);
    }

    /// The same, for an outcome that takes a while to unpack. The call runs, and can be cancelled,
    /// until that is done too.
    pub fn call_and_unpack<F: Future>(
        self,
        function: &str,
        args: &[JsValue],
        unpack: impl FnOnce(Outcome) -> F + 'static,
        done: impl FnOnce(F::Output) + 'static,
    ) {
        let reply = self.ask(function, args);
        let stops = self.stops.get_value();
        spawn_local(async move {
            let outcome = match reply.await {
                Ok(returned) => Ok(returned),
                Err(Failure::Thrown(thrown)) => Err(thrown),
                Err(Failure::Cancelled) => return,
            };
            let unpacked = unpack(outcome).await;
            // The view may have gone, or the call been cancelled, since it was made.
            if self.stops.try_get_value() == Some(stops) {
                self.progress.set(None);
                untrack(|| done(unpacked));
            }
        });
    }

    fn ask(
        self,
        function: &str,
        args: &[JsValue],
    ) -> impl Future<Output = Result<JsObject, Failure>> + use<> {
        if self.progress.get_untracked().is_some() {
            self.stop();
        }
        self.progress.set(Some(0.0));
        let args: Array = args.iter().collect();
        let message = JsObject::new(&[("name", function.into()), ("args", args.into())]);
        let on_progress = Box::new(move |share| _ = self.progress.try_set(Some(share)));
        let mut slot = self.thread.write_value();
        slot.take_if(|thread| thread.has_failed());
        let thread = slot.get_or_insert_with(|| Thread::new("package.js"));
        thread.ask(Box::pin(std::future::ready(message)), on_progress)
    }
}
