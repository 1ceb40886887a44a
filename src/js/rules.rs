//! The functions that need only a rule.

use js_sys::Float64Array;
use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::Thrown;
use super::input::{self, Options};
use super::output::plain;
use crate::Weights;
use crate::rule::export::Language;
use crate::weights::MAX_WEIGHTS;

#[wasm_bindgen(skip_typescript)]
pub fn weights(rule: &JsValue, lags: &JsValue) -> Thrown<Float64Array> {
    let rule = input::rule(rule)?;
    let mut values = rule.weights().values().to_vec();
    if !input::is_absent(lags) {
        let wanted = Some(input::whole("lags", lags)?).filter(|&lags| lags <= MAX_WEIGHTS);
        values.resize(
            wanted.ok_or_else(|| input::wrong("lags", "at most 2,000,000", lags))?,
            0.0,
        );
    }
    Ok(values[..].into())
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Description {
    formula: String,
    summary: String,
    level: f64,
    sum: f64,
    positive_sum: f64,
    negative_sum: f64,
    mean_lag: Option<f64>,
    warm_up: usize,
    humps: Vec<usize>,
    troughs: Vec<usize>,
    inflections: Vec<usize>,
    negative_regions: Vec<(usize, Option<usize>)>,
}

#[wasm_bindgen(skip_typescript)]
pub fn describe(rule: &JsValue) -> Thrown<JsValue> {
    let rule = input::rule(rule)?;
    let (weights, shape) = (rule.weights(), rule.weights().shape());
    plain(&Description {
        formula: rule.to_string(),
        summary: weights.summary(),
        level: weights.level(),
        sum: weights.sum(),
        positive_sum: weights.positive_sum(),
        negative_sum: weights.negative_sum(),
        mean_lag: weights.mean_lag(),
        warm_up: weights.warm_up(),
        humps: shape.humps,
        troughs: shape.troughs,
        inflections: shape.inflections,
        negative_regions: shape
            .negative_regions
            .iter()
            .map(|region| (region.from, region.to))
            .collect(),
    })
}

#[wasm_bindgen(skip_typescript)]
pub fn signal(rule: &JsValue, prices: &JsValue, options: &JsValue) -> Thrown<Float64Array> {
    let (rule, scale) = (
        input::rule(rule)?,
        Options::new(options, &["scale"])?.scale()?,
    );
    Ok(rule.run(scale.apply(input::numbers("prices", prices)?)?)?[..].into())
}

pub(super) fn rule_or_weights(value: &JsValue) -> Thrown<Weights> {
    Ok(if value.is_object() {
        Weights::new(&input::numbers("weights", value)?)?
    } else {
        input::rule(value)?.weights().clone()
    })
}

#[wasm_bindgen(skip_typescript)]
pub fn similarity(a: &JsValue, b: &JsValue) -> Thrown<f64> {
    Ok(rule_or_weights(a)?.similarity(&rule_or_weights(b)?)?)
}

#[derive(Serialize)]
struct Match<'a> {
    family: &'a str,
    formula: &'a str,
    similarity: f64,
}

#[wasm_bindgen(skip_typescript)]
pub fn nearest(target: &JsValue) -> Thrown<JsValue> {
    let found = rule_or_weights(target)?.nearest()?;
    plain(
        &found
            .iter()
            .map(|m| Match {
                family: m.family,
                formula: &m.formula,
                similarity: m.similarity,
            })
            .collect::<Vec<_>>(),
    )
}

#[wasm_bindgen(skip_typescript, js_name = exportCode)]
pub fn export_code(rule: &JsValue, language: &JsValue) -> Thrown<String> {
    Ok(input::rule(rule)?.export(input::choice("language", language, &Language::NAMES)?)?)
}
