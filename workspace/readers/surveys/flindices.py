"""FLR's FLIndex, alone or in an FLIndices. Its array runs by age, year, and four more axes."""

import numpy as np

from engine.errors import InputError
from workspace.readers.collector import Collector
from workspace.readers.r.objects import RObject
from workspace.readers.surveys.series import holds_logarithms, series_of
from workspace.readers.tables.cells import clean_text


def is_flindex(item: RObject) -> bool:
    return {"index", "index.var", "range"} <= item.attributes.keys()


def read_flindex(item: RObject, key: str, source: str, found: Collector) -> None:
    """An index of biomass has no ages, and is left out."""
    quantity, name = item.slot("index"), clean_text(item.slot("name").text()) or key or "Survey"
    ages, years, values = quantity.labels(0), quantity.labels(1), quantity.array()
    if not ages or not all(label.isdecimal() and len(label) < 3 for label in ages):
        return
    numbered = all(label.isdecimal() and len(label) < 5 for label in years)
    if values.ndim != 6 or values.shape[:2] != (len(ages), len(years)) or not numbered:
        raise InputError(f"{source}: the index of {name} does not fit its ages and years.")
    if max(values.shape[2:]) > 1:
        found.note(f"{source}: {name} is summed over units, seasons and areas, at its median.")
    # FLR's readers keep a Lowestoft file's codes for missing, and its years of no survey.
    values = (
        np.where(values < 0, np.nan, values)
        if not holds_logarithms(found.options, name)
        else values
    )
    blank = np.isnan(values).all(axis=(2, 3, 4))
    total = np.median(np.where(blank, np.nan, np.nansum(values, axis=(2, 3, 4))), axis=2)
    if len(ages) > 1:
        total[:, ~(np.abs(total) > 0).any(axis=0)] = np.nan
    timing = item.slot("range").named_numbers().get("endf", np.nan)
    for age, row in zip(ages, total, strict=True):
        calendar = np.array(years, dtype=np.int64)
        found.indices.add(series_of(name, int(age), timing, calendar, row, source, found))
