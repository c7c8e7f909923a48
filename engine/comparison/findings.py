"""What a comparison of stocks finds, in sentences."""

import math
from collections.abc import Mapping
from typing import Any

import pandas as pd

from engine.comparison.peers import percentile
from engine.comparison.terms import TERMS
from engine.curves.appraisal import SIGNIFICANCE
from engine.driver import Driver
from engine.forecasters.registry import METHODS
from engine.numbers import counted, fixed, percent

# Among fewer stocks than this, any one of them is at an extreme of something.
FEW = 5
# A stock stands out beyond the 10th or the 90th percentile.
FAR_FROM_THE_MIDDLE = 0.4


def position_finding(own: Mapping[str, Any], others: pd.DataFrame) -> tuple[str, str]:
    """The characteristics in which a stock is furthest from the middle of the others."""
    places = pd.Series({name: percentile(others[name], own[name]) for name in TERMS}).dropna()
    if places.empty:
        return f"There is no other stock to set {own['stock']} among.", ""
    # The distance describes one year, and says little of what kind of stock this is.
    ranked = (places.drop("distance") - 0.5).abs().sort_values(ascending=False, kind="stable")

    def standing(name: str) -> str:
        share, side = max((places[name], "above"), (1 - places[name], "below"))
        those = "all" if share == 1 else percent(min(share, 0.99))
        value = fixed(own[name], TERMS[name].decimals)
        return f"its {TERMS[name].phrase} ({value}) is {side} that of {those}"

    first, *rest = ranked.index[:3]
    among = counted(others[first].count(), "other stock")
    finding = f"{own['stock']} stands out: {standing(first)} of {among}."
    if ranked[first] < FAR_FROM_THE_MIDDLE or len(others) < FEW:
        typical = "is not unusual among" if len(others) >= FEW else "is set beside"
        finding = f"{own['stock']} {typical} the {counted(len(others), 'other stock')}."
        rest = [first, *rest[:1]]
    detail = ", and ".join(map(standing, rest))
    return finding, f"{detail[0].upper()}{detail[1:]}."


def drivers_finding(drivers: pd.DataFrame) -> str:
    """The share of stocks with each driver, from a `driver_table`."""
    if not drivers["stocks"].any():
        return "None of these stocks has the SSB that the test of its driver needs."
    share = drivers.set_index("driver")["share"].map(percent)
    return (
        f"The environment appears to drive recruitment in {share[Driver.ENVIRONMENT]} of "
        f"{counted(drivers['stocks'].sum(), 'stock')} and spawning biomass in "
        f"{share[Driver.SPAWNING_BIOMASS]}; {share[Driver.EDGE_CASE]} are edge cases."
    )


def shifts_finding(stocks: pd.DataFrame) -> str:
    """How many stocks have shifted, and how many would seem to by chance."""
    shifted, p_values = stocks["shifts"] > 0, stocks["step_p_value"]
    detail = f"PELT finds a shift in {shifted.sum():,} of the {len(stocks):,}."
    if p_values.notna().any():
        detail += (
            f" A test that allows for autocorrelation finds a step in "
            f"{(p_values <= SIGNIFICANCE).sum():,}, where chance alone would give about "
            f"{fixed(SIGNIFICANCE * len(stocks), 0)}."
        )
    return detail


def coverage_finding(overall: pd.DataFrame, horizon: int) -> tuple[str, str]:
    """The best method of `overall`, a `coverage_by_area` of all stocks with the best first."""
    best, safest = overall.iloc[0], overall.loc[overall["too_narrow"].idxmin()]
    finding = (
        f"At {counted(horizon, 'year')} ahead, {METHODS[best.method].label} is most often in the "
        f"ideal coverage band ({percent(best.ideal)} of {counted(best.stocks, 'stock')})"
    )
    if safest.too_narrow < best.too_narrow:
        label = METHODS[safest.method].label
        finding += f", but {label} is least often too narrow ({percent(safest.too_narrow)})"
    return f"{finding}.", (
        "With this few forecasts a stock, a perfectly calibrated method would be in the band for "
        f"only {percent(best.ideal_if_calibrated)}, since it would often hold every outcome."
    )


def correlation_finding(correlations: pd.DataFrame, score: str) -> str:
    """What `score` goes most with, from correlations with a row a characteristic."""
    typical = correlations.median(axis=1)
    strongest = typical.abs().idxmax()
    return (
        f"{score} goes most with the {TERMS[strongest].phrase}: the median method's "
        f"correlation with it is {fixed(typical[strongest])}."
    )


def error_finding(errors: pd.DataFrame, spread: pd.DataFrame, quantity: str) -> tuple[str, str]:
    """What explains the error, and the spread among methods, from `regressions` at one horizon."""
    ahead, methods = counted(errors["horizon"].iloc[0], "year"), errors["method"].nunique()
    name = errors.groupby("predictor")["importance"].sum().idxmax()
    own = errors[errors["predictor"] == name]
    clear = (own["p_value"] < SIGNIFICANCE).sum()
    finding = f"At {ahead} ahead, no characteristic clearly explains the error in {quantity}."
    if clear:
        finding = (
            f"At {ahead} ahead, the error in {quantity} goes most with the {TERMS[name].phrase}: "
            f"one sd more {_moves(own['effect'].median())}."
        )
    elif (errors["p_value"] < SIGNIFICANCE).any():
        finding = f"At {ahead} ahead, no one characteristic explains the error of most methods."
    detail = (
        f"Over {counted(errors['stocks'].max(), 'stock')}, the effect of the {TERMS[name].phrase} "
        f"is significant for {clear} of {counted(methods, 'method')}."
    )
    for row in spread[spread["p_value"] < SIGNIFICANCE].nsmallest(1, "p_value").itertuples():
        detail += (
            f" How much the methods differ goes most with the {TERMS[row.predictor].phrase}: one "
            f"sd more {_moves(row.effect)}."
        )
    return finding, detail


def _moves(effect: float) -> str:
    return f"{'raises' if effect > 0 else 'lowers'} it by {percent(abs(math.expm1(effect)))}"
