"""Results as strict JSON data. The keys are a promise to the programs that read them."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from frechetlab.comparison.comparing import Comparison
from frechetlab.data.sample import Sample
from frechetlab.distributions.catalogue import short_name
from frechetlab.intervals import Intervals
from frechetlab.likelihood.fitting import Fit
from frechetlab.likelihood.notes import on_bins_from_zero
from frechetlab.prediction import Band
from frechetlab.reports.findings import Findings

_OF_A_FIT = ("params", "se", "loglik", "aic", "aicc", "bic", "method", "fixed", "notes")


def of_analysis(found: Findings) -> dict[str, Any]:
    record = {"model": short_name(found.family), **_data(found.sample), **_fit(found.fit)}
    record["warnings"] = found.warnings
    record["intervals"] = _intervals(found.interval)
    record["check"] = {
        "ks_distance": found.check.get("distance"),
        "p_value": found.check.get("bootstrap p"),
        "notes": found.check_notes,
    }
    record["return_levels"] = _band(found.return_levels.get("fit"))
    if found.draws is not None:
        table = found.draws.summary(found.level)
        record["posterior"] = {
            "prior": found.draws.posterior.prior.describe(),
            "summary": dict(table),
            "intervals": _intervals(found.credible),
            "return_levels": _band(found.return_levels.get("posterior")),
            "converged": not found.draws.faults,
            "notes": table.notes,
        }
    return dict(_strict(record))


def of_comparison(comparison: Comparison) -> dict[str, Any]:
    table, models = comparison.summary(), []
    for name in table:
        test, loo, error = (
            each.get(name) for each in (comparison.ks_tests, comparison.loos, comparison.failures)
        )
        models.append(
            {
                "model": short_name(name),
                **_fit(comparison.fits.get(name)),
                "ks_distance": comparison.distances.get(name),
                "p_value": getattr(test, "p_value", None),
                "elpd": getattr(loo, "elpd", None),
                "error": error and str(error),
            }
        )
    fits = comparison.fits.values()
    warnings = [note for fit in fits for note in on_bins_from_zero(fit.family, fit.sample)]
    record = {"models": models, "notes": table.notes, "warnings": warnings}
    return dict(_strict(_data(comparison.sample) | record))


def _data(sample: Sample) -> dict[str, Any]:
    read = {key: getattr(sample, key, None) for key in ("name", "label", "notes")}
    source = {"file": read["name"], "column": read["label"], "reading": read["notes"]}
    return {"n": sample.n, "n_censored": sample.n_censored, **source}


def _fit(fit: Fit | None) -> dict[str, Any]:
    return {key: getattr(fit, key, None) for key in _OF_A_FIT}


def _intervals(found: Intervals | None) -> dict[str, Any] | None:
    if found is None:
        return None
    return {"kind": found.kind, "level": found.level, "limits": dict(found), "notes": found.notes}


def _band(band: Band | None) -> dict[str, Any] | None:
    if band is None:
        return None
    limits = {key: getattr(band, key) for key in ("estimate", "lower", "upper", "notes")}
    return {"period": band.at, **limits}


def _strict(thing: Any) -> Any:
    if isinstance(thing, np.ndarray | np.generic):
        return _strict(thing.tolist())
    if isinstance(thing, Mapping):
        return {key: _strict(value) for key, value in thing.items()}
    if isinstance(thing, list | tuple):
        return [_strict(value) for value in thing]
    return None if isinstance(thing, float) and not math.isfinite(thing) else thing
