"""A fit of the state-space assessment model SAM (the R package stockassessment)."""

import numpy as np

from engine.assessment.rates import mean_over_fleets
from engine.at_age import AtAge
from engine.errors import InputError
from engine.records import Floats, Integers
from engine.stock import Stock
from workspace.readers.collector import Collector
from workspace.readers.matrices import with_at_age, without_at_age
from workspace.readers.r.objects import RObject

CATCH_FLEET = 0


def is_sam_fit(item: RObject) -> bool:
    return bool(item["sdrep"]["value"] and item["data"]["years"] and item["conf"])


def read_sam_fit(fit: RObject, name: str, found: Collector) -> Stock:
    """The medians exp(logR) and exp(logssb), with SAM's own bounds of two standard errors."""
    years = fit["data"]["years"].vector()
    estimates = fit["sdrep"]["value"]
    labels = np.array(estimates.slot("names").strings())
    series, bounds = [], {}
    for quantity, label in (("recruitment", "logR"), ("ssb", "logssb")):
        log, sd = (each.vector()[labels == label] for each in (estimates, fit["sdrep"]["sd"]))
        series.append(np.exp(log))
        for side, sign in (("low", -1), ("high", 1)):
            bound = np.exp(log + 2 * sign * sd)
            bounds[f"{quantity}_{side}"] = np.where(np.isinf(bound), np.nan, bound)
    age = fit["conf"]["minAge"].scalar()
    stock = Stock.from_rows(name, years, series[0], series[1], bounds, recruitment_age=age)
    try:
        return with_at_age(stock, _at_age(fit, stock), found)
    except (InputError, ValueError, IndexError):
        return without_at_age(stock, "the fit lacks some of them, or they differ in shape", found)


def _at_age(fit: RObject, stock: Stock) -> AtAge:
    data, settings, states = fit["data"], fit["conf"], fit["pl"]
    numbers = np.exp(states["logN"].array()).T
    ages = (stock.recruitment_age or 0) + np.arange(numbers.shape[1])
    fleets = np.flatnonzero(data["fleetTypes"].vector() == CATCH_FLEET)
    keys = settings["keyLogFsta"].array()[fleets].astype(int)
    # By year, age and fleet; a key of -1 means that the fleet does not catch that age.
    partial_f = np.where(keys[..., None] < 0, 0, np.exp(states["logF"].array()[keys])).T

    def matrix(values: Floats) -> Floats:
        """Data may stop a year short of the states, or run past them."""
        if values.ndim == 3:
            values = values[: len(numbers)]
            values = mean_over_fleets(values, partial_f[: len(values)])
        padded = np.full(numbers.shape, np.nan)
        padded[: len(values)] = values[: len(numbers)]
        return padded

    def biology(observed: str, switch: str, state: str) -> Floats:
        """A fit may smooth weights, maturity and M as processes of its own."""
        if not settings[switch].scalar() > 0:
            return matrix(data[observed].array())
        log = states[state].array()
        return matrix(1 / (1 + np.exp(-log)) if state.startswith("logit") else np.exp(log))

    first, last = settings["fbarRange"].vector().tolist()
    return AtAge(
        years=stock.years,
        ages=ages,
        numbers=numbers,
        f=partial_f.sum(axis=2),
        m=biology("natMor", "mortalityModel", "logNM"),
        stock_weight=biology("stockMeanWeight", "stockWeightModel", "logSW"),
        catch_weight=biology("catchMeanWeight", "catchWeightModel", "logCW"),
        maturity=biology("propMat", "matureModel", "logitMO"),
        f_before_spawning=matrix(data["propF"].array()),
        m_before_spawning=matrix(data["propM"].array()),
        catch_numbers=_catch_numbers(data, fleets + 1, stock.years[0], ages[0], numbers.shape),
        plus_group=settings["maxAgePlusGroup"].scalar() != 0,
        fbar_ages=(int(first), int(last)),
    )


def _catch_numbers(
    data: RObject, fleets: Integers, first_year: int, first_age: int, shape: tuple[int, ...]
) -> Floats:
    year, fleet, age = data["aux"].array()[:, :3].T
    observed = np.exp(data["logobs"].vector())
    kept = np.isin(fleet, fleets) & ~np.isnan(observed) & (age >= first_age)
    cells = (year[kept] - first_year).astype(int), (age[kept] - first_age).astype(int)
    total = np.zeros(shape)
    np.add.at(total, cells, observed[kept])
    return np.where(total > 0, total, np.nan)
