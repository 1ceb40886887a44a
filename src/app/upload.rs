//! A user's file: what was chosen about it, and what the worker read from it.

use std::sync::Arc;

use leptos::prelude::*;
use wasm_bindgen::JsValue;

use super::host::{self, Lane, Reply};
use super::signal::Var;
use crate::error::Result;
use crate::series::{Kind, Series};
use crate::study::align::Record;

/// `readSeries`'s options that a user can set.
pub const OPTIONS: [&str; 5] = ["sheet", "column", "kind", "dateOrder", "decimalMark"];

pub struct Table {
    pub file: String,
    pub column: String,
    pub kind: Kind,
    pub times: Option<Arc<[f64]>>,
    pub values: Vec<f64>,
    pub notes: Vec<String>,
}

/// The file that was tried last, whether or not it could be read.
#[derive(Clone, Default, PartialEq)]
pub struct Attempt {
    pub name: String,
    /// One for each of [`OPTIONS`]; empty where the reader decides.
    pub choices: [String; 5],
    pub columns: Vec<String>,
    pub sheets: Vec<String>,
    pub error: Option<String>,
}

#[derive(Clone, Copy)]
pub struct Upload {
    pub lane: Lane,
    pub attempt: Var<Attempt>,
    /// The last good reading, which an error leaves in place.
    pub table: Var<Option<Arc<Table>>>,
    /// The same as prices. A strategy's file has none.
    pub series: Var<Option<Series>>,
    /// What a strategy's values are.
    pub record: Var<Record>,
    pub holds_prices: bool,
    blob: StoredValue<JsValue, LocalStorage>,
}

impl Upload {
    pub fn new(lane: &'static str) -> Self {
        Self {
            lane: Lane::new(lane),
            attempt: Var::new(Attempt::default()),
            table: Var::new(None),
            series: Var::new(None),
            record: Var::new(Record::Returns),
            holds_prices: lane == "prices",
            blob: StoredValue::new_local(JsValue::NULL),
        }
    }

    pub fn open(self, name: String, blob: JsValue) {
        self.start(
            Attempt {
                name,
                ..Attempt::default()
            },
            blob,
        );
    }

    pub fn open_text(self, text: &str) {
        if let Ok(blob) = web_sys::Blob::new_with_str_sequence(&js_sys::Array::of1(&text.into())) {
            self.open("Pasted rows".into(), blob.into());
        }
    }

    /// Opens the file that `other` holds, at another column.
    pub fn open_beside(self, other: Self) {
        let mut attempt = other.attempt.peek();
        let taken = other.table.peek().map(|table| table.column.clone());
        attempt.choices[1] = attempt
            .columns
            .iter()
            .rfind(|&column| Some(column) != taken.as_ref())
            .cloned()
            .unwrap_or_default();
        attempt.choices[2].clear();
        self.start(attempt, other.blob.get_value());
    }

    pub fn choose(self, option: usize, value: String) {
        let mut attempt = self.attempt.peek();
        // Another sheet has other columns, and another column may be of another kind.
        attempt.choices[(option + 1).min(3)..3].fill(String::new());
        attempt.choices[option] = value;
        self.start(attempt, self.blob.get_value());
    }

    fn start(self, attempt: Attempt, blob: JsValue) {
        let chosen = OPTIONS
            .iter()
            .zip(&attempt.choices)
            .filter(|(_, value)| !value.is_empty());
        let options = host::object(
            &chosen
                .map(|(&name, value)| (name, value.into()))
                .collect::<Vec<_>>(),
        );
        self.attempt.set(Attempt {
            error: None,
            ..attempt.clone()
        });
        self.blob.set_value(blob.clone());
        let finish = move |result: std::result::Result<Reply, Reply>| {
            let (Ok(reply) | Err(reply)) = &result;
            let error = match &result {
                Ok(reply) => self
                    .accept(&attempt.name, reply)
                    .err()
                    .map(|error| error.to_string()),
                Err(reply) => Some(reply.text("message")),
            };
            self.attempt.set(Attempt {
                columns: reply.texts("columns"),
                sheets: reply.texts("sheets"),
                error,
                ..attempt
            });
        };
        self.lane.run("read", &[blob, options], Box::new(finish));
    }

    fn accept(self, file: &str, reply: &Reply) -> Result<()> {
        let unnamed = || {
            format!(
                "Column {}",
                reply.get("columnIndex").0.as_f64().unwrap_or(0.0) + 1.0
            )
        };
        let table = Table {
            file: file.into(),
            column: reply.get("column").0.as_string().unwrap_or_else(unnamed),
            kind: Kind::NAMES
                .iter()
                .find(|(name, _)| *name == reply.text("kind"))
                .map_or(Kind::Price, |&(_, kind)| kind),
            times: reply.floats("times").map(Arc::from),
            values: reply.floats("values").unwrap_or_default(),
            notes: reply.texts("notes"),
        };
        if self.holds_prices {
            let name = format!(
                "{} ({})",
                crate::words::excerpt(file),
                crate::words::excerpt(&table.column)
            );
            let series = Series {
                name,
                credit: "Your own file.".into(),
                times: table.times.clone(),
                prices: table.kind.prices(&table.values)?,
            };
            self.series
                .set(Some(series.between(None, None).map_err(|_| {
                    crate::error::error!("The file has only one price, and so no returns.")
                })?));
        }
        self.record
            .set(Record::guess(&table.column, table.kind, &table.values));
        self.table.set(Some(Arc::new(table)));
        Ok(())
    }
}
