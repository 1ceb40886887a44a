//! Choosing the strategy to uncover.

use leptos::prelude::*;

use crate::app::controls::{FileControls, RuleEditor, SettingMenu, SettingSlider, Toggle};
use crate::app::state::use_store;
use crate::figure::track::Track;
use crate::link::{State, Strategy, settings};
use crate::study::strategy::Indicator;

const STRATEGIES: &[(&str, Strategy)] = &[
    ("The rule below", Strategy::Rule),
    ("RSI", Strategy::Indicator(Indicator::Rsi)),
    (
        "Donchian breakout",
        Strategy::Indicator(Indicator::Donchian),
    ),
    ("Bollinger %b", Strategy::Indicator(Indicator::Bollinger)),
    ("Coin flips", Strategy::Coin),
    ("A mystery rule", Strategy::Mystery),
    ("Your own strategy", Strategy::File),
];

#[component]
pub fn StrategyControls(
    /// How the user's own strategy lined up with the prices.
    #[prop(into)]
    alignment: Signal<String>,
    bare: bool,
) -> impl IntoView {
    let store = use_store();
    let strategy = store.select(|state| state.experiment.strategy);
    let choice = match bare {
        true => view! { <StrategySettings strategy alignment /> }.into_any(),
        false => view! {
            <section>
                <SettingMenu label="Strategy" setting=settings::STRATEGY options=STRATEGIES />
                <StrategySettings strategy alignment />
                <Show when=move || strategy.get() == Strategy::Rule>
                    <button on:click=move |_| {
                        store.edit(State::show_exhibit_6)
                    }>"Exhibit 6: the paper's settings"</button>
                </Show>
            </section>
        }
        .into_any(),
    };
    view! {
        {choice}
        <Show when=move || matches!(strategy.get(), Strategy::Rule | Strategy::Mystery)>
            <RuleEditor bare />
        </Show>
    }
}

/// What only one kind of strategy has.
#[component]
fn StrategySettings(strategy: Memo<Strategy>, alignment: Signal<String>) -> impl IntoView {
    let store = use_store();
    let draw_again = move |_| {
        store.edit(|state| {
            state.experiment.seed = state.experiment.seed % 1_000_000_000 + 1;
            state.experiment.revealed = false;
        });
    };
    let is_revealed = store.select(|state| state.experiment.revealed);
    let reveal = move || store.edit(|state| state.experiment.revealed ^= true);
    view! {
        <Show when=move || matches!(strategy.get(), Strategy::Indicator(_))>
            <SettingSlider
                label="Window"
                setting=settings::INDICATOR_WINDOW
                track=Track::Whole(2.0, 300.0)
            />
        </Show>
        <Show when=move || strategy.get() == Strategy::Coin>
            <button on:click=draw_again>"Flip again"</button>
        </Show>
        <Show when=move || strategy.get() == Strategy::Mystery>
            <div class="row" role="group" aria-label="Mystery">
                <Toggle pressed=is_revealed on_press=reveal>
                    "Reveal"
                </Toggle>
                <button on:click=draw_again>"Another mystery"</button>
            </div>
        </Show>
        <Show when=move || strategy.get() == Strategy::File>
            <OwnFile alignment />
        </Show>
    }
}

#[component]
fn OwnFile(alignment: Signal<String>) -> impl IntoView {
    let upload = use_store().files.strategy;
    let prices = use_store().files.prices;
    let has_spare_column = move || prices.attempt.read().columns.len() > 1;
    view! {
        <div class="strategy-file">
            <FileControls upload in_use=true />
            <Show when=has_spare_column>
                <button on:click=move |_| {
                    upload.open_beside(prices)
                }>"Use another column of the prices' file"</button>
            </Show>
            <p class="hint">{move || alignment.get()}</p>
        </div>
    }
}
