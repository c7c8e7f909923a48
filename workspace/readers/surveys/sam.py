"""The survey indices at age to which a SAM model was fitted."""

import numpy as np

from engine.stock import Stock
from engine.surveys.attaching import of_young_fish, with_indices
from workspace.readers.collector import Collector
from workspace.readers.r.objects import RObject
from workspace.readers.surveys.series import series_of
from workspace.readers.tables.cells import clean_text

SURVEY_FLEET = 2


def with_sam_indices(stock: Stock, data: RObject, found: Collector) -> Stock:
    """SAM holds logarithms, so its zeros are gaps."""
    keys, logs = data["aux"].array(), data["logobs"].vector()
    types, timings = data["fleetTypes"].vector(), data["sampleTimes"].vector()
    if keys.ndim != 2 or len(keys) != len(logs) or len(timings) != len(types):
        return stock
    years, fleets, ages = keys[:, :3].T
    names, indices = data.slot("fleetNames").strings(), []
    for fleet in np.flatnonzero(types == SURVEY_FLEET).tolist():
        name = clean_text(names[fleet]) if fleet < len(names) else ""
        if not name or names.count(names[fleet]) > 1:
            name = f"{name or 'Fleet'} {fleet + 1}"
        for age in np.unique(ages[(fleets == fleet + 1) & (ages >= 0)]).tolist():
            own = (fleets == fleet + 1) & (ages == age)
            calendar, values = years[own].astype(np.int64), np.exp(logs[own])
            indices += series_of(name, int(age), timings[fleet], calendar, values, "SAM fit", found)
    return with_indices(stock, of_young_fish(stock, indices))
