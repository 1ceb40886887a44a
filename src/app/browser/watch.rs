//! An element's size, and whether it is on the screen.

use leptos::html;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "./host.js")]
extern "C" {
    #[wasm_bindgen(js_name = watchBox)]
    fn watch_box(element: &web_sys::Element, listener: &JsValue) -> js_sys::Function;
}

/// Give `node` to the `<div>` that is to be watched.
#[derive(Clone, Copy)]
pub struct Watched {
    pub node: NodeRef<html::Div>,
    /// Width and height, in CSS pixels.
    pub size: Memo<(f64, f64)>,
    pub is_on_screen: Memo<bool>,
}

impl Watched {
    pub fn new() -> Self {
        let node = NodeRef::<html::Div>::new();
        let size = RwSignal::new((0.0, 0.0));
        let is_on_screen = RwSignal::new(true);
        // An effect keeps what it returns until it is disposed of.
        Effect::new(move |_| {
            let element = node.get()?;
            let listener = Listener::new(move |width, height, is_visible| {
                size.try_set((width, height));
                is_on_screen.try_set(is_visible);
            });
            Some(Observers {
                stop: watch_box(&element, listener.as_ref()),
                _listener: listener,
            })
        });
        Self {
            node,
            size: Memo::new(move |_| size.get()),
            is_on_screen: Memo::new(move |_| is_on_screen.get()),
        }
    }
}

type Listener = Closure<dyn Fn(f64, f64, bool)>;

/// Stops them when it is dropped, before their listener goes.
struct Observers {
    stop: js_sys::Function,
    _listener: Listener,
}

impl Drop for Observers {
    fn drop(&mut self) {
        _ = self.stop.call0(&JsValue::NULL);
    }
}
