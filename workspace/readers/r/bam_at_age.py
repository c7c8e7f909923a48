"""BAM's matrices. Each model's author names and scales them, so all are checked by its SSB."""

import re

import numpy as np

from engine.assessment.pooling import ratio
from engine.errors import InputError
from engine.numbers import percent
from engine.projection.baranov import mean_survival
from engine.records import Floats, Integers
from engine.stock import Stock
from engine.years import on_years
from workspace.readers.collector import Collector
from workspace.readers.labelled import labelled
from workspace.readers.matrices import SSB_TOLERANCE
from workspace.readers.r.objects import RObject
from workspace.readers.reported import Matrices, power_of_ten
from workspace.readers.tables.cells import clean_text
from workspace.readers.units import plain_unit

MISSING = -99999
# The endings of the matrices of landings in weight: the words that may describe each, and its unit.
WEIGHED = {
    "klb": (r"lb|pound", "1000 lb"),
    "mt": (r"mt|ton", "tonnes"),
    "lb": (r"lb|pound", "lb"),
    "wgt": (r"mt|ton|lb|pound|kg", ""),
}


def series(item: RObject) -> Floats:
    values = item.vector()
    return np.where(values == MISSING, np.nan, values)


def matrices(run: RObject, stock: Stock, found: Collector) -> Matrices:
    """On the years of the numbers, which may run a year past the catches."""
    counted = labelled(run["N.age"])
    years, ages = counted.calendar, counted.ages
    numbers = counted.on(years, ages)
    f, z, m = (_matrix(run, years, ages, key) for key in ("F.age", "Z.age", "M.age"))
    usual = _at_age(run, len(ages), "M")
    if np.isnan(f).all():
        f = (z - np.where(np.isnan(m), usual, m)).clip(0)
    m = _carried(np.where(np.isnan(z - f), np.where(np.isnan(m), usual, m), (z - f).clip(0)))
    before = np.full(numbers.shape, np.nan_to_num(run["parms"]["spawn.time"].scalar()))
    spawners = numbers * np.exp(-np.where(before == 0, 0, before * (f + m)))
    if stock.ssb is None:
        raise InputError("there is no SSB to check them by")
    ssb = on_years(stock.years, stock.ssb, years)
    output = _output(run, years, ages, spawners, ssb, stock.name, found)
    body = _carried(ratio(_matrix(run, years, ages, "B.age"), numbers, np.nan))
    # Eggs are no share of a fish's weight, and then stand for its weight too.
    is_share = (output <= body * 1.001).all()
    weight = np.maximum(body, output) if is_share else np.where(output > 0, output, 1)
    values = {
        "numbers": numbers,
        "f": f,
        "m": m,
        "stock_weight": weight,
        "maturity": ratio(output, weight, 0),
        "f_before_spawning": before,
        "m_before_spawning": before,
    }
    catch = _catch(run, years, ages, numbers * f * mean_survival(f + m))
    if not catch and not is_share:
        raise InputError("there are no landings at age in weight")
    return Matrices(years, ages, values | catch, fbar_ages=(apex(run), apex(run)))


def apex(run: RObject) -> int:
    """The age of full selection, in the pattern of the reference points or of the last year."""
    ages = labelled(run["N.age"]).ages
    pattern = run["sel.age"]["sel.v.wgted.tot"].vector()
    if pattern.shape != ages.shape:
        rates = np.nan_to_num(labelled(run["F.age"] or run["Z.age"]).values)
        natural = 0 if run["F.age"] else np.nan_to_num(_at_age(run, len(ages), "M"))
        pattern = rates[rates.any(axis=1)][-1] - natural
    return int(ages[np.nan_to_num(pattern).argmax()])


def catch_unit(run: RObject) -> str:
    """That of the landings at age, which the heading describes unless it counts fish."""
    if (ending := _weighed(run)) is None:
        return ""
    words, usual = WEIGHED[ending]
    stated = clean_text(run["info"]["units.landings"].text())
    return plain_unit(stated) if re.search(words, stated, re.IGNORECASE) else usual


def _weighed(run: RObject) -> str | None:
    return next((ending for ending in WEIGHED if run[f"L.age.pred.{ending}"]), None)


def _matrix(run: RObject, years: Integers, ages: Integers, *keys: str) -> Floats:
    """The first of these that the run has, or NaN."""
    for item in (run[key] for key in keys):
        if item:
            values = labelled(item).on(years, ages)
            return np.where(values == MISSING, np.nan, values)
    return np.full((len(years), len(ages)), np.nan)


def _at_age(run: RObject, ages: int, *keys: str) -> Floats:
    given = (series(run["a.series"][key]) for key in keys)
    return next((values for values in given if len(values) == ages), np.full(ages, np.nan))


def _carried(matrix: Floats) -> Floats:
    """A last year with no values takes those of the year before."""
    if len(matrix) > 1 and np.isnan(matrix[-1]).all():
        return np.vstack([matrix[:-1], matrix[-2]])
    return matrix


def _output(
    run: RObject,
    years: Integers,
    ages: Integers,
    spawners: Floats,
    ssb: Floats,
    name: str,
    found: Collector,
) -> Floats:
    """What a fish adds to SSB. Many files give only the last year's, though it varies."""
    count = len(ages)
    weight = _at_age(run, count, "wgt.spawn", "weight.spawn", "weight")
    mature = _at_age(run, count, "mat.female", "mat.fem.endyr")
    female = _at_age(run, count, "prop.female", "prop.female.endyr")
    males = (1 - female) * _at_age(run, count, "mat.male", "mat.male.endyr")
    by_year = ratio(_matrix(run, years, ages, "SSB.age.pred"), spawners, np.nan)
    listed = _at_age(run, count, "reprod")
    ways = [_carried(by_year), listed, weight * mature * female, weight * (mature * female + males)]
    ways.append(weight * mature)
    known = (ssb > 0) & ~np.isnan(spawners).any(axis=1)
    scales = [ratio(ssb, (spawners * way).sum(axis=1), np.nan)[known] for way in ways]
    for way, scale in zip(ways, scales, strict=True):
        # A factor that is the same in every year is one of units.
        if len(scale) > 1 and np.ptp(scale) <= SSB_TOLERANCE * scale.min():
            return np.asarray(np.broadcast_to(way * np.median(scale), spawners.shape))
    if not (known.any() and (np.abs(scales[1][-2:] - 1) < SSB_TOLERANCE).any()):
        raise InputError("no weights and maturities in the file reproduce the reported SSB")
    found.note(
        "the file gives the spawning output of a fish for its last year only. Other years' are "
        f"scaled to their SSB, by up to {percent(np.abs(scales[1] - 1).max())}.",
        name,
    )
    return np.asarray(listed * ratio(ssb, (spawners * listed).sum(axis=1), 1).clip(0)[:, None])


def _catch(run: RObject, years: Integers, ages: Integers, caught: Floats) -> dict[str, Floats]:
    """F covers landings and dead discards, so `caught` is their sum."""
    if (ending := _weighed(run)) is None:
        return {}
    landings, discards = (_matrix(run, years, ages, f"{x}.age.pred.{ending}") for x in "LD")
    counted = _matrix(run, years, ages, "L.age.pred.knum", "L.age.pred.num")
    # Nearly all the fish caught at some age are landed, which gives the unit of the landings.
    best = np.nanmax(ratio(counted, caught, 0), axis=1, initial=0)
    share = ratio(counted * power_of_ten(np.ones(len(best)), best), caught, 1)
    share = np.where(share < 0.999, share, 1)
    landed = ratio(landings, caught * share, np.nan)
    discarded = ratio(discards, caught * (1 - share), np.nan)
    either = np.where(np.isnan(landed), discarded, landed)
    unfished = caught == 0
    return {
        "catch_numbers": caught,
        "landed_fraction": np.where(np.isnan(caught), np.nan, share),
        "landings_weight": np.where(unfished, 0, either),
        "discards_weight": np.where(unfished, 0, np.where(np.isnan(discarded), either, discarded)),
    }
