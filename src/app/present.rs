//! Presenting: full screen, large type, and stepping by arrow keys or a clicker.

use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::JsCast;

use super::controls::button;
use super::host;
use super::reactive::{effect, text, when};
use super::store::Store;
use crate::figure::lessons::LESSONS;
use crate::link::{EXHIBITS, State, View};

thread_local! {
    /// Keeps the place once a slider has moved away from an exhibit.
    static LAST_EXHIBIT: std::cell::Cell<Option<usize>> = const { std::cell::Cell::new(None) };
}

fn set(store: Store, on: bool) {
    host::set_full_screen(on);
    store.edit(|state| state.present = on);
}

/// The exhibit on show. Exhibit 6 comes after those of the Weights view.
fn exhibit(state: &State) -> Option<usize> {
    if state.view == View::Uncover {
        Some(EXHIBITS.len())
    } else {
        state.exhibit()
    }
}

/// Learn steps through its lessons, and the other views through the paper's Exhibits 2 to 6.
fn step(store: Store, forward: bool) {
    store.edit(|state| {
        let moved = |at: usize, last: usize| {
            if forward {
                (at + 1).min(last)
            } else {
                at.saturating_sub(1)
            }
        };
        if state.view == View::Learn {
            state.lesson = moved(state.lesson, LESSONS.len() - 1);
            return;
        }
        let next = exhibit(state)
            .or(LAST_EXHIBIT.get())
            .map_or(0, |at| moved(at, EXHIBITS.len()));
        state.ghost = None;
        if next < EXHIBITS.len() {
            state.view = View::Weights;
            state.show_exhibit(next);
        } else {
            state.view = View::Uncover;
            state.show_exhibit_6();
        }
    });
}

pub fn listen(store: Store) {
    let presenting = store.select(|state| state.present);
    effect(move || store.page.large.set(presenting.get()));
    let shown = store.at_rest(exhibit);
    effect(move || LAST_EXHIBIT.set(shown.get().or(LAST_EXHIBIT.get())));
    window_event_listener_untyped("fullscreenchange", move |_| {
        if document().fullscreen_element().is_none() {
            store.edit(|state| state.present = false);
        }
    });
    window_event_listener(ev::keydown, move |event| {
        let target = event
            .target()
            .and_then(|target| target.dyn_into::<web_sys::Element>().ok());
        let is_within = |selector| {
            target
                .as_ref()
                .is_some_and(|target| target.closest(selector).is_ok_and(|found| found.is_some()))
        };
        if !presenting.peek() || event.default_prevented() || event.alt_key() || is_within("dialog")
        {
            return;
        }
        // A focused control keeps the arrows; a clicker's page keys always step.
        let is_free = !is_within("input, textarea, select");
        match event.key().as_str() {
            "PageDown" => step(store, true),
            "PageUp" => step(store, false),
            "ArrowRight" if is_free => step(store, true),
            "ArrowLeft" if is_free => step(store, false),
            "Escape" => set(store, false),
            _ => return,
        }
        event.prevent_default();
    });
}

pub fn controls(store: Store) -> AnyView {
    let presenting = store.page.large;
    let steps = move || {
        view! { {button("Previous", move || step(store, false))}{button("Next", move || step(store, true))} }
            .into_any()
    };
    view! {
        {when(move || presenting.get(), steps)}
        <button class="wide-only" on:click=move |_| set(store, !presenting.peek())>
            {text(move || if presenting.get() { "Stop presenting" } else { "Present" }.into())}
        </button>
    }
    .into_any()
}
