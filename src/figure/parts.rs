//! Where a rule's profit came from: by sign, by member and by lag.

use super::backtest::{amount, sharpe_phrase};
use super::prices::Prices;
use super::{label, lag_line, over_lags, visible_lags, weights_line};
use crate::chart::{Chart, Ink, Line, Look, Panel, YAxis};
use crate::error::Result;
use crate::rule::family::Family;
use crate::study::attribution::{Part, Scores, by_lag, members};
use crate::study::backtest::Backtest;
use crate::study::stats::Curves;
use crate::words::{count, counted, list};
use crate::{Rule, Scale};

/// Trend against mean reversion. A rule with no negative weights shows its members in their place.
pub fn by_sign(rule: &Rule, result: &Backtest, prices: &Prices) -> Result<Option<Chart>> {
    if rule.weights().negative_sum() == 0.0 && !members(rule).is_empty() {
        return Ok(None);
    }
    let [trend, reversion] =
        Scores::new(rule, &prices.market, &result.trading)?.trend_and_reversion()?;
    let sentence = match rule.weights().negative_sum() {
        0.0 => "This rule has no negative weights, so its trend part is the whole.".into(),
        _ => format!(
            "The trend part {}. The negative weights {}.",
            verdict(&trend, result, prices, false),
            verdict(&reversion, result, prices, true)
        ),
    };
    let parts = [
        ("Trend part", trend, Ink::Positive),
        ("Mean-reversion part", reversion, Ink::Negative),
    ];
    let parts = parts.map(|(name, returns, ink)| {
        (
            Part {
                name: name.into(),
                returns,
            },
            ink,
        )
    });
    Ok(Some(chart(
        "Trend against mean reversion",
        sentence,
        &parts,
        prices,
    )))
}

pub fn by_member(rule: &Rule, result: &Backtest, prices: &Prices) -> Result<Option<Chart>> {
    let parts = Scores::new(rule, &prices.market, &result.trading)?.by_member(&members(rule))?;
    let (title, sentence) = match (rule.family(), &parts[..]) {
        (_, []) => return Ok(None),
        (Family::Crossover { .. }, [_, hidden]) => (
            "The crossover's two bets",
            format!(
                "The hidden bet on reversal, {}, {}.",
                hidden.name,
                verdict(&hidden.returns, result, prices, true)
            ),
        ),
        _ => {
            let each: Vec<String> = parts
                .iter()
                .take(4)
                .map(|part| {
                    format!(
                        "{} {}",
                        part.name,
                        verdict(&part.returns, result, prices, false)
                    )
                })
                .collect();
            (
                "Each member of the blend",
                format!("Of the members, {}.", list(&each, "and")),
            )
        }
    };
    let parts: Vec<(Part, Ink)> = parts.into_iter().zip((1..).map(Ink::Series)).collect();
    Ok(Some(chart(title, sentence, &parts, prices)))
}

fn verdict(returns: &[f64], result: &Backtest, prices: &Prices, with_doubt: bool) -> String {
    let stats = prices.stats(returns, &result.positions);
    if stats.sharpe.is_nan() {
        return "earned nothing".into();
    }
    let verb = if stats.annual_return < 0.0 {
        "lost"
    } else {
        "earned"
    };
    let doubt = if with_doubt {
        format!(", with {}", sharpe_phrase(&stats))
    } else {
        String::new()
    };
    format!(
        "{verb} {} a year{doubt}",
        amount(stats.annual_return.abs(), prices.market.scale)
    )
}

/// Returns are added up here, not compounded, so that the parts make the whole.
fn chart(title: &str, sentence: String, parts: &[(Part, Ink)], prices: &Prices) -> Chart {
    let mut whole = vec![0.0; prices.series.len()];
    let mut lines = Vec::new();
    for (part, ink) in parts {
        let sums = Curves::new(&part.returns, crate::series::basis::Unit::Points).equity;
        crate::simd::add_scaled(&mut whole, 1.0, &sums);
        lines.push(Line::new(
            crate::words::excerpt(&part.name),
            sums,
            *ink,
            Look::Plain,
        ));
    }
    lines.insert(0, Line::new("Whole", whole, Ink::Text, Look::Thin));
    let axis = if prices.market.scale == Scale::Log {
        YAxis::Percent
    } else {
        YAxis::FromZero
    };
    prices.chart(
        title,
        sentence,
        prices.series.len(),
        vec![Panel::new(
            "Summed return of a proportional bet, before costs",
            axis,
            lines,
        )],
    )
}

/// The market's autocorrelations within their noise band.
pub fn autocorrelations(prices: &Prices, lags: usize) -> Vec<Line> {
    let memory = prices.market.memory();
    let shown = |values: &[f64]| values[..values.len().min(2 * lags + 10)].to_vec();
    let band = shown(&memory.band);
    vec![
        lag_line(
            "Noise band, 95%",
            vec![0.0; band.len()],
            Ink::Muted,
            Look::Band(band.into()),
        ),
        lag_line(
            "Autocorrelation",
            shown(&memory.autocorrelations),
            Ink::Series(2),
            Look::Bars,
        ),
    ]
}

pub fn by_lags(rule: &Rule, prices: &Prices) -> Chart {
    let memory = prices.market.memory();
    let lags = visible_lags(rule.weights()).min(memory.band.len());
    let outside = memory
        .autocorrelations
        .iter()
        .zip(&memory.band)
        .take(lags)
        .filter(|(rho, band)| rho.abs() > **band)
        .count();
    let mut sentence = format!(
        "A lag earns when its weight and the market's autocorrelation share a sign. Of the first {}, {} outside the noise band; chance alone gives about {}.",
        counted(lags, "lag"),
        if outside == 1 {
            "1 lies".into()
        } else {
            format!("{} lie", count(outside))
        },
        count((lags as f64 / 20.0).round() as usize)
    );
    if lags < visible_lags(rule.weights()) {
        sentence += " Later lags are not measured.";
    }
    let earned = lag_line(
        "Contribution a year",
        by_lag(rule, &prices.market, 2 * lags + 10),
        Ink::Positive,
        Look::Bars,
    );
    let axis = if prices.market.scale == Scale::Log {
        YAxis::Percent
    } else {
        YAxis::FromZero
    };
    let panels = vec![
        Panel::new(
            "Weight",
            YAxis::FromZero,
            vec![weights_line(
                label(rule),
                rule.weights(),
                1.0,
                Ink::Series(0),
                Look::Area,
            )],
        ),
        Panel::new(
            "Autocorrelation",
            YAxis::FromZero,
            autocorrelations(prices, lags),
        ),
        Panel::new(
            "Contribution a year",
            axis,
            vec![Line {
                factor: prices.series.periods_per_year(),
                ..earned
            }],
        ),
    ];
    Chart {
        source: prices.source(),
        ..over_lags(
            "The rule against the market's memory",
            sentence,
            lags,
            panels,
        )
    }
}
