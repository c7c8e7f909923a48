"""The .rdat output of NOAA's Age Structured Assessment Program, whose ages start at 1."""

from typing import Any

import numpy as np

from engine.assessment.discards import split_catch
from engine.assessment.pooling import ratio
from engine.assessment.weighted_f import asap_numbers, plain_f
from engine.at_age import AtAge
from engine.errors import InputError
from engine.numbers import fixed
from engine.stock import Stock
from workspace.readers.collector import Collector
from workspace.readers.matrices import ending_with_catch, with_at_age, without_at_age
from workspace.readers.r.objects import RObject

# Freport.wtopt is 1 for the plain mean.
WEIGHTINGS: dict[float, str] = {2: "numbers", 3: "biomass"}
POINTS = {"F40%": "F40", "F30%": "F30", "F0.1": "F01"}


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
            maturity=run["maturity"].array(),
            f_before_spawning=before_spawning,
            m_before_spawning=before_spawning,
            fbar_ages=(options["Freport.agemin"].scalar(), options["Freport.agemax"].scalar()),
            **_catch(run),
        )
    except InputError as error:
        return without_at_age(stock, str(error), found)
    stock = with_at_age(stock, at_age, found)
    if stock.at_age and options["Freport.wtopt"].scalar() in WEIGHTINGS:
        weighting = _weighting(run, at_age)
        found.note(weighting, name)
        stock = stock.replace(description=weighting)
    observed = run["catch.obs"].array()
    known = observed.ndim == 2 and observed.shape[1] == len(years)
    return ending_with_catch(stock, found, observed.T if known else None)


def _catch(run: RObject) -> dict[str, Any]:
    """ASAP's catch is what is landed. Its F also covers the discards that die."""
    weights = run["WAA.mats"]
    landed, discarded = (
        np.sum([f.array() for key, f in run["fleet.FAA"].items() if part in key], axis=0)
        for part in ("directed", "discarded")
    )
    if not np.any(discarded > 0):
        return {"catch_weight": weights["WAA.catch.all"].array()}
    return split_catch(
        {
            "landed_fraction": ratio(landed, landed + discarded, np.nan),
            "landings_weight": weights["WAA.catch.all"].array(),
            "discards_weight": weights["WAA.discard.all"].array(),
        }
    )


def _weighting(run: RObject, at_age: AtAge) -> str:
    """How ASAP's weighted F, and its reference points, compare with the plain mean."""
    by = WEIGHTINGS[run["options"]["Freport.wtopt"].scalar()]
    body = run["WAA.mats"]["WAA.jan1"].array()[-1] if by == "biomass" else 1
    first, last = at_age.fbar_ages or (1, 1)
    pairs = {
        f"F in {at_age.years[-1]}": (
            run["Fref"]["Fcurrent"].scalar(),
            at_age.f[-1, first - 1 : last].mean(),
        )
    }
    for label, key in POINTS.items():
        reported = run["Fref"][key].scalar()
        pairs[label] = reported, plain_f(reported, at_age, lambda z: asap_numbers(z) * body)
    converted = [
        f"{label}: {fixed(theirs, 3)} there is {fixed(ours, 3)} here"
        for label, (theirs, ours) in pairs.items()
        if theirs > 0 and ours > 0
    ]
    return (
        f"ASAP reports F weighted by {by}, and F here is the plain mean of ages {first}-{last}. "
        + "".join(f"{each}. " for each in converted)
    ).rstrip()
