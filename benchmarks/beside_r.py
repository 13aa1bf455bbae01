"""Time fits at n = 100 beside R's survreg and evd, checking that the answers agree.

Each contender starts from plain arrays, and gives standard errors. The two take turns, and each
figure is the best of the rounds' medians, because a shared machine's speed drifts.
"""

import io
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.testing import assert_allclose
from timing import median_seconds, print_versions, report, timed

import frechetlab as fl

SINGLES, PROFILES, MANY, ROUNDS = 200, 20, 5000, 3
GEV = fl.GEV(location=10, scale=2, shape=0.1)
# With each, what R calls the scale; for the exponential, the mean.
SIX: dict[str, tuple[fl.Distribution, Callable[[Any], Any]]] = {
    "frechet": (fl.Frechet(2, 3), lambda p: 1 / p["shape"]),
    "weibull": (fl.Weibull(2, 3), lambda p: 1 / p["shape"]),
    "exponential": (fl.Exponential(0.5), lambda p: 1 / p["rate"]),
    "lognormal": (fl.LogNormal(0.5, 3), lambda p: p["shape"]),
    "loglogistic": (fl.LogLogistic(2, 3), lambda p: 1 / p["shape"]),
    "gumbel": (fl.Gumbel(10, 2), lambda p: p["scale"]),
}


def why_r_is_absent() -> str:
    if not shutil.which("Rscript"):
        return "Rscript is not on the path"
    found = subprocess.run(
        ["Rscript", "-e", "library(survival); library(evd)"], capture_output=True
    )
    return "R lacks the package survival or evd" if found.returncode else ""


def in_r(kind: str, samples: Any) -> tuple[float, Any]:
    with tempfile.TemporaryDirectory() as folder:
        np.savetxt(file := Path(folder, "samples.txt"), samples)
        command = ["Rscript", str(Path(__file__).with_name("peer.R")), kind, str(file)]
        lines = np.loadtxt(io.StringIO(subprocess.check_output(command, text=True)))[2:]
    return float(np.median(lines[:, 0])), lines[:, 1:]


def race(
    kind: str,
    samples: Any,
    one: Callable[[int], Any],
    many: Callable[[], Any] | None,
    tolerance: float,
) -> dict[str, float]:
    """`one(i)` answers for the i-th of the `samples`, and `many()` fits MANY."""
    rounds = []
    for _ in range(ROUNDS):
        theirs, expected = in_r(kind, samples)
        seconds, answers = zip(*(timed(partial(one, i)) for i in range(len(samples))), strict=True)
        assert_allclose(np.reshape(answers, expected.shape), expected, tolerance, tolerance)
        rounds.append([theirs, np.median(seconds), median_seconds(many, 1) if many else np.nan])
    theirs, ours, batch = np.min(rounds, axis=0)
    row = {"R, ms": 1e3 * theirs, "ours, ms": 1e3 * ours, "× R": theirs / ours}
    return row | (
        {"batched, ms": 1e3 * batch / MANY, "batched × R": theirs * MANY / batch} if many else {}
    )


def location_scale(kind: str) -> dict[str, float]:
    truth, answer = SIX[kind]
    x, cutoff = truth.rvs((MANY, 100), rng=1), truth.ppf(0.8)
    times, seen, family = np.minimum(x, cutoff), x <= cutoff, type(truth)

    def one(i: int) -> float:
        return float(answer(fl.fit(family, fl.Sample.right_censored(times[i], seen[i])).params))

    def many() -> fl.Fits:
        upper, counts = np.where(seen, times, np.inf), np.ones(x.shape, np.int64)
        return fl.fit_many(family, fl.SampleBatch(times, upper, counts))

    return race(kind, np.hstack([times, seen])[:SINGLES], one, many, 1e-6)


def gev() -> dict[str, dict[str, float]]:
    x = GEV.rvs((MANY, 100), rng=1)
    fits = [fl.fit(fl.GEV, fl.Sample.complete(row)) for row in x[:PROFILES]]

    def one(i: int) -> list[float]:
        return list(fl.fit(fl.GEV, fl.Sample.complete(x[i])).params.values())

    def many() -> fl.Fits:
        return fl.fit_many(fl.GEV, fl.SampleBatch(x, x, np.ones(x.shape, np.int64)))

    def limits(i: int) -> list[tuple[float, float]]:
        return list(fits[i].interval().values())

    return {
        "fit": race("gev", x[:SINGLES], one, many, 2e-3),
        "profile intervals": race("gev-profile", x[:PROFILES], limits, None, 5e-3),
    }


if __name__ == "__main__":
    print_versions("numpy", "scipy")
    sample = fl.Sample.complete(GEV.rvs(65, rng=1))
    seconds = median_seconds(lambda: fl.quadrature(fl.Posterior(fl.GEV, sample)), 3)
    report("GEV quadrature on 65 values (target: 3 s)", {"quadrature": {"seconds": seconds}})
    if reason := why_r_is_absent():
        print(f"The comparison with R is skipped: {reason}.")
    else:
        rows = {kind: location_scale(kind) for kind in SIX}
        report("Beside survreg, with the top fifth censored (targets: 2×, and 30× batched)", rows)
        report("The GEV beside evd::fgev (targets: 1×, and 10× batched)", gev())
