"""Series laid on the calendar, and years written out for messages."""

from collections.abc import Iterable

import numpy as np

from engine.records import Floats, Integers


def on_years(years: Integers, values: Floats, wanted: Integers) -> Floats:
    """Look `values` up by year, with NaN for each wanted year that ascending `years` lacks."""
    if len(years) == 0:
        return np.full(len(wanted), np.nan)
    position = np.minimum(years.searchsorted(wanted), len(years) - 1)
    return np.where(years[position] == wanted, values[position], np.nan)


def spell_years(years: Iterable[int]) -> str:
    """Write years with their runs joined: "1990, 1994-1997"."""
    runs: list[list[int]] = []
    for year in sorted({int(year) for year in years}):
        if runs and year == runs[-1][1] + 1:
            runs[-1][1] = year
        else:
            runs.append([year, year])
    return ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in runs)
