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
use super::backtest::trading::TradingControls;
use crate::app::browser::Watched;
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
use crate::job::backtest::AgainstStart;

#[component]
pub fn DesignView(
    /// As for `<Layout>`.
    bare: bool,
) -> impl IntoView {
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
                    <TradingControls />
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
    let area = Watched::new();
    let is_idle = store.sits_out(area);
    let study = use_study(move || {
        Some(AgainstStart {
            trial: store.trial().filter(|_| !is_idle.get())?,
            start: store.state.read().design.start.clone(),
        })
    });
    let is_tuned = move || study.reply().is_some_and(|record| record.is_none());
    let is_stale = move || study.is_stale(store);
    let chart = move || study.with_reply(|record| Some(record.as_ref()?.chart.clone()));
    let statistics = move || {
        let table = study.with_reply(|record| Some(record.as_ref()?.table.clone()));
        table.filter(|_| !is_stale()).unwrap_or_default()
    };
    let caution = || {
        view! {
            <p class="hint">
                "These weights come from tuning on these prices, so they get no backtest here. "
                "The fair test is the walk-forward record, below."
            </p>
        }
    };
    view! {
        <div class="pair" node_ref=area.node>
            <Plot chart=move || Some(on_prices(&store.rule.read(), Ink::Series(0))) />
            <div class:stale=is_stale>
                <Show when=move || !is_tuned() fallback=caution>
                    <Plot chart />
                </Show>
                <PricesTrouble />
                <Trouble error=move || study.error() />
            </div>
        </div>
        <div>
            <DataTable name="Statistics" table=statistics />
            <HistoryNote />
        </div>
    }
}
