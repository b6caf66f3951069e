"""Duan's estimate for each of a sample of windows, vectorised over the window's days."""
import json
import sys
import time

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import ndtr

RHO = np.sqrt(1 / 3)
NODES, WEIGHTS = np.polynomial.legendre.leggauss(12)
SINES = np.sin(np.arcsin(RHO) * (NODES + 1) / 2)


def ndtr2(a, b):
    a, b = a[:, None], b[:, None]
    terms = np.exp((SINES * a * b - (a * a + b * b) / 2) / (1 - SINES**2))
    return ndtr(a[:, 0]) * ndtr(b[:, 0]) + terms @ WEIGHTS * np.arcsin(RHO) / (4 * np.pi)


def invert(value_and_delta, target, assets):
    for _ in range(100):
        value, delta = value_and_delta(assets)
        step = (value - target) / delta
        assets = assets - step
        if np.max(np.abs(step / assets)) < 1e-11:
            return assets, delta
    raise RuntimeError("no convergence")


def misfit(log_sigma, equity, short, long, r1, r2):
    s = np.exp(log_sigma)
    later = long * np.exp(r1 - 3 * r2)

    def call(assets):
        d = np.log(assets / later) / (s * np.sqrt(2)) - s / np.sqrt(2)
        delta = ndtr(d + s * np.sqrt(2))
        return assets * delta - later * ndtr(d), delta

    threshold, _ = invert(call, short, short + later)
    pv1, pv2 = short * np.exp(-r1), long * np.exp(-3 * r2)

    def compound(assets):
        d1 = (np.log(assets / threshold) + r1) / s - s / 2
        d2 = np.log(assets / pv2) / (s * np.sqrt(3)) - s * np.sqrt(3) / 2
        delta = ndtr2(d1 + s, d2 + s * np.sqrt(3))
        return assets * delta - pv2 * ndtr2(d1, d2) - pv1 * ndtr(d1), delta

    assets, delta = invert(compound, equity, equity + pv1 + pv2)
    returns = np.diff(np.log(assets))
    return len(returns) * (log_sigma + 126 * returns.var() / s**2) + np.log(assets[1:] * delta[1:]).sum()


windows = np.fromfile(sys.argv[1]).reshape(-1, 251, 5)
begin = time.perf_counter()
bounds = np.log([0.001, 2])
fits = [minimize_scalar(misfit, bounds=bounds, args=tuple(w.T.copy()), method="bounded", options={"xatol": 1e-6}) for w in windows]
print(json.dumps({"seconds": time.perf_counter() - begin, "volatilities": [np.exp(fit.x) for fit in fits]}))
