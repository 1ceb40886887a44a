"""Times TA-Lib on the prices that arrive as raw doubles, and prints medians in milliseconds."""

import json
import sys

import numpy as np
import talib
from timing import median_ms

prices = np.frombuffer(sys.stdin.buffer.read()).copy()
crossover = median_ms(lambda: talib.SMA(prices, 5) - talib.SMA(prices, 45))
macd = median_ms(lambda: talib.MACD(prices, 12, 26, 9))
print(json.dumps([crossover, macd]))
