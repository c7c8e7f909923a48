"""Every detector on one stock, and the results as tidy tables."""

from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from engine.checks import require_analysable
from engine.curves.appraisal import SIGNIFICANCE
from engine.forecast import OK
from engine.history import History
from engine.regimes.agreement import Agreement, agreements
from engine.regimes.contract import Detection
from engine.regimes.null import AGREEMENT, ANY, STEP
from engine.regimes.registry import DETECTORS, detectors_for
from engine.regimes.settings import RegimeSettings
from engine.regimes.step import best_steps
from engine.stock import Stock

# The size of a shift compares the geometric means of this many years on either side.
YEARS_COMPARED = 6
NULL_COLUMNS = ("p_value", "false_alarm", "null_rho")


@dataclass(frozen=True, eq=False)
class Survey:
    """Each detector's result by key, and every shift in its group, the best supported first."""

    stock: str
    history: History
    detections: Mapping[str, Detection]
    groups: tuple[Agreement, ...]
    # The single step that best fits beside AR(1) noise, and the deviance that it saves.
    step_year: int
    step_deviance: float

    @property
    def ran(self) -> dict[str, Detection]:
        """The detectors that could be applied."""
        return {key: found for key, found in self.detections.items() if found.status == OK}

    @property
    def agreed(self) -> list[Agreement]:
        """The dates that at least two detectors share."""
        return [group for group in self.groups if len(group.dates) > 1]

    def change(self, year: int) -> float:
        """The relative change in geometric mean recruitment across a date."""
        x, row = self.history.observed, np.searchsorted(self.history.observed_years, year)
        return float(np.expm1(x[row:][:YEARS_COMPARED].mean() - x[:row][-YEARS_COMPARED:].mean()))


def survey(stock: Stock, settings: RegimeSettings, keys: Container[str] = DETECTORS) -> Survey:
    """Run the stock's detectors, or those of them in `keys`, and group their shifts."""
    require_analysable(stock)
    history = History.of(stock)
    detectors = [each for each in detectors_for(history) if each.key in keys]
    detections = {each.key: each.detect(history, settings) for each in detectors}
    groups = tuple(agreements(detections, settings.tolerance))
    (deviance,), (year,) = best_steps(
        history.observed_years, history.observed[None], settings.min_years
    )
    return Survey(stock.name, history, detections, groups, int(year), float(deviance))


def joined(years: Iterable[int]) -> str:
    """Years in order in one cell: "1977;1998"."""
    return ";".join(map(str, sorted(set(years))))


def detector_table(found: Survey, null: pd.DataFrame | None = None) -> pd.DataFrame:
    """The rows and columns of `null_table`, with each one's shifts, strength and remarks."""
    most = max((len(group.dates) for group in found.groups), default=0)
    together = Detection(tuple(group.year for group in found.agreed), most)
    every = Detection(tuple(group.year for group in found.groups))
    chance = None if null is None else null.set_index("detector")
    stepped = chance is not None and chance["p_value"][STEP] <= SIGNIFICANCE
    best = f"The best single step is in {found.step_year}."
    step = Detection((found.step_year,) if stepped else (), found.step_deviance, note=best)
    rows = [
        {
            "stock": found.stock,
            "detector": key,
            "shift_years": joined(each.shifts),
            "strength": float(each.strength),
            **dict.fromkeys(NULL_COLUMNS, np.nan),
            "note": each.note,
            "status": each.status,
        }
        for key, each in {**found.detections, AGREEMENT: together, STEP: step, ANY: every}.items()
    ]
    table = pd.DataFrame(rows)
    if chance is not None:
        table[list(NULL_COLUMNS)] = chance.reindex(
            table["detector"], columns=NULL_COLUMNS
        ).to_numpy()
    return table


def shift_table(found: Survey) -> pd.DataFrame:
    """A row a date, in order: the detectors that find it, and the year that each gives."""
    rows = [
        [found.stock, group.year, len(group.dates), found.change(group.year)]
        + [group.dates.get(key) for key in DETECTORS]
        for group in sorted(found.groups, key=lambda group: group.year)
    ]
    table = pd.DataFrame(rows, columns=["stock", "year", "detectors", "change", *DETECTORS])
    kinds = dict.fromkeys(["year", "detectors", *DETECTORS], "Int64")
    return table.astype({"stock": str, "change": float, **kinds})


def year_table(found: Survey) -> pd.DataFrame:
    """A row per detector and observed year: its fitted median, its evidence, and any shift."""
    years = found.history.observed_years
    tables = [
        pd.DataFrame(
            {
                "stock": found.stock,
                "detector": key,
                "year": years,
                "recruitment": np.exp(found.history.observed),
                "fitted": np.exp(each.level),
                "evidence": each.evidence,
                "shift": np.isin(years, each.shifts),
            }
        )
        for key, each in found.ran.items()
    ]
    return pd.concat(tables, ignore_index=True)
