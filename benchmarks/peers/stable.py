"""scipy's stable law, by its default and most accurate method, on whole arrays. The law is (alpha, beta, scale, location) in S0."""
import numpy as np
from scipy.stats import levy_stable

from timing import run

levy_stable.parameterization = "S0"


def density(law, x):
    return levy_stable.pdf(x, law[0], law[1], scale=law[2], loc=law[3])


def quartiles(law, count):
    draws = levy_stable.rvs(law[0], law[1], scale=law[2], loc=law[3], size=int(count[0]), random_state=np.random.default_rng(1))
    return np.quantile(draws[:20000], [0.25, 0.5, 0.75], method="higher")


run({"density": density, "quartiles": quartiles})
