//! Track records side by side, on the same periods.

use std::ops::Range;

use super::history::History;
use crate::chart::{Ink, Line, Look, Panel, YAxis};
use crate::figure::Table;
use crate::series::basis::Unit;
use crate::study::record::TrackRecord;
use crate::study::stats::Stats;
use crate::words::fixed;

pub struct Runner<'a> {
    pub name: String,
    pub record: &'a TrackRecord,
}

/// The first runner is the subject. The others are cut to its dates, and it waits for them to start.
pub struct Race {
    pub rows: Range<usize>,
    pub stats: Vec<Stats>,
    pub table: Table,
    pub equity: Panel,
    pub drawdown: Panel,
}

impl Race {
    pub fn new(runners: &[Runner], history: &History) -> Self {
        let own = runners[0].record.rows();
        let latest_start = runners
            .iter()
            .map(|runner| runner.record.rows().start)
            .max();
        let rows = latest_start.unwrap_or(own.start).min(own.end)..own.end;

        let mut stats = Vec::new();
        let mut equity = Vec::new();
        let mut drawdown = Vec::new();
        for (index, Runner { name, record }) in runners.iter().enumerate() {
            stats.push(record.stats_in(&rows));
            let curves = record.curves_in(&rows);
            if index == 0 {
                equity.push(Line::new(name, curves.equity, Ink::Series(0), Look::Plain));
                drawdown.push(Line::new(
                    "Drawdown",
                    curves.drawdown,
                    Ink::Negative,
                    Look::Wash,
                ));
            } else {
                equity.insert(0, Line::new(name, curves.equity, Ink::Muted, Look::Thin));
            }
        }
        let equity = match history.markets.timeline.unit() {
            Unit::Percent => Panel::new("Equity: what 1 grew to", YAxis::Log, equity),
            Unit::Points => Panel::new("Profit, in price points", YAxis::FromZero, equity),
        };
        Self {
            table: table(runners, &stats, history),
            drawdown: Panel::new("Drawdown", history.gain_axis(), drawdown),
            rows,
            stats,
            equity,
        }
    }
}

fn table(runners: &[Runner], stats: &[Stats], history: &History) -> Table {
    let header = [
        "Strategy",
        "Compound return",
        "Sharpe ratio",
        "95% interval",
        "Mean annual return",
        "Volatility",
        "Worst drawdown",
        "Turnover a year",
    ];
    let row = |(runner, stats): (&Runner, &Stats)| {
        vec![
            runner.name.clone(),
            crate::words::percent(stats.compound_return, 1),
            fixed(stats.sharpe, 2),
            interval(stats.sharpe_interval),
            history.amount(stats.annual_return),
            history.amount(stats.volatility),
            history.amount(stats.max_drawdown),
            fixed(stats.turnover, 1),
        ]
    };
    let mut table = vec![header.map(String::from).to_vec()];
    table.extend(runners.iter().zip(stats).map(row));
    table
}

/// "−0.03 to 0.65"
pub fn interval(ends: [f64; 2]) -> String {
    if ends[0].is_nan() {
        "–".into()
    } else {
        ends.map(|end| fixed(end, 2)).join(" to ")
    }
}
