//! The Backtest view.

mod heat;
pub(super) mod trading;

use leptos::prelude::*;

use self::heat::HeatMapSection;
use self::trading::TradingControls;
use crate::app::controls::{PricesControls, PricesTrouble, RuleEditor, Section, Trouble};
use crate::app::parts::{
    Controls, DataTable, HistoryNote, Layout, Notes, Rest, StudyPlot, Summary,
};
use crate::app::plot::{Plot, Size};
use crate::app::state::use_store;
use crate::app::work::use_study;
use crate::job::backtest::{Breakdown, By, Performance};

#[component]
pub fn BacktestView(bare: bool) -> impl IntoView {
    let store = use_store();
    let request = move || {
        Some(Performance {
            rule: store.rule.get(),
            trading: store.state.read().trading,
            data: store.dataset()?,
        })
    };
    let study = use_study(request);
    let breakdown = move |by: By| move || Some(Breakdown { of: request()?, by });
    view! {
        <Layout
            sentence=move || study.with_reply(|report| report.chart.description.clone())
            stale=move || study.error().is_some() || store.dataset().is_none()
            busy=move || study.is_busy()
            bare
        >
            <Plot
                chart=move || study.with_reply(|report| Some(report.chart.clone()))
                size=Size::Main
            />
            <Notes slot>
                <PricesTrouble />
                <Trouble error=move || study.error() />
            </Notes>
            <Controls slot>
                <RuleEditor bare />
                <Show when=move || !bare>
                    <Section title="Prices">
                        <PricesControls />
                    </Section>
                    <TradingControls />
                </Show>
            </Controls>
            <Summary slot>
                <DataTable
                    name="Statistics"
                    table=move || study.with_reply(|report| report.table.clone())
                />
                <HistoryNote />
            </Summary>
            <Rest slot>
                <StudyPlot request=breakdown(By::Sign) />
                <StudyPlot request=breakdown(By::Member) />
                <StudyPlot request=breakdown(By::Lag) size=Size::Tall />
                <HeatMapSection />
            </Rest>
        </Layout>
    }
}
