"""The .rdat output of VPA/ADAPT, from NOAA's Fisheries Toolbox."""

import re
from collections import Counter

import numpy as np

from engine.stock import Stock
from engine.surveys.indices import SurveyIndex
from workspace.readers.collector import Collector
from workspace.readers.labelled import Labelled, labelled, numbered
from workspace.readers.r.objects import RObject
from workspace.readers.reported import (
    Matrices,
    index_at_age,
    power_of_ten,
    with_assumed,
    with_matrices,
    with_surveys,
)
from workspace.readers.tables.cells import clean_text

TABLES = {
    "f": "fcalc",
    "m": "natmort",
    "stock_weight": "spstockwt",
    "catch_weight": "catchwt",
    "maturity": "maturity",
    "catch_numbers": "catchnumbers",
}


def is_vpa(item: RObject) -> bool:
    return bool(item["stocknumbers"] and item["genparms"])


def read_vpa(run: RObject, name: str, found: Collector) -> Stock:
    """The numbers run to the start of the year after the last catch."""
    numbers = labelled(run["stocknumbers"])
    years, ages = numbers.calendar, numbers.ages
    recruits = numbers.on(years, ages)[:, 0]
    ahead = years > run["genparms"]["maxyear"].scalar()
    recruits[ahead & (recruits == 0)] = np.nan
    error = _error_of(recruits[-1], run["stockest"]) if ahead[-1] else np.nan
    stock = Stock.from_rows(
        name,
        years,
        recruits,
        labelled(run["ssb"]).on(years, ages).sum(axis=1) if run["ssb"] else None,
        {"recruitment_sd": np.where(ahead, error, np.nan)} if error > 0 else {},
        recruitment_age=int(ages[0]),
        description=clean_text(run["metadata"]["descr"].text()),
    )
    if not error > 0:
        stock = with_assumed(stock, years[ahead], "no survey estimates it", found)
    stock = with_surveys(stock, lambda: _indices(run), found)
    return with_matrices(stock, lambda: _matrices(run, numbers, stock), found)


def _error_of(recruits: float, estimates: RObject) -> float:
    """The standard error of the last recruits, if they are among the model's parameters."""
    pairs = zip(estimates["pred"].vector(), estimates["stderr"].vector(), strict=False)
    return next((float(sd) for value, sd in pairs if np.isclose(value, recruits, 1e-6)), np.nan)


def _matrices(run: RObject, numbers: Labelled, stock: Stock) -> Matrices:
    years, ages = stock.years, numbers.ages
    values = {key: labelled(run[own]).on(years, ages) for key, own in TABLES.items() if run[own]}
    values["numbers"] = numbers.on(years, ages)
    values["numbers"][:, 0] = stock.recruitment
    for key, own in (("f_before_spawning", "fspawn"), ("m_before_spawning", "mspawn")):
        values[key] = np.full((len(years), len(ages)), run[own].scalar())
    if stock.ssb is not None and {"stock_weight", "maturity", "catch_weight"} <= values.keys():
        mature = (values["numbers"] * values["stock_weight"] * values["maturity"]).sum(axis=1)
        unit = power_of_ten(stock.ssb, mature)
        values |= {key: values[key] * unit for key in ("stock_weight", "catch_weight")}
    spans = (re.fullmatch(r"avgf(\d\d?)_(\d\d?)", key) for key, _ in run.items())
    fbar = next(((int(span[1]), int(span[2])) for span in spans if span), None)
    return Matrices(years, ages, values, run["runopt"]["plusgroup"].text() != "No", fbar)


def _indices(run: RObject) -> list[SurveyIndex]:
    """Surveys of one age in numbers. The model's timing is not the survey's, so none is kept."""
    observed, surveys = run["surveyobs"], run["surveyspec"]
    if not observed:
        return []
    years, indices = numbered(observed.labels(0), "years"), []
    columns = [surveys[key].strings() for key in ("tag", "startage", "endage", "type")]
    listed = list(zip(*columns, strict=True))
    repeats = Counter((tag, first) for tag, first, _, _ in listed)
    for number, values in zip(
        numbered(observed.labels(1), "surveys"), observed.array().T, strict=True
    ):
        tag, first, last, kind = listed[number - 1]
        if first == last and kind.strip().upper().startswith("NUM"):
            unique = clean_text(tag) and repeats[tag, first] == 1
            name = clean_text(tag if unique else f"{tag} {number}")
            indices += index_at_age(name, int(first), years, values, "VPA")
    return indices
