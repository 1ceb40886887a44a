//! What the views are assembled from.

use leptos::prelude::*;

use crate::app::controls::button;
use crate::app::reactive::{keyed, live, text};
use crate::app::signal::{Derived, Live, derived, memo};
use crate::app::store::Store;
use crate::figure::uncover::Candidate;
use crate::figure::{Fact, Table};

pub struct Layout {
    pub sentence: Derived<String>,
    /// Errors that concern the main chart.
    pub trouble: AnyView,
    /// Whether the charts are left over from before an error.
    pub is_stale: Derived<bool>,
    pub plot: AnyView,
    /// Key figures, under the main chart.
    pub summary: AnyView,
    pub controls: Vec<AnyView>,
    pub rest: Vec<AnyView>,
}

impl Layout {
    pub fn view(self, store: Store) -> AnyView {
        let (sentence, is_stale) = (self.sentence, self.is_stale);
        // Screen readers hear the sentence once, when a slider rests and it is put back for them.
        let words = move |_| {
            view! { <span aria-hidden=store.sliding.get().then_some("true")>{text(move || sentence.get())}</span> }.into_any()
        };
        // A sentence that gained a line during a drag would move the chart under the pointer.
        let node = NodeRef::<leptos::html::P>::new();
        let height = move || {
            let node = store
                .page
                .pressed
                .get()
                .then(|| node.get_untracked())
                .flatten();
            node.map_or("auto".into(), |node| {
                format!("{}px", node.get_bounding_client_rect().height())
            })
        };
        view! {
            <div class="view" class:stale=move || is_stale.get()>
                <div class="work">
                    <div class="lead">
                        <div class="full" class:held=move || store.page.pressed.get()>
                            <p class="sentence" role="status" node_ref=node style:height=height>{keyed(move || vec![store.sliding.get().to_string()], words)}</p>
                        </div>
                        {self.trouble}
                    </div>
                    <div class="hero">{self.plot}</div>
                    <div class="controls">{self.controls}</div>
                </div>
                <div class="summary">{(!store.peek().embed).then_some(self.summary)}</div>
                <div class="rest">{self.rest}</div>
            </div>
        }
        .into_any()
    }
}

pub fn facts(source: impl Live<Vec<Fact>>) -> AnyView {
    fn erased(facts: Derived<Vec<Fact>>) -> AnyView {
        let fact = move |index: usize| {
            let Some(Fact { name, help, .. }) = facts.read().get(index).cloned() else {
                return ().into_any();
            };
            let value = text(move || {
                facts
                    .read()
                    .get(index)
                    .map(|fact| fact.value.clone())
                    .unwrap_or_default()
            });
            view! { <div title=help><dt>{name}</dt><dd>{value}</dd></div> }.into_any()
        };
        let keys = move || {
            facts
                .read()
                .iter()
                .map(|fact| fact.name.clone() + fact.help)
                .collect()
        };
        view! { <dl class="facts">{keyed(keys, fact)}</dl> }.into_any()
    }
    erased(memo(source))
}

pub fn table(name: &'static str, source: impl Live<Table>) -> AnyView {
    fn erased(name: &'static str, rows: Derived<Table>) -> AnyView {
        let content = live(move || {
            let mut rows = rows.get().into_iter();
            let Some(header) = rows.next() else {
                return ().into_any();
            };
            let header = header
                .into_iter()
                .map(|cell| view! { <th scope="col">{cell}</th> }.into_any())
                .collect_view();
            let row = |mut cells: Vec<String>| {
                let name = cells.remove(0);
                let cells = cells
                    .into_iter()
                    .map(|cell| view! { <td>{cell}</td> }.into_any());
                view! { <tr><th scope="row">{name}</th>{cells.collect_view()}</tr> }.into_any()
            };
            view! { <table><thead><tr>{header}</tr></thead><tbody>{rows.map(row).collect_view()}</tbody></table> }.into_any()
        });
        view! { <div class="table" role="group" aria-label=name tabindex="0">{content}</div> }
            .into_any()
    }
    erased(name, derived(source))
}

/// Two things side by side, where there is room.
pub fn pair(first: AnyView, second: AnyView) -> AnyView {
    view! { <div class="pair"><div>{first}</div><div>{second}</div></div> }.into_any()
}

/// Named rules, each with a button that is given its formula.
pub fn candidates(
    found: Derived<Vec<Candidate>>,
    action: &'static str,
    act: Callback<String>,
) -> AnyView {
    let item = move |index: usize| {
        let Some(candidate) = found.read().get(index).cloned() else {
            return ().into_any();
        };
        let (formula, closeness) = (candidate.formula.clone(), candidate.closeness());
        view! { <li><span>{candidate.family}</span><code>{candidate.formula}</code><b>{closeness}</b>{button(action, move || act.run(formula.clone()))}</li> }.into_any()
    };
    view! { <ul class="candidates">{keyed(move || found.read().iter().map(|found| found.closeness() + &found.formula).collect(), item)}</ul> }.into_any()
}

pub fn history_note() -> AnyView {
    view! { <p class="hint">"Backtests are history, not advice. They leave out financing, slippage and the rules that were tried and dropped."</p> }.into_any()
}
