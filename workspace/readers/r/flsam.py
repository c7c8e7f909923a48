"""A fit of FLSAM, the form of SAM in FLR, and a list of them from a retrospective run."""

import numpy as np

from engine.assessment.totals import AGE, YEAR, annual
from engine.records import Floats
from engine.stock import Stock
from workspace.readers.collector import Collector
from workspace.readers.labelled import numbered
from workspace.readers.r.objects import RObject
from workspace.readers.reported import lognormal_bounds, with_peels
from workspace.readers.units import plain_unit


def is_flsam(item: RObject) -> bool:
    return bool(item.slot("params")["name"] and item.slot("stock.n"))


def read_flsam(fit: RObject, name: str, found: Collector) -> Stock:
    """The fit has no catch weights or spawning times: those are in its FLStock."""
    numbers, parameters = fit.slot("stock.n"), fit.slot("params")
    years = numbered(numbers.labels(YEAR), "years of the FLSAM")
    labels = np.array(parameters["name"].cells())
    series = {"recruitment": annual(numbers.array()[:1])[:, 0]}
    spread: dict[str, Floats] = {}
    for quantity, label in (("recruitment", "logR"), ("ssb", "logssb")):
        log, sd = (parameters[key].vector()[labels == label] for key in ("value", "std.dev"))
        if len(log) == len(years):
            series[quantity] = np.exp(log)
            spread |= lognormal_bounds(quantity, log, sd)
    found.note("an FLSAM fit cannot be projected. For that, give the updated FLStock.", name)
    return Stock.from_rows(
        name,
        years,
        series["recruitment"],
        series.get("ssb"),
        spread,
        recruitment_age=int(numbered(numbers.labels(AGE), "ages of the FLSAM")[0]),
        recruitment_unit=plain_unit(numbers.slot("units").text()),
    )


def is_flsam_retro(item: RObject) -> bool:
    """Whether it is a list of fits that each end in another year."""
    fits = [fit for _, fit in item.items()]
    if len(fits) < 2 or not all(key.isdecimal() and is_flsam(fit) for key, fit in item.items()):
        return False
    return len({"".join(fit.slot("stock.n").labels(YEAR)[-1:]) for fit in fits}) == len(fits)


def read_flsam_retro(runs: RObject, name: str, found: Collector) -> Stock:
    stocks = [read_flsam(fit, name, found) for _, fit in runs.items()]
    peels = {int(stock.years[-1]): stock for stock in stocks}
    last = max(peels)
    return with_peels(peels.pop(last), last, peels, found)
