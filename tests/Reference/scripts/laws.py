"""Writes the mpmath tables of log densities and log tails: python3 laws.py stable > ../stable-logs.csv, and likewise gamma.

Further arguments FROM and TO select a range of the rows.
"""
import math
import random
import sys

from mpmath import mp, mpf
from mpmath.calculus.quadrature import GaussLegendre


def zolotarev(alpha, beta, x):
    """Nolan's textbook integrals for the standard S0 law, made safe only by working precision."""
    if alpha == 1:
        mirrored = beta < 0
        beta, x = (-beta, -x) if mirrored else (beta, x)
        start, factor = mp.pi / 2, 1 / (2 * beta)

        def height(t):
            p = mp.pi / 2 + beta * t
            return mp.log(2 * p / (mp.pi * mp.cos(t))) + (p * mp.tan(t) - mp.pi * x / 2) / beta
    else:
        offset = beta * mp.tan(mp.pi * alpha / 2)
        mirrored = x + offset < 0
        offset, y = (-offset, -x - offset) if mirrored else (offset, x + offset)
        start, factor = mp.atan(offset) / alpha, alpha / (mp.pi * abs(alpha - 1) * y)
        constant = (mp.log(mp.cos(alpha * start)) + alpha * mp.log(y)) / (alpha - 1)

        def height(t):
            cos = mp.cos(t)
            return (constant + alpha / (alpha - 1) * mp.log(cos / mp.sin(alpha * (start + t)))
                    + mp.log(mp.cos(alpha * start + (alpha - 1) * t) / cos))

    arc, sign, reach = mp.pi / 2 + start, 1 if alpha <= 1 else -1, 95
    if arc < 1e-60:
        return None

    def g(s):
        return mp.exp(min(height(arc / (1 + mp.exp(-sign * s)) - start), 5000))

    def crossing(level):
        low, high = mpf(-reach), mpf(reach)
        while high - low > 1e-24:
            middle = (low + high) / 2
            low, high = (middle, high) if g(middle) < level else (low, middle)
        return low

    floor = g(mpf(-reach))
    if floor > 1e14:
        return None
    cuts = [crossing(floor + level) for level in (1e-18, 1e-12, 1e-7, 1e-3, 0.1, 1, 4, 15, 50, 200)]
    cuts = sorted(set(cuts + [mpf(s) for s in range(-reach, reach + 1, 5)] + [mpf(-2), mpf(2)]))

    def panel(a, b):
        sums = mp.zeros(3, 1)
        for node, weight in RULE:
            s = (a + b) / 2 + (b - a) / 2 * node
            value, length = g(s), weight * (b - a) / 2 * arc / (2 + 2 * mp.cosh(s))
            decay = mp.exp(floor - value) if value - floor < 1e4 else 0
            sums += mp.matrix([value * decay, decay, 1 - decay * mp.exp(-floor)]) * length
        return sums

    def refine(a, b, whole, scale):
        if all(whole[i] < 1e-19 * scale[i] for i in range(3)):
            return whole
        left, right = panel(a, (a + b) / 2), panel((a + b) / 2, b)
        if all(abs(left[i] + right[i] - whole[i]) < 1e-15 * scale[i] for i in range(3)):
            return left + right
        return refine(a, (a + b) / 2, left, scale) + refine((a + b) / 2, b, right, scale)

    pieces = [(a, b, panel(a, b)) for a, b in zip(cuts, cuts[1:])]
    scale = sum((piece[2] for piece in pieces), mp.zeros(3, 1))
    peak, decay, rest = sum((refine(*piece, scale) for piece in pieces), mp.zeros(3, 1))
    decay *= mp.exp(-floor)
    gap = mp.pi - arc if mp.pi - arc > 1e-60 else 0
    tails = [gap + decay, rest] if alpha <= 1 else [gap + rest, decay]
    return [mp.log(factor * peak) - floor] + [mp.log(tail / mp.pi) for tail in (tails[::-1] if mirrored else tails)]


def stable_points():
    draw = random.Random(1)
    power = lambda low, high: float("%.3g" % 10 ** draw.uniform(low, high))
    either = lambda: draw.choice((-1, 1))
    for alpha in (0.2, 0.6, 0.9, 0.9999, 1, 1 + 1e-9, 1.05, 1.5, 1.95):
        pole = -math.tan(math.pi * alpha / 2)
        for depth in (0.5, 0.1, 0.01, 1e-3) if alpha < 0.95 else (-5, -7.5, -9, -20) if alpha < 1.1 else (-25, -70, -400, -1e4):
            yield alpha, 1, float("%.12g" % (pole * (1 - depth))) if alpha < 0.95 else depth
    yield 1, 1e-5, -2.7e6
    for _ in range(240):
        alpha = draw.choice((round(draw.uniform(0.1, 2), 3), 1 + either() * power(-15, -1), 1 + either() * power(-3, -1), 1,
                             2 - power(-15, -1), power(-2, -0.5)))
        beta = draw.choice((round(draw.uniform(-1, 1), 3), either(), either() * (1 - power(-15, -1)), either() * power(-12, -1)))
        yield alpha, beta, either() * draw.choice((power(-6, 0), power(0, 1.5), power(0, 3), power(2, 12)))


def gamma(shape, x):
    """Integrates the smaller tail outward from x, in the variable ln(t/x)."""
    kernel = shape * mp.log(x) - x - mp.loggamma(shape)
    if shape < 1e4:
        lower, upper = mp.gammainc(shape, 0, x, regularized=True), mp.gammainc(shape, x, mp.inf, regularized=True)
        return [kernel - mp.log(x), mp.log(lower), mp.log(upper)]
    step = (1 if x > shape else -1) / (abs(x - shape) + mp.sqrt(shape))
    small = kernel + mp.log(abs(step) * mp.quad(lambda v: mp.exp(shape * step * v - x * mp.expm1(step * v)), [0, 2, 8, 30, 200]))
    tails = [small, mp.log1p(-mp.exp(small))]
    return [kernel - mp.log(x)] + (tails[::-1] if x > shape else tails)


def gamma_points():
    for shape in (1e-30, 1e-9, 1e-3, 0.15, 0.2, 0.44, 0.999, 1, 2.5, 14.9, 15, 29.9, 30, 171.5, 2000, 15557.5, 1e6, 1e10, 1e15):
        near = [shape + z * math.sqrt(shape) for z in (-30, -5, -1, 0, 0.3, 5, 30, 400)]
        ratios = [shape * ratio for ratio in (0.1, 0.59, 0.61, 1.39, 1.41, 10)]
        yield from ((shape, x) for x in sorted({1e-200, 1e-5, 1.49, 1.5, 600, *near, *ratios}) if x > 0)


mp.dps = 100
RULE = GaussLegendre(mp).calc_nodes(3, 120)
header, points, logs = {"stable": ("alpha,beta", stable_points, zolotarev), "gamma": ("shape", gamma_points, gamma)}[sys.argv[1]]
first, last = map(int, sys.argv[2:] or (0, 10 ** 6))
if first == 0:
    print(header + ",x,ln_pdf,ln_cdf,ln_sf")
for point in list(points())[first:last]:
    if values := logs(*map(mpf, point)):
        print(*point, *(repr(float(value)) for value in values), sep=",", flush=True)
