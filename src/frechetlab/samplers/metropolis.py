"""Metropolis updates on a plain log-density, for any number of chains at once.

Points have shape (chains, ..., dimensions). Any middle axes are separate targets, such as the
replicates of a study, and each adapts by itself.
"""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, Protocol

import numpy as np

from frechetlab.arrays import Array, Mask

# The acceptance rates at which a random walk on a normal target mixes best, by dimension.
_BEST_ACCEPTANCE = {1: 0.44, 2: 0.35, 3: 0.31}
# NumPy is slow along a short last axis. With this many numbers a loop over it is quicker.
_MANY = 1000


class Kernel(Protocol):
    """Proposes new values for a block of coordinates. Its density must be symmetric."""

    def propose(self, point: Array, block: slice, rng: np.random.Generator) -> Array: ...

    def threshold(self, proposed: Array, rng: np.random.Generator) -> Array: ...


class RandomWalk:
    """Adds `factor` @ (standard normal). `factor` has shape (..., dimensions, dimensions)."""

    def __init__(self, factor: Array) -> None:
        self.factor = factor

    def propose(self, point: Array, block: slice, rng: np.random.Generator) -> Array:
        noise = rng.standard_normal(point[..., block].shape)
        if noise.size < _MANY:
            return point[..., block] + np.vecdot(
                self.factor[..., block, block], noise[..., None, :]
            )
        moved, factor = point[..., block].copy("K"), self.factor[..., block, block]
        for i, j in np.ndindex(factor.shape[-2:]):
            moved[..., i] += factor[..., i, j] * noise[..., j]
        return moved

    def threshold(self, proposed: Array, rng: np.random.Generator) -> Array:
        """The number that the acceptance ratio must beat."""
        return rng.random(proposed.shape[:-1])


class Steps(NamedTuple):
    """Each has shape (chains, ..., steps, dimensions). `accepted` is by coordinate.

    `proposed` has one more axis in front, with the whole candidate point for each block.
    """

    path: Array
    proposed: Array
    accepted: Mask


class Metropolis:
    """Chains that update all coordinates together or, with `one_at_a_time`, each in turn.

    `exact` maps a coordinate to a function that draws it from its full conditional. One at a
    time, such a draw replaces the proposal and is always accepted.
    """

    def __init__(
        self,
        log_density: Callable[[Array], Array],
        start: Array,
        kernel: Kernel,
        rng: np.random.Generator,
        one_at_a_time: bool = False,
        exact: Mapping[int, Callable[[Array], Array]] | None = None,
    ) -> None:
        self.log_density, self.kernel, self.rng = log_density, kernel, rng
        self.point, self.height = _by_coordinate(start.shape), log_density(start)
        self.point[...] = start
        size, self.exact = start.shape[-1], dict(exact or {}) if one_at_a_time else {}
        self.blocks = [slice(i, i + 1) for i in range(size)] if one_at_a_time else [slice(0, size)]

    def step(self) -> tuple[Array, Mask]:
        """One sweep through the blocks. Returns what was proposed and what was accepted."""
        proposed = _by_coordinate((len(self.blocks), *self.point.shape))
        accepted = np.empty_like(self.point, dtype=bool)
        for block, candidate in zip(self.blocks, proposed, strict=True):
            candidate[...] = self.point
            if draw := self.exact.get(block.start):
                candidate[..., block.start], threshold = draw(self.point), np.asarray(-1.0)
            else:
                candidate[..., block] = self.kernel.propose(self.point, block, self.rng)
                threshold = self.kernel.threshold(candidate[..., block], self.rng)
            height = self.log_density(candidate)
            with np.errstate(over="ignore", invalid="ignore"):
                accept = (threshold < np.exp(height - self.height)) & (height > -np.inf)
            self.point = np.where(accept[..., None], candidate, self.point)
            self.height = np.where(accept, height, self.height)
            accepted[..., block] = accept[..., None]
        return proposed, accepted

    def advance(self, steps: int, tick: Callable[[], Any] = lambda: None) -> Steps:
        """Take more steps with the kernel as it stands, calling `tick` after each."""
        shape = (*self.point.shape[:-1], steps, self.point.shape[-1])
        record = Steps(
            _by_coordinate(shape, 2),
            _by_coordinate((len(self.blocks), *shape), 2),
            _by_coordinate(shape, 2, bool),
        )
        for i in range(steps):
            record.proposed[..., i, :], record.accepted[..., i, :] = self.step()
            record.path[..., i, :] = self.point
            tick()
        return record

    def adapt(self, steps: int, tick: Callable[[], Any] = lambda: None) -> Steps:
        """Warm up while tuning a random walk. These steps are not draws from the target."""
        if not isinstance(self.kernel, RandomWalk):
            raise ValueError("Only a random walk can be tuned.")
        walk, size = self.kernel, self.point.shape[-1]
        target = _BEST_ACCEPTANCE.get(size // len(self.blocks), 0.25)
        rounds = [self.advance(0)]
        for done in range(0, steps, 20):
            rounds.append(self.advance(min(20, steps - done), tick))
            surplus = rounds[-1].accepted.mean(axis=(0, -2)) - target
            walk.factor = walk.factor * np.exp(2 * surplus / np.sqrt(1 + done / 100))[..., None]
            if len(self.blocks) == 1 and done < steps / 2 <= done + 20:
                walk.factor = _reshaped(walk.factor, join(rounds[len(rounds) // 2 :]).path)
        return join(rounds)


def _by_coordinate(shape: tuple[int, ...], last: int = 1, dtype: type = float) -> Any:
    """An empty array whose `last` axes come first in memory, keeping each coordinate together."""
    stored: Any = np.empty(shape[-last:] + shape[:-last], dtype)
    return stored.transpose(*range(last, len(shape)), *range(last))


def join(parts: list[Steps]) -> Steps:
    """Runs of the same chains, end to end."""
    return Steps(*(np.concatenate(field, axis=-2) for field in zip(*parts, strict=True)))


def _reshaped(factor: Array, path: Array) -> Array:
    """A step of the same volume, shaped partly like the path that the chains have taken."""
    centred = path - path.mean(axis=(0, -2), keepdims=True)
    whitened = np.vecdot(np.linalg.inv(factor)[..., None, :, :], centred[..., None, :])
    spread = np.einsum("c...si,c...sj->...ij", whitened, whitened) / path.shape[0] / path.shape[-2]
    change = np.linalg.cholesky(spread + 0.02 * np.eye(path.shape[-1]))
    return factor @ change / np.linalg.det(change)[..., None, None] ** (1 / path.shape[-1])


def first_steps(covariance: Array, one_at_a_time: bool) -> RandomWalk:
    """The random walk that would be best if the target were normal with this covariance."""
    size = covariance.shape[-1]
    if not one_at_a_time:
        return RandomWalk(2.38 / np.sqrt(size) * np.linalg.cholesky(covariance))
    conditional_sd = np.diagonal(np.linalg.inv(covariance), axis1=-2, axis2=-1) ** -0.5
    return RandomWalk(2.38 * conditional_sd[..., None] * np.eye(size))
