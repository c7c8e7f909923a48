"""When a stock's recruitment shifted, by every detector, and how often chance would say so."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from engine.regimes import findings
from engine.regimes.null import null_table
from engine.regimes.settings import RegimeSettings
from engine.regimes.survey import Survey, detector_table, shift_table, survey, year_table
from engine.stock import Stock
from workspace.analyses.lazy_tables import LazyTables
from workspace.units import OnProgress, Unit, compute_units


class RegimeUnit(Unit):
    """Every detector on one stock and on its no-shift series."""

    stock: Stock
    settings: RegimeSettings

    def compute(self) -> pd.DataFrame:
        """The table of detectors."""
        found = survey(self.stock, self.settings)
        if not self.settings.simulations:
            return detector_table(found)
        return detector_table(found, null_table(found.history, found.detections, self.settings))


@dataclass(frozen=True, eq=False)
class RegimesResult:
    """The shifts are found at once. The no-shift series take seconds, and wait to be wanted."""

    stock: Stock
    settings: RegimeSettings
    survey: Survey
    use_cache: bool = True

    @property
    def unit(self) -> RegimeUnit:
        """The work behind the table of detectors."""
        return RegimeUnit(stock=self.stock, settings=self.settings)

    @cached_property
    def tables(self) -> LazyTables:
        """`detectors`, which needs the no-shift series, `shifts` and `years`."""
        return LazyTables(
            {
                "detectors": lambda: compute_units([self.unit], 1, self.use_cache),
                "shifts": lambda: shift_table(self.survey),
                "years": lambda: year_table(self.survey),
            }
        )

    @property
    def untested_detectors(self) -> pd.DataFrame:
        """The table of detectors, with nothing yet in its columns on chance."""
        return detector_table(self.survey)

    @property
    def agreement(self) -> tuple[str, str]:
        """The date that most detectors share, and what each one says."""
        return findings.agreement_finding(self.survey)

    @property
    def findings(self) -> tuple[str, ...]:
        """The agreement, and then whether it could be chance."""
        return tuple(filter(None, (*self.agreement, *self.chance(self.tables["detectors"]))))

    def chance(self, detectors: pd.DataFrame) -> tuple[str, str]:
        """The verdict on chance and its figures, from the table of detectors, stored or new."""
        if not self.settings.simulations:
            return "", ""
        return findings.null_finding(detectors, self.settings.simulations)

    @property
    def cautions(self) -> tuple[str, ...]:
        """What each detector says of its own result, or why it has none."""
        return tuple(findings.detector_remarks(self.survey))


def run(stock: Stock, settings: RegimeSettings, use_cache: bool = True) -> RegimesResult:
    """Run every detector on the stock."""
    return RegimesResult(stock, settings, survey(stock, settings), use_cache)


def behind(detectors: pd.DataFrame, stock: Stock, settings: RegimeSettings) -> RegimesResult:
    """The result that a stored table of detectors came from, with no detector that it lacks."""
    return RegimesResult(stock, settings, survey(stock, settings, set(detectors["detector"])))


def joined_tables(
    results: Sequence[RegimesResult], jobs: int | None, on_progress: OnProgress
) -> dict[str, pd.DataFrame]:
    """The tables of several stocks end to end, with their no-shift series shared among workers."""
    first = results[0]
    detectors = compute_units(
        [each.unit for each in results],
        jobs,
        first.use_cache,
        on_progress,
        worth_a_worker=1 + 500 // (first.settings.simulations + 2),
    )
    return {"detectors": detectors} | {
        name: pd.concat([each.tables[name] for each in results], ignore_index=True)
        for name in ("shifts", "years")
    }
