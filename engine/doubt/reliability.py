"""How often stated risks came true on past assessments, as `benchmarks/risk.py` measured it."""

from enum import StrEnum

import numpy as np
import pandas as pd

from engine.doubt import measured
from engine.numbers import percent

REVISION_NOT_TRUTH = (
    "A later assessment is an estimate too, so this measures revision and not the truth. An error "
    "that every assessment of a stock shares, such as a wrong M or unreported catch, is not in it."
)


class Check(StrEnum):
    """The sets of outcomes that risks are checked on."""

    PROJECTIONS = "Projections"
    NO_DOUBT = "Projections with no doubt"
    ICES = "ICES assessments"
    NOAA = "NOAA assessments"


def coverage_table() -> pd.DataFrame:
    """By check and years ahead: the outcomes, those within and below the 90% interval, the loss."""
    return pd.DataFrame(
        measured.COVERAGE, columns=["check", "horizon", "stocks", "n", "held", "below", "loss"]
    )


def reliability_table() -> pd.DataFrame:
    """By check and band of stated risk: its mean, and how often SSB was then below the limit."""
    return pd.DataFrame(measured.RELIABILITY, columns=["check", "stated", "came_true"])


def track_record() -> tuple[str, str]:
    """The finding, and its evidence."""
    coverage = coverage_table().query("horizon != 0").set_index("check")

    def pooled(check: Check, column: str) -> str:
        return percent(np.average(coverage.loc[check, column], weights=coverage.loc[check, "n"]))

    stocks = coverage.loc[Check.PROJECTIONS, "stocks"].max()
    return (
        "With doubt from past revisions, the 90% interval of SSB held "
        f"{pooled(Check.PROJECTIONS, 'held')} of later estimates, and "
        f"{pooled(Check.PROJECTIONS, 'below')} lay below it.",
        f"That is for {stocks} ICES stocks, projected up to three years with the catches then "
        "taken, each left out of what was learned. With no doubt about the stock it held "
        f"{pooled(Check.NO_DOUBT, 'held')}, and {pooled(Check.NO_DOUBT, 'below')} lay below it.",
    )
