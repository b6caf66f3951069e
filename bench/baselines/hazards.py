"""Merton's jump-diffusion by SciPy's L-BFGS-B, with a vectorised likelihood, the same bounds and like starts."""
import json
import sys
import time

import numpy as np
from scipy.optimize import minimize
from scipy.special import gammaln


def misfit(x, returns):
    drift, log_variance, log_intensity, jump_mean, jump_variance = x
    intensity = np.exp(log_intensity)
    n = np.arange(int(intensity + 8 * np.sqrt(intensity) + 6))[:, None]
    variance = np.exp(log_variance) + n * jump_variance
    height = n * log_intensity - intensity - gammaln(n + 1) - np.log(2 * np.pi * variance) / 2
    terms = height - (returns - drift - n * jump_mean) ** 2 / (2 * variance)
    largest = terms.max(0)
    return -(largest + np.log(np.exp(terms - largest).sum(0))).sum()


def fit(returns):
    centre = np.median(returns)
    scale = 1.4826 * np.median(np.abs(returns - centre))
    z = (returns - centre) / scale
    outliers = z[np.abs(z) > 2.5]
    starts = [
        [0, 0, np.log((len(outliers) + 0.5) / len(z)), outliers.mean(), 1 + outliers.var()],
        [0, 0, -np.log(len(z)), z[np.abs(z).argmax()], 0.5],
        [0, np.log(0.5), np.log(0.4), z.mean() / 0.4, z.var()],
        [0, np.log(0.2), np.log(2), z.mean() / 2, z.var() / 2],
    ]
    bounds = [(None, None), 2 * np.log([0.05, 2 * z.std()]), np.log([1e-6, 20]), (None, None), (0, None)]
    best = min(minimize(misfit, start, args=(z,), method="L-BFGS-B", bounds=bounds).fun for start in starts)
    return -best - len(z) * np.log(scale)


series = np.fromfile(sys.argv[1]).reshape(int(sys.argv[2]), -1)
begin = time.perf_counter()
maxima = [fit(returns) for returns in series]
print(json.dumps({"seconds": time.perf_counter() - begin, "maxima": maxima}))
