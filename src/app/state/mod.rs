//! What components share through context: an explorer's [`Store`], and the [`Page`] around it.

mod dataset;
mod history;
mod page;
mod samples;
mod store;
mod theme;
mod trial;
pub mod upload;

use leptos::prelude::*;

pub use self::history::History;
pub use self::page::Page;
pub use self::store::Store;

/// The nearest explorer's store: the page's own, or a slide's.
pub fn use_store() -> Store {
    expect_context()
}

pub fn use_page() -> Page {
    expect_context()
}

/// A memo that keeps its last value while `is_frozen` is true.
pub fn frozen_while<T: Clone + PartialEq + Send + Sync + 'static>(
    is_frozen: impl Into<Signal<bool>>,
    source: impl Fn() -> T + Send + Sync + 'static,
) -> Memo<T> {
    let is_frozen = is_frozen.into();
    Memo::new(move |before: Option<&T>| match before {
        Some(before) if is_frozen.get() => before.clone(),
        _ => source(),
    })
}
