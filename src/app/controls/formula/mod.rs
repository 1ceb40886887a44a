//! The formula box. A formula takes effect as it is typed. Any other text goes to the package's
//! translator, in a worker, and the rules found in it are offered.

mod answer;

use leptos::either::Either;
use leptos::prelude::*;
use leptos::{ev, html};

use self::answer::{Answer, PointedError, Readings, byte_offset};
use crate::Error;
use crate::app::browser::{Timer, fresh_id};
use crate::app::state::{Store, frozen_while, use_store};
use crate::app::work::Package;
use crate::rule::complete::{Completion, completions};

/// A half-typed text is nearly always wrong, so it is judged only after a pause.
const PAUSE_MS: u64 = 400;
const MOST_OFFERS: usize = 8;

#[derive(Clone, Copy)]
struct Typing {
    store: Store,
    id: u32,
    node: NodeRef<html::Textarea>,
    /// `None` while the box holds a formula.
    answer: RwSignal<Option<Answer>>,
    offers: RwSignal<Vec<Completion>>,
    /// The index of the offer that Enter would take.
    chosen: RwSignal<usize>,
    /// Whether the text that is about to arrive comes from the clipboard.
    is_pasting: StoredValue<bool>,
    pause: Timer,
    translator: Package,
}

#[component]
pub fn FormulaBox() -> impl IntoView {
    let store = use_store();
    let typing = Typing {
        store,
        id: fresh_id(),
        node: NodeRef::new(),
        answer: RwSignal::new(None),
        offers: RwSignal::new(Vec::new()),
        chosen: RwSignal::new(0),
        is_pasting: StoredValue::new(false),
        pause: Timer::new(),
        translator: Package::new(),
    };
    Effect::new(move || typing.follow_rule());
    // Its going would move the sliders beneath it, so it outstays a drag.
    let answer = frozen_while(store.pressed, move || typing.answer.get());
    let is_script = move || answer.get().is_some_and(|it| it.text.contains('\n'));
    let is_refused = move || answer.get().is_some_and(|it| it.found.is_err());
    let is_waiting = move || typing.translator.progress.read().is_some() && answer.read().is_none();
    let on_adopt = Callback::new(move |formula: String| typing.adopt(&formula));
    let show = move |Answer { text, found }| match found {
        Ok(readings) => Either::Left(view! { <Readings readings on_adopt /> }),
        Err(fault) => Either::Right(view! { <PointedError text fault /> }),
    };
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
                class:script=is_script
                placeholder="A formula, a rule in words, or a script"
                rows="1"
                spellcheck="false"
                autocapitalize="none"
                autocomplete="off"
                aria-autocomplete="list"
                aria-activedescendant=move || {
                    has_offers().then(|| typing.offer_id(typing.chosen.get()))
                }
                aria-invalid=move || is_refused().then_some("true")
                node_ref=typing.node
                on:focus=move |_| store.end_gesture()
                on:input=move |_| typing.read()
                on:paste=move |event| typing.expect_paste(&event)
                on:keydown=move |event| typing.press(&event)
                on:blur=move |_| _ = typing.offers.try_set(Vec::new())
            ></textarea>
            <Show when=has_offers>
                <Offers typing />
            </Show>
            <div aria-live="polite">{move || answer.get().map(show)}</div>
            <Show when=is_waiting>
                <p class="hint late">"Reading…"</p>
            </Show>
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

impl Typing {
    fn offer_id(self, index: usize) -> String {
        format!("offer-{}-{index}", self.id)
    }

    /// Shows a rule that was changed elsewhere. What the user typed is left alone, caret and all.
    fn follow_rule(self) {
        let rule = self.store.rule.get();
        if let Some(node) = self.node.get().filter(|node| node.value() != rule.text()) {
            node.set_value(rule.text());
            self.clear_answer();
        }
    }

    fn clear_answer(self) {
        self.pause.stop();
        self.answer.set(None);
        if self.translator.progress.get_untracked().is_some() {
            self.translator.stop();
        }
    }

    fn holds(self, text: &str) -> bool {
        self.node.get().is_some_and(|node| node.value() == text)
    }

    /// Several lines are a whole script, so they replace the rule rather than land inside it.
    fn expect_paste(self, event: &ev::ClipboardEvent) {
        self.is_pasting.set_value(true);
        self.store.end_gesture();
        let pasted = event.clipboard_data().map(|data| data.get_data("text"));
        let is_script = matches!(pasted, Some(Ok(text)) if text.trim().contains('\n'));
        if let Some(node) = self.node.get()
            && is_script
            && self.holds(self.store.rule.read().text())
            && node.selection_start() == node.selection_end()
        {
            node.select();
        }
    }

    fn read(self) {
        let Some(node) = self.node.get() else { return };
        let text = node.value();
        let is_pasted = self.is_pasting.get_value();
        self.is_pasting.set_value(false);
        let caret = node.selection_start().ok().flatten().unwrap_or(0) as usize;
        let mut offers = completions(&text, byte_offset(&text, caret));
        offers.truncate(if is_pasted { 0 } else { MOST_OFFERS });
        self.offers.set(offers);
        self.chosen.set(0);
        let store = self.store;
        match store.slide(self.id, || store.set_rule(text.parse())) {
            Ok(()) => self.clear_answer(),
            Err(error) => {
                let wait = if is_pasted { 0 } else { PAUSE_MS };
                self.pause.start(wait, move || self.translate(text, error));
            }
        }
    }

    /// `error` is why the text is no formula.
    fn translate(self, text: String, error: Error) {
        let args = [text.as_str().into()];
        self.translator.call("translate", &args, move |outcome| {
            if !self.holds(&text) {
                return;
            }
            self.answer.set(Some(match outcome {
                Ok(reply) => Answer::translated(text, &reply),
                Err(thrown) => Answer::untranslated(text, &error, &thrown.text("message")),
            }));
        });
    }

    fn adopt(self, formula: &str) {
        let Some(node) = self.node.get() else { return };
        // The rule may be this one already, and then `follow_rule` would not run.
        node.set_value(formula);
        self.clear_answer();
        _ = self.store.set_rule(formula.parse());
        // The button is about to go, and a keyboard's user needs somewhere to be.
        let focused = document().active_element();
        if focused.is_some_and(|button| button.matches(":focus-visible") == Ok(true)) {
            _ = node.focus();
        }
    }

    fn adopt_likeliest(self) {
        if let Some(answer) = self.answer.get()
            && let Ok(readings) = &answer.found
            && self.holds(&answer.text)
        {
            self.adopt(&readings[0].formula);
        }
    }

    fn press(self, event: &ev::KeyboardEvent) {
        let count = self.offers.read().len();
        let chosen = self.chosen.get();
        let is_script = || self.node.get().is_some_and(|it| it.value().contains('\n'));
        match event.key().as_str() {
            "Enter" if event.shift_key() => return,
            "Enter" if count == 0 && !is_script() => self.adopt_likeliest(),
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
