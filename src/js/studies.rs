//! The functions that put a rule or a strategy against prices.

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::Thrown;
use super::input::{self, Options};
use super::output::{Floats, plain};
use crate::study::backtest::{Backtest, Bet, Trading};
use crate::study::market::Market;
use crate::study::stats::Stats;
use crate::study::tune::Tuned;
use crate::study::uncover::{Method, Study};
use crate::study::{TUNE_LAGS, UNCOVER_LAGS};

fn market(prices: &JsValue, options: &Options) -> Thrown<Market> {
    Ok(Market::new(
        input::numbers("prices", prices)?.into(),
        options.scale()?,
    )?)
}

#[derive(Serialize)]
#[serde(remote = "Stats", rename_all = "camelCase")]
struct StatsOut {
    periods: usize,
    annual_return: f64,
    volatility: f64,
    sharpe: f64,
    sharpe_interval: [f64; 2],
    max_drawdown: f64,
    turnover: f64,
    ruin: Option<usize>,
}

#[derive(Serialize)]
struct Record<'a> {
    positions: Floats<'a>,
    returns: Floats<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    parts: Option<Parts<'a>>,
    #[serde(with = "StatsOut")]
    stats: Stats,
}

#[derive(Serialize)]
struct Parts<'a> {
    trend: Floats<'a>,
    reversion: Floats<'a>,
}

impl<'a> Record<'a> {
    fn new(
        positions: &'a [f64],
        returns: &'a [f64],
        market: &Market,
        options: &Options,
    ) -> Thrown<Self> {
        let stats = Stats::new(
            returns,
            positions,
            market.scale,
            options.periods_per_year()?,
        );
        Ok(Self {
            positions: Floats(positions),
            returns: Floats(returns),
            parts: None,
            stats,
        })
    }
}

#[wasm_bindgen(skip_typescript)]
pub fn backtest(rule: &JsValue, prices: &JsValue, options: &JsValue) -> Thrown<JsValue> {
    let options = Options::new(
        options,
        &[
            "bet",
            "zWindow",
            "deadZone",
            "costBps",
            "periodsPerYear",
            "scale",
        ],
    )?;
    let (rule, market) = (input::rule(rule)?, market(prices, &options)?);
    let trading = Trading {
        bet: options.choice("bet", &Bet::NAMES)?.unwrap_or_default(),
        z_window: options.whole("zWindow")?,
        dead_zone: options.number("deadZone")?.unwrap_or(0.0),
        cost_bps: options.number("costBps")?.unwrap_or(0.0),
    };
    let result = Backtest::new(&rule, &market, &trading)?;
    let [trend, reversion] = result.trend_and_reversion(&rule, &market)?;
    let parts = Some(Parts {
        trend: Floats(&trend),
        reversion: Floats(&reversion),
    });
    plain(&Record {
        parts,
        ..Record::new(&result.positions, &result.returns, &market, &options)?
    })
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Uncovered<'a> {
    weights: Floats<'a>,
    intercept: f64,
    r2: f64,
    adjusted_r2: f64,
    observations: usize,
    dropped: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    standard_errors: Option<Floats<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    beats_chance: Option<bool>,
}

#[wasm_bindgen(skip_typescript)]
pub fn uncover(prices: &JsValue, strategy_returns: &JsValue, options: &JsValue) -> Thrown<JsValue> {
    let options = Options::new(options, &["lags", "method", "errors", "scale"])?;
    let market = Market::with_gaps(input::numbers("prices", prices)?.into(), options.scale()?)?;
    let strategy = input::numbers("strategyReturns", strategy_returns)?;
    let method = options
        .choice("method", &Method::NAMES)?
        .unwrap_or_default();
    let wants_errors = options
        .typed("errors", "true or false", JsValue::as_bool)?
        .unwrap_or(false);
    let study = Study::new(
        &market,
        &strategy,
        options.whole("lags")?.unwrap_or(UNCOVER_LAGS),
    )?;
    let fit = study.fit(&strategy, method)?;
    let errors = wants_errors
        .then(|| study.standard_errors(&strategy, method))
        .transpose()?;
    plain(&Uncovered {
        weights: Floats(&fit.weights),
        intercept: fit.intercept,
        r2: fit.r2,
        adjusted_r2: fit.adjusted_r2,
        observations: fit.observations,
        dropped: fit.dropped,
        standard_errors: errors.as_deref().map(Floats),
        beats_chance: wants_errors
            .then(|| study.beats_chance(&strategy, method))
            .transpose()?,
    })
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Tuning<'a> {
    weights: Floats<'a>,
    formula: String,
    walk_forward: Record<'a>,
}

#[wasm_bindgen(skip_typescript)]
pub fn tune(prices: &JsValue, options: &JsValue) -> Thrown<JsValue> {
    let options = Options::new(
        options,
        &["lags", "costBps", "periodsPerYear", "scale", "onProgress"],
    )?;
    let (market, lags) = (
        market(prices, &options)?,
        options.whole("lags")?.unwrap_or(TUNE_LAGS),
    );
    let tuned = Tuned::new(
        &market,
        lags,
        options.number("costBps")?.unwrap_or(0.0),
        options.progress()?,
    )?;
    let walk_forward = Record::new(&tuned.positions, &tuned.returns, &market, &options)?;
    plain(&Tuning {
        weights: Floats(&tuned.weights),
        formula: tuned.formula(),
        walk_forward,
    })
}
