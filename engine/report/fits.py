"""Fitted curves and regimes as tidy tables."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from engine.curves.appraisal import Appraisal
from engine.diagnosis import Diagnosis


def curve_table(stock: str, curves: Sequence[Appraisal]) -> pd.DataFrame:
    """A row a curve: its equation with the parameters in the stock's units, and its support."""
    return pd.DataFrame(
        {
            "stock": stock,
            "curve": each.curve.form.label,
            "equation": each.curve.formula.equation,
            **dict.fromkeys("abc", np.nan),
            **dict(each.curve.formula.parameters),
            "sigma": each.curve.sigma,
            "aicc": each.curve.aicc,
            "aicc_weight": each.weight,
            "adjusted_r2": each.curve.adjusted_r2,
            "caveat": each.caveat,
        }
        for each in curves
    )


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
