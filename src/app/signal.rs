//! Typed handles on Leptos signals and memos that all hold one erased type.
//!
//! Leptos compiles its whole reactive machinery again for each type that a signal holds. With the
//! seventy or so types here, that would take the first load past its budget.

use std::any::Any;
use std::marker::PhantomData;
use std::sync::Arc;

use leptos::prelude::*;

use crate::error::Result;

/// What a signal may hold.
pub trait Held: Send + Sync + 'static {}
impl<T: Send + Sync + 'static> Held for T {}

/// A function that a view may keep.
pub trait Live<T>: Fn() -> T + Held {}
impl<T, F: Fn() -> T + Held> Live<T> for F {}

type Value = Arc<dyn Any + Send + Sync>;
type Source = Box<dyn Live<Value>>;
type Same = fn(&Value, &Value) -> bool;

fn typed<T: Held>(value: Value) -> Arc<T> {
    value
        .downcast()
        .unwrap_or_else(|_| unreachable!("a handle's type is its value's"))
}

fn same<T: Held + PartialEq>(a: &Value, b: &Value) -> bool {
    a.downcast_ref::<T>() == b.downcast_ref::<T>()
}

fn erased<T: Held>(source: impl Live<T>) -> Source {
    Box::new(move || Arc::new(source()) as Value)
}

/// A value that follows others.
pub struct Derived<T>(Signal<Value>, PhantomData<fn() -> T>);

/// A value that can be set. Setting it after its view has gone does nothing.
pub struct Var<T>(RwSignal<Value>, PhantomData<fn() -> T>);

/// The last good result of some work, and what is wrong with the latest try.
pub struct Outcome<T>(
    Derived<(Option<Value>, Option<String>)>,
    PhantomData<fn() -> T>,
);

macro_rules! copy_for_any_type {
    ($($handle:ident),*) => {$(
        impl<T> Copy for $handle<T> {}
        impl<T> Clone for $handle<T> {
            fn clone(&self) -> Self {
                *self
            }
        }
    )*};
}
copy_for_any_type!(Derived, Var, Outcome);

/// Worked out at each reading.
pub fn derived<T: Held>(source: impl Live<T>) -> Derived<T> {
    Derived(Signal::derive(erased(source)), PhantomData)
}

/// Worked out once for each change, and passed on only if it differs.
pub fn memo<T: Held + PartialEq>(source: impl Live<T>) -> Derived<T> {
    Derived(
        cache(Box::new(|| false), erased(source), same::<T>),
        PhantomData,
    )
}

/// A memo that keeps its last value while `hold` is true.
pub fn held<T: Held + PartialEq>(hold: impl Live<bool>, source: impl Live<T>) -> Derived<T> {
    Derived(
        cache(Box::new(hold), erased(source), same::<T>),
        PhantomData,
    )
}

fn cache(hold: Box<dyn Live<bool>>, source: Source, same: Same) -> Signal<Value> {
    recompute(Box::new(move |before| match before {
        Some(before) if hold() => (before, false),
        _ => {
            let now = source();
            let changed = before.is_none_or(|before| !same(&before, &now));
            (now, changed)
        }
    }))
}

fn recompute(step: Box<dyn Fn(Option<Value>) -> (Value, bool) + Send + Sync>) -> Signal<Value> {
    Memo::new_owning(step).into()
}

#[inline(never)]
fn current(signal: Signal<Value>) -> Value {
    signal.get()
}

impl<T: Held> Derived<T> {
    pub fn read(self) -> Arc<T> {
        typed(current(self.0))
    }

    pub fn get(self) -> T
    where
        T: Clone,
    {
        T::clone(&self.read())
    }

    /// The value, without depending on it.
    pub fn peek(self) -> T
    where
        T: Clone,
    {
        T::clone(&typed(self.0.get_untracked()))
    }
}

#[inline(never)]
fn fetch(signal: RwSignal<Value>, tracked: bool) -> Option<Value> {
    if tracked {
        signal.try_get()
    } else {
        signal.try_get_untracked()
    }
}

#[inline(never)]
fn replace(signal: RwSignal<Value>, value: Value, same: Same) {
    if fetch(signal, false).is_some_and(|before| !same(&before, &value)) {
        signal.set(value);
    }
}

impl<T: Held> Var<T> {
    pub fn new(value: T) -> Self {
        Self(RwSignal::new(Arc::new(value)), PhantomData)
    }

    fn value(self, tracked: bool) -> Arc<T> {
        typed(fetch(self.0, tracked).expect("a signal that outlives its readers"))
    }

    pub fn read(self) -> Arc<T> {
        self.value(true)
    }

    pub fn get(self) -> T
    where
        T: Clone,
    {
        T::clone(&self.value(true))
    }

    /// The value, without depending on it.
    pub fn peek(self) -> T
    where
        T: Clone,
    {
        T::clone(&self.value(false))
    }

    pub fn set(self, value: T) {
        replace(self.0, Arc::new(value), |_, _| false);
    }

    /// Sets it only if that is a change.
    pub fn change(self, value: T)
    where
        T: PartialEq,
    {
        replace(self.0, Arc::new(value), same::<T>);
    }

    pub fn is_gone(self) -> bool {
        self.0.is_disposed()
    }
}

impl<T> From<Var<T>> for Derived<T> {
    fn from(var: Var<T>) -> Self {
        Self(var.0.into(), PhantomData)
    }
}

impl<T: Held> Outcome<T> {
    /// `attempt` gives `None` while there is nothing to work on.
    pub fn new(attempt: impl Live<Option<Result<T>>>) -> Self {
        Self(
            remember(Box::new(move || {
                Some(attempt()?.map(|value| Arc::new(value) as Value))
            })),
            PhantomData,
        )
    }

    pub fn of(work: impl Live<T>) -> Self {
        Self::new(move || Some(Ok(work())))
    }

    pub fn get(self) -> Option<Arc<T>> {
        self.0.read().0.clone().map(typed)
    }

    /// The result, unless it is left over from before an error.
    pub fn fresh(self) -> Option<Arc<T>> {
        self.get().filter(|_| self.0.read().1.is_none())
    }

    pub fn error(self) -> Option<String> {
        self.0.read().1.clone()
    }
}

fn remember(
    attempt: Box<dyn Live<Option<Result<Value>>>>,
) -> Derived<(Option<Value>, Option<String>)> {
    type Latest = (Option<Value>, Option<String>);
    let step = move |before: Option<Value>| {
        let last_good = before.and_then(|before| typed::<Latest>(before).0.clone());
        let now: Latest = match attempt() {
            Some(Ok(value)) => (Some(value), None),
            Some(Err(error)) => (last_good, Some(error.to_string())),
            None => (last_good, None),
        };
        (Arc::new(now) as Value, true)
    };
    Derived(recompute(Box::new(step)), PhantomData)
}
