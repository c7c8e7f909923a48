"""Reference points: per recruit, the US proxies and the ICES sequence, under each assumption."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from engine.errors import InputError
from engine.reference_points import findings, tables
from engine.reference_points.assumptions import LongRunAssumption, assumptions_of, estimate
from engine.reference_points.catalogue import System, adopted
from engine.reference_points.schedules import LongRun, long_run
from engine.reference_points.settings import ReferencePointSettings
from engine.stock import Stock
from workspace.units import OnProgress, Progress

MAIN_TABLE, NOTES = tables.POINTS, "reference_notes"
TABLES = (
    MAIN_TABLE,
    tables.ASSUMPTIONS,
    tables.SCANS,
    tables.PAIRS,
    tables.CURVES,
    tables.PER_RECRUIT,
    tables.DYNAMIC_B0,
    NOTES,
)
_SERIES = (
    "years",
    "recruitment",
    "ssb",
    "uncertainty",
    "recruitment_age",
    "by_year_class",
    "assumed_years",
    "excluded_years",
)


@dataclass(frozen=True, eq=False)
class ReferencePointResult:
    """Everything is in the tables, so that a stored run or a report is a result too."""

    stock: Stock
    settings: ReferencePointSettings
    tables: Mapping[str, pd.DataFrame]

    @property
    def findings(self) -> tuple[str, ...]:
        """FMSY and Blim, and how much the recruitment assumption moves them."""
        return self._notes("finding")

    @property
    def assumed(self) -> tuple[str, ...]:
        """What the points rest on."""
        return self._notes("assumption")

    @property
    def doubts(self) -> tuple[str, ...]:
        """Points that are missing, capped or extrapolated."""
        return self._notes("caution")

    @property
    def cautions(self) -> tuple[str, ...]:
        """The two kinds above, which a page shows each in its own place."""
        return (*self.assumed, *self.doubts)

    @property
    def labels(self) -> dict[str, str]:
        """The name of each recruitment assumption, by key."""
        described = self.tables[tables.ASSUMPTIONS]
        return dict(zip(described["assumption"], described["label"], strict=True))

    @property
    def fbar_ages(self) -> tuple[int, int]:
        """F is the mean over these ages."""
        first = self.tables[tables.ASSUMPTIONS].iloc[0]
        return int(first["fbar_min"]), int(first["fbar_max"])

    def points(self, assumption: str) -> dict[str, float]:
        """The values under one assumption, by key."""
        return tables.points_of(self.tables[MAIN_TABLE], assumption)

    def adopted_by(self, stock: Stock, assumption: str, system: System) -> Stock:
        """The stock with one set as its own, if its data are still those that gave the set."""
        if not self.is_of(stock):
            raise InputError(f"{stock.name} has changed since this run. Run it again to adopt it.")
        return adopted(stock, self.points(assumption), system, self.settings.spr, self.fbar_ages)

    def is_of(self, stock: Stock) -> bool:
        """Whether the stock has the data that were analysed. Its ages of F may differ."""
        own = self.stock
        if stock.at_age is None or own.at_age is None:
            return False
        at_age = stock.at_age.replace(fbar_ages=own.at_age.fbar_ages)
        return own == own.replace(at_age=at_age, **{name: getattr(stock, name) for name in _SERIES})

    def _notes(self, kind: str) -> tuple[str, ...]:
        notes = self.tables[NOTES]
        return tuple(notes.loc[notes["kind"] == kind, "note"])


def prepare(
    stock: Stock, settings: ReferencePointSettings
) -> tuple[LongRun, list[LongRunAssumption]]:
    """The quick part, which refuses a stock or settings that cannot be used."""
    try:
        return long_run(stock, settings), assumptions_of(stock, settings)
    except InputError as error:
        raise InputError(f"{stock.name}: {error}") from None


def run(
    stock: Stock, settings: ReferencePointSettings, on_progress: OnProgress = lambda _progress: None
) -> ReferencePointResult:
    """Estimate every point under each assumption in turn."""
    prepared, assumptions = prepare(stock, settings)
    estimates = []
    for done, assumption in enumerate(assumptions):
        on_progress(Progress(done, len(assumptions), 0))
        estimates.append(estimate(stock, prepared, assumption, settings))
    on_progress(Progress(len(assumptions), len(assumptions), 0))
    kinds = {
        "finding": findings.headline(stock, estimates),
        "assumption": list(findings.assumed(stock, prepared, estimates[0], settings)),
        "caution": findings.cautions(stock, estimates, settings),
    }
    notes = [(stock.name, kind, note) for kind in kinds for note in kinds[kind]]
    made = tables.tabulate(stock, prepared, estimates, settings)
    made[NOTES] = pd.DataFrame(notes, columns=["stock", "kind", "note"])
    return ReferencePointResult(stock, settings, made)
