"""The timer that the Python peers share."""

import statistics
import time
from collections.abc import Callable


def median_ms(work: Callable[[], object], runs: int = 21) -> float:
    def once() -> float:
        start = time.perf_counter()
        work()
        return 1000 * (time.perf_counter() - start)

    return statistics.median([once() for _ in range(runs + 2)][2:])
