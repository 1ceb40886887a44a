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
                key=|(index, fact)| (*index, fact.name.clone())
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
    let row = |cells: Vec<String>| {
        let mut cells = cells.into_iter();
        let name = cells.next().unwrap_or_default();
        view! {
            <tr>
                <th scope="row">
                    <Explained text=name />
                </th>
                {cells.map(|cell| view! { <td>{cell}</td> }).collect_view()}
            </tr>
        }
    };
    let content = move || {
        let mut rows = table.get().into_iter();
        let header = rows.next()?.into_iter();
        Some(view! {
            <table>
                <thead>
                    <tr>
                        {header
                            .map(|cell| {
                                view! {
                                    <th scope="col">
                                        <Explained text=cell />
                                    </th>
                                }
                            })
                            .collect_view()}
                    </tr>
                </thead>
                <tbody>{rows.map(row).collect_view()}</tbody>
            </table>
        })
    };
    view! {
        <div class="table" role="group" aria-label=name tabindex="0">
            {content}
        </div>
    }
}

/// Short notes on a result, a paragraph each.
#[component]
pub fn Remarks(#[prop(into)] remarks: Signal<Vec<String>>) -> impl IntoView {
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
