//! The Learn view's essay. Every answer is worked out from the rules themselves.

use super::prices::Prices;
use super::{lag_line, over_lags, weights_line};
use crate::chart::{Chart, Ink, Look, Panel, YAxis};
use crate::link::{LESSON_COUNT, State, built_in};
use crate::rule::family::Family;
use crate::study::experiment::Recovery;
use crate::words::{fixed, percent, significant};

/// The index of the right option, and why.
type Answer = (usize, String);

pub struct Lesson {
    pub title: &'static str,
    pub text: &'static str,
    /// The state in which its figure opens.
    pub link: &'static str,
    pub question: &'static str,
    pub options: [&'static str; 3],
    /// It is given the lesson's opening state and, once they have loaded, prices.
    pub answer: fn(&State, Option<&Prices>) -> Option<Answer>,
    pub task: &'static str,
}

fn nearest_of(options: [f64; 3], value: f64) -> usize {
    (0..3)
        .min_by_key(|&i| (options[i] - value).abs().to_bits())
        .unwrap_or(0)
}

pub static LESSONS: [Lesson; LESSON_COUNT] = [
    Lesson {
        title: "A price average is a sum of returns",
        text: "The oldest trend rule buys when the price is above its average. That gap is the average of the gaps to each earlier price, and the gap to the price of k periods ago is just the last k returns added up. Stack those sums and count how often each return appears: the rule turns out to be a set of weights on past returns.",
        link: "#weights?rule=trend(1,6)",
        question: "In the price less its six-period average, which return counts most?",
        options: ["The latest", "The oldest", "All count the same"],
        answer: |state, _| {
            let weights = state.rule().weights();
            let (first, last) = (weights.at(1), weights.at(weights.values().len()));
            let why = format!(
                "The latest return is in every gap, and gets a weight of {}. The oldest is in one, and gets {}.",
                significant(first, 3),
                significant(last, 3)
            );
            Some((
                if first > last {
                    0
                } else if last > first {
                    1
                } else {
                    2
                },
                why,
            ))
        },
        task: "Add the terms one at a time, and watch the staircase form.",
    },
    Lesson {
        title: "The hump",
        text: "A crossover puts a short average in place of today's price, to calm the signal. In returns, that subtracts a second, shorter staircase from the first, which is a bet that the last few periods will reverse. What is left has a hump. That is a belief, not a mistake: where trading is costly, it can be the right one.",
        link: "#weights?rule=trend(5,45)&split=1",
        question: "Which return does the 5/45 crossover weigh most?",
        options: [
            "The latest",
            "That of 5 periods ago",
            "That of 45 periods ago",
        ],
        answer: |state, _| {
            let weights = state.rule().weights();
            let hump = *weights.shape().humps.first()?;
            let why = format!(
                "The return at lag {hump} counts {} times as much as the latest one.",
                significant(weights.at(hump) / weights.at(1), 3)
            );
            Some((nearest_of([1.0, 5.0, 45.0], hump as f64), why))
        },
        task: "Move M. The hump follows it, and vanishes at M = 1.",
    },
    Lesson {
        title: "The skip period that changes nothing",
        text: "Some traders start the long average where the short one ends, so that no price is counted twice. It sounds like a different rule, with one more number to choose.",
        link: "#weights?rule=skip(5,40)",
        question: "How like an ordinary crossover is a 5-period average against the 40 periods before it?",
        options: ["Quite unlike any", "Close to one", "Exactly one, rescaled"],
        answer: |state, _| {
            let (times, crossover) = state.rule().family().longer_crossover()?;
            let similarity = state
                .rule()
                .weights()
                .similarity(crossover.weights())
                .ok()?;
            let why = format!(
                "Its similarity to {crossover} is {}, and its weights are {} times as large.",
                fixed(similarity, 4),
                significant(times, 4)
            );
            Some((
                usize::from(similarity > 0.9) + usize::from(similarity > 1.0 - 1e-12),
                why,
            ))
        },
        task: "Move M and N: the dashed crossover never leaves the curve. Only another skip period parts them.",
    },
    Lesson {
        title: "Blends, and the illusion of diversification",
        text: "Managers like to run rules at several speeds. But a sum of weights is just another set of weights: a blend is one rule, with corners or extra humps that nobody chose. Its members lean on the same returns, so they diversify less than their number suggests.",
        link: "#weights?rule=mean(risk(trend(5,40)),risk(trend(10,80)),risk(trend(20,160)))",
        question: "Three crossovers, each half as fast as the last, are blended at equal risk. How many independent rules is that worth?",
        options: ["About 3", "A little over 2", "About 1.5"],
        answer: |state, _| {
            let Family::Blend(blend) = state.rule().family() else {
                return None;
            };
            let (worth, neighbours) = (
                blend.effective_number()?,
                blend.members[0]
                    .1
                    .weights()
                    .similarity(blend.members[1].1.weights())
                    .ok()?,
            );
            Some((
                nearest_of([3.0, 2.2, 1.5], worth),
                format!(
                    "They are worth {}. Neighbouring speeds have a similarity of {}.",
                    fixed(worth, 2),
                    fixed(neighbours, 2)
                ),
            ))
        },
        task: "Pull the speeds apart, and see what it takes to get near 3.",
    },
    Lesson {
        title: "MACD is half mean reversion",
        text: "MACD takes the gap between two exponential averages, then subtracts an average of that gap. It is sold as a trend indicator. Yet a steady trend leaves the gap constant, and a constant less its own average is zero.",
        link: "#weights?rule=macd(12,26,9)",
        question: "How much of the standard MACD's weight bets against past returns?",
        options: ["None", "About a tenth", "Half"],
        answer: |state, _| {
            let weights = state.rule().weights();
            let from = weights.shape().negative_regions.first()?.from;
            let why = format!(
                "From lag {from} on, every weight is negative. Together they make {} of the absolute weight.",
                percent(weights.negative_share(), 0)
            );
            Some((nearest_of([0.0, 0.1, 0.5], weights.negative_share()), why))
        },
        task: "Look for settings at which the two sums do not cancel.",
    },
    Lesson {
        title: "Uncovering a rule",
        text: "Divide a strategy's return by the market's, and you have the position that it held. Regress that position on past returns, and the weights come back, with no sight of the formula. Real strategies round their signal to long, short or flat, which blurs the picture.",
        link: "#uncover?rule=trend(5,45)&lags=80",
        question: "A 5/45 crossover trades oil, only ever long, short or flat. How much of its position do past returns explain?",
        options: ["About a quarter", "About two thirds", "All of it"],
        answer: |state, prices| {
            let recovery =
                Recovery::new(&state.experiment, state.rule(), &prices?.market, &[]).ok()?;
            let [score, signal] = [0, 1].map(|trial| recovery.trials[trial].fit.r2);
            let why = format!(
                "They explain {}, against {} before the rounding. The shape survives all the same.",
                percent(signal, 0),
                percent(score, 0)
            );
            Some((nearest_of([0.25, 0.67, 1.0], signal), why))
        },
        task: "Add noise until you can no longer see the hump.",
    },
    Lesson {
        title: "Designing your own",
        text: "If every rule is a set of weights, start from the weights. Say what you believe about past returns, draw it, and let the averages follow. The simplest belief is that a return matters less as it ages. The Design view can also fit the weights to a market, and write them out as code.",
        link: "#design?rule=curve(1,0.2,5,1,20,0.6,45,0)&start=trend(5,45)",
        question: "You fill in the 5/45 crossover's hump, so that the latest returns count most. What happens to its trading?",
        options: [
            "It flips less often",
            "It flips about as often",
            "It flips more often",
        ],
        answer: |state, _| {
            let start = state.design.start.as_ref()?;
            let (before, after) = (
                start.weights().flip_rate()?,
                built_in(&format!("fill({start})")).weights().flip_rate()?,
            );
            let why = format!(
                "It flips {} times in 252 periods, against {}. The hump buys calm at the price of speed.",
                significant(252.0 * after, 2),
                significant(252.0 * before, 2)
            );
            Some((nearest_of([0.8, 1.0, 1.2], after / before), why))
        },
        task: "Drag the first point up, and watch the turnover.",
    },
];

pub const CREDIT: &str = "These ideas come from Paul Beekhuizen and Winfried Hallerbach's “Uncovering Trend Rules” (2015).";

/// Where the paper's equations differ from what holds: the place, what is printed, and what is right.
pub const SLIPS: [[&str; 3]; 5] = [
    [
        "Equations 14 and 15",
        "slow − fast; EWMA − MACD",
        "fast − slow; MACD − EWMA, as in the appendix. The two flips cancel, so equation 16 holds.",
    ],
    ["Equations 16 and 24 to 26", "r[t+i−1]", "r[t+1−i]"],
    [
        "Equation 16",
        "0/0 where λ equals λ slow or λ fast",
        "The limit is finite, and is what trendlens draws.",
    ],
    [
        "Equation 17",
        "y[t] against r[t] and earlier",
        "The position that earned day t was set on day t−1, so lag 1 is r[t−1].",
    ],
    ["Equation 18", "(M − N)/2", "(N − M)/2"],
];

/// The paper's Exhibit 1: the price less its average over `window`, after `terms` of its gaps.
pub fn staircase(window: usize, terms: usize) -> Chart {
    let terms = terms.clamp(1, window - 1);
    let stack = |terms: usize| {
        (0..terms)
            .map(|i| (terms - i) as f64 / window as f64)
            .collect::<Vec<_>>()
    };
    let whole = built_in(&format!("price - sma({window})"));
    let lines = vec![
        lag_line(
            format!("with p[t] − p[t−{terms}]"),
            stack(terms),
            Ink::Series(1),
            Look::Bars,
        ),
        lag_line("before it", stack(terms - 1), Ink::Series(0), Look::Bars),
        weights_line(
            whole.to_string(),
            whole.weights(),
            1.0,
            Ink::Text,
            Look::Dashed,
        ),
    ];
    let returns = if terms == 1 {
        "the latest return".into()
    } else {
        format!("each of the last {terms} returns")
    };
    let sentence = format!(
        "Term {terms} of {}: the gap to the price at t−{terms} adds 1/{window} to the weight of {returns}.",
        window - 1
    );
    over_lags(
        "The price less its average, term by term",
        sentence,
        window,
        vec![Panel::new("Weight", YAxis::Fixed(0.0, 1.0), lines)],
    )
}
