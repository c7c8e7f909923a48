"""One index at age, from the numbers that any reader found."""

import numpy as np

from engine.errors import InputError
from engine.records import Floats, Integers
from engine.surveys.indices import SurveyIndex
from workspace.readers.collector import Collector
from workspace.readers.contract import ReadOptions


def holds_logarithms(options: ReadOptions, survey: str) -> bool:
    """Whether the user says so of this survey's indices."""
    asked = (options.logged_surveys or "").casefold()
    return bool({"all", survey.casefold()} & {asked, *map(str.strip, asked.split(","))})


def series_of(
    survey: str,
    age: int | None,
    timing: float,
    years: Integers,
    values: Floats,
    source: str,
    found: Collector,
) -> list[SurveyIndex]:
    """The index in a list, which is empty if it has no value. A negative value is a gap.

    Among logarithms, only -9 and below is. A timing that is not known is the year's end.
    """
    logged = holds_logarithms(found.options, survey)
    coded = values <= -9 if logged else values < 0
    if not logged and len(odd := np.unique(values[coded & (values != np.round(values))])) > 2:
        raise InputError(
            f"{source}: {survey} has negative values such as {odd[-1]:g}. If they are "
            "logarithms, name the survey in --logged-surveys."
        )
    if coded.any():
        found.note(f"{source}: negative indices were read as missing.")
    kept = np.flatnonzero(~coded & ~np.isnan(values))
    kept = kept[np.argsort(years[kept])]
    if len(kept) == 0:
        return []
    return [
        SurveyIndex(
            survey=survey,
            age=age,
            timing=timing if 0 <= timing <= 1 else 1.0,
            years=years[kept],
            values=values[kept],
            logged=logged,
            source=source,
        )
    ]
