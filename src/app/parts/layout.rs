//! The shape that every view has: a sentence, the main chart and its controls, then the rest.

use leptos::html;
use leptos::prelude::*;

use super::Explained;
use crate::app::state::use_store;

/// Errors and notes that concern the main chart, under its sentence.
#[slot]
pub struct Notes {
    children: Children,
}

#[slot]
pub struct Controls {
    children: Children,
}

/// Key figures, under the main chart. An embed has none.
#[slot]
pub struct Summary {
    children: Children,
}

/// Further charts and sections. A bare view has none.
#[slot]
pub struct Rest {
    children: Children,
}

#[component]
pub fn Layout(
    /// The view's answer, which is its headline.
    #[prop(into)]
    sentence: Signal<String>,
    /// Whether the view is only its main chart and sliders, as in an embed or a slide.
    bare: bool,
    /// Whether the charts are left over from before an error. The sentence is then withdrawn.
    #[prop(optional, into)]
    stale: Signal<bool>,
    /// Whether a newer main chart is on its way.
    #[prop(optional, into)]
    busy: Signal<bool>,
    #[prop(optional)] notes: Option<Notes>,
    controls: Controls,
    #[prop(optional)] summary: Option<Summary>,
    #[prop(optional)] rest: Option<Rest>,
    /// The main chart.
    children: Children,
) -> impl IntoView {
    let store = use_store();
    let stale = Memo::new(move |_| stale.get());
    let sentence = move || match sentence.get() {
        left_over if stale.get() && !left_over.is_empty() => {
            "No result for these choices. The faded chart is the one from before.".into()
        }
        sentence => sentence,
    };
    let is_waiting = Memo::new(move |_| !store.sliding.get() && busy.get());
    let summary = summary.filter(|_| !store.state.read_untracked().embed);
    view! {
        <div class="view" class:stale=stale class:waiting=is_waiting>
            <div class="work">
                <div class="lead">
                    <Headline sentence is_changing=move || store.sliding.get() || busy.get() />
                    {notes.map(|notes| (notes.children)())}
                </div>
                <div class="hero">{children()}</div>
                <div class="controls">{(controls.children)()}</div>
            </div>
            <div class="summary">{summary.map(|summary| (summary.children)())}</div>
            <div class="rest">{rest.filter(|_| !bare).map(|rest| (rest.children)())}</div>
        </div>
    }
}

#[component]
fn Headline(
    #[prop(into)] sentence: Signal<String>,
    /// Screen readers hear the sentence once, when this ends.
    #[prop(into)]
    is_changing: Signal<bool>,
) -> impl IntoView {
    let pressed = use_store().pressed;
    let node = NodeRef::<html::P>::new();
    // A sentence that gained a line during a drag would move the chart under the pointer.
    let height = move || match pressed.get().then(|| node.get_untracked()).flatten() {
        Some(paragraph) => format!("{}px", paragraph.get_bounding_client_rect().height()),
        None => "auto".into(),
    };
    let words = move || sentence.get();
    view! {
        <div class="full" class:held=pressed>
            <p class="sentence" role="status" node_ref=node style:height=height>
                // A live region announces what is added to it, so the words are put back afresh.
                <Show
                    when=move || is_changing.get()
                    fallback=move || {
                        view! {
                            <span>
                                <Explained text=sentence />
                            </span>
                        }
                    }
                >
                    <span aria-hidden="true">{words}</span>
                </Show>
            </p>
        </div>
    }
}
