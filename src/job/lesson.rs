//! The figures and answers of the lessons, and the rounds of the mystery game.

use serde::{Deserialize, Serialize};

use super::{Job, Pace, Workbench};
use crate::Rule;
use crate::chart::Chart;
use crate::error::Result;
use crate::figure::lessons::game::{Mystery, Round};
use crate::figure::lessons::{Lesson, Scene, opening_chart, scene};
use crate::link::Topic;
use crate::series::basket::Basket;

/// What a lesson shows with its question, and the answer to that.
#[derive(Serialize, Deserialize)]
pub struct Pose {
    pub topic: Topic,
    pub prices: Basket,
}

#[derive(Serialize, Deserialize)]
pub struct Posed {
    pub chart: Option<Chart>,
    /// The number that the question asks for.
    pub answer: f64,
}

impl Job for Pose {
    type Reply = Posed;

    const PACE: Pace = Pace::Quick;

    fn run(self, _: &Workbench) -> Result<Posed> {
        let starts = Lesson::of(self.topic).map(|lesson| lesson.values(&[]));
        Ok(Posed {
            chart: opening_chart(self.topic, &self.prices)?,
            answer: scene(self.topic, &starts.unwrap_or_default(), &[], &self.prices)?.measure,
        })
    }
}

/// A lesson's figure, with its sliders at these values.
#[derive(Serialize, Deserialize)]
pub struct Stage {
    pub topic: Topic,
    pub values: Vec<f64>,
    /// The reader's, if they drew one.
    pub sketch: Vec<f64>,
    pub prices: Basket,
}

impl Job for Stage {
    type Reply = Scene;

    const PACE: Pace = Pace::Quick;

    fn run(self, _: &Workbench) -> Result<Scene> {
        scene(self.topic, &self.values, &self.sketch, &self.prices)
    }
}

/// A guess at a mystery.
#[derive(Serialize, Deserialize)]
pub struct Play {
    pub level: usize,
    pub seed: u32,
    pub guess: Rule,
    pub is_revealed: bool,
    pub prices: Basket,
}

impl Job for Play {
    type Reply = Round;

    const PACE: Pace = Pace::Quick;

    fn run(self, bench: &Workbench) -> Result<Round> {
        // Each level has its own prices, so these two settle the fit.
        let mystery = bench.remember((self.level, self.seed), || {
            Mystery::new(self.level, self.seed, &self.prices)
        })?;
        Ok(mystery.round(&self.guess, self.is_revealed))
    }
}
