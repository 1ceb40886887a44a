//! The named rules that come nearest to one.

use serde::{Deserialize, Serialize};

use super::{Job, Pace, Workbench};
use crate::error::Result;
use crate::figure::uncover::Candidate;
use crate::{Rule, Weights};

#[derive(Serialize, Deserialize)]
pub struct Nearest {
    pub rule: Rule,
}

/// A row in a list of named rules.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct NamedRule {
    pub family: String,
    pub formula: String,
    /// Its similarity, as it is shown.
    pub closeness: String,
}

impl From<Candidate> for NamedRule {
    fn from(candidate: Candidate) -> Self {
        Self {
            closeness: candidate.closeness(),
            family: candidate.family,
            formula: candidate.formula,
        }
    }
}

pub(super) fn candidates(weights: &Weights) -> Result<Vec<Candidate>> {
    let candidates = weights.nearest()?.into_iter().map(|found| Candidate {
        family: found.family.into(),
        formula: found.formula,
        similarity: found.similarity,
    });
    Ok(candidates.collect())
}

impl Job for Nearest {
    type Reply = Vec<NamedRule>;

    const PACE: Pace = Pace::Slow;

    fn run(self, _: &Workbench) -> Result<Vec<NamedRule>> {
        let found = candidates(self.rule.weights())?;
        Ok(found.into_iter().map(NamedRule::from).collect())
    }
}
