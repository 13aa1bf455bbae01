"""The log-likelihood of w = Σ coefficient·feature under a standard law, with exact derivatives.

The features are y and −1, for the slope and the intercept. Nothing here depends on there being
only two. Each row adds a concave function of w:

    exact          log f(w) + log slope
    one bound      log S(w) or log F(w)
    two bounds     log |S(w₁) − S(w₂)|
"""

from typing import Any, NamedTuple

import numpy as np

from frechetlab.arrays import Array
from frechetlab.data.rows import RowsByKind
from frechetlab.distributions.laws import Law
from frechetlab.distributions.structure import Anchor, Structure

# Closer than this, two tail probabilities differ by less exactly than density × width.
_NARROW = 1e-5
_OUTSIDE = 1e6  # a w at which any law's tail is 0 or 1


class Columns(NamedTuple):
    """Every bound, side by side. `kinds` slices out exact, above, below, and the two ends."""

    x: Array
    counts: Array
    kinds: tuple[slice, ...]

    @classmethod
    def of(cls, rows: RowsByKind) -> "Columns":
        exact, left, right, interval = rows
        x = [exact.lower, right.lower, left.upper, interval.lower, interval.upper]
        counts = [exact.counts, right.counts, left.counts, interval.counts, interval.counts]
        kinds, start = [], 0
        for part in x:
            kinds.append(slice(start, start := start + part.shape[-1]))
        return cls(np.concatenate(x, -1), np.concatenate(counts, -1, dtype=float), tuple(kinds))

    def take(self, which: Any) -> "Columns":
        return Columns(self.x[which], self.counts[which], self.kinds)

    def bounds(self) -> Array:
        """With NaN for padding."""
        return np.where(self.counts > 0, self.x, np.nan)


class Terms(NamedTuple):
    """`features` is (feature, replicate, column). `widths` is their rise across each interval."""

    law: Law
    kinds: tuple[slice, ...]
    features: Array
    weighted: Array
    counts: Array
    n_exact: Array
    widths: Array | None
    outside: Array | None

    @classmethod
    def of(
        cls, structure: Structure, columns: Columns, t: Any, anchor: Anchor, bending: bool = False
    ) -> tuple["Terms", Array]:
        """Also Σ log dy/dx. With `bending`, the derivatives in t of that and of y are added."""
        (x, counts, kinds), anchor = columns, anchor.take(np.s_[:, None])
        t, (exact, *_, lower, upper) = None if t is None else t[:, None], kinds
        y = structure.axis(x, t, anchor)
        rows, stretch = [y, -np.ones(y.shape)], [structure.log_stretch(x, y, t, anchor)]
        if bending:
            y1, y2, *of_stretch = structure.bending(x, y, t, anchor)
            rows, stretch = [*rows, y1, y2], [*stretch, *of_stretch]
        features, stretches, widths, outside = np.array(rows), np.array(stretch), None, None
        if np.count_nonzero(used := np.isfinite(y) & (counts > 0)) < used.size:
            np.copyto(features, 0.0, where=~used)
            np.copyto(stretches, 0.0, where=~used)
            outside = np.where(~used & (counts > 0), np.copysign(_OUTSIDE, y), 0.0)
        if lower.stop > lower.start:
            middle = (stretches[..., lower] + stretches[..., upper]) / 2
            width = (x[:, upper] - x[:, lower]) * np.exp(middle[0])
            by_slope = [width, 0 * width]
            if bending:
                by_slope += [width * middle[1], width * (middle[2] + middle[1] ** 2)]
            widths = features[..., upper] - features[..., lower]
            # A difference of nearly equal values has lost its digits.
            narrow = np.abs(stretches[0, :, upper] - stretches[0, :, lower]) < _NARROW
            widths = np.where(narrow, by_slope, widths)
        seen = counts[:, exact]
        terms = cls(
            structure.law, kinds, features, features * counts, counts, seen.sum(-1), widths, outside
        )
        return terms, np.vecdot(stretches[..., exact], seen)

    def take(self, which: Any) -> "Terms":
        law, kinds, features, weighted, counts, n_exact, widths, outside = self
        return Terms(
            law,
            kinds,
            features[:, which],
            weighted[:, which],
            counts[which],
            n_exact[which],
            None if widths is None else widths[:, which],
            None if outside is None else outside[which],
        )

    def derivatives(self, point: Array) -> tuple[Array, Array, Array]:
        """In every feature's coefficient. Those that `point` leaves out are 0."""
        law, features, n = self.law, self.features, self.n_exact
        used = features[: len(point)]
        w = point @ used if point.ndim == 1 else np.einsum("kp,kpn->pn", point, used)
        if self.outside is not None:
            w += self.outside
        formulas = zip((law.at, law.above, law.below), self.kinds, strict=False)
        parts = [formula(w[..., kind]) for formula, kind in formulas if kind.stop > kind.start]
        if self.widths is not None:
            ends, of_intervals = self._intervals(w, point, self.widths)
            parts += ends
        logs, first, second = (
            parts[0]
            if len(parts) == 1
            else [np.concatenate(x, -1) for x in zip(*parts, strict=True)]
        )
        slope = point[0] ** np.sign(n)  # with no exact value it may be 0 or less
        value = np.vecdot(logs, self.counts) + n * np.log(slope)
        gradient = np.vecdot(self.weighted, first)
        hessian = np.vecdot((self.weighted * second)[:, None], features)
        gradient[0] += n / slope
        hessian[0, 0] -= n / slope**2
        if self.widths is not None:
            return value, gradient + of_intervals[0], hessian + of_intervals[1]
        return value, gradient, hessian

    def _intervals(self, w: Array, point: Array, widths: Array) -> tuple[list[Any], Any]:
        """A term for each end, and what joining the two adds to the gradient and the Hessian."""
        ends, law = self.kinds[3:], self.law
        counts, both = self.counts[..., ends[0]], np.array([w[..., end] for end in ends])
        tails = np.array(law.above(both))
        if np.count_nonzero(far_left := tails[0, 1] > -1e-8):
            tails = np.where(far_left, law.below(both), tails)
        gap = tails[0, 1] - tails[0, 0]
        shares = -1 / np.expm1([gap, -gap])
        tails[1:] = np.where(shares == 0, 0.0, tails[1:])
        logs = tails[0].max(axis=0) + np.log(-np.expm1(-np.abs(gap)))
        apart = (
            tails[1, 1] * self.features[..., ends[1]] - tails[1, 0] * self.features[..., ends[0]]
        )
        weight, gradient = shares[0] * shares[1], 0.0

        width = np.where(counts > 0, point[0][..., None] * widths[0], 1.0)
        narrow = np.abs(both[1] - both[0]) < _NARROW
        if np.count_nonzero(narrow):
            tails, shares = np.where(narrow, law.at(both), tails), np.where(narrow, 0.5, shares)
            logs = np.where(narrow, tails[0].mean(axis=0) + np.log(width), logs)
            apart, weight = np.where(narrow, widths / width, apart), np.where(narrow, -1.0, weight)
            gradient = np.vecdot(apart, counts * narrow)
        logs = np.where(point[0][..., None] > 0, logs / 2, np.nan)
        terms = [(logs, *(shares[i] * tails[1:, i])) for i in (0, 1)]
        return terms, (gradient, np.vecdot((apart * (weight * counts))[:, None], apart))
