//! One file, and how it is to be read.

use js_sys::Array;
use leptos::prelude::window;
use wasm_bindgen::JsValue;

use crate::app::browser::JsObject;
use crate::link::{LinkedFile, ReadChoices};

/// A try at reading a file, whether or not it worked.
#[derive(Clone, Default)]
pub struct Attempt {
    pub name: String,
    /// The file's path if it is the host's, and the choices about it in any case.
    pub file: LinkedFile,
    /// The content of a file of the user's own.
    pub(super) blob: Option<JsValue>,
    /// Whether it goes beside the files in use, and not in their place.
    pub joins: bool,
    pub sheets: Vec<String>,
    pub instruments: Vec<String>,
    pub columns: Vec<String>,
    pub error: Option<String>,
}

impl Attempt {
    pub(super) fn own(name: String, blob: JsValue, choices: ReadChoices) -> Self {
        Self {
            name,
            file: LinkedFile {
                path: None,
                choices,
            },
            blob: Some(blob),
            ..Self::default()
        }
    }

    pub(super) fn hosted(file: LinkedFile) -> Self {
        let name = file.path.iter().flat_map(|path| path.rsplit('/')).next();
        Self {
            name: name.unwrap_or_default().into(),
            file,
            ..Self::default()
        }
    }

    pub fn is_hosted(&self) -> bool {
        self.file.path.is_some()
    }

    /// Why it was refused, after its name or its path.
    pub fn refusal(&self) -> Option<String> {
        let name = self.file.path.as_ref().unwrap_or(&self.name);
        Some(format!("{name}: {}", self.error.as_ref()?))
    }

    /// The file as a link has it. The choices about a user's own are kept with the file instead.
    pub(super) fn linked(&self) -> LinkedFile {
        if self.is_hosted() {
            self.file.clone()
        } else {
            LinkedFile::default()
        }
    }

    /// Where the worker finds the content: a blob, or a path and the page that it starts from.
    pub(super) fn content(&self) -> JsValue {
        match &self.blob {
            Some(blob) => blob.clone(),
            None => {
                let page = window().location().href().unwrap_or_default();
                Array::of2(&self.file.path.as_deref().into(), &page.into()).into()
            }
        }
    }

    pub(super) fn choices(&self) -> JsValue {
        let named = self.file.choices.named();
        let fields = Vec::from_iter(named.map(|(name, value)| (name, value.into())));
        JsObject::new(&fields).0
    }

    /// Notes what else the file holds, which a refusal lists too.
    pub(super) fn take_offers(&mut self, found: &JsObject) {
        self.sheets = found.texts("sheets");
        self.instruments = found.texts("instruments");
        self.columns = found.texts("columns");
    }
}
