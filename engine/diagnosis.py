"""What drives a stock and when its recruitment shifted."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from engine.checks import require_analysable
from engine.driver import Classification, classify
from engine.errors import FitError
from engine.forecast import OK
from engine.history import History
from engine.regimes.boxes import Change, Regime, find_regimes
from engine.stock import Stock


@dataclass(frozen=True)
class Diagnosis:
    """Regimes need recruitment alone. Where SSB allows no classification, `status` says why."""

    stock: str
    regimes: tuple[Regime, ...]
    classification: Classification | None
    status: str = OK


def diagnose(stock: Stock, change: Change = Change.MEAN) -> Diagnosis:
    """Classify the stock and find its regimes."""
    require_analysable(stock)
    history = History.of(stock)
    regimes = find_regimes(history, change)
    if stock.ssb is None:
        return Diagnosis(stock.name, regimes, None, "needs SSB")
    try:
        return Diagnosis(stock.name, regimes, classify(history))
    except FitError as error:
        return Diagnosis(stock.name, regimes, None, str(error))


def diagnosis_table(diagnoses: Sequence[Diagnosis]) -> pd.DataFrame:
    """A row a stock. `shift_years` are the first years of each new regime, joined by ";"."""
    rows = []
    for each in diagnoses:
        found = each.classification
        rows.append(
            {
                "stock": each.stock,
                "shape": found.shape.value if found else "",
                "driver": found.driver.value if found else "",
                "shift_years": ";".join(str(regime.first_year) for regime in each.regimes[1:]),
                "spearman": found.spearman if found else None,
                "p_value": found.p_value if found else None,
                "ricker_weight": found.ricker_weight if found else None,
                "dcca": found.dcca if found else None,
                "status": each.status,
            }
        )
    return pd.DataFrame(rows)


def regime_table(diagnosis: Diagnosis) -> pd.DataFrame:
    """A row for each of PELT's regimes."""
    return pd.DataFrame(
        {
            "stock": diagnosis.stock,
            "first_year": each.first_year,
            "last_year": each.last_year,
            "n": len(each.log_recruitment),
            "geometric_mean": np.exp(each.mean),
            "sd_log": each.sd,
        }
        for each in diagnosis.regimes
    )
