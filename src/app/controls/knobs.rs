//! A slider for each number in a rule.

use leptos::prelude::*;

use super::slider::{Entry, Lambda, Setter, Slider};
use crate::Rule;
use crate::app::state::use_store;
use crate::error::Result;
use crate::figure::track::Track;
use crate::rule::knobs::Knob;
use crate::rule::param::Domain;
use crate::weights::memory::{half_life, persistence};
use crate::words::{round_to, significant};

/// A table of weights has thousands of numbers, so sliders come a few at a time.
const BATCH: usize = 12;

/// The sliders of the current rule.
#[component]
pub fn RuleKnobs() -> impl IntoView {
    let store = use_store();
    let set = move |rule: Rule| store.set_rule(Ok(rule));
    view! { <Knobs rule=store.rule set /> }
}

#[component]
pub fn Knobs(
    /// Whose numbers the sliders turn.
    rule: Memo<Rule>,
    /// Takes the rule with one number turned.
    #[prop(into)]
    set: Callback<Rule, Result<()>>,
    /// Added to each label, to tell one blend member's sliders from another's.
    #[prop(optional)]
    suffix: String,
) -> impl IntoView {
    let knobs = Memo::new(move |_| rule.read().knobs());
    let shown = RwSignal::new(BATCH);
    let drag = Drag::new();
    // A slider lives, and keeps its focus and its drag, for as long as its key does.
    let key = |(index, knob): &(usize, Knob)| {
        let has_heading = knob.heading.is_some();
        let is_memory = knob.domain == Domain::Memory;
        // As text, since each new type of key adds a copy of `<For>` to the first load.
        (*index, format!("{} {has_heading} {is_memory}", knob.label))
    };
    let slider = move |(index, first): (usize, Knob)| {
        let label = format!("{}{suffix}", first.label);
        // The rule may lose this knob just before the slider goes.
        let knob = Memo::new(move |_| knobs.read().get(index).unwrap_or(&first).clone());
        let turn = Callback::new(move |Entry { value, is_final }| {
            let turned = if is_final {
                drag.turn(rule.get(), index, value)
            } else {
                rule.get().with_knobs(&[(index, value)])
            };
            set.run(turned?)
        });
        view! { <KnobSlider label knob turn /> }
    };
    let has_more = move || knobs.read().len() > shown.get();
    view! {
        <For
            each=move || knobs.get().into_iter().take(shown.get()).enumerate()
            key
            children=slider
        />
        <Show when=has_more>
            <button on:click=move |_| *shown.write() += 2 * BATCH>"More sliders"</button>
        </Show>
    }
}

/// Turns a knob from where its drag began, so that a partner that was pushed along comes back with it.
#[derive(Clone, Copy)]
struct Drag(StoredValue<Option<Turned>>);

struct Turned {
    index: usize,
    from: Rule,
    to: Rule,
}

impl Drag {
    fn new() -> Self {
        let store = use_store();
        let last = StoredValue::new(None);
        Effect::new(move || {
            if !(store.is_dragging.get() || store.sweeping().is_some()) {
                last.set_value(None);
            }
        });
        Self(last)
    }

    fn turn(self, current: Rule, index: usize, value: f64) -> Result<Rule> {
        // A blend writes its members back in their canonical form.
        let goes_on =
            |last: &Turned| last.index == index && last.to.to_string() == current.to_string();
        let last = self.0.write_value().take().filter(goes_on);
        let from = last.map_or(current, |last| last.from);
        let to = from.turn(index, value)?;
        self.0.set_value(Some(Turned {
            index,
            from,
            to: to.clone(),
        }));
        Ok(to)
    }
}

#[component]
fn KnobSlider(label: String, knob: Memo<Knob>, turn: Setter) -> impl IntoView {
    let is_memory = knob.read_untracked().domain == Domain::Memory;
    let meaning = knob.read_untracked().meaning;
    let number = move || knob.read().value;
    let track = move || Track::of(knob.read().domain, number());
    let within = move |domain: Domain, what: &'static str| {
        Callback::new(move |entry: Entry| {
            domain.check(what, entry.value)?;
            turn.run(entry)
        })
    };
    let lambda = is_memory.then(|| Lambda {
        value: Signal::derive(move || round_to(persistence(number()), 5)),
        set: within(Domain::Between(0.0, 0.99998), "λ"),
        note: Signal::derive(move || format!("half-life {}", significant(half_life(number()), 3))),
    });
    let value = move || {
        if is_memory {
            round_to(Domain::Memory.length(number()), 5)
        } else {
            number()
        }
    };
    let set = if is_memory {
        within(Domain::Between(1.0, 100_000.0), "A period")
    } else {
        turn
    };
    let heading = knob.read_untracked().heading.is_some().then(|| {
        view! { <p class="code heading">{move || knob.get().heading.unwrap_or_default()}</p> }
    });
    view! {
        {heading}
        <Slider label meaning track value set lambda />
    }
}
