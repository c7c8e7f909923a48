"""Simulated recruitment in the forms that FLR, Stock Synthesis and AGEPRO take."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from engine.curves.fit import fit_curve
from engine.curves.forms import BEVERTON_HOLT
from engine.errors import FitError, InputError
from engine.forecast import OK, ForecastSettings, forecast
from engine.forecasters.contract import Method
from engine.history import History
from engine.model_curve import ModelCurve
from engine.projection.basis import prepare
from engine.projection.plan import over_years
from engine.projection.project import projectors
from engine.projection.settings import ProjectionSettings
from engine.records import Floats, Integers
from engine.stock import Stock
from engine.years import spell_years

FISH_PER_UNIT = {"individuals": 1, "thousands": 10**3, "millions": 10**6, "billions": 10**9}
AGEPRO_VALUES = 100


class Format(StrEnum):
    """The tools that a forecast can be handed to."""

    FLR = "flr"
    STOCK_SYNTHESIS = "ss3"
    AGEPRO = "agepro"


@dataclass(frozen=True)
class Export:
    """A file's text, and what to know before using it."""

    text: str
    extension: str
    notes: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class _Recruits:
    years: Integers
    year_classes: Integers
    draws: Floats
    parent_ssb: Floats


def export(
    stock: Stock, method: Method, settings: ProjectionSettings, to: Format, curve: ModelCurve
) -> Export:
    """Recruitment under the harvest plan, or with no at-age data, as a plain forecast."""
    # AGEPRO's row for a year is the recruits of the next.
    recruits = _recruits(stock, method, settings, settings.years + (to is Format.AGEPRO))
    if to is Format.FLR:
        return _flr(recruits)
    if to is Format.AGEPRO:
        return _agepro(recruits, stock)
    return _stock_synthesis(recruits, stock, method, curve)


def _recruits(stock: Stock, method: Method, settings: ProjectionSettings, years: int) -> _Recruits:
    if stock.at_age is None:
        shared = {name: getattr(settings, name) for name in ("draws", "seed", "method_settings")}
        plain = forecast(stock, method, ForecastSettings(years=years, **shared))
        parents = History.of(stock).future_ssb(years)[:, None]
        age = (stock.recruitment_age or 0) if stock.by_year_class else 0
        status = plain.status
        recruits = _Recruits(plain.years + age, plain.years - stock.lag, plain.draws, parents)
    else:
        basis = prepare(stock, settings)
        result = projectors(basis, [method])[0].follow(over_years(settings.plan, years))
        status, spawned = result.status, result.years - basis.linkage.delay
        parents = np.asarray(result.parent_ssb)
        recruits = _Recruits(result.years, spawned, result.paths["recruitment"], parents)
    if status != OK:
        raise InputError(f"{stock.name}: {method.key} failed: {status}.")
    return recruits


def _row(values: Iterable[float], separator: str = "  ") -> str:
    return separator.join(f"{value:.7g}" for value in values)


def _flr(recruits: _Recruits) -> Export:
    """A row a year and a column an iteration, the order in which an FLQuant is filled."""
    lines = [",".join(["year", *(f"iter{n + 1}" for n in range(recruits.draws.shape[1]))])]
    lines += [
        f"{year},{_row(row, ',')}" for year, row in zip(recruits.years, recruits.draws, strict=True)
    ]
    return Export("\n".join(lines) + "\n", "csv", ())


def _agepro(recruits: _Recruits, stock: Stock) -> Export:
    """A resampling model (3) for each year. The values are means of equal slices of the draws."""
    years, draws = recruits.years[:-1], np.sort(recruits.draws[1:], axis=1)
    count = min(AGEPRO_VALUES, draws.shape[1])
    edges = np.linspace(0, draws.shape[1], count + 1)
    factor = FISH_PER_UNIT.get(stock.recruitment_unit)
    lines = ["[RECRUIT]", f"{factor or 1}  1  {count}", _row([3] * len(years))]
    lines += map(_row, np.eye(len(years)))
    for row in draws:
        running = np.interp(edges, np.arange(len(row) + 1), np.append(0, row.cumsum()))
        lines += [str(count), _row(np.diff(running) / edges[1])]
    notes = [
        f"In [GENERAL], set the years to {spell_years(years)} and the number of recruitment "
        f"models to {len(years)}. AGEPRO then draws each year alone, with no feedback from SSB."
    ]
    if factor is None:
        notes.append("The unit of recruitment is unknown: set the first number to fish per unit.")
    return Export("\n".join(lines) + "\n", "txt", tuple(notes))


def _stock_synthesis(
    recruits: _Recruits, stock: Stock, method: Method, curve: ModelCurve
) -> Export:
    """log(mean(R / curve(S))) by year class, since the model's curve is a mean."""
    drawn = ~np.isnan(recruits.parent_ssb).any(axis=1)
    if not drawn.any():
        raise InputError(f"{stock.name}: deviations from a curve need SSB, and there is none.")
    ssb, notes = np.maximum(recruits.parent_ssb[drawn], 1e-100), []
    curve = curve if curve.r0 else stock.model_curve or curve
    if (expected := curve.expected(ssb)) is not None:
        about = f"R0 = {curve.r0:g}, SSB0 = {curve.ssb0:g}, steepness = {curve.steepness:g}"
    else:
        try:
            fitted = fit_curve(BEVERTON_HOLT, History.of(stock))
        except FitError as error:
            raise InputError(f"{stock.name}: give R0, SSB0 and steepness: {error}.") from None
        expected = np.exp(fitted.log_median(ssb) + fitted.sigma**2 / 2)
        about = "the mean curve fitted by Yearclass, NOT the model's own"
        notes.append(
            "These deviations are about a curve fitted here. Give the model's R0, SSB0 and "
            "steepness for deviations that reproduce the forecast in that model."
        )
    ratios = np.maximum(recruits.draws[drawn] / expected, 1e-100)
    means, medians = np.log(ratios.mean(axis=1)), np.log(np.median(ratios, axis=1))
    lines = [
        f"# Forecast recruitment deviations for {stock.name}, by {method.key}",
        f"# Beverton-Holt: {about}",
        "# They give mean recruitment where the bias adjustment is 0.",
        f"# {len(means)} #_read_recdevs",
        "#_Yr Input_value",
        *(
            f"{year} {mean:.6f} # median {median:.6f}"
            for year, mean, median in zip(recruits.year_classes[drawn], means, medians, strict=True)
        ),
    ]
    return Export("\n".join(lines) + "\n", "txt", tuple(notes))
