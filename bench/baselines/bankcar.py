"""CaR and risk type of every bank by brute force: one matrix product and one partition for each block of banks."""
import json
import sys
import time

import numpy as np

RANK = 500
TAIL = 3000  # enough to hold any characteristic scenario here, as the assertion checks


def score(weights, rates, size):
    by_category = np.ascontiguousarray(rates.T)
    cars, types = [], []
    for start in range(0, len(weights), size):
        block = weights[start : start + size]
        gains = -block @ by_category
        worst = np.argpartition(gains, TAIL, axis=1)[:, :TAIL]
        worst = np.take_along_axis(worst, np.argsort(np.take_along_axis(gains, worst, 1), axis=1), 1)
        tail = -np.take_along_axis(gains, worst, 1)
        car = tail[:, RANK - 1]
        last = np.abs(tail.cumsum(1) / np.arange(1, TAIL + 1) - car[:, None]).argmin(1)
        assert last.max() < TAIL - 1
        inside = (np.arange(TAIL) <= last[:, None]).astype(float)
        characteristic = (inside[:, None, :] @ rates[worst])[:, 0]
        cars += car.tolist()
        types += (block * characteristic).argmax(1).tolist()
    return cars, types


weights, rates = (np.fromfile(path).reshape(-1, 12) for path in sys.argv[1:3])


def timed(banks, size):
    begin = time.perf_counter()
    result = score(banks, rates, size)
    return time.perf_counter() - begin, result


best_size = min([4, 8, 32, 128], key=lambda size: timed(weights[:512], size)[0])
seconds, (cars, types) = min(timed(weights, best_size) for _ in range(2))
print(json.dumps({"seconds": seconds, "cars": cars, "types": types}))
