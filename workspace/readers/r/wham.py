"""A fit of the Woods Hole Assessment Model, with its projection years and its peels."""

import numpy as np

from engine.numbers import brief
from engine.records import Floats
from engine.stated_errors import StatedErrors, is_covariance
from engine.stock import Stock
from engine.surveys.indices import SurveyIndex
from workspace.readers.collector import Collector
from workspace.readers.r.objects import RObject
from workspace.readers.r.wham_fit import WhamFit
from workspace.readers.reported import (
    index_at_age,
    lognormal_bounds,
    with_matrices,
    with_peels,
    with_surveys,
)
from workspace.readers.tables.cells import clean_text

IN_NUMBERS = 2


def is_wham(item: RObject) -> bool:
    return bool(
        item["rep"]["NAA"] and item["rep"]["SSB"] and (item["years"] or item["input"]["years"])
    )


def read_wham(model: RObject, name: str, found: Collector) -> list[Stock]:
    """A stock for each of the model's, summed over its regions."""
    fit = WhamFit.of(model)
    count = len(fit.numbers)
    names = [clean_text(each) for each in model["input"]["stock_names"].strings()]
    if len(set(names)) != count or not all(names):
        names = [str(number + 1) for number in range(count)]
    return [
        _stock(fit, number, name if count == 1 else f"{name} {names[number]}", found)
        for number in range(count)
    ]


def _stock(fit: WhamFit, number: int, name: str, found: Collector) -> Stock:
    stock = _series(fit, number, name, len(fit.years))
    stock = with_matrices(stock, lambda: fit.matrices(number), found)
    if len(fit.numbers) == 1:
        stock = with_surveys(stock, lambda: _indices(fit), found)
    if fit.numbers.shape[:2] == (1, 1):
        stock = _with_points(stock.replace(stated_errors=_last_state(fit, stock)), fit)
    # A peel keeps the years of the whole fit, so its place in the list says where it ends.
    peels = {}
    for removed, (_, peel) in enumerate(fit.model["peels"].items(), 1):
        if peel["rep"]["NAA"] and removed < len(fit.years):
            earlier = _series(fit.peeled(peel), number, name, len(fit.years) - removed)
            peels[int(earlier.years[-1])] = earlier
    return with_peels(stock, int(stock.years[-1]), peels, found) if peels else stock


def _series(fit: WhamFit, number: int, name: str, length: int) -> Stock:
    recruits = fit.numbers[number, :, :length, 0]
    ssb = fit.ssb[:length, number]
    spread: dict[str, Floats] = {}
    if (errors := fit.errors("log_SSB", fit.ssb)) is not None:
        spread |= lognormal_bounds("ssb", np.log(ssb), errors[:length, number])
    regions = np.flatnonzero(recruits.any(axis=1))
    if len(regions) == 1 and (errors := fit.errors("log_NAA_rep", fit.numbers)) is not None:
        sd = errors[number, regions[0], :length, 0]
        spread |= lognormal_bounds("recruitment", np.log(recruits[regions[0]]), sd)
    return Stock.from_rows(
        name,
        fit.years[:length],
        recruits.sum(axis=0),
        ssb,
        spread,
        recruitment_age=int(fit.ages[0]),
        description=clean_text(fit.model["model_name"].text()),
    )


def _last_state(fit: WhamFit, stock: Stock) -> StatedErrors | None:
    rows, covariance = fit.reported("log_NAA_rep", fit.numbers), fit.model["sdrep"]["cov"].array()
    if (
        rows is None
        or stock.at_age is None
        or covariance.ndim != 2
        or len(covariance) <= rows.max()
    ):
        return None
    last = rows[0, 0, len(fit.years) - 1]
    covariance = covariance[np.ix_(last, last)]
    if len(last) != len(stock.at_age.ages) or not (covariance.any() and is_covariance(covariance)):
        return None
    source = "WHAM's covariance of the last numbers"
    return StatedErrors(source=source, year=int(fit.years[-1]), log_covariance=covariance)


def _with_points(stock: Stock, fit: WhamFit) -> Stock:
    """WHAM's reference points are of the fully selected age, and F here is a mean over ages."""
    report, points, description = fit.model["rep"], {}, stock.description
    pairs = {}
    for key, rates, biomass in (("MSY", "MSY", "MSY"), ("SPR", "XSPR", "FXSPR")):
        # The last row is the total over fleets.
        f = np.exp(np.atleast_2d(report[f"log_FAA_{rates}_static"].array())[-1])
        ssb = float(np.exp(report[f"log_SSB_{biomass}_static"].scalar()))
        if fit.fbar_ages and f.shape == fit.ages.shape and np.isfinite([*f, ssb]).all():
            first, last = fit.fbar_ages
            pairs[key] = float(f[(fit.ages >= first) & (fit.ages <= last)].mean()), ssb
    if "MSY" in pairs:
        points = dict(zip(("fmsy", "bmsy"), pairs["MSY"], strict=True))
    if "SPR" in pairs and (share := fit.data["percentSPR"].scalar()) > 0:
        mean_f, ssb = pairs["SPR"]
        proxy = f"F{brief(share)}% is {brief(mean_f)} as a mean F, with an SSB of {brief(ssb)}."
        description = f"{description}. {proxy}".removeprefix(". ")
    return stock.replace(reference_points=points, description=description)


def _indices(fit: WhamFit) -> list[SurveyIndex]:
    """Each total in numbers at age, by its age composition. Either may be in biomass."""
    data, length, indices = fit.data, len(fit.years), []
    if not data["index_paa"]:
        return []
    names = fit.model["input"]["index_names"].strings()
    seasons = np.cumsum([0, *data["fracyr_seasons"].vector()])
    for number, shares in enumerate(data["index_paa"].array()[:, :length]):
        total, used, aged, timing = (
            data[key].array()[:length, number]
            for key in ("agg_indices", "use_indices", "use_index_paa", "fracyr_indices")
        )
        weight = data["waa"].array()[int(data["waa_pointer_indices"].vector()[number]) - 1, :length]
        if data["units_index_paa"].vector()[number] != IN_NUMBERS:
            shares = np.where(shares == 0, 0, shares / weight)
        counted = (
            shares if data["units_indices"].vector()[number] == IN_NUMBERS else shares * weight
        )
        known = (used > 0) & (aged > 0)
        values = np.where(known[:, None], shares * (total / counted.sum(axis=1))[:, None], np.nan)
        season = data["index_seasons"].vector()
        when = timing[known].max(initial=0) + (
            seasons[int(season[number]) - 1] if season.size else 0
        )
        name = clean_text(names[number]) if len(set(names)) == len(names) > number else ""
        # The plus group is of several year classes.
        for age, column in zip(fit.ages[:-1].tolist(), values.T, strict=False):
            label = name or f"Index {number + 1}"
            indices += index_at_age(label, age, fit.years, column, "WHAM", float(when))
    return indices
