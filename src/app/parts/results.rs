//! Key figures and tables.

use leptos::prelude::*;

use super::term::{Explained, Term};
use crate::figure::glossary::pieces;
use crate::figure::{Fact, Table};

#[component]
pub fn Facts(#[prop(into)] facts: Signal<Vec<Fact>>) -> impl IntoView {
    let facts = Memo::new(move |_| facts.get());
    let entry = move |(index, fact): (usize, Fact)| {
        let terms = pieces(&fact.name)
            .into_iter()
            .filter_map(|piece| piece.meaning);
        let meaning = terms.chain([fact.help]).collect::<Vec<_>>().join(" ");
        let value = move || Some(facts.read().get(index)?.value.clone());
        view! {
            <div>
                <dt>
                    <Term text=fact.name meaning />
                </dt>
                <dd>{value}</dd>
            </div>
        }
    };
    view! {
        <dl class="facts">
            <For
                each=move || facts.get().into_iter().enumerate()
                key=|(index, fact)| (*index, format!("{} {}", fact.name, fact.help))
                children=entry
            />
        </dl>
    }
}

#[component]
pub fn DataTable(
    /// Its name for screen readers.
    name: &'static str,
    /// An empty one is not shown.
    #[prop(into)]
    table: Signal<Table>,
) -> impl IntoView {
    let table = Memo::new(move |_| table.get());
    // A drag changes the numbers far more often than the words, so only the cells follow it.
    let headings = Memo::new(move |_| table.read().first().cloned().unwrap_or_default());
    let names = Memo::new(move |_| {
        let rows = table.read();
        let names = rows.iter().skip(1).filter_map(|row| row.first());
        names.cloned().collect::<Vec<_>>()
    });
    let width = Memo::new(move |_| headings.read().len());
    let heading = |text: String| {
        view! {
            <th scope="col">
                <Explained text />
            </th>
        }
    };
    let row = move |(index, name): (usize, String)| {
        let cell = move |column: usize| {
            let text = move || table.read().get(index + 1)?.get(column).cloned();
            view! { <td>{text}</td> }
        };
        view! {
            <tr>
                <th scope="row">
                    <Explained text=name />
                </th>
                {(1..width.get()).map(cell).collect_view()}
            </tr>
        }
    };
    view! {
        <div class="table" role="group" aria-label=name tabindex="0">
            <Show when=move || width.get() != 0>
                <table>
                    <thead>
                        <tr>{move || headings.get().into_iter().map(heading).collect_view()}</tr>
                    </thead>
                    <tbody>
                        {move || names.get().into_iter().enumerate().map(row).collect_view()}
                    </tbody>
                </table>
            </Show>
        </div>
    }
}

/// Short notes on a result, a paragraph each.
#[component]
pub fn Remarks(#[prop(into)] remarks: Signal<Vec<String>>) -> impl IntoView {
    let remarks = Memo::new(move |_| remarks.get());
    let paragraph = |remark: String| {
        view! {
            <p>
                <Explained text=remark />
            </p>
        }
    };
    move || remarks.get().into_iter().map(paragraph).collect_view()
}

#[component]
pub fn HistoryNote() -> impl IntoView {
    view! {
        <p class="hint">
            "Backtests are history, not advice. They leave out taxes, any cost or interest that you "
            "have not set, and the rules that were tried and dropped."
        </p>
    }
}
