//! One explorer's state, and the only ways to change it. The page has one, and so does each slide.

use leptos::ev;
use leptos::prelude::*;

use super::dataset::dataset;
use super::upload::Files;
use super::{History, frozen_while, use_page};
use crate::Rule;
use crate::app::browser::{Timer, Watched, listen};
use crate::error::Result;
use crate::job::Dataset;
use crate::link::State;

/// How long after its last step a slider is at rest.
const REST_MS: u64 = 200;

#[derive(Clone, Copy)]
pub struct Store {
    /// Read it freely; change it through [`Self::edit`] and its kin.
    pub state: ReadSignal<State>,
    set_state: WriteSignal<State>,
    /// The rule under the sliders.
    pub rule: Memo<Rule>,
    /// The chosen prices, or why there are none; `None` while they load.
    pub data: Memo<Option<Result<Dataset>>>,
    pub files: Files,
    /// Whether a drag, a sweep or typing is changing the state.
    pub sliding: RwSignal<bool>,
    /// Whether a slider or a handle is being held, even still.
    pub pressed: RwSignal<bool>,
    /// Either of those. What can wait for the end of a drag waits for this to turn false.
    pub is_dragging: Memo<bool>,
    sweep: RwSignal<Option<Sweep>>,
    /// The control that is making the current change, if it is a continuous one.
    gesture: StoredValue<Option<u32>>,
    rest: Timer,
    history: Option<History>,
}

/// A slider that is moving by itself.
#[derive(Clone)]
struct Sweep {
    control: u32,
    /// The state as the user left it.
    before: State,
}

impl Store {
    /// With a `history`, the address bar follows it.
    pub fn new(state: State, history: Option<History>) -> Self {
        let (state, set_state) = signal(state);
        let pressed = RwSignal::new(false);
        let sliding = RwSignal::new(false);
        listen(ev::pointerup, move |_| set_if_changed(pressed, false));
        listen(ev::pointercancel, move |_| set_if_changed(pressed, false));
        let files = Files::new(use_page().shelf);
        let store = Self {
            state,
            set_state,
            rule: Memo::new(move |_| state.read().rule().clone()),
            data: dataset(state, files.prices),
            files,
            sliding,
            pressed,
            is_dragging: Memo::new(move |_| sliding.get() || pressed.get()),
            sweep: RwSignal::new(None),
            gesture: StoredValue::new(None),
            rest: Timer::new(),
            history,
        };
        files.follow(store);
        store
    }

    /// A part of the state, which wakes its readers only when it changes.
    pub fn select<T: PartialEq + Send + Sync + 'static>(self, pick: fn(&State) -> T) -> Memo<T> {
        Memo::new(move |_| pick(&self.state.read()))
    }

    /// A part of the state that sits a drag out.
    pub fn at_rest<T: Clone + PartialEq + Send + Sync + 'static>(
        self,
        pick: fn(&State) -> T,
    ) -> Memo<T> {
        frozen_while(self.is_dragging, move || pick(&self.state.read()))
    }

    /// Whether a part of the page can sit a drag out, because it is off the screen.
    pub fn sits_out(self, area: Watched) -> Memo<bool> {
        Memo::new(move |_| self.is_dragging.get() && !area.is_on_screen.get())
    }

    /// The chosen prices, if they have loaded and are fit to use.
    pub fn dataset(self) -> Option<Dataset> {
        self.data.get()?.ok()
    }

    pub fn edit(self, change: impl Fn(&mut State)) {
        _ = self.try_edit(|state| {
            change(state);
            Ok(())
        });
    }

    /// A change that is refused leaves the state as it was.
    pub fn try_edit(self, change: impl Fn(&mut State) -> Result<()>) -> Result<()> {
        self.apply(&change)
    }

    /// Takes a formula's or an edit's outcome, and passes its refusal on.
    pub fn set_rule(self, rule: Result<Rule>) -> Result<()> {
        rule.map(|rule| self.edit(|state| state.set_rule(rule.clone())))
    }

    /// Makes changes as one step of a drag, a sweep or typing. A whole gesture is one step back.
    pub fn slide<T>(self, control: u32, step: impl FnOnce() -> T) -> T {
        self.gesture.set_value(Some(control));
        let result = step();
        self.gesture.set_value(None);
        result
    }

    /// A slider or a handle has been taken hold of.
    pub fn press(self) {
        set_if_changed(self.pressed, true);
        self.end_gesture();
    }

    /// Makes the next change a step back of its own, even if the same control makes it.
    pub fn end_gesture(self) {
        self.history.inspect(|history| history.end_gesture());
    }

    /// Takes a state from the address bar.
    pub fn restore(self, state: State) {
        self.stop_sweep();
        self.set_state.set(state);
    }

    pub fn start_sweep(self, control: u32) {
        let before = self.state.get_untracked();
        self.sweep.set(Some(Sweep { control, before }));
    }

    /// Leaves the slider where it is.
    pub fn stop_sweep(self) {
        self.sweep.set(None);
    }

    /// For a slider that the user takes over, or that is leaving the page, perhaps with this store.
    pub fn stop_sweep_of(self, control: u32) {
        if !self.sweep.is_disposed() && untrack(|| self.sweeping()) == Some(control) {
            self.stop_sweep();
        }
    }

    /// The control that is sweeping.
    pub fn sweeping(self) -> Option<u32> {
        self.sweep.read().as_ref().map(|sweep| sweep.control)
    }

    /// The state as the user chose it, without the steps of a sweep that is under way.
    pub fn unswept(self) -> State {
        let sweep = self.sweep.get();
        sweep.map_or_else(|| self.state.get(), |sweep| sweep.before)
    }

    fn apply(self, change: &dyn Fn(&mut State) -> Result<()>) -> Result<()> {
        let mut state = self.state.get_untracked();
        let view = state.view;
        change(&mut state)?;
        // A sweep is only a show, so the next view gets the numbers from before it.
        if let Some(sweep) = self.sweep.get_untracked().filter(|_| state.view != view) {
            self.slide(sweep.control, || self.commit(sweep.before.clone()));
            state = sweep.before;
            change(&mut state)?;
        }
        self.commit(state);
        Ok(())
    }

    fn commit(self, state: State) {
        let before = self.state.get_untracked();
        if state == before {
            return;
        }
        let gesture = self.gesture.get_value();
        if untrack(|| self.sweeping()).is_some_and(|control| Some(control) != gesture) {
            self.stop_sweep();
        }
        if let Some(history) = self.history {
            history.before_change(&before, gesture);
        }
        self.set_state.set(state);
        if gesture.is_some() {
            set_if_changed(self.sliding, true);
            self.rest.start(REST_MS, move || self.come_to_rest());
        } else {
            self.come_to_rest();
        }
    }

    fn come_to_rest(self) {
        set_if_changed(self.sliding, false);
        if let Some(history) = self.history {
            history.write(&self.state.read_untracked());
        }
    }
}

/// Setting a signal wakes its readers even if nothing has changed.
fn set_if_changed(flag: RwSignal<bool>, value: bool) {
    if flag.get_untracked() != value {
        flag.set(value);
    }
}
