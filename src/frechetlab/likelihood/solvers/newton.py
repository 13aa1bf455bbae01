"""Newton's method on many surfaces at once, given their exact derivatives.

Replicates run along the last axis of every array.
"""

from typing import Any, NamedTuple, Protocol

import numpy as np

from frechetlab.arrays import Array

# The Newton decrement is the squared distance to the top, in standard errors.
_DECREMENT = 1e-10


class Smooth(Protocol):
    def derivatives(self, point: Array, /) -> tuple[Array, Array, Array]:
        """The height, the gradient and the Hessian."""

    def take(self, which: Any, /) -> "Smooth": ...


class Top(NamedTuple):
    """Where each climb ended. Each of the `axes` is a step of one standard error, independently."""

    point: Array
    value: Array
    axes: Array
    peaked: Any

    def take(self, which: Any) -> "Top":
        return Top(*(field[..., which] for field in self))

    def put(self, which: Any, part: "Top") -> None:
        for field, values in zip(self, part, strict=True):
            field[..., which] = values


def climb(surface: Smooth, start: Array, free: list[int], max_steps: int = 400) -> Top:
    """Move the `free` coordinates by Newton steps, shortening any that loses height."""
    count = start.shape[1]
    if count == 1:  # NumPy is several times quicker on numbers than on arrays of one
        surface, start = surface.take(0), start[:, 0]
    now, ends, active = _survey(surface, start, free), None, np.arange(count)
    for steps_left in range(max_steps, -1, -1):
        point, height, axes, concave, step, decrement, size = now
        going = (decrement > _DECREMENT + 1e-20 * size) & (decrement < np.inf) & (height > -np.inf)
        left = np.count_nonzero(going) if steps_left else 0
        if left < active.size:
            arrived = (decrement <= _DECREMENT + 1e-20 * size) & (height > -np.inf)
            top = Top(np.where(arrived, point + step, point), height, axes, arrived & concave)
            if count == 1:
                return Top(*(field[..., None] for field in top))
            ends = ends or Top(*map(np.copy, top))
            ends.put(active, top)
            if not left:
                break
            keep = np.flatnonzero(going)
            active, surface, now = active[keep], surface.take(keep), [x[..., keep] for x in now]
            point, height, axes, concave, step, decrement, size = now
        trial = _survey(surface, point + step, free)
        # Near the top the gain is smaller than the rounding error of the height.
        better = (trial[1] >= height - 1e-10 - 1e-12 * size) & (trial[5] < np.inf)
        if np.count_nonzero(better) < active.size:
            room = (1 + np.abs(point).max(axis=0)) / np.abs(step).max(axis=0)
            now[4:6] = step * np.minimum(0.5, 4 * room), np.where(room < 1e13, decrement, np.inf)
            trial = [np.where(better, new, old) for new, old in zip(trial, now, strict=True)]
        now = trial
    assert ends is not None
    return ends


def _survey(surface: Smooth, point: Array, free: list[int]) -> list[Any]:
    """The point, its height, its axes, whether it is concave, the step and the decrement.

    Last comes the size of the terms in the height, which may cancel, but sets its rounding error.
    """
    height, gradient, hessian = surface.derivatives(point)
    # Gaussian elimination makes each free direction independent of those before it.
    axes = np.zeros((len(free), *point.shape))
    pulls: list[tuple[Array, Any]] = []
    step, decrement, concave = 0.0, 0.0, True
    for axis, i in zip(axes, free, strict=True):
        axis[i], pull, slope = 1, hessian[i], gradient[i]
        for earlier, (its_pull, its_slope) in zip(axes, pulls, strict=False):
            share = its_pull[i]
            axis += share * earlier
            pull, slope = pull + share * its_pull, slope + share * its_slope
        # Dividing by |curvature| turns a step toward a saddle into one away from it.
        sd = (abs(pull[i]) + 1e-100) ** -0.5
        axis *= sd
        slope = slope * sd
        pulls.append((pull * sd, slope))
        step, decrement = step + slope * axis, decrement + slope * slope
        concave = concave & (pull[i] < 0)
    return [point, height, axes, concave, step, decrement, abs(height) + abs(hessian[1, 1])]
