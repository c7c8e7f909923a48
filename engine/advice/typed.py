"""Typed recruitment, which needs no history, and so serves a file of forecast inputs alone."""

import numpy as np

from engine.advice.settings import AdviceSettings
from engine.errors import InputError
from engine.forecasters.rules import FIXED
from engine.history import History
from engine.projection.basis import Basis
from engine.projection.project import Projector
from engine.projection.recruits import Forecaster
from engine.stock import Stock


def file_recruitment(stock: Stock) -> tuple[float, ...]:
    """The recruitments that the file assumes for the years after its last estimate."""
    estimated = np.flatnonzero(stock.usable)
    later = stock.recruitment[estimated[-1] + 1 :] if len(estimated) else stock.recruitment[1:]
    years = stock.years[len(stock.years) - len(later) :]
    given = (later > 0) & np.isin(years, stock.assumed_years)
    return tuple(later[np.logical_and.accumulate(given)].tolist())


def opened_with(
    stock: Stock, settings: AdviceSettings, typed: bool
) -> tuple[Stock, tuple[float, ...], bool]:
    """For forecast inputs: the stock, its later recruitments, and whether the first is assumed.

    Such a file does not say if the first year's recruits were estimated. They count as assumed if
    they are missing or equal the next, or if a value is `typed` for every year of the file.
    """
    at_age, values = stock.at_age, settings.method_settings.recruitment_values
    if at_age is None or not np.isnan(at_age.f).all():
        return stock, values, False
    first, following = at_age.numbers[0, 0], (*file_recruitment(stock)[:1], values[0])
    repeated = np.isclose(first, following, rtol=1e-5).any()
    replaced = typed and (
        len(values) >= len(at_age.years) > 1 or settings.method_settings.replace_last
    )
    if not (repeated or replaced or np.isnan(first)):
        return stock, values, False
    if not typed and first > 0:
        return stock, values, True
    numbers, recruitment = at_age.numbers.copy(), stock.recruitment.copy()
    numbers[0, 0] = recruitment[0] = values[0]
    opened = stock.replace(
        at_age=at_age.replace(numbers=numbers), recruitment=recruitment, ssb=None
    )
    return opened, values[1:] or values if typed else values, True


def typed_projector(basis: Basis, values: tuple[float, ...]) -> Projector:
    """The method `fixed`, for a series too short for any other."""
    if not basis.stock.usable.any():
        raise InputError(f"{basis.stock.name}: no year has a recruitment above zero.")
    history = History.of(basis.stock)
    settings = basis.settings.method_settings.replace(recruitment_values=values, replace_last=0)
    return Projector(basis, FIXED, Forecaster(FIXED, history, FIXED.fit(history, settings)))
