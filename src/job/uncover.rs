//! Weights recovered from a strategy's returns: a quick fit, then its bands and verdict.

use std::rc::Rc;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::nearest::{NamedRule, candidates};
use super::{Dataset, Job, Pace, Workbench};
use crate::error::{Result, refuse};
use crate::figure::Figure;
use crate::figure::experiment::Recovery;
use crate::figure::uncover::{figure, verdict};
use crate::link::{Experiment, Strategy};
use crate::study::align::{Record, align};
use crate::study::strategy::noise;
use crate::study::uncover::{Recent, Study};
use crate::{Rule, Scale, Weights, wire};

/// The user's own strategy, as its file has it.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct OwnStrategy {
    #[serde(with = "wire::optional_array")]
    pub times: Option<Arc<[f64]>>,
    #[serde(with = "wire::array")]
    pub values: Arc<[f64]>,
    pub record: Record,
}

#[derive(Serialize, Deserialize)]
pub struct Recover {
    pub settings: Experiment,
    /// The rule that trades, or the user's guess at a mystery.
    pub rule: Rule,
    pub own: Option<OwnStrategy>,
    pub data: Dataset,
}

#[derive(Serialize, Deserialize)]
pub struct Recovered {
    pub figure: Figure,
    /// How the user's own strategy lined up with the prices.
    pub alignment: String,
    /// Whether a verdict would give a mystery away.
    pub is_secret: bool,
}

struct Fitted {
    recovery: Recovery,
    alignment: String,
}

impl Recover {
    fn fitted(&self, bench: &Workbench) -> Result<Rc<Fitted>> {
        // A guess at a mystery must not refit it.
        let trader = (self.settings.strategy == Strategy::Rule).then(|| self.rule.clone());
        let key = (self.settings, trader, self.own.clone(), self.data.clone());
        bench.remember(key, || {
            let recent = bench.remember((), || Ok(Recent::default()))?;
            match self.settings.strategy {
                Strategy::File => self.fit_own(bench, &recent),
                _ => self.simulate(bench, &recent),
            }
        })
    }

    fn simulate(&self, bench: &Workbench, recent: &Recent) -> Result<Fitted> {
        let prices = bench.prices(&self.data)?;
        let length = prices.series.len();
        let draws = bench.remember(length, || Ok(noise(length)))?;
        Ok(Fitted {
            recovery: Recovery::simulate(self.settings, &self.rule, &prices, &draws, recent)?,
            alignment: String::new(),
        })
    }

    fn fit_own(&self, bench: &Workbench, recent: &Recent) -> Result<Fitted> {
        let Some(own) = &self.own else {
            refuse!("Open the strategy's file to uncover it.");
        };
        // A fund's returns are shares of its value, whatever scale the other views use.
        let prices = bench.prices(&Dataset {
            scale: Scale::Log.into(),
            ..self.data.clone()
        })?;
        let times = own.times.as_deref();
        let aligned = align(
            &prices.series,
            &prices.market,
            times,
            &own.values,
            own.record,
        )?;
        let strategies = vec![("Recovered", aligned.returns)];
        Ok(Fitted {
            recovery: Recovery::fit(self.settings, &prices, strategies, recent)?,
            alignment: aligned.report,
        })
    }
}

impl Job for Recover {
    type Reply = Recovered;

    const PACE: Pace = Pace::Quick;

    fn run(self, bench: &Workbench) -> Result<Recovered> {
        let fitted = self.fitted(bench)?;
        Ok(Recovered {
            figure: figure(&fitted.recovery, &self.rule, None),
            alignment: fitted.alignment.clone(),
            is_secret: fitted.recovery.is_secret(),
        })
    }
}

/// The same fit again, with its bands and a verdict.
#[derive(Serialize, Deserialize)]
pub struct Examine(pub Recover);

#[derive(Serialize, Deserialize)]
pub struct Examined {
    pub figure: Figure,
    pub verdict: String,
    pub named: Vec<NamedRule>,
}

impl Job for Examine {
    type Reply = Examined;

    const PACE: Pace = Pace::Slow;

    fn run(self, bench: &Workbench) -> Result<Examined> {
        let recovery = &self.0.fitted(bench)?.recovery;
        let returns = &recovery.returns;
        let method = recovery.trials[0].method;
        let study = Study::new(&recovery.prices.market, returns, recovery.settings.lags)?;
        let fit = study.fit(returns, method)?;
        let errors = study.standard_errors(returns, method)?;
        let negated: Vec<f64> = fit.weights.iter().map(|weight| -weight).collect();
        let (verdict, named) = verdict(
            fit.adjusted_r2,
            study.beats_chance(returns, method)?,
            candidates(&Weights::new(&fit.weights)?)?,
            candidates(&Weights::new(&negated)?)?,
        );
        Ok(Examined {
            figure: figure(recovery, &self.0.rule, Some(&errors)),
            verdict,
            named: named.into_iter().map(NamedRule::from).collect(),
        })
    }
}
