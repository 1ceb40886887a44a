"""Times the luck test in NumPy or a basket in pandas, on prices that arrive as JSON, and prints milliseconds."""

import json
import sys

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from timing import median_ms

Floats = NDArray[np.float64]
SHORT, LONG, COPIES = 5, 45, 999
# Of the sizes from 1 to 999, a batch that fits in the processor's cache is the fastest.
BATCH = 9


def luck(prices: Floats) -> Floats:
    """The Sharpe ratio of a directional trend(5,45) on each re-tossed copy."""
    returns = np.diff(np.log(prices))
    surprises, random, sharpes = returns - returns.mean(), np.random.default_rng(1), []
    for _ in range(COPIES // BATCH):
        tossed = surprises * (2 * random.integers(0, 2, (BATCH, len(surprises)), dtype=np.int8) - 1)
        tossed += returns.mean() - tossed.mean(axis=1, keepdims=True)
        sums = tossed.cumsum(axis=1).cumsum(axis=1)
        now = sums[:, LONG:-1]
        signal = (now - sums[:, LONG - SHORT : -1 - SHORT]) / SHORT - (now - sums[:, : -1 - LONG]) / LONG
        gains = np.sign(signal) * np.expm1(tossed[:, LONG + 1 :])
        sharpes.append(gains.mean(axis=1) / gains.std(axis=1, ddof=1) * 252**0.5)
    return np.concatenate(sharpes)


def basket(prices: pd.DataFrame) -> pd.DataFrame:
    """Each market's and the basket's statistics under a directional trend(5,45) with costs."""
    logs = np.log(prices)
    positions = np.sign(logs.rolling(SHORT).mean() - logs.rolling(LONG).mean()).shift()
    traded = positions.fillna(0).diff().abs()
    returns = positions * prices.pct_change() - 2e-4 * traded
    returns["whole"] = returns.mean(axis=1)
    equity = (1 + returns).cumprod()
    columns = {"mean": returns.mean(), "deviation": returns.std(), "skew": returns.skew(), "kurtosis": returns.kurt()}
    columns |= {"drawdown": (equity / equity.cummax()).min(), "equity": equity.iloc[-1], "turnover": traded.mean()}
    return pd.DataFrame(columns)


def main() -> None:
    columns = np.array(json.load(sys.stdin))
    table = pd.DataFrame(columns.T)
    work = {"luck": lambda: luck(columns[0]), "basket": lambda: basket(table)}[sys.argv[1]]
    print(json.dumps([median_ms(work, 3)]))


main()
