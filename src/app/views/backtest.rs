//! The Backtest view.

use std::sync::Arc;

use leptos::prelude::*;

use super::heat::heat_maps;
use super::parts::{Layout, history_note, table};
use crate::Rule;
use crate::app::controls::editor::editor;
use crate::app::controls::prices::{prices, prices_trouble};
use crate::app::controls::slider::setting;
use crate::app::controls::{alert, choice, section};
use crate::app::plot::Plot;
use crate::app::reactive::when;
use crate::app::signal::{Outcome, derived, held, memo};
use crate::app::store::Store;
use crate::chart::Chart;
use crate::error::Result;
use crate::figure::backtest::performance;
use crate::figure::parts::{by_lags, by_member, by_sign};
use crate::figure::prices::Prices;
use crate::figure::track::Track;
use crate::study::backtest::{Backtest, Bet};

type Run = (Rule, Backtest, Prices);

pub fn cost(store: Store) -> AnyView {
    setting(
        store,
        "Cost, basis points",
        "cost",
        Track::Even(0.0, 50.0, 0.5),
    )
}

pub fn bet(store: Store) -> AnyView {
    choice(
        store,
        "Bet",
        &[
            ("Directional", Bet::Directional),
            ("Proportional", Bet::Proportional),
        ],
        |state| &mut state.trading.bet,
    )
}

pub fn backtest(store: Store, bare: bool) -> AnyView {
    let inputs = store.paced(|state| (state.rule().clone(), state.trading));
    let run: Outcome<Run> = Outcome::new(move || {
        let ((rule, trading), prices) = (inputs.get(), store.good_prices()?);
        Some(Backtest::new(&rule, &prices.market, &trading).map(|result| (rule, result, prices)))
    });
    let shown = Outcome::new(move || run.get().map(|run| Ok(performance(&run.0, &run.1, &run.2))));
    let plot = Plot::new(store, move || Some(shown.get()?.chart.clone()));
    let (mut controls, mut rest) = (vec![editor(store, bare)], Vec::new());
    if !bare {
        let z_window = setting(
            store,
            "Z-score window (0 is none)",
            "z",
            Track::Whole(0.0, 3000.0),
        );
        controls.extend([
            prices(store),
            section(
                "Trading",
                vec![
                    bet(store),
                    z_window,
                    setting(store, "Dead zone", "dead", Track::Even(0.0, 2.0, 0.05)),
                    cost(store),
                ],
            ),
        ]);
        let lags =
            Plot::new(store, move || run.get().map(|run| by_lags(&run.0, &run.2))).view("tall");
        rest = vec![
            split(store, run, by_sign),
            split(store, run, by_member),
            lags,
            heat_maps(store),
        ];
    }
    Layout {
        sentence: plot.description(),
        trouble: view! { {prices_trouble(store)}{alert(move || run.error())} }.into_any(),
        is_stale: derived(move || run.error().is_some() || store.good_prices().is_none()),
        plot: plot.view("main"),
        summary: view! { {table("Statistics", move || shown.get().map(|shown| shown.table.clone()).unwrap_or_default())}{history_note()} }.into_any(),
        controls,
        rest,
    }
    .view(store)
}

/// A chart of parts, for the rules that have them.
fn split(
    store: Store,
    run: Outcome<Run>,
    make: fn(&Rule, &Backtest, &Prices) -> Result<Option<Chart>>,
) -> AnyView {
    let chart = Outcome::new(move || run.get().map(|run: Arc<Run>| make(&run.0, &run.1, &run.2)));
    // Asked only at rest, so that a chart which is off the screen is not worked out during a drag.
    let status = held(
        move || store.sliding.get(),
        move || {
            (
                chart.fresh().is_some_and(|chart| chart.is_some()),
                chart.error(),
            )
        },
    );
    let exists = memo(move || status.get().0);
    view! { {when(move || exists.get(), move || Plot::new(store, move || (*chart.get()?).clone()).view("small"))}{alert(move || status.get().1)} }.into_any()
}
