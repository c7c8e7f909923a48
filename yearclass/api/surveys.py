"""The public function behind `yearclass surveys`."""

from dataclasses import dataclass, fields
from typing import Unpack

import pandas as pd

from engine.forecast import Simulation
from yearclass.api.inputs import Data, for_each, load, split_options
from yearclass.api.keywords import MethodKeywords
from yearclass.api.signatures import spelled_out


@dataclass(frozen=True)
class SurveyEstimates:
    """What survey indices say of the incoming year classes. docs/surveys.md has the columns."""

    rct3: pd.DataFrame
    year_classes: pd.DataFrame
    record: pd.DataFrame
    indices: pd.DataFrame

    def tables(self) -> dict[str, pd.DataFrame]:
        """Every table, by name."""
        return {each.name: getattr(self, each.name) for each in fields(self)}


@spelled_out
def surveys(
    data: Data, *, draws: int = 1000, seed: int = 1, **options: Unpack[MethodKeywords]
) -> SurveyEstimates:
    """RCT3's table, the blend's surveyed year classes, and what each index is worth.

    Parameters:
        data: A path, several paths or a DataFrame.
        draws: Paths simulated for each forecast.
        seed: The same seed gives the same result.
    """
    from workspace.analyses.surveys import run

    method_settings, reading = split_options(options)
    settings = Simulation(draws=draws, seed=seed, method_settings=method_settings)
    stocks = load(data, reading)
    surveyed = [each for each in stocks if each.surveys] or stocks[:1]
    results = for_each(surveyed, lambda stock: run(stock, settings).tables)

    def joined(name: str) -> pd.DataFrame:
        tables = [each[name] for each in results]
        return pd.concat([each for each in tables if len(each)] or tables[:1], ignore_index=True)

    return SurveyEstimates(*(joined(each.name) for each in fields(SurveyEstimates)))
