//! The Design view.

use leptos::prelude::*;

use super::backtest::{bet, cost};
use super::compare::nearest;
use super::draw::{handles, point_controls};
use super::export::export;
use super::parts::{Layout, facts, history_note, pair, table};
use super::tune::tune;
use crate::app::controls::formula::formula;
use crate::app::controls::knobs::rule_knobs;
use crate::app::controls::prices::{prices, prices_trouble};
use crate::app::controls::{Refusal, alert, button, checkbox, group, hint, section, toggle};
use crate::app::plot::Plot;
use crate::app::reactive::when;
use crate::app::signal::{Outcome, derived, memo};
use crate::app::store::Store;
use crate::chart::Ink;
use crate::figure::design::{against_start, drawing};
use crate::figure::weights::on_prices;
use crate::rule::design::{Repair, SHAPES};

pub fn design(store: Store, bare: bool) -> AnyView {
    let start = store.select(|state| state.design.start.clone());
    let figure = Outcome::of(move || drawing(&store.rule.read(), start.get().as_ref()));
    let plot = Plot::new(store, move || Some(figure.get()?.chart.clone()));
    let is_drawn = memo(move || store.rule.read().points().is_some());
    let sliders = view! { {when(move || !is_drawn.get(), move || rule_knobs(store))}{when(move || is_drawn.get(), move || point_controls(store))} }.into_any();
    let (mut controls, mut rest) = (Vec::new(), Vec::new());
    if bare {
        controls.push(sliders);
    } else {
        controls = vec![
            shapes(store, sliders),
            repairs(store),
            prices(store),
            section("Trading", vec![bet(store), cost(store)]),
        ];
        rest = vec![
            comparison(store),
            section("Nearest conventional rules", vec![nearest(store, 3)]),
            tune(store),
            export(store),
        ];
    }
    Layout {
        sentence: plot.description(),
        trouble: ().into_any(),
        is_stale: derived(|| false),
        plot: plot.view_with("main", handles(store, plot)),
        summary: facts(move || {
            figure
                .get()
                .map(|figure| figure.facts.clone())
                .unwrap_or_default()
        }),
        controls,
        rest,
    }
    .view(store)
}

fn shapes(store: Store, sliders: AnyView) -> AnyView {
    let (refusal, base) = (
        Refusal::new(store),
        memo(move || store.rule.read().split_reversal()),
    );
    let shape = |&(name, start, example): &(&'static str, &'static str, &'static str)| {
        let choose = move || {
            refusal.note(
                store.set_rule(
                    example
                        .parse::<crate::Rule>()
                        .and_then(|rule| rule.with_reversal(base.get().1)),
                ),
            )
        };
        toggle(name, None, move || base.read().0.starts_with(start), choose)
    };
    let mut buttons: Vec<AnyView> = SHAPES.iter().map(shape).collect();
    let is_drawn = move || store.rule.read().points().is_some();
    buttons.push(toggle("Draw it", None, is_drawn, move || {
        _ = (!is_drawn()).then(|| refusal.note(store.set_rule(store.rule.get().traced())))
    }));
    let reversal = move || {
        checkbox(
            "Add a short-term reversal",
            derived(move || base.get().1),
            move |on| refusal.note(store.set_rule(store.rule.peek().with_reversal(on))),
        )
    };
    section(
        "Choose a shape",
        vec![
            group("row shapes", "Shape", buttons),
            formula(store),
            sliders,
            when(move || !is_drawn(), reversal),
            refusal.view(),
        ],
    )
}

fn repairs(store: Store) -> AnyView {
    const REPAIRS: [(&str, Repair); 3] = [
        ("Drop its negative part", Repair::DropNegative),
        ("Fill in its hump", Repair::FillHump),
        ("Smooth away its inflection", Repair::Smooth),
    ];
    let (refusal, rule) = (
        Refusal::new(store),
        store.at_rest(|state| state.rule().clone()),
    );
    let needed = memo(move || REPAIRS.map(|(_, repair)| rule.read().needs(repair)));
    let repair = |(i, (name, repair)): (usize, (&'static str, Repair))| {
        when(
            move || needed.get()[i],
            move || {
                button(name, move || {
                    refusal.note(store.set_rule(store.rule.get().repaired(repair)))
                })
            },
        )
    };
    let mut buttons: Vec<AnyView> = REPAIRS.into_iter().enumerate().map(repair).collect();
    let go_back = move || {
        store.edit(|state| {
            _ = state
                .design
                .start
                .take()
                .map(|start| state.rules[state.active] = start)
        })
    };
    buttons.push(when(
        move || store.read().design.start.is_some(),
        move || button("Back to the start", go_back),
    ));
    let nothing = hint(move || {
        if needed.get().contains(&true) {
            ""
        } else {
            "It has no hump, inflection or negative part to mend."
        }
        .into()
    });
    section(
        "Or repair this rule",
        vec![nothing, group("row", "Repairs", buttons), refusal.view()],
    )
}

fn comparison(store: Store) -> AnyView {
    let inputs = store.paced(|state| {
        (
            state.rule().clone(),
            state.design.start.clone(),
            state.trading,
        )
    });
    let race = Outcome::new(move || {
        let (rule, start, trading) = inputs.get();
        Some(against_start(
            &rule,
            start.as_ref(),
            &store.good_prices()?,
            &trading,
        ))
    });
    // Tuned weights have seen every price, so a backtest of them would flatter them.
    let is_table = memo(move || {
        store.rule.read().text().starts_with("returns(") && store.read().design.tuning
    });
    let backtest = move || {
        let plot = Plot::new(store, move || Some(race.get()?.chart.clone())).view("small");
        view! { <div class:stale=move || race.error().is_some() || store.good_prices().is_none()>{plot}</div>{prices_trouble(store)}{alert(move || race.error())} }.into_any()
    };
    let caution = || {
        hint(|| {
            "Tuned weights have seen every price, so they get no backtest here. Their walk-forward result is below.".into()
        })
    };
    let statistics = move || {
        table("Statistics", move || {
            race.fresh()
                .map(|race| race.table.clone())
                .unwrap_or_default()
        })
    };
    view! {
        {pair(
            Plot::new(store, move || Some(on_prices(&store.rule.read(), Ink::Series(0)))).view("small"),
            view! { {when(move || !is_table.get(), backtest)}{when(move || is_table.get(), caution)} }.into_any(),
        )}
        <div>{when(move || !is_table.get(), statistics)}{history_note()}</div>
    }
    .into_any()
}
