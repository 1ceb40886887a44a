//! Controls: the plain ones here, and one file for each of the others.

mod blend;
pub mod editor;
pub mod file;
pub mod formula;
mod gallery;
pub mod knobs;
pub mod prices;
pub mod slider;

use leptos::html;
use leptos::prelude::*;

use super::host::{self, Lane};
use super::store::Store;
use crate::app::reactive::{Timer, effect, fresh_id, keyed, text, when};
use crate::app::signal::{Derived, Live, Var, derived};
use crate::error::Result;
use crate::link::State;

type Action = Box<dyn Fn()>;

/// `name` is for screen readers, where the label alone would not do.
fn any_button(
    label: AnyView,
    name: Option<String>,
    pressed: Option<Derived<bool>>,
    action: Action,
) -> AnyView {
    let pressed = move || pressed.map(|pressed| if pressed.get() { "true" } else { "false" });
    view! { <button title=name.clone() aria-label=name aria-pressed=pressed on:click=move |_| untrack(&action)>{label}</button> }.into_any()
}

pub fn button(label: impl Into<String>, action: impl Fn() + 'static) -> AnyView {
    any_button(label.into().into_any(), None, None, Box::new(action))
}

pub fn named_button(
    label: &'static str,
    name: impl Into<String>,
    action: impl Fn() + 'static,
) -> AnyView {
    any_button(label.into_any(), Some(name.into()), None, Box::new(action))
}

pub fn toggle(
    label: impl IntoAny,
    name: Option<String>,
    pressed: impl Live<bool>,
    action: impl Fn() + 'static,
) -> AnyView {
    any_button(
        label.into_any(),
        name,
        Some(derived(pressed)),
        Box::new(action),
    )
}

/// Buttons that belong together. `class` is "tabs" or "row".
pub fn group(class: &'static str, name: &'static str, buttons: Vec<AnyView>) -> AnyView {
    view! { <div class=class role="group" aria-label=name>{buttons}</div> }.into_any()
}

pub fn section(title: &'static str, content: Vec<AnyView>) -> AnyView {
    view! { <section><h2>{title}</h2>{content}</section> }.into_any()
}

pub fn hint(source: impl Live<String>) -> AnyView {
    fn erased(text: AnyView) -> AnyView {
        view! { <p class="hint">{text}</p> }.into_any()
    }
    erased(text(source))
}

/// An error, beside its cause.
pub fn alert(source: impl Live<Option<String>>) -> AnyView {
    fn erased(error: Derived<Option<String>>) -> AnyView {
        let message = move || {
            view! { <p class="error" role="alert">{text(move || error.get().unwrap_or_default())}</p> }
                .into_any()
        };
        when(move || error.read().is_some(), message)
    }
    erased(derived(source))
}

/// Where the refusals of some buttons are shown, until the state next changes.
#[derive(Clone, Copy)]
pub struct Refusal(Var<Option<String>>);

impl Refusal {
    pub fn new(store: Store) -> Self {
        let error = Var::new(None);
        effect(move || {
            drop(store.read());
            error.change(None);
        });
        Self(error)
    }

    pub fn note(self, result: Result<()>) {
        self.0.set(result.err().map(|error| error.to_string()));
    }

    pub fn view(self) -> AnyView {
        alert(move || self.0.get())
    }
}

pub fn checkbox(
    label: &'static str,
    checked: Derived<bool>,
    set: impl Fn(bool) + 'static,
) -> AnyView {
    fn erased(label: &'static str, checked: Derived<bool>, set: Box<dyn Fn(bool)>) -> AnyView {
        view! { <label class="check"><input type="checkbox" prop:checked=move || checked.get() on:change=move |event| set(event_target_checked(&event)) />{label}</label> }.into_any()
    }
    erased(label, checked, Box::new(set))
}

pub fn select(
    label: &'static str,
    options: impl Live<Vec<String>>,
    chosen: impl Live<usize>,
    choose: impl Fn(usize) + 'static,
) -> AnyView {
    fn erased(
        label: &'static str,
        options: Derived<Vec<String>>,
        chosen: Derived<usize>,
        choose: Box<dyn Fn(usize)>,
    ) -> AnyView {
        let option = move |i: usize| {
            view! { <option prop:selected=move || chosen.get() == i>{options.read().get(i).cloned()}</option> }.into_any()
        };
        let change = move |event| {
            untrack(|| {
                choose(
                    event_target::<web_sys::HtmlSelectElement>(&event)
                        .selected_index()
                        .max(0) as usize,
                )
            })
        };
        let id = format!("select-{}", fresh_id());
        view! { <div class="field"><label for=id.clone()>{label}</label><select id=id on:change=change>{keyed(move || options.get(), option)}</select></div> }.into_any()
    }
    erased(label, derived(options), derived(chosen), Box::new(choose))
}

/// A menu for one setting of the state.
pub fn choice<T: Copy + PartialEq + Sync>(
    store: Store,
    label: &'static str,
    options: &'static [(&'static str, T)],
    slot: fn(&mut State) -> &mut T,
) -> AnyView {
    let chosen = move || {
        let value = *slot(&mut State::clone(&store.read()));
        options
            .iter()
            .position(|option| option.1 == value)
            .unwrap_or(0)
    };
    select(
        label,
        move || options.iter().map(|option| option.0.into()).collect(),
        chosen,
        move |i| store.edit(|state| *slot(state) = options[i].1),
    )
}

/// A checkbox for one setting of the state.
pub fn switch(store: Store, label: &'static str, slot: fn(&mut State) -> &mut bool) -> AnyView {
    checkbox(
        label,
        derived(move || *slot(&mut State::clone(&store.read()))),
        move |on| store.edit(|state| *slot(state) = on),
    )
}

/// Its content exists only while it is open, so a closed one costs a drag nothing.
pub fn disclosure(title: &'static str, is_open: bool, content: impl Live<AnyView>) -> AnyView {
    fn erased(title: &'static str, open: Var<bool>, content: AnyView) -> AnyView {
        let toggled =
            move |event| open.set(event_target::<web_sys::Element>(&event).has_attribute("open"));
        view! { <details open=open.peek() on:toggle=toggled><summary>{title}</summary>{content}</details> }
            .into_any()
    }
    let open = Var::new(is_open);
    erased(title, open, when(move || open.get(), content))
}

/// A button that opens a dialog. `content` is given the way to close it.
pub fn dialog(
    label: &'static str,
    title: &'static str,
    content: impl Fn(Callback<()>) -> AnyView + Send + Sync + 'static,
) -> AnyView {
    fn erased(
        label: &'static str,
        title: &'static str,
        content: Box<dyn Fn(Callback<()>) -> AnyView + Send + Sync>,
    ) -> AnyView {
        let (node, open) = (NodeRef::<html::Dialog>::new(), Var::new(false));
        let close = Callback::new(move |()| _ = node.get_untracked().map(|dialog| dialog.close()));
        let show = move || {
            open.set(true);
            _ = node.get_untracked().map(|dialog| dialog.show_modal());
        };
        view! {
            {button(label, show)}
            <dialog node_ref=node aria-label=title on:close=move |_: web_sys::Event| open.set(false)>
                <div class="row spread"><h2>{title}</h2>{button("Close", move || close.run(()))}</div>
                {when(move || open.get(), move || content(close))}
            </dialog>
        }
        .into_any()
    }
    erased(label, title, Box::new(content))
}

pub fn copy_button(label: &'static str, value: Derived<String>) -> AnyView {
    let (said, timer, guard) = (Var::new(""), Timer::new(), StoredValue::new(0));
    let copy = move || {
        let report = move |result: std::result::Result<_, _>| {
            said.set(if result.is_ok() {
                "Copied."
            } else {
                "The browser refused. Select the text and copy it."
            });
            timer.start(4000, move || said.set(""));
        };
        host::settle(host::copy(&value.get()), guard, Box::new(report));
    };
    view! { <span class="row">{button(label, copy)}<span class="hint" aria-live="polite">{text(move || said.get().into())}</span></span> }.into_any()
}

/// A bar and a way out, while a lane is at work.
pub fn progress(
    lane: Lane,
    label: &'static str,
    cancel: impl Fn() + Copy + Send + Sync + 'static,
) -> AnyView {
    let bar = move || {
        let share = move || lane.progress.get().unwrap_or(1.0).to_string();
        view! { <div class="row progress"><label>{label}<progress value=share></progress></label>{button("Cancel", cancel)}</div> }.into_any()
    };
    when(move || lane.progress.read().is_some(), bar)
}
