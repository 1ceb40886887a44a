//! Weights as straight lines between a few lags, which is all that a short or noisy record can tell.

/// Each knot is about this much further back than the one before.
const SPACING: f64 = 1.4;

/// Ascending lags. The first is 0 and the last is just past the curve's end, and the weight at both
/// is zero. Each of the others has a height to be fitted.
#[derive(Clone, Debug)]
pub struct Knots(Vec<usize>);

impl Knots {
    /// A knot at every lag, so that nothing is smoothed.
    pub fn every(lags: usize) -> Self {
        Self((0..=lags + 1).collect())
    }

    /// Close together at first, where a rule's weights change fastest.
    pub fn spaced(lags: usize) -> Self {
        let next = |&lag: &usize| Some((lag + 1).max((lag as f64 * SPACING).round() as usize));
        let mut knots: Vec<usize> = std::iter::successors(Some(0), next)
            // A knot just short of the last lag would leave a sliver of a line.
            .take_while(|&lag| lag + lag / 6 < lags)
            .collect();
        knots.extend([lags, lags + 1]);
        Self(knots)
    }

    /// The shorter curve that has only the first `heights` to be fitted.
    pub fn first(&self, heights: usize) -> Self {
        Self(self.0[..heights.min(self.heights()) + 2].to_vec())
    }

    pub fn lags(&self) -> &[usize] {
        &self.0
    }

    /// How many heights there are to be fitted.
    pub fn heights(&self) -> usize {
        self.0.len() - 2
    }

    /// The last lag with any weight.
    pub fn last_lag(&self) -> usize {
        self.0[self.0.len() - 1] - 1
    }

    /// The weight at each lag from 1 on.
    pub fn curve(&self, heights: &[f64]) -> Vec<f64> {
        let heights = [&[0.0], heights, &[0.0]].concat();
        let mut weights = Vec::with_capacity(self.last_lag() + 1);
        for (lags, ends) in self.0.windows(2).zip(heights.windows(2)) {
            let width = lags[1] - lags[0];
            let slope = (ends[1] - ends[0]) / width as f64;
            weights.extend((1..=width).map(|step| ends[0] + slope * step as f64));
        }
        weights.pop();
        weights
    }

    /// At each lag, how far the true weights may stray from the straight line: as far as the knots
    /// on either side stray from the line between their own neighbours.
    pub fn slack(&self, heights: &[f64]) -> Vec<f64> {
        let lags = &self.0[1..=heights.len()];
        let mut bends = vec![0.0; heights.len()];
        for i in 1..heights.len() - 1 {
            let along = (lags[i] - lags[i - 1]) as f64 / (lags[i + 1] - lags[i - 1]) as f64;
            let straight = heights[i - 1] + along * (heights[i + 1] - heights[i - 1]);
            bends[i] = (heights[i] - straight).abs();
        }
        // A line may stray as far as either of its ends bends. Each knot takes the more that its two
        // lines may, so that the band has no steps.
        let is_exact = |line: usize| lags[line + 1] == lags[line] + 1;
        let mut at_knots = vec![0.0_f64; heights.len()];
        for line in (0..heights.len() - 1).filter(|&line| !is_exact(line)) {
            for end in &mut at_knots[line..=line + 1] {
                *end = end.max(bends[line]).max(bends[line + 1]);
            }
        }
        self.curve(&at_knots)
    }
}
