//! Heat maps of Sharpe ratios, whose cells set the sliders.

use leptos::prelude::*;

use crate::app::controls::{Alert, Menu, Refusal, Section, Trouble};
use crate::app::plot::{Cell, Plot, Size};
use crate::app::state::use_store;
use crate::app::work::use_study;
use crate::job::heat::HeatMaps;
use crate::words::percent;

/// A table of weights has too many numbers to offer them all.
const MOST_AXES: usize = 24;

#[component]
pub fn HeatMapSection() -> impl IntoView {
    let store = use_store();
    let numbers = store.at_rest(|state| {
        let knobs = state.rule().knobs().into_iter().take(MOST_AXES);
        knobs.map(|knob| knob.label).collect::<Vec<_>>()
    });
    let has_maps = move || numbers.read().len() > 1 && store.dataset().is_some();
    view! {
        <Show when=has_maps>
            <Section title="Would the best numbers have stayed best?">
                <Maps numbers />
            </Section>
        </Show>
    }
}

#[component]
fn Maps(
    /// The labels of the rule's numbers.
    numbers: Memo<Vec<String>>,
) -> impl IntoView {
    let store = use_store();
    let study = use_study(move || {
        Some(HeatMaps {
            rule: store.rule.get(),
            knobs: store.state.read().grid,
            trading: store.state.read().trading,
            data: store.dataset()?,
        })
    });
    let refusal = Refusal::new();
    let on_pick = Callback::new(move |cell: Cell| {
        let rule = study.with_reply(|maps| maps.as_ref()?.rule_at(cell.column, cell.row));
        if let Some(rule) = rule {
            refusal.note(store.set_rule(rule));
        }
    });
    let half = move |half: usize| {
        move || study.with_reply(|maps| Some(maps.as_ref()?.charts[half].clone()))
    };
    let axes = move || (study.with_reply(|maps| Some(maps.as_ref()?.knobs))).unwrap_or([0, 1]);
    let axis = move |label: &'static str, side: usize| {
        let on_choose = move |knob: usize| {
            let mut knobs = axes();
            if knobs[1 - side] == knob {
                knobs.swap(0, 1);
            }
            knobs[side] = knob;
            store.edit(|state| state.grid = knobs);
        };
        view! { <Menu label options=numbers chosen=move || axes()[side] on_choose /> }
    };
    let sentence = move || match study.progress() {
        Some(share) => format!("Working: {} done.", percent(share, 0)),
        None => study
            .with_reply(|maps| {
                Some(format!(
                    "{} Click a cell to try it.",
                    maps.as_ref()?.sentence
                ))
            })
            .unwrap_or_default(),
    };
    let has_choice = move || numbers.read().len() > 2;
    view! {
        <Show when=has_choice>
            <div class="row" role="group" aria-label="Axes">
                {axis("Across", 0)}
                {axis("Up", 1)}
            </div>
        </Show>
        <div class="pair" class:busy=move || study.progress().is_some()>
            <Plot chart=half(0) size=Size::Square on_pick />
            <Plot chart=half(1) size=Size::Square on_pick />
        </div>
        <p class="hint">{sentence}</p>
        <Trouble error=move || study.error() />
        <Alert message=refusal.message />
    }
}
