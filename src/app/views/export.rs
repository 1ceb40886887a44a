//! The current rule as code, written by the worker.

use leptos::prelude::*;

use crate::app::controls::{alert, copy_button, disclosure, group, toggle};
use crate::app::host::{Lane, Reply};
use crate::app::reactive::{effect, text, when};
use crate::app::signal::{Var, derived};
use crate::app::store::Store;
use crate::rule::export::Language;
use crate::words::name_of;

pub fn export(store: Store) -> AnyView {
    let content = move || {
        let inputs = store.at_rest(|state| (state.rule().clone(), state.design.language));
        let (lane, code) = (Lane::new("export"), Var::new(Ok(String::new())));
        effect(move || {
            let (rule, language) = inputs.get();
            let finish = move |reply: Result<Reply, Reply>| {
                code.set(
                    reply
                        .map(|reply| reply.0.as_string().unwrap_or_default())
                        .map_err(|error| error.text("message")),
                )
            };
            lane.run(
                "exportCode",
                &[
                    rule.text().into(),
                    name_of(&Language::NAMES, language).into(),
                ],
                Box::new(finish),
            );
        });
        let tab = |(name, language): (&'static str, Language)| {
            toggle(
                name,
                None,
                move || inputs.read().1 == language,
                move || store.edit(|state| state.design.language = language),
            )
        };
        let tabs = [
            ("Python", Language::Python),
            ("Pine Script", Language::Pine),
            ("Spreadsheet", Language::Spreadsheet),
        ]
        .map(tab);
        let source = derived(move || code.get().unwrap_or_default());
        let listing = move || {
            view! { <pre tabindex="0" role="group" aria-label="Exported code">{text(move || source.get())}</pre>{copy_button("Copy code", source)} }.into_any()
        };
        view! { {group("tabs", "Language", tabs.into())}{when(move || code.read().is_ok(), listing)}{alert(move || code.get().err())} }.into_any()
    };
    disclosure("Export as code", true, content)
}
