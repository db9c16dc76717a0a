"""A bank's capital and its interval as a careful quant would write them in numpy and scipy.

Each cell has its own losses below a threshold, a GPD above it, and Poisson counts. The GPD is fitted by its profile likelihood,
a search in one dimension, not by scipy.stats.genpareto.fit. A replicate redraws only the tail and the count, on a coarse lattice.
"""
import numpy as np
from scipy import fft
from scipy.optimize import minimize_scalar

import timing

YEARS, TAIL, REPLICATES = 10, 1e-3, 200


def fit_gpd(excesses):
    largest = excesses.max()
    unit = excesses / largest

    def profile(stretch):
        theta = np.expm1(stretch) or 1e-12
        shape = np.log1p(theta * unit).mean()
        return np.log(shape / theta) + shape if shape > -1 else 1e3 - stretch

    theta = np.expm1(minimize_scalar(profile, bounds=(-8, 25), method="bounded", options={"xatol": 1e-5}).x)
    shape = np.log1p(theta * unit).mean()
    return shape, largest * shape / theta


class Cell:
    def __init__(self, ascending):
        self.count = len(ascending)
        self.exceedances = max(20, self.count // 10)
        self.body = ascending[:-self.exceedances]
        self.sums = np.concatenate([[0], np.cumsum(self.body)])
        self.threshold = self.body[-1]
        self.shape, self.scale = fit_gpd(ascending[-self.exceedances:] - self.threshold)

    def limited_mean(self, x, shape, scale):
        below = np.searchsorted(self.body, x)
        base = np.maximum(1 + shape * np.maximum(x - self.threshold, 0) / scale, 1e-300)
        tail = self.exceedances * scale * (1 - base ** (1 - 1 / shape)) / (1 - shape)
        return (self.sums[below] + np.minimum(x, self.threshold) * (self.count - below) + tail) / self.count

    def on_lattice(self, span, n, rate, shape, scale):
        step = span / n
        survival = np.diff(self.limited_mean(step * np.arange(n + 1), shape, scale)) / step
        tilt = np.exp(-20 / n * np.arange(n))
        w = -np.expm1(-20 / n - 2j * np.pi / n * np.arange(n // 2 + 1))
        total = fft.irfft(-np.expm1(-rate * w * fft.rfft(tilt * survival)) / w) / tilt
        k = np.argmax(total <= TAIL)
        return step * (k - 0.5 + (total[k - 1] - TAIL) / (total[k - 1] - total[k]))

    def value_at_risk(self, rate, shape, scale, tolerance, n):
        largest = self.threshold + scale * ((rate * self.exceedances / self.count / TAIL) ** shape - 1) / shape
        span = 3 * (largest + rate * self.limited_mean(np.array([largest]), shape, scale)[0])
        coarse = np.inf
        while abs((fine := self.on_lattice(span, n, rate, shape, scale)) - coarse) > tolerance * fine and n < 1 << 22:
            n, coarse = 2 * n, fine
        return fine

    def replicate(self, random):
        excesses = self.scale * (random.random(self.exceedances) ** -self.shape - 1) / self.shape
        return self.value_at_risk(random.poisson(self.count) / YEARS, *fit_gpd(excesses), 3e-3, 256)


def bank(*losses):
    cells = [Cell(ascending) for ascending in losses]
    capital = sum(cell.value_at_risk(cell.count / YEARS, cell.shape, cell.scale, 1e-5, 4096) for cell in cells)
    random = np.random.Generator(np.random.SFC64(1))
    lower, upper = np.quantile([sum(cell.replicate(random) for cell in cells) for _ in range(REPLICATES)], [0.05, 0.95])
    assert lower < upper
    return capital


timing.run({"bank": bank})
