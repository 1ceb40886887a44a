//! `readSeries`.

use js_sys::{Array, ArrayBuffer, Function, Reflect, Uint8Array};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::input::{self, Options};
use super::output::{Floats, plain};
use crate::series::Kind;
use crate::series::calendar::{Precision, write_iso};
use crate::series::read::{Choices, Column, DateOrder, File, check_size};

const ORDERS: [(&str, DateOrder); 3] = [
    ("dmy", DateOrder::Dmy),
    ("mdy", DateOrder::Mdy),
    ("ymd", DateOrder::Ymd),
];

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Table<'a> {
    column: Option<String>,
    column_index: usize,
    columns: Vec<String>,
    sheets: &'a [String],
    kind: &'a str,
    #[serde(with = "serde_wasm_bindgen::preserve")]
    dates: JsValue,
    values: Floats<'a>,
    notes: Vec<String>,
}

#[wasm_bindgen(skip_typescript, js_name = readSeries)]
pub fn read_series(bytes: JsValue, options: JsValue) -> Result<JsValue, JsValue> {
    // calamine can panic on a damaged workbook, and only JavaScript can catch the trap that follows.
    let attempt =
        Closure::<dyn Fn() -> Result<JsValue, JsValue>>::new(move || read(&bytes, &options));
    attempt
        .as_ref()
        .unchecked_ref::<Function>()
        .call0(&JsValue::NULL)
        .map_err(|thrown| {
            let is_trap = thrown.is_instance_of::<js_sys::WebAssembly::RuntimeError>();
            if is_trap {
                JsError::new("This file is damaged or too large to read. Save it again as CSV.")
                    .into()
            } else {
                thrown
            }
        })
}

fn read(bytes: &JsValue, options: &JsValue) -> Result<JsValue, JsValue> {
    let options = Options::new(
        options,
        &[
            "column",
            "kind",
            "dateOrder",
            "decimalMark",
            "sheet",
            "onProgress",
        ],
    )?;
    let (bytes, sheet) = (
        content(bytes)?,
        options.typed("sheet", "a sheet's name", JsValue::as_string)?,
    );
    let file = File::open(&bytes, sheet.as_deref())?;
    let reading = file
        .read(&choices(&options)?, &mut options.progress()?)
        .map_err(|error| {
            // So that a caller can offer another column.
            let error = JsValue::from(error);
            _ = Reflect::set(&error, &"columns".into(), &file.columns().into());
            _ = Reflect::set(&error, &"sheets".into(), &file.sheets.clone().into());
            error
        })?;
    Ok(plain(&Table {
        column: reading.column,
        column_index: reading.column_index,
        columns: file.columns(),
        sheets: &file.sheets,
        kind: crate::words::name_of(&Kind::NAMES, reading.kind),
        dates: reading.times.as_deref().map_or(JsValue::NULL, iso_dates),
        values: Floats(&reading.values),
        notes: reading.notes,
    })?)
}

fn choices(options: &Options) -> crate::error::Result<Choices> {
    let column = |value: &JsValue| {
        value
            .as_string()
            .map(Column::Named)
            .or_else(|| input::whole("", value).ok().map(Column::At))
    };
    Ok(Choices {
        column: options.typed("column", "a column's name or index", column)?,
        kind: options.choice("kind", &Kind::NAMES)?,
        date_order: options.choice("dateOrder", &ORDERS)?,
        decimal_mark: options.choice("decimalMark", &[(".", '.'), (",", ',')])?,
    })
}

fn content(file: &JsValue) -> crate::error::Result<Vec<u8>> {
    let view = file
        .dyn_ref::<ArrayBuffer>()
        .map(|buffer| Uint8Array::new(buffer))
        .or_else(|| file.dyn_ref().cloned());
    match (view, file.as_string()) {
        (Some(view), _) => check_size(view.length() as usize).map(|()| view.to_vec()),
        (_, Some(text)) => Ok(text.into_bytes()),
        _ => Err(input::wrong(
            "A file",
            "a Uint8Array, an ArrayBuffer or a string",
            file,
        )),
    }
}

/// Crossing to JavaScript costs far more for each string than for each byte, so they go in batches.
fn iso_dates(times: &[f64]) -> JsValue {
    let (precision, batches, mut text) = (Precision::of(times), Array::new(), String::new());
    for batch in times.chunks(1 << 14) {
        text.clear();
        for &time in batch {
            write_iso(&mut text, time, precision);
            text.push(' ');
        }
        batches.push(&js_sys::JsString::from(text.trim_end()).split(" "));
    }
    let empty = Array::new();
    let concat = Reflect::get(&empty, &"concat".into()).unwrap_or_default();
    concat
        .unchecked_ref::<Function>()
        .apply(&empty, &batches)
        .unwrap_or_default()
}
