//! A rule's signal over a series, with rounding residue cleaned to zero.

use wide::f64x2;

use super::decays::Decays;
use super::evaluate::Machine;
use super::filter::Op;
use super::program::Program;
use super::stage::{BLOCK, Block, TABLE_DISCOUNT};
use crate::error::{Result, refuse};
use crate::words::count;

/// In values computed, each a few nanoseconds.
const MAX_WORK: f64 = 1.5e9;

impl Program {
    /// Replaces each value of a series with the signal there, taking earlier history as flat.
    pub fn apply(&self, series: &mut [f64]) -> Result<()> {
        let tables = self.ops().filter(|op| matches!(op, Op::Table(_)));
        let each = self.steps.len() + tables.map(Op::reach).sum::<usize>() / TABLE_DISCOUNT;
        if each as f64 * series.len() as f64 > MAX_WORK {
            refuse!(
                OverLimit: "This formula would take too long on {} prices. \
                 Use fewer terms, shorter windows or a shorter series.",
                count(series.len())
            );
        }
        match Decays::of(self) {
            Some(decays) => decays.apply(series, self.noise()),
            None => self.apply_steps(series),
        }
        Ok(())
    }

    fn apply_steps(&self, series: &mut [f64]) {
        // The machine sees moves from the first price.
        let origin = series.first().copied().unwrap_or(0.0);
        let mut machine = Machine::new(self);
        let mut moves = [0.0; BLOCK];
        // Running sums keep a trace of the largest move so far, far below its own rounding.
        let residue =
            |moved: f64, largest: f64| self.noise() * (moved + (origin.abs() + 1e-9 * largest));
        let mut largest = 0.0_f64;
        let (blocks, rest) = series.as_chunks_mut();
        let mut padded_rest = [origin; BLOCK];
        padded_rest[..rest.len()].copy_from_slice(rest);
        for block in blocks.iter_mut().chain([&mut padded_rest]) {
            let widest = shift(block, -origin, &mut moves, 0.0, f64x2::fast_max);
            let (output, _) = machine.run(&moves);
            let level = self.level * origin;
            let faintest = shift(output, level, block, f64::INFINITY, f64x2::fast_min);
            // Most blocks have no value near zero, and need no second look.
            if faintest <= residue(widest, largest.max(widest)) {
                for (value, moved) in block.iter_mut().zip(moves.iter().map(|x| x.abs())) {
                    if moved > largest {
                        largest = moved;
                    }
                    if value.abs() <= residue(moved, largest) {
                        *value = 0.0;
                    }
                }
            }
            largest = largest.max(widest);
        }
        rest.copy_from_slice(&padded_rest[..rest.len()]);
    }
}

/// Writes `values + amount` to `out`, and returns the size among those that `pick` prefers,
/// starting from `start`.
#[inline(always)]
fn shift(
    values: &Block,
    amount: f64,
    out: &mut Block,
    start: f64,
    pick: impl Fn(f64x2, f64x2) -> f64x2,
) -> f64 {
    let amount = f64x2::splat(amount);
    // Two running picks, so that neither waits for the other.
    let mut left = f64x2::splat(start);
    let mut right = f64x2::splat(start);
    let (inputs, _) = values.as_chunks::<8>();
    let (outputs, _) = out.as_chunks_mut::<8>();
    for (y, x) in outputs.iter_mut().zip(inputs) {
        let pair = |i: usize| f64x2::from_array([x[i], x[i + 1]]) + amount;
        let [a, b, c, d] = [pair(0), pair(2), pair(4), pair(6)];
        left = pick(left, pick(a.abs(), b.abs()));
        right = pick(right, pick(c.abs(), d.abs()));
        y.copy_from_slice([a.to_array(), b.to_array(), c.to_array(), d.to_array()].as_flattened());
    }
    let [first, second] = pick(left, right).to_array();
    pick(f64x2::splat(first), f64x2::splat(second)).to_array()[0]
}
