//! A user's file: what was chosen about it, and what the worker read from it.

use std::sync::Arc;

use leptos::prelude::*;
use wasm_bindgen::JsValue;

use crate::app::browser::{JsObject, fresh_id};
use crate::app::work::Package;
use crate::error::{Result, refuse};
use crate::series::{Kind, Series};
use crate::study::align::Record;
use crate::words::excerpt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Prices,
    Strategy,
}

/// One of `readSeries`'s options, which the user can set in the reader's stead.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ReadOption {
    Sheet,
    Column,
    Kind,
    DateOrder,
    DecimalMark,
}

impl ReadOption {
    fn name(self) -> &'static str {
        match self {
            Self::Sheet => "sheet",
            Self::Column => "column",
            Self::Kind => "kind",
            Self::DateOrder => "dateOrder",
            Self::DecimalMark => "decimalMark",
        }
    }

    /// Another sheet has other columns, and another column may be of another kind.
    fn outdates(self, other: Self) -> bool {
        match self {
            Self::Sheet => matches!(other, Self::Sheet | Self::Column | Self::Kind),
            Self::Column => matches!(other, Self::Column | Self::Kind),
            _ => other == self,
        }
    }
}

/// The file that was tried last, whether or not it could be read.
#[derive(Clone, Default)]
pub struct Attempt {
    /// It stays the same while one file is read in different ways.
    file_id: u32,
    pub name: String,
    choices: Vec<(ReadOption, String)>,
    pub columns: Vec<String>,
    pub sheets: Vec<String>,
    pub error: Option<String>,
}

impl Attempt {
    /// `None` where the reader decides.
    pub fn choice(&self, option: ReadOption) -> Option<&str> {
        let found = self.choices.iter().find(|(known, _)| *known == option);
        found.map(|(_, value)| value.as_str())
    }

    fn choose(&mut self, option: ReadOption, value: Option<String>) {
        self.choices.retain(|&(other, _)| !option.outdates(other));
        self.choices.extend(value.map(|value| (option, value)));
    }
}

/// One column of a file, as it was read.
pub struct Reading {
    pub file_id: u32,
    pub file: String,
    pub column: String,
    pub kind: Kind,
    pub times: Option<Arc<[f64]>>,
    pub values: Arc<[f64]>,
    pub notes: Vec<String>,
    /// The values as prices. A strategy's file has none.
    series: Option<Series>,
}

#[derive(Clone, Copy)]
pub struct Upload {
    pub purpose: Purpose,
    pub reader: Package,
    pub attempt: RwSignal<Attempt>,
    /// The last good reading, which an error leaves in place.
    pub reading: RwSignal<Option<Arc<Reading>>>,
    /// What a strategy's values are.
    pub record: RwSignal<Record>,
    blob: StoredValue<JsValue, LocalStorage>,
}

impl Upload {
    pub fn new(purpose: Purpose) -> Self {
        Self {
            purpose,
            reader: Package::new(),
            attempt: RwSignal::new(Attempt::default()),
            reading: RwSignal::new(None),
            record: RwSignal::new(Record::Returns),
            blob: StoredValue::new_local(JsValue::NULL),
        }
    }

    pub fn series(self) -> Option<Series> {
        self.reading.get()?.series.clone()
    }

    pub fn open(self, name: String, blob: JsValue) {
        let attempt = Attempt {
            file_id: fresh_id(),
            name,
            ..Attempt::default()
        };
        self.read(attempt, blob);
    }

    pub fn open_text(self, text: &str) {
        if let Ok(blob) = web_sys::Blob::new_with_str_sequence(&js_sys::Array::of1(&text.into())) {
            self.open("Pasted rows".into(), blob.into());
        }
    }

    /// Opens the file that `other` holds, at another column.
    pub fn open_beside(self, other: Self) {
        let mut attempt = other.attempt.get_untracked();
        let taken = (other.reading.get_untracked()).map(|reading| reading.column.clone());
        let free = (attempt.columns.iter()).rfind(|&column| Some(column) != taken.as_ref());
        attempt.choose(ReadOption::Column, free.cloned());
        self.read(attempt, other.blob.get_value());
    }

    /// Reads the file again. `None` leaves the option to the reader.
    pub fn choose(self, option: ReadOption, value: Option<String>) {
        let mut attempt = self.attempt.get_untracked();
        attempt.choose(option, value);
        self.read(attempt, self.blob.get_value());
    }

    fn read(self, mut attempt: Attempt, blob: JsValue) {
        let options: Vec<(&str, JsValue)> = (attempt.choices.iter())
            .map(|(option, value)| (option.name(), value.into()))
            .collect();
        let args = [blob.clone(), JsObject::new(&options).0];
        attempt.error = None;
        self.attempt.set(attempt.clone());
        self.blob.set_value(blob);
        self.reader.call("read", &args, move |outcome| {
            self.reader.stop();
            // A refusal lists the file's columns and sheets too.
            let (Ok(found) | Err(found)) = &outcome;
            attempt.columns = found.texts("columns");
            attempt.sheets = found.texts("sheets");
            attempt.error = match &outcome {
                Ok(table) => (self.accept(&attempt, table).err()).map(|error| error.to_string()),
                Err(thrown) => Some(thrown.text("message")),
            };
            self.attempt.set(attempt);
        });
    }

    fn accept(self, attempt: &Attempt, table: &JsObject) -> Result<()> {
        let column = table.get("column").as_string().unwrap_or_else(|| {
            let index = table.get("columnIndex").as_f64().unwrap_or(0.0);
            format!("Column {}", index + 1.0)
        });
        let kind = Kind::NAMES
            .iter()
            .find(|(name, _)| *name == table.text("kind"))
            .map_or(Kind::Price, |&(_, kind)| kind);
        let mut reading = Reading {
            file_id: attempt.file_id,
            file: attempt.name.clone(),
            column,
            kind,
            times: table.floats("times").map(Arc::from),
            values: table.floats("values").unwrap_or_default().into(),
            notes: table.texts("notes"),
            series: None,
        };
        match self.purpose {
            Purpose::Prices => reading.series = Some(reading.as_prices()?),
            Purpose::Strategy => {
                let record = Record::guess(&reading.column, kind, &reading.values);
                self.record.set(record);
            }
        }
        self.reading.set(Some(Arc::new(reading)));
        Ok(())
    }
}

impl Reading {
    fn as_prices(&self) -> Result<Series> {
        if self.values.len() < 2 {
            refuse!(TooShort: "The file has only one price, and so no returns.");
        }
        Ok(Series {
            name: format!("{} ({})", excerpt(&self.file), excerpt(&self.column)),
            credit: "Your own file.".into(),
            times: self.times.clone(),
            prices: self.kind.prices(&self.values)?,
        })
    }
}
