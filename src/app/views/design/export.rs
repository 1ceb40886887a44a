//! The current rule as code, which the package writes.

use leptos::prelude::*;

use crate::app::controls::{Alert, CopyButton, Disclosure, Toggle};
use crate::app::state::use_store;
use crate::app::work::Package;
use crate::rule::export::Language;
use crate::words::name_of;

const LANGUAGES: [(&str, Language); 3] = [
    ("Python", Language::Python),
    ("Pine Script", Language::Pine),
    ("Spreadsheet", Language::Spreadsheet),
];

#[component]
pub fn Export() -> impl IntoView {
    view! {
        <Disclosure title="Export as code" open=true>
            <Listing />
        </Disclosure>
    }
}

#[component]
fn Listing() -> impl IntoView {
    let store = use_store();
    let rule = store.at_rest(|state| state.rule().clone());
    let language = store.select(|state| state.design.language);
    let code = RwSignal::new(String::new());
    let error = RwSignal::new(None);
    let package = Package::new();
    Effect::new(move || {
        let language = name_of(&Language::NAMES, language.get());
        let args = [rule.read().text().into(), language.into()];
        package.call("exportCode", &args, move |outcome| match outcome {
            Ok(written) => {
                code.set(written.0.as_string().unwrap_or_default());
                error.set(None);
            }
            Err(thrown) => error.set(Some(thrown.text("message"))),
        });
    });
    let tab = move |(name, own): (&'static str, Language)| {
        view! {
            <Toggle
                pressed=move || language.get() == own
                on_press=move || store.edit(|state| state.design.language = own)
            >
                {name}
            </Toggle>
        }
    };
    view! {
        <div class="tabs" role="group" aria-label="Language">
            {LANGUAGES.into_iter().map(tab).collect_view()}
        </div>
        <Show when=move || error.read().is_none()>
            <pre tabindex="0" role="group" aria-label="Exported code">
                {move || code.get()}
            </pre>
            <CopyButton label="Copy code" text=code />
        </Show>
        <Alert message=error />
    }
}
