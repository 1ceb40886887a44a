//! Key figures and tables.

use leptos::prelude::*;

use crate::figure::{Fact, Table};

#[component]
pub fn Facts(#[prop(into)] facts: Signal<Vec<Fact>>) -> impl IntoView {
    let entry = |fact: Fact| {
        view! {
            <div title=fact.help>
                <dt>{fact.name}</dt>
                <dd>{fact.value}</dd>
            </div>
        }
    };
    view! { <dl class="facts">{move || facts.get().into_iter().map(entry).collect_view()}</dl> }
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
        let name = cells.next();
        view! {
            <tr>
                <th scope="row">{name}</th>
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
                        {header.map(|cell| view! { <th scope="col">{cell}</th> }).collect_view()}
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
    let paragraph = |remark: String| view! { <p>{remark}</p> };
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
