use proptest::prelude::*;

use crate::*;

#[test]
fn weights_match_ta_lib_and_pandas() {
    let table = fixture("weights.json");
    assert!(table.as_object().unwrap().len() > 100);
    for (formula, expected) in table.as_object().unwrap() {
        let (expected, mut found) = (numbers(expected), weights(formula));
        found.truncate(expected.len());
        assert_close(&found, &expected, 1e-10, formula);
    }
}

/// The paper's equation 16.
fn macd_weight(fast: f64, slow: f64, signal: f64, i: i32) -> f64 {
    let smoothed = |l: f64| (l.powi(i) - signal.powi(i)) / (1.0 - signal / l);
    slow.powi(i) - fast.powi(i) - (1.0 - signal) * (smoothed(slow) - smoothed(fast))
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn an_average_follows_equation_4(n in 1..700u32) {
        let expected: Vec<f64> = (1..n).map(|i| -f64::from(n - i) / f64::from(n)).collect();
        assert_close(&weights(&format!("sma({n})")), &expected, 1e-14, "sma");
        prop_assert_eq!(rule(&format!("sma({n})")).weights().level(), 1.0);
    }

    #[test]
    fn a_crossover_follows_equation_7(m in 1..300u32, gap in 1..400u32) {
        let n = m + gap;
        let weight = |i: u32| (f64::from(i) / f64::from(m)).min(1.0) - f64::from(i) / f64::from(n);
        let found = rule(&format!("trend({m},{n})"));
        assert_close(found.weights().values(), &(1..n).map(weight).collect::<Vec<_>>(), 1e-14, "trend");
        prop_assert!((found.weights().sum() - f64::from(gap) / 2.0).abs() < 1e-10);
        prop_assert_eq!(found.weights().warm_up(), n as usize - 1);
    }

    #[test]
    fn a_skip_follows_equation_12_and_is_a_longer_crossover(m in 1..300u32, n in 1..300u32) {
        let weight = |i: u32| if i < m { f64::from(i) / f64::from(m) } else { f64::from(n + m - i) / f64::from(n) };
        let found = weights(&format!("skip({m},{n})"));
        assert_close(&found, &(1..m + n).map(weight).collect::<Vec<_>>(), 1e-14, "skip");
        assert_close(&found, &weights(&format!("({m}+{n})/{n} * trend({m},{m}+{n})")), 1e-12, "identity");
        assert_close(&weights(&format!("skip({m},{},0)", m + n)), &weights(&format!("trend({m},{})", m + n)), 0.0, "k=0");
    }

    #[test]
    fn macd_follows_equations_16_and_22_and_sums_to_zero(fast in 0.05..0.9f64, gap in 0.01..0.09f64, signal in 0.05..0.98f64) {
        let slow = fast + gap;
        prop_assume!((signal - fast).abs() > 0.01 && (signal - slow).abs() > 0.01);
        let line: Vec<f64> = (1..5000).map(|i| slow.powi(i) - fast.powi(i)).collect();
        assert_close(&weights(&format!("macd_line({fast},{slow})")), &line, 1e-12, "line");
        let found = weights(&format!("macd({fast},{slow},{signal})"));
        let expected: Vec<f64> = (1..5000).map(|i| macd_weight(fast, slow, signal, i)).collect();
        assert_close(&found, &expected, 1e-12, "histogram");
        prop_assert!(found.iter().sum::<f64>().abs() < 1e-10);
    }

    #[test]
    fn the_signed_parts_add_up(formula in formulas::any_rule()) {
        let whole = rule(&formula);
        let tolerance = 1e-10 * whole.weights().values().iter().fold(1.0, |peak, w| w.abs().max(peak));
        let clipped = |clip: fn(f64, f64) -> f64| whole.weights().values().iter().map(|&w| clip(w, 0.0)).collect::<Vec<_>>();
        assert_close(&weights(&format!("positive({formula})")), &clipped(f64::max), tolerance, &formula);
        assert_close(&weights(&format!("negative({formula})")), &clipped(f64::min), tolerance, &formula);
        let sum = rule(&format!("positive({formula}) + negative({formula})"));
        prop_assert!((sum.weights().level() - whole.weights().level()).abs() < 1e-12);
    }
}

#[test]
fn macd_is_exact_where_equation_16_is_zero_over_zero() {
    // As the signal's persistence tends to l, (lⁱ − λⁱ)/(1 − λ/l) tends to i·lⁱ.
    let (fast, slow) = (0.8f64, 0.95f64);
    for (signal, other, sign) in [(slow, fast, 1.0), (fast, slow, -1.0)] {
        let weight = |i: i32| {
            let apart = (other.powi(i) - signal.powi(i)) / (1.0 - signal / other);
            slow.powi(i)
                - fast.powi(i)
                - (1.0 - signal) * sign * (f64::from(i) * signal.powi(i) - apart)
        };
        let expected: Vec<f64> = (1..2000).map(weight).collect();
        assert_close(
            &weights(&format!("macd({fast},{slow},{signal})")),
            &expected,
            1e-12,
            "equal",
        );
        assert_close(
            &weights(&format!("macd({fast},{slow},{signal}+1e-13)")),
            &expected,
            1e-11,
            "close by",
        );
    }
}

#[test]
fn edges() {
    assert_eq!(weights("trend(1,2)"), [0.5]);
    assert_close(
        &weights("trend(3,4)"),
        &[1.0 / 12.0, 2.0 / 12.0, 3.0 / 12.0],
        1e-15,
        "N = M + 1",
    );
    assert_close(
        &weights("macd_line(0,0.5)")[..3],
        &[0.5, 0.25, 0.125],
        0.0,
        "λ = 0",
    );
    for zero in [
        "macd(12,26,0)",
        "trend(5,45) - sma(5) + sma(45)",
        "0*price",
        "returns(0,0)",
        "negative(trend(1,9))",
    ] {
        let found = rule(zero);
        assert_eq!(
            (found.weights().values(), found.weights().mean_lag()),
            (&[][..], None),
            "{zero}"
        );
        assert!(
            found
                .weights()
                .summary()
                .starts_with("Every weight is zero"),
            "{zero}"
        );
    }
    assert_eq!(
        rule("0.1*price + 0.2*sma(3) - 0.3*ema(4)")
            .weights()
            .level(),
        0.0
    );
}

#[test]
fn scaling_functions() {
    assert!((weights("unit(macd_line(12,26))").iter().sum::<f64>() - 1.0).abs() < 1e-12);
    assert!(
        (weights("risk(macd(12,26,9))")
            .iter()
            .map(|w| w * w)
            .sum::<f64>()
            - 1.0)
            .abs()
            < 1e-12
    );
    let decay = weights("decay(7)");
    assert!(
        (decay[7] / decay[0] - 0.5).abs() < 1e-14
            && (decay.iter().sum::<f64>() - 1.0).abs() < 1e-12
    );
    assert_eq!(weights("returns(3,-2,0,1)"), [3.0, -2.0, 0.0, 1.0]);
}

#[test]
fn an_endless_rule_warms_up_over_99_percent_of_its_weight() {
    // 1 − 0.9ⁿ first reaches 0.99 at n = 44.
    assert_eq!(rule("price - ema(0.9)").weights().warm_up(), 44);
    assert_eq!(rule("positive(macd(12,26,9))").weights().warm_up(), 14);
    assert_eq!(
        rule("ema(9) - ema(9) + trend(5,45)").weights().warm_up(),
        44
    );
}

#[test]
fn known_identities_have_similarity_one() {
    for n in [2, 3, 10, 51, 200] {
        let change = |x: String| format!("{x} - {x}[1]");
        for (a, b) in [
            (change(format!("sma({n})")), format!("momentum({n})")),
            (
                change(format!("wma({})", n - 1)),
                format!("price - sma({n})"),
            ),
            (change(format!("ema({n})")), format!("price - ema({n})")),
        ] {
            assert!((similarity(&a, &b) - 1.0).abs() < 1e-12, "{a} and {b}");
        }
    }
    assert!((similarity("momentum(25)", "momentum(100)") - 0.5).abs() < 1e-15);
    assert!((similarity("trend(5,45)", "-3*trend(5,45)") + 1.0).abs() < 1e-15);
}

#[test]
fn the_longest_windows_stay_exact() {
    // An EMA trails by (n − 1)/2 periods, which is the sum of its weights.
    assert!((rule("price - ema(100000)").weights().sum() / 49_999.5 - 1.0).abs() < 1e-9);
    assert!((rule("trend(99999,100000)").weights().sum() - 0.5).abs() < 1e-9);
    assert!((rule("price - wma(100000)").weights().sum() - 33_333.0).abs() < 1e-6);
    assert_eq!(rule("macd(50000,100000,100000)").weights().sum(), 0.0);
    assert!((rule("price - alma(100000,0.5)").weights().sum() - 49_999.5).abs() < 1e-6);
}
