//! The rule editor that follows the user from view to view.

use leptos::prelude::*;

use super::blend::BlendEditor;
use super::gallery::Gallery;
use super::{Checkbox, FormulaBox, RuleKnobs, Toggle};
use crate::app::state::{frozen_while, use_store};
use crate::figure::compare::family_note;
use crate::link::built_in;
use crate::rule::family::Family;
use crate::words::exact;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Tab {
    Crossover,
    Skip,
    Blend,
    Macd,
}

/// Each tab with its label and its first rule, in the order of [`Tab`].
const TABS: [(Tab, &str, &str); 4] = [
    (Tab::Crossover, "Crossover", "trend(5,45)"),
    (Tab::Skip, "Skip", "skip(5,40)"),
    (Tab::Blend, "Blend", "mean(trend(1,40), trend(1,250))"),
    (Tab::Macd, "MACD", "macd(12,26,9)"),
];

impl Tab {
    fn of(family: &Family) -> Option<Self> {
        match family {
            Family::Crossover { .. } => Some(Self::Crossover),
            Family::Skip { .. } => Some(Self::Skip),
            Family::Blend(_) => Some(Self::Blend),
            Family::Macd { .. } => Some(Self::Macd),
            Family::Other => None,
        }
    }
}

#[component]
pub fn RuleEditor(
    /// Only the sliders.
    bare: bool,
) -> impl IntoView {
    let store = use_store();
    let family = Memo::new(move |_| store.rule.read().family());
    let tab = Memo::new(move |_| Tab::of(&family.read()));
    let sliders = view! {
        <Show when=move || tab.get() == Some(Tab::Blend) fallback=|| view! { <RuleKnobs /> }>
            <BlendEditor family bare />
        </Show>
    };
    // Its length changes with the numbers, and nothing may shift under a drag, so it goes last.
    let note = view! { <p class="hint">{move || family_note(&store.rule.read())}</p> };
    if bare {
        return (sliders, note).into_any();
    }
    view! {
        <section>
            <h2 class="unseen">"Rule"</h2>
            <Tabs current=tab />
            <FormulaBox />
            {sliders}
            <Show when=move || tab.get() == Some(Tab::Skip)>
                <SkipTie family />
            </Show>
            <Show when=move || tab.get() == Some(Tab::Macd)>
                <MacdForms family />
            </Show>
            <SubtractFromPrice />
            {note}
        </section>
    }
    .into_any()
}

/// Each tab remembers its rule, so looking at another loses nothing.
#[component]
fn Tabs(current: Memo<Option<Tab>>) -> impl IntoView {
    let store = use_store();
    let remembered = StoredValue::new(TABS.map(|(_, _, formula)| built_in(formula)));
    let button = move |(tab, label, _): (Tab, &'static str, &str)| {
        let open = move || {
            if let Some(current) = current.get() {
                remembered.write_value()[current as usize] = store.rule.get();
            }
            _ = store.set_rule(Ok(remembered.read_value()[tab as usize].clone()));
        };
        view! {
            <Toggle pressed=move || current.get() == Some(tab) on_press=open>
                {label}
            </Toggle>
        }
    };
    view! {
        <div class="tabs" role="group" aria-label="Kind of rule">
            {TABS.into_iter().map(button).collect_view()}
            <Gallery />
        </div>
    }
}

#[component]
fn SkipTie(family: Memo<Family>) -> impl IntoView {
    let store = use_store();
    let checked = move || matches!(family.get(), Family::Skip { tied: true, .. });
    let on_change = move |tied: bool| {
        if let Family::Skip { m, n, .. } = family.get() {
            let formula = if tied {
                format!("skip({m},{n})")
            } else {
                format!("skip({m},{n},{m})")
            };
            _ = store.set_rule(formula.parse());
        }
    };
    view! { <Checkbox label="Skip period follows M" checked on_change /> }
}

/// The MACD line, or its histogram.
#[component]
fn MacdForms(family: Memo<Family>) -> impl IntoView {
    let store = use_store();
    // The line has no signal period, so the histogram's is kept for the way back.
    let signal_period = StoredValue::new(9.0);
    let show = move |histogram: bool| {
        let Family::Macd { fast, slow, signal } = family.get() else {
            return;
        };
        signal_period.set_value(signal.unwrap_or(signal_period.get_value()));
        let [fast, slow, signal] = [fast, slow, signal_period.get_value()].map(exact);
        let formula = if histogram {
            format!("macd({fast},{slow},{signal})")
        } else {
            format!("macd_line({fast},{slow})")
        };
        _ = store.set_rule(formula.parse());
    };
    let is_line = move || matches!(family.get(), Family::Macd { signal: None, .. });
    view! {
        <div class="tabs" role="group" aria-label="Form of MACD">
            <Toggle pressed=is_line on_press=move || show(false)>
                "Line"
            </Toggle>
            <Toggle pressed=move || !is_line() on_press=move || show(true)>
                "Histogram"
            </Toggle>
        </div>
    }
}

/// Offers to turn a price level, such as a bare average, into a bet.
#[component]
fn SubtractFromPrice() -> impl IntoView {
    let store = use_store();
    let is_level = frozen_while(store.pressed, move || {
        let rule = store.rule.get();
        rule.weights().level() != 0.0 && !rule.weights().is_zero()
    });
    let subtract = move |_| _ = store.set_rule(store.rule.get().below_price().parse());
    view! {
        <Show when=move || is_level.get()>
            <button on:click=subtract>"Subtract it from the price"</button>
        </Show>
    }
}
