"""The 99.9% quantile of Poisson(100) x lognormal(0, 2) in numpy: by the same tilted FFT as OpRisk, and by simulation."""
import numpy as np
from scipy import fft
from scipy.special import ndtr, ndtri

import timing

RATE, SIGMA, TAIL = 100.0, 2.0, 1e-3


def limited_mean(x):
    z = np.log(x) / SIGMA
    return np.exp(SIGMA**2 / 2) * ndtr(z - SIGMA) + x * ndtr(-z)


def on_lattice(span, n):
    step = span / n
    survival = np.diff(limited_mean(step * np.arange(1, n + 1)), prepend=0) / step
    tilt = np.exp(-20 / n * np.arange(n))
    w = -np.expm1(-20 / n - 2j * np.pi / n * np.arange(n // 2 + 1))
    total = fft.irfft(-np.expm1(-RATE * w * fft.rfft(tilt * survival)) / w) / tilt
    k = np.argmax(total <= TAIL)
    return step * (k - 0.5 + (total[k - 1] - TAIL) / (total[k - 1] - total[k]))


def by_fft():
    largest = np.exp(-SIGMA * ndtri(TAIL / RATE))
    span = 2 * on_lattice(4 * (largest + RATE * limited_mean(largest)), 512)
    n, coarse = 4096, np.inf
    while abs((fine := on_lattice(span, n)) - coarse) > 1e-5 * fine:
        n, coarse = 2 * n, fine
    return fine + (fine - coarse) / 3


def by_simulation(years):
    # The quickest generator, blocks that stay in the cache, and one vectorised exponential for each.
    random = np.random.Generator(np.random.SFC64(1))
    totals = []
    for _ in range(int(years[0]) // 500):
        counts = random.poisson(RATE, 500)
        losses = random.standard_normal(counts.sum())
        losses *= SIGMA
        totals.append(np.add.reduceat(np.exp(losses, out=losses), np.cumsum(counts) - counts))
    return np.quantile(np.concatenate(totals), 0.99)


timing.run({"fft": by_fft, "simulation": by_simulation})
