//! The one evaluator. Run on a unit step it gives a rule's weights; run on prices, its signal.

use super::filter::Op;
use super::program::{Program, Step};
use super::stage::{BLOCK, Block, Stage, TABLE_DISCOUNT};
use crate::error::{Error, Result, error};
use crate::simd::add_scaled;
use crate::weights::{MAX_WEIGHTS, Weights};

/// Work is counted in values computed, each a few nanoseconds.
const MAX_WORK: usize = 150_000_000;
/// The most past values that a rule's windows may hold between them: 160 MB.
const MAX_HELD: usize = 20_000_000;

/// The work left for one formula, which may need the weights of many of its parts.
pub struct Budget(usize);

impl Default for Budget {
    fn default() -> Self {
        Self(MAX_WORK)
    }
}

impl Budget {
    pub fn spend(&mut self, work: usize) -> Result<()> {
        self.0 = self.0.checked_sub(work).ok_or_else(too_slow)?;
        Ok(())
    }
}

fn too_slow() -> Error {
    error!(
        OverLimit: "This formula would take too long to compute. \
         Use fewer terms or shorter windows."
    )
}

fn too_long() -> Error {
    error!(
        OverLimit: "This rule needs more than 2,000,000 weights, which is the limit. \
         Use shorter windows or periods."
    )
}

impl Program {
    /// The response to a unit step in price, less the level, for as long as it lasts.
    pub fn weights(&self, budget: &mut Budget) -> Result<Weights> {
        let span = self.span();
        if span > MAX_WEIGHTS {
            return Err(too_long());
        }
        let values_held: f64 = self.ops().map(|op| op.reach() as f64).sum();
        let least_work = span as f64 * self.steps.len() as f64;
        if values_held > MAX_HELD as f64 || least_work > budget.0 as f64 {
            return Err(too_slow());
        }
        let mut machine = Machine::new(self);
        let mut values: Vec<f64> = Vec::new();
        // Once the averages have settled, what is left takes `span` periods to leave the windows.
        let mut end = span.max(1);
        while values.len() < end.min(MAX_WEIGHTS) {
            let (response, work) = machine.run(&[1.0; BLOCK]);
            budget.spend(work)?;
            let weights = response.iter().map(|y| y - self.level);
            values.extend(weights.map(|w| if w.abs() <= self.noise() { 0.0 } else { w }));
            if machine.stages.iter().flatten().any(Stage::is_decaying) {
                end = values.len() + span + 1;
            }
        }
        values.truncate(MAX_WEIGHTS);
        let peak = values.iter().fold(0.0, |peak, w| w.abs().max(peak));
        // A tail may be cut off at the limit only if next to nothing is left of it.
        let matters = |weight: &f64| weight.abs() > 1e-8 * peak;
        if end > MAX_WEIGHTS && values[MAX_WEIGHTS - BLOCK..].iter().any(matters) {
            return Err(too_long());
        }
        Ok(Weights::computed(
            values,
            self.level,
            self.noise(),
            self.is_endless(),
        ))
    }

    pub fn ops(&self) -> impl Iterator<Item = &Op> {
        self.steps.iter().filter_map(|step| match step {
            Step::Apply(op, _) => Some(op),
            _ => None,
        })
    }
}

/// A program part-way through a series.
pub struct Machine<'a> {
    steps: &'a [Step],
    stages: Vec<Option<Stage>>,
    blocks: Vec<Block>,
}

impl<'a> Machine<'a> {
    pub fn new(program: &'a Program) -> Self {
        let stage = |step: &Step| match step {
            Step::Apply(op, _) => Some(Stage::new(op)),
            _ => None,
        };
        let steps = &program.steps[..];
        Self {
            steps,
            stages: steps.iter().map(stage).collect(),
            blocks: vec![[0.0; BLOCK]; steps.len()],
        }
    }

    /// Advances by one block of prices, and returns the output and the work done.
    pub fn run(&mut self, prices: &Block) -> (&Block, usize) {
        let mut work = 0;
        for (i, (step, stage)) in self.steps.iter().zip(&mut self.stages).enumerate() {
            let (earlier, rest) = self.blocks.split_at_mut(i);
            let out = &mut rest[0];
            match (step, stage) {
                (Step::Apply(_, input), Some(stage)) => work += stage.run(&earlier[*input], out),
                (Step::Mix(terms), _) => {
                    mix(terms, earlier, out);
                    work += terms.len() * BLOCK / TABLE_DISCOUNT;
                }
                _ => *out = *prices,
            }
        }
        (&self.blocks[self.blocks.len() - 1], work)
    }
}

/// A weighted sum of earlier steps' blocks.
fn mix(terms: &[(f64, usize)], earlier: &[Block], out: &mut Block) {
    // Most sums have two terms, and these go in one pass. Adding zero turns −0 into 0.
    if let [(a, first), (b, second)] = *terms {
        let first = &earlier[first];
        let second = &earlier[second];
        (0..BLOCK).for_each(|k| out[k] = a * first[k] + b * second[k] + 0.0);
        return;
    }
    out.fill(0.0);
    for &(factor, input) in terms {
        add_scaled(out, factor, &earlier[input]);
    }
}
