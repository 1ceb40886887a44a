//! Text that outlives a visit. A browser may refuse to keep any, so nothing here throws.

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(catch, js_namespace = localStorage, js_name = getItem)]
    fn get_item(key: &str) -> Result<Option<String>, JsValue>;
    #[wasm_bindgen(catch, js_namespace = localStorage, js_name = setItem)]
    fn set_item(key: &str, text: &str) -> Result<(), JsValue>;
}

pub fn recall(key: &str) -> Option<String> {
    get_item(key).ok().flatten()
}

/// Returns whether the browser kept it.
pub fn remember(key: &str, text: &str) -> bool {
    set_item(key, text).is_ok()
}
