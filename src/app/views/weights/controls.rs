//! How the main chart is drawn, and the paper's exhibits.

use leptos::prelude::*;

use crate::app::controls::{Menu, Section, SettingCheckbox, SettingMenu, Toggle};
use crate::app::state::use_store;
use crate::link::{EXHIBITS, Lens, Norm, State, Topic, View, settings};
use crate::rule::family::Family;

/// In the order of [`Lens`].
const LENSES: [(&str, Lens); 5] = [
    ("Weights", Lens::Weights),
    ("Cumulative weight", Lens::Cumulative),
    ("Gain and delay by cycle", Lens::Cycles),
    ("A trend that reverses", Lens::Reversal),
    ("Difference between rules", Lens::Difference),
];
const NORMS: &[(&str, Norm)] = &[
    ("Raw", Norm::Raw),
    ("Sum to one", Norm::SumToOne),
    ("Unit risk", Norm::UnitRisk),
];

#[component]
pub fn ChartControls() -> impl IntoView {
    let store = use_store();
    let has_several = store.select(|state| state.rules.len() > 1);
    let lenses = move || -> Vec<String> {
        let offered =
            (LENSES.iter()).filter(|(_, lens)| *lens != Lens::Difference || has_several.get());
        offered.map(|&(name, _)| name.into()).collect()
    };
    let chosen = move || store.state.read().display.lens as usize;
    let on_choose = move |index: usize| store.edit(|state| state.display.lens = LENSES[index].1);
    let is_crossover = move || matches!(store.rule.read().family(), Family::Crossover { .. });
    view! {
        <Section title="Chart">
            <Menu label="Show" options=lenses chosen on_choose />
            <SettingMenu label="Normalise" setting=settings::NORM options=NORMS />
            <SettingCheckbox label="Show the prices too" setting=settings::PRICES />
            <Show when=is_crossover>
                <SettingCheckbox
                    label="Show as trend(1,N) − trend(1,M)"
                    setting=settings::SPLIT
                />
            </Show>
            <SettingCheckbox label="Logarithmic lag axis" setting=settings::LOG_LAGS />
        </Section>
    }
}

#[component]
pub fn Exhibits() -> impl IntoView {
    let store = use_store();
    let shown = store.at_rest(State::exhibit);
    let exhibit = move |index: usize| {
        let (number, subject, _) = EXHIBITS[index];
        view! {
            <Toggle
                name=format!("Exhibit {number}: {subject}")
                pressed=move || shown.get() == Some(index)
                on_press=move || store.edit(|state| state.show_exhibit(index))
            >
                {format!("Exhibit {number}")}
            </Toggle>
        }
    };
    let open_first = move |_| store.edit(|state| state.open_lesson(Topic::Exhibit1));
    let open_sixth = move |_| {
        store.edit(|state| {
            state.view = View::Uncover;
            state.show_exhibit_6();
        });
    };
    view! {
        <Section title="From the paper">
            <div class="row" role="group" aria-label="The paper's exhibits">
                <button on:click=open_first>"Exhibit 1"</button>
                {(0..EXHIBITS.len()).map(exhibit).collect_view()}
                <button on:click=open_sixth>"Exhibit 6"</button>
            </div>
        </Section>
    }
}
