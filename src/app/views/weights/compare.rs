//! Several rules on one chart.

use leptos::prelude::*;

use crate::app::controls::{Alert, Refusal, Section, Toggle};
use crate::app::parts::DataTable;
use crate::app::state::use_store;
use crate::figure::compare::{independence, similarity_matrix};
use crate::figure::label;
use crate::link::State;

#[component]
pub fn ComparedRules() -> impl IntoView {
    let store = use_store();
    let refusal = Refusal::new();
    let count = store.select(|state| state.rules.len());
    let has_several = move || count.get() > 1;
    let add = move |_| refusal.note(store.try_edit(State::compare_with_another));
    let is_pinned = store.select(|state| state.ghost.is_some());
    let pin = move || {
        store.edit(|state| state.ghost = state.ghost.is_none().then(|| state.rule().clone()));
    };
    view! {
        <section>
            <h2 class="unseen">"Compare"</h2>
            <Show when=has_several>
                <ul class="rules">
                    <For each=move || 0..count.get() key=|index| *index let:index>
                        <ComparedRule index />
                    </For>
                </ul>
            </Show>
            <div class="row" role="group" aria-label="Compare">
                <button on:click=add>"+ Compare with…"</button>
                <Toggle pressed=is_pinned on_press=pin>
                    "Pin this curve"
                </Toggle>
            </div>
            <Alert message=refusal.message />
        </section>
    }
}

#[component]
fn ComparedRule(index: usize) -> impl IntoView {
    let store = use_store();
    let name = move || {
        store
            .state
            .read()
            .rules
            .get(index)
            .map(label)
            .unwrap_or_default()
    };
    let remove_name = format!("Remove rule {}", index + 1);
    view! {
        <li class="row">
            <Toggle
                pressed=move || store.state.read().active == index
                on_press=move || store.edit(|state| state.activate(index))
            >
                <i class=format!("key line ink-series-{index}")></i>
                <code>{name}</code>
            </Toggle>
            <button
                title=remove_name.clone()
                aria-label=remove_name
                on:click=move |_| store.edit(|state| state.remove_rule(index))
            >
                "×"
            </button>
        </li>
    }
}

#[component]
pub fn Similarities() -> impl IntoView {
    let rules = use_store().select(|state| state.rules.clone());
    let has_several = move || rules.read().len() > 1;
    view! {
        <Show when=has_several>
            <Section title="Similarity">
                <DataTable
                    name="Similarity matrix"
                    table=move || similarity_matrix(&rules.read())
                />
                <p class="hint">{move || independence(&rules.read())}</p>
            </Section>
        </Show>
    }
}
