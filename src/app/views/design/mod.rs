//! The Design view.

mod draw;
mod export;
mod shapes;
mod tune;

use leptos::prelude::*;

use self::draw::Handles;
use self::export::Export;
use self::shapes::{Repairs, ShapeSliders, Shapes};
use self::tune::TuneSection;
use super::backtest::trading::{BetMenu, CostSlider};
use crate::app::controls::{PricesControls, PricesTrouble, Section, Trouble};
use crate::app::parts::{
    Controls, DataTable, Facts, HistoryNote, Layout, NearestRules, Rest, Summary,
};
use crate::app::plot::{Plot, Size};
use crate::app::state::use_store;
use crate::app::work::use_study;
use crate::chart::Ink;
use crate::figure::design::drawing;
use crate::figure::weights::on_prices;
use crate::job::design::AgainstStart;

#[component]
pub fn DesignView(bare: bool) -> impl IntoView {
    let store = use_store();
    let start = store.select(|state| state.design.start.clone());
    let figure = Memo::new(move |_| drawing(&store.rule.read(), start.read().as_ref()));
    view! {
        <Layout sentence=move || figure.read().chart.description.clone() bare>
            <Plot chart=move || Some(figure.read().chart.clone()) size=Size::Main>
                <Handles />
            </Plot>
            <Controls slot>
                <Show when=move || !bare fallback=|| view! { <ShapeSliders /> }>
                    <Shapes />
                    <Repairs />
                    <Section title="Prices">
                        <PricesControls />
                    </Section>
                    <Section title="Trading">
                        <BetMenu />
                        <CostSlider />
                    </Section>
                </Show>
            </Controls>
            <Summary slot>
                <Facts facts=move || figure.read().facts.clone() />
            </Summary>
            <Rest slot>
                <Comparison />
                <Section title="Nearest conventional rules">
                    <NearestRules most=3 />
                </Section>
                <TuneSection />
                <Export />
            </Rest>
        </Layout>
    }
}

/// The design as weights on prices, and its backtest beside its start's.
#[component]
fn Comparison() -> impl IntoView {
    let store = use_store();
    // Tuned weights have seen every price, so a backtest of them would flatter them.
    let is_tuned =
        store.select(|state| state.design.tuning && state.rule().text().starts_with("returns("));
    let study = use_study(move || {
        let state = store.state.read();
        let request = AgainstStart {
            rule: state.rule().clone(),
            start: state.design.start.clone(),
            trading: state.trading,
            data: store.dataset()?,
        };
        (!is_tuned.get()).then_some(request)
    });
    let is_stale = move || study.error().is_some() || store.dataset().is_none();
    let statistics = move || match is_tuned.get() || is_stale() {
        true => Vec::new(),
        false => study.with_reply(|report| report.table.clone()),
    };
    let caution = || {
        view! {
            <p class="hint">
                "Tuned weights have seen every price, so they get no backtest here. "
                "Their walk-forward result is below."
            </p>
        }
    };
    view! {
        <div class="pair">
            <Plot chart=move || Some(on_prices(&store.rule.read(), Ink::Series(0))) />
            <div class:stale=is_stale>
                <Show when=move || !is_tuned.get() fallback=caution>
                    <Plot chart=move || study.with_reply(|report| Some(report.chart.clone())) />
                    <PricesTrouble />
                    <Trouble error=move || study.error() />
                </Show>
            </div>
        </div>
        <div>
            <DataTable name="Statistics" table=statistics />
            <HistoryNote />
        </div>
    }
}
