"""SciPy's optimisers on the log-likelihood, to check the library's own maxima and limits."""

import numpy as np
from scipy import optimize

import frechetlab as fl


def regular_shapes(family, sample):
    """Beyond these the likelihood is unbounded, and neither estimates nor limits go there."""
    at_top = sample.counts[sample.lower == sample.greatest_lower()].sum()
    at_bottom = sample.counts[sample.upper == sample.least_upper()].sum()
    top = np.sum(sample.exact == sample.greatest_lower())
    bottom = np.sum(sample.exact == sample.least_upper())
    return {
        fl.GEV: (-at_top / top if top else -np.inf, 5 if bottom else np.inf),
        fl.Weibull3: (bottom / at_bottom, np.inf),
        fl.Frechet3: (0.2 if bottom else 0, np.inf),
    }.get(family, (-np.inf, np.inf))


def plan_for(kind, truth, n):
    """One plan of each kind, placed where this distribution's values are."""
    low, high = truth.ppf([0.2, 0.75])
    return {
        "complete": fl.plans.Complete(n),
        "type I": fl.plans.TypeI(n, high),
        "doubly type II": fl.plans.DoublyTypeII(n, 3, n - 4),
        "progressive": fl.plans.ProgressiveTypeII([1, 0, 0] * (n // 4)),
        "random": fl.plans.RightCensored(n, fl.Weibull3(2, 2 * (high - low), low)),
        "left": fl.plans.LeftCensored(n, low),
        "intervals": fl.plans.Inspections(2 * n, truth.ppf([0.1, 0.25, 0.45, 0.65, 0.8, 0.93])),
    }[kind]


KINDS = ["complete", "type I", "doubly type II", "progressive", "random", "left", "intervals"]


class Surface:
    """The log-likelihood in offsets from `centre`: of logarithms, or in units of `spread`."""

    def __init__(self, family, sample, centre, held):
        self.family, self.sample, self.centre, self.held = family, sample, centre, held
        self.names = [name for name in family.parameters if name not in held]
        self.shapes = regular_shapes(family, sample)
        self.spread = np.subtract(*np.quantile(sample.finite_bounds(), [0.9, 0.1]))

    def params(self, offsets):
        params = dict(self.held)
        for name, u in zip(self.names, offsets, strict=True):
            each, centre = self.family.parameters[name], self.centre[name]
            if each.upper < np.inf:
                params[name] = np.tanh(np.arctanh(centre) + u)
            elif each.lower > -np.inf:
                params[name] = each.lower + (centre - each.lower) * np.exp(u)
            else:
                params[name] = centre + np.sinh(u) * (self.spread if each.in_data_units else 1)
        return params

    def loss(self, offsets):
        with np.errstate(all="ignore"):
            params = self.params(offsets)
            (low, high), shape = self.shapes, params["shape"] if "shape" in self.names else None
            value = fl.log_likelihood(self.family.unchecked(params), self.sample)
        allowed = np.isfinite(value) & (True if shape is None else (shape > low) & (shape < high))
        return np.where(allowed, np.fmin(-value, 1e9), 1e9)

    def simplex(self, start):
        corners = start + 0.2 * np.vstack([np.zeros(len(start)), np.eye(len(start))])
        options = {"initial_simplex": corners, "xatol": 1e-6, "fatol": 1e-8, "maxfev": 1500}
        return optimize.minimize(self.loss, start, method="Nelder-Mead", options=options)

    def highest(self, width=4.0):
        """By differential evolution over a box."""
        if not self.names:
            return -float(self.loss([]))
        found = optimize.differential_evolution(
            self.loss,
            [(-width, width)] * len(self.names),
            maxiter=60,
            tol=1e-6,
            polish=False,
            vectorized=True,
            updating="deferred",
            seed=1,
        )
        return -found.fun

    def peak(self):
        """The height of a clear, smooth local maximum near the centre; None if none is found."""
        found = self.simplex(np.zeros(len(self.names)))
        steps = 1e-3 * np.eye(len(self.names))
        corners = [(i, j) for i in (1, -1) for j in (1, -1)]
        hessian = [
            [sum(i * j * self.loss(found.x + i * d + j * e) for i, j in corners) for d in steps]
            for e in steps
        ]
        curvatures = np.linalg.eigvalsh(np.divide(hessian, 4e-6))
        slopes = [(self.loss(found.x + d) - self.loss(found.x - d)) / 2e-3 for d in steps]
        clear = found.success and curvatures[0] > 1e-2 and np.abs(slopes).max() < 1e-2
        return -found.fun if clear and np.abs(found.x).max() < 8 else None


def excess_at_limits(fit, level=0.95):
    """For each limit that is not a range's end, how far above the cut SciPy gets there."""
    from scipy.stats import chi2

    cut, excess = fit.loglik - chi2.ppf(level, 1) / 2, {}
    for name, limits in fit.interval("profile", level).items():
        for side, limit in enumerate(limits):
            if fit.coordinates[name].holds(limit):
                surface = Surface(fit.family, fit.sample, fit.params, fit.fixed | {name: limit})
                excess[name, side] = surface.highest() - cut
    return excess
