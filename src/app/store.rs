//! One explorer's state, and the only ways to change it. The page has one, and so does each lesson.

use leptos::prelude::*;

use super::history::History;
use super::page::Page;
use super::reactive::Timer;
use super::signal::{Derived, Var, held, memo};
use crate::Rule;
use crate::error::{Result, error};
use crate::figure::prices::Prices;
use crate::link::{Source, State};

/// How long after its last step a slider is at rest.
const REST_MS: u32 = 200;
/// Above these, a study cannot keep up with a drag, and waits for it to rest.
const HEAVY_PRICES: usize = 60_000;
const HEAVY_LAGS: usize = 600;

#[derive(Clone, Copy)]
pub struct Store {
    pub page: &'static Page,
    state: Var<State>,
    pub rule: Derived<Rule>,
    /// `None` while they load.
    pub prices: Derived<Option<Result<Prices>>>,
    pub sliding: Var<bool>,
    /// The control that is making the current change, if it is a continuous one.
    gesture: StoredValue<Option<u32>>,
    rest: Timer,
    history: Option<History>,
}

impl Store {
    pub fn new(page: &'static Page, state: State, history: Option<History>) -> Self {
        let state = Var::new(state);
        let data = memo(move || state.read().data);
        let prices =
            memo(move || {
                let data = data.get();
                let series = match data.source {
                    Source::Sample(index) => page.sample(index)?,
                    Source::Simulated(character) => Ok(data.simulation.series(character)),
                    Source::File => page.prices_file.series.get().ok_or_else(|| {
                        error!("Links do not carry files. Open yours, or choose other prices.")
                    }),
                };
                Some(series.and_then(|series| {
                    Prices::new(series.between(data.from, data.to)?, data.scale)
                }))
            });
        let rule = memo(move || state.read().rule().clone());
        Self {
            page,
            state,
            rule,
            prices,
            sliding: Var::new(false),
            gesture: StoredValue::new(None),
            rest: Timer::new(),
            history,
        }
    }

    /// The state, as a dependency.
    pub fn read(self) -> std::sync::Arc<State> {
        self.state.read()
    }

    pub fn peek(self) -> State {
        self.state.peek()
    }

    pub fn select<T: PartialEq + Send + Sync + 'static>(self, pick: fn(&State) -> T) -> Derived<T> {
        memo(move || pick(&self.read()))
    }

    /// Follows the state during a drag only if studies can keep up with it.
    pub fn paced<T: Clone + PartialEq + Send + Sync + 'static>(
        self,
        pick: fn(&State) -> T,
    ) -> Derived<T> {
        let is_long = move || matches!(&*self.prices.read(), Some(Ok(prices)) if prices.series.len() > HEAVY_PRICES);
        held(
            move || self.sliding.get() && (is_long() || self.read().experiment.lags > HEAVY_LAGS),
            move || pick(&self.read()),
        )
    }

    pub fn at_rest<T: Clone + PartialEq + Send + Sync + 'static>(
        self,
        pick: fn(&State) -> T,
    ) -> Derived<T> {
        held(move || self.sliding.get(), move || pick(&self.read()))
    }

    pub fn good_prices(self) -> Option<Prices> {
        self.prices.get()?.ok()
    }

    pub fn edit(self, change: impl Fn(&mut State)) {
        _ = self.try_edit(|state| {
            change(state);
            Ok(())
        });
    }

    /// A change that is refused leaves the state as it was.
    pub fn try_edit(self, change: impl Fn(&mut State) -> Result<()>) -> Result<()> {
        self.attempt(&change)
    }

    fn attempt(self, change: &dyn Fn(&mut State) -> Result<()>) -> Result<()> {
        let mut state = self.peek();
        change(&mut state).map(|()| self.commit(state))
    }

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
        self.page.pressed.change(true);
        self.history.inspect(|history| history.end_gesture());
    }

    /// Takes a state from the address bar.
    pub fn restore(self, state: State) {
        self.page.playing.set(None);
        self.state.set(state);
    }

    fn commit(self, state: State) {
        let (before, gesture) = (self.peek(), self.gesture.get_value());
        if state == before {
            return;
        }
        if self
            .page
            .playing
            .peek()
            .is_some_and(|playing| Some(playing) != gesture)
        {
            self.page.playing.set(None);
        }
        self.history
            .inspect(|history| history.before_change(&before, gesture));
        self.state.set(state);
        let rest = move || {
            self.sliding.change(false);
            self.history.inspect(|history| history.write(&self.peek()));
        };
        if gesture.is_some() {
            self.sliding.change(true);
            self.rest.start(REST_MS, rest);
        } else {
            rest();
        }
    }
}
