//! Controls that are bound to one of `link::settings`.

use leptos::prelude::*;

use super::{Checkbox, Entry, Slider, ValueMenu};
use crate::app::state::use_store;
use crate::error::error;
use crate::figure::track::Track;
use crate::link::{Choice, Day, Number};
use crate::series::calendar::{Date, iso};
use crate::words::{exact, round_to};

#[component]
pub fn SettingSlider(
    label: &'static str,
    /// One of `link::settings`.
    setting: Number,
    /// What the thumb can reach. The box takes whatever the setting allows.
    track: Track,
    /// Whether the setting is a share, which is shown as a percentage.
    #[prop(optional)]
    in_percent: bool,
) -> impl IntoView {
    let store = use_store();
    let factor = if in_percent { 100.0 } else { 1.0 };
    let set = move |Entry { value, .. }: Entry| {
        store
            .try_edit(|state| setting.set_shown(state, value, factor))
            .map_err(|error| error!("{label} cannot be {}. {error}", exact(value)))
    };
    let value = move || round_to(factor * setting.get(&store.state.read()), 12);
    view! { <Slider label track value set /> }
}

#[component]
pub fn SettingMenu<T: Copy + PartialEq + Send + Sync + 'static>(
    label: &'static str,
    /// One of `link::settings`.
    setting: Choice<T>,
    /// Each option's words and value.
    options: &'static [(&'static str, T)],
) -> impl IntoView {
    let store = use_store();
    let value = move || (setting.get)(&store.state.read());
    let on_choose = move |value: T| store.edit(|state| (setting.set)(state, value));
    view! { <ValueMenu label options value on_choose /> }
}

#[component]
pub fn SettingCheckbox(
    label: &'static str,
    /// One of `link::settings`.
    setting: Choice<bool>,
) -> impl IntoView {
    let store = use_store();
    let on_change = move |on: bool| store.edit(|state| (setting.set)(state, on));
    view! { <Checkbox label checked=store.select(setting.get) on_change /> }
}

#[component]
pub fn SettingDate(
    label: &'static str,
    /// One of `link::settings`.
    setting: Day,
) -> impl IntoView {
    let store = use_store();
    let day = store.select(setting.get);
    let change = move |event| {
        let text = event_target_value(&event);
        let day = Date::from_iso(&text).map(|date| date.time());
        // A year that is still being typed is no date yet.
        if day.is_some() || text.is_empty() {
            store.edit(|state| (setting.set)(state, day));
        }
    };
    view! {
        <label class="field">
            {label}
            <input
                type="date"
                prop:value=move || day.get().map(iso).unwrap_or_default()
                on:change=change
            />
        </label>
    }
}
