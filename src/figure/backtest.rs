//! What a rule earned, and the heat maps of what its neighbours would have.

use super::prices::Prices;
use super::{Table, label};
use crate::chart::{Chart, Ink, Line, Look, Mark, Panel, XAxis, XKind, YAxis};
use crate::study::backtest::Backtest;
use crate::study::grid::Grid;
use crate::study::stats::{Curves, Stats, first_defined};
use crate::words::{exact, fixed, percent, significant};
use crate::{Rule, Scale};

pub struct Performance {
    pub chart: Chart,
    pub table: Table,
}

/// One of the track records on a chart.
pub struct Runner<'a> {
    pub name: String,
    pub positions: &'a [f64],
    pub returns: &'a [f64],
}

/// Track records on the periods that all of them share. The first is the subject.
pub struct Race {
    pub stats: Vec<Stats>,
    pub table: Table,
    pub equity: Panel,
    pub drawdown: Panel,
}

impl Race {
    pub fn new(runners: &[Runner], prices: &Prices) -> Self {
        let (scale, start) = (
            prices.market.scale,
            runners
                .iter()
                .map(|runner| first_defined(runner.returns))
                .max()
                .unwrap_or(0),
        );
        let (mut stats, mut equity, mut drawdown) = (Vec::new(), Vec::new(), Vec::new());
        for (i, runner) in runners.iter().enumerate() {
            let mut returns = runner.returns.to_vec();
            returns[..start].fill(f64::NAN);
            stats.push(prices.stats(&returns, runner.positions));
            let Curves {
                equity: values,
                drawdown: drawdowns,
            } = Curves::new(&returns, prices.market.unit);
            let (ink, look) = if i == 0 {
                (Ink::Series(0), Look::Plain)
            } else {
                (Ink::Muted, Look::Thin)
            };
            equity.insert(0, Line::new(&runner.name, values, ink, look));
            drawdown.extend(
                (i == 0).then(|| Line::new("Drawdown", drawdowns, Ink::Negative, Look::Wash)),
            );
        }
        let (title, axes) = match scale {
            Scale::Log => ("Equity, from 1", [YAxis::Log, YAxis::Percent]),
            Scale::Level => (
                "Profit, in price points",
                [YAxis::FromZero, YAxis::FromZero],
            ),
        };
        let header = [
            "Strategy",
            "Mean annual return",
            "Volatility",
            "Sharpe ratio",
            "95% interval",
            "Worst drawdown",
            "Turnover a year",
        ];
        let row = |(runner, stats): (&Runner, &Stats)| {
            let [gain, risk, loss] = [stats.annual_return, stats.volatility, stats.max_drawdown]
                .map(|value| amount(value, scale));
            vec![
                runner.name.clone(),
                gain,
                risk,
                fixed(stats.sharpe, 2),
                interval(stats),
                loss,
                fixed(stats.turnover, 1),
            ]
        };
        let table = [header.map(String::from).to_vec()]
            .into_iter()
            .chain(runners.iter().zip(&stats).map(row))
            .collect();
        let [equity_axis, drawdown_axis] = axes;
        Self {
            stats,
            table,
            equity: Panel::new(title, equity_axis, equity),
            drawdown: Panel::new("Drawdown", drawdown_axis, drawdown),
        }
    }
}

/// A return in percent, or in points on the level scale.
pub fn amount(value: f64, scale: Scale) -> String {
    if scale == Scale::Log {
        percent(value, 1)
    } else {
        format!("{} points", significant(value, 3))
    }
}

fn interval(stats: &Stats) -> String {
    if stats.sharpe.is_nan() {
        "–".into()
    } else {
        stats.sharpe_interval.map(|end| fixed(end, 2)).join(" to ")
    }
}

/// "a Sharpe ratio of 0.31 (95% interval −0.03 to 0.65)"
pub fn sharpe_phrase(stats: &Stats) -> String {
    format!(
        "a Sharpe ratio of {} (95% interval {})",
        fixed(stats.sharpe, 2),
        interval(stats)
    )
}

pub fn performance(rule: &Rule, result: &Backtest, prices: &Prices) -> Performance {
    let held = vec![1.0; prices.series.len()];
    let own = Runner {
        name: label(rule),
        positions: &result.positions,
        returns: &result.returns,
    };
    let race = Race::new(
        &[
            own,
            Runner {
                name: "Buy and hold".into(),
                positions: &held,
                returns: &prices.market.moves,
            },
        ],
        prices,
    );
    let stats = &race.stats[0];
    let mut sentence = match () {
        () if stats.periods < 20 => {
            "The warm-up leaves too few periods to judge this rule. Use a faster one or a longer series."
                .into()
        }
        () if stats.turnover == 0.0 => "This rule never takes a position on these prices.".into(),
        () => {
            let verdict = match () {
                () if stats.shows_an_edge() => "That is more than luck would usually give",
                () if stats.sharpe_interval[1] < 0.0 => "That is worse than luck would usually give",
                () => "That could be luck",
            };
            let earned = amount(stats.annual_return, prices.market.scale);
            format!(
                "On {}, this rule returned {earned} a year, with {}. {verdict}.",
                prices.subject(),
                sharpe_phrase(stats)
            )
        }
    };
    if let Some(t) = stats.ruin {
        sentence += &format!(
            " It lost everything {}, where its equity ends.",
            prices.when(t)
        );
    }
    let position = Panel::new(
        "Position",
        YAxis::FromZero,
        vec![Line::new(
            "Position",
            &result.positions[..],
            Ink::Series(0),
            Look::Wash,
        )],
    );
    let panels = vec![
        Panel {
            share: 2.6,
            ..race.equity
        },
        race.drawdown,
        position,
    ];
    Performance {
        chart: prices.chart("Backtest", sentence, prices.series.len(), panels),
        table: race.table,
    }
}

/// One map for each half of the sample, and a sentence on how the first half's winner fared.
pub fn heat_maps(
    grid: &Grid,
    sharpes: &[[f64; 2]],
    place: Option<[usize; 2]>,
    starts: [usize; 2],
    prices: &Prices,
) -> ([Chart; 2], String) {
    let (width, last) = (grid.values[0].len(), prices.series.len() - 1);
    let full = sharpes
        .iter()
        .flatten()
        .fold(0.1, |full, sharpe| sharpe.abs().max(full));
    let map = |half: usize| {
        let row = |(cells, value): (&[[f64; 2]], &f64)| {
            Line::new(
                exact(*value),
                cells.iter().map(|cell| cell[half]).collect::<Vec<_>>(),
                Ink::Positive,
                Look::Bars,
            )
        };
        let mut panel = Panel::new(
            &grid.labels[1],
            YAxis::Rows(full),
            sharpes
                .chunks(width)
                .zip(&grid.values[1])
                .map(row)
                .collect(),
        );
        panel.marks.extend(place.map(|[x, y]| Mark {
            at: (x as f64, y as f64),
            label: String::new(),
            ink: Ink::Text,
            dot: true,
        }));
        let kind = XKind::Cells(grid.values[0].iter().map(|&value| exact(value)).collect());
        let [from, to] = [starts[half], [starts[1], last][half]].map(|t| prices.when(t.min(last)));
        Chart {
            title: format!("Sharpe ratio, {} half", ["first", "second"][half]),
            description: format!(
                "Blue is a gain, orange a loss; full colour is {}.",
                fixed(full, 2)
            ),
            source: format!(
                "{}, from {} to {}.",
                prices.series.name,
                &from[3..],
                &to[3..]
            ),
            x: XAxis {
                title: grid.labels[0].clone(),
                name: "Column",
                kind,
                extent: (0, width - 1),
                opening: None,
            },
            panels: vec![panel],
        }
    };
    let tried =
        || (0..sharpes.len()).filter(|&cell| sharpes[cell].iter().all(|sharpe| sharpe.is_finite()));
    let winner = tried()
        .max_by(|&a, &b| sharpes[a][0].total_cmp(&sharpes[b][0]))
        .and_then(|cell| Some((grid.rule(cell)?, sharpes[cell])));
    let sentence = winner.map_or("The series is too short to compare these rules on.".into(), |(rule, [first, second])| {
        let rank = 1 + tried().filter(|&cell| sharpes[cell][1] > second).count();
        let (first, second) = (fixed(first, 2), fixed(second, 2));
        format!("The first half's best rule, {}, had a Sharpe ratio of {first}. In the second half it had {second}, ranking {rank} of {}.", label(&rule), tried().count())
    });
    ([map(0), map(1)], sentence)
}
