//! Python with pandas.

use super::{
    Op, Rule, Step, expression, is_inlined, number, title, variable, whole_period, wrapped,
};

pub fn code(rule: &Rule) -> String {
    let (program, warm_up) = (&rule.0.program, rule.weights().warm_up());
    let steps = &program.steps[..];
    // Without a flat history, an EMA of a window would start from another value than ours does.
    let padding = if program.is_endless() || program.span() > warm_up {
        program.span()
    } else {
        0
    };
    let mut tables = String::new();
    let mut body = vec!["x = np.log(prices) if log else prices.astype(float)".to_string()];
    if padding > 0 {
        body.push(format!(
            "x = pd.Series(np.pad(x, ({padding}, 0), mode=\"edge\"))  # a flat history before the first price"
        ));
    }
    for (i, step) in steps
        .iter()
        .enumerate()
        .filter(|&(i, step)| *step != Step::Price && !is_inlined(steps, i))
    {
        if let Step::Apply(Op::Table(weights), _) = step {
            tables += &format!(
                "\n# Weights on past changes, the latest first.\nWEIGHTS{i} = [\n{},\n]\n",
                wrapped(weights, "    ")
            );
        }
        body.push(format!(
            "{} = {}",
            variable(steps, i),
            expression(steps, i, apply)
        ));
    }
    let mut result = variable(steps, steps.len() - 1);
    if padding > 0 {
        body.push(format!(
            "rule = {result}.iloc[{padding}:].set_axis(prices.index)"
        ));
        result = "rule".into();
    }
    if program.is_endless() || padding > 0 {
        body.push(format!("rule.iloc[:{warm_up}] = np.nan  # the warm-up"));
    }
    format!(
        "import numpy as np\nimport pandas as pd\n{tables}\n\ndef signal(prices: pd.Series, log: bool = True) -> pd.Series:\n    \"\"\"{}, on prices that run oldest first.\"\"\"\n    {}\n    return {result}\n",
        title(rule),
        body.join("\n    ")
    )
}

/// An operation on the series named `x`, as step number `index`.
fn apply(op: &Op, x: &str, index: usize) -> String {
    match op {
        Op::Lag(k) => format!("{x}.shift({k})"),
        Op::Sma(n) => format!("{x}.rolling({n}).mean()"),
        Op::Wma(n) => format!(
            "{x}.rolling({n}).apply(lambda v: np.average(v, weights=np.arange(1, {})), raw=True)",
            n + 1
        ),
        Op::Ema(persistence) => {
            let memory = whole_period(*persistence).map_or_else(
                || format!("alpha={}", number(1.0 - persistence)),
                |n| format!("span={n}"),
            );
            format!("{x}.ewm({memory}, adjust=False).mean()")
        }
        Op::Table(_) => {
            format!("pd.Series(np.convolve({x}.diff(), WEIGHTS{index})[: len({x})], {x}.index)")
        }
    }
}
