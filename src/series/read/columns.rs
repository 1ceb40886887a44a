//! Which column holds the price.

use super::Column;
use super::layout::Layout;
use crate::error::{Result, refuse};
use crate::words::{excerpt, list};

// A word that ends in a full stop must stand alone, and one that starts with = must be the whole name.
const DATE: &str = "date. datetime dates. time. times. timestamp unix epoch day. month. year. period. yyyymm yymmdd dt. ds. \
    datum data. fecha dato. zeit. tradedate datadate opentime closetime timeopen timeclose 日期 时间 日付 дата";
const PREVIOUS: &str = "prev vortag précédent anterior precedente preclose pre. 前收 昨收";
const NO_PRICE: &str = "vol. volume volumen wolumen umsatz turnover trades count. qty quantity shares interest. openint supply \
    cap. marketcap dividend split ticker symbol code. id. permno flag factor consumer =per =v =n 成交 代码 市值 换手 объем";
const RETURN: &str = "return ret. retx. rets. rendite rendement pnl mkt. 收益";
const CHANGE: &str = "change. chg =net var. variation variación +/- % 涨跌";
const ADJUSTED: &str = "adj bereinigt ajust 复权 調整";
const CLOSE: &str = "clos =c settle schluss clôture cloture cierre chiusura fechamento slot. slotkoers slutt lukke stängning \
    zamkni kapanı 收盘 收盤 終値 종가 закрыт";
const LAST: &str = "last zuletzt dernier último ultimo laatste ostatnio nav. rücknahme 最新";
const PRICE: &str =
    "price prc value kurs preis prix cours precio prezzo preço koers level rate. цена 净值";
const OPEN: &str = "open high low. bid. ask. =o =h =l eröffn erster hoch tief ouv haut. bas. apertura abertura máx mín massimo \
    minimo otwarcie najw najn 开盘 最高 最低";

fn words(name: &str) -> impl Iterator<Item = &str> {
    name.split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
}

fn has(name: &str, keywords: &str) -> bool {
    let name = name.to_lowercase();
    keywords.split_whitespace().any(|keyword| {
        match (keyword.strip_prefix('='), keyword.strip_suffix('.')) {
            (Some(whole), _) => words(&name).eq([whole]),
            (_, Some(alone)) => words(&name).any(|word| word == alone),
            _ => name.contains(keyword),
        }
    })
}

/// "Trade Date" is one; "10-Year Yield" and "Month-end close" are not.
pub fn is_date_name(name: &str) -> bool {
    let is_plain = words(name).count() == 1 && !has(name, CLOSE);
    name.len() <= 30
        && has(name, DATE)
        && !has(name, RETURN)
        && (is_plain || has(name, "time date datum fecha unix"))
        && !name.contains(char::is_numeric)
}

/// A date on which something was announced or falls due, and not the row's own.
pub fn is_side_date(name: &str) -> bool {
    has(name, "ann. announce publi expir matur 公告")
}

pub fn is_known_name(name: &str) -> bool {
    name.len() <= 30
        && (is_date_name(name)
            || [NO_PRICE, RETURN, CLOSE, LAST, PRICE, OPEN]
                .iter()
                .any(|words| has(name, words)))
}

pub fn is_return_name(name: &str) -> bool {
    has(name, RETURN) && !has(name, "index cum")
}

pub fn is_price_name(name: &str) -> bool {
    [CLOSE, LAST, PRICE].iter().any(|words| has(name, words))
        && !has(name, RETURN)
        && !has(name, CHANGE)
}

/// The rank of a column whose name says nothing.
const UNKNOWN: u8 = 5;

/// How good a choice a column is; zero for one that is never chosen unasked.
fn rank(layout: &Layout, column: usize) -> u8 {
    let (full, values) = (layout.names[column].as_str(), &layout.sample[column]);
    // R puts the ticker first, as in LOW.Close.
    let name = full
        .split_once('.')
        .filter(|(ticker, _)| ticker.len() > 1 && ticker.bytes().all(|b| b.is_ascii_uppercase()));
    let name = name
        .map(|(_, field)| field)
        .filter(|field| is_known_name(field) || has(field, ADJUSTED))
        .unwrap_or(full);
    let is_constant = values.len() > 2 && values.iter().all(|value| *value == values[0]);
    let is_whole = values.iter().all(|value| value.fract() == 0.0);
    let is_count = is_whole && values.iter().any(|&value| value > 1e5);
    // A long name may mention such a word in passing, as "Dividend Aristocrats Index" does.
    let is_long = words(name).count() > 2;
    match () {
        () if has(full, PREVIOUS) || is_date_name(name) => 0,
        () if has(name, NO_PRICE) && !(is_long && has(name, "close.")) => u8::from(is_long),
        () if values.iter().all(|value| value.is_nan()) || layout.counts_rows(column) => 1,
        () if has(name, CHANGE) && !has(name, RETURN) => 2,
        () if has(name, OPEN) && !has(name, "close.") => 4,
        () if is_return_name(name) && !has(name, "total.") => 6,
        () if has(name, "adj.") && has(name, CLOSE) => 11,
        () if has(name, ADJUSTED)
            && !has(name, "unadj")
            && (has(name, CLOSE) || !(is_long || is_constant) || has(name, "adjusted.")) =>
        {
            10
        }
        () if has(name, CLOSE) => 9,
        () if has(name, LAST) => 8,
        // CRSP marks a day without trades by a negative price, so its returns are the better choice.
        () if has(name, "=prc =dlyprc") && values.iter().any(|&value| value < 0.0) => UNKNOWN,
        // Shiller's file calls it P.
        () if has(name, PRICE) || (name == "P" && !is_whole) => 7,
        () if is_constant || is_count => 3,
        () => UNKNOWN,
    }
}

pub fn choose(layout: &Layout, wanted: Option<&Column>, notes: &mut Vec<String>) -> Result<usize> {
    let names: Vec<String> = layout
        .numeric
        .iter()
        .take(12)
        .map(|&i| format!("“{}”", excerpt(&layout.name(i))))
        .collect();
    let choices = list(&names, "or")
        + if layout.numeric.len() > names.len() {
            ", among others"
        } else {
            ""
        };
    match wanted {
        Some(&Column::At(index)) if layout.numeric.contains(&index) => return Ok(index),
        Some(Column::At(index)) => {
            refuse!("The column at index {index} holds no numbers. Choose {choices}.")
        }
        Some(Column::Named(name)) => {
            let find = |same: &dyn Fn(String) -> bool| {
                layout
                    .numeric
                    .iter()
                    .copied()
                    .find(|&i| same(layout.name(i)))
            };
            let found = find(&|own| own == *name)
                .or_else(|| find(&|own| own.to_lowercase() == name.trim().to_lowercase()));
            let Some(index) = found else {
                refuse!(
                    "No column of numbers is named “{}”. Choose {choices}.",
                    excerpt(name)
                )
            };
            return Ok(index);
        }
        None => {}
    }
    let best = layout
        .numeric
        .iter()
        .rev()
        .map(|&i| (rank(layout, i), i))
        .max_by_key(|&(rank, _)| rank);
    if let Some(close) =
        close_of_bars(layout).filter(|_| best.is_some_and(|(rank, _)| rank <= UNKNOWN))
    {
        notes.push(format!(
            "Four columns look like open, high, low and close, so “{}” was read.",
            excerpt(&layout.name(close))
        ));
        return Ok(close);
    }
    let Some((best, index)) = best.filter(|&(rank, _)| rank > 0) else {
        refuse!(
            "No column looks like a price. To read one anyway, choose {choices} (the column option)."
        );
    };
    let equals = layout
        .numeric
        .iter()
        .filter(|&&i| rank(layout, i) == best)
        .count();
    if equals > 1 || (best < 7 && layout.numeric.len() > 1) {
        notes.push(format!(
            "No one column is clearly the close, so “{}” was read. Another can be chosen.",
            excerpt(&layout.name(index))
        ));
    }
    Ok(index)
}

/// The close among four neighbours of which one is always the highest and one the lowest.
fn close_of_bars(layout: &Layout) -> Option<usize> {
    // Open, high, low and close: in the usual order, in Coinbase's, and in Investing.com's or Bitfinex's.
    let orders = [
        [0, 1, 2, 3],
        [2, 1, 0, 3],
        if layout.has_header {
            [1, 2, 3, 0]
        } else {
            [0, 2, 3, 1]
        },
    ];
    let close_in = |four: &[usize], order: [usize; 4]| {
        let [open, high, low, close] = order.map(|k| &layout.sample[four[k]]);
        let fits = |&t: &usize| {
            high[t] >= open[t].max(close[t])
                && low[t] <= open[t].min(close[t])
                && high[t] - low[t] <= low[t].abs()
        };
        ((0..open.len()).filter(fits).count() * 10 >= open.len() * 9).then_some(four[order[3]])
    };
    orders.into_iter().find_map(|order| {
        layout
            .numeric
            .windows(4)
            .find_map(|four| close_in(four, order))
    })
}
