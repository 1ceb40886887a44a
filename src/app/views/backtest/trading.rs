//! The controls for how a rule is traded.

use leptos::prelude::*;

use crate::app::controls::{Section, SettingMenu, SettingSlider};
use crate::figure::track::Track;
use crate::link::settings;
use crate::study::trading::Bet;

const BETS: &[(&str, Bet)] = &[
    ("Directional", Bet::Directional),
    ("Proportional", Bet::Proportional),
];

#[component]
pub fn TradingControls() -> impl IntoView {
    view! {
        <Section title="Trading">
            <BetMenu />
            <SettingSlider
                label="Z-score window (0 is none)"
                setting=settings::Z_WINDOW
                track=Track::Whole(0.0, 3000.0)
            />
            <SettingSlider
                label="Dead zone"
                setting=settings::DEAD_ZONE
                track=Track::Even(0.0, 2.0, 0.05)
            />
            <CostSlider />
        </Section>
    }
}

#[component]
pub fn BetMenu() -> impl IntoView {
    view! { <SettingMenu label="Bet" setting=settings::BET options=BETS /> }
}

#[component]
pub fn CostSlider(#[prop(default = "Cost, basis points")] label: &'static str) -> impl IntoView {
    view! { <SettingSlider label setting=settings::COST track=Track::Even(0.0, 50.0, 0.5) /> }
}
