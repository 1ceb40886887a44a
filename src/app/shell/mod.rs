//! The frame round the views: the header, notices, sharing and presenting.

mod drop;
mod header;
mod present;
mod share;

use leptos::prelude::*;
use leptos::{ev, html};

use self::header::Header;
use self::share::EmbedFooter;
use super::browser::scroll_to_top;
use super::state::{History, Page, Store};
use super::views::ChosenView;
use crate::link::{State, View};

/// The whole app. It provides the page and its store, and keeps the store in step with the address bar.
#[component]
pub fn Shell() -> impl IntoView {
    let page = Page::new();
    provide_context(page);
    let history = History::new();
    let (state, faults) = State::from_fragment(&History::fragment());
    let store = Store::new(state, Some(history));
    provide_context(store);

    let faults = RwSignal::new(faults);
    window_event_listener(ev::popstate, move |_| {
        let (state, found) = State::from_fragment(&History::fragment());
        history.forget();
        store.restore(state);
        faults.set(found);
    });

    let view = store.select(|state| state.view);
    let embed = store.select(|state| state.embed);
    Effect::new(move || {
        document().set_title(&format!("{} · trendlens", view.get().title()));
        // Learn finds its own place.
        if view.get() != View::Learn {
            scroll_to_top();
        }
    });
    let is_dropping = drop::receive_files();
    present::listen();

    let content = NodeRef::<html::Main>::new();
    view! {
        <div class="app" class:embed=embed class:present=page.large class:dropping=is_dropping>
            <Show when=move || !embed.get()>
                <Header content />
            </Show>
            <main node_ref=content tabindex="-1">
                <h1 class="unseen">{move || view.get().title()}</h1>
                <Notice faults />
                // A list of one, so that a view is built afresh and nothing of the last is reused.
                <For
                    each=move || [(view.get(), embed.get())]
                    key=|shown| *shown
                    children=|(which, bare)| view! { <ChosenView which bare /> }
                />
            </main>
            <Show when=move || embed.get()>
                <EmbedFooter />
            </Show>
        </div>
    }
}

/// What could not be read in the link.
#[component]
fn Notice(faults: RwSignal<Vec<String>>) -> impl IntoView {
    let paragraphs = move || {
        let paragraph = |fault: String| view! { <p>{fault}</p> };
        faults.get().into_iter().map(paragraph).collect_view()
    };
    view! {
        <Show when=move || !faults.read().is_empty()>
            <div class="notice">
                <div role="alert">{paragraphs}</div>
                <button on:click=move |_| faults.set(Vec::new())>"Dismiss"</button>
            </div>
        </Show>
    }
}
