//! Building blocks for live views. Like the signals, they erase their types to keep the download small.

use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::*;

use super::host;
use super::signal::{Derived, Held, Live, Var, derived, memo};

type Build = Arc<dyn Fn(usize) -> AnyView + Send + Sync>;

/// One view for each key, built afresh only when its key or place changes. Focus and drags survive the rest.
pub fn keyed(keys: impl Live<Vec<String>>, build: impl Fn(usize) -> AnyView + Held) -> AnyView {
    list(memo(keys), Arc::new(build))
}

#[inline(never)]
fn list(keys: Derived<Vec<String>>, build: Build) -> AnyView {
    view! { <For each=move || keys.get().into_iter().enumerate() key=Clone::clone children=move |(index, _)| untrack(|| build(index)) /> }.into_any()
}

pub fn when(condition: impl Live<bool>, build: impl Live<AnyView>) -> AnyView {
    #[inline(never)]
    fn erased(condition: Box<dyn Live<bool>>, build: Box<dyn Live<AnyView>>) -> AnyView {
        keyed(
            move || vec![String::new(); usize::from(condition())],
            move |_| build(),
        )
    }
    erased(Box::new(condition), Box::new(build))
}

/// A view that is brought up to date as a whole. It must hold nothing that takes the focus.
pub fn live(build: impl Live<AnyView>) -> AnyView {
    #[inline(never)]
    fn erased(build: Arc<dyn Live<AnyView>>) -> AnyView {
        (move || build()).into_any()
    }
    erased(Arc::new(build))
}

pub fn text(source: impl Live<String>) -> AnyView {
    #[inline(never)]
    fn erased(source: Derived<String>) -> AnyView {
        (move || source.get()).into_any()
    }
    erased(derived(source))
}

/// Reruns `work` whenever what it reads changes.
pub fn effect(work: impl FnMut() + 'static) {
    #[inline(never)]
    fn erased(mut work: Box<dyn FnMut()>) {
        Effect::new(move |_: Option<()>| work());
    }
    erased(Box::new(work));
}

/// A memo for what seldom changes. Leptos wakes every effect below a memo to ask it; this wakes just one.
pub fn steady<T: Held + PartialEq>(source: impl Live<T>) -> Derived<T> {
    let copy = Var::new(untrack(&source));
    effect(move || copy.change(source()));
    copy.into()
}

/// One pending call at most, which is dropped with the view that made it.
#[derive(Clone, Copy)]
pub struct Timer(StoredValue<Pending, LocalStorage>);

#[derive(Default)]
struct Pending {
    /// When it is due, and the work.
    call: Option<(f64, Box<dyn FnOnce()>)>,
    /// When the browser will next wake the timer. A drag restarts it at each step, which then costs no new timeout.
    alarm: Option<f64>,
}

impl Timer {
    pub fn new() -> Self {
        Self(StoredValue::new_local(Pending::default()))
    }

    pub fn start(self, milliseconds: u32, work: impl FnOnce() + 'static) {
        self.start_at(host::now() + f64::from(milliseconds), Box::new(work));
    }

    fn start_at(self, due: f64, work: Box<dyn FnOnce()>) {
        let Some(mut pending) = self.0.try_write_value() else {
            return;
        };
        pending.call = Some((due, work));
        if pending.alarm.is_none_or(|alarm| alarm > due) {
            pending.alarm = Some(due);
            set_timeout(
                move || self.wake(due),
                Duration::from_millis((due - host::now()) as u64),
            );
        }
    }

    fn wake(self, alarm: f64) {
        let take = |pending: &mut Pending| {
            pending
                .alarm
                .take_if(|set| *set == alarm)
                .and_then(|_| pending.call.take())
        };
        match self.0.try_update_value(take).flatten() {
            Some((due, work)) if due > alarm => self.start_at(due, work),
            Some((_, work)) => work(),
            None => {}
        }
    }

    pub fn stop(self) {
        self.0.try_update_value(|pending| pending.call = None);
    }
}

/// A new id for an element or a gesture.
pub fn fresh_id() -> u32 {
    static NEXT: std::sync::atomic::AtomicU32 = std::sync::atomic::AtomicU32::new(0);
    NEXT.fetch_add(1, std::sync::atomic::Ordering::Relaxed)
}
