//! Buttons with more to them than a click. For the rest, `<button>` will do.

use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen_futures::JsFuture;

use crate::app::browser::{self, Timer};

/// A button that is on or off.
#[component]
pub fn Toggle(
    /// The button only shows this. Changing it is up to `on_press`.
    #[prop(into)]
    pressed: Signal<bool>,
    #[prop(into)] on_press: Callback<()>,
    /// Its name for screen readers and its tooltip, where the label alone would not do.
    #[prop(optional, into)]
    name: Option<String>,
    /// Its label.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    view! {
        <button
            title=name.clone()
            aria-label=name
            aria-pressed=move || if pressed.get() { "true" } else { "false" }
            on:click=move |_| on_press.run(())
        >
            {children.map(|label| label())}
        </button>
    }
}

/// Opens the browser's file chooser.
#[component]
pub fn FileButton(
    label: &'static str,
    /// Whether several files may be chosen.
    #[prop(optional)]
    multiple: bool,
    /// Takes one file or more.
    on_pick: impl Fn(web_sys::FileList) + 'static,
) -> impl IntoView {
    let pick = move |event| {
        let input = event_target::<web_sys::HtmlInputElement>(&event);
        if let Some(files) = input.files().filter(|files| files.length() > 0) {
            on_pick(files);
            // So that the same file can be chosen again once it has been mended.
            input.set_value("");
        }
    };
    view! {
        <label class="button">
            {label} <input class="unseen" type="file" multiple=multiple on:change=pick />
        </label>
    }
}

/// Copies text to the clipboard, and says whether that worked.
#[component]
pub fn CopyButton(
    label: &'static str,
    /// What goes to the clipboard.
    #[prop(into)]
    text: Signal<String>,
    #[prop(optional, into)] disabled: Signal<bool>,
) -> impl IntoView {
    const SHOWN_MS: u64 = 4000;
    let outcome = RwSignal::new(String::new());
    let timer = Timer::new();
    let copy = move |_| {
        let copying = JsFuture::from(browser::copy(&text.get()));
        spawn_local(async move {
            let words = match copying.await {
                Ok(_) => "Copied.",
                Err(_) => "The browser refused. Select the text and copy it.",
            };
            outcome.try_set(words.into());
            timer.start(SHOWN_MS, move || _ = outcome.try_set(String::new()));
        });
    };
    view! {
        <span class="row">
            <button disabled=disabled on:click=copy>
                {label}
            </button>
            <span class="hint" aria-live="polite">
                {move || outcome.get()}
            </span>
        </span>
    }
}

/// Text in a box, with a button that copies it.
#[component]
pub fn Copyable(
    /// The name of the box.
    label: &'static str,
    /// The button's label.
    action: &'static str,
    /// What the box shows, and the button copies.
    #[prop(into)]
    text: Signal<String>,
) -> impl IntoView {
    view! {
        <label class="stack">
            {label} <textarea class="code" readonly rows="3" prop:value=text></textarea>
        </label>
        <CopyButton label=action text />
    }
}
