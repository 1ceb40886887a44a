//! The Uncover view.

use std::sync::Arc;

use leptos::prelude::*;

use super::parts::{Layout, candidates, facts};
use super::strategy::{Own, fitting_controls, strategy_controls};
use crate::Scale;
use crate::app::controls::prices::{prices, prices_trouble};
use crate::app::controls::{alert, section};
use crate::app::host::{self, Lane, Reply};
use crate::app::plot::Plot;
use crate::app::reactive::{effect, text, when};
use crate::app::signal::{Outcome, Var, derived, memo};
use crate::app::store::Store;
use crate::figure::experiment::Recovery;
use crate::figure::uncover::{Candidate, figure, verdict};
use crate::link::{Strategy, View};
use crate::study::strategy::noise;
use crate::study::uncover::{Method, Recent};
use crate::words::name_of;

/// What the worker adds to a fit once the sliders rest.
struct Examined {
    of: Arc<Recovery>,
    errors: Option<Vec<f64>>,
    verdict: (String, Vec<Candidate>),
}

pub fn uncover(store: Store, bare: bool) -> AnyView {
    let settings = store.paced(|state| state.experiment);
    // A guess at a mystery must not refit it.
    let rule = store
        .paced(|state| (state.experiment.strategy == Strategy::Rule).then(|| state.rule().clone()));
    let length = memo(move || store.good_prices().map_or(0, |prices| prices.series.len()));
    let (draws, own) = (Outcome::of(move || noise(length.get())), Own::new(store));
    let recent = Recent::default();
    let recovery = Outcome::new(move || {
        let (settings, prices) = (settings.get(), store.good_prices()?);
        Some(match settings.strategy {
            Strategy::File => own.aligned().and_then(|(prices, returns)| {
                Recovery::fit(settings, &prices, vec![("Recovered", returns)], &recent)
            }),
            _ => Recovery::simulate(
                settings,
                &rule.get().unwrap_or_else(|| store.rule.peek()),
                &prices,
                &draws.get()?,
                &recent,
            ),
        })
    });
    let (lane, examined, failure) = (
        Lane::new("examine"),
        Var::new(None::<Arc<Examined>>),
        Var::new(None),
    );
    let current = move || {
        examined.get().filter(|examined| {
            recovery
                .fresh()
                .is_some_and(|recovery| Arc::ptr_eq(&recovery, &examined.of))
        })
    };
    effect(move || {
        if let Some(of) = (!store.sliding.get() && !bare)
            .then(|| recovery.fresh())
            .flatten()
            .filter(|_| untrack(current).is_none())
        {
            examine(lane, of, examined, failure);
        }
    });
    let shown = Outcome::new(move || {
        Some(Ok(figure(
            &*recovery.get()?,
            &store.rule.read(),
            current()
                .and_then(|examined| examined.errors.clone())
                .as_deref(),
        )))
    });
    let plot = Plot::new(store, move || Some(shown.get()?.chart.clone()));

    let (mut controls, mut rest) = (
        vec![
            strategy_controls(store, own, bare),
            fitting_controls(store, bare),
        ],
        Vec::new(),
    );
    if !bare {
        controls.push(prices(store));
        let open = Callback::new(move |formula: String| {
            _ = store.try_edit(|state| {
                state.view = View::Weights;
                formula.parse().map(|rule| state.set_rule(rule))
            });
        });
        let judgement = move || {
            let said = move || {
                examined.get().map_or(
                    ("Working out the verdict…".into(), Vec::new()),
                    |examined| examined.verdict.clone(),
                )
            };
            let content = view! { <div class:busy=move || current().is_none()><p class="verdict" aria-live="polite">{text(move || said().0)}</p>{candidates(derived(move || said().1), "Open in Weights", open)}</div> };
            section(
                "Verdict",
                vec![content.into_any(), alert(move || failure.get())],
            )
        };
        rest.push(when(
            move || {
                recovery
                    .fresh()
                    .is_some_and(|recovery| !recovery.is_secret())
            },
            judgement,
        ));
    }
    Layout {
        sentence: plot.description(),
        trouble: view! { {prices_trouble(store)}{alert(move || recovery.error())} }.into_any(),
        is_stale: derived(move || recovery.error().is_some() || store.good_prices().is_none()),
        plot: plot.view("main"),
        summary: facts(move || {
            shown
                .get()
                .map(|shown| shown.facts.clone())
                .unwrap_or_default()
        }),
        controls,
        rest,
    }
    .view(store)
}

fn examine(
    lane: Lane,
    of: Arc<Recovery>,
    examined: Var<Option<Arc<Examined>>>,
    failure: Var<Option<String>>,
) {
    let (market, trial) = (&of.prices.market, &of.trials[0]);
    let options = [
        ("lags", (of.settings.lags as f64).into()),
        ("method", name_of(&Method::NAMES, trial.method).into()),
        ("scale", name_of(&Scale::NAMES, market.scale).into()),
    ];
    let (args, explained) = (
        [
            host::floats(&market.prices),
            host::floats(&of.returns),
            host::object(&options),
        ],
        trial.fit.adjusted_r2,
    );
    let finish = move |reply: Result<Reply, Reply>| {
        failure.set(reply.as_ref().err().map(|error| error.text("message")));
        let Ok(reply) = reply else { return };
        let verdict = verdict(
            explained,
            reply.get("beatsChance").0.is_truthy(),
            reply.get("with").candidates(),
            reply.get("against").candidates(),
        );
        examined.set(Some(Arc::new(Examined {
            of,
            errors: reply.floats("standardErrors"),
            verdict,
        })));
    };
    lane.run("examine", &args, Box::new(finish));
}
