import pickle
import subprocess
import sys

import pytest
from loky.backend.reduction import dumps as dumps_for_a_worker

import frechetlab as fl

SIMPLE = fl.compose(fl.Frechet, fl.Exponential)
NESTED = fl.compose(SIMPLE, fl.compose(fl.Weibull, fl.Exponential))


def run(program, given=b""):
    return subprocess.check_output([sys.executable, "-c", program], input=given).decode().strip()


@pytest.mark.parametrize(
    "family",
    [SIMPLE, NESTED, fl.compose(inner=fl.Weibull, outer=fl.Frechet), fl.ComposedFrechetExponential],
)
def test_a_family_comes_back_as_itself(family):
    assert pickle.loads(pickle.dumps(family)) is family


@pytest.mark.parametrize("dumps", [pickle.dumps, dumps_for_a_worker])
def test_members_fits_and_posteriors_load_in_a_fresh_process(dumps):
    sample = fl.datasets.repair_times().sample
    prior = dict.fromkeys(SIMPLE.parameters, fl.priors.Gamma(2, 1))
    things = NESTED(*range(1, 7)), fl.fit(SIMPLE, sample), fl.Posterior(SIMPLE, sample, prior)
    use = "a.cdf(2), b.distribution.sf(3), c.log_density(**b.params)"
    program = f"import pickle, sys; a, b, c = pickle.load(sys.stdin.buffer); print(({use}))"
    assert run(program, bytes(dumps(things))) == str(
        eval(use, dict(zip("abc", things, strict=True)))
    )


def test_a_subclass_is_pickled_by_its_name():
    program = """
import pickle, frechetlab as fl
from frechetlab.distributions.composition import Composed
class Direct(Composed, outer=fl.Frechet, inner=fl.Weibull): pass
class Derived(fl.compose(fl.Frechet, fl.Weibull)): pass
print([type(pickle.loads(pickle.dumps(kind(1, 2, 3, 4)))) is kind for kind in (Direct, Derived)])
"""
    assert run(program) == "[True, True]"
