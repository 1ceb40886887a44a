//! The frame round the views: the header, notices, and files that arrive by drop or paste.

use leptos::prelude::*;
use leptos::{ev, html};
use wasm_bindgen::JsCast;

use super::controls::button;
use super::history::History;
use super::page::Page;
use super::reactive::{effect, keyed, live, steady, text, when};
use super::signal::Var;
use super::store::Store;
use super::{present, share, views};
use crate::link::{Source, State, Strategy, View};

pub fn shell() -> impl IntoView {
    let (history, (state, faults)) = (History::new(), State::from_fragment(&History::fragment()));
    let (store, faults) = (
        Store::new(Box::leak(Box::new(Page::new())), state, Some(history)),
        Var::new(faults),
    );
    window_event_listener(ev::popstate, move |_| {
        let (state, found) = State::from_fragment(&History::fragment());
        history.forget();
        store.restore(state);
        faults.set(found);
    });
    let (view, embed) = (
        steady(move || store.read().view),
        steady(move || store.read().embed),
    );
    effect(move || {
        document().set_title(&format!("{} · trendlens", view.get().title()));
        // Learn finds its own place.
        if view.get() != View::Learn {
            window().scroll_to_with_x_and_y(0.0, 0.0);
        }
    });
    let main = NodeRef::<html::Main>::new();
    let is_dropping = receive_files(store);
    present::listen(store);

    let notice = move || {
        let list = live(move || {
            faults
                .get()
                .into_iter()
                .map(|fault| view! { <p>{fault}</p> }.into_any())
                .collect_view()
                .into_any()
        });
        view! { <div class="notice"><div role="alert">{list}</div>{button("Dismiss", move || faults.set(Vec::new()))}</div> }.into_any()
    };
    let current = move |_| views::view(store, view.peek(), embed.peek());
    view! {
        <div class="app" class:embed=move || embed.get() class:present=move || store.page.large.get() class:dropping=move || is_dropping.get()>
            {when(move || !embed.get(), move || header(store, main))}
            <main node_ref=main tabindex="-1">
                <h1 class="unseen">{text(move || view.get().title().into())}</h1>
                {when(move || !faults.read().is_empty(), notice)}
                {keyed(move || vec![format!("{} {}", view.get().title(), embed.get())], current)}
            </main>
            {when(move || embed.get(), move || share::embed_footer(store))}
        </div>
    }
}

fn header(store: Store, main: NodeRef<html::Main>) -> AnyView {
    let rested = store.at_rest(State::clone);
    let tab = |&(_, view): &(&str, View)| {
        let follow = move |event: ev::MouseEvent| {
            if !(event.ctrl_key() || event.meta_key() || event.shift_key()) {
                event.prevent_default();
                store.edit(|state| state.view = view);
            }
        };
        let current = move || (store.read().view == view).then_some("page");
        view! { <a href=move || State { view, ..rested.get() }.fragment() aria-current=current on:click=follow>{view.title()}</a> }
    };
    view! {
        <header>
            <span class="skip">{button("Skip to the content", move || _ = main.get_untracked().map(|main| main.focus()))}</span>
            <span class="brand">"trendlens"</span>
            <nav aria-label="Views">{View::NAMES.iter().map(tab).collect_view()}</nav>
            <div class="row actions">{present::controls(store)}{share::share(store)}</div>
        </header>
    }
    .into_any()
}

/// Returns whether a file is being held over the page.
fn receive_files(store: Store) -> Var<bool> {
    let (page, is_dropping) = (store.page, Var::new(false));
    let has_files = |event: &ev::DragEvent| {
        event
            .data_transfer()
            .is_some_and(|data| data.types().includes(&"Files".into(), 0))
    };
    let upload_for = move |event: &web_sys::Event| {
        let target = event
            .target()
            .and_then(|target| target.dyn_into::<web_sys::Element>().ok());
        if target
            .and_then(|target| target.closest(".strategy-file").ok().flatten())
            .is_some()
        {
            return page.strategy_file;
        }
        // These two have no room for a file's preview or its errors.
        store.edit(|state| {
            state.view = if matches!(state.view, View::Weights | View::Learn) {
                View::Backtest
            } else {
                state.view
            }
        });
        page.prices_file
    };
    window_event_listener(ev::dragover, move |event| {
        if has_files(&event) {
            event.prevent_default();
            is_dropping.change(true);
        }
    });
    window_event_listener(ev::dragleave, move |_| is_dropping.set(false));
    window_event_listener(ev::drop, move |event| {
        is_dropping.set(false);
        if let Some(file) = event.data_transfer().and_then(|data| data.files()?.get(0)) {
            event.prevent_default();
            upload_for(&event).open(file.name(), file.into());
        }
    });
    window_event_listener_untyped("paste", move |event| {
        let is_typing = event.target().is_some_and(|target| {
            target.has_type::<web_sys::HtmlInputElement>()
                || target.has_type::<web_sys::HtmlTextAreaElement>()
        });
        let Some(data) = event
            .unchecked_ref::<web_sys::ClipboardEvent>()
            .clipboard_data()
            .filter(|_| !is_typing)
        else {
            return;
        };
        // A spreadsheet puts a picture of its cells beside their text, so text comes first.
        match (
            data.get_data("text")
                .ok()
                .filter(|text| text.trim().contains('\n')),
            data.files().and_then(|files| files.get(0)),
        ) {
            (Some(text), _) => upload_for(&event).open_text(&text),
            (_, Some(file)) => upload_for(&event).open(file.name(), file.into()),
            _ => {}
        }
    });
    effect(move || {
        if page.prices_file.series.read().is_some() {
            untrack(|| {
                store.edit(|state| {
                    (state.data.source, state.data.from, state.data.to) = (Source::File, None, None)
                })
            });
        }
    });
    effect(move || {
        if page.strategy_file.table.read().is_some() {
            untrack(|| store.edit(|state| state.experiment.strategy = Strategy::File));
        }
    });
    is_dropping
}
