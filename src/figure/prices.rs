//! A series in use, and a rule drawn on it.

use std::sync::Arc;

use super::label;
use crate::chart::{Chart, Ink, Line, Look, Panel, XAxis, XKind, YAxis};
use crate::error::Result;
use crate::series::Series;
use crate::series::calendar::{frequency, spoken};
use crate::study::market::Market;
use crate::words::counted;
use crate::{Rule, Scale};

/// Cheap to clone and to compare.
#[derive(Clone, Debug, PartialEq)]
pub struct Prices {
    pub series: Series,
    pub market: Arc<Market>,
}

impl Prices {
    pub fn new(series: Series, scale: Scale) -> Result<Self> {
        series.check(scale)?;
        let mut market = Market::new(series.prices.clone(), scale)?;
        market.periods_per_year = series.periods_per_year();
        Ok(Self {
            market: Arc::new(market),
            series,
        })
    }

    /// A chart over the series' dates, which opens on its last `opening` periods.
    pub(super) fn chart(
        &self,
        title: &str,
        description: String,
        opening: usize,
        panels: Vec<Panel>,
    ) -> Chart {
        let (name, kind) = self
            .series
            .times
            .clone()
            .map_or(("Period", XKind::Count), |times| {
                ("Date", XKind::Times(times))
            });
        let x = XAxis {
            title: name.into(),
            name,
            kind,
            extent: (0, self.series.len() - 1),
            opening: Some(opening),
        };
        Chart {
            title: title.into(),
            description,
            source: self.source(),
            x,
            panels,
        }
    }

    /// The series' name within a sentence.
    pub(super) fn subject(&self) -> String {
        crate::series::subject(&self.series.name)
    }

    pub(super) fn source(&self) -> String {
        format!("{}. {}", self.series.name, self.series.credit)
    }
}

/// "8,321 rows, daily, 2 Jan 1986 to 3 Jan 2019"
pub fn span(times: Option<&[f64]>, rows: usize) -> String {
    match times {
        Some(times @ [first, .., last]) => {
            format!(
                "{}, {}, {} to {}",
                counted(rows, "row"),
                frequency(times),
                spoken(*first),
                spoken(*last)
            )
        }
        _ => format!("{}, with no dates", counted(rows, "row")),
    }
}

/// The price with the rule's averages and spells, above the signal.
pub fn rule_on_prices(rule: &Rule, prices: &Prices) -> Result<Chart> {
    let (market, is_log) = (&prices.market, prices.market.scale == Scale::Log);
    let signal: Arc<[f64]> = rule.run(market.scaled.clone())?.into();
    let is_bet = rule.weights().level() == 0.0;
    let mut lines = Vec::from_iter(
        is_bet.then(|| Line::new("Position", signal.clone(), Ink::Positive, Look::Spells)),
    );
    lines.push(Line::new(
        "Price",
        market.prices.clone(),
        Ink::Text,
        Look::Thin,
    ));
    for (i, average) in rule.averages(3).iter().enumerate() {
        let Ok(mut values) = average.run(market.scaled.clone()) else {
            continue;
        };
        if is_log {
            values.iter_mut().for_each(|value| *value = value.exp());
        }
        lines.push(Line::new(
            label(average),
            values,
            Ink::Series(i + 1),
            Look::Plain,
        ));
    }
    let stance = match signal[signal.len() - 1] {
        _ if !is_bet => "is a price level, and takes no side",
        0.0 => "ends with no position",
        last if last > 0.0 => "ends long",
        _ => "ends short",
    };
    let above = Panel {
        share: 1.7,
        ..Panel::new(
            "Price",
            if is_log { YAxis::Log } else { YAxis::Free },
            lines,
        )
    };
    let below = Panel::new(
        "Signal",
        YAxis::FromZero,
        vec![Line::new("Signal", signal, Ink::Series(0), Look::Wash)],
    );
    let description = format!("On {}, {} {stance}.", prices.subject(), label(rule));
    Ok(prices.chart("The rule on prices", description, 500, vec![above, below]))
}
