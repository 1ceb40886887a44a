//! The formula box, with completion and errors that point at their place.

use leptos::prelude::*;
use leptos::{ev, html};

use crate::Error;
use crate::app::browser::{Timer, fresh_id};
use crate::app::state::{Store, use_store};
use crate::rule::complete::{Completion, completions};
use crate::words::excerpt;

/// A half-typed formula is nearly always wrong, so an error waits for a pause.
const PAUSE_MS: u64 = 400;
const MOST_OFFERS: usize = 8;

#[derive(Clone)]
struct Fault {
    error: Error,
    /// The text that the error is about.
    formula: String,
}

#[derive(Clone, Copy)]
struct Typing {
    store: Store,
    id: u32,
    node: NodeRef<html::Textarea>,
    fault: RwSignal<Option<Fault>>,
    offers: RwSignal<Vec<Completion>>,
    /// The index of the offer that Enter would take.
    chosen: RwSignal<usize>,
    pause: Timer,
}

#[component]
pub fn FormulaBox() -> impl IntoView {
    let typing = Typing {
        store: use_store(),
        id: fresh_id(),
        node: NodeRef::new(),
        fault: RwSignal::new(None),
        offers: RwSignal::new(Vec::new()),
        chosen: RwSignal::new(0),
        pause: Timer::new(),
    };
    Effect::new(move || typing.follow_rule());
    let has_offers = move || !typing.offers.read().is_empty();
    let id = format!("formula-{}", typing.id);
    view! {
        <div class="formula">
            <label class="unseen" for=id.clone()>
                "Rule formula"
            </label>
            <textarea
                id=id
                class="code"
                rows="1"
                spellcheck="false"
                autocapitalize="none"
                autocomplete="off"
                aria-autocomplete="list"
                aria-activedescendant=move || {
                    has_offers().then(|| typing.offer_id(typing.chosen.get()))
                }
                aria-invalid=move || typing.fault.read().is_some().then_some("true")
                node_ref=typing.node
                on:input=move |_| typing.read()
                on:keydown=move |event| typing.press(&event)
                on:blur=move |_| _ = typing.offers.try_set(Vec::new())
            ></textarea>
            <Show when=has_offers>
                <Offers typing />
            </Show>
            {move || typing.fault.get().map(|fault| view! { <PointedError fault /> })}
        </div>
    }
}

#[component]
fn Offers(typing: Typing) -> impl IntoView {
    let option = move |(index, offer): (usize, Completion)| {
        // On the press, since by the click the box would have lost its focus and its offers.
        let pick = move |event: ev::MouseEvent| {
            event.prevent_default();
            typing.accept(index);
        };
        let selected = move || (typing.chosen.get() == index).to_string();
        view! {
            <li role="option" id=typing.offer_id(index) aria-selected=selected on:mousedown=pick>
                <code>{offer.signature}</code>
                " "
                {offer.help}
            </li>
        }
    };
    view! {
        <ul class="offers" role="listbox" aria-label="Completions">
            {move || typing.offers.get().into_iter().enumerate().map(option).collect_view()}
        </ul>
    }
}

/// The message, under the part of the formula that it is about.
#[component]
fn PointedError(fault: Fault) -> impl IntoView {
    /// How many characters are shown on either side.
    const CONTEXT: usize = 16;
    let Fault { error, formula } = fault;
    let place = error.span().and_then(|span| {
        let marked = match formula.get(span.clone())? {
            "" => "\u{a0}".into(),
            marked => excerpt(marked),
        };
        let before = &formula[..span.start];
        let skipped = before.chars().count().saturating_sub(CONTEXT);
        let before: String = before.chars().skip(skipped).collect();
        let after: String = formula[span.end..].chars().take(CONTEXT).collect();
        Some(view! { <code>{before} <mark>{marked}</mark> {after}</code> })
    });
    view! {
        <p class="error" role="alert">
            {place}
            {error.to_string()}
        </p>
    }
}

impl Typing {
    fn offer_id(self, index: usize) -> String {
        format!("offer-{}-{index}", self.id)
    }

    /// Shows a rule that was changed elsewhere. What the user typed is left alone, caret and all.
    fn follow_rule(self) {
        let rule = self.store.rule.get();
        if let Some(node) = self.node.get().filter(|node| node.value() != rule.text()) {
            node.set_value(rule.text());
            self.clear_fault();
        }
    }

    fn clear_fault(self) {
        self.pause.stop();
        if self.fault.read_untracked().is_some() {
            self.fault.set(None);
        }
    }

    fn read(self) {
        let Some(node) = self.node.get() else { return };
        let formula = node.value();
        // The browser counts in UTF-16.
        let caret = node.selection_start().ok().flatten().unwrap_or(0) as usize;
        let before: Vec<u16> = formula.encode_utf16().take(caret).collect();
        let offers = completions(&formula, String::from_utf16_lossy(&before).len());
        self.offers
            .set(offers.into_iter().take(MOST_OFFERS).collect());
        self.chosen.set(0);
        let store = self.store;
        match store.slide(self.id, || store.set_rule(formula.parse())) {
            Ok(()) => self.clear_fault(),
            Err(error) => {
                let fault = Fault { error, formula };
                self.pause
                    .start(PAUSE_MS, move || self.fault.set(Some(fault)));
            }
        }
    }

    fn press(self, event: &ev::KeyboardEvent) {
        let count = self.offers.read().len();
        let chosen = self.chosen.get();
        match event.key().as_str() {
            // A formula is one line.
            "Enter" if count == 0 => {}
            _ if count == 0 => return,
            "ArrowDown" => self.chosen.set((chosen + 1) % count),
            "ArrowUp" => self.chosen.set((chosen + count - 1) % count),
            "Enter" | "Tab" if !event.shift_key() => self.accept(chosen),
            "Escape" => self.offers.set(Vec::new()),
            _ => return,
        }
        event.prevent_default();
    }

    fn accept(self, index: usize) {
        let offer = self.offers.read().get(index).cloned();
        let Some((node, offer)) = self.node.get().zip(offer) else {
            return;
        };
        let formula = node.value();
        let before = formula.get(..offer.replaces.start);
        let Some((before, after)) = before.zip(formula.get(offer.replaces.end..)) else {
            return;
        };
        let caret = (before.encode_utf16().count() + offer.text.len()) as u32;
        node.set_value(&format!("{before}{}{after}", offer.text));
        _ = node.set_selection_range(caret, caret);
        self.read();
    }
}
