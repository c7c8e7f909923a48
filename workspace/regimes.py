"""A stock's no-shift null as a cached unit."""

import pandas as pd

from engine.regimes.null import null_table
from engine.regimes.settings import RegimeSettings
from engine.regimes.survey import detector_table, survey
from engine.stock import Stock
from workspace.units import Unit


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
