use proptest::prelude::*;

use super::attribution::{Scores, members};
use super::backtest::{Backtest, Bet, Trading};
use super::grid::Grid;
use super::market::Market;
use super::score::rolling;
use super::stats::{Curves, Stats};
use super::strategy::noise;
use super::tune::Tuned;
use crate::link::built_in as rule;
use crate::random::Random;
use crate::series::basis::Unit;
use crate::series::simulate::{Character, Simulation};
use crate::{Scale, Weights};

pub(super) fn market(prices: &[f64]) -> Market {
    Market::new(prices.into(), Scale::Log).unwrap()
}

pub(super) fn walk(seed: u32, periods: usize) -> Market {
    market(
        &Simulation {
            seed,
            periods,
            ..Simulation::default()
        }
        .series(Character::RandomWalk)
        .prices,
    )
}

/// Returns with 25 linearly falling coefficients that sum to a half, and those coefficients.
fn trending(seed: u32) -> (Market, Weights) {
    let truth: Vec<f64> = (0..25).map(|i| f64::from(25 - i) / 650.0).collect();
    let (mut random, mut returns) = (Random::new(seed), Vec::<f64>::new());
    for _ in 0..16_000 {
        returns.push(
            truth
                .iter()
                .zip(returns.iter().rev())
                .map(|(w, r)| w * r)
                .sum::<f64>()
                + 0.01 * random.normal(),
        );
    }
    let prices: Vec<f64> = returns
        .iter()
        .scan(0.0, |sum, r| Some(std::mem::replace(sum, *sum + r).exp()))
        .collect();
    (market(&prices), Weights::new(&truth).unwrap())
}

fn stats(returns: &[f64], positions: &[f64], periods_per_year: f64) -> Stats {
    let timeline = super::timeline::Timeline {
        rows: returns.len(),
        times: None,
        basis: Scale::Log.into(),
        periods_per_year,
        first_judged: 1,
        interest: None,
    };
    Stats::new(returns, &super::backtest::traded(positions), &timeline)
}

#[track_caller]
pub(super) fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    for (i, (a, b)) in found.iter().zip(expected).enumerate() {
        assert!(
            (a - b).abs() <= tolerance || (a.is_nan() && b.is_nan()),
            "at {i}: {a} is not {b}"
        );
    }
}

pub(super) fn refusal<T>(result: crate::error::Result<T>) -> String {
    result.err().expect("a refusal").to_string()
}

proptest! {
    #![proptest_config(crate::seeded(24))]

    #[test]
    fn rolling_moments_equal_two_passes_even_after_an_outlier(window in 2..60usize) {
        let mut values = noise(200);
        values[3] = 1e12;
        let mut reports = 0;
        rolling(&values, window, |t, mean, variance| {
            let seen = &values[t + 1 - window..=t];
            let own = seen.iter().sum::<f64>() / window as f64;
            let spread = seen.iter().map(|x| (x - own).powi(2)).sum::<f64>() / (window - 1) as f64;
            assert_close(&[mean, variance / spread], &[own, 1.0], 1e-10 * (1.0 + spread.sqrt()));
            reports += 1;
        });
        prop_assert_eq!(reports, 201 - window);
    }

    #[test]
    fn later_prices_change_no_earlier_position(seed in 0..99u32, cut in 150..500usize, z_window in prop::option::of(2..40usize)) {
        let (before, trading) = (walk(seed, 500), Trading { bet: Bet::Proportional, z_window, dead_zone: 0.2, cost_bps: 3.0, ..Trading::default() });
        let after = market(&[&before.prices[..cut], &walk(seed + 1, 500).prices[cut..]].concat());
        let [a, b] = [before, after].map(|market| Backtest::new(&rule("macd(12,26,9)"), &market, &trading).unwrap());
        assert_close(&a.positions[..cut], &b.positions[..cut], 0.0);
    }

    #[test]
    fn parts_add_up_to_the_whole(seed in 0..99u32, z_window in prop::option::of(5..90usize)) {
        let (market, trading) = (walk(seed, 600), Trading { bet: Bet::Proportional, z_window, ..Trading::default() });
        for formula in ["trend(5,45)", "mean(risk(macd(12,26,9)), 2*risk(trend(3,30)))", "decay(9) - 2*momentum(3)"] {
            let (rule, mut sum) = (rule(formula), vec![0.0; 600]);
            let whole = Backtest::new(&rule, &market, &trading).unwrap();
            let scores = Scores::new(&rule, &market, &trading).unwrap();
            scores.by_member(&members(&rule)).unwrap().iter().for_each(|part| crate::simd::add_scaled(&mut sum, 1.0, &part.returns));
            assert_close(&sum, &whole.returns, 1e-12);
            let negative = [(1.0, self::rule(&format!("negative({formula})"))), (1.0, self::rule(&format!("positive({formula})")))];
            let ([trend, reversion], expected) = (scores.trend_and_reversion().unwrap(), scores.by_member(&negative).unwrap());
            assert_close(&reversion, &expected[0].returns, 1e-12);
            assert_close(&trend, &expected[1].returns, 1e-12);
        }
    }
}

#[test]
fn the_fastest_rule_loses_every_day_on_a_zigzag() {
    let zigzag = market(&[100.0, 101.0].repeat(30));
    let returns = Backtest::new(&rule("trend(1,2)"), &zigzag, &Trading::default())
        .unwrap()
        .returns;
    assert!(returns[1].is_nan() && returns[2..].iter().all(|&r| r < 0.0));
}

#[test]
fn flat_prices_take_no_position() {
    for z_window in [None, Some(20)] {
        let result = Backtest::new(
            &rule("macd(12,26,9)"),
            &market(&[17.3; 300]),
            &Trading {
                z_window,
                ..Trading::default()
            },
        )
        .unwrap();
        assert!(
            result.positions[150..]
                .iter()
                .all(|&position| position == 0.0)
        );
    }
}

#[test]
fn a_total_loss_ends_the_equity() {
    let returns = [f64::NAN, 0.5, -1.2, 0.1];
    assert_close(
        &Curves::new(&returns, Unit::Percent).equity,
        &[1.0, 1.5, 0.0, f64::NAN],
        0.0,
    );
    assert_eq!(stats(&returns, &[1.0; 4], 1.0).ruin, Some(2));
    assert_close(
        &Curves::new(&returns, Unit::Points).equity,
        &[0.0, 0.5, -0.7, -0.6],
        1e-15,
    );
}

#[test]
fn autocorrelations_equal_a_direct_sum() {
    let market = walk(3, 400);
    let (r, memory) = (market.changes(), market.memory());
    let mean = r.iter().sum::<f64>() / 399.0;
    let sum = |lag: usize, mean: f64| {
        (lag..399)
            .map(|t| (r[t] - mean) * (r[t - lag] - mean))
            .sum::<f64>()
    };
    assert_close(
        &memory.autocorrelations,
        &(1..=99)
            .map(|lag| sum(lag, mean) / sum(0, mean))
            .collect::<Vec<_>>(),
        1e-12,
    );
    assert_close(
        &memory.products,
        &(1..=99)
            .map(|lag| sum(lag, 0.0) / (399 - lag) as f64)
            .collect::<Vec<_>>(),
        1e-16,
    );
}

#[test]
fn a_grid_leaves_out_what_is_no_rule() {
    let (market, grid) = (
        walk(1, 3000),
        Grid::new(&rule("trend(5,45)"), [0, 1]).unwrap(),
    );
    assert_eq!(
        Some(&grid),
        Grid::new(&rule("trend(7,90)"), [0, 1]).as_ref()
    );
    let [x, y] = grid.place_of(&rule("trend(5,45)")).unwrap();
    assert_eq!(grid.rule(13 * y + x), Some(rule("trend(5,45)")));
    assert!(grid.sharpes(13 * y + x, &market, &Trading::default(), 252.0)[1].is_finite());
    assert!(grid.sharpes(13 * x + y, &market, &Trading::default(), 252.0)[1].is_nan());
}

#[test]
fn tuning_finds_known_coefficients() {
    for seed in 0..6 {
        let (market, truth) = trending(seed);
        let tuned = Tuned::new(&market, 60, 0.0, |_| {}).unwrap();
        let similarity = rule(&tuned.formula()).weights().similarity(&truth).unwrap();
        assert!(similarity >= 0.95, "seed {seed}: {similarity}");
        assert!(stats(&tuned.returns, &tuned.positions, 252.0).shows_an_edge());
    }
}

#[test]
fn tuning_finds_no_edge_in_random_walks() {
    let t_statistic = |seed, drift: f64| {
        let prices: Vec<f64> = walk(seed, 1500)
            .prices
            .iter()
            .zip(0..)
            .map(|(price, t)| price * drift.powi(t))
            .collect();
        let tuned = Tuned::new(&market(&prices), 20, 0.0, |_| {}).unwrap();
        let stats = stats(&tuned.returns, &tuned.positions, 1.0);
        stats.sharpe * (stats.periods as f64).sqrt()
    };
    for drift in [1.0, 1.002, 1.02] {
        let results: Vec<f64> = (0..100).map(|seed| t_statistic(seed, drift)).collect();
        let errors_from_zero = super::stats::sharpe(&results) * 10.0;
        assert!(
            errors_from_zero.abs() < 2.5,
            "drift {drift}: {errors_from_zero}"
        );
    }
}

#[test]
fn later_prices_change_no_earlier_walk_forward_result() {
    let whole = walk(5, 2000);
    let [a, b] = [market(&whole.prices[..1234]), whole]
        .map(|market| Tuned::new(&market, 30, 2.0, |_| {}).unwrap());
    assert_close(&a.returns, &b.returns[..1234], 0.0);
}

#[test]
fn costs_lower_turnover_and_raise_a_hump() {
    let (market, _) = trending(1);
    let tuned = [0.0, 5.0, 20.0].map(|cost| Tuned::new(&market, 60, cost, |_| {}).unwrap());
    let turnover = tuned
        .each_ref()
        .map(|tuned| stats(&tuned.returns, &tuned.positions, 252.0).turnover);
    assert!(
        turnover[0] > turnover[1] && turnover[1] > turnover[2],
        "{turnover:?}"
    );
    assert!(tuned[2].weights[4] > 1.5 * tuned[2].weights[0]);
    assert!(refusal(Tuned::new(&walk(1, 300), 60, 0.0, |_| {})).contains("needs 351 prices"));
}
