//! The Weights view.

mod bridge;
mod compare;
mod controls;

use leptos::ev;
use leptos::prelude::*;

use self::bridge::{BridgeFigure, shown_prices};
use self::compare::{ComparedRules, Similarities};
use self::controls::{ChartControls, Exhibits};
use crate::app::browser::Watched;
use crate::app::controls::{Disclosure, PricesControls, PricesTrouble, RuleEditor, Section};
use crate::app::parts::{Controls, Facts, Layout, NearestRules, Notes, Rest, StudyPlot, Summary};
use crate::app::plot::Plot;
use crate::app::state::{frozen_while, use_store};
use crate::chart::Ink;
use crate::figure::equation::mathml;
use crate::figure::weights::{Lineup, on_prices};
use crate::job::weights::RuleOnPrices;
use crate::link::Topic;
use crate::series::calendar::period_name;

#[component]
pub fn WeightsView(
    /// As for `<Layout>`.
    bare: bool,
) -> impl IntoView {
    let store = use_store();
    let prices = shown_prices(store);
    let unit = Memo::new(move |_| match prices.get() {
        Some(Ok(prices)) => period_name(prices.times.as_deref()),
        _ => "period",
    });
    let figure = Memo::new(move |_| {
        let state = store.state.read();
        let lineup = Lineup {
            rules: &state.rules,
            active: state.active,
            ghost: state.ghost.as_ref(),
            display: state.display,
            unit: unit.get(),
        };
        lineup.figure()
    });
    view! {
        <Layout sentence=move || figure.read().chart.description.clone() bare>
            <BridgeFigure weights=move || figure.read().chart.clone() prices unit bare />
            <Notes slot>
                <Show when=move || !bare>
                    <WayToLessons />
                </Show>
            </Notes>
            <Controls slot>
                <RuleEditor bare />
                <Show when=move || !bare>
                    <ChartControls />
                    <ComparedRules />
                    <Exhibits />
                    <Disclosure title="Prices">
                        <PricesControls />
                    </Disclosure>
                </Show>
            </Controls>
            <Summary slot>
                <Facts facts=move || figure.read().facts.clone() />
            </Summary>
            <Rest slot>
                <Similarities />
                <OnPrices />
                <Equation />
                <Disclosure title="Nearest simple rule">
                    <NearestRules most=6 />
                </Disclosure>
            </Rest>
        </Layout>
    }
}

#[component]
fn WayToLessons() -> impl IntoView {
    let store = use_store();
    let follow = move |event: ev::MouseEvent| {
        event.prevent_default();
        store.edit(|state| state.open_lesson(Topic::Prices));
    };
    view! {
        <a class="newcomer" href="#learn" on:click=follow>
            "New here? See why, in three minutes →"
        </a>
    }
}

/// The rule as weights on prices, and at work on a series.
#[component]
fn OnPrices() -> impl IntoView {
    let store = use_store();
    let active = store.select(|state| state.active);
    let weights = move || Some(on_prices(&store.rule.read(), Ink::Series(active.get())));
    let request = move || {
        Some(RuleOnPrices {
            rule: store.rule.get(),
            data: store.dataset()?,
        })
    };
    view! {
        <div class="pair">
            <Plot chart=weights />
            <div>
                <StudyPlot request />
                <Show when=move || !store.state.read().display.has_prices()>
                    <PricesTrouble />
                </Show>
            </div>
        </div>
    }
}

#[component]
fn Equation() -> impl IntoView {
    let store = use_store();
    let area = Watched::new();
    let markup = frozen_while(store.sits_out(area), move || mathml(&store.rule.read()));
    view! {
        <Section title="The equation">
            <div
                class="equation"
                node_ref=area.node
                role="group"
                aria-label="Equation"
                tabindex="0"
                inner_html=markup
            ></div>
        </Section>
    }
}
