//! The rule editor that follows the user from view to view.

use leptos::prelude::*;

use super::blend::blend;
use super::formula::formula;
use super::gallery::gallery;
use super::knobs::rule_knobs;
use super::{button, checkbox, group, hint, toggle};
use crate::app::reactive::{steady, when};
use crate::app::signal::{derived, held, memo};
use crate::app::store::Store;
use crate::figure::compare::family_note;
use crate::link::built_in;
use crate::rule::family::Family;
use crate::words::exact;

const TABS: [(&str, &str); 4] = [
    ("Crossover", "trend(5,45)"),
    ("Skip", "skip(5,40)"),
    ("Blend", "mean(trend(1,40), trend(1,250))"),
    ("MACD", "macd(12,26,9)"),
];

fn tab_of(family: &Family) -> Option<usize> {
    match family {
        Family::Crossover { .. } => Some(0),
        Family::Skip { .. } => Some(1),
        Family::Blend(_) => Some(2),
        Family::Macd { .. } => Some(3),
        Family::Other => None,
    }
}

/// With `bare`, only the sliders.
pub fn editor(store: Store, bare: bool) -> AnyView {
    let family = memo(move || store.rule.read().family());
    let tab = steady(move || tab_of(&family.read()));
    let set = move |text: String| _ = store.set_rule(text.parse());
    let sliders = view! {
        {when(move || tab.get() == Some(2), move || blend(store, family, bare))}
        {when(move || tab.get() != Some(2), move || rule_knobs(store))}
    };
    // Its length changes with the numbers, and nothing may shift under a drag, so it goes last.
    let note = hint(move || family_note(&store.rule.read()));
    if bare {
        return view! { {sliders}{note} }.into_any();
    }

    // Each tab remembers its rule, so looking at another loses nothing.
    let last = StoredValue::new(TABS.map(|(_, formula)| built_in(formula)));
    let open = move |index: usize| {
        if let Some(current) = tab.get() {
            last.update_value(|last| last[current] = store.rule.get());
        }
        _ = store.set_rule(Ok(last.read_value()[index].clone()));
    };
    let mut tabs: Vec<AnyView> = (0..TABS.len())
        .map(|i| {
            toggle(
                TABS[i].0,
                None,
                move || tab.get() == Some(i),
                move || open(i),
            )
        })
        .collect();
    tabs.push(gallery(store));

    let tie = move || {
        let tied = derived(move || matches!(family.get(), Family::Skip { tied: true, .. }));
        checkbox("Skip period follows M", tied, move |on| {
            if let Family::Skip { m, n, .. } = family.peek() {
                set(if on {
                    format!("skip({m},{n})")
                } else {
                    format!("skip({m},{n},{m})")
                });
            }
        })
    };
    let signal_period = StoredValue::new(9.0);
    let show_histogram = move |histogram: bool| {
        if let Family::Macd { fast, slow, signal } = family.get() {
            signal_period.set_value(signal.unwrap_or(signal_period.get_value()));
            let [fast, slow, signal] = [fast, slow, signal_period.get_value()].map(exact);
            set(if histogram {
                format!("macd({fast},{slow},{signal})")
            } else {
                format!("macd_line({fast},{slow})")
            });
        }
    };
    let forms = move || {
        let form = |label: &'static str, histogram: bool| {
            let is_shown = move || matches!(family.get(), Family::Macd { signal, .. } if signal.is_some() == histogram);
            toggle(label, None, is_shown, move || show_histogram(histogram))
        };
        group(
            "tabs",
            "Form of MACD",
            vec![form("Line", false), form("Histogram", true)],
        )
    };
    let is_level = held(
        move || store.page.pressed.get(),
        move || {
            store.rule.read().weights().level() != 0.0 && !store.rule.read().weights().is_zero()
        },
    );
    let subtract = move || {
        button("Subtract it from the price", move || {
            set(store.rule.get().below_price())
        })
    };
    view! {
        <section>
            <h2 class="unseen">"Rule"</h2>
            {group("tabs", "Kind of rule", tabs)}
            {formula(store)}
            {sliders}
            {when(move || tab.get() == Some(1), tie)}
            {when(move || tab.get() == Some(3), forms)}
            {when(move || is_level.get(), subtract)}
            {note}
        </section>
    }
    .into_any()
}
