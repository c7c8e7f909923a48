"""Regimes by several detectors."""

from dataclasses import dataclass
from typing import Unpack

import pandas as pd

from engine.regimes.settings import RegimeSettings
from yearclass.api.inputs import (
    Data,
    Progress,
    for_each,
    load,
    no_progress,
    note_pairing,
    require_jobs,
    taken_for,
)
from yearclass.api.keywords import DetectorKeywords
from yearclass.api.signatures import spelled_out


@dataclass(frozen=True)
class Regimes:
    """Each detector's shifts and their chance, the dates they share, and the evidence by year."""

    detectors: pd.DataFrame
    shifts: pd.DataFrame
    years: pd.DataFrame

    def tables(self) -> dict[str, pd.DataFrame]:
        """The tables by name."""
        return dict(vars(self))


@spelled_out
def regimes(
    data: Data,
    *,
    jobs: int | None = None,
    cache: bool = True,
    progress: Progress = no_progress,
    **options: Unpack[DetectorKeywords],
) -> Regimes:
    """Run every detector on each stock, and on autocorrelated series like it with no shift.

    Parameters:
        data: A path, several paths or a DataFrame.
        jobs: Workers; by default, as many as help. Results do not depend on it.
        cache: Reuse and keep finished units.
        progress: Called with the units done and the units in all.
    """
    from workspace.analyses.regimes import joined_tables, run

    require_jobs(jobs)
    settings, reading = taken_for(RegimeSettings, options)
    results = for_each(load(data, reading), lambda stock: run(stock, settings, cache))
    note_pairing([each.stock for each in results])
    return Regimes(**joined_tables(results, jobs, lambda now: progress(now.done, now.total)))
