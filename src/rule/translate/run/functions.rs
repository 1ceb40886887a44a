//! The functions of Pine, TA-Lib, NumPy and the charting languages, in terms of our own.

use super::access::lagged;
use super::arguments::{Arguments, PERIOD};
use super::variables::{LOADED, either};
use crate::error::{Result, error, refuse};
use crate::rule::catalogue::{self, Body, Function};
use crate::rule::translate::code::{Dialect, Operator};
use crate::rule::translate::names::{self, is_among, plain};
use crate::rule::translate::series::Series;
use crate::rule::translate::value::Value;
use crate::rule::unknown::not_linear;

const FAST: &str = "fast fastlen fastlength fastperiod windowfast nfast periodme1 lfast";
const SLOW: &str = "slow slowlen slowlength slowperiod windowslow nslow periodme2 lslow";
const SIGNAL: &str = "signal siglen signallength signalperiod windowsign nsig periodsignal";
/// The averages that TA-Lib's `matype` counts through.
const MA_TYPES: [&str; 9] = [
    "sma", "ema", "wma", "dema", "tema", "trima", "kama", "mama", "t3",
];

/// `name` is plain, and `path` is what stands before it, as in `ta.trend`.
pub fn call(name: &str, path: &[&str], dialect: Dialect, args: &mut Arguments) -> Result<Value> {
    Ok(match name {
        // In the `ta` package, `macd` is the line, and `MACD` has all three.
        "macd" if path.contains(&"trend") && args.function == "macd" => macd_part(args, 0)?,
        "macd" => macd(args)?,
        "macdline" => macd_part(args, 0)?,
        "macdsignal" => macd_part(args, 1)?,
        "macddiff" | "macdhist" | "macdhisto" => macd_part(args, 2)?,
        "crossover" | "crossabove" | "crossup" => compare(args, Operator::Above)?,
        "crossunder" | "crossbelow" | "crossdown" => compare(args, Operator::Below)?,
        "cross" => match compare(args, Operator::Above)? {
            // AmiBroker's and MetaStock's go upward only.
            Value::Switch(mut switch) if dialect == Dialect::Pine => {
                switch.is_two_way = true;
                Value::Switch(switch)
            }
            upward => upward,
        },
        "rising" => moving(args, Operator::Above)?,
        "falling" => moving(args, Operator::Below)?,
        "where" | "iff" | "iif" | "ifelse" => {
            let [condition, then, otherwise] = [(); 3].map(|()| args.required(""));
            either(condition, then, otherwise)?
        }
        "sign" => sign(args.required("")?)?,
        "ref" => reference(args)?,
        "lag" | "shift" | "delay" => {
            let series = args.required("x")?;
            let periods = args.number("k n periods")?.unwrap_or(1.0);
            lagged(series, |series| series.lag(periods))?
        }
        "avg" | "mean" => mean(args)?,
        "sum" => match args.required("source")? {
            Value::Window(mean, Some(count)) => Value::Series(mean.times(count)),
            other => {
                let count = args.period()?;
                Value::Series(other.input()?.through("sma", &[count])?.times(count))
            }
        },
        // Only the first bars have no value, and they are the warm-up.
        "na" | "isna" | "isnan" => Value::Number(match args.required("x")? {
            Value::Number(number) => f64::from(number.is_nan()),
            _ => 0.0,
        }),
        "nz" | "fixnan" | "exrem" | "float" | "bool" | "array" | "asarray" | "series" | "pad"
        | "print" | "cl" | "ad" => {
            let first = args.required("source data x");
            args.list.clear();
            match first? {
                Value::Unknown(table) if is_among(name, "cl ad") => names::column("close", &table)?,
                first => first,
            }
        }
        "dataframe" => {
            let data = args.optional("data");
            args.list.clear();
            match data {
                Ok(Some(known @ (Value::Series(_) | Value::Unknown(_)))) => known,
                _ => Value::Unknown(LOADED.into()),
            }
        }
        "security" => refuse!(
            "“security” reads another symbol or timeframe, and a rule sees one series. \
             Paste the expression inside it."
        ),
        _ if is_among(name, ARITHMETIC) => arithmetic(name, args)?,
        _ => Value::Series(indicator(name, path, args)?),
    })
}

fn indicator(name: &str, path: &[&str], args: &mut Arguments) -> Result<Series> {
    if let Some(average) = names::average(name).or((name == "mov").then_some("sma")) {
        return self::average(average, args);
    }
    let percent = |ratio: Series| ratio.offset(-1.0).times(100.0);
    let input = args.input();
    Ok(match name {
        "mom" | "tsmom" => input?.change(args.period()?)?,
        "change" => input?.change(args.number(PERIOD)?.unwrap_or(1.0))?,
        "diff" => input?.change(args.named("lag")?.map_or(Ok(1.0), Value::number)?)?,
        "roc" | "rateofchange" => percent(input?.growth(args.period()?)?),
        "rocp" => input?.growth(args.period()?)?.offset(-1.0),
        "rocr" => input?.growth(args.period()?)?,
        "rocr100" => input?.growth(args.period()?)?.times(100.0),
        "swma" => input?.through("trima", &[4.0])?,
        "linearregslope" | "linregslope" => input?.through("slope", &[args.period()?])?,
        "tsf" => {
            let (input, period) = (input?, [args.period()?]);
            let slope = input.clone().through("slope", &period)?;
            input.through("linreg", &period)?.plus(&slope)?
        }
        // pandas-ta's is the change per period, not a regression.
        "slope" if !path.is_empty() => {
            let (input, period) = (input?, args.period()?);
            input.change(period)?.times(1.0 / period)
        }
        "trix" if !path.is_empty() => {
            let period = [args.period()?];
            let smooth = (0..3).try_fold(input?, |x, _| x.through("ema", &period))?;
            percent(smooth.growth(1.0)?)
        }
        "ewmac" => {
            let fast = args.required(FAST)?.number()?;
            let slow = args.number(SLOW)?.unwrap_or(4.0 * fast);
            crossover(input?, "ema", fast, slow)?
        }
        "apo" | "ppo" => {
            let fast = args.number(FAST)?.unwrap_or(12.0);
            let slow = args.number(SLOW)?.unwrap_or(26.0);
            let (input, kind) = match args.optional("matype")? {
                Some(kind) => (input?, average_kind(kind)?),
                None => (input?.noting(EXPONENTIAL_BY_DEFAULT), "ema"),
            };
            let gap = crossover(input.clone(), kind, fast, slow)?;
            match name {
                "apo" => gap,
                _ => gap.over(&input.through(kind, &[slow])?)?.times(100.0),
            }
        }
        _ => match catalogue::find(name) {
            Some(function) => own(function, input?, args)?,
            None => return Err(args.not_known(name)),
        },
    })
}

const EXPONENTIAL_BY_DEFAULT: &str =
    "The averages are taken as exponential. Older versions of TA-Lib use simple ones by default.";

/// A function of the catalogue, with whatever numbers it is given.
fn own(function: &Function, input: Series, args: &mut Arguments) -> Result<Series> {
    if !matches!(function.body, Body::Average(_) | Body::Trend(_)) {
        refuse!(
            "{} works only in a plain formula, as in {}.",
            function.name,
            function.example
        );
    }
    let mut numbers = vec![args.period()?];
    for param in &function.params[1..] {
        // Elsewhere, a keyword `offset` may shift the result. Such a one is left to be refused.
        let keywords = match param.name {
            "v" => "v vfactor",
            "offset" if function.name == "linreg" => "",
            name => name,
        };
        match args.number(keywords)? {
            Some(number) => numbers.push(number),
            None => break,
        }
    }
    input.through(function.name, &numbers)
}

/// An average; or with two periods, as in the paper's MA(5,45), the crossover of two.
fn average(name: &str, args: &mut Arguments) -> Result<Series> {
    let has_input = !matches!(args.list.first(), Some((None, Ok(Value::Number(_)))));
    let input = args.input()?;
    if let Some(function) = catalogue::find(name).filter(|function| function.params.len() > 1) {
        return own(function, input, args);
    }
    let period = args.period()?;
    let takes_kind = is_among(&plain(&args.function), "ma mov");
    match args.optional("matype")? {
        None => input.through(name, &[period]),
        Some(Value::Number(slow)) if !has_input => crossover(input, name, period, slow),
        Some(series @ Value::Series(_)) if !has_input => series.input()?.through(name, &[period]),
        Some(kind) if takes_kind => input.through(average_kind(kind)?, &[period]),
        Some(_) => refuse!("{} takes a series and one period.", args.function),
    }
}

fn average_kind(kind: Value) -> Result<&'static str> {
    let found = match kind {
        Value::Number(index) if index >= 0.0 && index.fract() == 0.0 => {
            MA_TYPES.get(index as usize).copied()
        }
        Value::Text(name) | Value::Unknown(name) => match plain(&name).as_str() {
            "s" | "simple" => Some("sma"),
            "e" | "exponential" => Some("ema"),
            "w" | "weighted" => Some("wma"),
            other => names::average(other),
        },
        _ => None,
    };
    found.ok_or_else(|| error!("This kind of average is not known. Name it, as in ema(close, 20)."))
}

fn crossover(input: Series, average: &str, fast: f64, slow: f64) -> Result<Series> {
    if fast >= slow {
        return Err(names::out_of_order(fast, slow));
    }
    let slow = input.clone().through(average, &[slow])?;
    input.through(average, &[fast])?.minus(&slow)
}

/// With two periods, MACD is its line. With three or none, it has all its parts.
fn macd(args: &mut Arguments) -> Result<Value> {
    let is_two_numbers = matches!(
        args.list[..],
        [(None, Ok(Value::Number(_))), (None, Ok(Value::Number(_)))]
    );
    if is_two_numbers {
        return macd_part(args, 0);
    }
    all_of_macd(args)
}

fn all_of_macd(args: &mut Arguments) -> Result<Value> {
    let input = args.input()?;
    let fast = args.number(FAST)?.unwrap_or(12.0);
    let slow = args.number(SLOW)?.unwrap_or(26.0);
    let signal = args.number(SIGNAL)?.unwrap_or(9.0);
    names::macd(input, [fast, slow, signal])
}

fn macd_part(args: &mut Arguments, index: usize) -> Result<Value> {
    super::variables::part(all_of_macd(args)?, index)
}

fn compare(args: &mut Arguments, operator: Operator) -> Result<Value> {
    let first = args.required("source1")?;
    first.apply(operator, args.required("source2")?)
}

/// Pine's `rising` and `falling`.
fn moving(args: &mut Arguments, operator: Operator) -> Result<Value> {
    let change = Value::Series(args.input()?.change(1.0)?);
    if args.period()? != 1.0 {
        return Err(not_linear("Moving one way for several periods in a row"));
    }
    change.apply(operator, Value::Number(0.0))
}

fn sign(value: Value) -> Result<Value> {
    let is_positive = value.apply(Operator::Above, Value::Number(0.0))?;
    is_positive.choose(Value::Number(1.0), Value::Number(-1.0))
}

/// AmiBroker's and MetaStock's `Ref(C, -10)`.
fn reference(args: &mut Arguments) -> Result<Value> {
    let series = args.required("")?;
    let periods = args.period()?;
    if periods > 0.0 {
        refuse!(
            Ambiguous: "Ref with a positive number looks into the future in AmiBroker and \
            MetaStock, and into the past elsewhere. For the past, write close[{periods}]."
        );
    }
    lagged(series, |series| series.lag(-periods))
}

fn mean(args: &mut Arguments) -> Result<Value> {
    let mut sum = args.required("")?;
    if let Value::Window(mean, _) = sum {
        return Ok(Value::Series(mean));
    }
    let mut count = 1.0;
    while let Some(next) = args.optional("")? {
        if matches!((&sum, &next), (Value::Series(_), Value::Number(_))) {
            refuse!(Ambiguous: "For a moving average, write sma(close, 20).");
        }
        sum = sum.apply(Operator::Add, next)?;
        count += 1.0;
    }
    if count == 1.0 {
        refuse!("The mean of a whole series is no moving average. Give it a window.");
    }
    sum.apply(Operator::Divide, Value::Number(count))
}

const ARITHMETIC: &str = "log ln log10 log2 log1p exp int round floor ceil sqrt abs min max pow";

/// On numbers these are plain arithmetic. On a series, only logarithms are close to linear.
fn arithmetic(name: &str, args: &mut Arguments) -> Result<Value> {
    let x = match args.required("number x")? {
        Value::Number(x) => x,
        Value::Aside => {
            args.list.clear();
            return Ok(Value::Aside);
        }
        switch @ Value::Switch(_) if name == "int" => return Ok(switch),
        other => return logarithm(name, other).map(Value::Series),
    };
    let mut second = || match args.required("")? {
        Value::Series(_) => Err(not_linear(&format!("“{name}”"))),
        other => other.number(),
    };
    Ok(Value::Number(match name {
        "log" | "ln" => x.ln(),
        "log10" => x.log10(),
        "log2" => x.log2(),
        "log1p" => x.ln_1p(),
        "exp" => x.exp(),
        "int" => x.trunc(),
        "round" => x.round(),
        "floor" => x.floor(),
        "ceil" => x.ceil(),
        "sqrt" => x.sqrt(),
        "abs" => x.abs(),
        "min" => x.min(second()?),
        "max" => x.max(second()?),
        _ => x.powf(second()?),
    }))
}

fn logarithm(name: &str, of: Value) -> Result<Series> {
    match name {
        "log" | "ln" => of.input()?.log(),
        "log10" => Ok(of.input()?.log()?.times(std::f64::consts::LOG10_E)),
        "log2" => Ok(of.input()?.log()?.times(std::f64::consts::LOG2_E)),
        "log1p" => of.input()?.offset(1.0).log(),
        "exp" => of.input()?.exp(),
        _ => Err(not_linear(&format!("“{name}”"))),
    }
}
