"""A fit of the state-space assessment model SAM (the R package stockassessment)."""

from typing import Any

import numpy as np

from engine.assessment.discards import split_catch
from engine.assessment.last_year import starting_in
from engine.assessment.rates import mean_over_fleets
from engine.at_age import AtAge
from engine.errors import InputError
from engine.records import Floats, Integers
from engine.stated_errors import StatedErrors, is_covariance
from engine.stock import Stock
from workspace.readers.collector import Collector
from workspace.readers.matrices import note_unfitted, with_at_age, without_at_age
from workspace.readers.r.objects import RObject
from workspace.readers.reported import lognormal_bounds
from workspace.readers.surveys.sam import with_sam_indices

CATCH_FLEET, BIOMASS_INDEX, SUM_OF_FLEETS = 0, 3, 7
# The values of keyBiomassTreat by which an index of biomass is the catch or the landings.
CATCH_IN_WEIGHT = (1, 3, 4)


def is_sam_fit(item: RObject) -> bool:
    return bool(item["sdrep"]["value"] and item["data"]["years"] and item["conf"])


def read_sam_fit(fit: RObject, name: str, found: Collector) -> Stock:
    """The medians exp(logR) and exp(logssb), with SAM's own bounds of two standard errors."""
    years = fit["data"]["years"].vector()
    estimates = fit["sdrep"]["value"]
    labels = np.array(estimates.slot("names").strings())
    series = []
    bounds: dict[str, Floats] = {}
    for quantity, label in (("recruitment", "logR"), ("ssb", "logssb")):
        log, sd = (each.vector()[labels == label] for each in (estimates, fit["sdrep"]["sd"]))
        series.append(np.exp(log))
        bounds |= lognormal_bounds(quantity, log, sd)
    age = fit["conf"]["minAge"].scalar()
    stock = Stock.from_rows(name, years, series[0], series[1], bounds, recruitment_age=age)
    stock = with_sam_indices(stock, fit["data"], found)
    try:
        return _from_last_data(fit, with_at_age(stock, _at_age(fit, stock), found), found)
    except (InputError, ValueError, IndexError):
        return without_at_age(stock, "the fit lacks some of them, or they differ in shape", found)


def _from_last_data(fit: RObject, stock: Stock, found: Collector) -> Stock:
    """SAM's states run on past its catches, and may run past its surveys too."""
    if stock.at_age is None:
        return stock
    data = fit["data"]
    year, fleet = data["aux"].array()[~np.isnan(data["logobs"].vector()), :2].T
    types, treated = data["fleetTypes"].vector(), fit["conf"]["keyBiomassTreat"].vector()
    of_catch = np.isin(types, (CATCH_FLEET, SUM_OF_FLEETS))
    if treated.shape == types.shape:
        of_catch |= (types == BIOMASS_INDEX) & np.isin(treated, CATCH_IN_WEIGHT)
    last_catch, last_data = year[of_catch[fleet.astype(int) - 1]].max(), year.max()
    start, at_age = int(max(last_catch + 1, last_data)), stock.at_age
    if start <= stock.years[-1]:
        at_age = starting_in(at_age, start - int(stock.years[0]))
        note_unfitted(start, stock.name, found)
    assumed = stock.years[stock.years > last_data].tolist()
    if assumed:
        found.note("recruitment after the last observation is marked as assumed.", stock.name)
    errors = _last_state(fit["sdrep"], at_age, min(start, int(stock.years[-1])), stock)
    return stock.replace(at_age=at_age, assumed_years=assumed, stated_errors=errors)


def _last_state(sdrep: RObject, at_age: AtAge, year: int, stock: Stock) -> StatedErrors | None:
    """SAM keeps the covariance of its last two states: log numbers first, and then log F."""
    suffix = {0: "Y", 1: "Ym1"}.get(int(stock.years[-1]) - year, "")
    ages = len(at_age.ages)
    state, covariance = sdrep[f"est{suffix}"].vector()[:ages], sdrep[f"cov{suffix}"].array()
    if len(state) < ages or covariance.ndim != 2 or len(covariance) < ages:
        return None
    covariance = covariance[:ages, :ages]
    same = np.allclose(np.exp(state), at_age.numbers[year - at_age.years[0]], rtol=1e-3)
    if not (same and covariance.any() and is_covariance(covariance)):
        return None
    source = "SAM's covariance of the last state"
    return StatedErrors(source=source, year=year, log_covariance=covariance)


def _at_age(fit: RObject, stock: Stock) -> AtAge:
    data, settings, states = fit["data"], fit["conf"], fit["pl"]
    numbers = np.exp(states["logN"].array()).T
    ages = (stock.recruitment_age or 0) + np.arange(numbers.shape[1])
    fleets = np.flatnonzero(data["fleetTypes"].vector() == CATCH_FLEET)
    keys = settings["keyLogFsta"].array()[fleets].astype(int)
    # By year, age and fleet; a key of -1 means that the fleet does not catch that age.
    partial_f = np.where(keys[..., None] < 0, 0, np.exp(states["logF"].array()[keys])).T

    # Weights, maturity and M may be given for years after the states.
    given = ("stockMeanWeight", "catchMeanWeight", "propMat", "natMor")
    length = max(len(numbers), *(len(data[key].array()) for key in given))

    def matrix(values: Floats, shares: Floats = partial_f) -> Floats:
        """On all the years. Fleets count by their `shares`, which stay as in the last state."""
        values = values[:length]
        if values.ndim == 3:
            values = mean_over_fleets(
                values, shares[np.arange(len(values)).clip(max=len(shares) - 1)]
            )
        padded = np.full((length, len(ages)), np.nan)
        padded[: len(values)] = values
        return padded

    def biology(observed: str, switch: str, state: str) -> Floats:
        """A fit may smooth weights, maturity and M as processes of its own."""
        if not settings[switch].scalar() > 0:
            return matrix(data[observed].array())
        log = states[state].array()
        return matrix(1 / (1 + np.exp(-log)) if state.startswith("logit") else np.exp(log))

    catch = {
        "catch_weight": biology("catchMeanWeight", "catchWeightModel", "logCW"),
        "catch_numbers": _catch_numbers(
            data, fleets + 1, stock.years[0], ages[0], (length, len(ages))
        ),
    }
    landed = data["landFrac"].array()[: len(numbers)]
    if landed.ndim > 1 and data["landMeanWeight"] and data["disMeanWeight"]:
        landed_f = partial_f[: len(landed)] * np.atleast_3d(landed)
        catch |= {
            "landed_fraction": matrix(data["landFrac"].array()),
            "landings_weight": matrix(data["landMeanWeight"].array(), landed_f),
            "discards_weight": matrix(
                data["disMeanWeight"].array(), partial_f[: len(landed)] - landed_f
            ),
        }
    first, last = settings["fbarRange"].vector().tolist()
    matrices: dict[str, Any] = split_catch(catch)
    return AtAge(
        years=stock.years[0] + np.arange(length),
        ages=ages,
        numbers=matrix(numbers),
        f=matrix(partial_f.sum(axis=2)),
        m=biology("natMor", "mortalityModel", "logNM"),
        stock_weight=biology("stockMeanWeight", "stockWeightModel", "logSW"),
        maturity=biology("propMat", "matureModel", "logitMO"),
        f_before_spawning=matrix(data["propF"].array()),
        m_before_spawning=matrix(data["propM"].array()),
        plus_group=settings["maxAgePlusGroup"].scalar() != 0,
        fbar_ages=(int(first), int(last)),
        **matrices,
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
