"""A stock's own assumption, in plain words."""

from engine.assumption import Assumption
from engine.checks import require_analysable
from engine.errors import FitError, InputError
from engine.forecasters.rules import GROUPS_OWN
from engine.forecasters.settings import MethodSettings
from engine.history import History
from engine.stock import Stock


def described(stock: Stock) -> str:
    """The years and the number that its rule comes to, or why it cannot be followed."""
    try:
        return _fitted(stock)
    except FitError as error:
        return f"It cannot be followed: it {error}."


def assuming(stock: Stock, assumption: Assumption) -> Stock:
    """The stock with this assumption, or an `InputError` if its series does not allow it."""
    require_analysable(stock)
    stock = stock.replace(assumption=assumption)
    try:
        _fitted(stock)
    except FitError as error:
        raise InputError(f"{stock.name}: the assumption {error}.") from None
    return stock


def _fitted(stock: Stock) -> str:
    if not stock.usable.any():
        raise FitError("has no estimates to work from")
    model = GROUPS_OWN.fit(History.of(stock), MethodSettings())
    unit = f"Recruitment is in {stock.recruitment_unit}." if stock.recruitment_unit else ""
    return " ".join(filter(None, [model.summary, unit, model.caution]))
