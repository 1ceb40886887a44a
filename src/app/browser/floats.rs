//! Arrays of numbers on their way between JavaScript and wasm.

use std::sync::Arc;

use js_sys::{Float64Array, Promise};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

/// Copying more numbers than this can take some milliseconds.
const LONG: usize = 100_000;

#[wasm_bindgen(raw_module = "./host.js")]
extern "C" {
    #[wasm_bindgen(js_name = nextTask)]
    fn next_task() -> Promise;
}

/// Lets the browser take input and paint, if the array that is about to be copied is long.
pub async fn give_way(length: usize) {
    if length > LONG {
        _ = JsFuture::from(next_task()).await;
    }
}

/// With no `Vec` in between, which would copy a long series twice.
pub fn copy_in(source: &Float64Array) -> Arc<[f64]> {
    let mut array: Arc<[f64]> = std::iter::repeat_n(0.0, source.length() as usize).collect();
    source.copy_to(Arc::get_mut(&mut array).expect("an array that is not yet shared"));
    array
}
