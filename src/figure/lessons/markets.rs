//! The figures of the lessons on profit and luck, whose markets are simulated.

use super::{Scene, growth, with_averages};
use crate::Rule;
use crate::chart::{Chart, Ink, Line, Look, Mark, Panel, XAxis, XKind, YAxis};
use crate::error::Result;
use crate::figure::backtest::history::History;
use crate::figure::backtest::luck::judgement;
use crate::figure::window::Window;
use crate::link::built_in;
use crate::series::simulate::{Character, Simulation};
use crate::series::{Series, TRADING_DAYS};
use crate::study::expected::Model;
use crate::study::luck::{Draws, Luck};
use crate::study::timeline::Terms;
use crate::study::trading::{Bet, Trading};
use crate::words::{count, counted, fixed, percent};

/// The crossover's warm-up, in prices.
const WARM_UP: usize = 45;
const COPIES: usize = 200;

/// A simulated series has no dates, so its days are counted from the first that is shown.
fn by_day(mut chart: Chart) -> Chart {
    chart.x.title = "Day".into();
    chart.x.name = "Day";
    chart.x.kind = XKind::Count;
    chart
}

pub fn coin_tosses() -> Result<Chart> {
    let walk = Simulation {
        periods: WARM_UP + 500,
        seed: 20,
        ..Simulation::default()
    };
    let series = walk.series(Character::RandomWalk);
    with_averages(
        "Two years of coin tosses",
        &series,
        500,
        &["sma(5)", "sma(45)"],
    )
    .map(by_day)
}

/// `trend` is the percentage of its recent moves that the market repeats.
pub fn earning(trend: f64, n: f64) -> Result<Scene> {
    let rule: Rule = format!("trend(5,{n})").parse()?;
    let profit = |trend: f64| -> Result<f64> {
        // A negative strength pulls the other way.
        let market = Simulation {
            strength: trend / 100.0,
            ..Simulation::default()
        };
        let model = Model::of(&market, Character::Trending);
        let volatility = market.process(Character::Trending).deviation * TRADING_DAYS.sqrt();
        Ok(model.expected(rule.weights(), Bet::Directional)?.sharpe() * volatility)
    };
    let trends = || (-5..=5).map(|tens| f64::from(10 * tens));
    let profits = trends().map(profit).collect::<Result<Vec<f64>>>()?;
    let here = profit(trend)?;
    let outcome = match (100.0 * here).round() {
        _ if trend == 0.0 => "earns nothing".into(),
        0.0 => "about breaks even".into(),
        ..0.0 => format!("loses about {}", percent(-here, 0)),
        _ => format!("gains about {}", percent(here, 0)),
    };
    let title = "Profit in an average year";
    let panel = Panel {
        marks: vec![Mark {
            at: (trend / 10.0 + 5.0, here),
            label: if trend == 0.0 {
                "coin tosses"
            } else {
                "this market"
            }
            .into(),
            ink: Ink::Text,
            dot: true,
        }],
        ..Panel::new(
            title,
            YAxis::Percent,
            vec![Line::new(title, profits, Ink::Series(0), Look::Area)],
        )
    };
    let chart = Chart {
        title: "What the rule earns, by kind of market".into(),
        description: format!("In this market, the 5/{n} crossover {outcome} in an average year."),
        source: "Worked out for simulated markets, before costs.".into(),
        x: XAxis {
            title: "← moves are undone · moves carry on →".into(),
            name: "Share that carries on",
            kind: XKind::Cells(trends().map(|trend| percent(trend / 100.0, 0)).collect()),
            extent: (0, 10),
            opening: None,
        },
        panels: vec![panel],
    };
    let data = if trend < 0.0 { "reverting" } else { "trending" };
    Ok(Scene {
        charts: vec![chart],
        measure: 100.0 * here,
        is_done: (100.0 * here).round() >= 10.0,
        link: format!(
            "#backtest?rule={rule}&data={data}&strength={}&ask=why",
            trend.abs() / 100.0
        ),
    })
}

/// A mild trend. Its seed gives a record that is good from the start, as the lesson needs.
fn mild_trend(years: f64) -> Simulation {
    Simulation {
        strength: 0.2,
        periods: WARM_UP + (years * TRADING_DAYS) as usize,
        seed: 12,
        ..Simulation::default()
    }
}

fn history(series: Series) -> Result<History> {
    History::new(&series.into(), &Terms::default())
}

pub fn good_years() -> Result<Chart> {
    let series = mild_trend(3.0).series(Character::Trending);
    let markets = history(series.clone())?.markets;
    let record = markets.trade(&built_in("trend(5,45)"), &Trading::default())?;
    let panel = growth("What 100 grew to", &record.returns[WARM_UP - 1..]);
    let window = Window::last(&series, series.len() - WARM_UP);
    Ok(Chart {
        // The series' own name would say that it trends.
        source: "A simulated market.".into(),
        ..by_day(window.chart("The rule's three years", vec![panel]))
    })
}

pub fn luck(years: f64) -> Result<Scene> {
    let market = mild_trend(years);
    let history = history(market.series(Character::Trending))?;
    let (rule, trading) = (built_in("trend(5,45)"), Trading::default());
    let record = history.markets.trade(&rule, &trading)?;
    let draws = Draws {
        count: COPIES,
        ..Draws::default()
    };
    let luck = Luck::test(
        &rule,
        &record,
        &history.markets,
        &trading,
        draws,
        &mut |_| {},
    );
    let in_100 = (100.0 * luck.as_good() as f64 / COPIES as f64).ceil();
    let mut chart = judgement(&luck, &history).chart;
    chart.x.title = "← worse · Sharpe ratio · better →".into();
    chart.description = format!(
        "Over {}, the rule did as well on {} of {COPIES} copies: about {} in 100. Results are \
         scored by their Sharpe ratio, which is profit for the risk taken.",
        counted(years as usize, "year"),
        count(luck.as_good()),
        fixed(in_100, 0)
    );
    Ok(Scene {
        charts: vec![chart],
        measure: in_100,
        is_done: in_100 <= 5.0,
        link: format!(
            "#backtest?data=trending&strength={}&periods={}&seed={}&ask=luck",
            market.strength, market.periods, market.seed
        ),
    })
}
