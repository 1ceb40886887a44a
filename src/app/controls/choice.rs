//! How a slide shows only some of its figure's sliders.

use leptos::prelude::*;

/// Provide it around a figure.
#[derive(Clone, Copy)]
pub struct SliderChoice {
    /// The labels of the figure's sliders, which enter themselves.
    pub all: RwSignal<Vec<String>>,
    pub shows: Callback<String, bool>,
}

/// Whether a slide leaves this slider out.
pub fn use_left_out(label: &str) -> Signal<bool> {
    let Some(SliderChoice { all, shows }) = use_context() else {
        return false.into();
    };
    let name = label.to_string();
    if !all.read_untracked().contains(&name) {
        all.write().push(name.clone());
    }
    Signal::derive(move || !shows.run(name.clone()))
}
