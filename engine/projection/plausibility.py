"""Which projections must not set a headline: a fit on a bound, or SSB far beyond the record."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from engine.forecast import OK
from engine.forecasters.contract import Model
from engine.numbers import amount, brief
from engine.projection.basis import Basis, Noise
from engine.projection.plan import HarvestKind, Step
from engine.projection.project import Projection, Projector
from engine.projection.recruits import Forecaster
from engine.records import Floats

# SSB is far beyond the record at this multiple of the highest assessed,
BEYOND_RECORD = 2.0
# unless it is within this multiple of what the best run of so many year classes would build.
BEYOND_BEST = 1.25
BEST_YEARS = 10


def flag(basis: Basis, projector: Projector, projection: Projection) -> str:
    """The reason to distrust this projection, in sentences, or nothing. A failure has no flag."""
    forecaster = projector.forecaster
    if isinstance(forecaster, str) or projection.status != OK:
        return ""
    return f"{forecaster.model.caution} {_runaway(basis, forecaster, projection)}".strip()


def flags(projectors: Sequence[Projector]) -> dict[str, str]:
    """The flag of each method that has one under the harvest plan, by its key."""
    found = {each.method.key: flag(each.basis, each, each.planned) for each in projectors}
    return {key: reason for key, reason in found.items() if reason}


def flagged(table: pd.DataFrame) -> "pd.Series[bool]":
    """Which rows are of a flagged method. A table stored without the column has none."""
    return table.reindex(columns=["flag"])["flag"].notna()


def for_axes(table: pd.DataFrame) -> pd.DataFrame:
    """The rows that a figure must have room for: those with no flag, or else all."""
    return table if flagged(table).all() else table[~flagged(table)]


def highest_ssb(basis: Basis) -> float:
    """The largest SSB that the assessment has, on the scale of the projection."""
    stated = () if basis.stock.ssb is None else basis.stock.ssb
    return float(np.nanmax([0, *stated, *basis.linkage.at_age.ssb()]))


def _runaway(basis: Basis, forecaster: Forecaster, projection: Projection) -> str:
    """A few paths can run away and leave the median behind, so the mean is judged too."""
    ssb, record = projection.paths["ssb"], highest_ssb(basis)
    centres = {"Median": np.median(ssb, axis=1), "Mean": ssb.mean(axis=1)}
    if record == 0 or np.max(list(centres.values())) <= BEYOND_RECORD * record:
        return ""
    limit = np.maximum(
        BEYOND_RECORD * record, BEYOND_BEST * _at_best(basis, forecaster, projection)
    )
    for name, centre in centres.items():
        if (centre > limit).any():
            row = np.where(centre > limit, centre, 0).argmax()
            size = f"{amount(centre[row])} {basis.stock.ssb_unit}".rstrip()
            return (
                f"{name} SSB reaches {size} in {projection.years[row]}, "
                f"{brief(centre[row] / record, 2)} times the highest on record and more than the "
                "best recruitment on record would build."
            )
    return ""


def _at_best(basis: Basis, forecaster: Forecaster, projection: Projection) -> Floats:
    """SSB by year at the projection's median F, if the best years of recruitment stayed.

    This is the growth that is honest: from a strong year class, or from less fishing than ever.
    """
    recruits = np.exp(forecaster.history.observed)
    best = sliding_window_view(recruits, min(BEST_YEARS, len(recruits))).mean(axis=1).max()
    model = Model(lambda draws, _rng: lambda _ssb: np.full(draws, np.log(best)))
    steady = Projector(basis, forecaster.method, replace(forecaster, model=model))
    plan = tuple(Step(HarvestKind.F, f) for f in np.median(projection.paths["f"], axis=1))
    return np.asarray(steady.follow(plan, Noise.NONE).paths["ssb"][:, 0])
