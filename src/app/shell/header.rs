//! The name, the five tabs and the page's own actions.

use leptos::prelude::*;
use leptos::{ev, html};

use super::present::PresentControls;
use super::share::Share;
use super::theme::ThemeToggle;
use crate::app::deck::{AddToDeck, DeckActions, use_decks};
use crate::app::state::{History, use_store};
use crate::link::{State, View};

#[component]
pub fn Header(
    /// Where "Skip to the content" goes.
    content: NodeRef<html::Main>,
) -> impl IntoView {
    let store = use_store();
    let decks = use_decks();
    let rested = store.at_rest(State::clone);
    let skip = move |_| {
        if let Some(content) = content.get() {
            _ = content.focus();
        }
    };
    let is_newcomer = History::fragment().is_empty();
    let visit = move |state: &mut State, view: View| {
        state.view = view;
        if is_newcomer && view == View::Backtest {
            state.offer_fair_example();
        }
    };
    let tab = |(_, view): (&str, View)| {
        let follow = move |event: ev::MouseEvent| {
            // With one of these keys, the browser opens the link elsewhere.
            if !(event.ctrl_key() || event.meta_key() || event.shift_key()) {
                event.prevent_default();
                if decks.is_open() {
                    let mut state = rested.get().unframed();
                    visit(&mut state, view);
                    decks.close(state);
                } else {
                    store.edit(|state| visit(state, view));
                }
            }
        };
        let link = move || {
            let mut state = rested.get();
            visit(&mut state, view);
            state.fragment()
        };
        let current = move || (rested.read().view == view && !decks.is_open()).then_some("page");
        view! {
            <a href=link aria-current=current on:click=follow>
                {view.title()}
            </a>
        }
    };
    view! {
        <header>
            <span class="skip">
                <button on:click=skip>"Skip to the content"</button>
            </span>
            <span class="brand">"trendlens"</span>
            <nav aria-label="Views">{View::NAMES.into_iter().map(tab).collect_view()}</nav>
            <div class="row actions">
                <Show when=move || !decks.is_open() fallback=|| view! { <DeckActions /> }>
                    <AddToDeck />
                    <PresentControls />
                    <Share />
                </Show>
                <ThemeToggle />
            </div>
        </header>
    }
}
