"""The retrospective runs of SAM: a list of fits, with the whole fit as its attribute."""

import numpy as np

from engine.stock import Stock
from workspace.readers.collector import Collector
from workspace.readers.r.objects import RObject
from workspace.readers.r.sam import is_sam_fit, read_sam_fit
from workspace.readers.reported import with_peels


def is_sam_retro(item: RObject) -> bool:
    """Runs that leave out a survey, or start from other values, all end in the same year."""
    if "samset" not in item.slot("class").strings() and not is_sam_fit(item.slot("fit")):
        return False
    fits = _fits(item)
    if len(fits) < 2 or not all(map(is_sam_fit, fits)):
        return False
    return len({_last_data_year(fit) for fit in fits}) == len(fits)


def read_sam_retro(runs: RObject, name: str, found: Collector) -> Stock:
    fits = {int(_last_data_year(fit)): fit for fit in _fits(runs)}
    last = max(fits)
    stock = read_sam_fit(fits.pop(last), name, found)
    # What was chosen in reading a peel would only repeat the notes on the whole fit.
    aside = Collector(found.options)
    peels = {year: read_sam_fit(fit, name, aside) for year, fit in fits.items()}
    return with_peels(stock, last, peels, found)


def _fits(runs: RObject) -> list[RObject]:
    return [fit for fit in (runs.slot("fit"), *(peel for _, peel in runs.items())) if fit]


def _last_data_year(fit: RObject) -> float:
    data = fit["data"]
    logs = data["logobs"].vector()
    # The year is the first column of `aux`.
    years = data["aux"].vector()[: len(logs)]
    observed = years[~np.isnan(logs)] if len(years) == len(logs) else np.empty(0)
    return float(np.fmax.reduce(observed if observed.size else data["years"].vector(), initial=0))
