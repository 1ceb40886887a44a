//! Weights recovered from a record of returns: a quick fit, then its band and verdict.

#[cfg(test)]
mod tests;

use std::rc::Rc;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::nearest::NamedRule;
use super::{Dataset, Job, Pace, Workbench};
use crate::error::{ErrorKind, Result, refuse};
use crate::figure::Figure;
use crate::figure::prices::Prices;
use crate::figure::uncover::experiment::Outcome;
use crate::figure::uncover::fund::{Portrait, Practice};
use crate::figure::uncover::replication::Replication;
use crate::figure::uncover::{candidates, record};
use crate::series::basket::Basket;
use crate::series::resample::Period;
use crate::study::align::{Record, align};
use crate::study::experiment::{Experiment, Recovery, Strategy};
use crate::study::fund::simulate::Hidden;
use crate::study::fund::{Fund, Halves, Paired};
use crate::study::identify::{Identified, Search, identify};
use crate::study::strategy::noise;
use crate::study::uncover::Study;
use crate::{Rule, Scale, wire};

/// The user's own strategy or fund, as its file has it.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct OwnStrategy {
    #[serde(with = "wire::optional_array")]
    pub times: Option<Arc<[f64]>>,
    #[serde(with = "wire::array")]
    pub values: Arc<[f64]>,
    pub record: Record,
}

/// The fit of a built-in strategy or the simulated fund, which follows a drag.
#[derive(Serialize, Deserialize)]
pub struct Recover {
    pub settings: Experiment,
    /// The rule that trades, or the user's guess at a mystery.
    pub rule: Rule,
    pub data: Dataset,
}

impl Job for Recover {
    type Reply = Figure;

    const PACE: Pace = Pace::Quick;

    fn run(self, bench: &Workbench) -> Result<Figure> {
        if self.settings.strategy == Strategy::Fund {
            let fund = self.simulated_fund(bench)?;
            let estimate = fund.paired.estimate(self.settings.usual_lags())?;
            return Ok(self.portrait(&fund).figure(&estimate, None));
        }
        let prices = bench.prices(&self.data)?;
        Ok(self.draw(&*self.recovery(bench)?, None, &prices))
    }
}

struct SimulatedFund {
    basket: Basket,
    hidden: Hidden,
    paired: Paired,
}

impl Recover {
    /// All that a built-in strategy's fit depends on. A guess at a mystery must not refit it.
    fn key(&self) -> (Experiment, Option<Rule>, Dataset) {
        let trader = (self.settings.strategy == Strategy::Rule).then(|| self.rule.clone());
        (self.settings, trader, self.data.clone())
    }

    fn recovery(&self, bench: &Workbench) -> Result<Rc<Recovery>> {
        bench.remember(self.key(), || {
            let market = &bench.prices(&self.data)?.market;
            let draws = bench.remember(market.len(), || Ok(noise(market.len())))?;
            Recovery::new(&self.settings, &self.rule, market, &draws)
        })
    }

    fn draw(&self, recovery: &Recovery, found: Option<&Identified>, prices: &Prices) -> Figure {
        let outcome = Outcome {
            settings: &self.settings,
            recovery,
            found,
            guess: &self.rule,
            prices,
        };
        outcome.figure()
    }

    /// A fund's markets, with every price: those before the date range serve for lags.
    fn markets(&self) -> Result<Basket> {
        self.data.finest.between(None, self.data.to)
    }

    fn simulated_fund(&self, bench: &Workbench) -> Result<Rc<SimulatedFund>> {
        let Experiment { fund, seed, .. } = self.settings;
        bench.remember((fund, seed, self.data.clone()), || {
            let basket = self.markets()?;
            let hidden = Hidden::new(&basket, fund, seed)?;
            Ok(SimulatedFund {
                paired: Paired::new(&basket, hidden.returns.fund().since(self.data.from))?,
                basket,
                hidden,
            })
        })
    }

    fn portrait<'a>(&'a self, fund: &'a SimulatedFund) -> Portrait<'a> {
        Portrait {
            paired: &fund.paired,
            basket: &fund.basket,
            practice: Some(Practice {
                hidden: &fund.hidden,
                settings: &self.settings,
                guess: &self.rule,
            }),
        }
    }
}

/// The weights with their band, and the verdict on them.
#[derive(Serialize, Deserialize)]
pub struct Examine {
    pub subject: Recover,
    pub own: Option<OwnStrategy>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Examined {
    /// Its description is the verdict.
    pub figure: Figure,
    pub lags: usize,
    pub named: Vec<NamedRule>,
    /// What the named rules count in, if that is weeks or months.
    pub period: Option<Period>,
    /// How the record lined up with the prices.
    pub alignment: String,
    pub is_fund: bool,
    pub replication: Option<Replication>,
}

impl Examined {
    /// `times` are those of the periods that were fitted.
    fn new(figure: Figure, found: &Identified, times: Option<&[f64]>) -> Result<Self> {
        let (period, parts) = times.map_or((None, 1), Period::spanned);
        let named = candidates(&found.finer_candidates(parts)?);
        Ok(Self {
            figure,
            lags: found.estimate.lags(),
            named: named.into_iter().map(NamedRule::from).collect(),
            period,
            ..Self::default()
        })
    }
}

impl Job for Examine {
    type Reply = Examined;

    const PACE: Pace = Pace::Slow;

    fn run(self, bench: &Workbench) -> Result<Examined> {
        let settings = &self.subject.settings;
        let mut examined = match (settings.strategy, &self.own) {
            (Strategy::File, Some(own)) => self.own(own, bench)?,
            (Strategy::File, None) => refuse!("Open the strategy's file to uncover it."),
            (Strategy::Fund, _) => {
                let fund = self.subject.simulated_fund(bench)?;
                let lags = Some(settings.usual_lags());
                examine_fund(&self.subject.portrait(&fund), lags, bench)?
            }
            _ => self.built_in(bench)?,
        };
        if settings.is_secret() {
            examined.named.clear();
            examined.replication = None;
        }
        Ok(examined)
    }
}

impl Examine {
    fn built_in(&self, bench: &Workbench) -> Result<Examined> {
        let subject = &self.subject;
        let prices = bench.prices(&subject.data)?;
        let recovery = subject.recovery(bench)?;
        let found = bench.remember(subject.key(), || {
            self.identify(&prices, &recovery.returns, Some(recovery.lags()), bench)
        })?;
        let figure = subject.draw(&recovery, Some(&found), &prices);
        Examined::new(figure, &found, prices.series.times.as_deref())
    }

    fn identify(
        &self,
        prices: &Prices,
        returns: &[f64],
        lags: Option<usize>,
        bench: &Workbench,
    ) -> Result<Identified> {
        let method = self.subject.settings.method;
        let progress = |share| bench.progress(share);
        identify(&prices.market, returns, method, Search::of(lags), progress)
    }

    /// Dividing by one market's returns is the more exact method, so it is used where it can be.
    fn own(&self, own: &OwnStrategy, bench: &Workbench) -> Result<Examined> {
        let basket = self.subject.markets()?;
        let Some(kind) = own.record.kind() else {
            return self.on_one_market(own, bench);
        };
        if basket.columns.len() == 1 {
            let may_be_fund = |kind| {
                let is_dated = own.times.is_some() && basket.times.is_some();
                is_dated && matches!(kind, ErrorKind::Mismatched | ErrorKind::NoLogarithm)
            };
            match self.on_one_market(own, bench) {
                Err(error) if may_be_fund(error.kind()) => {}
                outcome => return outcome,
            }
        }
        let fund = Fund {
            times: own.times.as_deref(),
            values: &own.values,
            kind,
        };
        let portrait = Portrait {
            paired: &Paired::new(&basket, fund.since(self.subject.data.from))?,
            basket: &basket,
            practice: None,
        };
        examine_fund(&portrait, self.subject.settings.asked_lags(), bench)
    }

    fn on_one_market(&self, own: &OwnStrategy, bench: &Workbench) -> Result<Examined> {
        let Recover { settings, data, .. } = &self.subject;
        let series = data.finest.series(0).between(data.from, data.to)?;
        // A strategy's returns are shares of its value, whatever scale the other views use.
        let prices = Prices::new(series, Scale::Log)?;
        let Prices { series, market } = &prices;
        let aligned = align(
            series,
            market,
            own.times.as_deref(),
            &own.values,
            own.record,
        )?;
        let found = self.identify(&prices, &aligned.returns, settings.asked_lags(), bench)?;
        let by_other_method = || {
            let study = Study::new(market, &aligned.returns, found.estimate.lags()).ok()?;
            let fit = study.fit(&aligned.returns, settings.method.other()).ok()?;
            Some(fit.weights)
        };
        let other = settings.both.then(by_other_method).flatten();
        let figure = record::figure(&found, other.as_deref(), &prices);
        Ok(Examined {
            alignment: record::alignment(&aligned),
            ..Examined::new(figure, &found, series.times.as_deref())?
        })
    }
}

/// The whole history is the first half of the work, and its two halves are the second.
fn examine_fund(portrait: &Portrait, lags: Option<usize>, bench: &Workbench) -> Result<Examined> {
    let paired = portrait.paired;
    let found = paired.identify(Search::of(lags), |share| bench.progress(share / 2.0))?;
    let replicate = || {
        let halves = Halves::new(paired, |share| bench.progress(0.5 + share / 2.0));
        portrait.replication(halves.as_ref(), &paired.carriers(&found.estimate.weights))
    };
    let figure = portrait.figure(&found.estimate, Some(&found));
    Ok(Examined {
        alignment: portrait.alignment(),
        is_fund: true,
        replication: found.has_shape().then(replicate),
        ..Examined::new(figure, &found, Some(&paired.times))?
    })
}
