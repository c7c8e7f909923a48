"""The .rdat output of NOAA's Age Structured Assessment Program, whose ages start at 1."""

import numpy as np

from engine.at_age import AtAge
from engine.errors import InputError
from engine.stock import Stock
from workspace.readers.collector import Collector
from workspace.readers.matrices import with_at_age, without_at_age
from workspace.readers.r.objects import RObject


def is_asap(item: RObject) -> bool:
    return bool(item["N.age"] and item["SSB"] and item["parms"]["styr"])


def read_asap(run: RObject, name: str, found: Collector) -> Stock:
    numbers = run["N.age"].array()
    years = run["parms"]["styr"].scalar() + np.arange(len(numbers))
    stock = Stock.from_rows(name, years, numbers[:, 0], run["SSB"].vector(), recruitment_age=1)
    options = run["options"]
    before_spawning = np.full(numbers.shape, options["frac.yr.spawn"].scalar())
    # With this option the maturity matrix already holds fecundity, and weight plays no part.
    by_fecundity = options["isfecund"].scalar() == 1
    try:
        at_age = AtAge(
            years=stock.years,
            ages=1 + np.arange(numbers.shape[1]),
            numbers=numbers,
            f=run["F.age"].array(),
            m=run["M.age"].array(),
            stock_weight=np.ones(numbers.shape)
            if by_fecundity
            else run["WAA.mats"]["WAA.ssb"].array(),
            catch_weight=run["WAA.mats"]["WAA.catch.all"].array(),
            maturity=run["maturity"].array(),
            f_before_spawning=before_spawning,
            m_before_spawning=before_spawning,
            fbar_ages=(options["Freport.agemin"].scalar(), options["Freport.agemax"].scalar()),
        )
    except InputError as error:
        return without_at_age(stock, str(error), found)
    return with_at_age(stock, at_age, found)
