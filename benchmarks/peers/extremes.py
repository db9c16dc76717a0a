"""Extreme-value fits by scipy, and the double bootstrap in vectorised numpy."""
import numpy as np

from timing import run


def gpd(losses, threshold):
    from scipy.stats import genpareto
    excesses = losses[losses > threshold[0]] - threshold[0]
    return -genpareto.nnlf(genpareto.fit(excesses, floc=0), excesses)


def gev(maxima):
    from scipy.stats import genextreme
    return -genextreme.nnlf(genextreme.fit(maxima), maxima)


def best_k(logs, size, replicates, rng):
    """The data are sorted once, so a resample sorts only 32-bit indices. Batches of four keep the arrays in cache."""
    last = 4 * size // 5
    inverse = 1 / np.arange(1, last + 1)
    total = np.zeros(last)
    for start in range(0, replicates, 4):
        indices = rng.integers(len(logs), size=(min(4, replicates - start), size), dtype=np.int32)
        indices.sort(axis=1)
        x = logs.take(indices[:, :last + 1])
        top, floor = x[:, :-1], x[:, 1:]
        mean = top.cumsum(axis=1) * inverse
        # M2 - 2 M1^2 is the variance of the top values less M1^2.
        contrast = (top * top).cumsum(axis=1) * inverse - mean * mean - (mean - floor) ** 2
        total += np.einsum("ij,ij->j", contrast, contrast)
    first = max(2, size // 50 + 1)
    return first + int(total[first - 1:].argmin())


def double_bootstrap(losses):
    logs = np.log(np.sort(losses[losses > 0])[::-1])
    rng = np.random.default_rng(1)
    n1 = int(len(logs) ** 0.9)
    n2 = n1 * n1 // len(logs)
    k1 = best_k(logs, n1, 500, rng)
    k2 = np.clip(best_k(logs, n2, 500, rng), k1 * n2 / n1, k1)
    share = np.log(k1) / np.log(n1)
    k = int(k1 * k1 / k2 * (share / (2 - share)) ** (2 - 2 * share) + 0.5)
    return logs[:k].mean() - logs[k]


run({"gpd": gpd, "gev": gev, "double-bootstrap": double_bootstrap})
