"""A comparison as units of one stock."""

from collections.abc import Sequence

import pandas as pd

from engine.checks import require_analysable
from engine.comparison.metrics import metrics_by_origin
from engine.comparison.profile import profile
from engine.comparison.tallies import area_table, detector_tally, driver_table
from engine.errors import InputError
from engine.regimes.settings import RegimeSettings
from engine.stock import Stock
from workspace.runs.tables import RunResult
from workspace.units import OnProgress, Unit, compute_units


class ProfileUnit(Unit):
    """A stock's characteristics, driver and shifts."""

    stock: Stock
    settings: RegimeSettings

    def compute(self) -> pd.DataFrame:
        """One row."""
        return pd.DataFrame([profile(self.stock, self.settings)])


def run_comparison(
    stocks: Sequence[Stock],
    settings: RegimeSettings,
    jobs: int | None = None,
    use_cache: bool = True,
    on_progress: OnProgress = lambda _progress: None,
) -> RunResult:
    """Profile every stock that can be analysed, as `compute_units` does, and count them up."""
    usable, left_out = [], []
    for stock in stocks:
        try:
            require_analysable(stock)
            usable.append(stock)
        except InputError as error:
            left_out.append(str(error))
    if not usable:
        raise InputError(left_out[0] if left_out else "Choose at least one stock.")
    units = [ProfileUnit(stock=stock, settings=settings) for stock in usable]
    profiles = compute_units(units, jobs, use_cache, on_progress, worth_a_worker=100)
    tables = {
        "stocks": profiles,
        "drivers": driver_table(profiles),
        "detectors": detector_tally(profiles),
        "regions": area_table(profiles, "region"),
        "fao_areas": area_table(profiles, "fao_area"),
        "origins": pd.concat(map(metrics_by_origin, usable), ignore_index=True),
    }
    return RunResult(tables, left_out)
