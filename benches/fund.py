"""Times a fund's regression in NumPy, from prices to weights on knots, and prints medians in milliseconds."""

import json
import sys
from collections.abc import Callable
from functools import partial
from itertools import pairwise

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from timing import median_ms

Floats = NDArray[np.float64]
Regressors = Callable[[Floats, Floats, list[int]], Floats]


def spaced(lags: int) -> list[int]:
    """As in src/study/identify/knots.rs."""
    knots = [0]
    while (lag := max(knots[-1] + 1, round(1.4 * knots[-1]))) + lag // 6 < lags:
        knots.append(lag)
    return [*knots, lags, lags + 1]


def lagged(loadings: Floats, past: Floats, lag: int) -> Floats:
    """For each day, the sum over markets of its loading times the past `lag` days before."""
    end = len(past) - lag
    return np.asarray(np.einsum("tm,tm->t", loadings, past[end - len(loadings) : end]))


def by_lag(loadings: Floats, returns: Floats, knots: list[int]) -> Floats:
    """The usual way: a column for each lag, times the knots' triangles."""
    lags = range(1, knots[-1])
    triangles = [np.interp(lags, knots, heights) for heights in np.eye(len(knots))[1:-1]]
    return np.asarray(np.array(triangles) @ np.array([lagged(loadings, returns, lag) for lag in lags]))


def by_sums(loadings: Floats, returns: Floats, knots: list[int]) -> Floats:
    """Our way: a column for each knot, from returns that are summed twice."""
    sums = np.vstack([np.zeros((2, returns.shape[1])), returns[:-1].cumsum(axis=0).cumsum(axis=0)])
    lines = np.array([lagged(loadings, sums, lag) for lag in knots])
    widths = np.array([b - a for a, b in pairwise(knots)])
    return np.diff(np.diff(lines, axis=0) / widths[:, None], axis=0)


def fit(prices: Floats, fund: Floats, lags: int, regressors: Regressors) -> Floats:
    returns = np.diff(np.log(prices), axis=0)
    variance = pd.DataFrame(returns**2).ewm(com=60, adjust=False).mean().to_numpy()[lags - 1 : -1]
    loadings = returns[lags:] / variance / prices.shape[1]
    holding = (returns[lags:] / np.sqrt(variance)).mean(axis=1)
    x = np.vstack([np.ones(len(holding)), holding, regressors(loadings, returns, spaced(lags))])
    return np.asarray(np.linalg.solve(x @ x.T, x @ fund[lags + 1 :]))


def main() -> None:
    columns, values, lags, ours = json.load(sys.stdin)
    prices, fund = np.array(columns).T.copy(), np.array(values, dtype=float)
    timings = []
    for regressors in (by_lag, by_sums):
        work = partial(fit, prices, fund, lags, regressors)
        weights = np.interp(range(1, lags + 1), spaced(lags)[1:-1], work()[2:])
        np.testing.assert_allclose(weights, ours, atol=1e-3 * max(ours))
        timings.append(median_ms(work, 5))
    print(json.dumps(timings))


main()
