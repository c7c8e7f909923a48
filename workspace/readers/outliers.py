"""The last guard against a misread: values that are orders of magnitude from their neighbours."""

import numpy as np

from engine.numbers import brief
from engine.records import Floats, Integers
from engine.stock import Stock

NEIGHBOURS = 3
# A value fifty times its neighbour is always named. From the lower factor on, it is named if
# that is seven of the series' usual steps, on the log scale.
ALWAYS, USUAL_STEPS = 50, 7
IF_SMOOTH = {"recruitment": 20, "SSB": 8}
SHOWN = 3


def outliers_of(stock: Stock) -> list[str]:
    """A sentence for recruitment, and one for SSB, if any of its positive values stands out."""
    series = {"recruitment": stock.recruitment, "SSB": stock.ssb}
    sentences = (_jumps(key, stock.years, row) for key, row in series.items() if row is not None)
    return list(filter(None, sentences))


def _jumps(quantity: str, years: Integers, values: Floats) -> str:
    known = values > 0
    years, x = years[known], np.log(values[known])
    if len(x) < 3 or np.ptp(x) < np.log(IF_SMOOTH[quantity]):
        return ""
    steps = np.abs(np.diff(x))
    limit = np.clip(USUAL_STEPS * np.median(steps), np.log(IF_SMOOTH[quantity]), np.log(ALWAYS))
    jumps = np.flatnonzero(steps >= limit)

    def distance(row: int) -> float:
        return float(abs(x[row] - np.median(x[max(row - NEIGHBOURS, 0) : row + NEIGHBOURS + 1])))

    # Of the two sides of a jump, the odd one is further from those around it.
    odd = {max((row + 1, row), key=distance): row for row in jumps.tolist()}
    named = [
        f"{brief(np.exp(x[row]))} in {years[row]} beside {brief(np.exp(x[2 * jump + 1 - row]))}"
        for row, jump in list(odd.items())[:SHOWN]
    ]
    more = f", and {len(odd) - SHOWN} more" if len(odd) > SHOWN else ""
    return _sentence(quantity, "; ".join(named) + more) if odd else ""


def far_from_the_rest(quantity: str, years: Integers, values: Floats) -> str:
    """The same for a series that can be negative, such as a covariate."""
    known = np.isfinite(values)
    years, values = years[known], values[known]
    if len(values) < 3:
        return ""
    sizes = np.abs(values - np.median(values))
    usual = np.quantile(sizes, 0.8, method="lower")
    odd = np.flatnonzero(sizes > ALWAYS * usual)[:SHOWN] if usual else ()
    named = "; ".join(f"{brief(values[row])} in {years[row]}" for row in odd)
    return _sentence(quantity, named) if named else ""


def _sentence(quantity: str, values: str) -> str:
    return f"{quantity} is far from its neighbours: {values}. Check for a slip or other units."
