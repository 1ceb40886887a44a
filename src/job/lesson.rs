//! The right answer to a lesson's question, which may take a backtest or a fit.

use serde::{Deserialize, Serialize};

use super::{Dataset, Job, Pace, Workbench};
use crate::error::Result;
use crate::figure::lessons::LESSONS;
use crate::link::State;

#[derive(Serialize, Deserialize)]
pub struct Answer {
    pub lesson: usize,
    /// `None` until the prices have loaded. Most questions need none.
    pub data: Option<Dataset>,
}

impl Job for Answer {
    /// The index of the right option, and why.
    type Reply = Option<(usize, String)>;

    const PACE: Pace = Pace::Quick;

    fn run(self, bench: &Workbench) -> Result<Self::Reply> {
        let lesson = &LESSONS[self.lesson];
        let (opening, _) = State::from_fragment(lesson.link);
        let prices = self.data.map(|data| bench.prices(&data)).transpose()?;
        Ok((lesson.answer)(&opening, prices.as_deref()))
    }
}
