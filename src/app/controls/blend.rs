//! Adding, removing and weighting a blend's members.

use leptos::prelude::*;

use super::knobs::knobs;
use super::slider::Slider;
use super::{Refusal, button, named_button, select};
use crate::app::reactive::{keyed, text, when};
use crate::app::signal::{Derived, Var, derived};
use crate::app::store::Store;
use crate::error::Result;
use crate::figure::label;
use crate::figure::track::Track;
use crate::link::built_in;
use crate::rule::blend::{Blend, Parts};
use crate::rule::family::Family;
use crate::rule::param::Domain;

const PARTS: [(&str, Parts); 3] = [
    ("Raw", Parts::Raw),
    ("Each sums to one", Parts::SumToOne),
    ("Equal risk", Parts::EqualRisk),
];
const NEWCOMERS: [(&str, &str); 3] = [
    ("+ Crossover", "trend(10,120)"),
    ("+ EMA pair", "macd_line(16,64)"),
    ("+ Momentum", "momentum(60)"),
];

pub fn blend(store: Store, family: Derived<Family>, bare: bool) -> AnyView {
    let current = move || {
        if let Family::Blend(blend) = family.get() {
            Some(blend)
        } else {
            None
        }
    };
    let change = move |edit: &dyn Fn(&mut Blend)| -> Result<()> {
        untrack(current).map_or(Ok(()), |mut blend| {
            edit(&mut blend);
            store.set_rule(blend.rule())
        })
    };
    let (size, refusal) = (
        move || current().map_or(0, |blend| blend.members.len()),
        Refusal::new(store),
    );
    let member = move |index: usize| {
        let (entry, number) = (move || current()?.members.get(index).cloned(), index + 1);
        let rule = derived(move || Some(entry()?.1));
        let set = Callback::new(move |rule: Result<crate::Rule>| {
            rule.and_then(|rule| change(&|blend| blend.members[index].1 = rule.clone()))
        });
        let weight = move || entry().map_or(1.0, |(weight, _)| weight);
        let weigh = move |value, _| change(&|blend| blend.members[index].0 = value);
        let remove = move || {
            named_button(
                "×",
                format!("Remove rule {number} from the blend"),
                move || refusal.note(change(&|blend| _ = blend.members.remove(index))),
            )
        };
        view! {
            <div class="member">
                <div class="row spread">
                    <span class="code"><i class=format!("key line ink-series-{}", number % 8)></i>{text(move || rule.get().map(|rule| label(&rule)).unwrap_or_default())}</span>
                    {when(move || size() > 1 && !bare, remove)}
                </div>
                {knobs(store, rule, set, if index == 0 { String::new() } else { format!(" ({number})") })}
                {(!bare).then(|| Slider::new(format!("Weight {number}"), derived(move || Track::of(Domain::Any, weight().abs().max(1.0))), weight, weigh).view(store))}
            </div>
        }
        .into_any()
    };
    let members = keyed(move || vec![String::new(); size()], member);
    if bare {
        return members;
    }
    let add = |&(name, formula): &(&'static str, &'static str)| {
        button(name, move || {
            refusal.note(change(&|blend| {
                blend.members.push((1.0, built_in(formula)))
            }))
        })
    };
    // A refused choice must move the menu back, so the menu follows `tries` too.
    let tries = Var::new(());
    let chosen = move || {
        tries.get();
        current()
            .and_then(|blend| PARTS.iter().position(|option| option.1 == blend.parts))
            .unwrap_or(0)
    };
    let choose = move |i: usize| {
        refusal.note(change(&|blend| blend.parts = PARTS[i].1));
        tries.set(());
    };
    view! {
        {members}
        {super::group("row", "Add a rule to the blend", NEWCOMERS.iter().map(add).collect())}
        {select("Parts", || PARTS.map(|option| option.0.into()).to_vec(), chosen, choose)}
        {refusal.view()}
    }
    .into_any()
}
