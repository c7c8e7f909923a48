"""What a stock's survey indices say of the year classes that it has not yet estimated."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from engine.checks import require_analysable
from engine.errors import InputError
from engine.forecast import ForecastSettings, Simulation, forecast, forecast_table
from engine.forecasters.blend import BLEND, LEARNED
from engine.forecasters.blend.posterior import posterior_of
from engine.forecasters.blend.surveyed import Surveyed, surveyed_of
from engine.history import History
from engine.stock import Stock
from engine.surveys import tables
from engine.surveys.cautions import survey_cautions
from engine.surveys.findings import survey_findings
from workspace.analyses.lazy_tables import LazyTables

_QUANTILES = ["q025", "q50", "q975"]
_YEAR_CLASSES = ["stock", "year_class", "year", "indices", "survey_share", *_QUANTILES]
_YEAR_CLASSES += [*(f"{name}_without" for name in _QUANTILES), "rct3"]


@dataclass(frozen=True, eq=False)
class SurveysResult:
    """docs/surveys.md lists the tables' columns."""

    stock: Stock
    settings: Simulation

    @cached_property
    def tables(self) -> Mapping[str, pd.DataFrame]:
        """The `indices`, their `record`, the surveyed `year_classes`, and the `rct3` table."""
        stock = self.stock
        return LazyTables(
            {
                "indices": lambda: tables.index_table(stock),
                "record": self._record,
                "year_classes": self._year_classes,
                "rct3": lambda: tables.rct3_table(stock, self.settings.method_settings),
            }
        )

    @property
    def findings(self) -> tuple[str, str]:
        """The first surveyed year class, and then which indices it rests on."""
        return survey_findings(self.stock, self.tables["year_classes"], self.tables["record"])

    @property
    def cautions(self) -> tuple[str, ...]:
        """Signs that indices and recruits are wrongly matched. The data check gives them too."""
        return tuple(f"{self.stock.name}: {each}" for each in survey_cautions(self.stock))

    @cached_property
    def _surveyed(self) -> Surveyed | None:
        history = History.of(self.stock, provisional=True)
        return surveyed_of(history, posterior_of(history, LEARNED))

    def _record(self) -> pd.DataFrame:
        """With each index's `weight` among those of the first surveyed year class."""
        record, weights = tables.record_table(self.stock), {}
        if surveyed := self._surveyed:
            first = next(
                (each for each in surveyed.evidence if each.precision), surveyed.evidence[0]
            )
            labels = (each.label for each in surveyed.calibration.indices)
            weights = dict(zip(labels, first.shares, strict=True))
        return record.assign(weight=[weights.get(each, 0.0) for each in record["series"]])

    def _year_classes(self) -> pd.DataFrame:
        stock, surveyed = self.stock, self._surveyed
        if surveyed is None:
            return pd.DataFrame(columns=_YEAR_CLASSES)
        settings = ForecastSettings(**dict(self.settings), years=len(surveyed.evidence))
        table, without = (
            forecast_table([forecast(each, BLEND, settings)])
            for each in (stock, stock.replace(surveys=None))
        )
        rct3 = self.tables["rct3"].dropna(subset="recruitment").set_index("year")["recruitment"]
        table = table.join(without[_QUANTILES].add_suffix("_without")).assign(
            year_class=table["year"] - stock.lag,
            indices=(~np.isnan(surveyed.calibration.logs(table["year"].to_numpy()))).sum(axis=0),
            survey_share=surveyed.shares(settings.years),
            rct3=rct3.reindex(table["year"]).to_numpy(),
        )
        return table.loc[table["indices"] > 0, _YEAR_CLASSES].reset_index(drop=True)


def run(stock: Stock, settings: Simulation) -> SurveysResult:
    """Raises `InputError` for a stock that has no indices."""
    require_analysable(stock)
    if stock.surveys is None:
        raise InputError(f"{stock.name} has no survey indices. Give them with --survey-file.")
    return SurveysResult(stock, settings)
