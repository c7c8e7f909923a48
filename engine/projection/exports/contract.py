"""What every export starts from, and what it gives."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from engine.errors import InputError
from engine.forecast import OK, ForecastSettings, forecast
from engine.forecasters.contract import Method
from engine.history import History
from engine.projection.plan import over_years
from engine.projection.preparation import prepare
from engine.projection.project import projectors
from engine.projection.settings import ProjectionSettings
from engine.records import Floats, Integers
from engine.stock import Stock


@dataclass(frozen=True)
class Export:
    """A file's text, and what to know before using it."""

    text: str
    extension: str
    notes: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class SimulatedRecruits:
    """Draws in the stock's unit and their parents, a row for each year in which recruits enter."""

    years: Integers
    year_classes: Integers
    draws: Floats
    parent_ssb: Floats


def simulated_recruits(
    stock: Stock, method: Method, settings: ProjectionSettings, years: int
) -> SimulatedRecruits:
    """The recruits of so many years. A method that fails is an `InputError`."""
    if stock.at_age is None:
        shared = {name: getattr(settings, name) for name in ("draws", "seed", "method_settings")}
        plain = forecast(stock, method, ForecastSettings(years=years, **shared))
        parents = History.of(stock).future_ssb(years)[:, None]
        age = (stock.recruitment_age or 0) if stock.by_year_class else 0
        status = plain.status
        # The other tool keeps its own estimates, even those that the method would replace.
        listed, draws = plain.years[-years:], plain.draws[-years:]
        recruits = SimulatedRecruits(listed + age, listed - stock.lag, draws, parents)
    else:
        basis = prepare(stock, settings)
        result = projectors(basis, [method])[0].follow(over_years(settings.plan, years))
        status, spawned = result.status, result.years - basis.linkage.delay
        parents = np.asarray(result.parent_ssb)
        recruits = SimulatedRecruits(result.years, spawned, result.paths["recruitment"], parents)
    if status != OK:
        raise InputError(f"{stock.name}: {method.key} failed: {status}.")
    return recruits


def line_of(values: Iterable[float], separator: str = "  ") -> str:
    """Numbers to seven digits, which every tool reads."""
    return separator.join(f"{value:.7g}" for value in values)
