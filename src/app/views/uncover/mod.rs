//! The Uncover view.

mod fitting;
mod strategy;

use leptos::prelude::*;

use self::fitting::FittingControls;
use self::strategy::StrategyControls;
use crate::app::controls::{PricesControls, PricesTrouble, Section, Trouble};
use crate::app::parts::{Controls, Facts, Layout, NamedRules, Notes, Rest, Summary};
use crate::app::plot::{Plot, Size};
use crate::app::state::upload::Upload;
use crate::app::state::use_store;
use crate::app::work::{Study, use_study};
use crate::job::uncover::{Examine, Examined, OwnStrategy, Recover};
use crate::link::View;

#[component]
pub fn UncoverView(bare: bool) -> impl IntoView {
    let store = use_store();
    let file = store.files.strategy;
    let request = move || {
        Some(Recover {
            settings: store.state.read().experiment,
            rule: store.rule.get(),
            own: own_strategy(file),
            data: store.dataset()?,
        })
    };
    // The fit follows a drag. Its bands and verdict come once the slider rests.
    let fit = use_study(request);
    let examination = use_study(move || (!bare).then(request)?.map(Examine));
    let figure = Memo::new(move |_| match examination.current() {
        Some(examined) => Some(examined.figure.clone()),
        None => fit.with_reply(|fit| Some(fit.figure.clone())),
    });
    let stale = move || fit.error().is_some() || store.dataset().is_none();
    let has_verdict = move || !stale() && fit.with_reply(|fit| !fit.is_secret);
    let alignment = move || match stale() {
        true => String::new(),
        false => fit.with_reply(|fit| fit.alignment.clone()),
    };
    view! {
        <Layout
            sentence=move || fit.with_reply(|fit| fit.figure.chart.description.clone())
            stale
            busy=move || fit.is_busy()
            bare
        >
            <Plot chart=move || Some(figure.get()?.chart) size=Size::Main />
            <Notes slot>
                <PricesTrouble />
                <Trouble error=move || fit.error() />
            </Notes>
            <Controls slot>
                <StrategyControls alignment bare />
                <FittingControls bare />
                <Show when=move || !bare>
                    <Section title="Prices">
                        <PricesControls />
                    </Section>
                </Show>
            </Controls>
            <Summary slot>
                <Facts facts=move || figure.get().unwrap_or_default().facts />
            </Summary>
            <Rest slot>
                <Show when=has_verdict>
                    <Verdict examination />
                </Show>
            </Rest>
        </Layout>
    }
}

/// A file that was refused leaves none, or the last one's result would pass for its own.
fn own_strategy(file: Upload) -> Option<OwnStrategy> {
    let reading = file.reading.get()?;
    file.attempt.read().error.is_none().then(|| OwnStrategy {
        times: reading.times.clone(),
        values: reading.values.clone(),
        record: file.record.get(),
    })
}

#[component]
fn Verdict(examination: Study<Examined>) -> impl IntoView {
    let store = use_store();
    let verdict = move || match examination.reply() {
        Some(examined) => examined.verdict.clone(),
        None => "Working out the verdict…".into(),
    };
    let rules = move || examination.with_reply(|examined| examined.named.clone());
    let open = move |formula: String| {
        _ = store.try_edit(|state| {
            state.view = View::Weights;
            formula.parse().map(|rule| state.set_rule(rule))
        });
    };
    view! {
        <Section title="Verdict">
            <div class:busy=move || examination.current().is_none()>
                <p class="verdict" aria-live="polite">
                    {verdict}
                </p>
                <NamedRules rules action="Open in Weights" on_choose=open />
            </div>
            <Trouble error=move || examination.error() />
        </Section>
    }
}
