"""Prints the evidence, weights and heaviness that TailLikelihoodTests expects, by a dense grid over scipy's distributions.

The losses are 100·(1 + 3·(((i + 0.5)/n)^-0.6 - 1)) for i < n, recorded from 100. The prior is flat in (ln m, ln g), times
the prior for the bend. Each family runs over its own textbook parameter, so neither grid nor Jacobian is OpRisk's.
"""
import numpy as np
from scipy import special, stats


def bins(n):
    losses = 100 * (1 + 3 * (((np.arange(n) + 0.5) / n) ** -0.6 - 1))
    ranks = [r for r in (192, 136, 96, 68, 48, 34, 24, 17, 12, 8, 6, 4, 3, 2, 1) if r <= n]
    edges = np.array([100] + [losses[r - 1] for r in ranks] + [losses[0] * 1.01])
    above = np.array([n] + [np.clip(0.5 + (losses / e - 1) / 0.02, 0, 1).sum() for e in edges[1:-1]] + [0])
    return np.log(edges / 100), above


def lognormal(cut, m):
    quantile = lambda h: -special.ndtri_exp(stats.norm.logsf(cut) - h) - cut
    sigma = m / quantile(np.log(2))
    return lambda y: stats.norm.logsf(cut + y / sigma) - stats.norm.logsf(cut), lambda h: sigma * quantile(h)


def weibull(shape_times_m, m):
    shape, start = shape_times_m / m, np.log(2) / np.expm1(shape_times_m)
    return lambda y: start - start * np.exp(shape * y), lambda h: np.log1p(h / start) / shape


def gpd(xi, m):
    scale = np.expm1(m) / stats.genpareto.isf(0.5, xi)
    return (lambda y: stats.genpareto.logsf(np.expm1(y) / scale, xi),
            lambda h: np.log1p(scale * stats.genpareto.isf(np.exp(-h), xi)))


FAMILIES = {
    "LogNormal": (lognormal, np.sinh(np.linspace(np.arcsinh(-4), 6, 900))),
    "Weibull": (weibull, np.geomspace(1e-5, 7.37, 900)),
    "Gpd": (gpd, np.linspace(1e-4, 3, 900)),
}


def default_prior(log_g):
    """The density of ln g in a bank of one cell, with g kept between 0.005 and 5."""
    def cell(centre, spread):
        shape = 1 / (3 * spread) ** 2
        law = stats.gengamma(shape, 3, scale=centre * shape ** (-1 / 3))
        return law.pdf(g) * g / (law.cdf(5) - law.cdf(0.005))

    g = np.geomspace(0.005, 5, 2000)
    density = 0
    for shift in np.linspace(-12, 12, 241):
        centre = 0.7 * np.exp(0.12 * shift)
        usual = np.mean([cell(centre, 0.3 * ratio) for ratio in (1 / 2.2, 1, 2.2)], axis=0)
        density = density + stats.t.pdf(shift, 3) * (0.95 * usual + 0.05 * cell(0.4 * centre, 0.8))
    return np.interp(log_g, np.log(g), density)


for n in (10, 40, 200):
    ends, above = bins(n)
    posterior = {}
    for name, (family, shapes) in FAMILIES.items():
        log_m = np.linspace(-2, 2, 400)[:, None]
        log_survival, quantile = family(shapes[None, :], np.exp(log_m))
        log_g = np.log((quantile(np.log(100 * n)) - quantile(np.log(n))) / np.log(100))
        total = 0
        for i in range(1, len(ends)):
            stopped, passed = above[i - 1] - above[i], above[i]
            step = log_survival(ends[i]) - log_survival(ends[i - 1])
            best = special.xlogy(stopped, stopped / above[i - 1]) + special.xlogy(passed, passed / above[i - 1])
            total = total + (stopped * np.log(-np.expm1(step)) + passed * step - best) / (1 + stopped / 250)
        bend = log_g - log_m + np.log(np.log(2))
        total += 1.6 / (1 + (bend / 0.2) ** 2) - (np.maximum(bend, 0) / 0.3) ** 2 / 2
        mass = np.exp(total) * np.abs(np.gradient(log_g, axis=1)) * (log_m[1] - log_m[0])
        print(f"[InlineData({n}, TailFamily.{name}, {np.log(mass.sum()):.4f}, {(mass * log_g).sum() / mass.sum():.4f})]")
        if n == 10:
            compared = log_g + (0 if name == "Gpd" else 0.05 * np.log(n / 150))
            cautious = mass * default_prior(compared) * 100 ** (0.15 * np.exp(compared))
            posterior[name] = cautious.sum(), (cautious * np.exp(log_g)).sum() / cautious.sum()

    # Ten losses have one threshold, so these three are all the candidates.
    for name, (weight, heaviness) in posterior.items():
        share = weight / sum(each for each, _ in posterior.values())
        print(f"[InlineData(TailFamily.{name}, {share:.4f}, {heaviness:.4f})]")
