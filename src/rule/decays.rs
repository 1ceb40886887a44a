//! A shortcut for signals that are made of a few exponential averages alone, such as MACD.
//!
//! The gap from a series to its average of persistence λ has the weights λ, λ², … on past changes. Partial
//! fractions turn any nest of such averages into a sum of these gaps, which one pass can update side by side.

use wide::f64x2;

use super::filter::Op;
use super::program::{Program, Step};
use super::stage::BLOCK;

/// As many gaps as fit in the processor's registers.
const MOST: usize = 3;
/// Close persistences give large factors that cancel. Past this multiple of a rule's size, too many digits would go.
const MAX_GROWTH: f64 = 16.0;

/// `price` times the price, plus `factor` times the gap for each `(persistence, factor)`.
#[derive(Clone, Default)]
struct Expansion {
    price: f64,
    gaps: Vec<(f64, f64)>,
    /// What the factors would add up to if nothing cancelled.
    size: f64,
}

impl Expansion {
    fn add_gap(&mut self, persistence: f64, factor: f64) {
        match self.gaps.iter_mut().find(|gap| gap.0 == persistence) {
            Some(gap) => gap.1 += factor,
            None => self.gaps.push((persistence, factor)),
        }
    }

    fn add(&mut self, factor: f64, other: &Self) {
        self.price += factor * other.price;
        self.size += factor.abs() * other.size;
        other
            .gaps
            .iter()
            .for_each(|&(persistence, own)| self.add_gap(persistence, factor * own));
    }

    /// The average is its input less the input's gap, and the gap of a gap splits in two.
    /// An equal persistence does not split, and leaves the size infinite.
    fn average(&self, lambda: f64) -> Self {
        let (mut average, mut growth) = (self.clone(), 1.0);
        average.add_gap(lambda, -self.price);
        for &(mu, factor) in &self.gaps {
            let (outer, inner) = (
                mu * (1.0 - lambda) / (mu - lambda),
                lambda * (1.0 - mu) / (lambda - mu),
            );
            average.add_gap(lambda, -factor * outer);
            average.add_gap(mu, -factor * inner);
            growth = (outer.abs() + inner.abs()).max(growth);
        }
        Self {
            size: self.size * growth,
            ..average
        }
    }
}

/// `(persistence, factor)` for each gap.
pub struct Decays([(f64, f64); MOST]);

impl Decays {
    /// The shortcut, if the program has this form and loses no accuracy by it.
    pub fn of(program: &Program) -> Option<Self> {
        let mut expansions: Vec<Expansion> = Vec::new();
        for step in &program.steps {
            let mut next = Expansion::default();
            match *step {
                Step::Price => (next.price, next.size) = (1.0, 1.0),
                Step::Mix(ref terms) => terms
                    .iter()
                    .for_each(|&(factor, input)| next.add(factor, &expansions[input])),
                Step::Apply(Op::Ema(persistence), input) => {
                    next = expansions[input].average(persistence)
                }
                Step::Apply(..) => return None,
            }
            expansions.push(Some(next).filter(|next| next.gaps.len() <= MOST)?);
        }
        let mut whole = expansions.pop()?;
        whole.gaps.resize(MOST, (0.0, 0.0));
        let fits = program.level == 0.0 && whole.size <= MAX_GROWTH * program.size;
        fits.then(|| Self(std::array::from_fn(|i| whole.gaps[i])))
    }

    /// Replaces each value with the signal there, or with zero if that is within `noise` of the prices.
    pub fn apply(&self, series: &mut [f64], noise: f64) {
        // A term follows from the one two periods back and the two changes since, so a pair can go at once.
        let [first, second, third] = self.0.map(|(persistence, factor)| {
            [
                persistence * persistence,
                factor * persistence,
                factor * persistence * persistence,
            ]
            .map(f64x2::splat)
        });
        let (mut before, noise) = (
            f64x2::splat(series.first().copied().unwrap_or(0.0)),
            f64x2::splat(noise),
        );
        let origin = before.abs();
        let [mut a, mut b, mut c, mut changes_before] = [f64x2::ZERO; 4];
        for block in series.chunks_mut(BLOCK) {
            let (pairs, odd) = block.as_chunks_mut::<2>();
            let mut last = [[odd.first().copied().unwrap_or(0.0); 2]];
            for pairs in [pairs, &mut last[..odd.len()]] {
                for pair in pairs {
                    let x = f64x2::from_array(*pair);
                    let changes = x - straddle(before, x);
                    let earlier = straddle(changes_before, changes);
                    a = first[0] * a + (first[1] * changes + first[2] * earlier);
                    b = second[0] * b + (second[1] * changes + second[2] * earlier);
                    c = third[0] * c + (third[1] * changes + third[2] * earlier);
                    *pair = above(a + b + c, noise * (x.abs() + origin)).to_array();
                    (before, changes_before) = (x, changes);
                }
            }
            odd.fill(last[0][0]);
            // Subnormal numbers are slow, and would never decay to zero.
            let tiny = f64x2::splat(1e-300);
            (a, b, c) = (above(a, tiny), above(b, tiny), above(c, tiny));
        }
    }
}

/// The values whose size is above the floor, and zero for the others.
#[inline(always)]
fn above(values: f64x2, floor: f64x2) -> f64x2 {
    values & values.abs().simd_gt(floor)
}

/// The pair one period back: the last of `before` and the first of `now`.
#[inline(always)]
fn straddle(before: f64x2, now: f64x2) -> f64x2 {
    f64x2::from_array([before.to_array()[1], now.to_array()[0]])
}
