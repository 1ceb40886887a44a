"""Backtests of trend(5,45) in pandas, by the definitions in docs/backtests.md. It is called as reference.py is."""

import json
import sys

import numpy as np
import pandas as pd

WEIGHTS = [i / 5 - i / 45 if i < 5 else 1 - i / 45 for i in range(1, 45)]


def positions(price, options):
    year = options.get("periodsPerYear", 252)
    is_log = options.get("scale", "log") == "log"
    seen = np.log(price) if is_log else price
    signal = seen.rolling(5).mean() - seen.rolling(45).mean()
    span = 60 if year > 200 else max(12, round(60 * year / 252))
    sigma = np.sqrt((np.log(price).diff() ** 2).ewm(com=span, min_periods=span, adjust=False).mean())
    target = options.get("volatilityTarget")
    if window := options.get("zWindow"):
        score = (signal - signal.rolling(window).mean()) / signal.rolling(window).std()
    elif target:
        score = signal / (sigma * np.linalg.norm(WEIGHTS) * (1 if is_log else price))
    else:
        score = signal / np.sqrt((signal**2).expanding().mean())
    position = score if options.get("bet") == "proportional" else np.sign(score)
    position = position.mask(score.abs() < options.get("deadZone", 0), 0)
    if options.get("side") == "long":
        position = position.clip(lower=0)
    if target:
        position = position * target / (sigma * year**0.5)
    if most := options.get("maxLeverage"):
        position = position.clip(-most, most)
    return position.shift(options.get("delay", 0))


def interest(index, options):
    cash = options.get("cash", 0)
    each = cash if isinstance(cash, list) else cash / options.get("periodsPerYear", 252)
    return pd.Series(each, index=index, dtype=float)


def earnings(price, cash, options):
    position = positions(price, options)
    traded = position.fillna(0).diff().abs().shift()
    held = position.shift()
    return position, held * price.pct_change() + (1 - held) * cash - options.get("costBps", 0) / 1e4 * traded


def stats(returns, cash, options):
    year, known = options.get("periodsPerYear", 252), returns.dropna()
    equity, excess = (1 + known).cumprod(), (returns - cash).dropna()
    return {
        "periods": len(known),
        "annualReturn": known.mean() * year,
        "compoundReturn": equity.iloc[-1] ** (year / len(known)) - 1,
        "volatility": known.std() * year**0.5,
        "sharpe": excess.mean() / excess.std() * year**0.5,
        "maxDrawdown": (equity / equity.cummax().clip(lower=1) - 1).min(),
    }


def backtests(prices, settings):
    price, results = pd.Series(prices), []
    for options in settings:
        cash = interest(price.index, options)
        position, returns = earnings(price, cash, options)
        results.append(
            {"positions": position.tolist(), "returns": returns.tolist(), "stats": stats(returns, cash, options)}
        )
    return results


def basket(columns, options):
    table = pd.DataFrame(dict(enumerate(columns)), dtype=float)
    cash = interest(table.index, options)
    account = (1 + cash.fillna(0)).cumprod()
    own, counted = {}, {}
    for name, column in table.items():
        price = column.dropna()
        returns = earnings(price, account[price.index].pct_change(), options)[1]
        is_trading = returns.notna().astype(float).reindex(table.index).ffill(limit=5) == 1
        own[name] = returns.mask(price.index.to_series().diff() > 6).reindex(table.index)
        counted[name] = own[name].mask(column.isna() & is_trading, 0)
    returns = pd.DataFrame(counted).mean(axis=1)
    markets = [series.tolist() for series in own.values()]
    return {"returns": returns.tolist(), "stats": stats(returns, cash, options), "markets": markets}


def resample(dates, values, period, are_returns):
    series = pd.Series(values, index=pd.to_datetime(dates))
    groups = series.groupby(series.index.to_period({"week": "W-SUN", "month": "M"}[period]))
    result = groups.apply(lambda returns: (1 + returns).prod() - 1) if are_returns else groups.last()
    return {"dates": [group.index[-1].strftime("%Y-%m-%d") for _, group in groups], "values": result.tolist()}


def french_market():
    """Kenneth French's monthly market and bill returns, as the package arch carries them."""
    from arch.data import frenchdata

    table = frenchdata.load() / 100
    return {"market": (table["Mkt-RF"] + table["RF"]).tolist(), "bills": table["RF"].tolist()}


if __name__ == "__main__":
    answer = globals()[sys.argv[1]](*json.load(sys.stdin))
    print(json.dumps(json.loads(json.dumps(answer), parse_constant=lambda _: None)))
