"""Times NumPy, from the prices that arrive as JSON to the weights, and prints medians in milliseconds."""

import json
import sys
from collections.abc import Iterator

import numpy as np
import statsmodels.api as sm
from numpy.typing import NDArray
from timing import median_ms

Floats = NDArray[np.float64]
# Rows at a time: a million by 500 would take 4 GB at once, and blocks that stay in the cache are faster.
BLOCK = 2048


def blocks(prices: Floats, strategy: Floats, lags: int, method: str) -> Iterator[tuple[Floats, Floats]]:
    """The rows of the regression, each scaled by the root of its weight."""
    moves = (prices[1:] / prices[:-1] - 1)[lags:]
    gains = strategy[lags + 1 :]
    used = np.flatnonzero((moves != 0) & ~np.isnan(gains))
    windows = np.lib.stride_tricks.sliding_window_view(np.diff(np.log(prices))[:-1], lags)
    cap = np.median(np.abs(moves[used])) if method == "robust" else None
    for start in range(0, len(used), BLOCK):
        rows = used[start : start + BLOCK]
        x = np.ones((len(rows), lags + 1))
        x[:, :lags] = windows[rows]
        y = gains[rows] / moves[rows]
        if cap is not None:
            roots = np.minimum(np.abs(moves[rows]), cap)
            x *= roots[:, None]
            y *= roots
        yield x, y


def normal_equations(prices: Floats, strategy: Floats, lags: int, method: str) -> Floats:
    gram, right = np.zeros((lags + 1, lags + 1)), np.zeros(lags + 1)
    for x, y in blocks(prices, strategy, lags, method):
        gram += x.T @ x
        right += y @ x
    return np.asarray(np.linalg.solve(gram, right))


def main() -> None:
    *series, lags, method, ours = json.load(sys.stdin)
    prices, strategy = (np.array(values, dtype=float) for values in series)
    oldest_first = normal_equations(prices, strategy, lags, method)[:lags]
    np.testing.assert_allclose(oldest_first[::-1], ours, atol=1e-6)
    runs = 21 if len(prices) < 100_000 else 1
    timings = [median_ms(lambda: normal_equations(prices, strategy, lags, method), runs)]
    if method == "paper":
        x, y = (np.concatenate(parts) for parts in zip(*blocks(prices, strategy, lags, method), strict=True))
        timings.append(median_ms(lambda: sm.OLS(y, x).fit(), 3))
    print(json.dumps(timings))


main()
