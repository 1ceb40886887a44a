//! A slider for each number in a rule.

use leptos::prelude::*;

use super::button;
use super::slider::{Entry, Slider, setter};
use crate::Rule;
use crate::app::reactive::{keyed, text, when};
use crate::app::signal::{Derived, Var, derived, memo};
use crate::app::store::Store;
use crate::error::Result;
use crate::figure::track::Track;
use crate::rule::knobs::Knob;
use crate::rule::param::Domain;
use crate::weights::memory::{half_life, persistence};
use crate::words::{round_to, significant};

/// A table of weights has thousands of numbers, so sliders come a few at a time.
const BATCH: usize = 12;

pub type RuleSetter = Callback<Result<Rule>, Result<()>>;

/// The sliders of the current rule.
pub fn rule_knobs(store: Store) -> AnyView {
    knobs(
        store,
        derived(move || Some(store.rule.get())),
        Callback::new(move |rule| store.set_rule(rule)),
        String::new(),
    )
}

/// `suffix` tells one blend member's sliders from another's.
pub fn knobs(
    store: Store,
    rule: Derived<Option<Rule>>,
    set: RuleSetter,
    suffix: String,
) -> AnyView {
    let (knobs, shown) = (
        memo(move || rule.get().as_ref().map(Rule::knobs).unwrap_or_default()),
        Var::new(BATCH),
    );
    let key = |knob: &Knob| {
        format!(
            "{} {} {}",
            knob.label,
            knob.heading.is_some(),
            knob.domain == Domain::Memory
        )
    };
    let keys = move || knobs.read().iter().take(shown.get()).map(key).collect();
    let more = move || button("More sliders", move || shown.set(shown.get() + 2 * BATCH));
    view! {
        {keyed(keys, move |index| knob(store, rule, set, knobs, index, &suffix))}
        {when(move || knobs.read().len() > shown.get(), more)}
    }
    .into_any()
}

fn knob(
    store: Store,
    rule: Derived<Option<Rule>>,
    set: RuleSetter,
    knobs: Derived<Vec<Knob>>,
    index: usize,
    suffix: &str,
) -> AnyView {
    let Some(first) = knobs.read().get(index).cloned() else {
        return ().into_any();
    };
    let now = memo(move || {
        knobs
            .read()
            .get(index)
            .map_or((first.domain, first.value), |knob| {
                (knob.domain, knob.value)
            })
    });
    let turn = move |value: f64, is_final: bool| match rule.get() {
        Some(rule) if is_final => set.run(rule.turn(index, value)),
        Some(rule) => set.run(rule.with_knobs(&[(index, value)])),
        None => Ok(()),
    };
    let (label, track) = (
        format!("{}{suffix}", first.label),
        derived(move || Track::of(now.get().0, now.get().1)),
    );
    let mut slider = Slider::new(&label, track, move || now.get().1, turn);
    if first.domain == Domain::Memory {
        let within = move |domain: Domain, what: &'static str| {
            setter(Box::new(move |value, is_final| {
                domain
                    .check(what, value)
                    .and_then(|()| turn(value, is_final))
            }))
        };
        let period = derived(move || round_to(Domain::Memory.length(now.get().1), 5));
        let lambda = Entry {
            name: slider.thumb.name,
            value: derived(move || round_to(persistence(now.get().1), 5)),
            set: within(Domain::Between(0.0, 0.99998), "λ"),
        };
        slider.thumb = Entry {
            name: format!("{label} period"),
            value: period,
            set: within(Domain::Between(1.0, 100_000.0), "A period"),
        };
        slider.other = Some((
            lambda,
            derived(move || format!("half-life {}", significant(half_life(now.get().1), 3))),
        ));
    }
    let heading = move || {
        knobs
            .read()
            .get(index)
            .and_then(|knob| knob.heading.clone())
            .unwrap_or_default()
    };
    view! { {first.heading.is_some().then(|| view! { <p class="code heading">{text(heading)}</p> })}{slider.view(store)} }.into_any()
}
