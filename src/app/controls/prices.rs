//! Choosing the prices that a view works on.

use leptos::prelude::*;

use super::file::file_controls;
use super::slider::setting;
use super::{alert, button, choice, disclosure, section, select};
use crate::Scale;
use crate::app::reactive::when;
use crate::app::signal::memo;
use crate::app::store::Store;
use crate::figure::track::Track;
use crate::link::{Source, State};
use crate::series::USE_LEVEL_SCALE;
use crate::series::calendar::{Date, iso};
use crate::series::samples::SAMPLES;
use crate::series::simulate::Character;

fn sources(store: Store) -> Vec<(String, Source)> {
    let samples = SAMPLES
        .iter()
        .enumerate()
        .map(|(i, sample)| (sample.name.into(), Source::Sample(i)));
    let simulated = [
        ("random walk", Character::RandomWalk),
        ("trending", Character::Trending),
        ("mean-reverting", Character::Reverting),
    ];
    let simulated = simulated
        .map(|(name, character)| (format!("Simulated: {name}"), Source::Simulated(character)));
    let own = store
        .page
        .prices_file
        .series
        .get()
        .map(|series| series.name);
    let own =
        own.or_else(|| (store.read().data.source == Source::File).then(|| "Your file".into()));
    samples
        .chain(simulated)
        .chain(own.map(|name| (name, Source::File)))
        .collect()
}

pub fn prices(store: Store) -> AnyView {
    section("Prices", vec![prices_controls(store)])
}

pub fn prices_controls(store: Store) -> AnyView {
    let source = store.select(|state| state.data.source);
    let menu = select(
        "Series",
        move || sources(store).into_iter().map(|(name, _)| name).collect(),
        move || {
            sources(store)
                .iter()
                .position(|option| option.1 == source.get())
                .unwrap_or(0)
        },
        move |i| {
            store.edit(|state| {
                (state.data.source, state.data.from, state.data.to) =
                    (sources(store)[i].1, None, None)
            })
        },
    );
    let memory = move || {
        view! { {setting(store, "Strength", "strength", Track::Even(0.0, 0.9, 0.01))}{setting(store, "Memory half-life", "memory", Track::Whole(1.0, 250.0))} }.into_any()
    };
    let simulation = move || {
        view! {
            {when(move || source.get() != Source::Simulated(Character::RandomWalk), memory)}
            {setting(store, "Volatility, %", "volatility", Track::Even(0.1, 5.0, 0.1))}
            {setting(store, "Periods", "periods", Track::Whole(100.0, 50_000.0))}
            {setting(store, "Seed", "seed", Track::Whole(1.0, 60.0))}
        }
        .into_any()
    };
    let is_simulated = move || matches!(source.get(), Source::Simulated(_));
    let range = move || {
        let dates = move || {
            view! { {date(store, "From", |state| &mut state.data.from)}{date(store, "To", |state| &mut state.data.to)} }.into_any()
        };
        let is_dated = move || {
            !is_simulated()
                && store
                    .good_prices()
                    .is_none_or(|prices| prices.series.times.is_some())
        };
        let scales = &[
            ("Log prices", Scale::Log),
            ("Level: prices as they are", Scale::Level),
        ];
        view! { {when(is_dated, dates)}{choice(store, "Scale", scales, |state| &mut state.data.scale)} }
            .into_any()
    };
    let data = store.peek().data;
    view! {
        {menu}
        {when(is_simulated, simulation)}
        {file_controls(store.page.prices_file, move || source.get() == Source::File)}
        {disclosure("Dates and scale", data.scale == Scale::Level || data.from.or(data.to).is_some(), range)}
    }
    .into_any()
}

fn date(store: Store, label: &'static str, slot: fn(&mut State) -> &mut Option<f64>) -> AnyView {
    let value = memo(move || {
        slot(&mut State::clone(&store.read()))
            .map(iso)
            .unwrap_or_default()
    });
    let change = move |event| match event_target_value(&event) {
        text if text.is_empty() => store.edit(|state| *slot(state) = None),
        // A year that is still being typed is no date yet.
        text => {
            _ = Date::from_iso(&text)
                .map(|date| store.edit(|state| *slot(state) = Some(date.time())))
        }
    };
    view! { <label class="field">{label}<input type="date" prop:value=move || value.get() on:change=change /></label> }.into_any()
}

/// Why there are no prices, and the way out.
pub fn prices_trouble(store: Store) -> AnyView {
    let error = move || Some(store.prices.get()?.err()?.to_string());
    let has_no_log = move || error().is_some_and(|error| error.ends_with(USE_LEVEL_SCALE));
    view! {
        {alert(error)}
        {when(has_no_log, move || button("Use the level scale", move || store.edit(|state| state.data.scale = Scale::Level)))}
        {when(move || error().is_some() && store.page.has_failed_sample(), move || button("Try again", move || store.page.retry_samples()))}
    }
    .into_any()
}
