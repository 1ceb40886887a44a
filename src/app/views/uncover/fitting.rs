//! How the strategy is simulated and fitted.

use leptos::prelude::*;

use crate::app::controls::{Section, SettingCheckbox, SettingMenu, SettingSlider};
use crate::app::state::use_store;
use crate::figure::track::Track;
use crate::link::{Strategy, settings};
use crate::study::uncover::Method;

const METHODS: &[(&str, Method)] = &[
    ("Robust to noise", Method::Robust),
    ("The paper's least squares", Method::Paper),
];

#[component]
pub fn FittingControls(bare: bool) -> impl IntoView {
    let strategy = use_store().select(|state| state.experiment.strategy);
    let sliders = view! {
        <SettingSlider label="Lags, T" setting=settings::FIT_LAGS track=Track::Whole(1.0, 500.0) />
        <Show when=move || strategy.get() == Strategy::Rule && !bare>
            <SettingSlider
                label="Z-score window (0 is none)"
                setting=settings::FIT_Z_WINDOW
                track=Track::Whole(0.0, 3000.0)
            />
        </Show>
        <Show when=move || strategy.get() == Strategy::Rule>
            <SettingSlider
                label="Dead zone"
                setting=settings::FIT_DEAD_ZONE
                track=Track::Even(0.0, 2.0, 0.05)
            />
        </Show>
        <Show when=move || strategy.get() != Strategy::File>
            <SettingSlider
                label="Noise, basis points"
                setting=settings::NOISE
                track=Track::Even(0.0, 200.0, 1.0)
            />
        </Show>
    };
    if bare {
        return sliders.into_any();
    }
    view! {
        <Section title="Experiment">
            {sliders} <SettingMenu label="Estimator" setting=settings::METHOD options=METHODS />
            <SettingCheckbox label="Show both estimators" setting=settings::BOTH_METHODS />
        </Section>
    }
    .into_any()
}
