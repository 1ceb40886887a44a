//! The Weights view.

mod compare;
mod controls;

use leptos::prelude::*;

use self::compare::{ComparedRules, Similarities};
use self::controls::{ChartControls, Exhibits};
use crate::app::browser::Watched;
use crate::app::controls::{Disclosure, PricesControls, PricesTrouble, RuleEditor, Section};
use crate::app::parts::{Controls, Facts, Layout, NearestRules, Rest, StudyPlot, Summary};
use crate::app::plot::{Plot, Size};
use crate::app::state::{held, use_store};
use crate::chart::Ink;
use crate::figure::equation::mathml;
use crate::figure::weights::{Lineup, on_prices};
use crate::job::weights::RuleOnPrices;

#[component]
pub fn WeightsView(bare: bool) -> impl IntoView {
    let store = use_store();
    let figure = Memo::new(move |_| {
        let state = store.state.read();
        let lineup = Lineup {
            rules: &state.rules,
            active: state.active,
            ghost: state.ghost.as_ref(),
            display: state.display,
        };
        lineup.figure()
    });
    view! {
        <Layout sentence=move || figure.read().chart.description.clone() bare>
            <Plot chart=move || Some(figure.read().chart.clone()) size=Size::Main />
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
                <PricesTrouble />
            </div>
        </div>
    }
}

#[component]
fn Equation() -> impl IntoView {
    let store = use_store();
    let area = Watched::new();
    let markup = held(
        move || store.sliding.get() && !area.is_on_screen.get(),
        move || mathml(&store.rule.read()),
    );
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
