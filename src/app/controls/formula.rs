//! The formula box, with completion and errors that point at their place.

use leptos::prelude::*;
use leptos::{ev, html};

use crate::app::reactive::{Timer, effect, fresh_id, keyed, live, when};
use crate::app::signal::Var;
use crate::app::store::Store;
use crate::rule::complete::{Completion, completions};
use crate::{Error, Rule};

/// A half-typed formula is nearly always wrong, so an error waits for a pause.
const PAUSE_MS: u32 = 400;

#[derive(Clone, Copy)]
struct Editor {
    store: Store,
    id: u32,
    node: NodeRef<html::Textarea>,
    /// The error, and the text that it is about.
    fault: Var<Option<(Error, String)>>,
    offers: Var<Vec<Completion>>,
    chosen: Var<usize>,
    pause: Timer,
}

pub fn formula(store: Store) -> AnyView {
    let (id, node) = (fresh_id(), NodeRef::<html::Textarea>::new());
    let editor = Editor {
        store,
        id,
        node,
        fault: Var::new(None),
        offers: Var::new(Vec::new()),
        chosen: Var::new(0),
        pause: Timer::new(),
    };
    let Editor {
        fault,
        offers,
        chosen,
        ..
    } = editor;
    effect(move || {
        let rule = store.rule.get();
        if let Some(node) = node.get().filter(|node| node.value() != rule.text()) {
            node.set_value(rule.text());
            editor.pause.stop();
            fault.change(None);
        }
    });
    let offer = move |index: usize| {
        let Some(Completion {
            signature, help, ..
        }) = offers.read().get(index).cloned()
        else {
            return ().into_any();
        };
        let pick = move |event: ev::MouseEvent| {
            event.prevent_default();
            editor.accept(index);
        };
        let selected = move || (chosen.get() == index).to_string();
        view! { <li role="option" id=format!("offer-{id}-{index}") aria-selected=selected on:mousedown=pick><code>{signature}</code>" "{help}</li> }.into_any()
    };
    let list = move || {
        let keys = move || {
            offers
                .read()
                .iter()
                .map(|offer| offer.signature.clone())
                .collect()
        };
        view! { <ul class="offers" role="listbox" aria-label="Completions">{keyed(keys, offer)}</ul> }
            .into_any()
    };
    view! {
        <div class="formula">
            <label class="unseen" for=format!("formula-{id}")>"Rule formula"</label>
            <textarea
                id=format!("formula-{id}")
                class="code"
                rows="1"
                spellcheck="false"
                autocapitalize="none"
                autocomplete="off"
                aria-autocomplete="list"
                aria-activedescendant=move || (!offers.read().is_empty()).then(|| format!("offer-{id}-{}", chosen.get()))
                aria-invalid=move || fault.read().is_some().then_some("true")
                node_ref=node
                on:input=move |_| editor.read()
                on:keydown=move |event| editor.key(&event)
                on:blur=move |_| offers.set(Vec::new())
            ></textarea>
            {when(move || !offers.read().is_empty(), list)}
            {live(move || fault.get().map_or(().into_any(), |(error, text)| pointed(&error, &text)))}
        </div>
    }
    .into_any()
}

impl Editor {
    fn read(self) {
        let Some(node) = self.node.get_untracked() else {
            return;
        };
        let text = node.value();
        let caret = node.selection_start().ok().flatten().unwrap_or(0) as usize;
        let before = String::from_utf16_lossy(&text.encode_utf16().take(caret).collect::<Vec<_>>());
        self.offers.set(
            completions(&text, before.len())
                .into_iter()
                .take(8)
                .collect(),
        );
        self.chosen.set(0);
        self.pause.stop();
        match self
            .store
            .slide(self.id, || self.store.set_rule(text.parse::<Rule>()))
        {
            Ok(()) => self.fault.set(None),
            Err(error) => self
                .pause
                .start(PAUSE_MS, move || self.fault.set(Some((error, text)))),
        }
    }

    fn key(self, event: &ev::KeyboardEvent) {
        let (count, chosen) = (self.offers.peek().len(), self.chosen.peek());
        match (event.key().as_str(), count) {
            ("Enter", 0) => {}
            (_, 0) => return,
            ("ArrowDown", _) => self.chosen.set((chosen + 1) % count),
            ("ArrowUp", _) => self.chosen.set((chosen + count - 1) % count),
            ("Enter" | "Tab", _) if !event.shift_key() => self.accept(chosen),
            ("Escape", _) => self.offers.set(Vec::new()),
            _ => return,
        }
        event.prevent_default();
    }

    fn accept(self, index: usize) {
        let (Some(node), Some(offer)) = (
            self.node.get_untracked(),
            self.offers.peek().get(index).cloned(),
        ) else {
            return;
        };
        let text = node.value();
        let (Some(before), Some(after)) = (
            text.get(..offer.replaces.start),
            text.get(offer.replaces.end..),
        ) else {
            return;
        };
        let caret = (before.encode_utf16().count() + offer.text.len()) as u32;
        node.set_value(&format!("{before}{}{after}", offer.text));
        _ = node.set_selection_range(caret, caret);
        self.read();
    }
}

/// The message, under the part of the formula that it is about.
fn pointed(error: &Error, text: &str) -> AnyView {
    const CONTEXT: usize = 16;
    let place = error.span().filter(|span| text.get(span.clone()).is_some()).map(|span| {
        let before: String = text[..span.start].chars().rev().take(CONTEXT).collect::<Vec<_>>().into_iter().rev().collect();
        let marked = if span.is_empty() { "\u{a0}".into() } else { crate::words::excerpt(&text[span.clone()]) };
        view! { <code>{before}<mark>{marked}</mark>{text[span.end..].chars().take(CONTEXT).collect::<String>()}</code> }
    });
    view! { <p class="error" role="alert">{place}{error.to_string()}</p> }.into_any()
}
