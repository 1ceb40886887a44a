//! TradingView's Pine Script, version 6.

use super::{
    Op, Rule, Step, cut, expression, is_inlined, number, title, variable, whole_period, wrapped,
};
use crate::error::{Result, refuse};
use crate::words::count;

/// Pine keeps this many past bars of a series.
const MAX_BARS_BACK: usize = 5000;
/// `array.from` takes this many numbers.
const MAX_TABLE: usize = 4000;
/// Pine allows this many variables in a scope, and a table takes two.
const MAX_VARIABLES: usize = 1000;

const SMOOTH: &str = "
// ta.ema takes only whole periods.
smooth(float source, float alpha) =>
    var float value = na
    value := na(value) ? source : value + alpha * (source - value)
    value
";
const WEIGH: &str = "
// Weights on past changes, the latest first.
weigh(float source, array<float> weights) =>
    float total = 0.0
    for [i, weight] in weights
        total += weight * (source[i] - source[i + 1])
    total
";

pub fn code(rule: &Rule) -> Result<String> {
    let steps = &rule.0.program.steps[..];
    let (mut body, mut notes, mut reach, mut numbers) = (Vec::new(), Vec::new(), 0, 0);
    for (i, step) in steps.iter().enumerate() {
        match step {
            Step::Apply(Op::Table(weights), _) => {
                let (kept, note) = cut(weights, MAX_TABLE);
                notes.extend(note);
                (reach, numbers) = (reach.max(kept.len()), numbers + kept.len());
                // A continued line must not be indented by a multiple of four.
                let floats = wrapped(kept, "  ").replacen("  ", "  1.0 * ", 1);
                body.push(format!(
                    "var array<float> weights{i} = array.from(\n{floats})"
                ));
            }
            Step::Apply(op, _) => reach = reach.max(op.reach()),
            _ => {}
        }
        if *step != Step::Price && !is_inlined(steps, i) {
            body.push(format!(
                "{} = {}",
                variable(steps, i),
                expression(steps, i, apply)
            ));
        }
    }
    if reach >= MAX_BARS_BACK {
        refuse!(
            "Pine Script looks back under 5,000 bars, and this rule needs {}. Shorten its windows, or use Python.",
            count(reach)
        );
    }
    if body.len() >= MAX_VARIABLES || numbers > 4 * MAX_TABLE {
        refuse!(
            "This rule has more terms or weights than Pine Script allows. Simplify it, or use Python."
        );
    }
    if rule.weights().is_endless() {
        notes.push("Pine starts an EMA from a simple average, so early values differ from trendlens's until that has faded.".into());
    }
    let body: String = body.iter().map(|line| format!("{line}\n")).collect();
    let helpers = [("smooth(", SMOOTH), ("weigh(", WEIGH)]
        .map(|(call, code)| if body.contains(call) { code } else { "" })
        .concat();
    Ok(format!(
        "//@version=6\n{}indicator(\"{}\", max_bars_back = {})\n{helpers}\nx = input.bool(true, \"Log prices\") ? math.log(close) : close\n{body}plot({}, \"Signal\")\nhline(0)\n",
        notes
            .iter()
            .map(|note| format!("// {note}\n"))
            .collect::<String>(),
        title(rule),
        reach + 1,
        variable(steps, steps.len() - 1)
    ))
}

/// An operation on the series named `x`, as step number `index`.
fn apply(op: &Op, x: &str, index: usize) -> String {
    match op {
        Op::Lag(k) => format!("{x}[{k}]"),
        Op::Sma(n) => format!("ta.sma({x}, {n})"),
        Op::Wma(n) => format!("ta.wma({x}, {n})"),
        Op::Ema(persistence) => match whole_period(*persistence) {
            Some(n) => format!("ta.ema({x}, {n})"),
            None => format!("smooth({x}, {})", number(1.0 - persistence)),
        },
        Op::Table(_) => format!("weigh({x}, weights{index})"),
    }
}
