use proptest::prelude::*;
use trendlens::Weights;

use crate::*;

/// Searches from the bare weights, so that the formula can give nothing away.
fn nearest(formula: &str) -> Vec<trendlens::Match> {
    Weights::new(&weights(formula)).unwrap().nearest().unwrap()
}

#[test]
fn a_member_of_a_family_is_found_exactly() {
    for (given, expected) in [
        ("sma(50) - sma(200)", "trend(50,200)"),
        ("skip(5,40)", "trend(5,45)"),
        ("trend(4321,87654)", "trend(4321,87654)"),
        ("price[21] - price[252]", "momentum(252,21)"),
        ("linreg(60) - sma(60)", "slope(60)"),
        ("3*decay(12.5)", "decay(12.5)"),
        ("macd_line(12,26)", "ema(12) - ema(26)"),
        ("macd_line(0.81,0.97)", "ema(0.81) - ema(0.97)"),
        ("macd_line(3000,20000)", "ema(3000) - ema(20000)"),
        ("macd(12,26,9)", "macd(12,26,9)"),
        ("macd(5,35,10)", "macd(5,35,10)"),
        ("macd(12,26,12)", "macd(12,26,12)"),
    ] {
        let best = &nearest(given)[0];
        assert_eq!(best.formula, expected, "{given}");
        assert!(
            best.similarity > 1.0 - 1e-10,
            "{given}: {}",
            best.similarity
        );
    }
}

#[test]
fn nothing_on_a_brute_force_grid_fits_better() {
    for target in [
        "mean(trend(5,20), trend(25,60))",
        "price - hma(30)",
        "trix(9)",
        "returns(-1,0,2,1,3,0,-1)",
    ] {
        let found = nearest(target);
        let mut rivals = Vec::new();
        for b in 2..70 {
            rivals.extend([
                ("Slope", format!("slope({b})")),
                ("Decay", format!("decay({b}/2)")),
            ]);
            for a in 1..b {
                rivals.push(("Crossover", format!("trend({a},{b})")));
                rivals.push(("Momentum", format!("momentum({b},{})", a - 1)));
                rivals.push(("EMA crossover", format!("macd_line({a},{b})")));
                rivals.push(("MACD", format!("macd({a},{b},{})", 2 + (a * b) % 40)));
            }
        }
        for (family, rival) in rivals {
            let ours = found.iter().find(|m| m.family == family).unwrap();
            assert!(
                ours.similarity >= similarity(target, &rival) - 2e-6,
                "{target}: {rival} beats {ours:?}"
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn reported_similarities_are_true_and_in_order(formula in formulas::any_rule()) {
        prop_assume!(!weights(&formula).is_empty());
        let found = nearest(&formula);
        prop_assert!(found.len() == 6 && found.is_sorted_by(|a, b| a.similarity >= b.similarity));
        for m in found {
            prop_assert!((m.similarity - similarity(&formula, &m.formula)).abs() < 1e-7, "{m:?}");
        }
    }

    #[test]
    fn any_macd_or_ema_crossover_is_recovered(fast in 1..80, gap in 1..200, signal in 2..80) {
        let slow = fast + gap;
        for (formula, family) in [(format!("macd({fast},{slow},{signal})"), "MACD"), (format!("macd_line({fast},{slow})"), "EMA crossover")] {
            let found = nearest(&formula).into_iter().find(|m| m.family == family).unwrap();
            prop_assert!(found.similarity > 1.0 - 1e-10, "{formula}: {found:?}");
        }
    }
}

#[test]
fn zero_weights_have_no_nearest_rule() {
    assert!(
        Weights::new(&[0.0])
            .unwrap()
            .nearest()
            .unwrap_err()
            .to_string()
            .contains("Every weight is zero")
    );
    assert!(
        Weights::new(&[1.0, f64::NAN])
            .unwrap_err()
            .to_string()
            .contains("lag 2 is NaN")
    );
}
