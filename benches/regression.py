"""Times NumPy and statsmodels on the data that arrives as JSON, and prints medians in milliseconds."""

import json
import sys

import numpy as np
import statsmodels.api as sm
from numpy.typing import NDArray
from timing import median_ms

Floats = NDArray[np.float64]
LAGS = 260


def design(prices: Floats, strategy: Floats, robust: bool) -> tuple[Floats, Floats]:
    """The rows of the regression, each scaled by the root of its weight."""
    moves = (prices[1:] / prices[:-1] - 1)[LAGS:]
    used = (moves != 0) & ~np.isnan(strategy[LAGS + 1 :])
    x = np.ones((used.sum(), LAGS + 1))
    x[:, :LAGS] = np.lib.stride_tricks.sliding_window_view(np.diff(np.log(prices))[:-1], LAGS)[used]
    y = strategy[LAGS + 1 :][used] / moves[used]
    if robust:
        roots = np.minimum(np.abs(moves[used]), np.median(np.abs(moves[used])))
        x *= roots[:, None]
        y *= roots
    return x, y


def normal_equations(x: Floats, y: Floats) -> object:
    return np.linalg.solve(x.T @ x, x.T @ y)


def main() -> None:
    prices, strategy = (np.array(series, dtype=float) for series in json.load(sys.stdin))
    # The peers get their matrix ready made; trendlens starts from the prices.
    plain, weighted = design(prices, strategy, False), design(prices, strategy, True)
    timings = [
        median_ms(lambda: normal_equations(*plain)),
        median_ms(lambda: normal_equations(*weighted)),
        median_ms(lambda: sm.OLS(plain[1], plain[0]).fit(), 3),
    ]
    print(json.dumps(timings))


main()
