//! A native range input with a number box and a play button.

use leptos::html;
use leptos::prelude::*;

use super::Alert;
use super::choice::use_left_out;
use super::sweep::SweepButton;
use crate::app::browser::fresh_id;
use crate::app::parts::Explained;
use crate::app::state::{frozen_while, use_store};
use crate::error::{Result, error};
use crate::figure::track::Track;
use crate::words::exact;

/// A value that the user has given.
#[derive(Clone, Copy)]
pub struct Entry {
    pub value: f64,
    /// False while it is half typed, when it must not push other numbers along.
    pub is_final: bool,
}

/// Takes an entry, or says why it cannot.
pub type Setter = Callback<Entry, Result<()>>;

/// For a slider whose thumb moves a period, while its box holds the same memory as a λ.
#[derive(Clone, Copy)]
pub struct Lambda {
    pub value: Signal<f64>,
    pub set: Setter,
    /// Words beside the period's own, smaller box.
    pub note: Signal<String>,
}

#[component]
pub fn Slider(
    /// The number's name, which also names its box and its play button.
    #[prop(into)]
    label: String,
    /// Words that go before a label that is only a symbol.
    #[prop(optional_no_strip)]
    meaning: Option<&'static str>,
    /// The values that the thumb can reach.
    #[prop(into)]
    track: Signal<Track>,
    /// It may lie beyond the track, if it was typed.
    #[prop(into)]
    value: Signal<f64>,
    /// Takes each new value. Its refusal is shown under the slider.
    #[prop(into)]
    set: Setter,
    /// Give this if the value is a period that is also known as a λ.
    #[prop(optional_no_strip)]
    lambda: Option<Lambda>,
) -> impl IntoView {
    let store = use_store();
    let id = fresh_id();
    let value = Memo::new(move |_| value.get());
    // A track that grew under the thumb would run away from the pointer.
    let track = frozen_while(store.is_dragging, move || track.get());
    let range = NodeRef::<html::Input>::new();
    place_thumb(range, track, value);

    let error = RwSignal::new(None);
    let report = Callback::new(move |outcome: Result<()>| {
        let message = outcome.err().map(|error| error.to_string());
        if message != error.get_untracked() {
            error.set(message);
        }
    });
    // A new value, from wherever it comes, clears the last refusal.
    Effect::watch(
        move || value.get(),
        move |_, _, _| report.run(Ok(())),
        false,
    );
    let move_to = Callback::new(move |position: f64| {
        let entry = Entry {
            value: track.get().value(position),
            is_final: true,
        };
        report.run(store.slide(id, || set.run(entry)));
    });
    let take_hold = move |_| {
        store.stop_sweep_of(id);
        store.press();
    };
    let drag = move |event| {
        store.stop_sweep_of(id);
        move_to.run(event_target::<web_sys::HtmlInputElement>(&event).value_as_number());
    };
    let spoken = move || match lambda {
        Some(lambda) => {
            let period = exact(value.get());
            Some(format!("{}, period {period}", exact(lambda.value.get())))
        }
        // Where the thumb's position is the value, the browser says it unaided.
        None => (!track.get().says(value.get())).then(|| exact(value.get())),
    };

    let (boxed_value, set_boxed) = match lambda {
        Some(lambda) => (lambda.value, lambda.set),
        None => (value.into(), set),
    };
    let aside = lambda.map(|lambda| {
        let name = format!("{label} period");
        view! {
            <div class="aside">
                "period" <NumberBox name control=id value set report /> <span>
                    <Explained text=lambda.note />
                </span>
            </div>
        }
    });
    let box_name = format!("{label} value");
    let sweep_name = format!("Sweep {label}");
    let label = match meaning {
        Some(words) => format!("{words}, {label}"),
        None => label,
    };
    let is_left_out = use_left_out(&label);
    let is_long = label.chars().count() > 5;
    view! {
        <div class="slider" class:long=is_long class:left-out=is_left_out>
            <label for=format!("slider-{id}")>{label}</label>
            <div class="track">
                <input
                    type="range"
                    id=format!("slider-{id}")
                    node_ref=range
                    aria-valuetext=spoken
                    on:pointerdown=take_hold
                    on:input=drag
                />
            </div>
            <NumberBox name=box_name control=id value=boxed_value set=set_boxed report />
            <SweepButton name=sweep_name control=id track value move_to />
            {aside}
            <Alert message=error />
        </div>
    }
}

/// The browser clamps a value to the limits of the moment, so one effect sets both, in order.
fn place_thumb(range: NodeRef<html::Input>, track: Memo<Track>, value: Memo<f64>) {
    Effect::new(move |laid: Option<Option<Track>>| {
        let range = range.get()?;
        let track = track.get();
        if laid.flatten() != Some(track) {
            for (name, number) in ["min", "max", "step"].into_iter().zip(track.positions()) {
                _ = range.set_attribute(name, &exact(number));
            }
        }
        let position = track.position(value.get());
        // Setting it again would cost a layout.
        if range.value_as_number() != position {
            range.set_value_as_number(position);
        }
        Some(track)
    });
}

#[component]
fn NumberBox(
    /// Its name for screen readers.
    name: String,
    /// The slider that it belongs to. Typing and dragging there are one gesture.
    control: u32,
    #[prop(into)] value: Signal<f64>,
    set: Setter,
    /// Hears what came of a final entry.
    report: Callback<Result<()>>,
) -> impl IntoView {
    let store = use_store();
    let node = NodeRef::<html::Input>::new();
    let is_typing = RwSignal::new(false);
    // Half-typed text, such as "0.", is left as it is.
    Effect::new(move || {
        if let Some(input) = node.get().filter(|_| !is_typing.get()) {
            input.set_value(&exact(value.get()));
        }
    });
    let enter = move |text: String, is_final: bool| {
        // A focused box that is removed gets one last change.
        if is_typing.is_disposed() {
            return;
        }
        is_typing.set(!is_final);
        store.stop_sweep_of(control);
        let outcome = number(&text)
            .and_then(|value| store.slide(control, || set.run(Entry { value, is_final })));
        if is_final {
            report.run(outcome);
        }
    };
    view! {
        <div class="box">
            <input
                type="number"
                step="any"
                aria-label=name
                node_ref=node
                on:input=move |event| enter(event_target_value(&event), false)
                on:change=move |event| enter(event_target_value(&event), true)
                on:blur=move |_| _ = is_typing.try_set(false)
            />
        </div>
    }
}

fn number(typed: &str) -> Result<f64> {
    let plain = typed.trim().replace(',', ".").replace('−', "-");
    plain.parse().map_err(|_| error!("Type a number here."))
}
