"""Rank correlation and copula draws with scipy."""
import numpy as np
from scipy import special, stats

from timing import run


def draw(shape):
    rows, dimension, rho, degrees = int(shape[0]), int(shape[1]), shape[2], shape[3]
    generator = np.random.default_rng(1)
    factor = np.linalg.cholesky(np.full((dimension, dimension), rho) + (1 - rho) * np.eye(dimension))
    scores = generator.standard_normal((rows, dimension)) @ factor.T
    if degrees == 0:
        return special.ndtr(scores).mean()
    return special.stdtr(degrees, scores / np.sqrt(generator.chisquare(degrees, (rows, 1)) / degrees)).mean()


run({"kendall": lambda x, y: stats.kendalltau(x, y)[0], "draw": draw})
