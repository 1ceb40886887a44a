//! Recovered weights as a chart, and a verdict on them.

use super::experiment::Recovery;
use super::weights::factor;
use super::{Figure, fact, label, lag_line, over_lags, weights_line};
use crate::chart::{Chart, Ink, Look, Panel, YAxis};
use crate::link::{Norm, Strategy};
use crate::simd::dot;
use crate::words::{count, fixed, percent};
use crate::{Rule, Weights};

/// Below this similarity, a named rule is no fair name for the weights.
const CLOSE: f64 = 0.8;

#[derive(Clone, Debug, PartialEq)]
pub struct Candidate {
    pub family: String,
    pub formula: String,
    pub similarity: f64,
}

impl Candidate {
    pub fn closeness(&self) -> String {
        if self.similarity > 1.0 - 1e-9 {
            "exact".into()
        } else {
            fixed(self.similarity.min(0.9999), 4)
        }
    }
}

fn similarity(fitted: &[f64], rule: &Rule) -> f64 {
    Weights::new(fitted)
        .and_then(|fitted| fitted.similarity(rule.weights()))
        .unwrap_or(f64::NAN)
}

/// What puts fitted weights on the scale of a known rule that has been normalised.
fn rescaling(fitted: &[f64], truth: &Weights) -> f64 {
    let (sum, size) = (fitted.iter().sum::<f64>(), dot(fitted, fitted).sqrt());
    let seen = &truth.values()[..truth.values().len().min(fitted.len())];
    let (own, overlap) = (dot(seen, seen), dot(fitted, seen));
    let scale = factor(truth, Norm::SumToOne);
    match () {
        // As the paper does, unless noise or cancelling weights make the sum a poor divisor.
        () if truth.negative_sum() == 0.0
            && sum > 0.6 * fitted.iter().map(|w| w.abs()).sum::<f64>() =>
        {
            scale * seen.iter().sum::<f64>() / sum
        }
        () if overlap > 0.2 * size * own.sqrt() => scale * own / overlap,
        () => scale * truth.norm() / size.max(f64::MIN_POSITIVE),
    }
}

/// `guess` is the user's rule, which a mystery draws; `errors` are the first trial's.
pub fn figure(recovery: &Recovery, guess: &Rule, errors: Option<&[f64]>) -> Figure {
    let (first, truth) = (
        &recovery.trials[0].fit,
        recovery.truth.as_ref().filter(|_| !recovery.is_secret()),
    );
    let scale = |fitted: &[f64]| truth.map_or(1.0, |truth| rescaling(fitted, truth.weights()));
    let (mut lines, mut facts) = (Vec::new(), Vec::new());
    if let Some(errors) = errors {
        let band = Look::Band(errors.iter().map(|error| 1.96 * error).collect());
        lines.push(crate::chart::Line {
            factor: scale(&first.weights),
            ..lag_line("95% band", &first.weights[..], Ink::Series(0), band)
        });
    }
    for (i, trial) in recovery.trials.iter().enumerate() {
        let line = lag_line(
            &trial.name,
            &trial.fit.weights[..],
            Ink::Series(i),
            if i == 0 { Look::Bold } else { Look::Thin },
        );
        lines.push(crate::chart::Line {
            factor: scale(&trial.fit.weights),
            ..line
        });
        let name = trial
            .name
            .trim_start_matches("From")
            .trim_start_matches("Recovered")
            .trim_start_matches("Implied weights");
        facts.push(fact(
            format!("R²{name}"),
            fixed(trial.fit.r2, 4),
            "The share of the position's variance that past returns explain.",
        ));
    }
    if let Some(truth) = truth {
        let name = format!("In theory: {}", label(truth));
        lines.push(weights_line(
            name,
            truth.weights(),
            factor(truth.weights(), Norm::SumToOne),
            Ink::Text,
            Look::Dashed,
        ));
        facts.push(fact(
            "Similarity to theory",
            fixed(similarity(&first.weights, truth), 3),
            "The cosine of the recovered and the true weights.",
        ));
    }
    if recovery.settings.strategy == Strategy::Mystery && !guess.weights().is_zero() {
        let size = dot(&first.weights, &first.weights).sqrt() * scale(&first.weights)
            / guess.weights().norm();
        lines.push(weights_line(
            format!("Your guess: {}", label(guess)),
            guess.weights(),
            size,
            Ink::Series(2),
            Look::Plain,
        ));
        facts.push(fact(
            "Your guess against the recovered weights",
            fixed(similarity(&first.weights, guess), 3),
            "The cosine of your rule's and the recovered weights.",
        ));
    }
    facts.push(fact(
        "Periods used",
        count(first.observations),
        "Rows in the regression.",
    ));
    facts.push(fact(
        "Dropped",
        count(first.dropped),
        "Periods with no market move or no strategy return, the warm-up included.",
    ));
    let title = match truth {
        Some(truth) if truth.weights().sum() == 0.0 => "Weight; the positive ones sum to one",
        Some(_) => "Weight, summing to one",
        None => "Position for each unit of return",
    };
    let chart = over_lags(
        "Recovered weights",
        sentence(recovery, guess),
        first.weights.len(),
        vec![Panel::new(title, YAxis::FromZero, lines)],
    );
    Figure {
        chart: Chart {
            source: recovery.prices.source(),
            ..chart
        },
        facts,
    }
}

fn sentence(recovery: &Recovery, guess: &Rule) -> String {
    let explained = |trial: usize| percent(recovery.trials[trial].fit.r2, 0);
    match (recovery.settings.strategy, &recovery.truth) {
        (Strategy::Rule, _) => {
            let point = if recovery.trials[1].fit.r2 < recovery.trials[0].fit.r2 { " The less linear the trading, the lower the R²." } else { "" };
            format!("Past returns explain {} of the position when it follows the score, and {} when it is only long, short or flat.{point}", explained(0), explained(1))
        }
        (Strategy::Mystery, Some(truth)) if recovery.settings.revealed => {
            format!("The mystery rule was {truth}. Your guess has a similarity of {} to it.", fixed(similarity(truth.weights().values(), guess), 3))
        }
        (Strategy::Mystery, _) => "A hidden rule traded this market. Read its recovered weights, match them with a rule of your own, then reveal it.".into(),
        (Strategy::Indicator(_), _) => format!("This indicator is not linear, yet these weights on past returns explain {} of its position.", explained(0)),
        _ => {
            let adjusted = percent(recovery.trials[0].fit.adjusted_r2.max(0.0), 0);
            format!("Weights on past returns explain {} of this strategy's position, or {adjusted} after allowing for chance.", explained(0))
        }
    }
}

/// A sentence, and the rules that it names. `against` are the rules nearest to the negated weights.
pub fn verdict(
    adjusted_r2: f64,
    beats_chance: bool,
    with: Vec<Candidate>,
    against: Vec<Candidate>,
) -> (String, Vec<Candidate>) {
    if !beats_chance || adjusted_r2 < 0.01 {
        return (
            "No linear rule explains these returns: the fit is no better than chance would give."
                .into(),
            Vec::new(),
        );
    }
    let best = |candidates: &[Candidate]| candidates.first().map_or(0.0, |best| best.similarity);
    let negated = |candidate: Candidate| Candidate {
        formula: format!("-({})", candidate.formula),
        family: format!("{}, reversed", candidate.family),
        ..candidate
    };
    let mut found: Vec<Candidate> = if best(&against) > best(&with) {
        against.into_iter().map(negated).collect()
    } else {
        with
    };
    found.retain(|candidate| candidate.similarity >= CLOSE);
    found.truncate(3);
    let explained = percent(adjusted_r2, 0);
    let sentence = match found.first() {
        None => format!(
            "Past returns explain {explained} of the position, but no named rule is close to these weights."
        ),
        Some(best) => {
            let how = if best.similarity >= 0.97 {
                "very much like"
            } else {
                "roughly like"
            };
            format!(
                "This strategy trades {how} {} (similarity {}). Past returns explain {explained} of its position.",
                best.formula,
                best.closeness()
            )
        }
    };
    (sentence, found)
}
