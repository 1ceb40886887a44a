//! Tuning weights to the market, in a worker.

use std::sync::Arc;

use leptos::prelude::*;

use super::parts::{pair, table};
use crate::Scale;
use crate::app::controls::slider::setting;
use crate::app::controls::{Refusal, alert, button, group, hint, progress, section};
use crate::app::host::{self, Lane, Reply};
use crate::app::plot::Plot;
use crate::app::reactive::{effect, when};
use crate::app::signal::{Outcome, Var, held};
use crate::app::store::Store;
use crate::figure::design::{tuned_weights, walk_forward};
use crate::figure::prices::Prices;
use crate::figure::track::Track;
use crate::study::tune::Tuned;
use crate::words::name_of;

pub fn tune(store: Store) -> AnyView {
    let is_on = store.select(|state| state.design.tuning);
    let start = move || {
        group(
            "row",
            "Tuning",
            vec![button("Tune to the market", move || {
                store.edit(|state| state.design.tuning = true)
            })],
        )
    };
    section(
        "Tune the weights to these prices",
        vec![
            hint(|| {
                "Fits smooth weights to the series' autocorrelations, with the smoothing chosen from past data. Costs slow the weights down.".into()
            }),
            when(move || !is_on.get(), start),
            when(move || is_on.get(), move || results(store)),
        ],
    )
}

fn results(store: Store) -> AnyView {
    let (lane, settings) = (
        Lane::new("tune"),
        store.at_rest(|state| (state.design.lags, state.trading.cost_bps)),
    );
    let prices = held(move || store.sliding.get(), move || store.good_prices());
    let (found, failure) = (Var::new(None::<Arc<(Tuned, Prices, f64)>>), Var::new(None));
    effect(move || {
        let ((lags, cost_bps), Some(prices)) = (settings.get(), prices.get()) else {
            return;
        };
        let options = [
            ("lags", (lags as f64).into()),
            ("costBps", cost_bps.into()),
            ("scale", name_of(&Scale::NAMES, prices.market.scale).into()),
        ];
        let args = [host::floats(&prices.market.prices), host::object(&options)];
        let finish = move |reply: Result<Reply, Reply>| {
            failure.set(reply.as_ref().err().map(|error| error.text("message")));
            let Ok(reply) = reply else { return };
            let [weights, positions, returns] = ["weights", "positions", "returns"]
                .map(|name| reply.floats(name).unwrap_or_default());
            found.set(Some(Arc::new((
                Tuned {
                    weights,
                    positions,
                    returns,
                },
                prices,
                cost_bps,
            ))));
        };
        lane.run("tune", &args, Box::new(finish));
    });
    let start = store.at_rest(|state| state.design.start.as_ref().unwrap_or(state.rule()).clone());
    let race = Outcome::new(move || {
        found
            .get()
            .map(|found| Ok(walk_forward(&found.0, &start.read(), &found.1, found.2)))
    });
    let (refusal, stop) = (Refusal::new(store), move || {
        store.edit(|state| state.design.tuning = false)
    });
    let charts = move || {
        let weights = Plot::new(store, move || {
            found
                .get()
                .and_then(|found| tuned_weights(&found.0, &found.1, found.2).ok())
        })
        .view("small");
        let adopt = move || {
            _ = found
                .get()
                .map(|found| refusal.note(store.set_rule(found.0.formula().parse())))
        };
        view! {
            <div class:stale=move || failure.read().is_some() || prices.read().is_none()>
                {pair(weights, Plot::new(store, move || Some(race.get()?.chart.clone())).view("small"))}
                {table("Walk-forward statistics", move || race.get().map(|race| race.table.clone()).unwrap_or_default())}
            </div>
            {group("row", "Tuned weights", vec![button("Use these weights", adopt), button("Stop tuning", stop)])}
        }
        .into_any()
    };
    view! {
        {pair(setting(store, "Lags to fit", "tune-lags", Track::Whole(1.0, 500.0)), setting(store, "Cost to tune for, basis points", "cost", Track::Even(0.0, 50.0, 0.5)))}
        <div class="reserved">{progress(lane, "Tuning", stop)}</div>
        {alert(move || failure.get())}
        {when(move || found.read().is_some(), charts)}
        {refusal.view()}
    }
    .into_any()
}
