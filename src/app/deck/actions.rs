//! The header's buttons for decks.

use leptos::prelude::*;

use super::sharing::{HandIn, ShareDeck};
use super::{Decks, use_decks};
use crate::app::browser::Timer;
use crate::app::state::use_store;
use crate::deck::{Mode, Slide};
use crate::link::{State, Topic, View};

/// A slide of the explorer's figure. A mystery comes with its question.
pub fn slide_of(state: &State) -> Slide {
    let mut slide = Slide::of(state);
    let is_mystery = match state.view {
        View::Uncover => state.experiment.is_secret(),
        View::Learn => state.lesson == Topic::Game && !state.reading.is_told,
        _ => false,
    };
    if state.view == View::Learn {
        slide.title = state.lesson.title().into();
    }
    if is_mystery {
        slide.title = "A mystery rule".into();
        slide.question =
            "Which rule traded this market? Match its weights with the sliders.".into();
    }
    slide
}

/// Adds slides to the own deck and shows the first of them, or says why not.
pub fn add_to_own(decks: Decks, slides: &[Slide]) -> Result<(), String> {
    let place = decks.add(slides).map_err(|error| error.to_string())?;
    decks.open(None, place, Mode::Read);
    Ok(())
}

/// In the explorer: adds its figure to the user's deck, and leads there.
#[component]
pub fn AddToDeck() -> impl IntoView {
    const SHOWN_MS: u64 = 4000;
    let decks = use_decks();
    let store = use_store();
    let outcome = RwSignal::new(String::new());
    let timer = Timer::new();
    let first_added = StoredValue::new(None);
    let add = move |_| {
        outcome.set(match decks.add(&[slide_of(&store.unswept())]) {
            Ok(index) => {
                first_added.update_value(|first| _ = first.get_or_insert(index));
                format!(
                    "Added as slide {}. Press Deck to write its caption.",
                    index + 1
                )
            }
            Err(error) => error.to_string(),
        });
        timer.start(SHOWN_MS, move || outcome.set(String::new()));
    };
    let update = move |index: usize| {
        let figure = Slide::of(&store.unswept()).figure;
        decks.edit_own(|deck| {
            if let Some(slide) = deck.slides.get_mut(index) {
                slide.figure = figure;
            }
        });
        decks.open(None, index, Mode::Read);
    };
    let update_button = move || {
        let index = decks.borrowed.get()?;
        let label = format!("Update slide {}", index + 1);
        Some(view! {
            <button class="primary" on:click=move |_| update(index)>
                {label}
            </button>
        })
    };
    let open = move |_| {
        let place = first_added.get_value().or(decks.borrowed.get());
        decks.open(None, place.unwrap_or(0), Mode::Read);
    };
    let name = move || match decks.own.read().slides.len() {
        0 => "Deck".into(),
        count => format!("Deck ({count})"),
    };
    view! {
        {update_button}
        <button class="add-slide" on:click=add>
            "Add to deck"
        </button>
        <button on:click=open>{name}</button>
        <p class="toast" aria-live="polite">
            {move || Some(outcome.get()).filter(|words| !words.is_empty())}
        </p>
    }
}

/// In their place while a deck is on the screen.
#[component]
pub fn DeckActions() -> impl IntoView {
    let decks = use_decks();
    let has_slides = move || decks.count() > 0;
    view! {
        <Show when=has_slides>
            <button on:click=move |_| decks.set_mode(Mode::Handout)>"Handout"</button>
            <button class="wide-only" on:click=move |_| decks.set_mode(Mode::Present)>
                "Present"
            </button>
            <Show when=move || decks.is_homework() fallback=|| view! { <ShareDeck /> }>
                <HandIn />
            </Show>
        </Show>
    }
}
