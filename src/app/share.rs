//! Links and frames to copy.

use leptos::prelude::*;

use super::controls::{copy_button, dialog};
use super::reactive::when;
use super::signal::{Derived, derived};
use super::store::Store;
use crate::link::{Source, State, Strategy};

fn link(state: State, embed: bool) -> String {
    let address = window().location().href().unwrap_or_default();
    format!(
        "{}{}",
        address.split('#').next().unwrap_or(""),
        State {
            embed,
            present: false,
            ..state
        }
        .fragment()
    )
}

pub fn share(store: Store) -> AnyView {
    let content = move || {
        let field = |name: &'static str, action: &'static str, value: Derived<String>| {
            view! {
                <label class="stack">{name}<textarea class="code" readonly rows="3" prop:value=move || value.get()></textarea></label>
                {copy_button(action, value)}
            }
        };
        let frame = move || {
            let source = link(State::clone(&store.read()), true)
                .replace('&', "&amp;")
                .replace('"', "&quot;");
            format!(
                r#"<iframe src="{source}" title="trendlens" width="100%" height="520" allow="clipboard-write"></iframe>"#
            )
        };
        let uses_file = move || {
            store.read().data.source == Source::File
                || store.read().experiment.strategy == Strategy::File
        };
        view! {
            {field("Link", "Copy link", derived(move || link(State::clone(&store.read()), false)))}
            {field("Embed the chart and its sliders", "Copy iframe", derived(frame))}
            {when(uses_file, || view! { <p class="hint">"Your file stays in this browser. The link carries everything else."</p> }.into_any())}
        }
        .into_any()
    };
    dialog("Share", "Share", move |_| content())
}

pub fn embed_footer(store: Store) -> AnyView {
    let rested = store.at_rest(State::clone);
    let address = move || link(rested.get(), false);
    view! {
        <footer class="row">
            <a href=address target="_blank" rel="noopener">"Open in trendlens"</a>
            {share(store)}
        </footer>
    }
    .into_any()
}
