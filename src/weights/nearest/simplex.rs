//! Nelder and Mead's search for a maximum in a few dimensions.

/// Climbs from `start`, with first steps of size `step`, until the corners agree to rounding.
pub fn maximise(score: impl Fn(&[f64]) -> f64, start: &[f64], step: f64) -> Vec<f64> {
    let n = start.len();
    let scored = |point: Vec<f64>| (score(&point), point);
    let mut corners: Vec<(f64, Vec<f64>)> = (0..=n)
        .map(|i| {
            scored(
                start
                    .iter()
                    .enumerate()
                    .map(|(j, x)| if i == j { x + step } else { *x })
                    .collect(),
            )
        })
        .collect();
    for _ in 0..200 * n {
        corners.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let width = (0..n)
            .map(|j| (corners[0].1[j] - corners[n].1[j]).abs())
            .sum::<f64>();
        if corners[0].0 - corners[n].0 < 2e-16 && width < 1e-4 {
            break;
        }
        let centre: Vec<f64> = (0..n)
            .map(|j| corners[..n].iter().map(|c| c.1[j]).sum::<f64>() / n as f64)
            .collect();
        let beyond = |t: f64| scored(between(&centre, &corners[n].1, -t));
        let reflected = beyond(1.0);
        let next = if reflected.0 > corners[0].0 {
            Some(beyond(2.0))
                .filter(|further| further.0 > reflected.0)
                .unwrap_or(reflected)
        } else if reflected.0 > corners[n - 1].0 {
            reflected
        } else {
            beyond(if reflected.0 > corners[n].0 {
                0.5
            } else {
                -0.5
            })
        };
        if next.0 > corners[n].0 {
            corners[n] = next;
        } else {
            for i in 1..=n {
                corners[i] = scored(between(&corners[0].1, &corners[i].1, 0.5));
            }
        }
    }
    corners
        .into_iter()
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map_or_else(Vec::new, |best| best.1)
}

fn between(from: &[f64], to: &[f64], t: f64) -> Vec<f64> {
    from.iter().zip(to).map(|(a, b)| a + t * (b - a)).collect()
}
