use proptest::prelude::*;

use super::attribution::Attribution;
use super::backtest::Backtest;
use super::expected::Model;
use super::market::Market;
use super::markets::Markets;
use super::memory::Memory;
use super::outlook::{BestSpeed, Outlook};
use super::score::rolling;
use super::smile::{Curve, Smile};
use super::stats::{Curves, ruin};
use super::strategy::noise;
use super::timeline::Terms;
use super::trading::{Bet, Trading};
use crate::Scale;
use crate::link::built_in as rule;
use crate::series::Kind;
use crate::series::basis::Unit;
use crate::series::basket::{Basket, Column};
use crate::series::simulate::{Character, Simulation};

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

pub(super) fn markets(columns: &[&[f64]]) -> Markets {
    let column = |prices: &&[f64]| Column::new(String::new(), (*prices).into(), Kind::Price);
    let basket = Basket::new(None, columns.iter().map(column).collect()).unwrap();
    Markets::new(&basket, &Terms::default()).unwrap()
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

fn check_parts(seed: u32, z_window: Option<usize>) {
    let mut late = walk(seed + 1, 600).prices.to_vec();
    late[..150].fill(f64::NAN);
    late[400] = f64::NAN;
    let markets = markets(&[&walk(seed, 600).prices, &late]);
    let trading = Trading {
        bet: Bet::Proportional,
        z_window,
        ..Trading::default()
    };
    let formulas = [
        "trend(5,45)",
        "mean(risk(macd(12,26,9)), 2*risk(trend(3,30)))",
        "decay(9) - 2*momentum(3)",
    ];
    for formula in formulas {
        let rule = rule(formula);
        let whole = markets.trade(&rule, &trading).unwrap();
        let attribution = Attribution::new(&rule, &markets, &trading).unwrap();
        let by_sign = attribution.by_sign().unwrap();
        for parts in [&by_sign[..], &attribution.by_member().unwrap()] {
            let sum: Vec<f64> = (0..600)
                .map(|t| parts.iter().map(|part| part.returns[t]).sum())
                .collect();
            assert_close(&sum, &whole.returns, 1e-12);
        }
        let of_markets = attribution
            .by_market()
            .iter()
            .map(|part| part.annual_return)
            .sum();
        assert_close(&[of_markets], &[whole.stats().annual_return], 1e-12);

        let split = self::rule(&format!("positive({formula}) + negative({formula})"));
        let members = Attribution::new(&split, &markets, &trading)
            .unwrap()
            .by_member()
            .unwrap();
        for (member, part) in members.iter().zip(&by_sign) {
            assert_close(&member.returns[300..], &part.returns[300..], 1e-12);
        }
    }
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
        check_parts(seed, z_window);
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
    assert_eq!(ruin(&returns, Unit::Percent), Some(2));
    assert_close(
        &Curves::new(&returns, Unit::Points).equity,
        &[0.0, 0.5, -0.7, -0.6],
        1e-15,
    );
}

#[test]
fn autocorrelations_equal_a_direct_sum() {
    let market = walk(3, 400);
    let r = market.changes();
    let mean = r.iter().sum::<f64>() / 399.0;
    let sum = |lag: usize, mean: f64| {
        (lag..399)
            .map(|t| (r[t] - mean) * (r[t - lag] - mean))
            .sum::<f64>()
    };
    let memory = Memory::new(&markets(&[&market.prices]), 1000);
    let expected: Vec<f64> = (1..=99).map(|lag| sum(lag, mean) / sum(0, mean)).collect();
    assert_close(&memory.autocorrelations, &expected, 1e-12);
    let size = (sum(0, 0.0) / 399.0).sqrt();
    let gain = |lag: usize| sum(lag, 0.0) / (399 - lag) as f64 / size / 99f64.sqrt();
    let expected: Vec<f64> = (1..=99).map(gain).collect();
    assert_close(
        &memory.contributions(rule("momentum(99)").weights()),
        &expected,
        1e-15,
    );
}

#[test]
fn the_pooled_band_narrows_only_for_markets_that_differ() {
    let walks: Vec<Market> = (0..9).map(|seed| walk(seed, 4000)).collect();
    let prices: Vec<&[f64]> = walks.iter().map(|walk| &walk.prices[..]).collect();
    let [one, copies, different] = [&prices[..1], &[prices[0]; 9], &prices]
        .map(|columns| Memory::new(&markets(columns), 1000));
    assert_close(&copies.band, &one.band, 1e-12);
    assert_close(&[3.0 * different.band[0] / one.band[0]], &[1.0], 0.1);
    assert!((30..=70).contains(&different.standing_out(1000)));
}

#[test]
fn a_simulated_market_earns_what_its_model_expects() {
    let simulation = Simulation {
        strength: 0.6,
        drift: 12.0,
        periods: 400_000,
        ..Simulation::default()
    };
    for character in [Character::Trending, Character::Reverting] {
        let measured = Memory::new(&markets(&[&simulation.series(character).prices]), 20);
        let model = Model::of(&simulation, character);
        assert_close(
            &measured.autocorrelations,
            &model.autocorrelations[..20],
            0.006,
        );
        for bet in [Bet::Directional, Bet::Proportional] {
            let outlook = Outlook::new(&rule("trend(5,45)"), &simulation, character, bet).unwrap();
            // Three standard errors.
            assert_close(&[outlook.simulated], &[outlook.expected.sharpe()], 0.08);
        }
    }
}

#[test]
fn a_draws_interval_covers_the_expected_sharpe_ratio() {
    for strength in [0.0, 0.4, 0.7] {
        let covers = |&seed: &u32| {
            let simulation = Simulation {
                strength,
                seed,
                ..Simulation::default()
            };
            let rule = rule("trend(5,45)");
            let found = Outlook::new(&rule, &simulation, Character::Trending, Bet::Directional);
            let outlook = found.unwrap();
            let [low, high] = outlook.simulated_interval;
            (low..high).contains(&outlook.expected.sharpe())
        };
        let covered = (1..=100).filter(covers).count();
        assert!((88..100).contains(&covered), "{strength}: {covered}");
    }
}

#[test]
fn the_best_speed_follows_the_markets_memory() {
    let best = |half_life, drift, character| {
        let simulation = Simulation {
            half_life,
            drift,
            ..Simulation::default()
        };
        Outlook::new(&rule("decay(7)"), &simulation, character, Bet::Proportional)
            .unwrap()
            .best_speed()
    };
    for half_life in [3.0, 10.0, 40.0] {
        let BestSpeed::Between(speed) = best(half_life, 0.0, Character::Trending) else {
            panic!("no best speed at a half-life of {half_life}");
        };
        // The best forecast has the market's own coefficients, whose mean lag this is.
        let own = 1.0 / (1.0 - 0.5f64.powf(1.0 / half_life));
        assert_close(&[speed.mean_lag / own], &[1.0], 0.12);
    }
    assert!(matches!(
        best(10.0, 0.0, Character::RandomWalk),
        BestSpeed::None
    ));
    assert!(matches!(
        best(10.0, 10.0, Character::RandomWalk),
        BestSpeed::Slowest
    ));
}

#[test]
fn a_trend_rule_smiles_on_a_random_walk_and_its_reverse_frowns() {
    for seed in 0..20 {
        let markets = markets(&[&walk(seed, 6000).prices]);
        let smile = |formula| Smile::new(&rule(formula), &markets, &Trading::default()).unwrap();
        let trend = smile("momentum(20)");
        assert_eq!((trend.horizon, trend.spells.len()), (21, 5979 / 21));
        assert_eq!(trend.profile().curve(), Curve::Smile);
        assert_eq!(smile("-momentum(20)").profile().curve(), Curve::Frown);
        let parabola = trend.parabola().unwrap();
        assert!(parabola(-0.1).min(parabola(0.1)) > parabola(0.0));
    }
}
