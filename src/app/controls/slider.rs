//! A native range input with a number box and a play button.

use leptos::html;
use leptos::prelude::*;

use super::{alert, toggle};
use crate::app::host;
use crate::app::reactive::{Timer, effect, fresh_id, text};
use crate::app::signal::{Derived, Live, Var, derived, held};
use crate::app::store::Store;
use crate::error::{Result, error};
use crate::figure::track::Track;
use crate::words::exact;

/// Takes a value, and whether it is final. A half-typed one must not push other numbers along.
pub type Setter = Callback<(f64, bool), Result<()>>;

pub struct Entry {
    /// The box's name for screen readers.
    pub name: String,
    pub value: Derived<f64>,
    pub set: Setter,
}

pub struct Slider {
    pub label: String,
    pub track: Derived<Track>,
    /// What the thumb stands for and sets.
    pub thumb: Entry,
    /// Where the box beside it is in other units, as λ is beside a period.
    pub other: Option<(Entry, Derived<String>)>,
}

impl Slider {
    pub fn new(
        label: impl Into<String>,
        track: Derived<Track>,
        value: impl Live<f64>,
        set: impl Fn(f64, bool) -> Result<()> + Send + Sync + 'static,
    ) -> Self {
        let label: String = label.into();
        let thumb = Entry {
            name: format!("{label} value"),
            value: derived(value),
            set: setter(Box::new(set)),
        };
        Self {
            label,
            track,
            thumb,
            other: None,
        }
    }

    pub fn view(self, store: Store) -> AnyView {
        let (id, range, error) = (fresh_id(), NodeRef::<html::Input>::new(), Var::new(None));
        let Entry { value, set, .. } = self.thumb;
        // A track that grew under the thumb would run away from the pointer.
        let track = held(
            move || store.sliding.get() || store.page.pressed.get(),
            move || self.track.get(),
        );
        let mut laid = None;
        effect(move || {
            let (track, value) = (track.get(), value.get());
            let Some(range) = range.get() else { return };
            if laid.replace(track) != Some(track) {
                for (name, number) in ["min", "max", "step"].into_iter().zip(track.positions()) {
                    _ = range.set_attribute(name, &exact(number));
                }
            }
            // Setting it again would cost a layout.
            let position = track.position(value);
            if range.value_as_number() != position {
                range.set_value_as_number(position);
            }
            error.change(None);
        });
        let move_to = move |position: f64| {
            let result = store.slide(id, || set.try_run((track.peek().value(position), true)));
            error.change(result.and_then(Result::err).map(|error| error.to_string()));
        };
        let other_value = self.other.as_ref().map(|(entry, _)| entry.value);
        // Where the thumb's position is the value, the browser says it unaided.
        let spoken = move || match (other_value, value.get()) {
            (Some(other), value) => {
                Some(format!("{}, period {}", exact(other.get()), exact(value)))
            }
            (None, value) => (!track.get().says(value)).then(|| exact(value)),
        };
        let play = play_button(
            store,
            id,
            &self.label,
            move || track.get().sweep(value.get()),
            move_to,
        );
        let boxed = move |entry| number_box(store, id, entry, error);
        let (main, below) = match self.other {
            Some((other, note)) => (
                boxed(other),
                Some(
                    view! { <div class="aside">"period" {boxed(self.thumb)} <span>{text(move || note.get())}</span></div> },
                ),
            ),
            None => (boxed(self.thumb), None),
        };
        view! {
            <div class="slider" class:long={self.label.chars().count() > 5}>
                <label for=format!("slider-{id}")>{self.label.clone()}</label>
                <div class="track">
                    <input
                        type="range"
                        id=format!("slider-{id}")
                        node_ref=range
                        aria-valuetext=spoken
                        on:pointerdown=move |_| store.press()
                        on:input=move |_| _ = range.get_untracked().map(|range| move_to(range.value_as_number()))
                    />
                </div>
                {main}{play}{below}{alert(move || error.get())}
            </div>
        }
        .into_any()
    }
}

pub fn setter(set: Box<dyn Fn(f64, bool) -> Result<()> + Send + Sync>) -> Setter {
    Callback::new(move |(value, is_final)| untrack(|| set(value, is_final)))
}

/// A slider for the number that links call `name`.
pub fn setting(store: Store, label: &'static str, name: &'static str, track: Track) -> AnyView {
    let set = move |value, _| {
        store
            .try_edit(|state| state.set_number(name, value))
            .map_err(|error| error!("{label} cannot be {}. {error}", exact(value)))
    };
    Slider::new(
        label,
        derived(move || track),
        move || store.read().number(name),
        set,
    )
    .view(store)
}

fn number_box(
    store: Store,
    id: u32,
    Entry { name, value, set }: Entry,
    error: Var<Option<String>>,
) -> AnyView {
    let (node, is_typing) = (NodeRef::<html::Input>::new(), Var::new(false));
    effect(move || {
        if let Some(node) = node.get().filter(|_| !is_typing.get()) {
            node.set_value(&exact(value.get()));
        }
    });
    let enter = move |text: String, is_final: bool| {
        if is_typing.is_gone() {
            return;
        }
        is_typing.change(true);
        let typed = text
            .trim()
            .replace(',', ".")
            .replace('−', "-")
            .parse::<f64>()
            .map_err(|_| error!("Type a number here."));
        let result = typed
            .and_then(|typed| store.slide(id, || set.try_run((typed, is_final)).unwrap_or(Ok(()))));
        if is_final {
            is_typing.set(false);
            error.set(result.err().map(|error| error.to_string()));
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
                on:blur=move |_| is_typing.set(false)
            />
        </div>
    }
    .into_any()
}

fn play_button(
    store: Store,
    id: u32,
    label: &str,
    positions: impl Fn() -> Vec<f64> + 'static,
    move_to: impl Fn(f64) + Copy + 'static,
) -> AnyView {
    fn advance(
        playing: Var<Option<u32>>,
        id: u32,
        timer: Timer,
        mut left: Vec<f64>,
        move_to: impl Fn(f64) + Copy + 'static,
    ) {
        // With reduced motion, a few still pictures stand in for the sweep.
        let (stride, pause) = if host::prefers_stillness() {
            (10, 900)
        } else {
            (1, 70)
        };
        left.truncate(left.len().saturating_sub(stride - 1).max(left.len().min(1)));
        match left.pop().filter(|_| playing.peek() == Some(id)) {
            Some(position) => {
                move_to(position);
                timer.start(pause, move || advance(playing, id, timer, left, move_to));
            }
            None => playing.change(playing.peek().filter(|&playing| playing != id)),
        }
    }
    let (playing, timer) = (store.page.playing, Timer::new());
    let press = move || {
        playing.set((playing.get() != Some(id)).then_some(id));
        advance(
            playing,
            id,
            timer,
            positions().into_iter().rev().collect(),
            move_to,
        );
    };
    view! { <span class="play">{toggle("", Some(format!("Sweep {label}")), move || playing.get() == Some(id), press)}</span> }.into_any()
}
