//! The six verdicts, in words.

use super::Candidate;
use crate::study::identify::{Doubt, Identified, Named, Resemblance, Verdict};
use crate::words::{counted, fixed, percent};

/// Whose record a verdict is on.
#[derive(Clone, Copy, PartialEq)]
pub enum Record {
    Strategy,
    Fund,
    SimulatedFund,
}

impl Record {
    fn noun(self) -> &'static str {
        match self {
            Self::Strategy => "strategy",
            Self::Fund => "fund",
            Self::SimulatedFund => "simulated fund",
        }
    }

    /// The verdict. `unit` is what one period is called.
    pub(super) fn verdict(self, found: &Identified, unit: &str) -> String {
        let noun = self.noun();
        let history = counted(found.estimate.observations, unit);
        let exposure = fixed(found.exposure, 2);
        match &found.verdict {
            Verdict::Rule(candidates) => {
                let rule = match unit {
                    "day" | "period" => candidates[0].formula.clone(),
                    _ => format!("{}, counted in {unit}s", candidates[0].formula),
                };
                match found.resemblance() {
                    Resemblance::Strong => format!("This {noun} trades very much like {rule}."),
                    Resemblance::Rough => format!("This {noun} trades roughly like {rule}."),
                    Resemblance::Faint => format!("This {noun} has a faint likeness to {rule}."),
                }
            }
            Verdict::Unnamed => {
                format!(
                    "This {noun} follows past returns, but no named rule is close to its weights."
                )
            }
            Verdict::MoreLags { can_add } => format!(
                "The weights have not died out after {}, so no rule is named. {}",
                counted(found.estimate.lags(), unit),
                match can_add {
                    true => "Use more lags.",
                    false => "This history allows no more lags.",
                }
            ),
            Verdict::Passive if self == Self::Strategy => format!(
                "This strategy is mostly a constant holding of the market, so no trend rule is \
                 named. Its exposure is {exposure}."
            ),
            Verdict::Passive => format!(
                "What the chosen markets explain of this {noun} is mostly a constant holding of \
                 them, so no trend rule is named. Its exposure is {exposure}."
            ),
            Verdict::TooLittle(Doubt::Chance) => format!(
                "Too little evidence: {history} of this {noun} cannot tell a rule from chance. \
                 None is named, and none is ruled out."
            ),
            Verdict::TooLittle(Doubt::Shape) => format!(
                "Too little evidence: this {noun} follows past returns, but {history} cannot tell \
                 by which rule."
            ),
            Verdict::None if self == Self::Strategy => format!(
                "No linear rule explains these returns: over {history}, past moves of this market \
                 do little or no better than chance."
            ),
            Verdict::None => format!(
                "No linear rule on the chosen markets explains this {noun}: over {history}, their \
                 past moves do little or no better than chance. It may follow trends in other \
                 markets, or ones too brief for its figures to show."
            ),
        }
    }

    /// The verdict and, where past returns matter, how much.
    pub(super) fn headline(self, found: &Identified, unit: &str) -> String {
        let verdict = self.verdict(found, unit);
        if !matches!(found.verdict, Verdict::Rule(_) | Verdict::Unnamed) {
            return verdict;
        }
        let explained = percent(found.estimate.explained, 0);
        match self {
            Self::Strategy => {
                format!("{verdict} Past returns explain {explained} of its position.")
            }
            Self::Fund | Self::SimulatedFund => {
                format!(
                    "{verdict} Trends in the chosen markets explain {explained} of its ups and downs."
                )
            }
        }
    }
}

/// The rules that a verdict names, as a list shows them.
pub fn candidates(named: &[Named]) -> Vec<Candidate> {
    let candidate = |named: &Named| Candidate {
        family: match named.is_reversed {
            true => format!("{}, reversed", named.family),
            false => named.family.into(),
        },
        formula: named.formula.clone(),
        similarity: named.similarity,
    };
    named.iter().map(candidate).collect()
}
