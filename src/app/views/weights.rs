//! The Weights view.

use leptos::prelude::*;

use super::compare;
use super::parts::{Layout, facts, pair};
use crate::app::controls::editor::editor;
use crate::app::controls::prices::{prices_controls, prices_trouble};
use crate::app::controls::{
    alert, button, choice, disclosure, group, section, select, switch, toggle,
};
use crate::app::plot::Plot;
use crate::app::reactive::when;
use crate::app::signal::{Outcome, derived, held};
use crate::app::store::Store;
use crate::app::watch::Watched;
use crate::chart::Ink;
use crate::figure::equation::mathml;
use crate::figure::prices::rule_on_prices;
use crate::figure::weights::{Lineup, on_prices};
use crate::link::{EXHIBITS, Lens, Norm, View};
use crate::rule::family::Family;

const LENSES: [(&str, Lens); 5] = [
    ("Weights", Lens::Weights),
    ("Cumulative weight", Lens::Cumulative),
    ("Gain and delay by cycle", Lens::Cycles),
    ("A trend that reverses", Lens::Reversal),
    ("Difference between rules", Lens::Difference),
];

pub fn weights(store: Store, bare: bool) -> AnyView {
    let shown = store.select(|state| {
        (
            state.rules.clone(),
            state.active,
            state.ghost.clone(),
            state.display,
        )
    });
    let figure = Outcome::of(move || {
        let (rules, active, ghost, display) = &*shown.read();
        Lineup {
            rules,
            active: *active,
            ghost: ghost.as_ref(),
            display: *display,
        }
        .figure()
    });
    let plot = Plot::new(store, move || Some(figure.get()?.chart.clone()));
    let (mut controls, mut rest) = (vec![editor(store, bare)], Vec::new());
    if !bare {
        controls.extend([
            display(store),
            compare::rules(store),
            exhibits(store),
            disclosure("Prices", false, move || prices_controls(store)),
        ]);
        rest = vec![
            compare::similarities(store),
            small_charts(store),
            equation(store),
            disclosure("Nearest simple rule", false, move || {
                compare::nearest(store, 6)
            }),
        ];
    }
    let summary = facts(move || {
        figure
            .get()
            .map(|figure| figure.facts.clone())
            .unwrap_or_default()
    });
    Layout {
        sentence: plot.description(),
        trouble: ().into_any(),
        is_stale: derived(|| false),
        plot: plot.view("main"),
        summary,
        controls,
        rest,
    }
    .view(store)
}

fn display(store: Store) -> AnyView {
    let is_crossover = move || matches!(store.rule.read().family(), Family::Crossover { .. });
    let lenses = move || {
        LENSES
            .iter()
            .take(if store.read().rules.len() > 1 { 5 } else { 4 })
            .map(|lens| lens.0.into())
            .collect()
    };
    let lens = select(
        "Show",
        lenses,
        move || store.read().display.lens as usize,
        move |i| store.edit(|state| state.display.lens = LENSES[i].1),
    );
    let norms = &[
        ("Raw", Norm::Raw),
        ("Sum to one", Norm::SumToOne),
        ("Unit risk", Norm::UnitRisk),
    ];
    section(
        "Chart",
        vec![
            lens,
            choice(store, "Normalise", norms, |state| &mut state.display.norm),
            when(is_crossover, move || {
                switch(store, "Show as trend(1,N) − trend(1,M)", |state| {
                    &mut state.display.split
                })
            }),
            switch(store, "Logarithmic lag axis", |state| {
                &mut state.display.log_lags
            }),
        ],
    )
}

fn exhibits(store: Store) -> AnyView {
    let shown = store.at_rest(crate::link::State::exhibit);
    let exhibit = |(index, (number, subject, _)): (usize, &(u8, &str, _))| {
        toggle(
            format!("Exhibit {number}"),
            Some(format!("Exhibit {number}: {subject}")),
            move || shown.get() == Some(index),
            move || store.edit(|state| state.show_exhibit(index)),
        )
    };
    let mut buttons: Vec<AnyView> = EXHIBITS.iter().enumerate().map(exhibit).collect();
    buttons.push(button("Exhibit 6", move || {
        store.edit(|state| {
            state.view = View::Uncover;
            state.show_exhibit_6();
        });
    }));
    section(
        "From the paper",
        vec![group("row", "The paper's exhibits", buttons)],
    )
}

fn small_charts(store: Store) -> AnyView {
    let (rule, active) = (
        store.paced(|state| state.rule().clone()),
        store.select(|state| state.active),
    );
    let applied = Outcome::new(move || Some(rule_on_prices(&rule.read(), &store.good_prices()?)));
    let left = Plot::new(store, move || {
        Some(on_prices(&store.rule.read(), Ink::Series(active.get())))
    })
    .view("small");
    let right = Plot::new(store, move || Some((*applied.get()?).clone())).view("small");
    let is_stale = move || applied.error().is_some() || store.good_prices().is_none();
    pair(left, view! { <div class:stale=is_stale>{right}</div>{prices_trouble(store)}{alert(move || applied.error())} }.into_any())
}

fn equation(store: Store) -> AnyView {
    let area = Watched::new(store);
    let markup = held(
        move || area.is_idle.get(),
        move || mathml(&store.rule.read()),
    );
    section("The equation", vec![view! { <div class="equation" node_ref=area.node role="group" aria-label="Equation" tabindex="0" inner_html=move || markup.get()></div> }.into_any()])
}
