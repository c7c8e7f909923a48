"""The .rdat output of the Beaufort Assessment Model, whose layout FishGraph sets."""

import re

import numpy as np

from engine.numbers import brief
from engine.records import Floats, Integers
from engine.stock import Stock
from engine.surveys.indices import SurveyIndex
from workspace.readers.collector import Collector
from workspace.readers.r.bam_at_age import apex, catch_unit, matrices, series
from workspace.readers.r.objects import RObject
from workspace.readers.reported import index_at_age, with_assumed, with_matrices, with_surveys
from workspace.readers.tables.cells import clean_text
from workspace.readers.units import plain_unit, stated_age

# Other indices are of several ages together.
RECRUIT_INDEX = re.compile(r"(?i)U[._](s?jai?|yoy|recruits?|age0)[._]ob")


def is_bam(item: RObject) -> bool:
    table = item["t.series"]
    return bool(table["year"] and table["recruits"] and (item["parms"] or item["N.age"]))


def read_bam(run: RObject, name: str, found: Collector) -> Stock:
    table, info = run["t.series"], run["info"]
    name = clean_text(info["species"].text()) or name
    stock = Stock.from_rows(
        name,
        table["year"].vector(),
        series(table["recruits"]),
        series(table["SSB"]) if table["SSB"] else None,
        recruitment_age=_recruitment_age(run, name, found),
        recruitment_unit=_unit(info["units.rec"].text()),
        ssb_unit=_unit(info["units.ssb"].text()),
        description=clean_text(info["title"].text()),
    )
    years = table["year"].vector().astype(np.int64)
    stock = with_assumed(stock, _without_deviation(run, years), "it has no deviation", found)
    stock = with_surveys(stock, lambda: _indices(table, years, stock), found)
    stock = with_matrices(stock, lambda: matrices(run, stock, found), found)
    if stock.at_age:
        stock = stock.replace(catch_unit=catch_unit(run))
        found.note(f"F is that of age {apex(run)}, at which it peaks, like BAM's full F.", name)
    return stock.replace(reference_points=_reference_points(run, name, found))


def _unit(text: str) -> str:
    return plain_unit(
        re.sub(r"(?i)^(numbers?)? ?(of )?fish$", "1", clean_text(text)).removesuffix(" fish")
    )


def _recruitment_age(run: RObject, name: str, found: Collector) -> int | None:
    """The model's first age. `rec.lag` only guides plots, and templates leave it at 1."""
    lag = stated_age(run["parms"]["rec.lag"].text())
    first = [*run["N.age"].labels(1), *run["a.series"]["age"].strings(), ""][0]
    age = stated_age(first)
    if age is not None and lag is not None and age != lag:
        found.note(f"rec.lag is {lag}, but the numbers start at age {age}, which is used.", name)
    return lag if age is None else age


def _without_deviation(run: RObject, years: Integers) -> Integers:
    """Outside the years of its deviations, BAM takes recruitment from its curve."""
    deviations = series(run["t.series"]["logR.dev"])
    fixed = years > run["parms"]["endyr"].scalar()
    if deviations.shape == years.shape and (np.abs(deviations) > 0).any():
        fixed |= ~(np.abs(deviations) > 0)
    return np.asarray(years[fixed])


def _indices(table: RObject, years: Integers, stock: Stock) -> list[SurveyIndex]:
    return [
        index
        for key, column in table.items()
        if (match := RECRUIT_INDEX.fullmatch(key)) and stock.recruitment_age is not None
        for index in index_at_age(match[1], stock.recruitment_age, years, column.vector(), "BAM")
    ]


def _reference_points(run: RObject, name: str, found: Collector) -> dict[str, float]:
    keys = {"fmsy": "Fmsy", "bmsy": "SSBmsy", "blim": "msst"}
    points = {point: run["parms"][key].scalar() for point, key in keys.items()}
    searched: Floats = run["eq.series"]["F.eq"].vector()
    if searched.size and points["fmsy"] >= searched.max():
        found.note(
            f"FMSY of {brief(points['fmsy'])} is the highest F that the model tried, so the "
            "reference points are left out.",
            name,
        )
        return {}
    if points["blim"] > 0:
        found.note("the minimum stock size threshold, MSST, is taken as Blim.", name)
    return {point: value for point, value in points.items() if 0 < value < np.inf}
