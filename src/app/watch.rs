//! An element's size, and whether it is on the screen.

use leptos::html;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;

use super::host;
use super::reactive::effect;
use super::signal::{Derived, Var, memo};
use super::store::Store;

#[derive(Clone, Copy)]
pub struct Watched {
    pub node: NodeRef<html::Div>,
    /// In CSS pixels.
    pub size: Var<(f64, f64)>,
    /// What is off the screen sits a drag out.
    pub is_idle: Derived<bool>,
}

impl Watched {
    pub fn new(store: Store) -> Self {
        let (node, size, is_visible) = (
            NodeRef::<html::Div>::new(),
            Var::new((0.0, 0.0)),
            Var::new(true),
        );
        let observers = StoredValue::new_local(None);
        effect(move || {
            let Some(element) = node.get() else { return };
            let listener = Listener::new(move |width, height, is_on_screen| {
                size.change((width, height));
                is_visible.change(is_on_screen);
            });
            observers.set_value(Some(Observers(
                host::watch_box(&element, listener.as_ref()),
                listener,
            )));
        });
        Self {
            node,
            size,
            is_idle: memo(move || store.sliding.get() && !is_visible.get()),
        }
    }
}

type Listener = Closure<dyn Fn(f64, f64, bool)>;

/// Stops them when it is dropped, before their listener goes.
struct Observers(
    js_sys::Function,
    #[expect(dead_code, reason = "kept alive for JavaScript")] Listener,
);

impl Drop for Observers {
    fn drop(&mut self) {
        _ = self.0.call0(&JsValue::NULL);
    }
}
