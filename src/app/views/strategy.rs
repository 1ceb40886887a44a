//! The Uncover view's controls: which strategy, and how it is fitted.

use leptos::prelude::*;

use crate::Scale;
use crate::app::controls::editor::editor;
use crate::app::controls::file::file_controls;
use crate::app::controls::slider::setting;
use crate::app::controls::{button, choice, group, hint, section, select, switch, toggle};
use crate::app::reactive::when;
use crate::app::signal::{Outcome, Var};
use crate::app::store::Store;
use crate::error::{Error, Result, error};
use crate::figure::prices::Prices;
use crate::figure::track::Track;
use crate::link::Strategy;
use crate::study::align::{Aligned, Record, align};
use crate::study::strategy::Indicator;
use crate::study::uncover::Method;

const STRATEGIES: [(&str, Strategy); 7] = [
    ("The rule below", Strategy::Rule),
    ("RSI", Strategy::Indicator(Indicator::Rsi)),
    (
        "Donchian breakout",
        Strategy::Indicator(Indicator::Donchian),
    ),
    ("Bollinger %b", Strategy::Indicator(Indicator::Bollinger)),
    ("Coin flips", Strategy::Coin),
    ("A mystery rule", Strategy::Mystery),
    ("Your own strategy", Strategy::File),
];
const RECORDS: [(&str, Record); 4] = [
    ("Returns", Record::Returns),
    ("Percent returns", Record::PercentReturns),
    ("Net asset values", Record::Values),
    ("Positions", Record::Positions),
];

/// The user's own strategy, lined up with the market.
#[derive(Clone, Copy)]
pub struct Own {
    record: Var<Record>,
    aligned: Outcome<(Prices, Aligned)>,
}

impl Own {
    pub fn new(store: Store) -> Self {
        let (table, record) = (
            store.page.strategy_file.table,
            store.page.strategy_file.record,
        );
        let aligned = Outcome::new(move || {
            let Some(table) = table.get() else {
                return Some(Err(error!("Open the strategy's file to uncover it.")));
            };
            // A fund's returns are shares of its value, whatever scale the other views use.
            let prices = Prices::new(store.good_prices()?.series, Scale::Log);
            Some(prices.and_then(|prices| {
                Ok((
                    prices.clone(),
                    align(
                        &prices.series,
                        &prices.market,
                        table.times.as_deref(),
                        &table.values,
                        record.get(),
                    )?,
                ))
            }))
        });
        Self { record, aligned }
    }

    pub fn aligned(self) -> Result<(Prices, Vec<f64>)> {
        let found = self
            .aligned
            .fresh()
            .map(|found| (found.0.clone(), found.1.returns.clone()));
        found.ok_or_else(|| Error::new(self.aligned.error().unwrap_or_default()))
    }

    fn controls(self, store: Store) -> AnyView {
        let (upload, market) = (store.page.strategy_file, store.page.prices_file);
        let beside = move || {
            button("Use another column of the prices' file", move || {
                upload.open_beside(market)
            })
        };
        let record = move || {
            select(
                "It holds",
                || RECORDS.map(|record| record.0.into()).to_vec(),
                move || self.record.get() as usize,
                move |i| self.record.set(RECORDS[i].1),
            )
        };
        view! {
            <div class="strategy-file">
                {file_controls(upload, || true)}
                {when(move || market.attempt.read().columns.len() > 1, beside)}
                {when(move || upload.table.read().is_some(), record)}
                {hint(move || self.aligned.fresh().map(|found| found.1.report.clone()).unwrap_or_default())}
            </div>
        }
        .into_any()
    }
}

pub fn strategy_controls(store: Store, own: Own, bare: bool) -> AnyView {
    let strategy = store.select(|state| state.experiment.strategy);
    let is = move |wanted: Strategy| move || strategy.get() == wanted;
    let draw_again = move || {
        store.edit(|state| {
            (state.experiment.seed, state.experiment.revealed) =
                (state.experiment.seed % 1_000_000_000 + 1, false)
        })
    };
    let mystery = move || {
        let reveal = toggle(
            "Reveal",
            None,
            move || store.read().experiment.revealed,
            move || store.edit(|state| state.experiment.revealed ^= true),
        );
        group(
            "row",
            "Mystery",
            vec![reveal, button("Another mystery", draw_again)],
        )
    };
    let mut content = vec![
        when(
            move || matches!(strategy.get(), Strategy::Indicator(_)),
            move || setting(store, "Window", "window", Track::Whole(2.0, 300.0)),
        ),
        when(is(Strategy::Coin), move || button("Flip again", draw_again)),
        when(is(Strategy::Mystery), mystery),
        when(is(Strategy::File), move || own.controls(store)),
    ];
    let rule = when(
        move || matches!(strategy.get(), Strategy::Rule | Strategy::Mystery),
        move || editor(store, bare),
    );
    if bare {
        return view! { {content}{rule} }.into_any();
    }
    content.insert(
        0,
        choice(store, "Strategy", &STRATEGIES, |state| {
            &mut state.experiment.strategy
        }),
    );
    content.push(when(is(Strategy::Rule), move || {
        button("Exhibit 6: the paper's settings", move || {
            store.edit(crate::link::State::show_exhibit_6)
        })
    }));
    view! { <section>{content}</section>{rule} }.into_any()
}

pub fn fitting_controls(store: Store, bare: bool) -> AnyView {
    let strategy = store.select(|state| state.experiment.strategy);
    let z_window = move || {
        setting(
            store,
            "Z-score window (0 is none)",
            "fit-z",
            Track::Whole(0.0, 3000.0),
        )
    };
    let mut content = vec![
        setting(store, "Lags, T", "lags", Track::Whole(1.0, 500.0)),
        when(move || strategy.get() == Strategy::Rule && !bare, z_window),
        when(
            move || strategy.get() == Strategy::Rule,
            move || setting(store, "Dead zone", "fit-dead", Track::Even(0.0, 2.0, 0.05)),
        ),
        when(
            move || strategy.get() != Strategy::File,
            move || {
                setting(
                    store,
                    "Noise, basis points",
                    "noise",
                    Track::Even(0.0, 200.0, 1.0),
                )
            },
        ),
    ];
    if bare {
        return content.into_any();
    }
    let methods = &[
        ("Robust to noise", Method::Robust),
        ("The paper's least squares", Method::Paper),
    ];
    content.extend([
        choice(store, "Estimator", methods, |state| {
            &mut state.experiment.method
        }),
        switch(store, "Show both estimators", |state| {
            &mut state.experiment.both
        }),
    ]);
    section("Experiment", content)
}
