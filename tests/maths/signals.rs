use proptest::prelude::*;
use trendlens::Scale;

use crate::*;

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn ema(values: &[f64], period: u32) -> Vec<f64> {
    let (share, mut average) = (2.0 / f64::from(period + 1), values[0]);
    let next = |value: &f64| {
        average += share * (value - average);
        average
    };
    values.iter().map(next).collect()
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn weights_times_returns_equal_averages_of_prices(m in 1..300usize, gap in 1..300usize, seed: u64) {
        let (n, prices) = (m + gap, random_walk(seed, 900));
        let p: Vec<f64> = prices.iter().map(|price| price.ln()).collect();
        let crossover = rule(&format!("trend({m},{n})"));
        let signal = crossover.signal(&prices, Scale::Log).unwrap();
        prop_assert!(signal[..n - 1].iter().all(|s| s.is_nan()));
        for t in (n - 1..p.len()).step_by(7) {
            let direct = mean(&p[t + 1 - m..=t]) - mean(&p[t + 1 - n..=t]);
            let weighted: f64 = crossover.weights().values().iter().enumerate().map(|(i, w)| w * (p[t - i] - p[t - i - 1])).sum();
            prop_assert!((weighted - direct).abs() < 1e-12 && (signal[t] - direct).abs() < 1e-12);
        }
    }

    #[test]
    fn any_signal_is_its_weights_times_returns(formula in formulas::any_rule(), seed: u64) {
        let (found, p) = (rule(&formula), random_walk(seed, 1500));
        let (w, level) = (found.weights().values(), found.weights().level());
        let signal = found.signal(&p, Scale::Level).unwrap();
        for t in (found.weights().warm_up()..p.len()).step_by(31) {
            let sum: f64 = w.iter().take(t).enumerate().map(|(i, w)| w * (p[t - i] - p[t - i - 1])).sum();
            prop_assert!((signal[t] - level * p[t] - sum).abs() < 1e-8 * (1.0 + sum.abs()), "{formula} at {t}");
        }
    }

    #[test]
    fn macd_equals_its_textbook_recursion(
        fast in 2..1000u32, gap in 1..40u32, beside in -3..4i32, length in 1..1200usize, seed: u64,
    ) {
        // A signal period at or near the others is the hard case for partial fractions.
        for smoothing in [9, fast.saturating_add_signed(beside).max(2), fast + gap] {
            let (p, formula) = (random_walk(seed, 20_000 + length), format!("macd({fast},{},{smoothing})", fast + gap));
            let line: Vec<f64> = ema(&p, fast).iter().zip(ema(&p, fast + gap)).map(|(a, b)| a - b).collect();
            let direct: Vec<f64> = line.iter().zip(ema(&line, smoothing)).map(|(a, b)| a - b).collect();
            let signal = rule(&formula).signal(&p, Scale::Level).unwrap();
            let (start, top) = (rule(&formula).weights().warm_up(), p.iter().fold(0.0, |top, &p| p.max(top)));
            assert_close(&signal[start..], &direct[start..], 1e-12 * top, &formula);
        }
    }

    #[test]
    fn later_prices_never_change_a_signal(formula in formulas::any_rule(), cut in 1500..2000usize, seed: u64) {
        for formula in [&formula, "macd(12,26,9)"] {
            let (found, mut p) = (rule(formula), random_walk(seed, 2100));
            p[cut] = 1e12;
            let (whole, part) = (found.signal(&p, Scale::Level).unwrap(), found.signal(&p[..cut], Scale::Level).unwrap());
            prop_assert!(part.iter().zip(&whole).all(|(a, b)| a.to_bits() == b.to_bits()), "{formula}");
        }
    }

    #[test]
    fn flat_prices_give_exactly_no_signal(formula in formulas::any_rule(), price in 0.01..1e5) {
        let change = rule(&format!("({formula}) - ({formula})[3]"));
        let signal = change.signal(&[price; 1500], Scale::Log).unwrap();
        prop_assert!(signal[change.weights().warm_up()..].iter().all(|&s| s == 0.0));
    }
}

#[test]
fn a_flat_stretch_after_moves_gives_exactly_no_signal() {
    for formula in [
        "trend(5,45)",
        "price - wma(37)",
        "price - hma(21)",
        "slope(30)",
        "price - alma(9)",
        "skip(7,11)",
    ] {
        for (last, scale) in [
            (123.45, Scale::Log),
            (100.0, Scale::Log),
            (0.1, Scale::Level),
            (0.0, Scale::Level),
        ] {
            let prices = [random_walk(3, 5000), vec![last; 300]].concat();
            let signal = rule(formula).signal(&prices, scale).unwrap();
            assert!(
                signal[5050..].iter().all(|&s| s == 0.0),
                "{formula} at {last}"
            );
        }
    }
}

#[test]
fn macd_of_a_straight_line_settles_at_exactly_zero() {
    let prices: Vec<f64> = (0..3001)
        .map(|t| f64::from(t).mul_add(0.1, -200.0))
        .collect();
    let signal = rule("macd(12,26,9)").signal(&prices, Scale::Level).unwrap();
    assert!(signal[1000..].iter().all(|&s| s == 0.0));
}

#[test]
fn averages_stay_accurate_over_a_million_prices_and_past_a_spike() {
    let mut prices: Vec<f64> = normals(5).take(1_000_000).map(|z| 1e4 + z).collect();
    prices[1000] = 1e13;
    let last = |formula: &str| {
        *rule(formula)
            .signal(&prices, Scale::Level)
            .unwrap()
            .last()
            .unwrap()
            - 1e4
    };
    for n in [3, 200, 100_000] {
        let window: Vec<f64> = prices[prices.len() - n..].iter().map(|p| p - 1e4).collect();
        let ramp: f64 = window.iter().zip(1..).map(|(p, i)| p * f64::from(i)).sum();
        assert!(
            (last(&format!("sma({n})")) - mean(&window)).abs() < 4e-12,
            "sma({n})"
        );
        assert!(
            (last(&format!("wma({n})")) - ramp / (n * (n + 1) / 2) as f64).abs() < 4e-12,
            "wma({n})"
        );
    }
    let ema = prices
        .iter()
        .fold(0.0, |ema, p| 0.99 * ema + 0.01 * (p - 1e4));
    assert!((last("ema(0.99)") - ema).abs() < 4e-12);
}

#[test]
fn bad_series_are_named() {
    let failure = |prices: &[f64]| {
        rule("trend(1,3)")
            .signal(prices, Scale::Log)
            .unwrap_err()
            .to_string()
    };
    let oil = [18.27, -37.63, 10.01];
    assert_eq!(
        failure(&oil),
        "The price at index 1 is -37.63, which has no logarithm. Use the level scale."
    );
    assert!(failure(&[1.0, f64::NAN, 2.0]).contains("index 1 is NaN"));
    for bad in [f64::NAN, f64::INFINITY, -1e150] {
        let error = rule("trend(1,3)")
            .signal(&[1e149, 2.0, bad], Scale::Level)
            .unwrap_err();
        assert!(error.to_string().contains("at index 2"), "{error}");
    }
    assert!(
        failure(&[1.0, 2.0])
            .contains("needs 2 returns to warm up (3 prices), and the series has 2")
    );
    let signal = rule("trend(1,3)").signal(&oil, Scale::Level).unwrap();
    assert_close(
        &signal,
        &[f64::NAN, f64::NAN, 10.01 - mean(&oil)],
        1e-13,
        "level",
    );
}

#[test]
fn work_that_would_take_too_long_is_refused() {
    let error = rule("price - alma(100000)")
        .signal(&vec![1.0; 1_000_000], Scale::Level)
        .unwrap_err();
    assert!(error.to_string().contains("too long on 1,000,000 prices"));
}
