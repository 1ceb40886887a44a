//! Files that arrive by drop or paste, and what follows once any file has been read.

use leptos::ev;
use leptos::prelude::*;

use crate::app::browser::happened_within;
use crate::app::state::upload::Upload;
use crate::app::state::{Page, Store, use_page, use_store};
use crate::link::{Source, Strategy, View};

/// Returns whether a file is being held over the page.
pub fn receive_files() -> RwSignal<bool> {
    let store = use_store();
    let page = use_page();
    let is_dropping = RwSignal::new(false);
    window_event_listener(ev::dragover, move |event| {
        let data = event.data_transfer();
        if data.is_some_and(|data| data.types().includes(&"Files".into(), 0)) {
            event.prevent_default();
            is_dropping.set(true);
        }
    });
    window_event_listener(ev::dragleave, move |_| is_dropping.set(false));
    window_event_listener(ev::drop, move |event| {
        is_dropping.set(false);
        if let Some(file) = event.data_transfer().and_then(|data| data.files()?.get(0)) {
            event.prevent_default();
            destination(store, page, &event).open(file.name(), file.into());
        }
    });
    window_event_listener(ev::paste, move |event| {
        let is_typing = happened_within(&event, "input, textarea");
        let Some(data) = event.clipboard_data().filter(|_| !is_typing) else {
            return;
        };
        // A spreadsheet puts a picture of its cells beside their text, so text comes first.
        let text = data.get_data("text").unwrap_or_default();
        if text.trim().contains('\n') {
            destination(store, page, &event).open_text(&text);
        } else if let Some(file) = data.files().and_then(|files| files.get(0)) {
            destination(store, page, &event).open(file.name(), file.into());
        }
    });
    adopt_readings(store, page);
    is_dropping
}

fn destination(store: Store, page: Page, event: &web_sys::Event) -> Upload {
    if happened_within(event, ".strategy-file") {
        return page.strategy_file;
    }
    store.edit(|state| {
        // These two have no room for a file's preview or its errors.
        if matches!(state.view, View::Weights | View::Learn) {
            state.view = View::Backtest;
        }
    });
    page.prices_file
}

/// A file that has been read is put to use.
fn adopt_readings(store: Store, page: Page) {
    Effect::new(move |last_file: Option<Option<u32>>| {
        let file = page.prices_file.reading.get()?.file_id;
        let replaces_another = last_file.flatten().is_some_and(|last| last != file);
        store.edit(|state| {
            // Dates stay with their prices: those that a link asked for, or the same file read anew.
            if state.data.source != Source::File || replaces_another {
                state.data.choose(Source::File);
            }
        });
        Some(file)
    });
    Effect::new(move || {
        if page.strategy_file.reading.read().is_some() {
            store.edit(|state| state.experiment.strategy = Strategy::File);
        }
    });
}
