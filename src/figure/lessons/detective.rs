//! The figures of the lessons that read a rule from its profits. The mystery game shares their fits.

use super::{Scene, growth, over_days};
use crate::chart::{Chart, Ink, Line, Look, Panel, XKind, YAxis};
use crate::error::Result;
use crate::figure::lag_line;
use crate::figure::prices::Prices;
use crate::figure::weights::lag_title;
use crate::figure::window::Window;
use crate::link::built_in;
use crate::series::basket::Basket;
use crate::series::resample::Period;
use crate::series::{Series, TRADING_DAYS};
use crate::simd::dot;
use crate::study::backtest::Backtest;
use crate::study::fund::Paired;
use crate::study::fund::simulate::{Habits, Hidden};
use crate::study::strategy::noise;
use crate::study::trading::Trading;
use crate::study::uncover::{Method, Study};
use crate::words::{fixed, round_to};
use crate::{Rule, Scale};

/// The seed of the fund that trades `trend(50,200)`.
const FUND: u32 = 1;

/// The last years of a series, bought or sold by a rule.
pub struct Trader {
    prices: Prices,
    returns: Vec<f64>,
}

impl Trader {
    /// `noise_size` is a daily standard deviation.
    pub fn new(rule: &Rule, series: &Series, years: f64, noise_size: f64) -> Result<Self> {
        let days = (years * TRADING_DAYS) as usize + rule.weights().warm_up();
        let first = series
            .times
            .as_ref()
            .map(|times| times[times.len().saturating_sub(days + 1)]);
        let prices = Prices::new(series.between(first, None)?, Scale::Log)?;
        let mut returns = Backtest::new(rule, &prices.market, &Trading::default())?.returns;
        for (gain, draw) in returns.iter_mut().zip(noise(days + 1)) {
            *gain += noise_size * draw;
        }
        Ok(Self { prices, returns })
    }

    pub fn weights(&self, lags: usize) -> Result<Vec<f64>> {
        let study = Study::new(&self.prices.market, &self.returns, lags)?;
        Ok(study.fit(&self.returns, Method::Robust)?.weights)
    }
}

pub fn funds_weights(fund: &Hidden, markets: &Basket, lags: usize) -> Result<Vec<f64>> {
    Ok(Paired::new(markets, fund.returns.fund())?
        .estimate(lags)?
        .weights)
}

fn size(weights: &[f64]) -> f64 {
    dot(weights, weights).sqrt().max(f64::MIN_POSITIVE)
}

/// To two decimals, as it is shown.
fn similarity(one: &[f64], other: &[f64]) -> f64 {
    round_to(
        (100.0 * dot(one, other) / size(one) / size(other)).round() / 100.0,
        2,
    )
}

/// Weights at a common size, since profits show a rule's shape but not its scale.
pub fn shape_line(name: &str, weights: &[f64], ink: Ink, look: Look) -> Line {
    Line {
        factor: 1.0 / size(weights),
        after: 0.0,
        ..lag_line(name, weights, ink, look)
    }
}

fn comparison(found: &[f64], truth: &[f64], unit: &str, source: String) -> Chart {
    let lines = vec![
        shape_line("Found from the profits", found, Ink::Series(0), Look::Bars),
        shape_line("The real weights", truth, Ink::Text, Look::Bold),
    ];
    let sentence = format!(
        "The similarity is {}, where 1 is a perfect match and 0 is none.",
        fixed(similarity(found, truth), 2)
    );
    let panel = Panel::new("Weight", YAxis::FromZero, lines);
    let mut chart = over_days("The weights, found and real", sentence, found.len(), panel);
    chart.x.title = lag_title(unit);
    Chart { source, ..chart }
}

pub fn traders_record(oil: &Series) -> Result<Chart> {
    let trader = Trader::new(&built_in("trend(5,45)"), oil, 4.0, 0.0)?;
    let series = &trader.prices.series;
    let window = Window::last(series, series.len() - 1);
    let panels = vec![
        Panel::new("Price", YAxis::Free, vec![window.price_line()]),
        growth("Her account, from 100", &trader.returns),
    ];
    Ok(window.chart("Oil, and a made-up trader", panels))
}

pub fn trader(noise: f64, years: f64, oil: &Series) -> Result<Scene> {
    let rule = built_in("trend(5,45)");
    let found = Trader::new(&rule, oil, years, noise / 100.0)?.weights(60)?;
    let truth = rule.weights().values();
    let measure = similarity(&found, truth);
    Ok(Scene {
        charts: vec![comparison(
            &found,
            truth,
            "day",
            format!("A simulated trader of {}.", oil.name),
        )],
        measure,
        is_done: measure < 0.5,
        link: format!("#uncover?rule={rule}&lags=60&noise={}", 100.0 * noise),
    })
}

fn monthly() -> Habits {
    Habits {
        reports: Some(Period::Month),
        ..Habits::default()
    }
}

pub fn funds_record(currencies: &Basket) -> Result<Chart> {
    let hidden = Hidden::new(currencies, monthly(), FUND)?;
    let fund = hidden.returns.fund();
    let panel = growth("What 100 grew to", fund.values);
    let mut chart = over_days("All that the fund publishes", String::new(), 0, panel);
    chart.source = "A simulated fund.".into();
    chart.x.title = "Date".into();
    chart.x.name = "Date";
    chart.x.kind = fund
        .times
        .map_or(XKind::Count, |times| XKind::Times(times.into()));
    chart.x.extent = (0, fund.values.len() - 1);
    Ok(chart)
}

pub fn fund(noise: f64, delay: f64, currencies: &Basket) -> Result<Scene> {
    let habits = Habits {
        noise: noise / 100.0,
        delay: delay as usize,
        ..monthly()
    };
    let hidden = Hidden::new(currencies, habits, FUND)?;
    let found = funds_weights(&hidden, currencies, habits.lags())?;
    let truth = hidden.reported(&hidden.rule);
    let measure = similarity(&found, &truth);
    let source = format!("A simulated fund, on {}.", currencies.name.to_lowercase());
    Ok(Scene {
        charts: vec![comparison(&found, &truth, "month", source)],
        measure,
        is_done: measure < 0.7,
        link: format!(
            "#uncover?data=currencies&strategy=fund&fund-reports=month&fund-noise={}&fund-delay={delay}",
            habits.noise
        ),
    })
}
