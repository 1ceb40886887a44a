//! Plain JavaScript objects, as workers take and give them.

use js_sys::{Array, Object, Reflect};
use wasm_bindgen::prelude::*;

/// A field that is missing, or of another type, reads as empty.
#[derive(Clone)]
pub struct JsObject(pub JsValue);

impl JsObject {
    pub fn new(fields: &[(&str, JsValue)]) -> Self {
        let object = Self(Object::new().into());
        for (name, value) in fields {
            object.set(name, value);
        }
        object
    }

    pub fn set(&self, name: &str, value: &JsValue) {
        _ = Reflect::set(&self.0, &name.into(), value);
    }

    pub fn get(&self, name: &str) -> JsValue {
        Reflect::get(&self.0, &name.into()).unwrap_or_default()
    }

    pub fn text(&self, name: &str) -> String {
        self.get(name).as_string().unwrap_or_default()
    }

    pub fn items(&self, name: &str) -> Vec<JsValue> {
        let array = self.get(name).dyn_into::<Array>();
        array.map(|array| array.to_vec()).unwrap_or_default()
    }

    pub fn texts(&self, name: &str) -> Vec<String> {
        let items = self.items(name);
        items.iter().filter_map(JsValue::as_string).collect()
    }
}
