"""Every family, with a CDF written for mpmath straight from its definition.

To put a new family through the shared tests, add it here.
"""

from collections.abc import Callable
from dataclasses import dataclass

import mpmath as mp
import numpy as np
from hypothesis import strategies as st

import frechetlab as fl


class LogLogistic(fl.Distribution):
    """Written as a reader would, to exercise everything that the base derives."""

    shape = fl.Parameter()
    scale = fl.Parameter()

    def _logcdf(self, x):
        return -np.logaddexp(0, -self.shape * np.log(x / self.scale))

    def _logpdf(self, x):
        w = self.shape * np.log(x / self.scale)
        return np.log(self.shape / x) + w - 2 * np.logaddexp(0, w)

    @classmethod
    def guess(cls, x):
        return {"shape": 1.0, "scale": np.median(x)}


def log_uniform(low, high):
    return st.floats(np.log(low), np.log(high)).map(np.exp)


@dataclass(frozen=True)
class Case:
    family: type
    cdf: Callable
    examples: list[dict]
    strategies: dict
    rescale: Callable = lambda params, c: params | {"scale": params["scale"] * c}

    def __str__(self):
        return self.family.__name__

    def draw(self, data):
        return self.family(**{name: data.draw(each) for name, each in self.strategies.items()})


SHAPE_SCALE = {"shape": log_uniform(0.2, 30), "scale": log_uniform(1e-9, 1e9)}
SHAPES_AND_SCALES = [
    {"shape": 3.0, "scale": 1.0},
    {"shape": 0.4, "scale": 2e-9},
    {"shape": 25.0, "scale": 3e9},
]


def frechet(x, shape, scale):
    return mp.exp(-((x / scale) ** -shape))


def bent(x, rate):
    return x * -mp.expm1(-rate * x)


def gev(x, location, scale, shape):
    t = (x - location) / scale
    return mp.exp(-((1 + shape * t) ** (-1 / shape) if shape else mp.exp(-t)))


def transmuted(x, shape, scale, power, weight):
    tail = (1 - frechet(x, shape, scale)) ** power
    return (1 - tail) * (1 + weight * tail)


def in_units(**powers):
    return lambda params, c: params | {name: params[name] * c**p for name, p in powers.items()}


def extended(family, cdf, **extras):
    """Each extra parameter has three example values, and is drawn from between them."""
    examples = [
        base | {k: v[i] for k, v in extras.items()} for i, base in enumerate(SHAPES_AND_SCALES)
    ]
    ranges = {name: st.floats(min(values), max(values)) for name, values in extras.items()}
    return Case(family, cdf, examples, SHAPE_SCALE | {"shape": log_uniform(0.5, 30)} | ranges)


MODERATE = log_uniform(0.3, 5)
LOCATION_SCALE = {"location": st.floats(-9, 9), "scale": MODERATE}

CASES = [
    Case(
        fl.Exponential,
        lambda x, rate: 1 - mp.exp(-rate * x),
        [{"rate": 2.0}, {"rate": 1e-9}],
        {"rate": log_uniform(1e-9, 1e9)},
        in_units(rate=-1),
    ),
    Case(
        fl.LogNormal,
        lambda x, shape, scale: mp.ncdf(mp.log(x / scale) / shape),
        [{"shape": 0.7, "scale": 2.0}, {"shape": 3.0, "scale": 1e9}],
        SHAPE_SCALE | {"shape": MODERATE},
    ),
    Case(
        fl.Gumbel,
        lambda x, location, scale: gev(x, location, scale, 0),
        [{"location": 1.0, "scale": 2.0}, {"location": -1e9, "scale": 1e8}],
        LOCATION_SCALE,
        in_units(location=1, scale=1),
    ),
    Case(
        fl.GEV,
        gev,
        [
            {"location": 1.0, "scale": 2.0, "shape": shape}
            for shape in (0.2, -0.05, 0.0, 1e-12, -0.7)
        ],
        LOCATION_SCALE | {"shape": st.floats(-0.9, 2)},
        in_units(location=1, scale=1),
    ),
    Case(
        fl.ComposedFrechetExponential,
        lambda x, a, b, rate: mp.exp(-b * bent(x, rate) ** -a),
        [
            {"a": 2.5, "b": 1.4, "rate": 1.0},
            {"a": 10.0, "b": 10.0, "rate": 10.0},
            {"a": 0.5, "b": 3.0, "rate": 1e-9},
        ],
        {"a": MODERATE, "b": MODERATE, "rate": log_uniform(1e-9, 1e9)},
        lambda params, c: (
            params | {"b": params["b"] * c ** params["a"], "rate": params["rate"] / c}
        ),
    ),
    Case(
        fl.ComposedWeibullExponential,
        lambda x, shape, scale, rate: 1 - mp.exp(-((bent(x, rate) / scale) ** shape)),
        [{"shape": 0.9, "scale": 2.0, "rate": 1.0}, {"shape": 4.0, "scale": 1e9, "rate": 1e-12}],
        {"shape": MODERATE, "scale": MODERATE, "rate": log_uniform(1e-9, 1e9)},
        in_units(scale=1, rate=-1),
    ),
    Case(
        fl.ComposedExponentialExponential,
        lambda x, rate, inner_rate: 1 - mp.exp(-rate * bent(x, inner_rate)),
        [{"rate": 1.5, "inner_rate": 3.2}, {"rate": 1e9, "inner_rate": 1.0}],
        {"rate": MODERATE, "inner_rate": log_uniform(1e-9, 1e9)},
        in_units(rate=-1, inner_rate=-1),
    ),
    Case(
        fl.compose(LogLogistic, fl.Exponential),
        lambda x, shape, scale, rate: 1 / (1 + (bent(x, rate) / scale) ** -shape),
        [{"shape": 3.0, "scale": 1.0, "rate": 1.0}, {"shape": 1.0, "scale": 1e-9, "rate": 1e9}],
        {"shape": MODERATE, "scale": MODERATE, "rate": MODERATE},
        in_units(scale=1, rate=-1),
    ),
    extended(
        fl.ExponentiatedFrechet,
        lambda x, shape, scale, power: 1 - (-mp.expm1(-((x / scale) ** -shape))) ** power,
        power=(1.5, 30.0, 0.2),
    ),
    extended(
        fl.ExponentiatedGeneralisedFrechet,
        lambda x, shape, scale, power, outer_power: (
            (1 - (1 - frechet(x, shape, scale)) ** power) ** outer_power
        ),
        power=(1.5, 30.0, 0.7),
        outer_power=(0.6, 3.0, 20.0),
    ),
    extended(
        fl.TransmutedExponentiatedFrechet,
        transmuted,
        power=(1.5, 30.0, 0.7),
        weight=(-0.8, 0.999, -0.999),
    ),
    extended(
        fl.ToppLeoneFrechet,
        lambda x, shape, scale, power: (1 - (1 - frechet(x, shape, scale)) ** 2) ** power,
        power=(0.6, 16.0, 1.0),
    ),
    extended(
        fl.AlphaPowerFrechet,
        lambda x, shape, scale, base: (
            frechet(x, shape, scale) * base ** (frechet(x, shape, scale) - 1)
        ),
        base=(0.5, 0.368, 50.0),
    ),
    Case(
        fl.Frechet,
        frechet,
        SHAPES_AND_SCALES,
        SHAPE_SCALE,
    ),
    Case(
        fl.Weibull,
        lambda x, shape, scale: 1 - mp.exp(-((x / scale) ** shape)),
        SHAPES_AND_SCALES,
        SHAPE_SCALE,
    ),
    Case(
        fl.Frechet3,
        lambda x, shape, scale, location: mp.exp(-(((x - location) / scale) ** -shape)),
        [
            {"shape": 1.4, "scale": 2.0, "location": 3.0},
            {"shape": 0.4, "scale": 1e9, "location": 0.0},
            {"shape": 6.0, "scale": 300.0, "location": -170.0},
        ],
        {
            "shape": log_uniform(0.4, 30),
            "scale": log_uniform(0.1, 10),
            "location": st.floats(-9, 9),
        },
        in_units(location=1, scale=1),
    ),
    Case(
        fl.Weibull3,
        lambda x, shape, scale, location: 1 - mp.exp(-(((x - location) / scale) ** shape)),
        [
            {"shape": 2.2, "scale": 2.0, "location": 3.0},
            {"shape": 0.4, "scale": 1e9, "location": 0.0},
            {"shape": 6.0, "scale": 300.0, "location": -170.0},
        ],
        {"shape": log_uniform(1, 30), "scale": log_uniform(0.1, 10), "location": st.floats(-9, 9)},
        in_units(location=1, scale=1),
    ),
    Case(
        fl.LogLogistic,
        lambda x, shape, scale: 1 / (1 + (x / scale) ** -shape),
        SHAPES_AND_SCALES,
        SHAPE_SCALE,
    ),
    Case(
        LogLogistic,
        lambda x, shape, scale: 1 / (1 + (x / scale) ** -shape),
        SHAPES_AND_SCALES,
        SHAPE_SCALE,
    ),
]
