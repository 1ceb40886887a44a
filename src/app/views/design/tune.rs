//! Tuning weights to the market.

use leptos::prelude::*;

use crate::app::controls::{Alert, Progress, Refusal, Section, SettingSlider, Trouble};
use crate::app::parts::DataTable;
use crate::app::plot::Plot;
use crate::app::state::use_store;
use crate::app::views::backtest::trading::CostSlider;
use crate::app::work::use_study;
use crate::figure::track::Track;
use crate::job::tune::Tune;
use crate::link::settings;

#[component]
pub fn TuneSection() -> impl IntoView {
    let store = use_store();
    let offer = move || {
        let start = move |_| store.edit(|state| state.design.tuning = true);
        view! {
            <div class="row">
                <button on:click=start>"Tune to the market"</button>
            </div>
        }
    };
    view! {
        <Section title="Tune the weights to these prices">
            <p class="hint">
                "Fits smooth weights to the series' autocorrelations, with the smoothing chosen "
                "from past data. Costs slow the weights down."
            </p>
            <Show when=move || store.state.read().design.tuning fallback=offer>
                <Results />
            </Show>
        </Section>
    }
}

#[component]
fn Results() -> impl IntoView {
    let store = use_store();
    let study = use_study(move || {
        let state = store.state.read();
        Some(Tune {
            lags: state.design.lags,
            cost_bps: state.trading.cost_bps,
            start: state.design.start.as_ref().unwrap_or(state.rule()).clone(),
            data: store.dataset()?,
        })
    });
    let stop = move || {
        study.cancel();
        store.edit(|state| state.design.tuning = false);
    };
    let refusal = Refusal::new();
    let adopt = move |_| {
        let formula = study.with_reply(|tuning| tuning.formula.clone());
        refusal.note(store.set_rule(formula.parse()));
    };
    let weights = move || study.with_reply(|tuning| tuning.weights.clone());
    let record = move || study.with_reply(|tuning| Some(tuning.walk_forward.chart.clone()));
    let table = move || study.with_reply(|tuning| tuning.walk_forward.table.clone());
    view! {
        <div class="pair">
            <SettingSlider
                label="Lags to fit"
                setting=settings::TUNE_LAGS
                track=Track::Whole(1.0, 500.0)
            />
            <CostSlider label="Cost to tune for, basis points" />
        </div>
        <div class="reserved">
            <Progress label="Tuning" share=move || study.progress() on_cancel=stop />
        </div>
        <Trouble error=move || study.error() />
        <Show when=move || study.reply().is_some()>
            <div class:stale=move || study.error().is_some() || store.dataset().is_none()>
                <div class="pair">
                    <Plot chart=weights />
                    <Plot chart=record />
                </div>
                <DataTable name="Walk-forward statistics" table />
            </div>
            <div class="row" role="group" aria-label="Tuned weights">
                <button on:click=adopt>"Use these weights"</button>
                <button on:click=move |_| stop()>"Stop tuning"</button>
            </div>
        </Show>
        <Alert message=refusal.message />
    }
}
