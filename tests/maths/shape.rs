use proptest::prelude::*;
use trendlens::Region;

use crate::*;

fn features(formula: &str) -> [Vec<usize>; 3] {
    let shape = rule(formula).weights().shape();
    [shape.humps, shape.troughs, shape.inflections]
}

fn regions(formula: &str) -> Vec<(usize, Option<usize>)> {
    rule(formula)
        .weights()
        .shape()
        .negative_regions
        .iter()
        .map(|&Region { from, to }| (from, to))
        .collect()
}

#[test]
fn the_papers_exhibits() {
    for (formula, expected, sum) in [
        ("trend(1,40)", [&[][..], &[], &[]], 19.5),
        ("trend(5,45)", [&[5], &[], &[]], 20.0),
        ("mean(trend(1,40), trend(1,250))", [&[], &[], &[40]], 72.0),
        (
            "mean(trend(5,40), trend(50,250))",
            [&[5, 50], &[40], &[]],
            58.75,
        ),
    ] {
        assert_eq!(features(formula), expected, "{formula}");
        assert_eq!(regions(formula), []);
        assert!((rule(formula).weights().sum() - sum).abs() < 1e-10);
    }
    let [humps, troughs, inflections] = features("macd(12,26,9)");
    assert_eq!((humps, troughs), (vec![4], vec![24]));
    assert!(
        matches!(inflections[..], [8 | 9, 33 | 34]),
        "{inflections:?}"
    );
    assert_eq!(regions("macd(12,26,9)"), [(15, None)]);
    let macd = rule("macd(12,26,9)");
    assert!((macd.weights().positive_sum() - 0.974488).abs() < 1e-6);
    assert!((macd.weights().negative_sum() + 0.974488).abs() < 1e-6);
}

#[test]
fn plateaus_jumps_and_ends() {
    assert_eq!(features("momentum(250)"), [[0usize; 0]; 3]);
    assert_eq!(features("momentum(250,21)"), [&[22][..], &[], &[]]);
    assert_eq!(
        features("momentum(20) + momentum(60)"),
        [&[][..], &[], &[20]]
    );
    assert_eq!(features("slope(61)"), [&[30][..], &[], &[]]);
    assert_eq!(features("trend(1,2) + trend(1,40)")[2], [2]);
    assert_eq!(features("trend(1,40) + price - ema(60)")[2], [40]);
    assert_eq!(regions("sma(20)"), [(1, Some(19))]);
    assert_eq!(
        regions("returns(1,-1,-2,0,1,-1)"),
        [(2, Some(3)), (6, Some(6))]
    );
}

#[test]
fn the_sentence_names_each_feature() {
    let summary = |formula: &str| rule(formula).weights().summary();
    assert_eq!(
        summary("trend(5,45)"),
        "A hump: the return of 5 periods ago counts 5 times as much as the latest one."
    );
    assert!(summary("mean(trend(1,40), trend(1,250))").contains("An inflection at lag 40"));
    assert!(summary("mean(trend(5,40), trend(50,250))").starts_with("Two humps, at lags 5 and 50"));
    assert!(
        summary("macd(12,26,9)")
            .contains("From lag 15 on, weights are negative: the rule is as much mean reversion")
    );
    assert!(summary("sma(20)").starts_with("A price level"));
    assert!(summary("decay(20)").ends_with("halves within 20 periods."));
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_crossover_has_one_hump_at_any_scale(m in 2..3000usize, gap in 1..3000usize, exponent in -12..12) {
        prop_assert_eq!(features(&format!("1.7e{exponent} * trend({m},{})", m + gap)), [vec![m], vec![], vec![]]);
    }

    #[test]
    fn a_blend_of_ramps_bends_where_each_ends(a in 2..200usize, b in 1..200usize, c in 3..200usize) {
        let formula = format!("mean(trend(1,{a}), 0.37*trend(1,{}), trend(1,{}))", a + b, a + b + c);
        prop_assume!(a > 2 || b > 2);
        prop_assert_eq!(features(&formula), [vec![], vec![], vec![a, a + b]]);
    }

    #[test]
    fn noise_adds_nothing_to_smooth_curves(fast in 6.0..300.0f64, ratio in 1.1..8.0f64, signal in 6.0..300.0f64) {
        let slow = fast * ratio;
        let counts = |formula: String| features(&formula).map(|lags| lags.len());
        prop_assert_eq!(counts(format!("price - ema({})", fast / 301.0)), [0, 0, 0]);
        prop_assert_eq!(counts(format!("price - ema({slow})")), [0, 0, 0]);
        prop_assert_eq!(counts(format!("macd_line({fast},{slow})")), [1, 0, 1]);
        let macd = format!("macd({fast},{slow},{signal})");
        prop_assert!(matches!(regions(&macd)[..], [(_, None)]));
        prop_assert_eq!(counts(macd), [1, 1, 2]);
    }
}

#[test]
fn corners_that_lie_close_together_all_count() {
    for windows in [[2, 4, 8, 16], [40, 42, 44, 250], [40, 41, 42, 250]] {
        let members = windows.map(|n| format!("trend(1,{n})")).join(",");
        assert_eq!(
            rule(&format!("mean({members})"))
                .weights()
                .shape()
                .inflections,
            windows[..3]
        );
    }
}

#[test]
fn a_ripple_is_not_the_headline() {
    assert!(
        rule("price - tema(20)")
            .weights()
            .summary()
            .starts_with("No return counts more than the latest")
    );
}
