//! Opening a file, and the preview in which each of the reader's choices can be changed.

use leptos::prelude::*;

use super::{alert, button, dialog, hint, progress, select};
use crate::app::reactive::{live, when};
use crate::app::signal::{Derived, Live, Var, derived, memo};
use crate::app::upload::{Table, Upload};
use crate::figure::prices::span;
use crate::words::significant;

const KINDS: [(&str, &str); 3] = [
    ("Prices", "price"),
    ("Returns", "return"),
    ("Percent returns", "percent_return"),
];
const ORDERS: [(&str, &str); 3] = [
    ("Day first", "dmy"),
    ("Month first", "mdy"),
    ("Year first", "ymd"),
];
const MARKS: [(&str, &str); 2] = [("Point: 1,234.5", "."), ("Comma: 1.234,5", ",")];

/// The preview shows while the file is `in_use`, or in trouble.
pub fn file_controls(upload: Upload, in_use: impl Live<bool>) -> AnyView {
    let pick = move |event| {
        let input = event_target::<web_sys::HtmlInputElement>(&event);
        if let Some(file) = input.files().and_then(|files| files.get(0)) {
            upload.open(file.name(), file.into());
            // So that the same file can be chosen again once it has been mended.
            input.set_value("");
        }
    };
    let paste = dialog("Paste…", "Paste rows", move |close| {
        let rows = Var::new(String::new());
        let read = move || {
            upload.open_text(&rows.get());
            close.run(());
        };
        view! {
            <label class="stack">"Rows from a spreadsheet or a file"<textarea class="code" rows="10" on:input=move |event| rows.set(event_target_value(&event))></textarea></label>
            {button("Read these rows", read)}
        }
        .into_any()
    });
    let (in_use, error) = (
        derived(in_use),
        memo(move || upload.attempt.read().error.clone()),
    );
    let is_shown =
        move || !upload.attempt.read().name.is_empty() && (in_use.get() || error.read().is_some());
    let is_prices = upload.holds_prices;
    view! {
        <div class="row">
            <label class="button">
                {if is_prices { "Open a file…" } else { "Open the strategy's file…" }}
                <input class="unseen" type="file" on:change=pick />
            </label>
            {paste}
        </div>
        {when(move || !is_shown(), || hint(|| "Or drop a CSV or a workbook here. It never leaves this browser.".into()))}
        {progress(upload.lane, "Reading", move || upload.lane.cancel())}
        {alert(move || error.get().map(|error| format!("{}: {error}", upload.attempt.read().name)))}
        {when(is_shown, move || preview(upload))}
    }
    .into_any()
}

fn preview(upload: Upload) -> AnyView {
    let menu =
        move |label: &'static str, option: usize, choices: Derived<Vec<(String, String)>>| {
            select(
                label,
                move || {
                    ["Automatic".into()]
                        .into_iter()
                        .chain(choices.get().into_iter().map(|choice| choice.0))
                        .collect()
                },
                move || {
                    choices
                        .read()
                        .iter()
                        .position(|choice| choice.1 == upload.attempt.read().choices[option])
                        .map_or(0, |i| i + 1)
                },
                move |i| {
                    upload.choose(
                        option,
                        i.checked_sub(1)
                            .map(|i| choices.read()[i].1.clone())
                            .unwrap_or_default(),
                    )
                },
            )
        };
    let fixed = |pairs: &'static [(&str, &str)]| {
        derived(move || {
            pairs
                .iter()
                .map(|&(label, value)| (label.into(), value.into()))
                .collect()
        })
    };
    let named = |names: &[String]| {
        names
            .iter()
            .map(|name| (name.clone(), name.clone()))
            .collect::<Vec<_>>()
    };
    let understood = live(move || {
        upload
            .table
            .get()
            .filter(|_| upload.attempt.read().error.is_none())
            .map_or(().into_any(), |table| summary(&table, upload.holds_prices))
    });
    view! {
        <div class="preview">
            <div aria-live="polite">{understood}</div>
            {when(move || upload.attempt.read().sheets.len() > 1, move || menu("Sheet", 0, derived(move || named(&upload.attempt.read().sheets))))}
            {menu("Column", 1, derived(move || named(&upload.attempt.read().columns)))}
            {upload.holds_prices.then(|| menu("Values", 2, fixed(&KINDS)))}
            {menu("Date order", 3, fixed(&ORDERS))}
            {menu("Decimal mark", 4, fixed(&MARKS))}
        </div>
    }
    .into_any()
}

fn summary(table: &Table, with_kind: bool) -> AnyView {
    let kind = if with_kind {
        format!(", as {}", KINDS[table.kind as usize].0.to_ascii_lowercase())
    } else {
        String::new()
    };
    let [first, last] = [table.values.first(), table.values.last()]
        .map(|value| significant(value.copied().unwrap_or(f64::NAN), 6));
    view! {
        <p><strong>{table.file.clone()}</strong></p>
        <p>{format!("“{}”{kind}: {}; from {first} to {last}.", table.column, span(table.times.as_deref(), table.values.len()))}</p>
        <ul>{table.notes.iter().map(|note| view! { <li>{note.clone()}</li> }).collect_view()}</ul>
    }
    .into_any()
}
