//! Links and frames to copy.

use leptos::prelude::*;

use crate::app::controls::{CopyButton, Dialog};
use crate::app::state::use_store;
use crate::link::State;

fn address(state: State, embed: bool) -> String {
    let current = window().location().href().unwrap_or_default();
    let page = current.split('#').next().unwrap_or_default();
    let shared = State {
        embed,
        present: false,
        ..state
    };
    format!("{page}{}", shared.fragment())
}

fn iframe(state: State) -> String {
    let source = address(state, true)
        .replace('&', "&amp;")
        .replace('"', "&quot;");
    format!(
        "<iframe src=\"{source}\" title=\"trendlens\" width=\"100%\" height=\"520\" \
         allow=\"clipboard-write\"></iframe>"
    )
}

#[component]
pub fn Share() -> impl IntoView {
    let state = use_store().state;
    let uses_file = move || state.read().needs_own_file();
    view! {
        <Dialog label="Share" title="Share">
            <Copyable label="Link" action="Copy link" text=move || address(state.get(), false) />
            <Copyable
                label="Embed the chart and its sliders"
                action="Copy iframe"
                text=move || iframe(state.get())
            />
            <Show when=uses_file>
                <p class="hint">
                    "Your file stays in this browser. The link carries everything else."
                </p>
            </Show>
        </Dialog>
    }
}

/// Text in a box, with a button that copies it.
#[component]
fn Copyable(
    label: &'static str,
    /// The button's label.
    action: &'static str,
    #[prop(into)] text: Signal<String>,
) -> impl IntoView {
    view! {
        <label class="stack">
            {label} <textarea class="code" readonly rows="3" prop:value=text></textarea>
        </label>
        <CopyButton label=action text />
    }
}

/// What an embedded figure has in place of the header.
#[component]
pub fn EmbedFooter() -> impl IntoView {
    let rested = use_store().at_rest(State::clone);
    view! {
        <footer class="row">
            <a href=move || address(rested.get(), false) target="_blank" rel="noopener">
                "Open in trendlens"
            </a>
            <Share />
        </footer>
    }
}
