//! Presenting: full screen, large type, and stepping by arrow keys or a clicker.

use leptos::ev;
use leptos::prelude::*;

use crate::app::browser::{self, happened_within};
use crate::app::state::{Store, use_page, use_store};
use crate::figure::lessons::LESSONS;
use crate::link::{EXHIBITS, State, View};

#[derive(Clone, Copy)]
struct Presenter {
    store: Store,
    /// Keeps the place once a slider has moved away from an exhibit.
    last_exhibit: StoredValue<Option<usize>>,
}

#[derive(Clone, Copy)]
enum Step {
    Back,
    Forward,
}

impl Step {
    fn taken_from(self, place: usize, last: usize) -> usize {
        match self {
            Self::Back => place.saturating_sub(1),
            Self::Forward => (place + 1).min(last),
        }
    }
}

/// The exhibit on show. Exhibit 6 comes after those of the Weights view.
fn exhibit(state: &State) -> Option<usize> {
    match state.view {
        View::Uncover => Some(EXHIBITS.len()),
        _ => state.exhibit(),
    }
}

impl Presenter {
    fn set(self, on: bool) {
        browser::set_full_screen(on);
        self.store.edit(|state| state.present = on);
    }

    /// Learn steps through its lessons, and the other views through the paper's Exhibits 2 to 6.
    fn step(self, step: Step) {
        self.store.edit(|state| {
            if state.view == View::Learn {
                state.lesson = step.taken_from(state.lesson, LESSONS.len() - 1);
                return;
            }
            let place = exhibit(state).or(self.last_exhibit.get_value());
            let next = place.map_or(0, |place| step.taken_from(place, EXHIBITS.len()));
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

    fn press(self, event: &ev::KeyboardEvent) {
        if event.default_prevented() || event.alt_key() || happened_within(event, "dialog") {
            return;
        }
        // A focused control keeps the arrows; a clicker's page keys always step.
        let is_free = !happened_within(event, "input, textarea, select");
        match event.key().as_str() {
            "PageDown" => self.step(Step::Forward),
            "PageUp" => self.step(Step::Back),
            "ArrowRight" if is_free => self.step(Step::Forward),
            "ArrowLeft" if is_free => self.step(Step::Back),
            "Escape" => self.set(false),
            _ => return,
        }
        event.prevent_default();
    }
}

/// Follows the keys and the full screen, and provides what [`PresentControls`] needs.
pub fn listen() {
    let store = use_store();
    let presenter = Presenter {
        store,
        last_exhibit: StoredValue::new(None),
    };
    provide_context(presenter);

    let large = use_page().large;
    let is_presenting = store.select(|state| state.present);
    Effect::new(move || large.set(is_presenting.get()));
    let shown = store.at_rest(exhibit);
    Effect::new(move || {
        if let Some(exhibit) = shown.get() {
            presenter.last_exhibit.set_value(Some(exhibit));
        }
    });
    window_event_listener_untyped("fullscreenchange", move |_| {
        if document().fullscreen_element().is_none() {
            store.edit(|state| state.present = false);
        }
    });
    window_event_listener(ev::keydown, move |event| {
        if is_presenting.get_untracked() {
            presenter.press(&event);
        }
    });
}

#[component]
pub fn PresentControls() -> impl IntoView {
    let presenter = expect_context::<Presenter>();
    let is_presenting = use_page().large;
    view! {
        <Show when=move || is_presenting.get()>
            <button on:click=move |_| presenter.step(Step::Back)>"Previous"</button>
            <button on:click=move |_| presenter.step(Step::Forward)>"Next"</button>
        </Show>
        <button class="wide-only" on:click=move |_| presenter.set(!is_presenting.get())>
            {move || if is_presenting.get() { "Stop presenting" } else { "Present" }}
        </button>
    }
}
