"""The ECF and the default stable ECF fit, in numpy and scipy."""
import functools

import numpy as np
from scipy.linalg import cholesky, solve_triangular
from scipy.optimize import least_squares

import timing


def ecf(x, points):
    """One point at a time, in real arithmetic: the phases stay in the cache, which beats an outer product."""
    return np.array([complex(np.cos(phase).mean(), np.sin(phase).mean()) for phase in (t * x for t in points)])


def uniform(x, grid):
    return ecf(x, grid[0] * np.arange(1, grid[1] + 1)).view(float)


def plain(x, grid):
    """The definition, as it is usually typed."""
    return np.exp(1j * np.outer(grid[0] * np.arange(1, grid[1] + 1), x)).mean(axis=1).view(float)


def skew(alpha, u):
    return -u * np.expm1((alpha - 1) * np.log(u)) / np.tan(np.pi * (alpha - 1) / 2)


def stable(parameters, t):
    alpha, beta, scale, location = parameters
    u = np.maximum(scale * np.abs(t), 1e-300)
    return np.exp(-u**alpha + 1j * (location * t + beta * np.sign(t) * skew(alpha, u)))


def covariance(parameters, t):
    phi, total, gap = (stable(parameters, at) for at in (t, t[:, None] + t, t[:, None] - t))
    mixed = (total.imag - gap.imag) / 2 - np.outer(phi.real, phi.imag)
    return np.block([[(gap.real + total.real) / 2 - np.outer(phi.real, phi.real), mixed],
                     [mixed.T, (gap.real - total.real) / 2 - np.outer(phi.imag, phi.imag)]])


def stack(z):
    return np.concatenate([z.real, z.imag])


def fit(x):
    """The estimate alone: it skips the standard errors and the tail check that OpRisk's time includes."""
    ordered = np.sort(x)
    low, median, high = np.quantile(ordered, [0.25, 0.5, 0.75])
    ties = np.diff(np.flatnonzero(np.r_[True, ordered[1:] != ordered[:-1], True])).max() / len(x)
    z = (ordered - median) / (high - low)  # sorted phases make numpy's sine and cosine faster

    @functools.cache
    def modulus(rung):
        return abs(ecf(z, [2 ** (rung / 2) / 16])[0])

    def crossing(level):
        rung = 0
        while modulus(rung) <= level:
            rung -= 2
        while modulus(rung + 1) > level:
            rung += 1
        return 2 ** ((rung + (modulus(rung) - level) / (modulus(rung) - modulus(rung + 1))) / 2) / 16

    t = np.array([crossing(0.8), crossing(0.4)])
    paths = np.array([ecf(z, end * np.arange(1, 5) / 4) for end in t])
    y, phase = np.log(-np.log(np.abs(paths[:, -1]))), np.unwrap(np.angle(paths))[:, -1]
    alpha = np.clip((y[0] - y[1]) / np.log(t[0] / t[1]), 0.1, 2)
    scale = np.exp(y[1] / alpha) / t[1]
    w = skew(alpha, scale * t)
    beta = np.clip(np.diff(phase / t)[0] / np.diff(w / t)[0], -1, 1)
    start = [alpha, beta, scale, (phase[1] - beta * w[1]) / t[1]]

    grid = crossing(min(0.5, max(0.1, 2 / np.sqrt(len(x)), 2 * ties))) * (np.arange(1, 21) / 20) ** 2
    observed = ecf(z, grid)

    def solve(whitener, guess):
        return least_squares(lambda p: whitener @ stack(stable(p, grid) - observed), guess, method="dogbox",
                             bounds=([0.1, -1, 1e-9, -np.inf], [2, 1, np.inf, np.inf]), ftol=1e-12, xtol=1e-10, gtol=1e-12).x

    first = solve(np.eye(40), start)
    omega = covariance(first, grid)
    factor = cholesky(omega + 0.1 * np.diag(omega).mean() * np.eye(40), lower=True)
    alpha, beta, scale, location = solve(solve_triangular(factor, np.eye(40), lower=True), first)
    return alpha, beta, scale * (high - low), median + location * (high - low)


timing.run({"uniform": uniform, "plain": plain, "fit": fit})
