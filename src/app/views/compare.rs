//! Several rules on one chart, and the named rules that are nearest to one.

use leptos::prelude::*;

use super::parts::{candidates, table};
use crate::app::controls::{Refusal, alert, button, group, hint, named_button, section, toggle};
use crate::app::host::{Lane, Reply};
use crate::app::reactive::{effect, keyed, text, when};
use crate::app::signal::{Var, derived};
use crate::app::store::Store;
use crate::figure::compare::{independence, similarity_matrix};
use crate::figure::label;
use crate::link::{View, built_in};
use crate::rule::gallery::GALLERY;

pub fn rules(store: Store) -> AnyView {
    let refusal = Refusal::new(store);
    let entry = move |index: usize| {
        let name = text(move || store.read().rules.get(index).map(label).unwrap_or_default());
        let content =
            view! { <i class=format!("key line ink-series-{index}")></i><code>{name}</code> };
        view! {
            <li class="row">
                {toggle(content, None, move || store.read().active == index, move || store.edit(|state| state.active = index))}
                {named_button("×", format!("Remove rule {}", index + 1), move || store.edit(|state| state.remove_rule(index)))}
            </li>
        }
        .into_any()
    };
    let add = move || {
        refusal.note(store.try_edit(|state| {
            let starters = [
                "trend(1,45)",
                "decay(15)",
                "momentum(30)",
                "macd_line(12,26)",
                "slope(45)",
            ]
            .into_iter()
            .chain(GALLERY.iter().map(|entry| entry.1));
            let new = starters
                .map(built_in)
                .find(|rule| !state.rules.contains(rule));
            state
                .compare(new.unwrap_or_else(|| state.rule().clone()))
                .map(|index| state.active = index)
        }));
    };
    let pin = move || {
        store.edit(|state| state.ghost = state.ghost.is_none().then(|| state.rule().clone()))
    };
    let count = store.select(|state| state.rules.len());
    let list = move || {
        view! { <ul class="rules">{keyed(move || vec![String::new(); count.get()], entry)}</ul> }
            .into_any()
    };
    let buttons = vec![
        button("+ Compare with…", add),
        toggle(
            "Pin this curve",
            None,
            move || store.read().ghost.is_some(),
            pin,
        ),
    ];
    view! { <section><h2 class="unseen">"Compare"</h2>{when(move || count.get() > 1, list)}{group("row", "Compare", buttons)}{refusal.view()}</section> }.into_any()
}

pub fn similarities(store: Store) -> AnyView {
    let rules = store.select(|state| state.rules.clone());
    let content = move || {
        section(
            "Similarity",
            vec![
                table("Similarity matrix", move || {
                    similarity_matrix(&rules.read())
                }),
                hint(move || independence(&rules.read())),
            ],
        )
    };
    when(move || rules.read().len() > 1, content)
}

/// The search runs in a worker once the sliders rest.
pub fn nearest(store: Store, most: usize) -> AnyView {
    let (lane, rule, found) = (
        Lane::new("nearest"),
        store.at_rest(|state| state.rule().clone()),
        Var::new(Ok(Vec::new())),
    );
    effect(move || {
        let finish = move |reply: Result<Reply, Reply>| {
            found.set(
                reply
                    .map(|reply| reply.candidates())
                    .map_err(|error| error.text("message")),
            )
        };
        lane.run("nearest", &[rule.read().text().into()], Box::new(finish));
    });
    let refusal = Refusal::new(store);
    let overlay = move |formula: String| {
        refusal.note(store.try_edit(|state| {
            // A fit is only up to scale, so the two are shown at equal risk.
            (state.view, state.display.norm) = (View::Weights, crate::link::Norm::UnitRisk);
            state
                .compare(formula.parse()?)
                .map(|_| window().scroll_to_with_x_and_y(0.0, 0.0))
        }));
    };
    let best = derived(move || {
        found
            .get()
            .unwrap_or_default()
            .into_iter()
            .take(most)
            .collect()
    });
    view! {
        <div class:busy=move || store.sliding.get() || lane.progress.read().is_some()>{candidates(best, "Overlay", Callback::new(overlay))}</div>
        {alert(move || found.get().err())}
        {refusal.view()}
    }
    .into_any()
}
