//! Opening a file, and the preview in which each of the reader's choices can be changed.

use leptos::prelude::*;

use super::{Alert, Dialog, Menu, Progress};
use crate::app::state::upload::{Purpose, ReadOption, Reading, Upload};
use crate::figure::prices::span;
use crate::words::significant;

/// Each option's words, and its value for the reader.
type Options = [(&'static str, &'static str)];

/// In the order of `series::Kind`.
const KINDS: &Options = &[
    ("Prices", "price"),
    ("Returns", "return"),
    ("Percent returns", "percent_return"),
];
const ORDERS: &Options = &[
    ("Day first", "dmy"),
    ("Month first", "mdy"),
    ("Year first", "ymd"),
];
const MARKS: &Options = &[("Point: 1,234.5", "."), ("Comma: 1.234,5", ",")];

#[component]
pub fn FileControls(
    upload: Upload,
    /// The preview shows while the file is in use, or in trouble.
    #[prop(into)]
    in_use: Signal<bool>,
) -> impl IntoView {
    let pick = move |event| {
        let input = event_target::<web_sys::HtmlInputElement>(&event);
        if let Some(file) = input.files().and_then(|files| files.get(0)) {
            upload.open(file.name(), file.into());
            // So that the same file can be chosen again once it has been mended.
            input.set_value("");
        }
    };
    let label = match upload.purpose {
        Purpose::Prices => "Open a file…",
        Purpose::Strategy => "Open the strategy's file…",
    };
    let error = move || {
        let attempt = upload.attempt.read();
        Some(format!("{}: {}", attempt.name, attempt.error.as_ref()?))
    };
    let has_preview =
        move || !upload.attempt.read().name.is_empty() && (in_use.get() || error().is_some());
    view! {
        <div class="row">
            <label class="button">
                {label} <input class="unseen" type="file" on:change=pick />
            </label>
            <Paste upload />
        </div>
        <Show when=move || !has_preview()>
            <p class="hint">"Or drop a CSV or a workbook here. It never leaves this browser."</p>
        </Show>
        <Progress
            label="Reading"
            share=upload.reader.progress
            on_cancel=move || upload.reader.stop()
        />
        <Alert message=error />
        <Show when=has_preview>
            <Preview upload />
        </Show>
    }
}

#[component]
fn Paste(upload: Upload) -> impl IntoView {
    let is_open = RwSignal::new(false);
    let rows = StoredValue::new(String::new());
    let read = move |_| {
        upload.open_text(&std::mem::take(&mut *rows.write_value()));
        is_open.set(false);
    };
    view! {
        <Dialog label="Paste…" title="Paste rows" is_open>
            <label class="stack">
                "Rows from a spreadsheet or a file"
                <textarea
                    class="code"
                    rows="10"
                    prop:value=rows.get_value()
                    on:input=move |event| rows.set_value(event_target_value(&event))
                ></textarea>
            </label>
            <button on:click=read>"Read these rows"</button>
        </Dialog>
    }
}

#[component]
fn Preview(upload: Upload) -> impl IntoView {
    let fixed = |options: &Options| -> Vec<(String, String)> {
        let owned = |&(words, value): &(&str, &str)| (words.into(), value.into());
        options.iter().map(owned).collect()
    };
    let named = |names: &[String]| -> Vec<(String, String)> {
        let twice = |name: &String| (name.clone(), name.clone());
        names.iter().map(twice).collect()
    };
    let sheets = move || named(&upload.attempt.read().sheets);
    let columns = move || named(&upload.attempt.read().columns);
    let has_sheets = move || sheets().len() > 1;
    let understood = move || {
        let reading = upload.reading.get()?;
        let is_current = upload.attempt.read().error.is_none();
        is_current.then(|| summary(&reading, upload.purpose))
    };
    view! {
        <div class="preview">
            <div aria-live="polite">{understood}</div>
            <Show when=has_sheets>
                <OptionMenu label="Sheet" upload option=ReadOption::Sheet choices=sheets />
            </Show>
            <OptionMenu label="Column" upload option=ReadOption::Column choices=columns />
            <Show when=move || upload.purpose == Purpose::Prices>
                <OptionMenu label="Values" upload option=ReadOption::Kind choices=fixed(KINDS) />
            </Show>
            <OptionMenu
                label="Date order"
                upload
                option=ReadOption::DateOrder
                choices=fixed(ORDERS)
            />
            <OptionMenu
                label="Decimal mark"
                upload
                option=ReadOption::DecimalMark
                choices=fixed(MARKS)
            />
        </div>
    }
}

/// A menu for one of the reader's options, which starts with "Automatic".
#[component]
fn OptionMenu(
    label: &'static str,
    upload: Upload,
    option: ReadOption,
    /// Each choice's words, and its value for the reader.
    #[prop(into)]
    choices: Signal<Vec<(String, String)>>,
) -> impl IntoView {
    let options = move || -> Vec<String> {
        let names = choices.get().into_iter().map(|(words, _)| words);
        std::iter::once("Automatic".into()).chain(names).collect()
    };
    let chosen = move || {
        let attempt = upload.attempt.get();
        let is_chosen = |(_, value): &(String, String)| attempt.choice(option) == Some(value);
        choices
            .get()
            .iter()
            .position(is_chosen)
            .map_or(0, |index| index + 1)
    };
    let on_choose = move |index: usize| {
        let choice = index
            .checked_sub(1)
            .and_then(|index| choices.get().into_iter().nth(index));
        upload.choose(option, choice.map(|(_, value)| value));
    };
    view! { <Menu label options chosen on_choose /> }
}

fn summary(reading: &Reading, purpose: Purpose) -> impl IntoView + use<> {
    let kind = match purpose {
        Purpose::Prices => format!(
            ", as {}",
            KINDS[reading.kind as usize].0.to_ascii_lowercase()
        ),
        Purpose::Strategy => String::new(),
    };
    let [first, last] = [reading.values.first(), reading.values.last()]
        .map(|value| significant(value.copied().unwrap_or(f64::NAN), 6));
    let rows = span(reading.times.as_deref(), reading.values.len());
    let sentence = format!(
        "“{}”{kind}: {rows}; from {first} to {last}.",
        reading.column
    );
    let notes = reading.notes.iter().cloned();
    view! {
        <p>
            <strong>{reading.file.clone()}</strong>
        </p>
        <p>{sentence}</p>
        <ul>{notes.map(|note| view! { <li>{note}</li> }).collect_view()}</ul>
    }
}
