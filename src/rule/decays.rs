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

/// A multiple of the gap from the price to one of its averages.
#[derive(Clone, Copy, Default)]
struct Gap {
    persistence: f64,
    factor: f64,
}

/// A multiple of the price, plus gaps.
#[derive(Clone, Default)]
struct Expansion {
    price: f64,
    gaps: Vec<Gap>,
    /// What the factors would add up to if nothing cancelled.
    size: f64,
}

impl Expansion {
    fn of_price() -> Self {
        Self {
            price: 1.0,
            gaps: Vec::new(),
            size: 1.0,
        }
    }

    fn add_gap(&mut self, persistence: f64, factor: f64) {
        match self
            .gaps
            .iter_mut()
            .find(|gap| gap.persistence == persistence)
        {
            Some(gap) => gap.factor += factor,
            None => self.gaps.push(Gap {
                persistence,
                factor,
            }),
        }
    }

    fn plus(mut self, factor: f64, other: &Self) -> Self {
        self.price += factor * other.price;
        self.size += factor.abs() * other.size;
        for gap in &other.gaps {
            self.add_gap(gap.persistence, factor * gap.factor);
        }
        self
    }

    /// The average is its input less the input's gap, and the gap of a gap splits in two.
    /// An equal persistence does not split, and leaves the size infinite.
    fn average(&self, lambda: f64) -> Self {
        let mut average = self.clone();
        average.add_gap(lambda, -self.price);
        let mut growth = 1.0;
        for gap in &self.gaps {
            let mu = gap.persistence;
            let outer = mu * (1.0 - lambda) / (mu - lambda);
            let inner = lambda * (1.0 - mu) / (lambda - mu);
            average.add_gap(lambda, -gap.factor * outer);
            average.add_gap(mu, -gap.factor * inner);
            growth = (outer.abs() + inner.abs()).max(growth);
        }
        average.size *= growth;
        average
    }
}

/// A gap on its way through a series, two periods at a time. Each value follows from the one two
/// periods back and the two changes since, so the two of a pair do not wait for each other.
#[derive(Clone, Copy)]
struct RunningGap {
    values: f64x2,
    kept: f64x2,
    on_change: f64x2,
    on_earlier_change: f64x2,
}

impl RunningGap {
    fn new(
        Gap {
            persistence,
            factor,
        }: Gap,
    ) -> Self {
        Self {
            values: f64x2::ZERO,
            kept: f64x2::splat(persistence * persistence),
            on_change: f64x2::splat(factor * persistence),
            on_earlier_change: f64x2::splat(factor * persistence * persistence),
        }
    }

    #[inline(always)]
    fn advance(&mut self, changes: f64x2, earlier_changes: f64x2) -> f64x2 {
        let news = self.on_change * changes + self.on_earlier_change * earlier_changes;
        self.values = self.kept * self.values + news;
        self.values
    }

    /// Subnormal numbers are slow, and would never decay to zero.
    #[inline(always)]
    fn drop_subnormals(&mut self) {
        self.values = above(self.values, f64x2::splat(1e-300));
    }
}

pub struct Decays([Gap; MOST]);

impl Decays {
    /// The shortcut, if the program has this form and loses no accuracy by it.
    pub fn of(program: &Program) -> Option<Self> {
        let mut expansions: Vec<Expansion> = Vec::new();
        for step in &program.steps {
            let add = |sum: Expansion, &(factor, input): &(f64, usize)| {
                sum.plus(factor, &expansions[input])
            };
            let next = match step {
                Step::Price => Expansion::of_price(),
                Step::Mix(terms) => terms.iter().fold(Expansion::default(), add),
                Step::Apply(Op::Ema(lambda), input) => expansions[*input].average(*lambda),
                Step::Apply(..) => return None,
            };
            if next.gaps.len() > MOST {
                return None;
            }
            expansions.push(next);
        }
        let mut whole = expansions.pop()?;
        whole.gaps.resize(MOST, Gap::default());
        let fits = program.level == 0.0 && whole.size <= MAX_GROWTH * program.size;
        fits.then(|| Self(std::array::from_fn(|i| whole.gaps[i])))
    }

    /// Replaces each value with the signal there, or with zero if that is within `noise` of the prices.
    pub fn apply(&self, series: &mut [f64], noise: f64) {
        let [mut first, mut second, mut third] = self.0.map(RunningGap::new);
        let noise = f64x2::splat(noise);
        let mut prices_before = f64x2::splat(series.first().copied().unwrap_or(0.0));
        let mut changes_before = f64x2::ZERO;
        let origin = prices_before.abs();
        for block in series.chunks_mut(BLOCK) {
            // An odd value at the end goes through as a pair of its own.
            let (pairs, odd) = block.as_chunks_mut::<2>();
            let mut odd_pair = [[odd.first().copied().unwrap_or(0.0); 2]];
            for pairs in [pairs, &mut odd_pair[..odd.len()]] {
                for pair in pairs {
                    let prices = f64x2::from_array(*pair);
                    let changes = prices - straddle(prices_before, prices);
                    let earlier = straddle(changes_before, changes);
                    let signal = first.advance(changes, earlier)
                        + second.advance(changes, earlier)
                        + third.advance(changes, earlier);
                    *pair = above(signal, noise * (prices.abs() + origin)).to_array();
                    prices_before = prices;
                    changes_before = changes;
                }
            }
            odd.fill(odd_pair[0][0]);
            first.drop_subnormals();
            second.drop_subnormals();
            third.drop_subnormals();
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
